//! Pictures of one tree or of several side by side.
//!
//! [`ViewOptions`] become an [`Opening`] for each tree, which the explorer and a figure both start from. A figure adds
//! the [`Layers`] of marks and differences, and is then drawn into a file.

mod arrange;
mod opening;
mod options;
mod views;

use std::path::Path;
use std::time::Instant;

use concertina_scene::{Canvas, Panel, Request, Scene, Target};
use concertina_store::Annotations;
use serde::Serialize;

use crate::explorer::Layers;
use crate::{BadRequest, Dataset, Destination, Error, Job, PictureFormat, Result, Style, Warning};
pub use arrange::{FigureRequest, SideBySide};
pub use opening::Opening;
pub use options::{SequenceOptions, ViewOptions};

/// All that a picture shows, ready to be drawn.
pub struct Figure {
    canvas: Canvas,
    panels: Vec<(Dataset, Request)>,
    /// True if the nodes in focus were asked for by name, so that a missing name is worth a warning.
    expects_names: bool,
}

/// How a figure is turned into a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Renderer {
    /// The processor writes this format, and needs no graphics driver.
    Cpu(PictureFormat),
    /// The graphics driver draws a PNG, as it draws the window. This needs the feature `gpu`.
    Gpu,
}

impl Renderer {
    /// Chooses by the ending of the file's name.
    pub fn for_file(path: &Path, uses_gpu: bool) -> Result<Self, BadRequest> {
        match (PictureFormat::of(path).ok_or(BadRequest::PictureEnding)?, uses_gpu) {
            (format, false) => Ok(Self::Cpu(format)),
            (PictureFormat::Png, true) => Ok(Self::Gpu),
            (_, true) => Err(BadRequest::GpuWithoutPng),
        }
    }
}

/// What it took to draw a figure, and what it leaves out. As JSON these are the figures that `concertina render --json` prints.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Drawn {
    /// The time in which the scene was built, in milliseconds.
    pub scene_ms: f64,
    /// How many things were drawn.
    pub primitives: usize,
    /// How many nodes, summaries of clades and blocks of cells were read.
    pub nodes_visited: u64,
    /// How many leaves the picture has.
    pub rows: u64,
    /// How many of those have a name for which there is no room.
    pub labels_hidden: u64,
    /// How many names of leaves are cut short.
    pub labels_cut: u64,
    /// Whether every leaf has a row. A treemap and a degree-of-interest tree name only some leaves by design.
    #[serde(skip)]
    pub has_all_leaves: bool,
}

impl Figure {
    pub(crate) fn of_screen(screen: Vec<(Dataset, Request, Layers)>, is_facing: bool) -> Result<Self> {
        let mut canvas = screen.first().map_or(Canvas::new(1, 1), |(_, request, _)| request.canvas);
        canvas.width_px =
            screen.iter().map(|(_, request, _)| request.canvas.width_px).fold(0, u16::saturating_add);
        let count = screen.len();
        check_count(count, &canvas)?;
        let mut panels = Vec::new();
        for (index, (dataset, mut request, layers)) in screen.into_iter().enumerate() {
            request.canvas = canvas.panel(index, count, is_facing);
            request.layers = layers.merged(&dataset)?;
            panels.push((dataset, request));
        }
        Ok(Self { canvas, panels, expects_names: false })
    }

    /// Draws the figure into a file or a stream.
    pub fn draw(&self, renderer: Renderer, to: Destination, job: Job) -> Result<Drawn> {
        let mut panels = Vec::new();
        for (dataset, request) in &self.panels {
            // This is part of opening a tree, and so is not counted in the scene's time.
            request.prepare(dataset.tree())?;
            panels.push(Panel::new(dataset.tree(), dataset.version(), request.clone()));
        }
        let start = Instant::now();
        let scene = concertina_scene::build_side_by_side(&self.canvas, &panels)?;
        let scene_ms = start.elapsed().as_secs_f64() * 1000.0;
        if self.expects_names && !self.canvas.bare {
            self.warn_of_missing_names(&scene, job);
        }
        match renderer {
            Renderer::Cpu(format) => {
                to.write(|out| format.write(&scene, out).map_err(concertina_import::Error::Write))?
            }
            Renderer::Gpu => draw_on_gpu(&scene, to)?,
        }
        Ok(Drawn {
            scene_ms,
            primitives: scene.primitives(),
            nodes_visited: scene.nodes_visited,
            rows: scene.names.leaves,
            labels_hidden: scene.names.hidden,
            labels_cut: scene.names.cut,
            has_all_leaves: self.panels.iter().all(|(_, request)| request.view.style == Style::Accordion),
        })
    }

    fn warn_of_missing_names(&self, scene: &Scene, job: Job) {
        // The clade that fills a treemap is named by its breadcrumbs.
        let fills_picture =
            |id| scene.regions().first().is_some_and(|region| region.target == Target::Node(id));
        let is_named = |id| fills_picture(id) || scene.labels().iter().any(|label| label.node == Some(id));
        let focus = self.panels.iter().flat_map(|(_, request)| &request.focus);
        if let count @ 1.. = focus.filter(|&&id| !is_named(id)).count() {
            let view = &self.panels[0].1.view;
            let has_weighted_areas = view.style == Style::Treemap && view.treemap.area_by.is_some();
            job.warn(Warning::FocusNotNamed { count, has_weighted_areas });
        }
    }
}

fn annotations_of(datasets: &[Dataset]) -> Result<Vec<Annotations>> {
    datasets.iter().map(|dataset| dataset.annotations(None)).collect()
}

fn check_count(trees: usize, canvas: &Canvas) -> Result<()> {
    match trees {
        0 => Err(Error::Refused("a figure needs a tree or an alignment".to_owned())),
        _ if trees > canvas.width_px.into() => {
            Err(Error::Refused(format!("the picture is too narrow for {trees} trees")))
        }
        _ => Ok(()),
    }
}

#[cfg(feature = "gpu")]
fn draw_on_gpu(scene: &Scene, to: Destination) -> Result<()> {
    let refused = |error: concertina_gpu::Error| Error::Refused(error.to_string());
    let pixels =
        concertina_gpu::Gpu::headless().and_then(|gpu| gpu.draw(scene.display_list())).map_err(refused)?;
    let size_px = [scene.frame.canvas.width_px, scene.frame.canvas.height_px];
    to.write(|out| {
        concertina_scene::write_png_pixels(size_px, &pixels, out).map_err(concertina_import::Error::Write)
    })
}

#[cfg(not(feature = "gpu"))]
fn draw_on_gpu(_: &Scene, _: Destination) -> Result<()> {
    Err(Error::Refused("this build of Concertina cannot use a graphics driver".to_owned()))
}
