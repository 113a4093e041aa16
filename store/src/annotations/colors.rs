//! Chooses the colour of a new mark set, so that it is not taken for one of a field's values.

use super::MarkSet;
use crate::{Scale, Version};

const NEVER: usize = usize::MAX;
/// New sets go through so many colours before one comes again.
const IN_USE: usize = 8;

/// The colours in order of preference. Each comes with the number of categories from which a legend has a colour like it,
/// and with whether the ramp for numbers has one. A test holds these to the colours that pictures use.
const COLORS: [([u8; 3], usize, bool); 13] = [
    ([140, 60, 235], NEVER, false),
    ([0, 180, 225], 6, false),
    ([150, 90, 40], 9, false),
    ([130, 170, 20], NEVER, true),
    ([0, 158, 115], 3, true),
    ([240, 170, 0], 2, true),
    ([220, 38, 127], NEVER, false),
    ([225, 50, 40], NEVER, false),
    ([255, 136, 255], NEVER, false),
    ([68, 136, 255], NEVER, false),
    ([0, 102, 0], NEVER, false),
    ([119, 34, 119], NEVER, false),
    ([255, 85, 119], NEVER, false),
];

/// Returns the colour that the fewest sets have, among those that no legend of the version's fields comes near.
pub(super) fn for_new_set(version: &Version, sets: &[MarkSet]) -> [u8; 3] {
    let is_free = |&(_, from_categories, is_in_ramp): &(_, usize, bool)| {
        version.fields().all(|field| match &field.scale {
            Scale::Categories { common, .. } => common.len() < from_categories,
            Scale::Steps { .. } => !is_in_ramp,
        })
    };
    let free = COLORS.into_iter().filter(is_free).map(|(color, ..)| color).take(IN_USE);
    free.min_by_key(|color| sets.iter().filter(|set| set.color == *color).count()).unwrap_or_default()
}
