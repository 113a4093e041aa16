//! `view`: the window, or a picture where there can be none.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use concertina_app::{Display, Launch};
use concertina_scene::Canvas;
use concertina_store::{Access, Store};

use super::adding;
use super::dataset::Dataset;
use super::picture::{self, Medium};
use crate::args::values::DEFAULT_SIZE;
use crate::args::{Globals, ViewArgs, ViewOptions, wrong_usage};
use crate::describe;
use crate::terminal::{report, say};

pub fn run(store: Store, globals: &Globals, ViewArgs { targets, options }: &ViewArgs) -> Result<()> {
    if targets.is_empty() && *options != (ViewOptions { theme: options.theme, ..ViewOptions::default() }) {
        wrong_usage("these view options need a FILE or REF");
    }
    let first = adding::gather(&store, globals, targets)?.into_iter().next();
    let dataset =
        first.clone().map(|version| Dataset::of(&store, globals, version, Access::Sparse)).transpose()?;
    match (Display::connect(), dataset) {
        (Ok(display), dataset) => {
            let mut launch = Launch::default();
            (launch.memory, launch.theme) = (globals.memory, options.theme());
            launch.opening = dataset.map(|dataset| options.opening(&dataset)).transpose()?;
            display.run(store, launch)?;
            Ok(report(globals.json, first.as_ref().map(describe::as_json).into(), [])?)
        }
        (Err(cause), Some(dataset)) => {
            let (request, _) =
                options.request(&dataset, Canvas::new(DEFAULT_SIZE[0], DEFAULT_SIZE[1]), true)?;
            say("note", format_args!("{cause}, so {} is drawn into a file", dataset.version.reference()));
            picture::write(&dataset.tree, &request, Medium::Png, &free_path(&dataset.version.name)?, globals)
        }
        (Err(cause), None) => {
            bail!("{cause}. Name a tree file to get a picture of it, or see `concertina --help`")
        }
    }
}

/// A name in the working folder that no file has. Nobody asked for this picture by name, so it replaces nothing.
fn free_path(dataset: &str) -> Result<PathBuf> {
    let is_plain = |character: char| character.is_alphanumeric() || "-_.".contains(character);
    let stem: String = dataset.chars().take(50).map(|c| if is_plain(c) { c } else { '_' }).collect();
    let (folder, stem) =
        (std::env::current_dir().context("the working folder")?, stem.trim_start_matches('.'));
    let numbered = (2u32..).map(|number| format!("{stem}-{number}.png"));
    let mut paths = [format!("{stem}.png")].into_iter().chain(numbered).map(|name| folder.join(name));
    paths.find(|path| path.symlink_metadata().is_err()).context("no file name is free")
}
