//! From a `FILE|REF` argument to a stored version.

use std::path::Path;

use anyhow::{Result, bail};
use concertina_ingest::{AddOptions, Added};
use concertina_store::{Error, Reference, Store, Version};

use crate::args::Globals;
use crate::describe;
use crate::meter::metered;
use crate::terminal::say;

pub fn add(store: &Store, path: &Path, options: &AddOptions) -> Result<Added> {
    let added = metered(|progress| concertina_ingest::add(store, path, options, progress))?;
    for warning in &added.warnings {
        say("warning", format_args!("{}: {warning}", path.display()));
    }
    Ok(added)
}

pub fn stored(store: &Store, text: &str) -> Result<Version> {
    match store.resolve(&Reference::parse(text)) {
        Err(error @ Error::NoDataset(_)) => {
            let file = Path::new(text).canonicalize().ok().filter(|path| path.is_file());
            let versions = store.versions()?;
            match file.map(|file| versions.iter().rfind(|version| Path::new(&version.source.path) == file)) {
                Some(Some(version)) => bail!("{error}; that file was added as {:?}", version.name),
                Some(None) => bail!("{error}; `concertina add` reads that file into the store"),
                None => bail!("{error}; `concertina ls` lists those that it has"),
            }
        }
        found => Ok(found?),
    }
}

/// A file comes before a dataset of the same name, and a dataset before a folder.
pub fn added_or_stored(store: &Store, globals: &Globals, target: &Path) -> Result<Version> {
    let is_file = target == Path::new("-") || target.metadata().is_ok_and(|metadata| !metadata.is_dir());
    if !is_file {
        match store.resolve(&Reference::parse(&target.to_string_lossy())) {
            Err(Error::NoDataset(_)) if matches!(target.try_exists(), Ok(false)) => {
                bail!("{}: there is no such file, and the store has no such dataset", target.display())
            }
            Err(Error::NoDataset(_)) => {}
            found => return Ok(found?),
        }
    }
    let mut options = AddOptions::default();
    options.memory = globals.memory;
    let added = add(store, target, &options)?;
    if added.new_versions > 0 && !globals.json {
        say("added", describe::in_brief(&added.version));
    }
    Ok(added.version)
}
