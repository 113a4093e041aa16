//! Pixels as PNG, written a row at a time.

use std::io::{self, Write};
use std::ops::Range;

use crate::DisplayList;
use crate::raster::{PixelImage, paint_bands};

const CHUNK_BYTES: usize = 64 << 10;

/// Paints a display list on the CPU and writes it as a PNG.
pub fn write_png(list: &DisplayList, out: &mut dyn Write) -> io::Result<()> {
    let _span = tracing::info_span!("png").entered();
    let size = list.size_px.map(usize::from);
    encode(size, png::ColorType::Rgb, out, |stream| {
        paint_bands(list, |band| write_rgb(band, size[0], stream))
    })
}

/// Writes opaque RGBA pixels, such as those that a GPU has drawn, as a PNG. They come row by row from the top.
pub fn write_png_pixels(size_px: [u16; 2], pixels: &[[u8; 4]], out: &mut dyn Write) -> io::Result<()> {
    let _span = tracing::info_span!("png").entered();
    let size = size_px.map(usize::from);
    if pixels.len() != size[0] * size[1] {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "the pixels do not have the picture's size"));
    }
    encode(size, png::ColorType::Rgb, out, |stream| write_rgb(pixels, size[0], stream))
}

/// Writes some rows of one image by themselves, pixel for pixel. They have an alpha channel unless `is_opaque`.
pub(super) fn write_image(
    image: &PixelImage,
    rows: Range<usize>,
    is_opaque: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let [columns, _] = image.spans();
    let kind = if is_opaque { png::ColorType::Rgb } else { png::ColorType::Rgba };
    let mut pixels = vec![[0; 4]; columns.len()];
    encode([columns.len(), rows.len()], kind, out, |stream| {
        rows.clone().try_for_each(|row| {
            image.paint_row(row, &mut pixels);
            if is_opaque {
                write_rgb(&pixels, columns.len(), stream)
            } else {
                stream.write_all(pixels.as_flattened())
            }
        })
    })
}

fn encode(
    [width, height]: [usize; 2],
    kind: png::ColorType,
    out: &mut dyn Write,
    write_rows: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, width as u32, height as u32);
    encoder.set_color(kind);
    encoder.set_compression(png::Compression::Fast);
    encoder.set_filter(png::Filter::Up);
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(CHUNK_BYTES)?;
    write_rows(&mut stream)?;
    stream.finish()?;
    Ok(writer.finish()?)
}

fn write_rgb(pixels: &[[u8; 4]], width: usize, stream: &mut dyn Write) -> io::Result<()> {
    pixels.chunks(width).try_for_each(|row| {
        let rgb: Vec<_> = row.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
        stream.write_all(rgb.as_flattened())
    })
}
