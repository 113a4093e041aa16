//! Text: its fonts, what it says of numbers, nodes and comparisons, and how much of it fits.

mod fonts;
mod numbers;
mod of_comparison;
mod of_node;

pub use fonts::{FontFile, fallback_fonts, load_fonts_for};
pub(crate) use fonts::{advance, glyph_of, outline};
pub use numbers::{bytes_in_words, counted, group_digits, short_number, size_in_words};
pub use of_comparison::{change_in_words, counterpart_in_words, no_match_in_words};
pub(crate) use of_node::Texts;

/// As much of `text` as fits, on one line and with an ellipsis if it was cut, and its width.
pub(crate) fn fit(text: &str, font_px: f64, room_px: f64) -> (String, f64) {
    let ellipsis_px = advance('…') * font_px;
    let (mut fitted, mut width_px, mut cut) = (String::new(), 0.0, None);
    // XML has no way to write control characters or these two.
    for character in
        text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c })
    {
        if width_px + ellipsis_px <= room_px {
            cut = Some((fitted.len(), width_px));
        }
        width_px += advance(character) * font_px;
        if width_px > room_px {
            let Some((bytes, width_px)) = cut.filter(|(bytes, _)| *bytes > 0) else {
                return (String::new(), 0.0);
            };
            fitted.truncate(bytes);
            return (fitted + "…", width_px + ellipsis_px);
        }
        fitted.push(character);
    }
    (fitted, width_px)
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
}
