//! The fonts of a PDF: of each only the glyphs that are used, with the characters that they stand for.

use std::collections::HashMap;
use std::io;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;

use super::pdf::deflated;
use crate::text::{self, FontFile};

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

struct Font {
    id: Ref,
    file: FontFile,
    glyphs: GlyphRemapper,
    /// By code, which is a glyph's number in the subset.
    characters: Vec<char>,
}

#[derive(Default)]
pub(super) struct Fonts {
    fonts: Vec<Font>,
    known: HashMap<char, (Ref, u16)>,
}

impl Fonts {
    /// The runs that share a font, with two bytes for each character.
    pub fn encode(&mut self, text: &str, ids: &mut Ref) -> Vec<(Ref, Vec<u8>)> {
        let coded: Vec<_> = text.chars().map(|character| self.code(character, ids)).collect();
        let run =
            |run: &[(Ref, u16)]| (run[0].0, run.iter().flat_map(|(_, code)| code.to_be_bytes()).collect());
        coded.chunk_by(|a, b| a.0 == b.0).map(run).collect()
    }

    fn code(&mut self, character: char, ids: &mut Ref) -> (Ref, u16) {
        *self.known.entry(character).or_insert_with(|| {
            let (file, glyph) = text::glyph_of(character);
            let index = self
                .fonts
                .iter()
                .position(|font| std::ptr::eq(font.file.bytes, file.bytes))
                .unwrap_or_else(|| {
                    let characters = vec![char::REPLACEMENT_CHARACTER];
                    self.fonts.push(Font { id: ids.bump(), file, glyphs: GlyphRemapper::new(), characters });
                    self.fonts.len() - 1
                });
            let font = &mut self.fonts[index];
            let code = font.glyphs.remap(glyph);
            font.characters.extend((usize::from(code) == font.characters.len()).then_some(character));
            (font.id, code)
        })
    }

    pub fn embed(self, pdf: &mut Pdf, ids: &mut Ref) -> io::Result<Vec<Ref>> {
        (b'A'..)
            .zip(&self.fonts)
            .map(|(letter, font)| font.embed(letter.into(), pdf, ids).map(|()| font.id))
            .collect()
    }
}

impl Font {
    /// `letter` tells its subset from the others.
    fn embed(&self, letter: char, pdf: &mut Pdf, ids: &mut Ref) -> io::Result<()> {
        let [descendant, descriptor, program, to_unicode] = [(); 4].map(|()| ids.bump());
        let subset =
            subsetter::subset(self.file.bytes, self.file.index, &self.glyphs).map_err(io::Error::other)?;
        let (name, is_cff) = (format!("AAAAA{letter}+{}", self.file.name()), subset.starts_with(b"OTTO"));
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
        let width =
            |(code, &character)| 1000.0 * if code == 0 { 0.5 } else { text::advance(character) as f32 };
        font.widths().consecutive(0, self.characters.iter().enumerate().map(width));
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
        (0..).zip(&self.characters).for_each(|(code, &character)| characters.pair(code, character));
        pdf.cmap(to_unicode, &characters.finish());
        Ok(())
    }
}
