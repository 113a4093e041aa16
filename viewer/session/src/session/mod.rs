//! The whole state of one explorer, and the course of one frame.

mod commands;
mod deriving;
mod jobs;
mod keys;
mod outcomes;
mod status;

use std::collections::VecDeque;

use concertina_api::{Library, Opening, Theme, Undo, Version};

use crate::background::{Background, Outcome};
use crate::command::Command;
use crate::export::FileRequest;
use crate::history::{Derived, DocumentId, History};
use crate::launch::Launch;
use crate::notice::{Notice, Severity};
use crate::placement::Placement;
use crate::queue::Waker;
use crate::watcher::Watcher;
use crate::workspace::Workspace;
pub use keys::KeyboardFocus;
pub use status::Work;

const REMARK_SECONDS: f64 = 12.0;

/// Something that only the front end can do.
pub enum Effect {
    /// It asks the user for files, and passes them to [`Session::files_chosen`].
    ChooseFiles(FileRequest),
    /// It puts this text on the clipboard.
    Copy(String),
    /// It moves the keyboard to a text box.
    Focus(TextInput),
    /// It ends the session.
    Quit,
}

/// A text box that a command leads to.
#[derive(Clone, Debug, PartialEq)]
pub enum TextInput {
    /// The search box.
    Search,
    /// The box for the number of a column.
    Column,
    /// The selected node's note.
    Note,
    /// The box for the name of a view that is being saved, which starts with this suggestion.
    ViewName(String),
}

/// Which panels are shown.
pub struct Panels {
    /// Whether the left panel is shown.
    pub shows_sidebar: bool,
    /// Whether the details of the selection are shown.
    pub shows_details: bool,
    /// Whether the list of keys and gestures is shown.
    pub shows_help: bool,
}

/// One user's explorer.
pub struct Session {
    /// The open documents.
    pub workspace: Workspace,
    /// Which panels are shown.
    pub panels: Panels,
    /// The messages on screen, the oldest first. The front end removes those that the user dismisses.
    pub notices: Vec<Notice>,
    /// New versions of open datasets that other programs have added. The front end removes those that the user declines.
    pub offers: Vec<Version>,
    versions: Vec<Version>,
    history: History,
    /// Commands that wait to know what is selected, found or saved, each with the document that was active.
    waiting: VecDeque<(DocumentId, Command)>,
    /// Imports of marks that enter the history once their version is open.
    imports: Vec<(Version, Undo)>,
    /// Derivations that enter the history once their version is open.
    derivations: Vec<Derived>,
    effects: Vec<Effect>,
    chosen_theme: Option<Theme>,
    desktop_theme: Theme,
    /// True at the start while a tree is on its way, when an invitation to open one would only flash by.
    is_starting: bool,
    now: f64,
    background: Background,
    watcher: Watcher,
    waker: Waker,
}

impl Session {
    /// Starts to open what `launch` names. `waker` is called whenever a frame should be run.
    pub fn new(library: Library, launch: Launch, waker: Waker) -> Self {
        let mut background = Background::new(&waker, &library);
        background.run_task(|library| {
            let text = "the store cannot be written. You can look, search, compare and export, but not mark.";
            Ok(library.is_read_only().then(|| Outcome::Notice(Notice::warning(text.to_owned()))))
        });
        if launch.theme.is_none() {
            background.run_task(|library| Ok(library.theme()?.map(Outcome::Theme)));
        }
        let is_starting = !launch.openings.is_empty();
        for opening in launch.openings {
            background.load(opening, Placement::Beside);
        }
        background.list();
        Self {
            workspace: Workspace::new(launch.beside),
            panels: Panels { shows_sidebar: true, shows_details: false, shows_help: false },
            notices: Vec::new(),
            offers: Vec::new(),
            versions: Vec::new(),
            history: History::default(),
            waiting: VecDeque::new(),
            imports: Vec::new(),
            derivations: Vec::new(),
            effects: Vec::new(),
            chosen_theme: launch.theme,
            desktop_theme: Theme::Light,
            is_starting,
            now: 0.0,
            background,
            watcher: Watcher::start(&waker, library),
            waker,
        }
    }

    /// Takes in what the background has done. `now` is in seconds on any steady clock.
    pub fn begin_frame(&mut self, now: f64, desktop_theme: Theme) {
        self.now = now;
        self.desktop_theme = desktop_theme;
        self.receive();
        self.is_starting &= self.background.is_busy();
        self.notices.retain(|notice| notice.expires_at.is_none_or(|time| now < time));
    }

    /// Carries out the commands whose turn has come, and starts the work that the frame has made necessary.
    ///
    /// It returns the time at which the next frame is due even without input or a call of the waker, if there is one.
    pub fn end_frame(&mut self) -> Option<f64> {
        self.workspace.prepare(self.theme());
        self.run_waiting();
        self.start_comparisons();
        let Panels { shows_details, shows_sidebar, .. } = self.panels;
        self.workspace
            .documents_mut()
            .for_each(|document| document.look_into_selection(shows_details, shows_sidebar));
        self.workspace.draw(self.theme());
        if self.save_at().is_some_and(|due| due <= self.now) {
            self.save_views();
        }
        let is_moving = self.workspace.documents().any(|document| document.navigation.is_moving());
        let expiries = self.notices.iter().filter_map(|notice| notice.expires_at);
        expiries.chain(self.save_at()).chain(is_moving.then_some(self.now)).reduce(f64::min)
    }

    /// Takes what the front end has to do.
    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    /// The theme that the user has chosen, or else the desktop's.
    pub fn theme(&self) -> Theme {
        self.chosen_theme.unwrap_or(self.desktop_theme)
    }

    /// Every version in the store, by name and then by number.
    pub fn versions(&self) -> &[Version] {
        &self.versions
    }

    /// True if nothing is open, and nothing that the session was launched with is on its way.
    pub fn is_empty(&self) -> bool {
        self.workspace.panes().is_empty() && !self.is_starting
    }

    /// True if nothing will change until the user acts.
    pub fn is_at_rest(&self) -> bool {
        !self.background.is_busy() && !self.workspace.is_busy() && self.waiting.is_empty()
    }

    /// Opens a stored version as it was left.
    pub fn open(&mut self, version: Version, placement: Placement) {
        self.background.load(Opening::new(version), placement);
    }

    /// Closes the pane with this index.
    pub fn close(&mut self, index: usize) {
        self.save_views();
        self.workspace.close(index);
        (self.waker)();
    }

    /// Reads anew what other programs may have changed. The session also notices such changes by itself, a little later.
    pub fn catch_up(&mut self) {
        self.background.list();
        self.workspace.documents_mut().for_each(|document| document.refresh());
    }

    fn notify(&mut self, mut notice: Notice) {
        notice.expires_at = (notice.severity == Severity::Remark).then_some(self.now + REMARK_SECONDS);
        self.notices.retain(|old| !notice.replaces(old));
        self.notices.push(notice);
    }

    fn save_at(&self) -> Option<f64> {
        self.workspace.documents().filter_map(|document| document.navigation.save_at()).reduce(f64::max)
    }

    fn save_views(&mut self) {
        for pane in &mut self.workspace.panes {
            let Some(view) = pane.document.navigation.take_unsaved().filter(|_| !pane.is_removed) else {
                continue;
            };
            let dataset = pane.document.dataset.clone();
            self.background.run_task(move |_| {
                let warning = |error| Notice::warning(format!("This view will not be remembered: {error}"));
                Ok(dataset.set_last_view(&view).err().map(warning).map(Outcome::Notice))
            });
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.save_views();
    }
}
