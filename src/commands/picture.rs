//! `render`, and the view options that it shares with `view`.

use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};
use concertina_scene::{Canvas, Request, Theme, View};
use concertina_store::{Access, Layout, Node, Store, Tree, Version};
use serde_json::json;

use super::target;
use crate::args::{Globals, RenderArgs, ThemeName, ViewOptions, wrong_usage};
use crate::destination::write_file;
use crate::terminal::{report, say};
use crate::values::has_ending;

/// Of the nodes that share a name given to `--focus`.
const MOST_NAMESAKES: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Png,
    PngByGpu,
    Svg,
}

pub struct Picture<'a> {
    pub path: &'a Path,
    pub medium: Medium,
    pub canvas: Canvas,
    pub options: &'a ViewOptions,
    pub from_last_view: bool,
}

impl ViewOptions {
    pub fn theme(&self) -> Option<Theme> {
        self.theme.map(|name| if name == ThemeName::Dark { Theme::Dark } else { Theme::Light })
    }

    pub fn focus_nodes(&self, version: &Version, tree: &Tree) -> Result<Vec<Node>> {
        let mut ids = Vec::new();
        for name in &self.focus {
            let found = tree.nodes_named(name)?;
            ensure!(!found.is_empty(), "{} has no node named {name:?}", version.reference());
            if found.len() > MOST_NAMESAKES {
                say(
                    "warning",
                    format_args!("only the first {MOST_NAMESAKES} nodes named {name:?} are in focus"),
                );
            }
            ids.extend(found.iter().copied().take(MOST_NAMESAKES));
        }
        ids.sort_unstable();
        ids.dedup();
        Ok(ids.into_iter().map(|id| tree.node(id)).collect::<Result<_, _>>()?)
    }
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
    let picture = Picture {
        path: &args.output,
        medium,
        canvas,
        options: &args.options,
        from_last_view: args.last_view,
    };
    let figures = picture.write(store, &target::added_or_stored(store, globals, &args.target)?)?;
    Ok(report(globals.json, figures, [format!("Wrote {}", args.output.display())])?)
}

impl Picture<'_> {
    /// Returns the figures for `--json`.
    pub fn write(mut self, store: &Store, version: &Version) -> Result<serde_json::Value> {
        let (tree, summary) = (store.tree(version, Access::Sparse)?, &version.summary);
        self.canvas.theme = self.options.theme().unwrap_or(Theme::Light);
        let mut view = match self.from_last_view {
            true => View::as_left(store, version)?,
            false => View::new(summary, Layout::Phylogram),
        };
        if self.options.cladogram {
            view = view.with_layout(summary, Layout::Cladogram);
        }
        tree.outline(view.layout).prefetch_overview();
        let focus = self.options.focus_nodes(version, &tree)?;
        let mut request = Request::new(view.focused(summary, &self.canvas, &focus), self.canvas);
        request.focus = focus.iter().map(|node| node.id).collect();

        let start = Instant::now();
        let scene = concertina_scene::build(&tree, &request, &|| false)?;
        let scene_ms = start.elapsed().as_secs_f64() * 1000.0;
        let is_shown = |node: &&Node| scene.labels.iter().any(|label| label.node == Some(node.id));
        if !self.canvas.bare
            && let hidden @ 1.. = focus.len() - focus.iter().filter(is_shown).count()
        {
            say("warning", format_args!("no room for {hidden} of the names in focus; try a larger --size"));
        }

        let pixels =
            (self.medium == Medium::PngByGpu).then(|| concertina_app::draw_on_gpu(&scene)).transpose()?;
        write_file(self.path, |out| {
            Ok(match &pixels {
                Some(pixels) => concertina_scene::write_png_over(&scene, pixels, out),
                None if self.medium == Medium::Svg => concertina_scene::write_svg(&scene, out),
                None => concertina_scene::write_png(&scene, out),
            }?)
        })?;
        Ok(json!({
            "output": self.path.to_string_lossy(),
            "scene_ms": scene_ms,
            "primitives": scene.rects.len() + scene.labels.len(),
            "nodes_visited": scene.nodes_visited,
        }))
    }
}
