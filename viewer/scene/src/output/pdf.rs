//! A scene as one page of PDF, with a point for each pixel. Labels are real text, in embedded fonts.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Ref, Str};

use super::pdf_fonts::Fonts;
use crate::{Color, Curve, Raster, Rect, Scene};

pub(super) fn deflated(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}

/// What the page calls a font or an image.
fn resource_name(id: Ref) -> String {
    format!("R{}", id.get())
}

pub(super) fn write_pdf(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let _span = tracing::info_span!("pdf").entered();
    let (mut pdf, mut content, mut ids) = (Pdf::new(), Content::new(), Ref::new(1));
    let [catalogue, pages, page, contents] = [(); 4].map(|()| ids.bump());
    let (width, height) = (scene.frame.canvas.width_px, scene.frame.canvas.height_px);
    // PDF counts upwards, and scenes downwards.
    content.transform([1.0, 0.0, 0.0, -1.0, 0.0, height.into()]);
    fill(&mut content, &[Rect { x: 0, y: 0, width, height, color: scene.background }]);
    let mut images = Vec::new();
    for raster in crate::cushion::raster_of(&scene.cushions, scene.background).iter().chain(&scene.rasters) {
        match super::as_rects(raster) {
            Some(runs) => fill(&mut content, &runs),
            None => images.push(embed(raster, ids.bump(), &mut pdf, &mut content)?),
        }
    }
    fill(&mut content, &scene.rects);
    for &Curve { points_px: [[x0, y0], [x1, y1], [x2, y2], [x, y]], width_px, color } in &scene.curves {
        let [red, green, blue] = fractions(color);
        content.set_stroke_rgb(red, green, blue).set_line_width(width_px);
        content.move_to(x0, y0).cubic_to(x1, y1, x2, y2, x, y).stroke();
    }

    let mut fonts = Fonts::default();
    for label in &scene.labels {
        set_color(&mut content, label.color);
        content.begin_text();
        content.set_text_matrix([1.0, 0.0, 0.0, -1.0, label.x_px.start as f32, label.baseline_px() as f32]);
        for (font, codes) in fonts.encode(&label.text, &mut ids) {
            content.set_font(Name(resource_name(font).as_bytes()), label.font_px as f32).show(Str(&codes));
        }
        content.end_text();
    }
    let fonts = fonts.embed(&mut pdf, &mut ids)?;

    pdf.catalog(catalogue).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    let mut page = pdf.page(page);
    page.parent(pages).contents(contents).media_box(pdf_writer::Rect::new(
        0.0,
        0.0,
        width.into(),
        height.into(),
    ));
    let mut resources = page.resources();
    for (kind, ids) in [("Font", fonts), ("XObject", images)] {
        let mut named = resources.insert(Name(kind.as_bytes())).dict();
        for id in ids {
            named.pair(Name(resource_name(id).as_bytes()), id);
        }
    }
    resources.finish();
    page.finish();
    pdf.stream(contents, &deflated(&content.finish())?).filter(Filter::FlateDecode);
    out.write_all(&pdf.finish())
}

fn fractions(color: Color) -> [f32; 3] {
    color.map(|part| f32::from(part) / 255.0)
}

fn set_color(content: &mut Content, color: Color) {
    let [red, green, blue] = fractions(color);
    content.set_fill_rgb(red, green, blue);
}

fn fill(content: &mut Content, rects: &[Rect]) {
    for run in rects.chunk_by(|a, b| a.color == b.color) {
        set_color(content, run[0].color);
        for rect in run {
            content.rect(rect.x.into(), rect.y.into(), rect.width.into(), rect.height.into());
        }
        content.fill_nonzero();
    }
}

fn embed(raster: &Raster, id: Ref, pdf: &mut Pdf, content: &mut Content) -> io::Result<Ref> {
    let [x_px, y_px] = raster.span_px();
    let (mut pixels, mut encoder) =
        (vec![[0; 4]; x_px.len()], ZlibEncoder::new(Vec::new(), Compression::fast()));
    for row in y_px.clone() {
        raster.paint_row(row, &mut pixels);
        encoder.write_all(&Vec::from_iter(
            pixels.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]),
        ))?;
    }
    let samples = encoder.finish()?;
    let mut image = pdf.image_xobject(id, &samples);
    image.filter(Filter::FlateDecode);
    image.width(x_px.len() as i32).height(y_px.len() as i32).bits_per_component(8).color_space().device_rgb();
    let place = [x_px.len() as f32, 0.0, 0.0, -(y_px.len() as f32), x_px.start as f32, y_px.end as f32];
    content.save_state().transform(place).x_object(Name(resource_name(id).as_bytes())).restore_state();
    Ok(id)
}
