//! The tree scene: marks, then edges, then labels where those leave room, then what stands around them. An
//! alignment by itself is drawn as a tree that has no edges.

mod aside;
mod edges;
mod guides;
mod labels;
mod lane;
mod marks;
mod patch;
mod pick;
mod shade;
mod spans;
mod tints;

use concertina_store::{Result, Tree};

pub(crate) use aside::LEAST_POINTS as LEAST_ASIDE_POINTS;
pub(crate) use guides::ruler;
pub use pick::pick;

use crate::sequences::Sequences;
use crate::{Canvas, Frame, Request, Scene};
use aside::Aside;
use tints::Tints;

pub(crate) fn build(tree: &Tree, request: &Request, hurry: &dyn Fn() -> bool) -> Result<Scene> {
    let Request { view, canvas, layers, .. } = request;
    // A field that a view names may have gone with its table.
    let fields: Vec<_> = view.shown_fields().filter_map(|name| tree.field(name).ok()).collect();
    let aside = Aside::new(canvas, fields.len(), layers);
    let canvas = &Canvas { aside_px: Some(aside.width_px), legend_px: aside.legend, ..*canvas };
    let frame_in = |canvas: &Canvas| Frame::new(tree.summary(), view.clone(), canvas);
    let (frame, has_edges) =
        (frame_in(&Canvas { is_mirrored: false, ..*canvas }), !tree.summary().is_alignment());
    let mut marked =
        layers.iter().map(|layer| marks::trace(tree, &frame, layer)).collect::<Result<Vec<_>>>()?;
    let sequences = Sequences::read(tree, &frame_in(canvas), layers, hurry)?;
    for (index, marked) in marked.iter_mut().enumerate() {
        sequences.iter().for_each(|sequences| sequences.add_to_lane(index, &mut marked.lane));
        marked.spans.retain(|_| has_edges);
    }
    let blocks = if fields.is_empty() { Vec::new() } else { tints::blocks(&frame) };
    let strips = fields.iter().map(|field| Tints::new(field, &frame, &blocks)).collect::<Result<Vec<_>>>()?;
    let tints = strips.first().filter(|tints| view.color_by.as_ref() == Some(&tints.field.info.name));
    let focus = request.focus.iter().map(|&id| tree.node(id)).collect::<Result<Vec<_>>>()?;
    let edges = if has_edges {
        edges::trace(tree, &frame, &focus, tints, hurry)?
    } else {
        edges::Edges::none(&frame)
    };

    let mut scene = Scene {
        rects: Vec::with_capacity(edges.spans.len() + 1024),
        nodes_visited: edges.visited + marked.iter().map(|marked| marked.visited).sum::<u64>(),
        is_complete: edges.unfinished.is_empty(),
        ..Scene::empty(frame)
    };
    for [x_px, y_px] in edges.unfinished.iter().cloned() {
        scene.fill(x_px, y_px, canvas.theme.ink(0.0));
    }
    let scale = tints.map(|tints| &tints.field.info.scale);
    spans::paint(&edges.spans, &mut scene, |paint| shade::color(canvas, scale, paint));
    if let Some(tints) = tints.filter(|_| scene.is_complete && has_edges) {
        tints.draw_tips(tree, &blocks, &mut scene)?;
    }
    if !canvas.bare {
        labels::place(tree, edges, (&focus, layers, &marked), hurry, &mut scene)?;
        guides::draw(&mut scene);
        aside.draw(&mut scene, &strips, layers, &marked);
    }
    for (layer, marked) in layers.iter().zip(&marked).rev() {
        let pale = if canvas.bare { layer.color } else { layer.pale(scene.background) };
        spans::paint(
            &marked.spans,
            &mut scene,
            |paint| if paint == marks::FULL { layer.color } else { pale },
        );
    }
    if canvas.is_mirrored {
        scene.mirror();
    }
    if let Some(sequences) = sequences {
        sequences.draw(&mut scene)?;
    }
    Ok(scene)
}
