//! The steps to a treemap's scene: tiles, marks, names, the legend and the breadcrumbs.

use std::ops::Range;

use concertina_store::{LeafRank, Node, NodeId, Result, Tree, TreeSummary};

use super::colors::Coloring;
use super::cushions::Cushions;
use super::labels::Labeller;
use super::layout::TileLayout;
use super::marks::{self, Marks};
use super::split::{LeafRun, Splitter};
use super::weights::Weights;
use crate::breadcrumbs::{self, Breadcrumbs};
use crate::layer::RESERVED_LANES;
use crate::region::{ranks, region_of};
use crate::text::{Texts, bytes_in_words};
use crate::{Canvas, Frame, Request, Scene, Sketch, counted, legend, short_number};

/// A cushion needs about this many points to show as one.
const GRAIN_POINTS: f64 = 12.0;
/// With more leaves than this in view, a larger picture gets a coarser grain, which bounds the work and the heap.
const MOST_GRAINS: f64 = 65_000.0;
const LANE_POINTS: f64 = 8.0;

pub(super) fn build(tree: &Tree, request: &Request) -> Result<Scene> {
    let Request { view, layers, .. } = request;
    let canvas = Canvas { is_mirrored: false, ..request.canvas };
    let mut sketch = Sketch::new(Frame::new(tree.summary(), view.clone(), &canvas));
    let (top, leaves) = view.treemap.zoom(tree)?;
    let wanted = view.treemap.weights(tree)?;
    let coloring = Coloring::new(tree, request, top.id)?;
    let weights = if wanted.of(&leaves) > 0.0 { wanted } else { Weights(None) };

    let width = f64::from(canvas.width_px);
    let height = f64::from(canvas.height_px);
    let points = |points: f64| {
        if canvas.bare { 0.0 } else { (points * canvas.scale).min(width.min(height) / 40.0).floor() }
    };
    let legend_px =
        if canvas.bare { 0.0 } else { legend::width_px(&canvas, coloring.key().into_iter().len(), layers) };
    let lanes = layers.len().max(RESERVED_LANES) as f64;
    let margin = points(8.0);
    let lane_px = points(LANE_POINTS).min((0.2 * width / lanes).floor());
    let area = [
        margin..width - legend_px - lanes * lane_px - points(2.0),
        breadcrumbs::height_px(&canvas).max(margin)..height - margin,
    ];
    let bounds = [area[0].start, area[1].start, area[0].end, area[1].end];

    let coarse_px = if leaves.len() as f64 > MOST_GRAINS { width * height / MOST_GRAINS } else { 0.0 };
    let mut layout = TileLayout {
        view: &view.treemap,
        splitter: Splitter { tree, weights, parts: Vec::new(), visited: 0 },
        palette: coloring.palette(),
        cushions: Cushions::default(),
        coloring: &coloring,
        grain_px: (GRAIN_POINTS * canvas.scale.powi(2)).max(coarse_px).max(2.0),
        visits: layers.iter().any(|layer| !layer.nodes.is_empty()).then(Vec::new),
    };
    layout.run(
        LeafRun { is_clade: true, nodes: top.nodes(), leaves: leaves.clone() },
        bounds,
        &mut sketch,
    )?;
    let visits = layout.visits.unwrap_or_default();
    let mut cushions = layout.cushions;
    let shown = nodes_in_view(tree, &top, &leaves)?;
    let mut marked: Vec<_> = layers
        .iter()
        .rev()
        .map(|layer| Marks::find(layer, &visits, &shown, &mut cushions, &sketch))
        .collect();
    marked.reverse();

    let is_bytes = tree.summary().is_folder() && view.treemap.area_by.as_deref() == Some(TreeSummary::SIZE);
    let amount = wanted.0.map(|_| if is_bytes { bytes_in_words as fn(f64) -> String } else { short_number });
    if !canvas.bare {
        // Supports are left out, since they would be all the tags there are.
        let fields: Vec<_> = view
            .labels
            .iter()
            .filter(|name| !concertina_store::FieldInfo::names_a_support(name))
            .cloned()
            .collect();
        Labeller { tree, texts: Texts::new(tree, &fields), weights: wanted, amount }
            .draw(&cushions, &mut sketch)?;
    }
    sketch.groups.push(("tiles", cushions.into_shapes()));
    sketch.end_group("tags");
    for &id in request.focus.iter().filter(|id| !canvas.bare && shown.contains(id)) {
        if let Some(region) = region_of(&sketch.regions, &tree.node(id)?) {
            let spans =
                [0, 1].map(|axis| marks::widened(&region.spans()[axis], 11.0 * canvas.scale, &area[axis]));
            sketch.outline(spans.clone(), (3.0 * canvas.scale).round(), sketch.background);
            sketch.outline(spans, (2.0 * canvas.scale).round(), canvas.theme.emphasis());
        }
    }
    for (rank, (layer, marked)) in layers.iter().zip(&marked).enumerate().rev() {
        marked.draw(layer, rank, &area, &mut sketch);
        let left = area[0].end + points(2.0) + rank as f64 * lane_px;
        marked.lane(layer, [left..left + (0.8 * lane_px).ceil(), area[1].clone()], &mut sketch);
    }
    sketch.end_group("marks");
    if legend_px > 0.0 {
        legend::draw(&mut sketch, width - legend_px..width, coloring.key().as_slice(), layers);
        sketch.end_group("legend");
    }

    let mut ancestors = vec![top];
    while let Some(parent) =
        tree.parent(ancestors[ancestors.len() - 1].id)?.filter(|_| ancestors.len() < breadcrumbs::MOST)
    {
        ancestors.push(tree.node(parent)?);
    }
    let mut remark = counted(leaves.len() as u64, "leaf", "leaves");
    if leaves != ranks(&top) {
        remark += &format!(" of its {}", crate::group_digits(top.leaves));
    }
    if let Some((amount, name)) = amount.zip(view.treemap.area_by.as_ref()) {
        remark += &format!("  ·  {name} {}", amount(wanted.of(&leaves)));
        remark += if weights.0.is_none() { ", so all have the same area" } else { "" };
    }
    Breadcrumbs { ancestors, shown, others: &[], remark }.draw(
        tree,
        layers,
        margin..width - legend_px - margin,
        &mut sketch,
    )?;
    sketch.end_group("breadcrumbs");
    Ok(sketch.finish())
}

/// Returns the nodes in view. They start at the top node if its first leaf is in view, and otherwise after
/// the last leaf that is not.
fn nodes_in_view(tree: &Tree, top: &Node, leaves: &Range<u32>) -> Result<Range<NodeId>> {
    let after = |rank: u32| tree.leaf(LeafRank(rank - 1)).map(NodeId::next);
    Ok(if leaves.start == top.first_leaf.0 { top.id } else { after(leaves.start)? }..after(leaves.end)?)
}
