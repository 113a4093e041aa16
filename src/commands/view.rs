//! `view`: the window, or a picture where there can be none.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use concertina_api::{Dataset, Library, PictureFormat, Renderer};

use super::render;
use crate::args::{Globals, ViewArgs, ViewOptions, wrong_usage};
use crate::terminal::say;

pub fn run(library: Library, globals: &Globals, args: &ViewArgs) -> Result<()> {
    let ViewArgs { targets, options, .. } = args;
    if targets.is_empty() && *options != (ViewOptions { theme: options.theme, ..ViewOptions::default() }) {
        wrong_usage("these view options need a FILE or REF");
    }
    let datasets = render::open_targets(&library, globals, targets)?;
    #[cfg(feature = "gui")]
    let obstacle = match concertina_app::Display::connect() {
        Ok(display) => return explore(display, library, globals, args, datasets),
        Err(error) => error.to_string(),
    };
    #[cfg(not(feature = "gui"))]
    let obstacle = "this build of Concertina has no window".to_owned();
    draw_instead(&library, globals, args, &datasets, &obstacle)
}

#[cfg(feature = "gui")]
fn explore(
    display: concertina_app::Display,
    library: Library,
    globals: &Globals,
    args: &ViewArgs,
    datasets: Vec<Dataset>,
) -> Result<()> {
    let mut launch = concertina_app::Launch::default();
    launch.openings = globals.run_job(|job| library.openings(&datasets, &args.options.request(), job))?;
    launch.beside = args.beside.request();
    launch.theme = args.options.theme();
    let first = datasets.into_iter().next().map(|dataset| concertina_api::VersionInfo::of(dataset.version()));
    display.explore(library, launch)?;
    Ok(crate::terminal::report(globals.json, &first, [])?)
}

fn draw_instead(
    library: &Library,
    globals: &Globals,
    args: &ViewArgs,
    datasets: &[Dataset],
    obstacle: &str,
) -> Result<()> {
    let Some(first) = datasets.first() else {
        bail!("{obstacle}. Name a tree file to get a picture of it, or see `concertina --help`")
    };
    let mut request = args.options.figure_request(&args.beside);
    request.view.starts_as_left = true;
    let names: Vec<_> = datasets.iter().map(|dataset| dataset.version().reference().to_string()).collect();
    say("note", format_args!("{obstacle}, so {} is drawn into a file", names.join(" beside ")));
    let path = free_path(&first.version().name)?;
    render::draw(library, globals, datasets, &request, Renderer::Cpu(PictureFormat::Png), &path)
}

/// Finds a name in the working folder that no file has. Nobody asked for this picture by name, so it replaces nothing.
fn free_path(dataset: &str) -> Result<PathBuf> {
    let is_plain = |character: char| character.is_alphanumeric() || "-_.".contains(character);
    let stem: String = dataset.chars().take(50).map(|c| if is_plain(c) { c } else { '_' }).collect();
    let stem = stem.trim_start_matches('.');
    let folder = std::env::current_dir().context("the working folder")?;
    let numbered = (2u32..).map(|number| format!("{stem}-{number}.png"));
    let mut paths = [format!("{stem}.png")].into_iter().chain(numbered).map(|name| folder.join(name));
    paths.find(|path| path.symlink_metadata().is_err()).context("no file name is free")
}
