//! The fonts of a PDF. Each is cut down to the glyphs that are used, and says which characters those stand for.

use std::io;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;

use super::pdf::deflated;
use crate::text::{FontFile, Glyph};

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

struct Font {
    id: Ref,
    file: FontFile,
    glyphs: GlyphRemapper,
    /// For each glyph of the subset, its width in ems and the characters that it stands for.
    entries: Vec<(f64, String)>,
}

/// How a page's content refers to a glyph.
pub(super) struct Code {
    pub font: Ref,
    /// The glyph's number in the subset.
    pub number: u16,
    /// This is true if the glyph stands at the pen and moves it by the width that the font declares.
    pub is_unmoved: bool,
}

#[derive(Default)]
pub(super) struct Fonts {
    fonts: Vec<Font>,
}

impl Fonts {
    /// Adds a glyph of a text to its font's subset.
    pub fn code(&mut self, glyph: &Glyph, text: &str, ids: &mut Ref) -> Code {
        let index = self.fonts.iter().position(|font| font.file == glyph.font).unwrap_or_else(|| {
            let entries = vec![(0.5, char::REPLACEMENT_CHARACTER.to_string())];
            self.fonts.push(Font { id: ids.bump(), file: glyph.font, glyphs: GlyphRemapper::new(), entries });
            self.fonts.len() - 1
        });
        let font = &mut self.fonts[index];
        let number = font.glyphs.remap(glyph.id);
        if usize::from(number) == font.entries.len() {
            font.entries.push((glyph.advance, glyph.meaning(text).to_owned()));
        }
        let is_unmoved = glyph.offset == [0.0; 2] && glyph.advance == font.entries[usize::from(number)].0;
        Code { font: font.id, number, is_unmoved }
    }

    /// Writes the subsets, and returns their object numbers.
    pub fn embed(self, pdf: &mut Pdf, ids: &mut Ref) -> io::Result<Vec<Ref>> {
        (b'A'..)
            .zip(&self.fonts)
            .map(|(letter, font)| font.embed(letter.into(), pdf, ids).map(|()| font.id))
            .collect()
    }
}

impl Font {
    /// Writes the subset, whose name is told from those of the others by `letter`.
    fn embed(&self, letter: char, pdf: &mut Pdf, ids: &mut Ref) -> io::Result<()> {
        let [descendant, descriptor, program, to_unicode] = [(); 4].map(|()| ids.bump());
        let subset =
            subsetter::subset(self.file.bytes, self.file.index, &self.glyphs).map_err(io::Error::other)?;
        let is_cff = subset.starts_with(b"OTTO");
        let name = format!("AAAAA{letter}+{}", self.file.postscript_name());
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
        about.name(name).flags(FontFlags::SYMBOLIC).bbox(Rect::new(-200.0, -250.0, 1200.0, 950.0));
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
