//! Every kind of view answers any series of gestures with views that can be drawn, picked, stored and reset.

use std::collections::BTreeSet;
use std::sync::Arc;

use concertina_scene::{
    Area, Canvas, Feature, Filter, Gesture, GestureContext, Request, Style, VIEW_KINDS, View, build,
    view_kinds,
};
use concertina_store::{NodeId, NodeSet, Tree};
use fastrand::Rng;

use crate::model::Model;
use crate::{Stored, for_seeds};

fn random_gesture(id: NodeId, rng: &mut Rng) -> Gesture {
    use Gesture::*;
    let wheel = Wheel {
        point_px: [500.0 * rng.f64(), 400.0 * rng.f64()],
        notches: [(); 2].map(|()| rng.i8(-2..4).into()),
    };
    let style = [Style::Accordion, Style::Treemap, Style::Doi][rng.usize(..3)];
    let filter = Filter(self::Filter::LEVELS[rng.usize(..4)]);
    let all = [
        Reset,
        wheel,
        wheel,
        Taller,
        Shorter,
        Wider,
        Narrower,
        Grow,
        Show,
        Reveal,
        ToggleHold,
        ReleaseAll,
        Turn,
        ToggleCladogram,
        ToggleSequences,
        SwitchTo(style),
        NextStyle,
        filter,
        HoldNode(id),
    ];
    all[rng.usize(..all.len())]
}

/// Returns the names of the kinds of view that some gesture has changed.
fn play(tree: &Tree, rng: &mut Rng) -> BTreeSet<&'static str> {
    let summary = tree.summary();
    let mut view = View::first(summary);
    let mut changed = BTreeSet::new();
    for _ in 0..40 {
        let kind = view.kind(summary);
        let scene =
            Arc::new(build(tree, &Request::new(view.clone(), Canvas::new(500, 400)), &|| false).unwrap());
        assert!(scene.frame.kind() == kind && view_kinds(summary).any(|other| other == kind));
        assert_eq!(scene.regions().is_empty(), !kind.offers(Feature::Regions));
        for label in scene.labels().iter().filter(|label| label.node.is_some()).take(5) {
            let middle = [&label.x_px, &label.y_px].map(|px| px.start.midpoint(px.end));
            assert_eq!(scene.pick(tree, middle).unwrap().map(|picked| picked.id), label.node);
        }

        let node = tree.node(NodeId(rng.u32(1.min(summary.nodes - 1)..summary.nodes))).unwrap();
        let hits = NodeSet::of_range(node.nodes());
        let mut context = GestureContext::new(summary, &scene.frame);
        context.scene = Some(&scene);
        context.hits = rng.bool().then_some(&hits);
        if rng.bool() {
            let (from_x, x) = tree.edge_x(view.layout, &node).unwrap();
            context.node = Some(node);
            context.node_x = x;
            context.area =
                kind.offers(Feature::Stretching).then(|| Area::of_node(&node, from_x..x, None, &scene.frame));
        }
        let gesture = random_gesture(node.id, rng);
        let Some(next) = kind.apply(&gesture, &context).resolve(tree).unwrap() else { continue };
        assert!(kind.allows(&gesture, &context), "{gesture:?} in {kind:?}");
        match gesture {
            Gesture::SwitchTo(style) => assert_eq!(next.style, style),
            _ => assert_eq!(next.style != view.style, gesture == Gesture::NextStyle),
        }
        assert_eq!(serde_json::from_value::<View>(serde_json::to_value(&next).unwrap()).unwrap(), next);
        assert_eq!(view.transition_to(&next).progress(10.0), 1.0);
        let reset = kind.reset(&next);
        assert_eq!(kind.reset(&reset), reset);
        changed.extend((next != view).then(|| kind.name()));
        view = next;
    }
    changed
}

#[test]
fn any_series_of_gestures_leads_to_sound_views() {
    let changed = std::cell::RefCell::new(BTreeSet::new());
    for_seeds(0..15, |rng| {
        let stored = Stored::new(&Model::random(rng, 3000).newick(), rng);
        let fasta: String = (0..60).map(|row| format!(">row{row}\n{}\n", "ACGGT".repeat(80))).collect();
        let alignment = stored.add("rows.fasta", fasta.as_bytes()).version;
        let rows = stored.store.tree(&alignment, concertina_store::Access::Sparse).unwrap();
        changed.borrow_mut().extend([&stored.tree, &rows].into_iter().flat_map(|tree| play(tree, rng)));
    });
    assert_eq!(changed.into_inner(), BTreeSet::from(VIEW_KINDS.map(|kind| kind.name())));
}
