//! Takes a file's trees and alignments from its reader, and stages those that are wanted.

use std::path::Path;

use concertina_store::{Content, Staging, Store, TreeSummary};

use super::rows::Rows;
use crate::TreeBuilder;
use crate::input::Scanner;
use crate::sink::{Discard, Sink};
use crate::{AddOptions, Error, Progress, Result, Stage, TreeChoice, Warning};
use concertina_sort::MemoryBudget;

pub(crate) struct FileContents {
    /// Trees, or alignments if the file has no tree. Each has its place in the file, from 1.
    pub items: Vec<(u64, Content)>,
    pub in_file: u64,
    /// The first alignment of a file that has trees too.
    pub companion: Option<Content>,
    pub warnings: Vec<Warning>,
}

#[derive(Default)]
struct Found {
    staged: Vec<(u64, Content)>,
    count: u64,
}

/// What a reader needs in order to keep parts of a file in working files.
#[derive(Clone)]
pub(super) struct ReadContext<'a> {
    pub file: &'a str,
    pub budget: MemoryBudget,
    pub progress: &'a Progress,
}

pub(super) struct ImportCollector<'a> {
    store: &'a Store,
    options: &'a AddOptions,
    pub file: &'a str,
    /// The file's path, or `None` for standard input.
    pub path: Option<&'a Path>,
    pub progress: &'a Progress,
    pub budget: MemoryBudget,
    trees: Found,
    alignments: Found,
    warnings: Vec<Warning>,
    /// True if a fault may be forgiven that lies after what is wanted. That is so where a file has one part after
    /// another, and its program may still be running.
    pub forgives_rest: bool,
    is_skipping: bool,
    /// The fault of the first part that was passed over. It is the error if no other part can be read.
    first_fault: Option<Error>,
}

impl<'a> ImportCollector<'a> {
    pub fn new(
        store: &'a Store,
        file: &'a str,
        path: Option<&'a Path>,
        options: &'a AddOptions,
        progress: &'a Progress,
    ) -> Self {
        let budget = MemoryBudget::new(store.scratch(), options.memory);

        Self {
            store,
            options,
            file,
            path,
            progress,
            budget,
            trees: Found::default(),
            alignments: Found::default(),
            warnings: Vec::new(),
            forgives_rest: false,
            is_skipping: false,
            first_fault: None,
        }
    }

    pub fn memory(&self) -> u64 {
        self.options.memory
    }

    pub fn warn(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        Warning::add_new_kinds(&mut self.warnings, warnings);
    }

