//! `render`.

use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use concertina_ingest::{Error, write_file};
use concertina_scene::{Canvas, Request};
use concertina_store::{Access, NodeId, Store, Tree};
use serde_json::json;

use super::adding;
use super::dataset::Dataset;
use crate::args::values::has_ending;
use crate::args::{Globals, RenderArgs, wrong_usage};
use crate::terminal::{report, say};

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Png,
    PngByGpu,
    Svg,
}

pub fn render(store: &Store, globals: &Globals, args: &RenderArgs) -> Result<()> {
    let medium = match (has_ending(&args.output, "png"), has_ending(&args.output, "svg"), args.gpu) {
        (true, _, false) => Medium::Png,
        (true, _, true) => Medium::PngByGpu,
        (_, true, false) => Medium::Svg,
        (_, true, true) => wrong_usage("--gpu draws pixels, so OUT must end in .png"),
        _ => wrong_usage("OUT must end in .png or .svg"),
    };
    let mut canvas = Canvas::new(args.size[0], args.size[1]);
    (canvas.bare, canvas.scale) = (args.bare, args.scale);
    let Ok([version]) = <[_; 1]>::try_from(adding::gather(store, globals, &args.targets)?) else {
        wrong_usage("a picture shows one tree, with any number of tables")
    };
    let dataset = Dataset::of(store, globals, version, Access::Sparse)?;
    write(&dataset.tree, &args.options.request(&dataset, canvas, false)?.0, medium, &args.output, globals)
}

pub fn write(tree: &Tree, request: &Request, medium: Medium, path: &Path, globals: &Globals) -> Result<()> {
    // These are part of opening, not of each frame.
    tree.outline(request.view.layout).prefetch_overview();
    request.layers.iter().try_for_each(|layer| layer.nodes.tiers(tree).map(drop))?;
    let start = Instant::now();
    let scene = concertina_scene::build(tree, request, &|| false)?;
    let scene_ms = start.elapsed().as_secs_f64() * 1000.0;
    let is_hidden =
        |id: &&NodeId| !request.canvas.bare && scene.labels.iter().all(|label| label.node != Some(**id));
    if let hidden @ 1.. = request.focus.iter().filter(is_hidden).count() {
        say("warning", format_args!("no room for {hidden} of the names in focus; try a larger --size"));
    }

    let pixels = (medium == Medium::PngByGpu).then(|| concertina_app::draw_on_gpu(&scene)).transpose()?;
    write_file(path, |out| {
        let written = match &pixels {
            Some(pixels) => concertina_scene::write_png_over(&scene, pixels, out),
            None if medium == Medium::Svg => concertina_scene::write_svg(&scene, out),
            None => concertina_scene::write_png(&scene, out),
        };
        written.map_err(Error::Write)
    })?;
    let figures = json!({
        "output": path.to_string_lossy(),
        "scene_ms": scene_ms,
        "primitives": scene.rects.len() + scene.labels.len(),
        "nodes_visited": scene.nodes_visited,
    });
    Ok(report(globals.json, figures, [format!("Wrote {}", path.display())])?)
}
