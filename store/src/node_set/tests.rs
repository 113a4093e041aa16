use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::Store;

fn ranges() -> impl Strategy<Value = Vec<(u32, u32)>> {
    prop::collection::vec((0..2000u32, prop_oneof![9 => 0..3u32, 1 => 0..40u32]), 0..300)
}

fn both(mut ranges: Vec<(u32, u32)>, scratch: &Scratch) -> (NodeSet, BTreeSet<NodeId>) {
    ranges.sort();
    let mut builder = NodeSetBuilder::new(scratch);
    ranges.iter().for_each(|&(start, len)| builder.push(NodeId(start)..NodeId(start + len)).unwrap());
    (
        builder.finish().unwrap(),
        ranges.iter().flat_map(|&(start, len)| start..start + len).map(NodeId).collect(),
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(4), ..Default::default() })]

    #[test]
    fn answers_like_a_set_of_single_nodes(a in ranges(), b in ranges(), asked in ranges()) {
        let dir = tempfile::tempdir().unwrap();
        let scratch = Store::open(dir.path()).unwrap().stage().unwrap();
        let scratch = &scratch.scratch();
        let (a, a_model) = both(a, scratch);
        let (b, b_model) = both(b, scratch);
        for (how, model) in [
            (Combination::Union, &a_model | &b_model),
            (Combination::Intersection, &a_model & &b_model),
            (Combination::Difference, &a_model - &b_model),
        ] {
            let set = a.combine(how, &b, scratch).unwrap();
            prop_assert!(set.iter().eq(model.iter().copied()) && set.len() as usize == model.len());
            prop_assert!(set.ranges().is_sorted_by(|a, b| a.end < b.start), "adjacent ranges merge");
            for (start, end) in asked.iter().map(|&(start, len)| (NodeId(start), NodeId(start + len * len))) {
                prop_assert_eq!(set.count(start..end) as usize, model.range(start..end).count());
                let within = set.within(start..end).flat_map(|range| range.start.0..range.end.0);
                prop_assert!(within.eq(model.range(start..end).map(|id| id.0)));
                let Estimate { least, likely, most } = set.estimate(start..end);
                prop_assert!([likely, set.count(start..end)].iter().all(|count| (least..=most).contains(count)));
                prop_assert_eq!(set.contains(start), model.contains(&start));
                prop_assert_eq!(set.first_from(start), model.range(start..).next().copied());
                prop_assert_eq!(set.last_before(start), model.range(..start).next_back().copied());
            }
        }
    }
}
