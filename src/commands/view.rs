//! `view`: the window, or a picture where there can be none.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use concertina_app::{Display, Launch};
use concertina_scene::Canvas;
use concertina_store::{Access, Store, Version};

use super::dataset::Dataset;
use super::picture::{self, Medium};
use super::{adding, panels};
use crate::args::values::DEFAULT_SIZE;
use crate::args::{Globals, ViewArgs, ViewOptions, wrong_usage};
use crate::describe;
use crate::terminal::{report, say};

pub fn run(store: Store, globals: &Globals, ViewArgs { targets, options, beside }: &ViewArgs) -> Result<()> {
    if targets.is_empty() && *options != (ViewOptions { theme: options.theme, ..ViewOptions::default() }) {
        wrong_usage("these view options need a FILE or REF");
    }
    let versions = adding::gather(&store, globals, targets)?;
    let open = |version: &Version| Dataset::of(&store, globals, version.clone(), Access::Sparse);
    let datasets = versions.iter().map(open).collect::<Result<Vec<_>>>()?;
    match (Display::connect(), versions.first()) {
        (Ok(display), first) => {
            let mut launch = Launch::default();
            (launch.memory, launch.theme) = (globals.memory, options.theme());
            (launch.is_facing, launch.is_linked) = (beside.facing, !beside.unlinked);
            launch.threshold = beside.threshold.unwrap_or(launch.threshold);
            for (own, dataset) in options.share_out(&datasets)?.iter().zip(datasets) {
                launch.openings.push(own.opening(&dataset)?);
            }
            display.run(store, launch)?;
            Ok(report(globals.json, first.map(describe::as_json).into(), [])?)
        }
        (Err(cause), Some(first)) => {
            let mut canvas = Canvas::new(DEFAULT_SIZE[0], DEFAULT_SIZE[1]);
            canvas.theme = options.theme().unwrap_or(canvas.theme);
            let panels = panels::arrange(&datasets, (options, beside), &canvas, true)?;
            let names: Vec<_> = versions.iter().map(|version| version.reference().to_string()).collect();
            say("note", format_args!("{cause}, so {} is drawn into a file", names.join(" beside ")));
            picture::write(
                &canvas,
                &panels,
                Medium::File(concertina_scene::PictureFormat::Png),
                &free_path(&first.name)?,
                globals,
            )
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
