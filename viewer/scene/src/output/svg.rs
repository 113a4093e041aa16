//! A scene as SVG: a path for each run of one colour, and labels as real text.

use std::io::{self, Write};

use concertina_store::hex_color as hex;

use crate::{Curve, Raster, Rect, Scene};

pub(super) fn write_svg(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let _span = tracing::info_span!("svg").entered();
    let (width, height) = (scene.frame.canvas.width_px, scene.frame.canvas.height_px);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, r#"<g shape-rendering="crispEdges">"#)?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="{}"/>"#, hex(scene.background))?;
    let cushions = crate::cushion::raster_of(&scene.cushions, scene.background);
    cushions.iter().chain(&scene.rasters).try_for_each(|raster| write_raster(raster, out))?;
    write_rects(&scene.rects, out)?;
    writeln!(out, "</g>")?;
    for Curve { points_px: [[x0, y0], [x1, y1], [x2, y2], [x, y]], width_px, color } in &scene.curves {
        let path = format!("M{x0:.1} {y0:.1}C{x1:.1} {y1:.1} {x2:.1} {y2:.1} {x:.1} {y:.1}");
        writeln!(
            out,
            r#"<path fill="none" stroke="{}" stroke-width="{width_px}" d="{path}"/>"#,
            hex(*color)
        )?;
    }
    if !scene.labels.is_empty() {
        writeln!(out, r#"<g font-family="Ubuntu, Helvetica, Arial, sans-serif" xml:space="preserve">"#)?;
        for label in &scene.labels {
            // The reader's font may be wider than ours; `textLength` keeps the text in its box.
            let (x, y, length) = (label.x_px.start, label.baseline_px(), label.x_px.end - label.x_px.start);
            let (size, fill) = (label.font_px, hex(label.color));
            let text = label.text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            writeln!(
                out,
                r#"<text x="{x:.1}" y="{y}" font-size="{size}" fill="{fill}" textLength="{length:.1}" lengthAdjust="spacingAndGlyphs">{text}</text>"#
            )?;
        }
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

fn write_rects(rects: &[Rect], out: &mut dyn Write) -> io::Result<()> {
    // Some editors refuse very long attributes.
    for run in rects.chunk_by(|a, b| a.color == b.color).flat_map(|run| run.chunks(1000)) {
        write!(out, r#"<path fill="{}" d=""#, hex(run[0].color))?;
        for rect in run {
            write!(out, "M{} {}h{}v{}h-{}z", rect.x, rect.y, rect.width, rect.height, rect.width)?;
        }
        writeln!(out, r#""/>"#)?;
    }
    Ok(())
}

fn write_raster(raster: &Raster, out: &mut dyn Write) -> io::Result<()> {
    if let Some(runs) = super::as_rects(raster) {
        return write_rects(&runs, out);
    }
    let [(x, width), (y, height)] = raster.span_px().map(|span| (span.start, span.len()));
    write!(
        out,
        r#"<image x="{x}" y="{y}" width="{width}" height="{height}" image-rendering="optimizeSpeed" "#
    )?;
    write!(out, r#"xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="data:image/png;base64,"#)?;
    let mut encoder = base64::write::EncoderWriter::new(out, &base64::engine::general_purpose::STANDARD);
    super::png::write_raster(raster, &mut encoder)?;
    writeln!(encoder.finish()?, r#""/>"#)
}
