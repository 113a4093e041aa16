//! Adding a file to a store: recognising content that is there already, reading what is not, and publishing it.

use std::fs::File;
use std::io::{self, Seek};
use std::path::Path;

use concertina_store::{Access, Content, FileStamp, Reference, Source, Store, Version};

use crate::follow::{Inheritance, ViewCarrier};
use crate::formats::{self, Input, Reading, names_beside};
use crate::input::digest;
use crate::known::Known;
use crate::naming::{self, STDIN_PATH, dataset_of, fresh_name};
use crate::spill::Room;
use crate::{Error, Followed, Format, Progress, Result, Stage, Warning, Workbench, folder};

/// Which of a file's trees to take, or of its alignments if it has no tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeChoice {
    /// With a warning if there are more.
    First,
    /// Counted from 1.
    Number(u64),
    /// Each as a version.
    All,
}

impl TreeChoice {
    pub(crate) fn includes(self, number: u64) -> bool {
        match self {
            Self::First => number == 1,
            Self::Number(wanted) => number == wanted,
            Self::All => true,
        }
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AddOptions {
    /// The dataset to add a version to. By default it is named after the file.
    pub name: Option<String>,
    /// By default it is found from the content.
    #[doc(hidden)]
    pub format: Option<Format>,
    #[doc(hidden)]
    pub trees: TreeChoice,
    /// The heap budget in bytes.
    pub memory: u64,
    /// Whether columns that already hold this content are compared with their checksums before they are trusted.
    #[doc(hidden)]
    pub verify: bool,
    /// Whether a new version takes over the marks, notes, saved views and tables of the newest one before it.
    #[doc(hidden)]
    pub follows: bool,
    /// Turns a saved view of the first tree into one of the second, given where each leaf has gone, or leaves it behind.
    /// What a view holds is the viewer's to know, so the viewer supplies this. Without it, saved views do not follow.
    #[doc(hidden)]
    pub carry_view: Option<ViewCarrier>,
}

impl Default for AddOptions {
    fn default() -> Self {
        Self {
            name: None,
            format: None,
            trees: TreeChoice::First,
            memory: 512 << 20,
            verify: false,
            follows: true,
            carry_view: None,
        }
    }
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Added {
    /// The version of the last tree taken.
    pub version: Version,
    /// How many versions the store gained; 0 if it had this content under this name.
    pub new_versions: usize,
    pub warnings: Vec<Warning>,
    /// `None` if there was nothing to take over.
    #[doc(hidden)]
    pub followed: Option<Followed>,
}

/// Adds a file or a folder, or standard input for `-`. After an error the store is as it was.
pub fn add(store: &Store, path: &Path, options: &AddOptions, progress: &Progress) -> Result<Added> {
    let _span = tracing::info_span!("add", path = %path.display()).entered();
    options.name.as_deref().map(Reference::check_name).transpose()?;
    let (file, existing) = (naming::shown(path), store.versions()?);
    let (known, mut source) = (Known { store, existing: &existing, options }, Source::default());
    let intake = if path != Path::new(STDIN_PATH) && path.is_dir() { take_folder } else { take_file };
    let Reading { items: trees, companion: matrix, mut warnings, .. } =
        intake(path, &known, &mut source, progress)?;
    let is_alignment = trees.iter().any(|(_, content)| content.summary().is_alignment());
    if let (TreeChoice::First, count @ 2..) = (options.trees, source.trees_in_file) {
        warnings.insert(
            0,
            if is_alignment { Warning::SeveralAlignments { count } } else { Warning::SeveralTrees { count } },
        );
    }
    if let Some(version) = known.unchanged(&source) {
        if let Some(stamp) = source.stamp.filter(|_| version.source.path == source.path)
            && version.source.stamp != Some(stamp)
            && let Err(error) = store.restamp(version, stamp)
        {
            tracing::warn!(%error, "the file will be hashed again next time");
        }
        return Ok(Added { version: version.clone(), new_versions: 0, warnings, followed: None });
    }

    progress.check()?;
    let contents = trees.into_iter().map(|(number, content)| {
        let mut source = source.clone();
        source.tree = number;
        (content, source)
    });
    let mut contents: Vec<_> = contents.collect();
    if let Some(matrix) = matrix {
        accompany(store, &mut contents, matrix, options, progress, &mut warnings)?;
    }
    // Reading may have taken long, so the store is asked again.
    let (existing, mut inheritance) = (store.versions()?, Inheritance::default());
    let dataset = |existing: &[Version]| {
        let of_its_kind = existing.iter().filter(|old| old.is_alignment() == is_alignment);
        options.name.as_deref().or(dataset_of(&source.path, of_its_kind)).map(str::to_owned)
    };
    let name = dataset(&existing);
    let name = name.as_deref();
    if let Some(old) =
        existing.iter().find(|old| Some(old.name.as_str()) == name && old.is_alignment() != is_alignment)
    {
        let kind = if is_alignment { "a tree" } else { "an alignment" };
        return Err(Error::Refused {
            file,
            cause: format!("{:?} is {kind}; give this one another --name", old.name),
        });
    }
    let before =
        existing.iter().rfind(|version| Some(version.name.as_str()) == name).filter(|_| options.follows);
    if let Some((before, (content, source))) = before.zip(contents.last_mut()) {
        inheritance = Inheritance::arrange(store, before, (content, source), None, options, progress)?;
    }
    let choose_name =
        |existing: &[Version]| dataset(existing).unwrap_or_else(|| fresh_name(&source, existing));
    let mut versions = store.publish(choose_name, contents)?;
    let new_versions = versions.len();
    let version =
        versions.pop().ok_or(Error::Refused { file, cause: "the file holds no tree".to_owned() })?;
    let followed = before.and_then(|before| inheritance.finish(store, [before, &version]));
    Ok(Added { version, new_versions, warnings, followed })
}

/// Describes the file in `source`, and reads it unless the store has its content.
fn take_file(path: &Path, known: &Known, source: &mut Source, progress: &Progress) -> Result<Reading> {
    let file = naming::shown(path);
    let input = if path == Path::new(STDIN_PATH) {
        source.path = STDIN_PATH.to_owned();
        Input { path: None, bytes: Box::new(io::stdin()) }
    } else {
        let opened = open(path, known.existing, source, progress)?;
        Input {
            path: Some(path),
            bytes: Box::new(opened.map_err(|cause| Error::Open { file: file.clone(), cause })?),
        }
    };
    let items = known.shared(source);
    if !items.is_empty() {
        return Ok(Reading { items, in_file: source.trees_in_file, companion: None, warnings: Vec::new() });
    }
    progress.begin(Stage::Reading, source.bytes);
    let (reading, format, digest) = formats::read(known.store, &file, input, known.options, progress)?;
    (source.bytes, source.hash, source.format) = (digest.bytes, digest.hash, format.name().to_owned());
    (source.trees_in_file, source.has_matrix) = (reading.in_file, reading.companion.is_some());
    Ok(reading)
}

fn take_folder(path: &Path, known: &Known, source: &mut Source, progress: &Progress) -> Result<Reading> {
    let (file, Known { store, options, .. }) = (naming::shown(path), known);
    if options.format.is_some() || !options.trees.includes(1) {
        return Err(Error::refused(&file, "this is a folder, which has no format and is one tree"));
    }
    let mut listing =
        folder::list(path, &file, Room::new(store.scratch(), options.memory), source, progress)?;
    let (warnings, mut items) = (std::mem::take(&mut listing.warnings), known.shared(source));
    if items.is_empty() {
        items.push((1, listing.stage(store, &file, progress)?));
    }
    Ok(Reading { items, in_file: 1, companion: None, warnings })
}

/// Attaches a file's matrix to its trees, and has it published with them.
fn accompany(
    store: &Store,
    contents: &mut [(Content, Source)],
    matrix: Content,
    options: &AddOptions,
    progress: &Progress,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let rows = matrix.draft("");
    for (content, _) in contents.iter_mut() {
        let (version, mut more) = (content.draft(""), Vec::new());
        let tree = store.tree(&version, Access::Sweep)?;
        let bench = Workbench::new(store, &version, &tree, options.memory, progress);
        content.additions.attachment = bench.arrange(&rows, &mut more)?.1;
        more.extend(content.additions.attachment.is_none().then_some(Warning::MatrixApart));
        Warning::add_new_kinds(warnings, more);
    }
    if let Some((content, source)) = contents.first_mut() {
        let mut source = source.clone();
        (source.tree, source.trees_in_file) = (1, 1);
        content.companion = Some(Box::new((matrix, source)));
    }
    Ok(())
}

/// Opens a file and describes it in `source`. The hash is filled in only if the store may have this content, and
/// never for a pipe, which has no size and cannot be read twice.
fn open(
    path: &Path,
    existing: &[Version],
    source: &mut Source,
    progress: &Progress,
) -> Result<io::Result<File>> {
    let mut describe = || {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        source.path = naming::absolute(path);
        source.bytes = if metadata.is_file() { metadata.len() } else { 0 };
        source.stamp = FileStamp::of(&metadata);
        Ok(file)
    };
    let mut file = match describe() {
        Ok(file) => file,
        failed => return Ok(failed),
    };
    if let Some(Ok(names)) = names_beside(path).map(File::open) {
        source.names_hash = digest(names, progress)?.ok().map(|digest| digest.hash);
    }
    let mut same_size =
        existing.iter().map(|version| &version.source).filter(|old| old.bytes == source.bytes);
    if let Some(old) = same_size
        .clone()
        .find(|old| old.path == source.path && old.stamp.is_some() && old.stamp == source.stamp)
    {
        source.hash.clone_from(&old.hash);
    } else if source.bytes > 0 && same_size.next().is_some() {
        progress.begin(Stage::Comparing, source.bytes);
        match digest(&file, progress)?.and_then(|digest| file.rewind().map(|()| digest)) {
            Ok(digest) => source.hash = digest.hash,
            Err(error) => return Ok(Err(error)),
        }
    }
    Ok(Ok(file))
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    use super::*;

    #[test]
    fn a_pipe_is_added_beside_a_version_that_has_no_size() {
        let [home, folder] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let store = Store::open(home.path()).unwrap();
        let added = |path: &Path| add(&store, path, &AddOptions::default(), &Progress::default()).unwrap();
        std::fs::write(folder.path().join("file"), "text").unwrap();
        assert_eq!(added(folder.path()).version.source.bytes, 0);

        let (reader, mut writer) = io::pipe().unwrap();
        writer.write_all(b"(a,b,c);").unwrap();
        drop(writer);
        assert_eq!(added(Path::new(&format!("/dev/fd/{}", reader.as_raw_fd()))).version.summary.leaves, 3);
    }
}