    pub fn context(&self) -> ReadContext<'a> {
        ReadContext { file: self.file, budget: self.budget.clone(), progress: self.progress }
    }

    /// Turns the fault of a matrix into a warning, so that the file's other parts can still be used. `pass` takes the
    /// reader to the end of that matrix.
    pub fn without_matrix(&mut self, error: Error, pass: impl FnOnce() -> Result<()>) -> Result<()> {
        let Error::Syntax { position, cause, .. } = &error else { return Err(error) };
        match pass() {
            Err(Error::Syntax { .. }) => return Err(error),
            outcome => outcome?,
        }
        self.warn([Warning::LeftOut { position: *position, what: format!("a matrix, since {cause}") }]);
        self.first_fault.get_or_insert(error);
        self.is_skipping = false;
        Ok(())
    }

    pub fn wants_tree(&self) -> bool {
        self.options.trees.includes(self.trees.count + 1)
    }

    /// Takes the file's next tree, which `read` gives to the sink.
    pub fn tree(&mut self, read: impl FnOnce(&mut dyn Sink) -> Result<Vec<Warning>>) -> Result<()> {
        if self.wants_tree() {
            return self.wanted_tree(|builder| read(builder));
        }
        self.unwanted(|| read(&mut Discard))?;
        self.trees.count += 1;
        Ok(())
    }

    /// Takes a tree that is wanted. It is for the reader that cannot afford a call through a pointer for each node.
    pub fn wanted_tree(&mut self, read: impl FnOnce(&mut TreeBuilder) -> Result<Vec<Warning>>) -> Result<()> {
        let mut builder = TreeBuilder::new(self.file, self.budget.clone());
        let staging = self.store.stage()?;
        let warnings = tracing::info_span!("parse").in_scope(|| read(&mut builder))?;
        let _resume = self.progress.interlude(Stage::Indexing, builder.work());
        let (summary, duplicates) = builder.write_columns(&staging, self.progress)?;
        self.warn(warnings.into_iter().chain(duplicates));
        self.trees.add(staging, summary, self.progress)
    }

    /// Runs a step whose failure `finish` may forgive.
    pub fn unwanted<T>(&mut self, step: impl FnOnce() -> Result<T>) -> Result<T> {
        self.is_skipping = true;
        step().inspect(|_| self.is_skipping = false)
    }

    /// Takes the next alignment of a format that has no trees.
    pub fn alignment(&mut self, read: impl FnOnce(&mut Rows) -> Result<Vec<Warning>>) -> Result<()> {
        self.take_alignment(self.options.trees.includes(self.alignments.count + 1), read)
    }

    /// Takes the next alignment of a format that may have trees too. The first matrix is kept for them.
    pub fn matrix(&mut self, read: impl FnOnce(&mut Rows) -> Result<Vec<Warning>>) -> Result<()> {
        let is_first = self.alignments.count == 0;
        self.take_alignment(is_first || self.options.trees.includes(self.alignments.count + 1), read)
    }

    fn take_alignment(
        &mut self,
        is_wanted: bool,
        read: impl FnOnce(&mut Rows) -> Result<Vec<Warning>>,
    ) -> Result<()> {
        let mut rows = Rows::new(self.file, &self.budget, self.progress, is_wanted)?;
        if !is_wanted {
            self.unwanted(|| read(&mut rows))?;
            self.alignments.count += 1;
            return Ok(());
        }
        let staging = self.store.stage()?;
        let warnings = tracing::info_span!("parse").in_scope(|| read(&mut rows))?;
        let _resume = self.progress.interlude(Stage::Indexing, 0);
        let (summary, duplicates) = rows.write(&staging)?;
        self.warn(warnings.into_iter().chain(duplicates));
        self.alignments.add(staging, summary, self.progress)
    }

    /// Returns what was staged, or the error to report. `outcome` is the reader's result.
    pub fn finish(mut self, outcome: Result<()>, scanner: &Scanner) -> Result<FileContents> {
        // Any text up to a semicolon is a tree of one node, which is no sign that the file is Newick.
        let has_real_tree = self.trees.staged.iter().any(|(_, content)| content.summary().nodes > 1);
        let has_only_rows = self.trees.count == 0 && !self.alignments.staged.is_empty();
        let is_enough =
            has_real_tree && self.is_skipping || has_only_rows && self.options.trees != TreeChoice::All;
        match outcome {
            Err(Error::Syntax { position, cause, .. }) if self.forgives_rest && is_enough => {
                self.warn([Warning::UnreadableRest { position, cause }]);
            }
            outcome => outcome?,
        }
        if let Some(fault) = self.first_fault.take().filter(|_| self.trees.count + self.alignments.count == 0)
        {
            return Err(fault);
        }
        self.warn(scanner.warning());
        let Self { trees, mut alignments, mut warnings, options, file, .. } = self;
        let (found, what, companion) = if trees.count > 0 {
            if let count @ 2.. = alignments.count {
                let what = format!("all but the first of its {count} matrices");
                warnings.push(Warning::LeftOut { position: scanner.position(), what });
            }
            (trees, "tree", alignments.staged.into_iter().next().map(|(_, content)| content))
        } else {
            alignments.staged.retain(|&(number, _)| options.trees.includes(number));
            (alignments, "alignment", None)
        };
        let left_out = warnings.iter().find(|warning| matches!(warning, Warning::LeftOut { .. }));
        match (found.count, options.trees, left_out) {
            (0, _, Some(Warning::LeftOut { position, what })) => {
                Err(scanner.error_at(*position, format!("Concertina cannot show {what}")))
            }
            (0, ..) => Err(scanner.error_here("the file holds no tree or alignment")),
            (count, TreeChoice::Number(number), _) if found.staged.is_empty() => {
                Err(Error::refused(file, format!("there is no {what} {number}: the file holds {count}")))
            }
            (in_file, ..) => Ok(FileContents { items: found.staged, in_file, companion, warnings }),
        }
    }
}

impl Found {
    fn add(&mut self, staging: Staging, summary: TreeSummary, progress: &Progress) -> Result<()> {
        progress.begin(Stage::Saving, 0);
        self.count += 1;
        self.staged.push((self.count, Content::new(staging, summary)?));
        Ok(())
    }
}
