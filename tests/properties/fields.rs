//! A joined table's values, classes and colours, beside direct counting.

mod typed;

use std::fmt::Write;

use concertina_import::Progress;
use concertina_scene::{Theme, View, build};
use concertina_store::{Access, Classification, Edit, FieldKind, NodeId, NodeSet, Scale, Tree};
use fastrand::Rng;

use crate::drawing::painted;
use crate::model::Model;
use crate::stretches::{random_canvas, random_request};
use crate::{Stored, for_seeds};

/// A tree with a table of shuffled rows, and each leaf's id and its two values.
fn joined(rng: &mut Rng, most_nodes: usize) -> (Tree, Vec<(usize, [String; 2])>, Stored) {
    let mut model = Model::random(rng, most_nodes);
    let mut leaves = Vec::new();
    let mut place = 0;
    for (id, node) in model.0.iter_mut().enumerate().filter(|(_, node)| node.children.is_empty()) {
        place = if rng.u8(..40) == 0 { rng.u8(..25) } else { place };
        let values = [
            format!("place {}", if rng.u8(..9) == 0 { rng.u8(..3) } else { place }),
            rng.i32(-500..500).to_string(),
        ];
        leaves.push((id, if leaves.is_empty() || rng.u8(..5) > 0 { values } else { Default::default() }));
        node.name = format!("{id:06}");
    }
    let mut rows: Vec<_> = leaves.iter().filter(|(_, values)| !values[0].is_empty()).collect();
    rng.shuffle(&mut rows);
    let mut table = "place,size,sample\nnowhere,1,a stranger\n".to_owned();
    rows.iter().for_each(|(id, [place, size])| writeln!(table, "{place},{size},{id:06}").unwrap());
    let stored = Stored::new(&model.newick(), rng);
    let progress = Progress::default();
    let joined =
        stored.context(&progress).join_table(&stored.file("table.csv", table.as_bytes()), None).unwrap();
    let join = &joined.join;
    let matched = rows.len();
    assert_eq!(
        (join.matched as usize, join.unmatched_rows, join.unmatched_leaves as usize),
        (matched, 1, leaves.len() - matched)
    );
    (stored.store.tree(&joined.version, Access::Sparse).unwrap(), leaves, stored)
}

fn class_of(scale: &Scale, value: &str) -> u8 {
    match scale {
        _ if value.is_empty() => 0,
        Scale::Categories { common, .. } => {
            1 + common.iter().position(|(known, _)| known == value).unwrap_or(common.len()) as u8
        }
        Scale::Steps { low, high, .. } => {
            let [low, high, value] = [low, high, value].map(|text: &str| text.parse::<f64>().unwrap());
            1 + (((value - low) / (high - low) * 32.0) as u8).min(31)
        }
    }
}

#[test]
fn values_and_their_summaries_equal_direct_counting() {
    for_seeds(0..24, |rng| {
        let most_nodes = if rng.u8(..8) == 0 { 1_500_000 } else { 20_000 };
        let (tree, leaves, _stored) = joined(rng, most_nodes);
        for (column, field) in tree.joined_fields().iter().enumerate() {
            assert_eq!(field.info.kind, [FieldKind::Category, FieldKind::Number][column]);
            let mut texts = field.text().cursor();
            assert!(
                leaves.iter().all(|(id, values)| texts.get(NodeId(*id as u32)).unwrap() == values[column])
            );
            let classes: Vec<_> =
                leaves.iter().map(|(_, values)| class_of(&field.info.scale, &values[column])).collect();
            if let Scale::Categories { common, others } = &field.info.scale {
                assert!(common.is_sorted_by(|a, b| a.1 >= b.1));
                let mut counts = common.iter().map(|(_, count)| *count).chain([*others]).zip(1..);
                assert!(counts.all(|(count, class)| classes.iter().filter(|&&other| other == class).count()
                    == count as usize));
            }
            for size in (0..=classes.len().next_power_of_two().ilog2()).flat_map(|level| [1 << level; 4]) {
                let start = rng.usize(..classes.len()) / size * size;
                let end = classes.len().min(start + size);
                let mut present: Vec<_> =
                    classes[start..end].iter().copied().filter(|&class| class > 0).collect();
                present.sort_unstable();
                let commonest =
                    present.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| &run[0]);
                let wanted = [commonest, present.get(present.len().saturating_sub(1) / 2)][column];
                assert_eq!(
                    field
                        .classes(&tree, &Classification::Standard)
                        .unwrap()
                        .typical(start as u64..end as u64)
                        .unwrap(),
                    wanted.copied().unwrap_or(0),
                    "{start}..{end}"
                );
            }
        }
    });
}

