//! Decides how strongly a branch is drawn.
//!
//! Where leaves have room, every branch has full strength. Where they crowd, a branch fades as its clade shrinks on
//! screen, and somewhat with depth, so that the large branches stand out from the mass.

use super::spans::Paint;
use crate::colors::ColorKey;
use crate::theme::mix;
use crate::{Canvas, Color};

/// Tones run from 0 for the faintest branch up to the strongest.
pub(super) type Tone = u8;
pub(super) const TONES: usize = 16;

/// Leaves this far apart are drawn at full strength, and clades this high are nearly so.
const ROOMY_LEAF_PX: f32 = 3.0;
const LARGE_CLADE_PX: f32 = 12.0;

/// Returns the binary logarithm to within 0.09, which is plenty for sixteen tones.
#[inline]
fn rough_log2(value: f32) -> f32 {
    value.to_bits() as i32 as f32 / (1 << 23) as f32 - 127.0
}

/// Returns the tone of a clade of `leaves` leaves that take `leaf_px` each, at a `depth` from 0 to 1.
#[inline]
pub(super) fn tone(leaves: u32, leaf_px: f64, depth: f32) -> Tone {
    let leaf = rough_log2(leaf_px as f32);
    let crowding = rough_log2(ROOMY_LEAF_PX) - leaf;
    if crowding <= 0.0 {
        return (TONES - 1) as Tone;
    }
    let halvings = rough_log2(LARGE_CLADE_PX) - (leaf + rough_log2(leaves as f32));
    let size = (1.0 - halvings / (crowding + 2.0).min(9.0)).clamp(0.0, 1.0);
    let floor = (1.0 - crowding / 4.0).clamp(0.0, 1.0);
    ((floor + (1.0 - floor) * size * (1.0 - 0.35 * depth)) * (TONES - 1) as f32 + 0.5) as Tone
}

/// Returns the colour of a paint. `key` belongs to the field that colours the tree, beside whose colours all
/// other branches are plain grey.
pub(super) fn color(canvas: &Canvas, key: Option<&ColorKey>, Paint { tone, class }: Paint) -> Color {
    let theme = canvas.theme;
    let strength = f64::from(tone) / (TONES - 1) as f64;
    match key.map(|key| key.color(class)) {
        found if canvas.bare => found.flatten().unwrap_or([0; 3]),
        Some(Some(color)) => mix(theme.background(), color, (0.42 + 1.3 * strength).min(1.0)),
        Some(None) => theme.faded(0.14 + 0.56 * strength),
        None => theme.ink(strength),
    }
}
