//! `render`, and the picture that `view` writes where there is no display.

use std::path::{Path, PathBuf};

use anyhow::Result;
use concertina_api::text::{counted, group_digits};
use concertina_api::{Dataset, Destination, Drawn, Error, FigureRequest, Library, OpenRequest, Renderer};
use serde_json::json;

use crate::args::{Globals, RenderArgs};
use crate::terminal::{report, say};

pub fn run(library: &Library, globals: &Globals, args: &RenderArgs) -> Result<()> {
    let renderer = Renderer::for_file(&args.output, args.gpu).map_err(Error::from)?;
    let mut request = args.options.figure_request(&args.beside);
    request.size_px = args.size;
    request.scale = args.scale;
    request.is_bare = args.bare;
    let datasets = open_targets(library, globals, &args.targets)?;
    draw(library, globals, &datasets, &request, renderer, &args.output)
}

/// Opens the `FILE|REF` arguments for drawing. Files are added if they are new.
pub fn open_targets(library: &Library, globals: &Globals, targets: &[PathBuf]) -> Result<Vec<Dataset>> {
    let mut request = OpenRequest::default();
    request.targets = targets.to_vec();
    let opened = globals.run_job(|job| library.open_files(&request, job))?;
    Ok(opened
        .versions
        .into_iter()
        .map(|version| library.open_for_drawing(version))
        .collect::<Result<_, _>>()?)
}

pub fn draw(
    library: &Library,
    globals: &Globals,
    datasets: &[Dataset],
    request: &FigureRequest,
    renderer: Renderer,
    path: &Path,
) -> Result<()> {
    let drawn = globals.run_job(|job| {
        library.figure(datasets, request, job)?.draw(renderer, Destination::File(path), job)
    })?;
    if !globals.json && !request.is_bare && drawn.has_all_leaves {
        tell_of_missing_names(&drawn);
    }
    let mut json = json!(drawn);
    json["output"] = path.to_string_lossy().into();
    Ok(report(globals.json, &json, [format!("Wrote {}", path.display())])?)
}

fn tell_of_missing_names(drawn: &Drawn) {
    if drawn.labels_hidden > 0 {
        let [hidden, rows] = [drawn.labels_hidden, drawn.rows].map(group_digits);
        say(
            "note",
            format_args!(
                "no room for the names of {hidden} of {rows} leaves; try --focus NAME, or a taller --size"
            ),
        );
    }
    if drawn.labels_cut > 0 {
        say(
            "note",
            format_args!(
                "{} cut short; try a wider --size",
                counted(drawn.labels_cut, "name is", "names are")
            ),
        );
    }
}
