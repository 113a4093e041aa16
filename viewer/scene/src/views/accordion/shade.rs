//! How strongly an edge is drawn.
//!
//! Where leaves have room, every edge has full strength. Where they crowd, an edge fades as its clade shrinks on
//! screen, and somewhat with depth, so that the large branches stand out from the mass.

use super::spans::Paint;
use crate::colors::ColorKey;
use crate::theme::mix;
use crate::{Canvas, Color};

/// From faint to strong.
pub(super) type Tone = u8;
pub(super) const TONES: usize = 16;

/// Leaves this far apart are drawn at full strength, and clades this high are nearly so.
const ROOMY_LEAF_PX: f32 = 3.0;
const LARGE_CLADE_PX: f32 = 12.0;

/// Within 0.09, which is plenty for sixteen tones.
#[inline]
fn rough_log2(value: f32) -> f32 {
    value.to_bits() as i32 as f32 / (1 << 23) as f32 - 127.0
}

/// For a clade of `leaves` leaves that take `leaf_px` each, at `depth` from 0 to 1.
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

/// `key` is that of the field that colours the tree. Beside its colours, the other edges are plain grey.
pub(super) fn color(canvas: &Canvas, key: Option<&ColorKey>, Paint { tone, class }: Paint) -> Color {
    let (theme, strength) = (canvas.theme, f64::from(tone) / (TONES - 1) as f64);
    match key.map(|key| key.color(class)) {
        found if canvas.bare => found.flatten().unwrap_or([0; 3]),
        Some(Some(color)) => mix(theme.background(), color, (0.42 + 1.3 * strength).min(1.0)),
        Some(None) => theme.faded(0.14 + 0.56 * strength),
        None => theme.ink(strength),
    }
}
