//! Every output draws every kind of shape, in order: wgpu, SVG and PDF beside the CPU, and the CPU beside geometry.

use std::f32::consts::TAU;
use std::path::Path;
use std::process::Command;

use concertina_gpu::{Batches, Gpu};
use concertina_scene::display::{
    Arc, Color, Curve, Cushion, DisplayList, Dot, Image, Line, Point, Polygon, Rect, Shape, Text, raster,
    text, write_pdf, write_svg,
};
use fastrand::Rng;

use crate::drawing::{by_cpu, largest_difference};
use crate::for_seeds;

const SIZE: [f32; 2] = [160.0, 120.0];
const WHITE: Color = [255; 3];

/// A few of these lie outside the picture.
fn point(rng: &mut Rng) -> Point {
    SIZE.map(|side| side * (1.1 * rng.f32() - 0.05))
}

fn color(rng: &mut Rng) -> Color {
    [(); 3].map(|()| rng.u8(..200))
}

fn rect(rng: &mut Rng) -> Rect {
    let min = point(rng);
    Rect { min, max: min.map(|edge| edge + 15.0 + 40.0 * rng.f32()), color: color(rng) }
}

/// Returns one shape of each kind, in random order. All are thick enough to have pixels that they cover fully.
fn shapes(rng: &mut Rng) -> Vec<Shape> {
    let [from, to] = [point(rng), point(rng)];
    let line = |to: Point, rng: &mut Rng| {
        Shape::Line(Line { from, to, width: 4.0 + 3.0 * rng.f32(), color: color(rng) })
    };
    let edges = point(rng)
        .map(|start| Vec::from_iter((0..5u8).map(|at| start + 9.3 * f32::from(at) + 4.0 * rng.f32())));
    let colors = (0..16).map(|_| raster::opaque(color(rng))).collect();
    let (letters, length) = text::fit("HEIL", 56.0, f64::INFINITY);
    let angle = if rng.bool() { 0.0 } else { TAU * rng.f32() };
    let mut shapes = vec![
        Shape::Rect(rect(rng)),
        line(to, rng),
        line([to[0], from[1]], rng),
        line([from[0], to[1]], rng),
        Shape::Arc(Arc {
            center: point(rng),
            radius: 15.0 + 50.0 * rng.f32(),
            start: TAU * rng.f32(),
            sweep: TAU * (2.0 * rng.f32() - 1.0),
            width: 4.0 + 12.0 * rng.f32(),
            color: color(rng),
        }),
        Shape::Dot(Dot { center: point(rng), radius: 4.0 + 10.0 * rng.f32(), color: color(rng) }),
        Shape::Curve(Box::new(Curve {
            points: [[0.0, from[1]], [70.0, from[1]], [90.0, to[1]], [160.0, to[1]]],
            width: 4.0,
            color: color(rng),
        })),
        Shape::Polygon(Box::new(Polygon { points: (0..4).map(|_| point(rng)).collect(), color: color(rng) })),
        Shape::Image(Box::new(Image { edges, colors })),
        Shape::Cushion(Cushion { rect: rect(rng), normal: [-0.8, -0.6], bend: [0.03, 0.02] }),
        Shape::Text(Box::new(Text {
            text: letters.into(),
            origin: [40.0 + 40.0 * rng.f32(), 60.0],
            size: 56.0,
            angle,
            length: length as f32,
            color: color(rng),
        })),
    ];
    rng.shuffle(&mut shapes);
    shapes
}

fn list_of(mut shapes: Vec<Shape>, scale: f64) -> DisplayList {
    let mut list = DisplayList::new(SIZE.map(|side| (f64::from(side) * scale) as u16), scale, WHITE);
    let upper = shapes.split_off(shapes.len() / 2);
    list.push_group("shapes", shapes);
    list.push_group("shapes", upper);
    list
}

fn random_list(rng: &mut Rng) -> DisplayList {
    list_of(shapes(rng), [1.0, 1.5, 2.0][rng.usize(..3)])
}

/// Counts the pixels of `a` whose colour no blend of the nine nearest pixels of `b` could give.
fn misplaced(a: &[u8], b: &[u8], size_px: [u16; 2]) -> usize {
    let [width, height] = size_px.map(usize::from);
    let is_misplaced = |&index: &usize| {
        let near = |at: usize, end: usize| at.saturating_sub(1)..(at + 2).min(end);
        (0..3).any(|channel| {
            let around = near(index / width, height)
                .flat_map(|y| near(index % width, width).map(move |x| b[3 * (y * width + x) + channel]));
            let value = a[3 * index + channel];
            value.saturating_add(40) < around.clone().min().unwrap()
                || value.saturating_sub(40) > around.max().unwrap()
        })
    };
    (0..width * height).filter(is_misplaced).count()
}

/// Runs another program's renderer, which writes `seen.png`, and compares that with the CPU's picture.
fn assert_seen_alike(list: &DisplayList, dir: &Path, renderer: &mut Command) {
    assert!(renderer.current_dir(dir).status().unwrap().success());
    let mut decoder = png::Decoder::new(std::io::Cursor::new(std::fs::read(dir.join("seen.png")).unwrap()))
        .read_info()
        .unwrap();
    let mut bytes = vec![0; decoder.output_buffer_size().unwrap()];
    let info = decoder.next_frame(&mut bytes).unwrap();
    assert_eq!([info.width, info.height], list.size_px.map(u32::from));
    let seen: Vec<_> =
        bytes.chunks(info.color_type.samples()).flat_map(|pixel| &pixel[..3]).copied().collect();
    let wanted = by_cpu(list);
    // Where two edges nearly meet, snapping closes or widens a sliver between them, so a short line may differ.
    let counts = [misplaced(&seen, &wanted, list.size_px), misplaced(&wanted, &seen, list.size_px)];
    assert!(counts.iter().all(|&count| count as f64 <= 40.0 * list.scale), "{counts:?} in {list:?}");
}

