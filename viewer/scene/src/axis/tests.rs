//! Random gestures, checked against the invariants of an axis and against a table of every line.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

#[derive(Clone, Debug)]
enum Gesture {
    Stretch(f64, f64),
    Slide(f64, f64),
    Open(f64, f64),
    Reveal(f64),
    Region(f64, f64, f64, f64),
}

fn gestures() -> impl Strategy<Value = Vec<Gesture>> {
    let at = || prop_oneof![8 => 0.0..1.0, 1 => Just(0.0), 1 => Just(1.0)];
    let gesture = prop_oneof![
        6 => (at(), 0.3..8.0).prop_map(|(at, factor)| Gesture::Stretch(at, factor)),
        1 => (at(), -1.0..1.0).prop_map(|(at, by)| Gesture::Slide(at, by)),
        1 => (at(), at()).prop_map(|(a, b)| Gesture::Open(a, b)),
        1 => at().prop_map(Gesture::Reveal),
        1 => (at(), at(), at(), at()).prop_map(|(a, b, c, d)| Gesture::Region(a, b, c, d)),
    ];
    prop::collection::vec(gesture, 0..40)
}

fn cell_counts() -> impl Strategy<Value = u64> {
    prop_oneof![1..6u64, 6..3000u64, Just(1 << 30), Just(1 << 40)]
}

fn apply(axis: &Axis, gesture: &Gesture) -> Axis {
    let cells = |a: f64, b: f64| {
        let start = (axis.cell_at(a.min(b)) as u64).min(axis.cells() - 1);
        start..(axis.cell_at(a.max(b)) as u64).max(start + 1)
    };
    match *gesture {
        Gesture::Stretch(at, factor) => axis.stretch(at, factor, 0.05),
        Gesture::Slide(at, by) => axis.slide(at, by),
        Gesture::Open(a, b) => axis.open(cells(a, b), 0.05),
        Gesture::Reveal(at) => axis.reveal(axis.cell_at(at)),
        Gesture::Region(a, b, c, d) => axis.place(cells(a, b), c.min(d)..c.max(d)),
    }
}

fn after(cells: u64, gestures: &[Gesture]) -> Axis {
    gestures.iter().fold(Axis::uniform(cells), |axis, gesture| apply(&axis, gesture))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(3), ..Default::default() })]

    #[test]
    fn no_gesture_takes_anything_off_the_screen_or_resizes_a_held_area(cells in cell_counts(), gestures in gestures()) {
        let mut axis = Axis::uniform(cells);
        for gesture in &gestures {
            let next = apply(&axis, gesture);
            prop_assert!(next.is_sound(cells), "{next:?}");
            for held in next.held().iter().filter(|held| axis.held().contains(held)) {
                let resized = matches!(gesture, Gesture::Region(..));
                prop_assert!(resized || (next.share(held) - axis.share(held)).abs() < 1e-3);
            }
            axis = next;
        }
    }

    #[test]
    fn the_wheel_reaches_a_single_cell_anywhere_even_at_the_edges(
        cells in cell_counts(),
        at in prop_oneof![0.0..1.0, 0.0..0.02, 0.98..1.0, Just(0.0), Just(1.0)],
    ) {
        let notches = (0.02 * cells as f64).log(1.4).ceil() as i32;
        let axis = (0..notches).fold(Axis::uniform(cells), |axis, _| axis.stretch(at, 1.4, 0.03));
        let cell = (axis.cell_at(at) as u64).min(cells - 1);
        prop_assert!(axis.share(&(cell..cell + 1)) > 0.0199, "{axis:?}");
    }

    #[test]
    fn look_ups_agree_with_a_table_of_every_line(cells in 1..3000u64, gestures in gestures()) {
        let axis = after(cells, &gestures);
        let mut table = vec![0.0];
        for pair in axis.lines.windows(2) {
            let count = pair[1].cell - pair[0].cell;
            table.extend((1..=count).map(|step| pair[0].at + (pair[1].at - pair[0].at) * step as f64 / count as f64));
        }
        let mut projection = Placement { axis: &axis, cells_per_unit: 1.0, origin_px: 10.0, length_px: 1000.0 }.scale();
        for cell in (0..cells as usize).map(|index| index * 7919 % cells as usize) {
let middle = cell as f64 + 0.5;
let expected = (table[cell] + table[cell + 1]) / 2.0;
            prop_assert!((axis.position(middle) - expected).abs() < 1e-12);
            prop_assert!((projection.px(middle) - (10.0 + 1000.0 * expected)).abs() < 1e-8);
            prop_assert!(table[cell + 1] - table[cell] < 1e-9 || (axis.cell_at(expected) - middle).abs() < 1e-3);
        }
    }

    #[test]
    fn a_partition_covers_the_cells_in_few_small_ranges(cells in cell_counts(), gestures in gestures()) {
        let axis = after(cells, &gestures);
        let ranges = axis.partition(0.001);
        prop_assert_eq!((ranges[0].start, ranges[ranges.len() - 1].end), (0, cells));
        prop_assert!(ranges.is_sorted_by(|a, b| a.end == b.start));
        prop_assert!(ranges.iter().all(|range| range.end - range.start == 1 || axis.share(range) <= 0.001));
        prop_assert!(ranges.len() < 4000, "{}", ranges.len());
    }
}

#[test]
fn one_leaf_in_a_billion_grows_in_place_and_the_way_back_is_uniform() {
    let mut axis = Axis::uniform(1_000_000_000);
    let at = 0.37;
    let cell = axis.cell_at(0.37);
    for _ in 0..60 {
        axis = axis.stretch(at, 1.4, 0.03);
        assert!((axis.position(cell) - at).abs() < 1e-6);
    }
    assert!((axis.share(&(cell as u64..cell as u64 + 1)) - 0.03).abs() < 1e-6);
    assert!(axis.share(&(0..100_000_000)) > 0.015, "the far tenth is still to be seen");
    assert!((0..60).fold(axis, |axis, _| axis.stretch(0.6, 1.0 / 1.4, 0.03)).is_uniform());
}

#[test]
fn sliding_keeps_the_grabbed_cell_under_the_cursor() {
    let axis = Axis::uniform(100_000).stretch(0.5, 500.0, 0.05);
    assert!((axis.slide(0.4, 0.25).position(axis.cell_at(0.4)) - 0.65).abs() < 1e-9);
}

#[test]
fn a_placed_area_lands_where_it_was_put_beside_a_held_one() {
    let axis = Axis::uniform(1000).place(100..110, 0.1..0.3).place(700..720, 0.6..0.9);
    assert!((axis.position(700.0) - 0.6).abs() < 1e-9 && (axis.position(720.0) - 0.9).abs() < 1e-9);
    assert!((axis.share(&(100..110)) - 0.2).abs() < 1e-9);
}

#[test]
fn seeds_in_the_focus_come_first() {
    let mut seeds = Seeds::new(&Axis::uniform(1000).open(500..510, 0.1), None);
    for (name, cells) in [("top", 0.0..100.0), ("focus", 400.0..600.0), ("bottom", 900.0..1000.0)] {
        seeds.push(name, cells);
    }
    assert_eq!(std::iter::from_fn(|| seeds.pop()).collect::<Vec<_>>(), ["focus", "top", "bottom"]);
}
