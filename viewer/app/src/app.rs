//! The whole state of the window, and one frame of it.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use concertina_scene::{Scene, Theme};
use concertina_store::{Edit, NodeId, Reference, Store, Version};
use egui::{Context, Event, Ui};

use crate::canvas::{TreeCanvas, Viewport};
use crate::command::Command;
use crate::document::{Document, free_name};
use crate::exports::{Export, What};
use crate::library::{Library, News};
use crate::panels::{self, FileDialog, Notice};
use crate::{Launch, Opening, style};

pub struct App {
    pub library: Library,
    pub versions: Vec<Version>,
    pub document: Option<Document>,
    pub notices: Vec<Notice>,
    pub dialog: FileDialog,
    pub typing: Typing,
    pub shows_sidebar: bool,
    pub shows_details: bool,
    pub shows_help: bool,
    pub wants_to_quit: bool,
    /// Waits for the dialog to name a file.
    export: Option<Export>,
    /// Marks that wait for their tree to open.
    imports: Vec<(Reference, Vec<Edit>)>,
    canvas: TreeCanvas,
    fonts: usize,
    was_at_rest: bool,
    was_typing: bool,
}

/// Text that is being typed, and fields that should take the keyboard.
#[derive(Default)]
pub struct Typing {
    pub wants_search: bool,
    pub wants_note: bool,
    pub note: Option<(NodeId, String)>,
    /// With the set's id.
    pub set_name: Option<(u64, String)>,
    pub view_name: Option<String>,
}

/// What the graphics card draws beneath the panels.
pub struct Underlay {
    pub scene: Arc<Scene>,
    pub viewport: Viewport,
}

impl App {
    pub fn new(context: &Context, store: Store, launch: Launch) -> Self {
        style::install(context);
        launch.theme.inspect(|&theme| style::set_theme(context, theme));
        let library = Library::new(context, store, launch.memory);
        launch.opening.into_iter().for_each(|opening| library.open(opening));
        library.list();
        Self {
            library,
            versions: Vec::new(),
            document: None,
            notices: Vec::new(),
            dialog: FileDialog::new(context),
            typing: Typing::default(),
            export: None,
            imports: Vec::new(),
            shows_sidebar: true,
            shows_details: false,
            shows_help: false,
            wants_to_quit: false,
            canvas: TreeCanvas::default(),
            fonts: 0,
            was_at_rest: false,
            was_typing: false,
        }
    }

    pub fn title(&self) -> String {
        let shown = self.document.as_ref().map(|document| format!("{} – ", document.version().reference()));
        shown.unwrap_or_default() + "Concertina"
    }

    pub fn frame(&mut self, ui: &mut Ui) -> Option<Underlay> {
        let now = ui.input(|input| input.time);
        self.receive(ui, now);
        self.take_input(ui);
        panels::surround(self, ui);
        let viewport = egui::CentralPanel::no_frame().show(ui, |ui| match &mut self.document {
            Some(document) => Some(self.canvas.show(ui, document, style::theme(ui))),
            None => {
                panels::welcome(self, ui);
                None
            }
        });
        panels::cover(self, ui);
        self.was_typing = ui.egui_wants_keyboard_input();
        match self.document.as_ref().and_then(|document| document.navigation.save_at()) {
            Some(due) if due > now => ui.request_repaint_after(Duration::from_secs_f64(due - now)),
            _ => self.save(),
        }
        let scene = self.document.as_ref().and_then(|document| document.scene.clone());
        let underlay = scene.zip(viewport.inner).map(|(scene, viewport)| Underlay { scene, viewport });
        self.log_rest(underlay.as_ref(), now);
        underlay
    }

    /// Whether nothing will change until the user acts.
    pub fn is_at_rest(&self, now: f64) -> bool {
        let is_busy = |document: &Document| document.is_busy(now) || document.navigation.save_at().is_some();
        !self.library.is_busy() && !self.dialog.is_busy() && !self.document.as_ref().is_some_and(is_busy)
    }

    fn log_rest(&mut self, underlay: Option<&Underlay>, now: f64) {
        let is_at_rest = self.is_at_rest(now);
        if let Some(Underlay { scene, viewport }) = underlay.filter(|_| is_at_rest && !self.was_at_rest) {
            let ([left, top], canvas) = (viewport.origin_px, scene.frame.canvas);
            tracing::debug!(left, top, width = canvas.width_px, height = canvas.height_px, "at rest");
        }
        self.was_at_rest = is_at_rest;
    }

    fn receive(&mut self, context: &Context, now: f64) {
        for news in self.library.news() {
            match news {
                News::Listed(versions) => {
                    let is_changed = |version: &&Version| {
                        self.shows(version)
                            && self
                                .document
                                .as_ref()
                                .is_some_and(|open| open.version().tables != version.tables)
                    };
                    versions.iter().filter(is_changed).for_each(|version| self.open(version.clone()));
                    self.versions = versions;
                }
                News::Stored(version) => {
                    self.open(*version);
                    self.library.list();
                }
                News::Opened(opened) if self.shows(&opened.subject.version) => {
                    self.document
                        .as_mut()
                        .zip(Some(opened.subject))
                        .into_iter()
                        .for_each(|(document, subject)| document.renew(subject));
                }
                News::Opened(opened) => {
                    self.save();
                    self.document = Some(Document::new(context, *opened));
                    (self.canvas, self.typing) = Default::default();
                }
                News::MarksRead(reference, edits) => self.imports.push((reference, edits)),
                News::Notice(notice) => self.notify(notice),
            }
        }
        if let Some(document) = &mut self.document {
            let reference = document.version().reference();
            self.imports
                .extract_if(.., |(own, _)| *own == reference)
                .for_each(|(_, edits)| document.edit(edits));
            document.receive(now).into_iter().for_each(|error| self.notify(Notice::failure(error)));
        }
        style::add_new_fonts(context, &mut self.fonts);
    }

