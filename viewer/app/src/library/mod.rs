//! The window's dealings with the store: quick errands, and long jobs that show their progress.

mod files;
mod versions;
mod watcher;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use concertina_ingest::{AddOptions, Error, FileKind, Progress};
use concertina_scene::{SavedView, Theme, View, load_fonts_for};
use concertina_store::{Access, Annotations, Comparison, Edit, Reference, Scale, Store, Version};

use crate::Opening;
use crate::desk::Placing;
use crate::panels::Notice;
use crate::subject::Subject;
use crate::worker::{Order, Worker};
pub use files::file_name;
use watcher::Watcher;

const THEME: &str = "theme";

pub enum News {
    Listed(Vec<Version>),
    /// A version that is new or has new fields.
    Stored(Box<Version>, Placing),
    Opened(Box<Opened>, Placing),
    Compared(Box<[Version; 2]>, Comparison),
    MarksRead(Reference, Vec<Edit>),
    /// The one that the user chose last.
    Theme(Theme),
    Notice(Notice),
}

pub struct Opened {
    pub opening: Opening,
    pub subject: Subject,
    pub as_left: View,
    pub annotations: Annotations,
    /// If it is the scan of a folder: the files in it that could be opened together.
    pub bundle: Vec<PathBuf>,
}

type Errand = Box<dyn FnOnce(&Arc<Store>) -> concertina_store::Result<Option<News>> + Send>;
type Task = Box<dyn FnOnce(&Progress, &mut Vec<News>) -> concertina_ingest::Result<()> + Send>;

/// Long work that is running, or waits for its turn.
pub struct Job {
    /// What it works on.
    pub title: String,
    pub progress: Arc<Progress>,
}

pub struct Library {
    store: Arc<Store>,
    memory: u64,
    /// In order, so that a view which was saved is the one that is opened next.
    errands: Worker<Errand, Option<News>>,
    runner: Worker<(Task, Arc<Progress>), Vec<News>>,
    pub jobs: VecDeque<Job>,
    pub watcher: Watcher,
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
        errands.ask(Box::new(|store| {
            let text = "the store cannot be written. You can look, search, compare and export, but not mark.";
            Ok(store.is_read_only().then(|| News::Notice(Notice::warning(text.to_owned()))))
        }));
        let watcher = Watcher::spawn(context, store.clone());
        Self { store, memory, errands, runner, jobs: VecDeque::new(), watcher }
    }

    fn options(&self) -> AddOptions {
        let mut options = AddOptions::default();
        (options.memory, options.verify) = (self.memory, true);
        options.carry_view = Some(SavedView::carry);
        options
    }

    pub fn list(&self) {
        self.errands.ask(Box::new(|store| {
            let versions = store.versions()?;
            versions.iter().for_each(|version| load_fonts_for(&version.name));
            Ok(Some(News::Listed(versions)))
        }));
    }

    pub fn open(&self, opening: Opening, placing: Placing) {
        let memory = self.memory;
        self.errands.ask(Box::new(move |store| {
            let version = opening.version.clone();
            let (tree, as_left) = (store.tree(&version, Access::Sparse)?, View::as_left(store, &version)?);
            tree.alignment().iter().for_each(|alignment| alignment.cache.reset(memory));
            tree.outline(as_left.layout).prefetch_overview();
            for field in version.fields() {
                load_fonts_for(&field.name);
                if let Scale::Categories { common, .. } = &field.scale {
                    common.iter().for_each(|(value, _)| load_fonts_for(value));
                }
            }
            let annotations = store.annotations(&version, None)?;
            let folder = Some(Path::new(&version.source.path)).filter(|_| version.summary.is_folder());
            let bundle = folder.map(FileKind::bundled_in).unwrap_or_default();
            let subject = Subject { store: store.clone(), version, tree, memory };
            Ok(Some(News::Opened(
                Box::new(Opened { opening, subject, as_left, annotations, bundle }),
                placing,
            )))
        }));
    }

    pub fn save(&self, version: Version, view: View) {
        self.errands.ask(Box::new(move |store| {
            let failure = store.set_last_view(&version, &view).err().filter(|_| !store.is_read_only());
            Ok(failure.map(|error| {
                News::Notice(Notice::warning(format!("This view will not be remembered: {error}")))
            }))
        }));
    }

    pub fn recall_theme(&self) {
        self.errands.ask(Box::new(|store| {
            Ok(store
                .setting(THEME)?
                .map(|name| News::Theme(if name == "dark" { Theme::Dark } else { Theme::Light })))
        }));
    }

    pub fn keep_theme(&self, theme: Theme) {
        self.errands.ask(Box::new(move |store| {
            let name = if theme == Theme::Dark { "dark" } else { "light" };
            (!store.is_read_only()).then(|| store.set_setting(THEME, name)).transpose().map(|_| None)
        }));
    }

    /// Runs a task after those that are waiting.
    pub fn start(
        &mut self,
        title: String,
        task: impl FnOnce(&Progress, &mut Vec<News>) -> concertina_ingest::Result<()> + Send + 'static,
    ) {
        let progress = Arc::<Progress>::default();
        self.runner.ask((Box::new(task), progress.clone()));
        self.jobs.push_back(Job { title, progress });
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

impl Drop for Library {
    /// Half-written files are cleared away, and the last view reaches the disk.
    fn drop(&mut self) {
        self.cancel_jobs();
        self.runner.finish();
        self.errands.finish();
    }
}
