//! `view`: the window, or a picture where there can be none.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use concertina_app::{Launch, Opening};
use concertina_scene::Canvas;
use concertina_store::{Access, Store, Version};

use super::picture::{Medium, Picture};
use super::target;
use crate::args::{Globals, ViewArgs, wrong_usage};
use crate::describe;
use crate::terminal::{report, say};
use crate::values::{DEFAULT_SIZE, picture_size};

pub fn run(store: Store, globals: &Globals, args: &ViewArgs) -> Result<()> {
    if args.targets.is_empty() && (args.options.cladogram || !args.options.focus.is_empty()) {
        wrong_usage("--cladogram and --focus need a FILE or REF");
    }
    let versions = args.targets.iter().map(|target| target::added_or_stored(&store, globals, target));
    let versions = versions.collect::<Result<Vec<_>>>()?;
    let mut launch = Launch::default();
    (launch.memory, launch.theme) = (globals.memory, args.options.theme());
    if let Some(version) = versions.first() {
        let mut opening = Opening::new(version.clone());
        opening.focus = args.options.focus_nodes(version, &store.tree(version, Access::Sparse)?)?;
        opening.as_cladogram = args.options.cladogram;
        launch.opening = Some(opening);
    }
    let display = match concertina_app::Display::connect() {
        Ok(display) => display,
        Err(cause) => return draw_instead(&store, globals, args, &versions, &cause),
    };
    display.run(store, launch)?;
    Ok(report(globals.json, versions.first().map(describe::as_json).into(), [])?)
}

fn draw_instead(
    store: &Store,
    globals: &Globals,
    args: &ViewArgs,
    versions: &[Version],
    cause: &concertina_app::Error,
) -> Result<()> {
    let Some(version) = versions.first() else {
        bail!("{cause}. Name a tree file to get a picture of it, or see `concertina --help`")
    };
    say("note", format_args!("{cause}, so {} is drawn into a file", version.reference()));
    let [width, height] = picture_size(DEFAULT_SIZE).map_err(anyhow::Error::msg)?;
    let path = &free_path(&version.name)?;
    let canvas = Canvas::new(width, height);
    let picture = Picture { path, medium: Medium::Png, canvas, options: &args.options, from_last_view: true };
    Ok(report(globals.json, picture.write(store, version)?, [format!("Wrote {}", path.display())])?)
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
