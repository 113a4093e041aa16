//! A view's own colour mappings, beside the colours that the values should get by direct calculation.

use std::collections::BTreeSet;

use concertina_import::Progress;
use concertina_scene::{Canvas, Color, ColorMapping, Request, Scene, Style, View, build};
use concertina_store::{Access, Classification, Tree};
use fastrand::Rng;

use crate::{Stored, for_seeds};

const LEAVES: usize = 60;
const RED: Color = [250, 0, 0];
const BLUE: Color = [0, 0, 250];

/// Returns a star tree whose leaves have the fields `kind` and `size`, and each leaf's number, which gives both.
fn star(rng: &mut Rng) -> (Tree, Vec<u32>, Stored) {
    let mut numbers: Vec<u32> = (0..LEAVES as u32).collect();
    rng.shuffle(&mut numbers);
    let names: Vec<_> = (0..LEAVES).map(|rank| format!("leaf{rank}:1")).collect();
    let stored = Stored::new(format!("({});", names.join(",")).as_bytes(), rng);
    let row = |(rank, number): (usize, &u32)| format!("leaf{rank},kind {},{number}\n", number % 30);
    let table = "name,kind,size\n".to_owned() + &String::from_iter(numbers.iter().enumerate().map(row));
    let joined = stored
        .context(&Progress::default())
        .join_table(&stored.file("t.csv", table.as_bytes()), None)
        .unwrap();
    (stored.store.tree(&joined.version, Access::Sparse).unwrap(), numbers, stored)
}

/// The view goes through JSON first, as a stored one does.
fn scene_of(tree: &Tree, field: &str, mapping: ColorMapping, style: Style, bare: bool) -> Scene {
    let mut view = View::first(tree.summary());
    view.style = style;
    view.color_by = Some(field.to_owned());
    view.colors.insert(field.to_owned(), mapping);
    let mut canvas = Canvas::new(900, 10 * LEAVES as u16);
    canvas.bare = bare;
    let view = serde_json::from_str(&serde_json::to_string(&view).unwrap()).unwrap();
    build(tree, &Request::new(view, canvas), &|| false).unwrap()
}

fn branch_colors(tree: &Tree, field: &str, mapping: ColorMapping) -> Vec<Color> {
    let rows = scene_of(tree, field, mapping, Style::Accordion, true).pixels();
    (0..LEAVES).map(|rank| rows[10 * rank + 5][400]).collect()
}

#[test]
fn chosen_categories_get_their_colours_in_every_style_and_in_the_legend() {
    for_seeds(0..4, |rng| {
        let (tree, numbers, _stored) = star(rng);
        let chosen = Classification::Categories(vec!["kind 29".to_owned(), "kind 3".to_owned()]);
        let mapping = ColorMapping::new(chosen, vec![RED, BLUE]);
        for (color, number) in branch_colors(&tree, "kind", mapping.clone()).into_iter().zip(numbers) {
            assert_eq!([color == RED, color == BLUE], [number % 30 == 29, number % 30 == 3]);
        }
        for style in [Style::Accordion, Style::Treemap, Style::Doi] {
            let scene = scene_of(&tree, "kind", mapping.clone(), style, false);
            let texts = scene.labels().iter().map(|label| label.text.as_str());
            assert_eq!(Vec::from_iter(texts.filter(|text| text.starts_with("kind "))), ["kind 29", "kind 3"]);
            assert!(scene.has_shape_in(RED) && scene.has_shape_in(BLUE), "{style:?}");
        }
    });
}

#[test]
fn more_categories_than_the_palette_has_hues_stay_apart() {
    for_seeds(0..2, |rng| {
        let (tree, _, _stored) = star(rng);
        let count = |mapping| BTreeSet::from_iter(branch_colors(&tree, "kind", mapping)).len();
        assert_eq!(count(ColorMapping::default()), 21, "twenty values, and grey for the others");
        assert_eq!(count(ColorMapping::new(Classification::Commonest(30), Vec::new())), 30);
    });
}

#[test]
fn a_ramp_has_the_ends_steps_and_stops_of_its_view() {
    for_seeds(0..8, |rng| {
        let (tree, numbers, _stored) = star(rng);
        let steps = [2, 6, 51, 251][rng.usize(..4)];
        let ends = Classification::Steps { low: Some("10".to_owned()), high: Some("42".to_owned()), steps };
        let colors = branch_colors(&tree, "size", ColorMapping::new(ends, vec![RED, BLUE]));
        for (color, number) in colors.into_iter().zip(numbers) {
            let steps = u32::from(steps);
            let step = (number.saturating_sub(10) * steps / 32).min(steps - 1);
            let blue = (250 * step / (steps - 1)) as u8;
            assert_eq!(color, [250 - blue, 0, blue], "{number} in {steps} steps");
        }
    });
}

#[test]
fn a_mapping_that_does_not_suit_its_field_gives_way_to_the_default() {
    for_seeds(0..1, |rng| {
        let (tree, _, _stored) = star(rng);
        let ramp =
            ColorMapping::new(Classification::Steps { low: None, high: None, steps: 4 }, vec![RED, BLUE]);
        assert_eq!(branch_colors(&tree, "kind", ramp), branch_colors(&tree, "kind", ColorMapping::default()));
    });
}
