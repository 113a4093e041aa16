//! The window's dealings with the store: listing, opening, adding files and saving views.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use concertina_ingest::{AddOptions, Added, Progress};
use concertina_scene::View;
use concertina_store::{Access, Store, Tree, Version};

use crate::Opening;
use crate::worker::{Order, Worker};

pub enum News {
    Listed(Vec<Version>),
    Opened(Box<Opened>),
    Warning(String),
    Failure(String),
}

pub struct Opened {
    pub opening: Opening,
    pub tree: Tree,
    pub view: View,
}

type Errand = Box<dyn FnOnce(&Store) -> concertina_store::Result<Option<News>> + Send>;

/// A file that is being added, or waits for its turn.
pub struct Addition {
    pub file_name: String,
    pub progress: Arc<Progress>,
}

pub struct Library {
    /// In order, so that a view which was saved is the one that is opened next.
    errands: Worker<Errand, Option<News>>,
    adder: Worker<(PathBuf, Arc<Progress>), concertina_ingest::Result<Added>>,
    pub additions: VecDeque<Addition>,
}

impl Library {
    pub fn new(context: &egui::Context, store: Store, memory: u64) -> Self {
        let (store, mut options) = (Arc::new(store), AddOptions::default());
        (options.memory, options.verify) = (memory, true);
        let shared = store.clone();
        let errands = Worker::spawn(context, Order::All, move |errand: Errand, _| {
            errand(&shared).unwrap_or_else(|error| Some(News::Failure(error.to_string())))
        });
        let adder =
            Worker::spawn(context, Order::All, move |(path, progress): (PathBuf, Arc<Progress>), _| {
                concertina_ingest::add(&store, &path, &options, &progress)
            });
        Self { errands, adder, additions: VecDeque::new() }
    }

    pub fn list(&self) {
        self.errands.ask(Box::new(|store| {
            let versions = store.versions()?;
            versions.iter().for_each(|version| concertina_scene::load_fonts_for(&version.name));
            Ok(Some(News::Listed(versions)))
        }));
    }

    pub fn open(&self, opening: Opening) {
        self.errands.ask(Box::new(|store| {
            let tree = store.tree(&opening.version, Access::Sparse)?;
            let view = View::as_left(store, &opening.version)?;
            tree.outline(view.layout).prefetch_overview();
            Ok(Some(News::Opened(Box::new(Opened { opening, tree, view }))))
        }));
    }

    pub fn save(&self, version: Version, view: View) {
        self.errands.ask(Box::new(move |store| {
            let failure = store.set_last_view(&version, &view).err();
            Ok(failure.map(|error| News::Warning(format!("This view will not be remembered: {error}"))))
        }));
    }

    /// Adds a file after those that are waiting, then opens it.
    pub fn add(&mut self, path: PathBuf) {
        let file_name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        let progress = Arc::<Progress>::default();
        self.adder.ask((path, progress.clone()));
        self.additions.push_back(Addition { file_name, progress });
    }

    pub fn cancel_additions(&self) {
        self.additions.iter().for_each(|addition| addition.progress.cancel());
    }

    pub fn is_busy(&self) -> bool {
        self.errands.is_busy() || self.adder.is_busy()
    }

    pub fn news(&mut self) -> Vec<News> {
        let mut news: Vec<_> = std::iter::from_fn(|| self.errands.take()).flatten().collect();
        while let Some(added) = self.adder.take() {
            let file = self.additions.pop_front().map(|addition| addition.file_name).unwrap_or_default();
            match added {
                Ok(added) => {
                    news.extend(
                        added.warnings.iter().map(|warning| News::Warning(format!("{file}: {warning}"))),
                    );
                    self.list();
                    self.open(Opening::new(added.version));
                }
                Err(concertina_ingest::Error::Cancelled) => {}
                Err(error) => news.push(News::Failure(error.to_string())),
            }
        }
        news
    }
}

impl Drop for Library {
    /// Half-written columns are cleared away, and the last view reaches the disk.
    fn drop(&mut self) {
        self.cancel_additions();
        self.adder.finish();
        self.errands.finish();
    }
}