#[test]
fn a_row_has_the_colour_of_a_leaf_in_it_and_a_roomy_leaf_its_own() {
    for_seeds(100..140, |rng| {
        let (tree, leaves, _stored) = joined(rng, 20_000);
        let column = rng.usize(..2);
        let mut canvas = random_canvas(rng);
        canvas.bare = true;
        let mut request = random_request(&tree, canvas, rng);
        let info = &tree.joined_fields()[column].info;
        request.view.color_by = Some(info.name.clone());
        let scene = build(&tree, &request, &|| false).unwrap();
        let rows = painted(&scene);
        let axis = &request.view.y;
        let height = f64::from(canvas.height_px);
        let key = request.view.color_key(&tree, &info.name, Theme::Light).unwrap().unwrap();
        let color = |rank: usize| key.color(class_of(&info.scale, &leaves[rank].1[column]));
        for (y, row) in rows.iter().enumerate() {
            let [first, last] =
                [-2.0, 3.0].map(|by| (axis.cell_at((y as f64 + by) / height) as usize).min(leaves.len() - 1));
            let near: Vec<_> = (first..=last).filter_map(color).chain([[0; 3], [255; 3]]).collect();
            assert!(row.iter().all(|pixel| near.contains(pixel)), "row {y} in {request:?}");
        }
        for (rank, (id, _)) in leaves
            .iter()
            .enumerate()
            .filter(|(rank, _)| axis.share(&(*rank as u64..*rank as u64 + 1)) * height > 3.0)
        {
            let node = tree.node(NodeId(*id as u32)).unwrap();
            let y = scene.frame.px(0.0, node.y)[1] as usize;
            assert!(rows[y].contains(&color(rank).unwrap_or([0; 3])), "leaf {rank} in {request:?}");
        }
    });
}

/// Measures how different two colours look, in the Oklab space.
fn color_distance(colors: [[u8; 3]; 2]) -> f64 {
    let times = |rows: [[f64; 3]; 3], vector: [f64; 3]| {
        rows.map(|row| (0..3).map(|i| row[i] * vector[i]).sum::<f64>())
    };
    let [a, b] = colors.map(|color| {
        let linear = color.map(|channel| ((f64::from(channel) / 255.0 + 0.055) / 1.055).powf(2.4));
        let cones =
            times([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]], linear);
        times(
            [[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]],
            cones.map(f64::cbrt),
        )
    });
    (0..3).map(|i| (a[i] - b[i]).powi(2)).sum::<f64>().sqrt()
}

#[test]
fn new_sets_get_no_colour_that_a_legend_has() {
    for (prefix, values) in (1..=21).map(|values| ("v", values)).chain([("", 30)]) {
        let leaves: Vec<_> = (1..=values).map(|value| format!("t{value}[&x={prefix}{value}]")).collect();
        let stored =
            Stored::new(format!("({});", leaves.join(",")).as_bytes(), &mut fastrand::Rng::with_seed(1));
        let sets = (0..8).map(|set| Edit::Mark { set: set.to_string(), nodes: NodeSet::default() });
        stored.store.edit(&stored.version, sets.collect()).unwrap();
        let key =
            View::first(stored.tree.summary()).color_key(&stored.tree, "x", Theme::Light).unwrap().unwrap();
        let sets = stored.store.annotations(&stored.version, None).unwrap().sets;
        for (index, set) in sets.iter().enumerate() {
            let others = (1..=key.classes())
                .filter_map(|class| key.color(class))
                .chain(sets[..index].iter().map(|set| set.color));
            for other in others {
                assert!(
                    color_distance([set.color, other]) > 0.055,
                    "{:?} and {other:?}, with {values} values",
                    set.color
                );
            }
        }
    }
}
