//! The breadcrumbs: a line of the ancestors that are out of view, from the root on, and of other nodes that are. A
//! breadcrumb is underlined in the colours of the marks that only it leads to.

use std::ops::Range;

use concertina_store::{Node, NodeId, Result, Tree};

use crate::region::{Region, Target, ranks};
use crate::text::Texts;
use crate::{Canvas, Layer, Sketch, counted};

/// No line has room for more breadcrumbs than this.
pub(crate) const MOST: usize = 24;

pub(crate) fn height_px(canvas: &Canvas) -> f64 {
    let wanted = (canvas.line_px() + 12.0 * canvas.scale).round();
    if canvas.bare || f64::from(canvas.height_px) < 3.0 * wanted { 0.0 } else { wanted }
}

/// Returns a node's label, or its number of leaves if it has no label.
pub(crate) fn title(texts: &mut Texts, node: &Node) -> Result<String> {
    Ok(match texts.of(node.id)? {
        text if !text.is_empty() => text,
        _ if node.id == NodeId::ROOT => "root".to_owned(),
        _ => counted(node.leaves, "leaf", "leaves"),
    })
}

pub(crate) struct Breadcrumbs<'a> {
    /// The ancestors are listed from the nearest upwards. The root is added if they do not reach it.
    pub ancestors: Vec<Node>,
    /// These are the nodes that are in view.
    pub shown: Range<NodeId>,
    /// These foci are out of view.
    pub others: &'a [Node],
    /// This text follows the last breadcrumb.
    pub remark: String,
}

struct Breadcrumb {
    node: Node,
    text: String,
    width_px: f64,
}

impl Breadcrumbs<'_> {
    pub fn draw(self, tree: &Tree, layers: &[Layer], x_px: Range<f64>, sketch: &mut Sketch) -> Result<()> {
        let canvas = sketch.frame.canvas;
        let mut texts = Texts::new(tree, &[]);
        if height_px(&canvas) == 0.0 {
            return Ok(());
        }
        let gap = (16.0 * canvas.scale).round();
        let room = x_px.end - x_px.start;
        let longest = (200.0 * canvas.scale).min(room / 4.0 - gap).max(0.0);
        let crumb = |node: Node, text: String| Breadcrumb {
            node,
            width_px: (sketch.text_px(&text) + 0.1).min(longest),
            text,
        };
        let mut named = |node: &Node| title(&mut texts, node).map(|text| crumb(*node, text));
        // The last breadcrumb stands for all that have no room. Going to it brings the next into view.
        let mut others = self
            .others
            .iter()
            .take(((0.45 * room / (longest + gap)) as usize).max(1))
            .map(&mut named)
            .collect::<Result<Vec<_>>>()?;
        let more = self.others.len() - others.len();
        others
            .iter_mut()
            .last()
            .filter(|_| more > 0)
            .into_iter()
            .for_each(|last| *last = crumb(last.node, format!("{} more", more + 1)));
        let mut trail = self.ancestors.iter().map(&mut named).collect::<Result<Vec<_>>>()?;
        let root = (!trail.is_empty()).then(|| named(&tree.node(NodeId::ROOT)?)).transpose()?;
        trail.pop_if(|last| last.node.id == NodeId::ROOT);

        let widths = |crumbs: &[Breadcrumb]| crumbs.iter().map(|crumb| crumb.width_px + gap).sum::<f64>();
        let others_px = widths(&others) + if others.is_empty() { 0.0 } else { 3.0 * gap };
        let free = room
            - others_px
            - widths(root.as_slice())
            - 2.0 * gap
            - sketch.text_px(&self.remark).min(room / 4.0);
        let fitting = (0..=trail.len()).rfind(|&count| widths(&trail[..count]) <= free).unwrap_or(0);
        if let Some(last) = trail.len().checked_sub(1).filter(|&last| fitting <= last || last + 1 >= MOST) {
            let cut = trail[fitting.min(last)].node;
            trail.splice(fitting.min(last).., [crumb(cut, "…".to_owned())]);
        }
        trail.extend(root);
        trail.reverse();

        let mut left = x_px.start;
        let top = (5.0 * canvas.scale).round();
        let faint = canvas.theme.faded(0.5);
        for (index, crumb) in trail.iter().enumerate() {
            let within = trail.get(index + 1).map_or(self.shown.clone(), |next| next.node.nodes());
            let is_lit =
                |layer: &&Layer| layer.nodes.count(crumb.node.nodes()) > layer.nodes.count(within.clone());
            crumb.draw([left, top], &layers.iter().filter(is_lit).collect::<Vec<_>>(), sketch);
            left += crumb.width_px.ceil() + gap;
            if index + 1 < trail.len() || self.remark.is_empty() {
                sketch.write("›", left - 0.65 * gap..left, top, faint);
            }
        }
        let mut right = x_px.end - others_px;
        sketch.write(&self.remark, left..right, top, canvas.theme.faded(0.7));
        if !others.is_empty() {
            sketch.write("Also:", right + 0.5 * gap..right + 3.0 * gap, top, faint);
            right += 3.0 * gap;
        }
        for crumb in &others {
            crumb.draw([right, top], &[], sketch);
            right += crumb.width_px + gap;
        }
        Ok(())
    }
}

impl Breadcrumb {
    fn draw(&self, [left, top]: [f64; 2], lit: &[&Layer], sketch: &mut Sketch) {
        let canvas = sketch.frame.canvas;
        let right = left + self.width_px;
        sketch.write(&self.text, left..right, top, canvas.theme.accent());
        let bottom = top + canvas.line_px();
        let pad = 3.0 * canvas.scale;
        sketch.stripes([left..right.max(left + 3.0 * lit.len() as f64), bottom..bottom + pad], lit);
        let box_px = [left - pad, top - pad, right + pad, bottom + pad];
        sketch.regions.push(Region::new(Target::Breadcrumb(self.node.id), ranks(&self.node), box_px));
    }
}
