//! Files that are dropped or chosen: trees, tables and marks.

use std::path::{Path, PathBuf};

use concertina_ingest::{AddOptions, Error, FileKind, Progress, Result, Warning, Workbench};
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
    /// Trees are added and opened; several of them side by side. Tables go to all of those, or else to the versions
    /// that are `open`. Marks go to the first.
    pub fn add(&mut self, paths: Vec<PathBuf>, open: Vec<Version>, is_beside: bool) {
        let Some(first) = paths.first() else { return };
        let (store, options) = (self.store.clone(), self.options());
        self.start(file_name(first), move |progress, news| {
            let (trees, others): (Vec<_>, Vec<_>) = paths
                .iter()
                .map(|path| (FileKind::of(path), path))
                .partition(|(kind, _)| *kind == FileKind::Tree);
            let mut intake = Intake { store: &store, options, progress, news };
            // What came with a tree that failed is not meant for those that were open.
            let mut versions = if trees.is_empty() { open } else { Vec::new() };
            for (_, path) in &trees {
                let placing = match trees.len() {
                    _ if is_beside || !versions.is_empty() => Placing::Beside,
                    1 => Placing::Instead(None),
                    _ => Placing::Alone,
                };
                intake.attempt(path, |intake| intake.tree(path, placing, &mut versions));
            }
            for (kind, path) in others {
                if versions.is_empty() {
                    let cause = "open the tree that it describes first".to_owned();
                    intake.news.extend(failure(Error::Refused { file: file_name(path), cause }));
                }
                for version in versions.iter_mut().take(if kind == FileKind::Marks { 1 } else { usize::MAX })
                {
                    intake.attempt(path, |intake| intake.attach(kind, path, version));
                }
            }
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

    fn tree(&mut self, path: &Path, placing: Placing, versions: &mut Vec<Version>) -> Result<Vec<Warning>> {
        let added = concertina_ingest::add(self.store, path, &self.options, self.progress)?;
        self.news.push(News::Stored(added.version.clone().into(), placing));
        self.news
            .extend(added.followed.as_ref().map(|followed| News::Notice(Notice::followed("", followed))));
        versions.push(added.version);
        Ok(added.warnings)
    }

    fn attach(&mut self, kind: FileKind, path: &Path, version: &mut Version) -> Result<Vec<Warning>> {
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
