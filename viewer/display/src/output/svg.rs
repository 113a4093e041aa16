//! A display list as SVG, with a named group for each of its groups and with real text.

use std::collections::HashMap;
use std::fmt::{self, Display};
use std::io::{self, Write};

use kurbo::{BezPath, PathEl};

use super::vector::{VectorWriter, write_shapes};
use crate::path::Paint;
use crate::raster::{Grid, PixelImage};
use crate::{Color, DisplayList, Text};

/// libxml2, which most programs read SVG with, stops at an attribute of 10 MB. So many pixels stay well below that even if
/// they cannot be compressed.
const MOST_PIXELS_IN_AN_IMAGE: usize = 1 << 20;

/// Writes a display list as SVG. The drawing is as many CSS pixels large as the list has device pixels.
pub fn write_svg(list: &DisplayList, out: &mut dyn Write) -> io::Result<()> {
    let _span = tracing::info_span!("svg").entered();
    let [width_px, height_px] = list.size_px;
    let [width, height] = list.size().map(Number);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width_px}" height="{height_px}" "#)?;
    writeln!(out, r#"viewBox="0 0 {width} {height}">"#)?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="{}"/>"#, Hex(list.background))?;
    let mut writer = SvgWriter { out, scale: list.scale };
    let mut uses = HashMap::new();
    for group in &list.groups {
        let count = uses.entry(group.name).and_modify(|count| *count += 1).or_insert(1);
        let suffix = if *count > 1 { format!("-{count}") } else { String::new() };
        write!(writer.out, r#"<g id="{}{suffix}""#, escaped(group.name).replace('"', "&quot;"))?;
        if group.shapes.iter().any(|shape| matches!(shape, crate::Shape::Text(_))) {
            write!(
                writer.out,
                r#" font-family="Ubuntu, Helvetica, Arial, sans-serif" xml:space="preserve""#
            )?;
        }
        writeln!(writer.out, ">")?;
        write_shapes(&group.shapes, Grid::of(list), &mut writer)?;
        writeln!(writer.out, "</g>")?;
    }
    writeln!(writer.out, "</svg>")
}

struct SvgWriter<'a> {
    out: &'a mut dyn Write,
    scale: f64,
}

impl VectorWriter for SvgWriter<'_> {
    fn path(&mut self, path: &BezPath, paint: Paint, is_axis_aligned: bool) -> io::Result<()> {
        let color = Hex(paint.color);
        match paint.stroke {
            None => write!(self.out, r#"<path fill="{color}""#)?,
            Some(stroke) => {
                let width = Number(stroke.width.into());
                let caps = if stroke.has_square_caps { r#" stroke-linecap="square""# } else { "" };
                write!(self.out, r#"<path fill="none" stroke="{color}" stroke-width="{width}"{caps}"#)?;
            }
        }
        let rendering = if is_axis_aligned { r#" shape-rendering="crispEdges""# } else { "" };
        writeln!(self.out, r#"{rendering} d="{}"/>"#, PathData(path))
    }

    /// A large image is written in bands. Each reaches one row under the next, so that no seam shows at any zoom.
    fn image(&mut self, image: &PixelImage) -> io::Result<()> {
        let [columns, rows] = image.spans();
        let is_opaque = image.is_opaque();
        let band_rows = MOST_PIXELS_IN_AN_IMAGE / columns.len();
        for top in rows.clone().step_by(band_rows) {
            let band = top..rows.end.min(top + band_rows + 1);
            let [[x, width], [y, height]] = [&columns, &band]
                .map(|span| [span.start, span.len()].map(|px| Number(px as f64 / self.scale)));
            write!(self.out, r#"<image x="{x}" y="{y}" width="{width}" height="{height}" "#)?;
            write!(self.out, r#"preserveAspectRatio="none" image-rendering="optimizeSpeed" "#)?;
            write!(
                self.out,
                r#"xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="data:image/png;base64,"#
            )?;
            let mut encoder =
                base64::write::EncoderWriter::new(&mut self.out, &base64::engine::general_purpose::STANDARD);
            super::png::write_image(image, band, is_opaque, &mut encoder)?;
            writeln!(encoder.finish()?, r#""/>"#)?;
        }
        Ok(())
    }

    fn text(&mut self, text: &Text) -> io::Result<()> {
        let [x, y, size, length] =
            [text.origin[0], text.origin[1], text.size, text.length].map(|value| Number(value.into()));
        write!(self.out, r#"<text x="{x}" y="{y}" font-size="{size}" fill="{}" "#, Hex(text.color))?;
        if text.angle != 0.0 {
            write!(self.out, r#"transform="rotate({} {x} {y})" "#, Number(text.angle.to_degrees().into()))?;
        }
        // The viewer's font may be wider than ours, and `textLength` keeps the text in its box.
        writeln!(
            self.out,
            r#"textLength="{length}" lengthAdjust="spacingAndGlyphs">{}</text>"#,
            escaped(&text.text)
        )
    }
}

fn escaped(text: &str) -> String {
    let printable: String = text.chars().map(crate::text::printable).collect();
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

struct Hex(Color);

impl Display for Hex {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// A number that is written with at most three decimals.
#[derive(Clone, Copy)]
struct Number(f64);

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let thousandths = (self.0 * 1000.0).round() as i64;
        if thousandths % 1000 == 0 {
            (thousandths / 1000).fmt(f)
        } else {
            (thousandths as f64 / 1000.0).fmt(f)
        }
    }
}

struct PathData<'a>(&'a BezPath);

impl Display for PathData<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut last = kurbo::Point::ZERO;
        for element in self.0 {
            match element {
                PathEl::MoveTo(end) => write_command(f, "M", &[end.x, end.y]),
                PathEl::LineTo(end) if end.y == last.y => write_command(f, "H", &[end.x]),
                PathEl::LineTo(end) if end.x == last.x => write_command(f, "V", &[end.y]),
                PathEl::LineTo(end) => write_command(f, "L", &[end.x, end.y]),
                PathEl::QuadTo(control, end) => write_command(f, "Q", &[control.x, control.y, end.x, end.y]),
                PathEl::CurveTo(a, b, end) => write_command(f, "C", &[a.x, a.y, b.x, b.y, end.x, end.y]),
                PathEl::ClosePath => f.write_str("Z"),
            }?;
            last = element.end_point().unwrap_or(last);
        }
        Ok(())
    }
}

fn write_command(f: &mut fmt::Formatter, command: &str, numbers: &[f64]) -> fmt::Result {
    for (index, &number) in numbers.iter().enumerate() {
        f.write_str(if index == 0 { command } else { " " })?;
        Number(number).fmt(f)?;
    }
    Ok(())
}
