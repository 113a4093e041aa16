//! Marks are always to be seen, and the stored range trees hold what a plain set would.

use std::collections::{BTreeMap, BTreeSet};

use concertina_scene::{Canvas, Color, Layer, areas_of, build};
use concertina_store::{Edit, NodeId};
use fastrand::Rng;

use crate::drawing::{Line, lines, painted};
use crate::model::Model;
use crate::stretches::{random_canvas, random_request};
use crate::{Stored, for_seeds};

const COLORS: [Color; 3] = [[250, 1, 2], [3, 250, 4], [5, 6, 250]];

fn shows_near(rows: &[Vec<Color>], [x, y]: [usize; 2], color: Color) -> bool {
    let near = |at: usize, len: usize| at.saturating_sub(1)..(at + 2).min(len);
    rows[near(y, rows.len())].iter().any(|row| row[near(x, row.len())].contains(&color))
}

#[test]
fn every_marked_node_shows_in_its_colour_even_in_a_hurried_frame() {
    for_seeds(0..100, |rng| {
        let model = Model::random(rng, 50_000);
        let stored = Stored::new(&model.newick(), rng);
        for _ in 0..6 {
            let mut canvas = random_canvas(rng);
            let marked = model.random_nodes(rng);
            let is_hurried = rng.bool();
            canvas.bare = true;
            let mut request = random_request(&stored.tree, canvas, rng);
            request.layers.push(Layer::new("", COLORS[0], stored.set_of(&marked)));
            let rows = painted(&build(&stored.tree, &request, &|| is_hurried).unwrap());
            let lines = lines(&model, &request);
            let marked_lines: Vec<Line> = marked.iter().flat_map(|&id| lines[id]).collect();
            for (line, end) in marked_lines.iter().flat_map(|line| line.ends().map(|end| (line, end))) {
                assert!(shows_near(&rows, end, COLORS[0]), "{line:?} of {} in {request:?}", marked.len());
            }
            // Colour may run along a mark's row, and goes nowhere else.
            let mut is_near = vec![false; rows.len() + 2];
            marked_lines
                .iter()
                .map(Line::ends)
                .for_each(|[[_, top], [_, bottom]]| is_near[top.saturating_sub(1)..bottom + 2].fill(true));
            let stray = (0..rows.len()).find(|&y| !is_near[y] && rows[y].contains(&COLORS[0]));
            assert_eq!(stray, None, "{request:?}");
        }
    });
}

#[test]
fn no_set_hides_another_and_labels_hide_none() {
    for_seeds(200..260, |rng| {
        let model = Model::random(rng, 30_000);
        let stored = Stored::new(&model.newick(), rng);
        for _ in 0..4 {
            let mut canvas = Canvas::new(rng.u16(400..900), rng.u16(150..500));
            canvas.scale = if rng.bool() { 1.0 } else { 2.0 };
            let mut request = random_request(&stored.tree, canvas, rng);
            let single = rng.usize(..model.0.len());
            let sets = [BTreeSet::from([single]), (0..model.0.len()).collect(), model.random_nodes(rng)];
            request.layers = sets
                .iter()
                .zip(COLORS)
                .map(|(set, color)| Layer::new("", color, stored.set_of(set)))
                .collect();
            let scene = build(&stored.tree, &request, &|| false).unwrap();
            let rows = painted(&scene);
            let xs = model.xs(request.view.layout);
            let pixel = |id: usize| scene.frame.px(xs[id], model.0[id].y).map(|px| px as usize);
            assert!(shows_near(&rows, pixel(single), COLORS[0]), "{request:?}");

            let names_end =
                scene.labels().iter().fold(scene.frame.x_px.end + 5.0, |end, label| end.max(label.x_px.end))
                    as usize;
            for (set, color) in sets.iter().zip(COLORS) {
                let in_lane: Vec<_> = rows.iter().map(|row| row[names_end..].contains(&color)).collect();
                let hidden =
                    set.iter().find(|&&id| !in_lane[pixel(id)[1] - 1..pixel(id)[1] + 2].contains(&true));
                assert_eq!(hidden, None, "{color:?} in {request:?}");
            }
            for label in scene.labels() {
                let [columns, mut lines] =
                    [&label.x_px, &label.y_px].map(|px| px.start.ceil() as usize..px.end as usize);
                assert!(
                    lines.all(|y| rows[y][columns.clone()].iter().all(|pixel| !COLORS.contains(pixel))),
                    "{label:?}"
                );
            }
        }
    });
}

