//! Text: its fonts, its glyphs, and how much of it fits.

mod fonts;
mod shaping;
mod system;

use kurbo::BezPath;
use skrifa::MetadataProvider;
use skrifa::instance::Size;
use skrifa::outline::OutlinePen;

use fonts::nominal_glyph;
pub use fonts::{FontFile, built_in_font, fallback_fonts, load_fonts_for};
pub use shaping::has_right_to_left;
use shaping::stands_alone;
pub(crate) use shaping::{Glyph, glyphs};

/// Returns the width in ems of a character that stands by itself.
pub fn advance(character: char) -> f64 {
    nominal_glyph(character).advance
}

/// Replaces a character that cannot stand in a line of text, or in XML, by a space.
#[inline]
pub(crate) fn printable(character: char) -> char {
    if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') { ' ' } else { character }
}

/// Returns as much of a text as fits in `room` at a font size, and its width. A text that was cut ends in an ellipsis.
pub fn fit(text: &str, size: f64, room: f64) -> (String, f64) {
    static ELLIPSIS: std::sync::LazyLock<f64> = std::sync::LazyLock::new(|| advance('…'));
    let ellipsis = *ELLIPSIS * size;
    let mut fitted = String::new();
    let mut width = 0.0;
    let mut cut = (0, 0.0);
    for character in text.chars().map(printable) {
        if !stands_alone(character) {
            return fit_shaped(text.chars().map(printable).collect(), size, room);
        }
        if width + ellipsis <= room {
            cut = (fitted.len(), width);
        }
        width += advance(character) * size;
        if width > room {
            fitted.truncate(cut.0);
            return if fitted.is_empty() { (fitted, 0.0) } else { (fitted + "…", cut.1 + ellipsis) };
        }
        fitted.push(character);
    }
    (fitted, width)
}

/// Cutting may change the shapes of the letters before the cut, so each candidate is shaped as a whole.
fn fit_shaped(text: String, size: f64, room: f64) -> (String, f64) {
    let width_of = |glyphs: &[Glyph]| size * glyphs.iter().map(|glyph| glyph.advance).sum::<f64>();
    let whole = glyphs(&text);
    if width_of(&whole) <= room {
        return (text, width_of(&whole));
    }
    let mut cuts: Vec<_> =
        whole.iter().map(|glyph| glyph.characters.start).filter(|&start| start > 0).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let mut best = (String::new(), 0.0);
    let mut candidates = &cuts[..];
    while let Some(&cut) = candidates.get(candidates.len() / 2) {
        let shortened = format!("{}…", &text[..cut]);
        let width = width_of(&glyphs(&shortened));
        if width <= room {
            best = (shortened, width);
            candidates = &candidates[candidates.len() / 2 + 1..];
        } else {
            candidates = &candidates[..candidates.len() / 2];
        }
    }
    best
}

/// Returns the outlines of a text's glyphs. The baseline starts at the origin, and y grows downwards.
pub(crate) fn outline(text: &str, size: f32) -> BezPath {
    let mut pen = Pen { path: BezPath::new(), origin: [0.0; 2] };
    let mut x = 0.0;
    for glyph in glyphs(text) {
        pen.origin = [x + glyph.offset[0] * size, -glyph.offset[1] * size];
        x += glyph.advance as f32 * size;
        pen.draw(glyph.font, glyph.id, size);
    }
    pen.path
}

/// Returns the outline of one glyph, as [`outline`] does.
pub(crate) fn glyph_outline(font: FontFile, id: u16, size: f32) -> BezPath {
    let mut pen = Pen { path: BezPath::new(), origin: [0.0; 2] };
    pen.draw(font, id, size);
    pen.path
}

struct Pen {
    path: BezPath,
    origin: [f32; 2],
}

impl Pen {
    fn draw(&mut self, font: FontFile, id: u16, size: f32) {
        if let Some(outline) = font.parsed().and_then(|font| font.outline_glyphs().get(id.into()))
            && let Err(error) = outline.draw(Size::new(size), self)
        {
            tracing::warn!(%error, font = font.postscript_name(), id, "a glyph could not be drawn");
        }
    }

    fn point(&self, x: f32, y: f32) -> kurbo::Point {
        crate::path::point([self.origin[0] + x, self.origin[1] - y])
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.point(x1, y1), self.point(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.curve_to(self.point(x1, y1), self.point(x2, y2), self.point(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_cut_to_its_room() {
        let (whole, width) = fit("Pan\ntroglodytes", 13.0, 500.0);
        assert_eq!(whole, "Pan troglodytes");
        let (cut, cut_width) = fit(&whole, 13.0, width - 1.0);
        assert!(cut.starts_with("Pan trog") && cut.ends_with('…') && cut_width <= width - 1.0);
        assert_eq!(fit(&whole, 13.0, 3.0).0, "");
    }

    #[test]
    fn shaped_text_is_cut_between_whole_letters() {
        let text = "e\u{301}".repeat(20);
        for room in (30..120).map(f64::from) {
            let (cut, width) = fit(&text, 13.0, room);
            assert!(width <= room && width > room - 8.0 && cut.ends_with("e\u{301}…"), "{cut} in {room}");
        }
    }
}
