//! From characters to glyphs in visual order.
//!
//! Nearly every name is written in letters that simply follow each other, and thousands are measured for each frame, so
//! those take a short way. Any other text is put in order by the Unicode bidirectional algorithm and shaped by HarfRust.

use std::ops::Range;

use skrifa::raw::TableProvider;
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

use super::fonts::{FontFile, nominal_glyph};

/// A glyph in its place on a line. Lengths are in ems.
pub(crate) struct Glyph {
    pub font: FontFile,
    pub id: u16,
    pub advance: f64,
    /// How far the glyph is moved to the right, and up.
    pub offset: [f32; 2],
    /// The bytes of the text that the glyph stands for. Several glyphs may share them.
    pub characters: Range<usize>,
}

impl Glyph {
    /// Returns the characters that someone who copies the glyph should get.
    ///
    /// Where a letter and its marks share their bytes, a glyph that is the plain form of one of them stands for just that.
    pub fn meaning<'a>(&self, text: &'a str) -> &'a str {
        let cluster = &text[self.characters.clone()];
        let plain =
            cluster.char_indices().find(|&(_, character)| self.font.glyph(character) == Some(self.id));
        plain.map_or(cluster, |(at, character)| &cluster[at..at + character.len_utf8()])
    }
}

/// Tells whether a character never joins, combines or changes places with its neighbours.
#[inline]
pub(super) fn stands_alone(character: char) -> bool {
    character.is_ascii()
        || matches!(character,
            '\u{80}'..='\u{2ff}' // Latin
            | '\u{370}'..='\u{482}' // Greek and Cyrillic
            | '\u{1e00}'..='\u{1fff}' // Latin and Greek with accents
            | '\u{2010}'..='\u{2027}' | '\u{2030}'..='\u{205e}' // Punctuation
            | '\u{2100}'..='\u{2bff}' // Symbols
            | '\u{4e00}'..='\u{9fff}' // Han
        )
}

/// Tells whether any part of a text runs from right to left.
pub fn has_right_to_left(text: &str) -> bool {
    use BidiClass::{AL, R, RLE, RLI, RLO};
    !text.is_ascii()
        && text.chars().any(|character| matches!(bidi_class(character), R | AL | RLE | RLO | RLI))
}

/// Returns the glyphs of a line of text, from left to right.
pub(crate) fn glyphs(text: &str) -> Vec<Glyph> {
    if text.chars().all(stands_alone) {
        return unshaped(text, 0..text.len());
    }
    // The line as a whole runs from the left, as it does in an SVG viewer.
    let (levels, runs) = ParagraphBidiInfo::new(text, Some(Level::ltr())).visual_runs(0..text.len());
    let mut glyphs = Vec::new();
    for run in runs {
        let is_reversed = levels[run.start].is_rtl();
        let mut parts = font_runs(text, run);
        if is_reversed {
            parts.reverse();
        }
        for (font, bytes) in parts {
            glyphs.extend(
                shaped(text, bytes.clone(), font, is_reversed).unwrap_or_else(|| unshaped(text, bytes)),
            );
        }
    }
    glyphs
}

fn unshaped(text: &str, bytes: Range<usize>) -> Vec<Glyph> {
    let glyph = |(at, character): (usize, char)| {
        let nominal = nominal_glyph(character);
        let characters = bytes.start + at..bytes.start + at + character.len_utf8();
        Glyph { font: nominal.font, id: nominal.id, advance: nominal.advance, offset: [0.0; 2], characters }
    };
    text[bytes.clone()].char_indices().map(glyph).collect()
}

/// Splits part of a text where its font changes. Marks and joiners stay with the letter before them if they can.
fn font_runs(text: &str, bytes: Range<usize>) -> Vec<(FontFile, Range<usize>)> {
    let mut runs: Vec<(FontFile, Range<usize>)> = Vec::new();
    let mut letter_start = bytes.start;
    for (at, character) in text[bytes.clone()].char_indices() {
        let start = bytes.start + at;
        let end = start + character.len_utf8();
        let class = bidi_class(character);
        if !matches!(class, BidiClass::NSM | BidiClass::BN) {
            letter_start = start;
        }
        // A font that lacks a mark may still have the letter with that mark as one glyph.
        let has_whole_letter = |font: FontFile| {
            shaped(text, letter_start..end, font, false)
                .is_some_and(|glyphs| glyphs.iter().all(|glyph| glyph.id != 0))
        };
        let previous = runs.last().map(|(font, _)| *font).filter(|&font| match class {
            BidiClass::BN => true,
            BidiClass::NSM => font.glyph(character).is_some() || has_whole_letter(font),
            _ => false,
        });
        let font = previous.unwrap_or_else(|| nominal_glyph(character).font);
        match runs.last_mut() {
            Some((last, run)) if *last == font => run.end = end,
            _ => runs.push((font, start..end)),
        }
    }
    runs
}

/// Returns `None` if the shaper cannot read the font.
fn shaped(text: &str, bytes: Range<usize>, file: FontFile, is_reversed: bool) -> Option<Vec<Glyph>> {
    let font = harfrust::Font::new(file.bytes, file.index)?;
    let em = f32::from(file.parsed()?.head().ok()?.units_per_em());
    let mut buffer = harfrust::Buffer::new();
    buffer.push_str(&text[bytes.clone()]);
    buffer.set_direction(if is_reversed {
        harfrust::Direction::RightToLeft
    } else {
        harfrust::Direction::LeftToRight
    });
    buffer.guess_segment_properties();
    harfrust::shape(&harfrust::ShaperFont::new(&font), &mut buffer, harfrust::ShapeOptions::new()).ok()?;

    let mut starts: Vec<_> =
        buffer.glyph_infos().iter().map(|info| bytes.start + info.cluster as usize).collect();
    starts.sort_unstable();
    let glyph = |(info, position): (&harfrust::GlyphInfo, &harfrust::GlyphPosition)| {
        let start = bytes.start + info.cluster as usize;
        let end = starts.get(starts.partition_point(|&other| other <= start)).copied().unwrap_or(bytes.end);
        Glyph {
            font: file,
            id: info.glyph_id as u16,
            advance: f64::from(position.x_advance as f32 / em),
            offset: [position.x_offset, position.y_offset].map(|units| units as f32 / em),
            characters: start..end,
        }
    };
    Some(buffer.glyph_infos().iter().zip(buffer.glyph_positions()).map(glyph).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from_the_left(text: &str) -> String {
        let mut clusters: Vec<_> = glyphs(text).into_iter().map(|glyph| glyph.characters).collect();
        clusters.dedup();
        clusters.into_iter().map(|bytes| &text[bytes]).collect()
    }

    #[test]
    fn right_to_left_words_are_reversed_and_their_numbers_are_not() {
        assert_eq!(from_the_left("Müller 12"), "Müller 12");
        assert_eq!(from_the_left("A/\u{5d0}\u{5d1} 12 \u{5d2}/b"), "A/\u{5d2} 12 \u{5d1}\u{5d0}/b");
        assert_eq!(from_the_left("\u{645}\u{635}\u{631}"), "\u{631}\u{635}\u{645}");
        assert!(has_right_to_left("A/\u{5d0}") && !has_right_to_left("Müller"));
    }

    #[test]
    fn a_combining_accent_joins_its_letter() {
        let [composed, combined] = ["\u{e9}", "e\u{301}"].map(glyphs);
        assert_eq!(combined[0].characters, 0..3);
        assert!((combined.iter().map(|glyph| glyph.advance).sum::<f64>() - composed[0].advance).abs() < 0.01);
    }
}
