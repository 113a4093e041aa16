//! The fonts of a PDF. Each is cut down to the glyphs that are used, and says which characters those stand for.
//!
//! A font that cannot be cut down, such as one with CFF2 outlines, is embedded as a Type 3 font: its glyphs are drawings
//! of their outlines, and its text can still be searched and copied.

use std::io;

use kurbo::{Affine, Shape};
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;

use super::pdf::{deflated, trace};
use crate::text::{FontFile, Glyph, glyph_outline};

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
/// A box in thousandths of an em that holds most glyphs of most fonts.
const BOUNDS: Rect = Rect { x1: -200.0, y1: -250.0, x2: 1200.0, y2: 950.0 };

struct Font {
    id: Ref,
    file: FontFile,
    glyphs: GlyphRemapper,
    /// True for a Type 3 font, whose codes have one byte.
    is_drawn: bool,
    /// For each glyph of the subset, its width in ems and the characters that it stands for.
    entries: Vec<(f64, String)>,
}

/// How a page's content refers to a glyph.
pub(super) struct Code {
    pub font: Ref,
    /// The glyph's number in the subset.
    number: u16,
    is_one_byte: bool,
    /// This is true if the glyph stands at the pen and moves it by the width that the font declares.
    pub is_unmoved: bool,
}

impl Code {
    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.number.to_be_bytes().into_iter().skip(self.is_one_byte.into())
    }
}

#[derive(Default)]
pub(super) struct Fonts {
    fonts: Vec<Font>,
}

impl Fonts {
    /// Adds a glyph of a text to its font's subset.
    pub fn code(&mut self, glyph: &Glyph, text: &str, ids: &mut Ref) -> Code {
        let has_room =
            |font: &Font| !font.is_drawn || font.entries.len() < 256 || font.glyphs.get(glyph.id).is_some();
        let index = self
            .fonts
            .iter()
            .position(|font| font.file == glyph.font && has_room(font))
            .unwrap_or_else(|| {
                let entries = vec![(0.5, char::REPLACEMENT_CHARACTER.to_string())];
                let file = glyph.font;
                let is_drawn =
                    subsetter::subset(file.bytes, file.index, &GlyphRemapper::new_from_glyphs(&[glyph.id]))
                        .is_err();
                self.fonts.push(Font {
                    id: ids.bump(),
                    file,
                    glyphs: GlyphRemapper::new(),
                    is_drawn,
                    entries,
                });
                self.fonts.len() - 1
            });
        let font = &mut self.fonts[index];
        let number = font.glyphs.remap(glyph.id);
        if usize::from(number) == font.entries.len() {
            font.entries.push((glyph.advance, glyph.meaning(text).to_owned()));
        }
        let is_unmoved = glyph.offset == [0.0; 2] && glyph.advance == font.entries[usize::from(number)].0;
        Code { font: font.id, number, is_one_byte: font.is_drawn, is_unmoved }
    }

    /// Writes the subsets, and returns their object numbers.
    pub fn embed(self, pdf: &mut Pdf, ids: &mut Ref) -> io::Result<Vec<Ref>> {
        for font in &self.fonts {
            if font.is_drawn { font.embed_drawings(pdf, ids) } else { font.embed_subset(pdf, ids)? }
        }
        Ok(self.fonts.iter().map(|font| font.id).collect())
    }
}

impl Font {
    /// Writes each glyph as a drawing in thousandths of an em.
    fn embed_drawings(&self, pdf: &mut Pdf, ids: &mut Ref) {
        let widths = || self.entries.iter().map(|(width, _)| 1000.0 * *width as f32);
        let mut drawings = Vec::new();
        let mut characters = UnicodeCmap::<u8>::new(Name(b"Custom"), IDENTITY);
        for (code, (glyph, width)) in (0..=u8::MAX).zip(self.glyphs.remapped_gids().zip(widths())) {
            let outline = Affine::FLIP_Y * glyph_outline(self.file, glyph, 1000.0);
            let bounds = outline.bounding_box().expand();
            let mut content = Content::new();
            content.start_shape_glyph(
                width,
                bounds.x0 as f32,
                bounds.y0 as f32,
                bounds.x1 as f32,
                bounds.y1 as f32,
            );
            if !outline.is_empty() {
                trace(&outline, &mut content);
                content.fill_nonzero();
            }
            let id = ids.bump();
            pdf.stream(id, &content.finish());
            drawings.push((format!("g{code}"), id));
            characters.pair_with_multiple(code, self.entries[usize::from(code)].1.chars());
        }
        let to_unicode = ids.bump();
        pdf.cmap(to_unicode, &characters.finish());
        let named = || drawings.iter().map(|(name, id)| (Name(name.as_bytes()), *id));
        let mut font = pdf.type3_font(self.id);
        font.bbox(BOUNDS).matrix([0.001, 0.0, 0.0, 0.001, 0.0, 0.0]).to_unicode(to_unicode);
        font.first_char(0).last_char((drawings.len() - 1) as u8).widths(widths());
        font.encoding_custom().differences().consecutive(0, named().map(|(name, _)| name));
        font.char_procs().pairs(named());
    }

    fn embed_subset(&self, pdf: &mut Pdf, ids: &mut Ref) -> io::Result<()> {
        let [descendant, descriptor, program, to_unicode] = [(); 4].map(|()| ids.bump());
        let subset =
            subsetter::subset(self.file.bytes, self.file.index, &self.glyphs).map_err(io::Error::other)?;
        let is_cff = subset.starts_with(b"OTTO");
        // Six capitals tell this subset from the others.
        let letter = |place: u32| char::from(b'A' + (self.id.get() / 26i32.pow(place) % 26) as u8);
        let name = format!("{}+{}", String::from_iter((0..6).rev().map(letter)), self.file.postscript_name());
        let name = Name(name.as_bytes());
        let mut font = pdf.type0_font(self.id);
        font.base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(to_unicode);
        font.finish();

        let mut font = pdf.cid_font(descendant);
        font.subtype(if is_cff { CidFontType::Type0 } else { CidFontType::Type2 });
        font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        if !is_cff {
            font.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        font.widths().consecutive(0, self.entries.iter().map(|(width, _)| 1000.0 * *width as f32));
        font.finish();

        // Readers use these figures only to frame selected text.
        let mut about = pdf.font_descriptor(descriptor);
        about.name(name).flags(FontFlags::SYMBOLIC).bbox(BOUNDS);
        about.italic_angle(0.0).ascent(930.0).descent(-190.0).cap_height(690.0).stem_v(70.0);
        if is_cff {
            about.font_file3(program)
        } else {
            about.font_file2(program)
        };
        about.finish();

        let packed = deflated(&subset)?;
        let mut stream = pdf.stream(program, &packed);
        stream.filter(Filter::FlateDecode).pair(Name(b"Length1"), subset.len() as i32);
        if is_cff {
            stream.pair(Name(b"Subtype"), Name(b"OpenType"));
        }
        stream.finish();

        let mut characters = UnicodeCmap::<u16>::new(Name(b"Custom"), IDENTITY);
        for (code, (_, meaning)) in (0..).zip(&self.entries) {
            characters.pair_with_multiple(code, meaning.chars());
        }
        pdf.cmap(to_unicode, &characters.finish());
        Ok(())
    }
}
