//! The steps to a degree-of-interest tree's scene: the layout, its motion, the legend and the breadcrumbs.

use concertina_store::{Result, Tree};

use super::draw::ItemPainter;
use super::interest::Interest;
use super::levels::LevelFiller;
use super::{DoiView, Metrics, layout, motion};
use crate::breadcrumbs::{self, Breadcrumbs};
use crate::colors::FieldColors;
use crate::text::Texts;
use crate::{Canvas, Frame, Region, Request, Scene, Sketch, legend};

pub(super) fn build(tree: &Tree, request: &Request) -> Result<Scene> {
    let Request { view, layers, hits, .. } = request;
    let canvas = Canvas { is_mirrored: false, ..request.canvas };
    let mut sketch = Sketch::new(Frame::new(tree.summary(), view.clone(), &canvas));
    let field = FieldColors::of_branches(tree, view, canvas.theme)?;
    let key = field.as_ref().map(|field| &field.key);
    let width = f64::from(canvas.width_px);
    let height = f64::from(canvas.height_px);
    let legend_px = if canvas.bare { 0.0 } else { legend::width_px(&canvas, key.as_slice().len(), layers) };
    let margin = (10.0 * canvas.scale).min(width.min(height) / 20.0).floor();
    let area =
        [margin..width - legend_px - margin, breadcrumbs::height_px(&canvas).max(margin)..height - margin];

    let mut lay_out = |doi: &DoiView| -> Result<_> {
        let interest = Interest::new(tree, doi, hits)?;
        let metrics = Metrics::new(&canvas, doi.direction, area.clone());
        let texts = Texts::new(tree, &view.labels);
        let mut filler =
            LevelFiller { view: doi, interest: &interest, metrics: &metrics, layers, texts, visited: 0 };
        let items = layout::lay_out(&mut filler)?;
        sketch.nodes_visited += filler.visited;
        Ok((items, interest, metrics))
    };
    let old =
        view.doi.from.as_ref().map(|(from, t)| lay_out(from).map(|(items, ..)| (items, *t))).transpose()?;
    let (items, interest, metrics) = lay_out(&view.doi)?;
    sketch.regions =
        items.iter().map(|item| Region::new(item.target, item.leaves.clone(), item.bounds)).collect();

    let top = items[0].node.map_or_else(|| tree.node(view.doi.focus()), Ok)?;
    let mut ancestors = Vec::new();
    let mut others = interest.by_rank();
    while let Some(above) =
        interest.above(ancestors.last().unwrap_or(&top))?.filter(|_| ancestors.len() < breadcrumbs::MOST)
    {
        ancestors.push(above);
    }
    others.retain(|focus| items.iter().all(|item| item.node != Some(*focus)));
    let shown = match old {
        Some((old, t)) => motion::between(&old, &items, t),
        None => motion::at_rest(items),
    };
    let mut painter = ItemPainter {
        request,
        interest: &interest,
        metrics: &metrics,
        field: field.as_ref(),
        edges: Vec::new(),
    };
    shown.iter().try_for_each(|shown| painter.draw(shown, &mut sketch))?;
    sketch.end_group("nodes");
    painter.finish(&mut sketch);
    if legend_px > 0.0 {
        legend::draw(&mut sketch, width - legend_px..width, key.as_slice(), layers);
        sketch.end_group("legend");
    }
    Breadcrumbs { ancestors, shown: top.nodes(), others: &others, remark: String::new() }.draw(
        tree,
        layers,
        area[0].clone(),
        &mut sketch,
    )?;
    sketch.end_group("breadcrumbs");
    Ok(sketch.finish())
}
