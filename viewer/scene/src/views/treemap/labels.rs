//! Names in a treemap: a tag in the corner of a clade, for the first few levels that have names, and a leaf's name in
//! its middle.

use concertina_store::{Node, NodeId, Result, Tree};

use super::cushions::Cushions;
use super::weights::Weights;
use crate::text::Texts;
use crate::theme::ink_on;
use crate::{Color, Label, Region, Sketch, Target, text};

/// A clade needs this share of the picture to get a tag, at each level of tags.
const TAG_SHARES: [f64; 5] = [0.0, 0.0, 0.02, 0.02, 0.02];
/// A clade with more of the picture than this leaves its level to those in it.
const NEARLY_ALL: f64 = 0.85;

pub(super) struct Labeller<'a> {
    pub tree: &'a Tree,
    pub texts: Texts<'a>,
    pub weights: Weights<'a>,
    /// This writes a weight in words, if areas are not counts of leaves.
    pub amount: Option<fn(f64) -> String>,
}

impl Labeller<'_> {
    /// Names clades and leaves. The cushions must be in the order of the regions that are tiles.
    pub fn draw(&mut self, cushions: &Cushions, sketch: &mut Sketch) -> Result<()> {
        let canvas = sketch.frame.canvas;
        let regions = std::mem::take(&mut sketch.regions);
        let whole = regions.first().map_or(0, Region::pixels);
        let line = canvas.line_px();
        // `tagged` has the clades above that have a tag, and `tags` has the labels that a new one may meet.
        let mut tagged = Vec::<Node>::new();
        let mut tags = Vec::new();
        let mut cushion = 0;
        for (index, region) in regions.iter().enumerate() {
            let [x_px, y_px] = region.spans();
            if x_px.end - x_px.start < 2.2 * line || y_px.end - y_px.start < line {
                continue;
            }
            let id = match region.target {
                Target::Node(id) => id,
                _ if region.leaves.len() == 1 => region.node(self.tree)?.unwrap_or(NodeId::ROOT),
                _ => continue,
            };
            let node = self.tree.node(id)?;
            tagged.retain(|above| above.nodes().contains(&id));
            let share = f64::from(region.pixels()) / f64::from(whole);
            if node.is_leaf() {
                let under = cushions.color_in(region, &mut cushion).unwrap_or([u8::MAX; 3]);
                self.leaf(id, region, under, &tags, sketch)?;
            } else if index > 0
                && TAG_SHARES.get(tagged.len()).is_some_and(|&least| share >= least)
                && self.tag(id, region, tagged.is_empty(), &mut tags, sketch)?
            {
                tagged.extend((share <= NEARLY_ALL).then_some(node));
            }
        }
        sketch.regions = regions;
        Ok(())
    }

    /// Fits a text to its room. Returns `None` if too little of it would be left to know it by.
    fn fitted(text: &str, font_px: f64, room_px: f64) -> Option<(String, f64)> {
        let (fitted, width_px) = text::fit(text, font_px, room_px);
        let kept = fitted.chars().count();
        let all = text.chars().count();
        (kept > 0 && (fitted == text || kept >= 8 && (kept >= 16 || 2 * kept >= all)))
            .then_some((fitted, width_px))
    }

    fn tag(
        &mut self,
        id: NodeId,
        region: &Region,
        is_first: bool,
        tags: &mut Vec<Label>,
        sketch: &mut Sketch,
    ) -> Result<bool> {
        let canvas = sketch.frame.canvas;
        let [x_px, y_px] = region.spans();
        let pad = (3.0 * canvas.scale).round();
        let line = canvas.line_px();
        let font_px = if is_first { canvas.font_px() } else { canvas.small_font_px() };
        let room_px = x_px.end - x_px.start - 4.0 * pad;
        let name = self.texts.of(id)?;
        let amount = self
            .amount
            .filter(|_| !name.is_empty())
            .map(|words| format!("{name}  {}", words(self.weights.of(&region.leaves))));
        let amount = amount.filter(|both| text::fit(both, font_px, room_px).0 == *both);
        let Some((text, width_px)) = Self::fitted(&amount.unwrap_or(name), font_px, room_px) else {
            return Ok(false);
        };
        let (background, color) =
            if is_first { ([28, 34, 44], [u8::MAX; 3]) } else { ([240, 243, 247], [28, 34, 44]) };
        for row in 0..6 {
            let left = x_px.start + pad;
            let top = y_px.start + pad + f64::from(row) * (line + canvas.scale.round());
            let around = Label {
                text: "".into(),
                x_px: left..(left + width_px + 2.0 * pad).ceil(),
                y_px: top..top + line,
                font_px,
                color,
                node: Some(id),
            };
            if top + line * if is_first { 1.0 } else { 2.0 } <= y_px.end
                && tags.iter().all(|other| !other.overlaps(&around))
            {
                sketch.fill(around.x_px.clone(), around.y_px.clone(), background);
                sketch.labels.push(Label {
                    text: text.into(),
                    x_px: left + pad..left + pad + width_px,
                    ..around.clone()
                });
                tags.push(around);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn leaf(
        &mut self,
        id: NodeId,
        region: &Region,
        background: Color,
        tags: &[Label],
        sketch: &mut Sketch,
    ) -> Result<()> {
        let canvas = sketch.frame.canvas;
        let [x_px, y_px] = region.spans();
        let line = canvas.line_px();
        let font_px = canvas.small_font_px();
        let room_px = x_px.end - x_px.start - 6.0 * canvas.scale;
        let Some(name) = Self::fitted(&self.texts.of(id)?, font_px, room_px) else { return Ok(()) };
        let amount = self.amount.filter(|_| y_px.end - y_px.start >= 2.4 * line);
        let amount =
            amount.and_then(|words| Self::fitted(&words(self.weights.of(&region.leaves)), font_px, room_px));
        let middle =
            ((y_px.start + y_px.end - line * if amount.is_some() { 2.0 } else { 1.0 }) / 2.0).floor();
        let is_free =
            |label: &Label| label.y_px.end <= y_px.end && tags.iter().all(|tag| !tag.overlaps(label));
        let label = |(text, width_px): (String, f64), top: f64, node| {
            let left = (x_px.start + x_px.end - width_px) / 2.0;
            Label {
                text: text.into(),
                x_px: left..left + width_px,
                y_px: top..top + line,
                font_px,
                color: ink_on(background),
                node,
            }
        };
        let mut tries = (0..3).map(|row| label(name.clone(), middle + f64::from(row) * line, Some(id)));
        if let Some(name) = tries.find(is_free) {
            sketch.labels.extend(amount.map(|amount| label(amount, name.y_px.end, None)).filter(is_free));
            sketch.labels.push(name);
        }
        Ok(())
    }
}
