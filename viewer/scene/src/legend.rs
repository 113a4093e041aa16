//! The legend: the mark sets that have names, then each field that is shown. They share the height between them.

use std::ops::Range;

use concertina_store::{Classification, Scale};

use crate::colors::ColorKey;
use crate::text::rounded_ends;
use crate::{Canvas, Color, Layer, Sketch, group_digits};

const WIDTH_POINTS: f64 = 180.0;
const RAMP_LINES: usize = 5;
/// About this many characters fit on a line.
const SHORT_CHARACTERS: usize = 18;

/// An entry has a colour, its meaning, and the number of leaves that have it.
type Entry<'a> = (Option<Color>, &'a str, Option<u32>);

struct Legend<'a> {
    sketch: &'a mut Sketch,
    x_px: Range<f64>,
    top: f64,
    line: f64,
    unit: f64,
}

/// Returns the legend's width, which is 0 if there is nothing to explain or no room.
pub(crate) fn width_px(canvas: &Canvas, strips: usize, layers: &[Layer]) -> f64 {
    let is_needed = strips > 0 || layers.iter().any(|layer| !layer.name.is_empty());
    let width = (WIDTH_POINTS * canvas.scale).min(0.25 * f64::from(canvas.width_px)).floor();
    if is_needed && width >= 70.0 * canvas.scale { width } else { 0.0 }
}

/// Draws the named layers, and then a section for each key.
pub(crate) fn draw(sketch: &mut Sketch, x_px: Range<f64>, keys: &[&ColorKey], layers: &[Layer]) {
    let canvas = sketch.frame.canvas;
    let y_px = sketch.frame.y_px.clone();
    let unit = canvas.scale;
    let line = (canvas.line_px() + canvas.scale).round();
    let mut legend = Legend {
        sketch,
        x_px: x_px.start + (8.0 * unit).round()..x_px.end - 6.0 * unit,
        top: y_px.start,
        line,
        unit,
    };
    let named: Vec<_> = layers.iter().filter(|layer| !layer.name.is_empty()).collect();
    let need = |key: &ColorKey| match &key.scale {
        Scale::Categories { common, .. } => common.len() + 1,
        Scale::Steps { .. } => RAMP_LINES,
    };
    // A section may take all the lines that those after it can spare, besides its title and the gap after it.
    let share = |legend: &Legend, after: &[&ColorKey]| {
        let left = ((y_px.end - legend.top) / line) as usize;
        let kept: usize = after.iter().map(|key| (need(key) + 2).min(left / (after.len() + 1))).sum();
        (left - kept).saturating_sub(2)
    };
    if !named.is_empty()
        && let lines @ 1.. = share(&legend, keys)
    {
        let entries = named.iter().map(|layer| (Some(layer.color), layer.name.as_str(), None));
        legend.section("Marks", entries.collect(), lines);
    }
    for (index, key) in keys.iter().enumerate() {
        let lines = share(&legend, &keys[index + 1..]);
        let title = if keys.len() > 1 { format!("{}  {}", index + 1, key.title) } else { key.title.clone() };
        let color = |class: usize| key.color(class as u8);
        match &key.scale {
            _ if lines == 0 => {}
            Scale::Categories { common, others } => {
                let has_leaves = *others > 0 || common.iter().any(|(_, count)| *count > 0);
                // Inner nodes may have other values too, which no count shows.
                let has_others =
                    *others > 0 || !has_leaves && common.len() >= Classification::STANDARD_CATEGORIES;
                let others = has_others.then_some(("all others", *others));
                let values = common.iter().map(|(value, count)| (value.as_str(), *count)).chain(others);
                let entries = values
                    .zip(1..)
                    .map(|((value, count), class)| (color(class), value, has_leaves.then_some(count)));
                legend.section(&title, entries.collect(), lines);
            }
            Scale::Steps { low, high, .. } if low == high => {
                legend.section(&title, vec![(color(1), &rounded_ends([low, high])[0], None)], lines)
            }
            Scale::Steps { low, high, is_clipped } => {
                let [low, high] = &rounded_ends([low, high]);
                let end = |text: &str, is_clipped: bool, sign: &str| {
                    format!("{}{text}", if is_clipped { sign } else { "" })
                };
                let ends = [end(high, is_clipped[1], "≥ "), end(low, is_clipped[0], "≤ ")];
                legend.ramp(&title, key, ends, lines.min(RAMP_LINES));
            }
        }
    }
}

