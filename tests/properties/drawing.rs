//! Pictures to compare. The brute-force one has every line of every node, by the formulas that the manual gives for
//! `--bare`. The others are a scene's.

use concertina_scene::display::raster::{self, PixelRect, Snapped};
use concertina_scene::display::{DisplayList, Shape};
use concertina_scene::{Color, Request, Scene};

use crate::model::Model;

/// The first and last column and row of a line.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    columns: [usize; 2],
    rows: [usize; 2],
}

impl Line {
    pub fn ends(&self) -> [[usize; 2]; 2] {
        [0, 1].map(|end| [self.columns[end], self.rows[end]])
    }

    pub fn distance(&self, [column, row]: [usize; 2]) -> usize {
        let gap =
            |at: usize, [first, last]: [usize; 2]| first.saturating_sub(at).max(at.saturating_sub(last));
        gap(column, self.columns).max(gap(row, self.rows))
    }
}

/// Each node's horizontal and vertical line. A leaf's vertical line is its tip.
pub fn lines(model: &Model, request: &Request) -> Vec<[Line; 2]> {
    let view = &request.view;
    let canvas = request.canvas;
    let width = f64::from(canvas.width_px);
    let height = f64::from(canvas.height_px);
    let xs = model.xs(view.layout);
    let max_x = xs.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let column = |id: usize| {
        (view.x.position(xs[id] / max_x * view.x.cells() as f64) * (width - 1.0)).round() as usize
    };
    let row = |id: usize| (view.y.position(model.0[id].y) * height).min(height - 1.0) as usize;
    let of_node = |(id, node): (usize, &crate::model::Node)| {
        let ends = [node.children.first(), node.children.last()].map(|child| row(*child.unwrap_or(&id)));
        let across = Line { columns: [column(node.parent.unwrap_or(id)), column(id)], rows: [row(id); 2] };
        [across, Line { columns: [column(id); 2], rows: ends }]
    };
    model.0.iter().enumerate().map(of_node).collect()
}

/// Which pixels have ink, by row.
pub struct Drawing(Vec<Vec<bool>>);

impl Drawing {
    pub fn of_lines(request: &Request, lines: impl IntoIterator<Item = Line>) -> Self {
        let mut rows = vec![vec![false; request.canvas.width_px.into()]; request.canvas.height_px.into()];
        for Line { columns: [left, right], rows: [top, bottom] } in lines {
            rows[top..=bottom].iter_mut().for_each(|row| row[left..=right].fill(true));
        }
        Self(rows)
    }

    pub fn of_scene(request: &Request, scene: &Scene) -> Self {
        let ends = |start: u16, size: u16| [start, start + size - 1].map(usize::from);
        let lines = rects(scene)
            .into_iter()
            .map(|rect| Line { columns: ends(rect.x, rect.width), rows: ends(rect.y, rect.height) });
        Self::of_lines(request, lines)
    }

    pub fn inked(&self) -> impl Iterator<Item = [usize; 2]> {
        let in_row = |(y, row): (usize, &Vec<bool>)| {
            (0..row.len()).filter(|&x| row[x]).map(|x| [x, y]).collect::<Vec<_>>()
        };
        self.0.iter().enumerate().flat_map(in_row)
    }

    pub fn has_ink_within_a_pixel(&self, [x, y]: [usize; 2]) -> bool {
        let near = |at: usize, len: usize| at.saturating_sub(1)..(at + 2).min(len);
        self.0[near(y, self.0.len())].iter().any(|row| row[near(x, row.len())].contains(&true))
    }
}

/// Returns the whole pixels that a scene's rectangles, lines and dots are snapped to.
pub fn rects(scene: &Scene) -> Vec<PixelRect> {
    let snapped = raster::snap(scene.display_list(), scene.display_list().shapes());
    snapped
        .into_iter()
        .filter_map(|shape| if let Snapped::Rect(rect) = shape { Some(rect) } else { None })
        .collect()
}

/// Returns each pixel's colour, row by row, with the text left out.
pub fn painted(scene: &Scene) -> Vec<Vec<Color>> {
    let mut list = scene.display_list().clone();
    list.groups.iter_mut().for_each(|group| group.shapes.retain(|shape| !matches!(shape, Shape::Text(_))));
    raster::pixels(&list)
}

/// Returns three bytes for each pixel, row by row.
pub fn by_cpu(list: &DisplayList) -> Vec<u8> {
    raster::pixels(list).concat().into_flattened()
}

/// Returns three bytes for each pixel, row by row.
pub fn by_gpu(list: &DisplayList) -> Vec<u8> {
    let pixels = concertina_gpu::Gpu::headless().unwrap().draw(list).unwrap();
    pixels.into_iter().flat_map(|[red, green, blue, _]| [red, green, blue]).collect()
}

/// Returns the largest difference between two pictures in any channel of any pixel.
pub fn largest_difference(a: &[u8], b: &[u8]) -> u8 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| a.abs_diff(*b)).max().unwrap_or(0)
}
