//! A display list as one page of PDF. Text is real text, in embedded subsets of its fonts.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use kurbo::{Affine, BezPath, PathEl, QuadBez};
use pdf_writer::types::LineCapStyle;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Ref, Str};

use super::pdf_fonts::Fonts;
use super::vector::{VectorWriter, write_shapes};
use crate::path::{self, Paint};
use crate::raster::{Grid, PixelImage};
use crate::{Color, DisplayList, Rect, Shape, Text, text};

/// Acrobat does not show a page with a longer side. A larger page has to count in a larger unit.
const MOST_UNITS: u16 = 14_400;

/// Writes a display list as PDF. The page has one typographic point, 1/72 inch, for each device pixel of the list.
pub fn write_pdf(list: &DisplayList, out: &mut dyn Write) -> io::Result<()> {
    let _span = tracing::info_span!("pdf").entered();
    let mut ids = Ref::new(1);
    let [catalogue, pages, page, contents] = [(); 4].map(|()| ids.bump());
    let unit = f32::from(list.size_px[0].max(list.size_px[1]).div_ceil(MOST_UNITS));
    let [width, height] = list.size_px.map(|side| f32::from(side) / unit);
    let scale = list.scale as f32;
    let mut writer = PdfWriter {
        pdf: Pdf::new(),
        content: Content::new(),
        ids,
        scale,
        fonts: Fonts::default(),
        images: Vec::new(),
    };
    // PDF counts upwards, and display lists downwards.
    writer.content.transform([scale / unit, 0.0, 0.0, -scale / unit, 0.0, height]);
    let background = Rect { min: [0.0; 2], max: list.size().map(|side| side as f32), color: list.background };
    write_shapes(&[Shape::Rect(background)], Grid::of(list), &mut writer)?;
    list.groups.iter().try_for_each(|group| write_shapes(&group.shapes, Grid::of(list), &mut writer))?;

    let PdfWriter { mut pdf, content, mut ids, fonts, images, .. } = writer;
    let fonts = fonts.embed(&mut pdf, &mut ids)?;
    pdf.catalog(catalogue).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    let mut page = pdf.page(page);
    page.parent(pages).contents(contents).media_box(pdf_writer::Rect::new(0.0, 0.0, width, height));
    if unit > 1.0 {
        page.user_unit(unit);
    }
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

pub(super) fn deflated(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}

/// Returns the name by which the page refers to a font or an image.
fn resource_name(id: Ref) -> String {
    format!("R{}", id.get())
}

fn fractions(color: Color) -> [f32; 3] {
    color.map(|channel| f32::from(channel) / 255.0)
}

struct PdfWriter {
    pdf: Pdf,
    content: Content,
    /// The next free object number.
    ids: Ref,
    scale: f32,
    fonts: Fonts,
    images: Vec<Ref>,
}

pub(super) fn trace(path: &BezPath, content: &mut Content) {
    let xy = |point: kurbo::Point| [point.x, point.y].map(|value| ((value * 1000.0).round() / 1000.0) as f32);
    let curve = |content: &mut Content, points: [kurbo::Point; 3]| {
        let [[x1, y1], [x2, y2], [x, y]] = points.map(xy);
        content.cubic_to(x1, y1, x2, y2, x, y);
    };
    let mut elements = path.elements();
    let mut pen = kurbo::Point::ZERO;
    while let Some((element, rest)) = elements.split_first() {
        if let Some(rect) = path::leading_rect(elements) {
            let [x, y] = xy(rect.origin());
            let [width, height] = xy(rect.size().to_vec2().to_point());
            content.rect(x, y, width, height);
            elements = &elements[path::RECT_ELEMENTS..];
            continue;
        }
        match *element {
            PathEl::MoveTo(end) => _ = content.move_to(xy(end)[0], xy(end)[1]),
            PathEl::LineTo(end) => _ = content.line_to(xy(end)[0], xy(end)[1]),
            PathEl::CurveTo(first, second, end) => curve(content, [first, second, end]),
            PathEl::QuadTo(control, end) => {
                let cubic = QuadBez::new(pen, control, end).raise();
                curve(content, [cubic.p1, cubic.p2, end]);
            }
            PathEl::ClosePath => _ = content.close_path(),
        }
        pen = element.end_point().unwrap_or(pen);
        elements = rest;
    }
}

impl PdfWriter {
    /// Embeds some channels of an image as an object of its own, and returns that object's number.
    fn embed<const CHANNELS: usize>(
        &mut self,
        image: &PixelImage,
        channels_of: fn(&[u8; 4]) -> [u8; CHANNELS],
        alpha: Option<Ref>,
    ) -> io::Result<Ref> {
        let [columns, rows] = image.spans();
        let mut pixels = vec![[0; 4]; columns.len()];
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        for row in rows.clone() {
            image.paint_row(row, &mut pixels);
            encoder.write_all(Vec::from_iter(pixels.iter().map(channels_of)).as_flattened())?;
        }
        let samples = encoder.finish()?;
        let id = self.ids.bump();
        let mut object = self.pdf.image_xobject(id, &samples);
        object.filter(Filter::FlateDecode);
        object.width(columns.len() as i32).height(rows.len() as i32).bits_per_component(8);
        object.color_space_name(Name(if CHANNELS == 1 { b"DeviceGray" } else { b"DeviceRGB" }));
        if let Some(alpha) = alpha {
            object.s_mask(alpha);
        }
        Ok(id)
    }
}

impl VectorWriter for PdfWriter {
    fn path(&mut self, path: &BezPath, paint: Paint, _is_axis_aligned: bool) -> io::Result<()> {
        let [red, green, blue] = fractions(paint.color);
        if let Some(stroke) = paint.stroke {
            let cap = if stroke.has_square_caps {
                LineCapStyle::ProjectingSquareCap
            } else {
                LineCapStyle::ButtCap
            };
            self.content.set_stroke_rgb(red, green, blue).set_line_width(stroke.width).set_line_cap(cap);
            trace(path, &mut self.content);
            self.content.stroke();
        } else {
            self.content.set_fill_rgb(red, green, blue);
            trace(path, &mut self.content);
            self.content.fill_nonzero();
        }
        Ok(())
    }

    fn image(&mut self, image: &PixelImage) -> io::Result<()> {
        let alpha = (!image.is_opaque()).then(|| self.embed(image, |pixel| [pixel[3]], None)).transpose()?;
        let id = self.embed(image, |&[red, green, blue, _]| [red, green, blue], alpha)?;
        let [[x, width], [y, height]] =
            image.spans().map(|span| [span.start, span.len()].map(|px| px as f32 / self.scale));
        self.content.save_state().transform([width, 0.0, 0.0, -height, x, y + height]);
        self.content.x_object(Name(resource_name(id).as_bytes())).restore_state();
        self.images.push(id);
        Ok(())
    }

    /// Glyphs that simply follow each other are shown together. One that shaping has moved is placed by itself.
    fn text(&mut self, text: &Text) -> io::Result<()> {
        let [red, green, blue] = fractions(text.color);
        let baseline = Affine::translate(path::point(text.origin).to_vec2())
            * Affine::rotate(text.angle.into())
            * Affine::FLIP_Y;
        let size = f64::from(text.size);
        let glyphs = text::glyphs(&text.text);
        let coded: Vec<_> =
            glyphs.iter().map(|glyph| (glyph, self.fonts.code(glyph, &text.text, &mut self.ids))).collect();
        let mut x = 0.0;
        self.content.set_fill_rgb(red, green, blue).begin_text();
        for run in coded.chunk_by(|(_, a), (_, b)| a.font == b.font && a.is_unmoved && b.is_unmoved) {
            let (first, code) = &run[0];
            let [right, up] = first.offset.map(f64::from);
            let matrix = baseline * Affine::translate((size * (x + right), size * up));
            self.content.set_text_matrix(matrix.as_coeffs().map(|value| value as f32));
            self.content.set_font(Name(resource_name(code.font).as_bytes()), text.size);
            self.content.show(Str(&Vec::from_iter(run.iter().flat_map(|(_, code)| code.bytes()))));
            x += run.iter().map(|(glyph, _)| glyph.advance).sum::<f64>();
        }
        self.content.end_text();
        Ok(())
    }
}