#[test]
fn the_areas_of_a_set_are_few_and_hold_its_leaves() {
    for_seeds(300..340, |rng| {
        let model = Model::random(rng, 40_000);
        let stored = Stored::new(&model.newick(), rng);
        let marked = model.random_nodes(rng);
        let most = rng.usize(1..40);
        let areas = areas_of(&stored.tree, &stored.set_of(&marked), most).unwrap();
        assert!(areas.len() <= most && areas.is_sorted_by(|a, b| a.end < b.start));
        for node in
            marked.iter().map(|&id| &model.0[id]).filter(|node| node.children.is_empty() || marked.len() == 1)
        {
            assert!(areas.iter().any(|area| area.contains(&(node.y as u64))));
        }
    });
}

/// In order: name, whether it is hidden, and nodes; then the notes.
type Plain = (Vec<(String, bool, BTreeSet<usize>)>, BTreeMap<usize, String>);

/// Changes the plain sets as the edit should change the stored ones. `None` if the edit must be refused.
fn random_edit(
    model: &Model,
    stored: &Stored,
    (sets, notes): &mut Plain,
    rng: &mut Rng,
) -> (Edit, Option<()>) {
    let [set, name] = [(); 2].map(|()| rng.char('a'..'d').to_string());
    let at = sets.iter().position(|entry| entry.0 == set);
    let nodes = model.random_nodes(rng);
    match rng.u8(..10) {
        0..4 => {
            at.is_none().then(|| sets.insert(0, (set.clone(), false, BTreeSet::new())));
            sets[at.unwrap_or(0)].2.extend(&nodes);
            (Edit::Mark { set, nodes: stored.set_of(&nodes) }, Some(()))
        }
        4 | 5 => (
            Edit::Unmark { set, nodes: stored.set_of(&nodes) },
            at.map(|at| sets[at].2.retain(|id| !nodes.contains(id))),
        ),
        6 if rng.bool() => (Edit::RemoveSet { set }, at.map(|at| drop(sets.remove(at)))),
        6 => (Edit::Hide { set, is_hidden: true }, at.map(|at| sets[at].1 = true)),
        7 => {
            let is_free = set == name || sets.iter().all(|entry| entry.0 != name);
            (Edit::Rename { set, name: name.clone() }, at.filter(|_| is_free).map(|at| sets[at].0 = name))
        }
        8 => (Edit::Move { set, position: 0 }, at.map(|at| sets[..=at].rotate_right(1))),
        _ => {
            let id = rng.usize(..model.0.len().min(3));
            let text = name.repeat(rng.usize(..2));
            notes.insert(id, text.clone());
            notes.retain(|_, text| !text.is_empty());
            (Edit::Note { node: NodeId(id as u32), text }, Some(()))
        }
    }
}

#[test]
fn stored_sets_follow_their_edits_and_every_edit_can_be_undone() {
    for_seeds(400..416, |rng| {
        let model = Model::random(rng, 40_000);
        let stored = Stored::new(&model.newick(), rng);
        let Stored { store, version, .. } = &stored;
        let known = std::cell::RefCell::new(None);
        let read = || -> Plain {
            let found = store.annotations(version, known.borrow().as_ref()).unwrap();
            assert_eq!(found, store.annotations(version, None).unwrap());
            let sets = found
                .sets
                .iter()
                .map(|set| (set.name.clone(), set.is_hidden, set.nodes.iter().map(NodeId::index).collect()));
            let notes = found.noted.iter().map(|id| (id.index(), store.note(version, id).unwrap()));
            let plain = (sets.collect(), notes.collect());
            known.replace(Some(found));
            plain
        };
        let mut plain = Plain::default();
        let mut history = Vec::new();
        for _ in 0..30 {
            let before = plain.clone();
            let (edit, is_allowed) = random_edit(&model, &stored, &mut plain, rng);
            let undo = store.edit(version, vec![edit.clone()]);
            assert!(undo.is_ok() == is_allowed.is_some() && read() == plain, "{edit:?}: {undo:?}");
            history.extend(undo.map(|undo| (before, undo)));
        }
        for (before, undo) in history.into_iter().rev() {
            store.edit(version, undo).unwrap();
            assert!(read() == before);
        }
    });
}