    fn notify(&mut self, notice: Notice) {
        self.notices.retain(|old| !notice.replaces(old));
        self.notices.push(notice);
    }

    fn take_input(&mut self, context: &Context) {
        let (events, dropped) =
            context.input(|input| (input.raw.events.clone(), input.raw.dropped_files.clone()));
        self.take_files(dropped.iter().map(|file| file.path().to_owned()).collect());
        // egui has taken the keyboard from a text field by now, if this frame's key is the Escape that ends typing.
        let keys_are_taken = self.was_typing
            || self.dialog.is_open()
            || context.egui_wants_keyboard_input()
            || egui::Popup::is_any_open(context);
        for event in events {
            match event {
                // Another program may have added to the store meanwhile.
                Event::WindowFocused(true) => {
                    self.library.list();
                    self.document.iter().for_each(Document::refresh);
                }
                Event::Copy if !keys_are_taken => self.run(Command::CopyName, context),
                Event::Key { key, modifiers, pressed: true, .. } if !keys_are_taken => {
                    match Command::for_key(key, modifiers) {
                        Some(Command::Act(_)) if self.shows_help => {}
                        Some(command) if matches!(command, Command::Act(_)) || self.allows(command) => {
                            self.run(command, context)
                        }
                        _ => {}
                    }
                }
                _ => {}
            }
        }
    }

    fn take_files(&mut self, paths: Vec<PathBuf>) {
        self.library.add(paths, self.document.as_ref().map(|document| document.version().clone()));
    }

    pub fn export(&mut self, export: Export) {
        if self.dialog.open(Some(export.suggested_name())) {
            self.export = Some(export);
        }
    }

    /// Takes the dialog's answer.
    pub fn files_chosen(&mut self, mut paths: Vec<PathBuf>) {
        match (self.export.take(), paths.pop()) {
            (Some(export), Some(path)) => export.start(path, &mut self.library),
            (_, last) => self.take_files(paths.into_iter().chain(last).collect()),
        }
    }

    pub fn allows(&self, command: Command) -> bool {
        let with = |test: &dyn Fn(&Document) -> bool| self.document.as_ref().is_some_and(test);
        match command {
            Command::Act(action) => with(&|document| document.allows(action)),
            Command::CopyName => {
                with(&|document| document.selected_node().is_some_and(|details| !details.name.is_empty()))
            }
            Command::WriteNote => {
                with(&|document| document.selected_node().is_some() || !document.is_saved())
            }
            Command::Export(What::Marks) => with(&|document| !document.annotations.sets.is_empty()),
            Command::Export(_) | Command::Search | Command::SaveView => with(&|_| true),
            _ => true,
        }
    }

    pub fn run(&mut self, command: Command, context: &Context) {
        match command {
            Command::Open => {
                if self.dialog.open(None) {
                    self.export = None;
                }
            }
            Command::Export(what) => self
                .document
                .as_ref()
                .and_then(|document| Export::of(document, what))
                .into_iter()
                .for_each(|export| self.export(export)),
            Command::Search => self.typing.wants_search = true,
            Command::WriteNote => (self.shows_details, self.typing.wants_note) = (true, true),
            Command::CopyName => {
                let name = self
                    .document
                    .as_ref()
                    .and_then(Document::selected_node)
                    .map(|details| details.name.clone());
                name.filter(|name| !name.is_empty()).into_iter().for_each(|name| context.copy_text(name));
            }
            Command::SaveView => {
                let is_taken = |name: &str| {
                    self.document
                        .iter()
                        .any(|document| document.annotations.views.iter().any(|view| view == name))
                };
                (self.typing.view_name, self.shows_sidebar) = (Some(free_name("View", is_taken)), true);
            }
            Command::Quit => self.wants_to_quit = true,
            Command::Act(action) => self.document.iter_mut().for_each(|document| document.act(action)),
            Command::ToggleSidebar => self.shows_sidebar ^= true,
            Command::ToggleDetails => self.shows_details ^= true,
            Command::ToggleHelp => self.shows_help ^= true,
            Command::ToggleTheme => {
                let is_dark = style::theme(context) == Theme::Dark;
                style::set_theme(context, if is_dark { Theme::Light } else { Theme::Dark });
            }
        }
        context.request_repaint();
    }

    pub fn shows(&self, version: &Version) -> bool {
        self.document.as_ref().is_some_and(|document| document.version().reference() == version.reference())
    }

    pub fn open(&self, version: Version) {
        self.library.open(Opening::new(version));
    }

    fn save(&mut self) {
        if let Some(document) = &mut self.document
            && let Some(view) = document.navigation.take_unsaved()
        {
            self.library.save(document.version().clone(), view);
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.save();
    }
}
