//! The degree-of-interest tree, after Heer and Card: names that can be read, around one focus or several.

mod block;
mod draw;
mod interest;
mod layout;
mod levels;
mod metrics;
mod motion;
mod view;

use concertina_store::{Result, Tree};

use crate::crumbs::{self, Trail};
use crate::text::Texts;
use crate::{Canvas, Frame, Region, Request, Scene, legend};
use draw::Pen;
use interest::Interest;
use levels::Chooser;
use metrics::Metrics;
pub use view::{Direction, DoiView, Filter};

pub(crate) fn build(tree: &Tree, request: &Request) -> Result<Scene> {
    let Request { view, layers, hits, .. } = request;
    let canvas = Canvas { is_mirrored: false, ..request.canvas };
    let mut scene = Scene::empty(Frame::new(tree.summary(), view.clone(), &canvas));
    let field = view.color_by.as_ref().and_then(|name| tree.field(name).ok());
    let key = field.map(|field| (field.info.name.as_str(), &field.info.scale));
    let (width, height) = (f64::from(canvas.width_px), f64::from(canvas.height_px));
    let legend_px = if canvas.bare { 0.0 } else { legend::width_px(&canvas, key.as_slice().len(), layers) };
    let margin = (10.0 * canvas.scale).min(width.min(height) / 20.0).floor();
    let area = [margin..width - legend_px - margin, crumbs::height_px(&canvas).max(margin)..height - margin];

    let mut lay_out = |own: &DoiView| -> Result<_> {
        let (interest, metrics) =
            (Interest::new(tree, own, hits)?, Metrics::new(&canvas, own.direction, area.clone()));
        let texts = Texts::new(tree, &view.labels);
        let mut chooser =
            Chooser { view: own, interest: &interest, metrics: &metrics, layers, texts, visited: 0 };
        let items = layout::lay_out(&mut chooser)?;
        scene.nodes_visited += chooser.visited;
        Ok((items, interest, metrics))
    };
    let old =
        view.doi.from.as_ref().map(|(from, t)| lay_out(from).map(|(items, ..)| (items, *t))).transpose()?;
    let (items, interest, metrics) = lay_out(&view.doi)?;
    scene.regions =
        items.iter().map(|item| Region::new(item.target, item.leaves.clone(), item.bounds)).collect();

    let top = items[0].node.map_or_else(|| tree.node(view.doi.focus()), Ok)?;
    let (mut ancestors, mut others) = (Vec::new(), interest.by_rank());
    while let Some(above) =
        interest.above(ancestors.last().unwrap_or(&top))?.filter(|_| ancestors.len() < crumbs::MOST)
    {
        ancestors.push(above);
    }
    others.retain(|focus| items.iter().all(|item| item.node != Some(*focus)));
    let shown = match old {
        Some((old, t)) => motion::between(&old, &items, t),
        None => motion::at_rest(items),
    };
    let pen = Pen { request, interest: &interest, metrics: &metrics, field };
    shown.iter().try_for_each(|shown| pen.draw(shown, &mut scene))?;
    scene.curves.sort_by(|a, b| a.width_px.total_cmp(&b.width_px));
    if legend_px > 0.0 {
        legend::draw(&mut scene, width - legend_px..width, key.as_slice(), layers);
    }
    Trail { ancestors, shown: top.nodes(), others: &others, remark: String::new() }.draw(
        tree,
        layers,
        area[0].clone(),
        &mut scene,
    )?;
    Ok(scene)
}
