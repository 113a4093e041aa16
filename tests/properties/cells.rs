//! Marked cells against a plain set, and guaranteed visibility of a single cell.

use std::collections::BTreeSet;
use std::sync::Arc;

use concertina_import::Progress;
use concertina_scene::{Canvas, HorizontalAxis, Layer, Request, Scene, View, build, pick_cell};
use concertina_store::{Baseline, Cells, Edit, Layout, NodeSet, RowSet};
use fastrand::Rng;

use crate::alignment::{Rows, random_size};
use crate::drawing::by_cpu;
use crate::for_seeds;

fn listed(cells: &Cells) -> BTreeSet<[u32; 2]> {
    let bands = cells.bands().iter();
    bands
        .flat_map(|(columns, rows)| {
            rows.ranges().flatten().flat_map(|row| columns.clone().map(move |column| [row, column]))
        })
        .collect()
}

#[test]
fn stored_cells_follow_a_plain_set_through_edits_and_undo() {
    for_seeds(0..12, |rng| {
        let (stored, rows) = Rows(vec![vec![b'A'; 30]; 20]).store(rng);
        let mut model = BTreeSet::new();
        let mut history = Vec::new();
        let set = || "s".to_owned();
        let read = || {
            stored
                .store
                .annotations(&stored.version, None)
                .unwrap()
                .set("s")
                .map(|set| listed(&set.cells))
                .unwrap_or_default()
        };
        for round in 0..20 {
            let [rows, columns] = rows.size().map(|size| {
                let start = rng.u32(..size as u32);
                start..rng.u32(start + 1..=size as u32)
            });
            let cells = Cells::of(columns, RowSet::of_range(rows));
            let before = model.clone();
            let edit = if round == 0 || rng.bool() {
                model = &model | &listed(&cells);
                Edit::MarkCells { set: set(), cells }
            } else {
                model = &model - &listed(&cells);
                Edit::UnmarkCells { set: set(), cells }
            };
            history.push((stored.store.edit(&stored.version, vec![edit]).unwrap(), before));
            assert_eq!(read(), model);
        }
        history
            .push((stored.store.edit(&stored.version, vec![Edit::RemoveSet { set: set() }]).unwrap(), model));
        for (inverse, before) in history.into_iter().rev() {
            stored.store.edit(&stored.version, inverse).unwrap();
            assert_eq!(read(), before);
        }
    });
}

/// Those among the columns that pass a test.
fn pixels(scene: &Scene, is_wanted: impl Fn([u8; 3]) -> bool) -> Vec<[f64; 2]> {
    let bytes = by_cpu(scene.display_list());
    let width = usize::from(scene.frame.canvas.width_px);
    let found = bytes.as_chunks().0.iter().enumerate().filter(|(_, color)| is_wanted(**color));
    let centres = found.map(|(index, _)| [index % width, index / width].map(|px| px as f64 + 0.5));
    centres.filter(|[x, _]| scene.frame.is_on_columns(*x)).collect()
}

/// Further in at some place, sometimes with an area held, and sometimes caught halfway.
fn stretched(view: &View, rng: &mut Rng) -> View {
    let mut next = view.clone();
    for axis in next.axes_mut(HorizontalAxis::Columns) {
        *axis = match rng.u8(..5) {
            0 => axis.clone(),
            1 => axis.place(axis.peak().0, 0.02..0.98),
            _ => axis.stretch(rng.f64(), 1.0 + 8.0 * rng.f64(), 0.3),
        };
    }
    view.blend(&next, (2.0 * rng.f64()).min(1.0))
}

#[test]
fn one_differing_or_marked_cell_shows_in_its_place_and_can_be_picked_at_every_zoom() {
    for_seeds(300..336, |rng| {
        let [rows, columns] = random_size(rng);
        let mut model = Rows(vec![vec![b'A'; columns]; rows + 8]);
        let column = rng.usize(..columns);
        // The first row is the one that every tree has.
        model.0[0][column] = b'C';
        let (stored, shown) = model.store(rng);
        let tree = &stored.tree;
        let row = shown.0.iter().position(|row| row[column] == b'C').unwrap();
        let cell @ [row, column] = [row as u32, column as u32];
        let mut canvas = Canvas::new(rng.u16(20..400), rng.u16(20..300));
        canvas.bare = true;
        let grid = concertina_analysis::differences(
            stored.context(&Progress::default()),
            Baseline::Consensus,
            false,
        )
        .unwrap();
        let differences =
            Layer::of_differences(tree, Baseline::Consensus, Arc::new(grid), canvas.theme).unwrap();
        let mut marks = Layer::new("", [1, 2, 3], NodeSet::default());
        marks.cells = Cells::of(column..column + 1, RowSet::of_range(row..row + 1));
        let mut request = Request::new(View::new(tree.summary(), Layout::Cladogram), canvas);
        for round in 0..16 {
            let is_marked = round % 2 == 1;
            request.layers = vec![if is_marked { marks.clone() } else { differences.clone() }];
            let scene = build(tree, &request, &|| false).unwrap();
            let inked =
                pixels(&scene, |color| if is_marked { color == [1, 2, 3] } else { color != [255; 3] });
            let corner = |by: f64| {
                [scene.frame.column_px(f64::from(column) + by), scene.frame.px(0.0, f64::from(row) + by)[1]]
            };
            let is_near = |pixel: &[f64; 2]| {
                (0..2).all(|axis| (corner(0.0)[axis] - 2.5..corner(1.0)[axis] + 2.5).contains(&pixel[axis]))
            };
            assert!(
                !inked.is_empty() && inked.iter().all(is_near),
                "round {round}: {cell:?} at {:?}: {inked:?}",
                corner(0.0)
            );
            let picked = pick_cell(tree, &scene, inked[rng.usize(..inked.len())]).unwrap();
            assert_eq!(picked.map(|picked| picked.cell), Some(cell), "round {round}");
            request.view = stretched(&request.view, rng);
        }
    });
}