#[test]
fn wgpu_draws_every_shape_as_the_cpu_does() {
    let gpu = Gpu::headless().unwrap();
    for_seeds(0..12, |rng| {
        let list = random_list(rng);
        let mut batches = Batches::default();
        batches.add(&list, list.shapes(), [0, 0]);
        let on_device = gpu.draw_batches(list.size_px, list.background, batches).unwrap();
        for pixels in [on_device, gpu.draw(&list).unwrap()] {
            let bytes =
                Vec::from_iter(pixels.into_iter().flat_map(|[red, green, blue, _]| [red, green, blue]));
            assert!(largest_difference(&by_cpu(&list), &bytes) <= 3, "{list:?}");
        }
    });
}

#[test]
fn poppler_sees_in_a_pdf_what_the_cpu_draws() {
    for_seeds(100..125, |rng| {
        let list = random_list(rng);
        let dir = tempfile::tempdir().unwrap();
        write_pdf(&list, &mut std::fs::File::create(dir.path().join("list.pdf")).unwrap()).unwrap();
        assert_seen_alike(
            &list,
            dir.path(),
            Command::new("pdftocairo").args(["-r", "72", "-png", "-singlefile", "list.pdf", "seen"]),
        );
    });
}

#[test]
fn librsvg_sees_in_an_svg_what_the_cpu_draws() {
    // The renderer is given our font and no other.
    let dir = tempfile::tempdir().unwrap();
    let fonts = dir.path().join("fonts.conf");
    std::fs::write(dir.path().join("built-in.ttf"), text::built_in_font().bytes).unwrap();
    std::fs::write(
        &fonts,
        format!(
            "<fontconfig><dir>{0}</dir><cachedir>{0}/cache</cachedir></fontconfig>",
            dir.path().display()
        ),
    )
    .unwrap();
    for_seeds(200..225, |rng| {
        let list = random_list(rng);
        let mut svg = Vec::new();
        write_svg(&list, &mut svg).unwrap();
        std::fs::write(dir.path().join("list.svg"), svg).unwrap();
        assert_seen_alike(
            &list,
            dir.path(),
            Command::new("rsvg-convert").args(["list.svg", "-o", "seen.png"]).env("FONTCONFIG_FILE", &fonts),
        );
    });
}

/// Tells whether a point lies in a shape, for those whose geometry is a short formula.
fn holds(shape: &Shape, [x, y]: Point) -> Option<bool> {
    Some(match shape {
        Shape::Rect(rect) => {
            (rect.min[0]..rect.max[0]).contains(&x) && (rect.min[1]..rect.max[1]).contains(&y)
        }
        Shape::Dot(dot) => (x - dot.center[0]).hypot(y - dot.center[1]) < dot.radius,
        Shape::Line(Line { from, to, width, .. }) => {
            let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
            let length = dx.hypot(dy);
            let along = ((x - from[0]) * dx + (y - from[1]) * dy) / length;
            let beside = ((x - from[0]) * dy - (y - from[1]) * dx) / length;
            beside.abs() < width / 2.0 && (along - length / 2.0).abs() < (length + width) / 2.0
        }
        Shape::Arc(arc) => {
            let [dx, dy] = [x - arc.center[0], y - arc.center[1]];
            let turned = ((dy.atan2(dx) - arc.start) * arc.sweep.signum()).rem_euclid(TAU);
            (dx.hypot(dy) - arc.radius).abs() < arc.width / 2.0 && turned < arc.sweep.abs()
        }
        _ => return None,
    })
}

#[test]
fn the_cpu_paints_the_topmost_shape_wherever_no_edge_is_near() {
    let inked = std::cell::Cell::new(0);
    for_seeds(300..330, |rng| {
        let mut shapes = shapes(rng);
        shapes.retain(|shape| holds(shape, [0.0; 2]).is_some());
        let list = list_of(shapes.clone(), [1.0, 1.5, 2.0][rng.usize(..3)]);
        let color_at = |px: [f32; 2]| {
            let point = px.map(|px| px / list.scale as f32);
            shapes
                .iter()
                .rfind(|shape| holds(shape, point) == Some(true))
                .and_then(Shape::color)
                .unwrap_or(WHITE)
        };
        let pixels = raster::pixels(&list);
        for _ in 0..500 {
            let [x, y] = list.size_px.map(|side| rng.u16(..side));
            let near = |at: u16| (-6..=10i8).map(move |step| f32::from(at) + f32::from(step) / 4.0);
            let wanted = color_at([x.into(), y.into()]);
            if near(x).all(|x| near(y).all(|y| color_at([x, y]) == wanted)) {
                assert_eq!(pixels[usize::from(y)][usize::from(x)], wanted, "at {x}, {y} in {list:?}");
                inked.update(|count| count + u32::from(wanted != WHITE));
            }
        }
    });
    assert!(inked.get() > 500, "{inked:?}");
}
