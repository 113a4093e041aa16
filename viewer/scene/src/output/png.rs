//! Paints a scene on the CPU, a band of rows at a time, so that a poster needs no more heap than a thumbnail.

use std::io::{self, Write};
use std::ops::Range;

use skrifa::outline::OutlinePen;
use tiny_skia::{FillRule, Paint, PathBuilder, PixmapMut, Stroke, Transform};

use crate::raster::opaque;
use crate::{Curve, Label, Raster, Scene, text};

const BAND_PIXELS: usize = 1 << 20;

pub fn write_png(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let width = usize::from(scene.frame.canvas.width_px);
    write_bands(scene, out, |rows, band| {
        band.fill(opaque(scene.background));
        for raster in &scene.rasters {
            let [x_px, y_px] = raster.span_px();
            for row in y_px.start.max(rows.start)..y_px.end.min(rows.end) {
                raster.paint_row(row, &mut band[(row - rows.start) * width..][x_px.clone()]);
            }
        }
        scene.cushions.iter().for_each(|cushion| cushion.paint(&rows, width, band));
        for rect in &scene.rects {
            let (left, top) = (usize::from(rect.x), usize::from(rect.y));
            for row in top.max(rows.start)..(top + usize::from(rect.height)).min(rows.end) {
                band[(row - rows.start) * width + left..][..rect.width.into()].fill(opaque(rect.color));
            }
        }
    })
}

/// Adds the curves and labels to RGBA pixels in which something else has drawn all the rest.
pub fn write_png_over(scene: &Scene, pixels: &[[u8; 4]], out: &mut dyn Write) -> io::Result<()> {
    let (width, height) =
        (usize::from(scene.frame.canvas.width_px), usize::from(scene.frame.canvas.height_px));
    if pixels.len() != width * height {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "the pixels do not have the scene's size"));
    }
    write_bands(scene, out, |rows, band| band.copy_from_slice(&pixels[rows.start * width..rows.end * width]))
}

/// One raster by itself, pixel for pixel.
pub(super) fn write_raster(raster: &Raster, out: &mut dyn Write) -> io::Result<()> {
    let [x_px, y_px] = raster.span_px();
    let (mut writer, mut pixels) = (begin([x_px.len(), y_px.len()], out)?, vec![[0; 4]; x_px.len()]);
    let mut stream = writer.stream_writer_with_size(64 << 10)?;
    for row in y_px {
        raster.paint_row(row, &mut pixels);
        write_row(&pixels, &mut stream)?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}

fn begin([width, height]: [usize; 2], out: &mut dyn Write) -> io::Result<png::Writer<&mut dyn Write>> {
    let mut encoder = png::Encoder::new(out, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    encoder.set_filter(png::Filter::Up);
    Ok(encoder.write_header()?)
}

fn write_row(pixels: &[[u8; 4]], stream: &mut impl Write) -> io::Result<()> {
    let rgb: Vec<_> = pixels.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
    stream.write_all(rgb.as_flattened())
}

fn write_bands(
    scene: &Scene,
    out: &mut dyn Write,
    paint: impl Fn(Range<usize>, &mut [[u8; 4]]),
) -> io::Result<()> {
    let _span = tracing::info_span!("png").entered();
    let canvas = scene.frame.canvas;
    let (width, height) = (usize::from(canvas.width_px), usize::from(canvas.height_px));
    let mut writer = begin([width, height], out)?;
    let mut stream = writer.stream_writer_with_size(64 << 10)?;
    let (band_rows, mut band) = (BAND_PIXELS / width, Vec::new());
    for top in (0..height).step_by(band_rows) {
        let rows = top..(top + band_rows).min(height);
        band.resize(rows.len() * width, [0; 4]);
        paint(rows.clone(), &mut band);
        if let Some(mut pixmap) =
            PixmapMut::from_bytes(band.as_flattened_mut(), width as u32, rows.len() as u32)
        {
            scene.curves.iter().for_each(|curve| paint_curve(curve, top, &mut pixmap));
            let near = |label: &&Label| {
                label.y_px.end + label.font_px > top as f64
                    && label.y_px.start - label.font_px < rows.end as f64
            };
            scene.labels.iter().filter(near).for_each(|label| paint_label(label, top, &mut pixmap));
        }
        band.chunks(width).try_for_each(|row| write_row(row, &mut stream))?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}

fn paint_of([red, green, blue]: crate::Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

fn paint_curve(curve: &Curve, band_top: usize, pixmap: &mut PixmapMut) {
    let ([[x0, y0], [x1, y1], [x2, y2], [x, y]], mut path) = (curve.points_px, PathBuilder::new());
    path.move_to(x0, y0);
    path.cubic_to(x1, y1, x2, y2, x, y);
    if let Some(path) = path.finish() {
        let (stroke, shift) = (Stroke { width: curve.width_px, ..Stroke::default() }, -(band_top as f32));
        pixmap.stroke_path(
            &path,
            &paint_of(curve.color),
            &stroke,
            Transform::from_translate(0.0, shift),
            None,
        );
    }
}

fn paint_label(label: &Label, band_top: usize, pixmap: &mut PixmapMut) {
    let baseline = (label.baseline_px() - band_top as f64) as f32;
    let mut pen = Pen { path: PathBuilder::new(), x: label.x_px.start as f32, baseline };
    for character in label.text.chars() {
        text::outline(character, label.font_px, &mut pen);
        pen.x += (text::advance(character) * label.font_px) as f32;
    }
    let Some(path) = pen.path.finish() else { return };
    let paint = paint_of(label.color);
    pixmap.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
    // The font is light, and without hinting its stems are thinner than a pixel.
    let stroke = Stroke { width: 0.18, ..Stroke::default() };
    pixmap.stroke_path(&path, &paint, &stroke, Transform::identity(), None);
}

struct Pen {
    path: PathBuilder,
    x: f32,
    baseline: f32,
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.x + x, self.baseline - y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.x + x, self.baseline - y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.x + x1, self.baseline - y1, self.x + x, self.baseline - y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let (left, base) = (self.x, self.baseline);
        self.path.cubic_to(left + x1, base - y1, left + x2, base - y2, left + x, base - y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
