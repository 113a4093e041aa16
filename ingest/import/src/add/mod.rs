//! Adds a file to a store in two steps: [`stage`] writes its columns, and [`PendingVersion::publish`] commits them.
//!
//! Between the two, a caller can give the new version marks, notes and tables, which are committed with it.

mod existing;
pub(crate) mod naming;
mod options;
mod pending;
mod source;

use std::path::Path;

use concertina_store::{Access, Content, Reference, Source, Store};

use crate::formats::FileContents;
use crate::{Progress, Result, TreeContext, Warning};
use existing::ExistingContent;
use naming::STDIN_PATH;
pub use options::{AddOptions, TreeChoice};
pub use pending::{Added, PendingVersion, check_dataset_kind};

/// The outcome of reading a file.
pub enum Staged {
    /// The dataset's newest version has this content already, so there is nothing to publish.
    Unchanged(Box<Added>),
    /// The file's columns are on disk, and the catalogue does not name them yet.
    New(Box<PendingVersion>),
}

/// Reads a file or a folder, or standard input for `-`. The store is as it was until the result is published.
pub fn stage(store: &Store, path: &Path, options: &AddOptions, progress: &Progress) -> Result<Staged> {
    let _span = tracing::info_span!("add", path = %path.display()).entered();
    options.name.as_deref().map(Reference::check_name).transpose()?;
    let known = ExistingContent { store, options };
    let mut source = Source::default();
    let is_folder = path != Path::new(STDIN_PATH) && path.is_dir();
    let read = if is_folder { source::read_folder } else { source::read_file };
    let FileContents { items, companion, mut warnings, .. } = read(path, &known, &mut source, progress)?;
    let is_alignment = items.iter().any(|(_, content)| content.summary().is_alignment());
    if let (TreeChoice::First, count @ 2..) = (options.trees, source.trees_in_file) {
        let warning =
            if is_alignment { Warning::SeveralAlignments { count } } else { Warning::SeveralTrees { count } };
        warnings.insert(0, warning);
    }
    if let Some(version) = known.unchanged(&source)? {
        if let Some(stamp) = source.stamp.filter(|_| version.source.path == source.path)
            && version.source.stamp != Some(stamp)
            && let Err(error) = store.restamp(&version, stamp)
        {
            tracing::warn!(%error, "the file will be hashed again next time");
        }
        return Ok(Staged::Unchanged(Added::without_new_version(version, warnings).into()));
    }
    progress.check()?;
    let with_source = |(number, content)| {
        let mut source = source.clone();
        source.tree = number;
        (content, source)
    };
    let mut contents: Vec<_> = items.into_iter().map(with_source).collect();
    if let Some(matrix) = companion {
        attach_matrix(store, &mut contents, matrix, options, progress, &mut warnings)?;
    }
    let pending = PendingVersion::of_file(&naming::shown(path), contents, options, warnings)?;
    Ok(Staged::New(pending.into()))
}

/// Attaches a file's matrix to its trees, and has it published with them.
fn attach_matrix(
    store: &Store,
    contents: &mut [(Content, Source)],
    matrix: Content,
    options: &AddOptions,
    progress: &Progress,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let rows = matrix.draft("");
    for (content, _) in contents.iter_mut() {
        let version = content.draft("");
        let mut more = Vec::new();
        let tree = store.tree(&version, Access::Sweep)?;
        let context = TreeContext::new(store, &version, &tree, options.memory, progress);
        content.additions.attachment = context.stage_attachment(&rows, &mut more)?.1;
        more.extend(content.additions.attachment.is_none().then_some(Warning::MatrixApart));
        Warning::add_new_kinds(warnings, more);
    }
    if let Some((content, source)) = contents.first_mut() {
        let mut source = source.clone();
        source.tree = 1;
        source.trees_in_file = 1;
        content.companion = Some(Box::new((matrix, source)));
    }
    Ok(())
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::{self, Write};
    use std::os::fd::AsRawFd;

    use super::*;

    #[test]
    fn a_pipe_is_added_beside_a_version_that_has_no_size() {
        let home = tempfile::tempdir().unwrap();
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(home.path()).unwrap();
        let added =
            |path: &Path| match stage(&store, path, &AddOptions::default(), &Progress::default()).unwrap() {
                Staged::New(pending) => pending.publish(&store).unwrap(),
                Staged::Unchanged(added) => *added,
            };
        std::fs::write(folder.path().join("file"), "text").unwrap();
        assert_eq!(added(folder.path()).version.source.bytes, 0);

        let (reader, mut writer) = io::pipe().unwrap();
        writer.write_all(b"(a,b,c);").unwrap();
        drop(writer);
        assert_eq!(added(Path::new(&format!("/dev/fd/{}", reader.as_raw_fd()))).version.summary.leaves, 3);
    }
}
