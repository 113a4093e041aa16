//! The way from one layout to the next. New nodes flow out of their nearest ancestor and are highlighted until a little after
//! they arrive; those that go return to theirs and fade.

use std::collections::HashMap;

use concertina_store::NodeId;

use super::layout::Item;

/// Things move during this share of the time. In the rest the highlight fades.
const MOVING: f64 = 0.55;

pub(super) struct AnimatedItem {
    pub item: Item,
    /// These are the points where the item's branch starts, and where its parent ends.
    pub from: Option<[[f64; 2]; 2]>,
    pub opacity: f64,
    pub highlight: f64,
}

/// Eases time, so that motion starts and ends slowly.
fn eased(t: f64) -> f64 {
    let t = t.clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

fn with_parents(items: Vec<(Item, f64, f64)>) -> Vec<AnimatedItem> {
    let ports: Vec<_> = items.iter().map(|(item, ..)| [item.ports[2], item.ports[1]]).collect();
    let shown = |(item, opacity, highlight): (Item, _, _)| AnimatedItem {
        from: item.parent.map(|parent| ports[parent]),
        item,
        opacity,
        highlight,
    };
    items.into_iter().map(shown).collect()
}

pub(super) fn at_rest(items: Vec<Item>) -> Vec<AnimatedItem> {
    with_parents(items.into_iter().map(|item| (item, 1.0, 0.0)).collect())
}

/// Moves each of `items` a fraction `t` of the way to where it is among `others`, and tells for each whether
/// it is there at all.
fn moved(items: &[Item], others: &[Item], t: f64) -> Vec<(Item, bool)> {
    let key =
        |item: &Item| item.node.map_or((item.hidden.start, item.hidden.end), |node| (node.id, NodeId::ROOT));
    let others: HashMap<_, _> = others.iter().map(|item| (key(item), item)).collect();
    let mix = |a: f64, b: f64| a + (b - a) * t;
    // Each item ends up with its twin, or else with its nearest ancestor that has one.
    let mut goals: Vec<Option<&Item>> = Vec::new();
    let step = |item: &Item| {
        let twin = others.get(&key(item)).copied();
        let goal = twin.or(item.parent.and_then(|parent| goals[parent]));
        goals.push(goal);
        let mut item = item.clone();
        if let Some(goal) = goal {
            let shift = [0, 1].map(|axis| goal.ports[0][axis] - item.ports[0][axis]);
            let bounds = twin
                .map_or(std::array::from_fn(|side| item.bounds[side] + shift[side % 2]), |twin| twin.bounds);
            let ports = twin
                .map_or(item.ports.map(|port| [port[0] + shift[0], port[1] + shift[1]]), |twin| twin.ports);
            item.bounds = std::array::from_fn(|side| mix(item.bounds[side], bounds[side]));
            item.ports =
                std::array::from_fn(|port| [0, 1].map(|axis| mix(item.ports[port][axis], ports[port][axis])));
        }
        (item, twin.is_some())
    };
    items.iter().map(step).collect()
}

/// Returns the items on their way from one layout to another. `t` is the fraction of the time that has
/// passed.
pub(super) fn between(old: &[Item], new: &[Item], t: f64) -> Vec<AnimatedItem> {
    let way = eased(t / MOVING);
    let highlight = 1.0 - eased((t - MOVING) / (1.0 - MOVING));
    let going = moved(old, new, way)
        .into_iter()
        .map(|(item, stays)| (item, if stays { 0.0 } else { 1.0 - way }, 0.0));
    let coming = moved(new, old, 1.0 - way).into_iter().map(|(item, was_there)| match was_there {
        true => (item, 1.0, 0.0),
        false => (item, way, highlight),
    });
    let mut all = with_parents(going.collect());
    all.retain(|shown| shown.opacity > 0.02);
    all.extend(with_parents(coming.collect()));
    all
}
