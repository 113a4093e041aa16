//! The window's dealings with the store and with files: listing, opening, adding, exporting and saving views.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use concertina_ingest::{AddOptions, Error, FileKind, Progress, Warning, Workbench};
use concertina_scene::{View, load_fonts_for};
use concertina_store::{Access, Annotations, Edit, Reference, Scale, Store, Version};

use crate::Opening;
use crate::panels::Notice;
use crate::subject::Subject;
use crate::worker::{Order, Worker};

pub enum News {
    Listed(Vec<Version>),
    /// A version that is new or has new fields, and should be shown.
    Stored(Box<Version>),
    Opened(Box<Opened>),
    MarksRead(Reference, Vec<Edit>),
    Notice(Notice),
}

pub struct Opened {
    pub opening: Opening,
    pub subject: Subject,
    pub as_left: View,
    pub annotations: Annotations,
}

type Errand = Box<dyn FnOnce(&Arc<Store>) -> concertina_store::Result<Option<News>> + Send>;
type Task = Box<dyn FnOnce(&Progress, &mut Vec<News>) -> concertina_ingest::Result<()> + Send>;

/// Long work that is running, or waits for its turn.
pub struct Job {
    pub file_name: String,
    pub progress: Arc<Progress>,
}

pub struct Library {
    store: Arc<Store>,
    memory: u64,
    /// In order, so that a view which was saved is the one that is opened next.
    errands: Worker<Errand, Option<News>>,
    runner: Worker<(Task, Arc<Progress>), Vec<News>>,
    pub jobs: VecDeque<Job>,
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn failure(error: Error) -> Option<News> {
    (!matches!(error, Error::Cancelled)).then(|| News::Notice(Notice::failure(error)))
}

impl Library {
    pub fn new(context: &egui::Context, store: Store, memory: u64) -> Self {
        let store = Arc::new(store);
        let shared = store.clone();
        let errands = Worker::spawn(context, Order::All, move |errand: Errand, _| {
            errand(&shared).unwrap_or_else(|error| failure(error.into()))
        });
        let runner = Worker::spawn(context, Order::All, |(task, progress): (Task, Arc<Progress>), _| {
            let mut news = Vec::new();
            let failed = task(&progress, &mut news).err();
            news.extend(failed.and_then(failure));
            news
        });
        Self { store, memory, errands, runner, jobs: VecDeque::new() }
    }

    pub fn list(&self) {
        self.errands.ask(Box::new(|store| {
            let versions = store.versions()?;
            versions.iter().for_each(|version| load_fonts_for(&version.name));
            Ok(Some(News::Listed(versions)))
        }));
    }

    pub fn open(&self, opening: Opening) {
        let memory = self.memory;
        self.errands.ask(Box::new(move |store| {
            let version = opening.version.clone();
            let (tree, as_left) = (store.tree(&version, Access::Sparse)?, View::as_left(store, &version)?);
            tree.outline(as_left.layout).prefetch_overview();
            for field in version.fields() {
                load_fonts_for(&field.name);
                if let Scale::Categories { common, .. } = &field.scale {
                    common.iter().for_each(|(value, _)| load_fonts_for(value));
                }
            }
            let annotations = store.annotations(&version, None)?;
            let subject = Subject { store: store.clone(), version, tree, memory };
            Ok(Some(News::Opened(Box::new(Opened { opening, subject, as_left, annotations }))))
        }));
    }

    pub fn save(&self, version: Version, view: View) {
        self.errands.ask(Box::new(move |store| {
            let failure = store.set_last_view(&version, &view).err();
            Ok(failure.map(|error| {
                News::Notice(Notice::warning(format!("This view will not be remembered: {error}")))
            }))
        }));
    }

    /// Runs a task on a file after those that are waiting.
    pub fn start(
        &mut self,
        path: &Path,
        task: impl FnOnce(&Progress, &mut Vec<News>) -> concertina_ingest::Result<()> + Send + 'static,
    ) {
        let progress = Arc::<Progress>::default();
        self.runner.ask((Box::new(task), progress.clone()));
        self.jobs.push_back(Job { file_name: file_name(path), progress });
    }

    /// Trees are added and opened. Tables and marks go to the last of those, or else to the version that is `open`.
    pub fn add(&mut self, paths: Vec<PathBuf>, mut open: Option<Version>) {
        let (Some(first), store, memory) = (paths.first().cloned(), self.store.clone(), self.memory) else {
            return;
        };
        self.start(&first, move |progress, news| {
            let mut files: Vec<_> = paths.into_iter().map(|path| (FileKind::of(&path), path)).collect();
            files.sort_by_key(|(kind, _)| *kind != FileKind::Tree);
            for (kind, path) in files {
                match add_file(&store, (kind, &path), &mut open, memory, progress, news) {
                    Ok(warnings) => {
                        let notice =
                            |warning: &Warning| Notice::warning(format!("{}: {warning}", file_name(&path)));
                        news.extend(warnings.iter().map(notice).map(News::Notice));
                    }
                    Err(error) => {
                        // What came with a tree that failed is not meant for the one that was open.
                        open.take_if(|_| kind == FileKind::Tree);
                        news.extend(failure(error));
                    }
                }
            }
            Ok(())
        });
    }

    pub fn cancel_jobs(&self) {
        self.jobs.iter().for_each(|job| job.progress.cancel());
    }

    pub fn is_busy(&self) -> bool {
        self.errands.is_busy() || self.runner.is_busy()
    }

    pub fn news(&mut self) -> Vec<News> {
        let mut news: Vec<_> = std::iter::from_fn(|| self.errands.take()).flatten().collect();
        while let Some(more) = self.runner.take() {
            self.jobs.pop_front();
            news.extend(more);
        }
        news
    }
}

fn add_file(
    store: &Store,
    (kind, path): (FileKind, &Path),
    open: &mut Option<Version>,
    memory: u64,
    progress: &Progress,
    news: &mut Vec<News>,
) -> concertina_ingest::Result<Vec<Warning>> {
    let (version, warnings) = match (kind, open.as_ref()) {
        (FileKind::Tree, _) => {
            let mut options = AddOptions::default();
            (options.memory, options.verify) = (memory, true);
            concertina_ingest::add(store, path, &options, progress)
                .map(|added| (added.version, added.warnings))?
        }
        (_, None) => {
            return Err(Error::Refused {
                file: file_name(path),
                cause: "open the tree that it describes first".to_owned(),
            });
        }
        (_, Some(version)) => {
            let (tree, mut warnings) = (store.tree(version, Access::Sweep)?, Vec::new());
            let bench = Workbench::new(store, version, &tree, memory, progress);
            if kind == FileKind::Marks {
                news.push(News::MarksRead(version.reference(), bench.import_marks(path, &mut warnings)?));
                return Ok(warnings);
            }
            let joined = bench.join_table(path, None)?;
            news.push(News::Notice(Notice::remark(joined.report().join("\n"))));
            (joined.version, joined.warnings)
        }
    };
    news.push(News::Stored(open.insert(version).clone().into()));
    Ok(warnings)
}

impl Drop for Library {
    /// Half-written files are cleared away, and the last view reaches the disk.
    fn drop(&mut self) {
        self.cancel_jobs();
        self.runner.finish();
        self.errands.finish();
    }
}
