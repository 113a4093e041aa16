//! Draws the guides for measuring the picture: a ruler of stretch along each axis, a scale bar, and how many names
//! it has room for.

use std::ops::Range;

use concertina_store::{Layout, Result, Tree};

use crate::theme::mix;
use crate::{Axis, Color, Label, NameCounts, Sketch, Theme, group_digits, short_number, text};

pub(super) fn draw(tree: &Tree, sketch: &mut Sketch) -> Result<()> {
    let frame = sketch.frame.clone();
    let theme = frame.canvas.theme;
    let unit = frame.canvas.scale;
    // The rulers lie in the margins, which a tiny picture does not have.
    if frame.x_px.start < 12.0 * unit || frame.y_px.start < 16.0 * unit {
        return Ok(());
    }
    for (along, across, color) in ruler(&frame.view.y, &frame.y_px, theme, unit) {
        sketch.fill(across, along, color);
    }
    for (along, across, color) in ruler(&frame.view.x, &frame.x_px, theme, unit) {
        sketch.fill(along, across, color);
    }
    if f64::from(frame.canvas.height_px) - frame.y_px.end >= 26.0 * unit {
        if frame.view.layout == Layout::Phylogram {
            scale_bar(sketch);
        }
        count_of_names(tree, sketch)?;
    }
    Ok(())
}

/// Says under the names how many there are, if some leaves have no room for theirs.
fn count_of_names(tree: &Tree, sketch: &mut Sketch) -> Result<()> {
    let canvas = sketch.frame.canvas;
    let hidden = NameCounts::of(tree, &sketch.labels)?.hidden;
    if hidden > 0 && sketch.is_complete {
        let all = u64::from(tree.summary().named_leaves);
        let text = format!("{} of {} names", group_digits(all - hidden), group_digits(all));
        let right = canvas.right_px() - 8.0 * canvas.scale;
        let left = right - sketch.text_px(&text) - 0.1;
        let top = f64::from(canvas.height_px) - (14.0 * canvas.scale).round() - canvas.line_px() / 2.0;
        if left >= 0.0 {
            sketch.write_if_free(&text, left..right, top, canvas.theme.faded(0.5));
        }
    }
    Ok(())
}

/// Returns the boxes of an axis's ruler, as spans along and across it. The ruler is blue where the axis is
/// stretched and grey where it is squeezed, and has a line beside each held area.
pub(crate) fn ruler(
    axis: &Axis,
    span_px: &Range<f64>,
    theme: Theme,
    unit: f64,
) -> Vec<(Range<f64>, Range<f64>, Color)> {
    let px = |cell: u64| span_px.start + axis.position(cell as f64) * (span_px.end - span_px.start);
    let zones = axis.zones().filter(|_| !axis.is_uniform()).map(|(cells, magnification)| {
        let strength = |ratio: f64| (0.15 + ratio.log10() / 3.0).min(1.0);
        let color = match magnification {
            1.02.. => mix(theme.faded(0.08), theme.accent(), strength(magnification)),
            _ => theme.faded(0.08 + 0.3 * strength(1.0 / magnification.clamp(1e-9, 1.0))),
        };
        (px(cells.start)..px(cells.end), 3.0 * unit..7.0 * unit, color)
    });
    let held = axis
        .held()
        .iter()
        .map(|cells| (px(cells.start)..px(cells.end) + 1.0, 8.0 * unit..10.0 * unit, theme.emphasis()));
    zones.chain(held).collect()
}

/// Draws the scale bar. It lies under the most stretched zone, and is true for where it lies.
fn scale_bar(sketch: &mut Sketch) {
    let frame = sketch.frame.clone();
    let canvas = frame.canvas;
    let (zone, _) = frame.view.x.peak();
    let start = frame.x_of_cell(zone.start);
    let end = frame.x_of_cell(zone.end);
    let start_px = frame.px(start, 0.0)[0];
    let left = start_px.floor();
    let right = frame.px(end, 0.0)[0];
    let length = round_down((end - start) * (160.0 * canvas.scale / (right - left)).min(1.0));
    let end_px = frame.px(start + length, 0.0)[0];
    let right = end_px.floor();
    let y = f64::from(canvas.height_px) - (14.0 * canvas.scale).round();
    let stroke = f64::from(canvas.stroke_px());
    let color = canvas.theme.faded(0.75);
    let font_px = canvas.small_font_px();
    let after = right + 7.0 * canvas.scale;
    let (text, width_px) = text::fit(&short_number(length), font_px, f64::INFINITY);
    let text_left =
        if after + width_px < canvas.right_px() { after } else { left - width_px - 6.0 * canvas.scale };
    let half_line = canvas.line_px() / 2.0;
    let label = Label {
        text: text.into(),
        x_px: text_left..text_left + width_px,
        y_px: y - half_line..y + half_line,
        font_px,
        color,
        node: None,
    };
    if right > left && !sketch.labels.iter().any(|other| other.overlaps(&label)) {
        let middle = y + 0.5;
        sketch.line([start_px, middle], [end_px, middle], color);
        for x in [start_px, end_px] {
            sketch.line([x, middle - 3.0 * stroke], [x, middle + 3.0 * stroke], color);
        }
        sketch.labels.push(label);
    }
}

/// Returns the largest of 1, 2 and 5 times a power of ten that is at most `value`.
fn round_down(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    [5.0, 2.0].into_iter().map(|digit| digit * power).find(|&round| round <= value).unwrap_or(power)
}