impl Legend<'_> {
    fn title(&mut self, title: &str) {
        self.sketch.write(title, self.x_px.clone(), self.top, self.sketch.frame.canvas.theme.text());
        self.top += self.line;
    }

    fn swatch(&self) -> Range<f64> {
        self.x_px.start..self.x_px.start + (10.0 * self.unit).round()
    }

    fn entry(&mut self, text: &str, right: f64) {
        let left = self.swatch().end + 6.0 * self.unit;
        self.sketch.write(text, left..right, self.top, self.sketch.frame.canvas.theme.faded(0.85));
    }

    /// Draws a list of colours. If not all entries fit, a line says how many are left out. The last entry
    /// stays, since it may stand for all other values.
    fn section(&mut self, title: &str, entries: Vec<Entry>, lines: usize) {
        self.title(title);
        let left_out = format!("and {} more colours", (entries.len() + 1).saturating_sub(lines));
        let mut entries: Vec<Entry> = entries;
        if entries.len() > lines {
            let kept = lines.saturating_sub(2);
            entries.splice(kept..entries.len() - usize::from(lines > 1), [(None, left_out.as_str(), None)]);
        }
        // Lineages and the like differ only at their ends.
        let start =
            |text: &str| text.char_indices().nth(SHORT_CHARACTERS).map(|(at, _)| text[..at].to_owned());
        let starts: Vec<_> = entries.iter().filter_map(|(_, text, _)| start(text)).collect();
        let shows_ends = (1..starts.len()).any(|index| starts[..index].contains(&starts[index]));
        for (color, text, count) in entries {
            let top = self.top + (3.0 * self.unit).round();
            let mut right = self.x_px.end;
            if let Some(color) = color {
                self.sketch.fill(self.swatch(), top..top + (10.0 * self.unit).round(), color);
            }
            if let Some(count) =
                count.filter(|_| right - self.x_px.start > 140.0 * self.unit).map(group_digits)
            {
                right -= self.sketch.text_px(&count) + 0.1;
                self.sketch.write(
                    &count,
                    right..self.x_px.end,
                    self.top,
                    self.sketch.frame.canvas.theme.faded(0.5),
                );
            }
            right -= 4.0 * self.unit;
            self.entry(&if shows_ends { self.end_of(text, right) } else { text.to_owned() }, right);
            self.top += self.line;
        }
        self.top += self.line;
    }

    /// Returns as much of the end of a text as fits, without the empty ranks that close a lineage, as in `;
    /// g__; s__`.
    fn end_of(&self, mut text: &str, right: f64) -> String {
        while let Some((before, _)) = text.rsplit_once(';').filter(|(_, last)| last.ends_with("__")) {
            text = before;
        }
        let fits = |text: &String| self.sketch.text_px(text) <= right - self.swatch().end - 6.0 * self.unit;
        let ends = text
            .char_indices()
            .rev()
            .take(60)
            .map(|(at, _)| if at == 0 { text.to_owned() } else { format!("…{}", &text[at..]) });
        ends.take_while(fits).last().unwrap_or_default()
    }

    /// Draws a ramp of colours, with the highest value at the top.
    fn ramp(&mut self, title: &str, key: &ColorKey, [high, low]: [String; 2], lines: usize) {
        self.title(title);
        let top = self.top + 2.0 * self.unit;
        let step = (lines as f64 * self.line - 4.0 * self.unit) / f64::from(key.classes());
        for (index, class) in (1..=key.classes()).rev().enumerate() {
            let from = top + index as f64 * step;
            if let Some(color) = key.color(class) {
                self.sketch.fill(self.swatch(), from..from + step, color);
            }
        }
        self.entry(&high, self.x_px.end);
        self.top += (lines - 1) as f64 * self.line;
        if lines > 1 {
            self.entry(&low, self.x_px.end);
        }
        self.top += 2.0 * self.line;
    }
}
