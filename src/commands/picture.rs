//! `render`.

use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use concertina_ingest::{Error, write_file};
use concertina_scene::{Canvas, Panel, PictureFormat, Style, Target, View};
use concertina_store::{Access, NodeId, Store};
use serde_json::json;

use super::dataset::Dataset;
use super::{adding, panels};
use crate::args::{Globals, RenderArgs, wrong_usage};
use crate::meter::metered;
use crate::terminal::{report, say};

#[derive(Clone, Copy)]
pub enum Medium {
    File(PictureFormat),
    PngByGpu,
}

pub fn render(store: &Store, globals: &Globals, args: &RenderArgs) -> Result<()> {
    let medium = match (PictureFormat::of(&args.output), args.gpu) {
        (Some(format), false) => Medium::File(format),
        (Some(PictureFormat::Png), true) => Medium::PngByGpu,
        (Some(_), true) => wrong_usage("--gpu draws pixels, so OUT must end in .png"),
        (None, _) => wrong_usage("OUT must end in .png, .svg or .pdf"),
    };
    let mut canvas = Canvas::new(args.size[0], args.size[1]);
    (canvas.bare, canvas.scale) = (args.bare, args.scale);
    canvas.theme = args.options.theme().unwrap_or(canvas.theme);
    let open = |version| Dataset::of(store, globals, version, Access::Sparse);
    let datasets =
        adding::gather(store, globals, &args.targets)?.into_iter().map(open).collect::<Result<Vec<_>>>()?;
    let panels = panels::arrange(&datasets, (&args.options, &args.beside), &canvas, false)?;
    write(&canvas, &panels, medium, &args.output, globals)
}

pub fn write(
    canvas: &Canvas,
    panels: &[Panel],
    medium: Medium,
    path: &Path,
    globals: &Globals,
) -> Result<()> {
    // These are part of opening, not of each frame.
    panels.iter().try_for_each(|panel| panel.request.prepare(panel.tree))?;
    let start = Instant::now();
    let scene = concertina_scene::build_side_by_side(canvas, panels)?;
    let scene_ms = start.elapsed().as_secs_f64() * 1000.0;
    // The clade that fills a treemap is named by its breadcrumbs.
    let is_shown = |id: NodeId| scene.regions().first().is_some_and(|place| place.target == Target::Node(id));
    let is_hidden = |&&id: &&NodeId| {
        !canvas.bare && !is_shown(id) && scene.labels().iter().all(|label| label.node != Some(id))
    };
    if let hidden @ 1.. = panels.iter().flat_map(|panel| &panel.request.focus).filter(is_hidden).count() {
        let is_weighed = |view: &View| view.style == Style::Treemap && view.treemap.area_by.is_some();
        let other = if is_weighed(&panels[0].request.view) { ", or --area-by leaves" } else { "" };
        say(
            "warning",
            format_args!("no room for {hidden} of the names in focus; try a larger --size{other}"),
        );
    }

    let write = |draw: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
        metered(|_| write_file(path, |out| draw(out).map_err(Error::Write)))
    };
    match medium {
        Medium::File(format) => write(&|out| format.write(&scene, out))?,
        Medium::PngByGpu => {
            let pixels = concertina_app::draw_on_gpu(&scene)?;
            write(&|out| concertina_scene::write_png_over(&scene, &pixels, out))?;
        }
    }
    let figures = json!({
        "output": path.to_string_lossy(),
        "scene_ms": scene_ms,
        "primitives": scene.primitives(),
        "nodes_visited": scene.nodes_visited,
    });
    Ok(report(globals.json, figures, [format!("Wrote {}", path.display())])?)
}
