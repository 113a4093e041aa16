//! A scene as SVG: a path for each run of one colour, and labels as real text.

use std::io::{self, Write};

use concertina_store::hex_color as hex;

use crate::Scene;

pub fn write_svg(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let _span = tracing::info_span!("svg").entered();
    let (width, height) = (scene.frame.canvas.width_px, scene.frame.canvas.height_px);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, r#"<g shape-rendering="crispEdges">"#)?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="{}"/>"#, hex(scene.ground))?;
    // Some editors refuse very long attributes.
    for run in scene.rects.chunk_by(|a, b| a.color == b.color).flat_map(|run| run.chunks(1000)) {
        write!(out, r#"<path fill="{}" d=""#, hex(run[0].color))?;
        for rect in run {
            write!(out, "M{} {}h{}v{}h-{}z", rect.x, rect.y, rect.width, rect.height, rect.width)?;
        }
        writeln!(out, r#""/>"#)?;
    }
    writeln!(out, "</g>")?;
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
