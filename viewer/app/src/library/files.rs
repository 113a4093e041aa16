//! Files that are dropped or chosen: trees, alignments, tables and marks.

use std::path::{Path, PathBuf};

use concertina_ingest::{AddOptions, Added, Error, FileKind, Progress, Result, Warning, Workbench};
use concertina_store::{Access, Store, Version};

use super::{Library, News, failure};
use crate::desk::Placing;
use crate::panels::Notice;

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

struct Intake<'a> {
    store: &'a Store,
    options: AddOptions,
    progress: &'a Progress,
    news: &'a mut Vec<News>,
}

impl Library {
    /// Trees are added and opened; several of them side by side. Alignments and tables go to all of those, or else to
    /// the versions that are `open`. Marks go to the first. An alignment that fits no open tree opens by itself.
    pub fn add(&mut self, paths: Vec<PathBuf>, open: Vec<Version>, is_beside: bool) {
        let Some(first) = paths.first() else { return };
        let (store, options) = (self.store.clone(), self.options());
        self.start(file_name(first), move |progress, news| {
            let kinds: Vec<_> = FileKind::of_each(&paths).into_iter().zip(&paths).collect();
            let mut intake = Intake { store: &store, options, progress, news };
            let (mut trees, mut alignments, mut tree_count) = (Vec::new(), Vec::new(), 0);
            for &(kind, path) in
                kinds.iter().filter(|(kind, _)| !matches!(kind, FileKind::Table | FileKind::Marks))
            {
                let before = alignments.len();
                intake.attempt(path, |intake| {
                    let Added { version, warnings, .. } = intake.add(path)?;
                    if version.is_alignment() { &mut alignments } else { &mut trees }.push((path, version));
                    Ok(warnings)
                });
                tree_count += usize::from(kind != FileKind::Alignment && alignments.len() == before);
            }
            // What came with a tree that failed is not meant for those that were open.
            let mut versions = if tree_count == 0 { open } else { Vec::new() };
            for (_, version) in trees {
                let placing = match tree_count {
                    _ if is_beside || !versions.is_empty() => Placing::Beside,
                    1 => Placing::Instead(None),
                    _ => Placing::Alone,
                };
                intake.news.push(News::Stored(version.clone().into(), placing));
                versions.push(version);
            }
            for (path, source) in alignments {
                intake.attempt(path, |intake| {
                    intake.alignment(source, &mut versions, (tree_count > 0, is_beside))
                });
            }
            for &(kind, path) in
                kinds.iter().filter(|(kind, _)| matches!(kind, FileKind::Table | FileKind::Marks))
            {
                if versions.is_empty() {
                    let cause = "open the tree that it describes first".to_owned();
                    intake.news.extend(failure(Error::Refused { file: file_name(path), cause }));
                }
                for version in versions.iter_mut().take(if kind == FileKind::Marks { 1 } else { usize::MAX })
                {
                    intake.attempt(path, |intake| intake.annotate(kind, path, version));
                }
            }
            Ok(())
        });
    }

    /// Puts a stored alignment beside a tree.
    pub fn attach(&mut self, source: Version, mut version: Version) {
        let (store, options) = (self.store.clone(), self.options());
        self.start(source.reference().to_string(), move |progress, news| {
            let mut intake = Intake { store: &store, options, progress, news };
            intake.attempt(Path::new(&source.name), |intake| intake.attach(&source, &mut version));
            Ok(())
        });
    }
}

impl Intake<'_> {
    fn attempt(&mut self, path: &Path, read: impl FnOnce(&mut Self) -> Result<Vec<Warning>>) {
        let notice = |warning: &Warning| Notice::warning(format!("{}: {warning}", file_name(path)));
        match read(self) {
            Ok(warnings) => self.news.extend(warnings.iter().map(notice).map(News::Notice)),
            Err(error) => self.news.extend(failure(error)),
        }
    }

    fn add(&mut self, path: &Path) -> Result<Added> {
        let added = concertina_ingest::add(self.store, path, &self.options, self.progress)?;
        self.news
            .extend(added.followed.as_ref().map(|followed| News::Notice(Notice::followed("", followed))));
        Ok(added)
    }

    fn alignment(
        &mut self,
        source: Version,
        versions: &mut Vec<Version>,
        (came_with_trees, is_beside): (bool, bool),
    ) -> Result<Vec<Warning>> {
        let (mut warnings, mut is_shown) = (Vec::new(), false);
        for version in versions.iter_mut().filter(|version| !version.is_alignment()) {
            match self.attach(&source, version) {
                Err(Error::Refused { .. }) if !came_with_trees => continue,
                attached => warnings.extend(attached?),
            }
            is_shown = true;
        }
        if !is_shown {
            let placing = if is_beside { Placing::Beside } else { Placing::Instead(None) };
            self.news.push(News::Stored(source.clone().into(), placing));
            *versions = vec![source];
        }
        Ok(warnings)
    }

    fn attach(&mut self, source: &Version, version: &mut Version) -> Result<Vec<Warning>> {
        let tree = self.store.tree(version, Access::Sweep)?;
        let attached =
            Workbench::new(self.store, version, &tree, self.options.memory, self.progress).attach(source)?;
        self.news.push(News::Notice(Notice::remark(attached.report().join("\n"))));
        *version = attached.version;
        self.news.push(News::Stored(version.clone().into(), Placing::Nowhere));
        Ok(attached.warnings)
    }

    fn annotate(&mut self, kind: FileKind, path: &Path, version: &mut Version) -> Result<Vec<Warning>> {
        let (tree, mut warnings) = (self.store.tree(version, Access::Sweep)?, Vec::new());
        let bench = Workbench::new(self.store, version, &tree, self.options.memory, self.progress);
        if kind == FileKind::Marks {
            self.news.push(News::MarksRead(version.reference(), bench.import_marks(path, &mut warnings)?));
            return Ok(warnings);
        }
        let joined = bench.join_table(path, None)?;
        self.news.push(News::Notice(Notice::remark(joined.report().join("\n"))));
        *version = joined.version;
        self.news.push(News::Stored(version.clone().into(), Placing::Nowhere));
        Ok(joined.warnings)
    }
}
