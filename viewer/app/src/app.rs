//! The whole state of the window, and one frame of it.

use std::sync::Arc;
use std::time::Duration;

use concertina_scene::{Scene, Theme};
use concertina_store::{Store, Version};
use egui::{Context, Event, Ui};

use crate::canvas::{TreeCanvas, Viewport};
use crate::command::Command;
use crate::document::Document;
use crate::library::{Library, News};
use crate::panels::{self, FileDialog, Notice};
use crate::{Launch, Opening, style};

pub struct App {
    pub library: Library,
    pub versions: Vec<Version>,
    pub document: Option<Document>,
    pub notices: Vec<Notice>,
    pub dialog: FileDialog,
    pub shows_datasets: bool,
    pub shows_details: bool,
    pub shows_help: bool,
    pub wants_to_quit: bool,
    canvas: TreeCanvas,
    fonts: usize,
    was_at_rest: bool,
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
            shows_datasets: true,
            shows_details: false,
            shows_help: false,
            wants_to_quit: false,
            canvas: TreeCanvas::default(),
            fonts: 0,
            was_at_rest: false,
        }
    }

    pub fn title(&self) -> String {
        let shown = self.document.as_ref().map(|document| format!("{} – ", document.version.reference()));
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
                News::Listed(versions) => self.versions = versions,
                News::Opened(opened) if self.shows(&opened.opening.version) => {}
                News::Opened(opened) => {
                    self.save();
                    self.document = Some(Document::new(context, *opened));
                    self.canvas = TreeCanvas::default();
                }
                News::Warning(text) => self.notify(Notice { text, is_failure: false }),
                News::Failure(text) => self.notify(Notice { text, is_failure: true }),
            }
        }
        if let Some(Err(error)) = self.document.as_mut().map(|document| document.receive(now)) {
            self.notify(Notice { text: error.to_string(), is_failure: true });
        }
        style::add_new_fonts(context, &mut self.fonts);
    }

    fn notify(&mut self, notice: Notice) {
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    fn take_input(&mut self, context: &Context) {
        let (events, dropped) =
            context.input(|input| (input.raw.events.clone(), input.raw.dropped_files.clone()));
        dropped.iter().for_each(|file| self.library.add(file.path().to_owned()));
        let keys_are_taken =
            self.dialog.is_open() || context.egui_wants_keyboard_input() || egui::Popup::is_any_open(context);
        for event in events {
            match event {
                // Another program may have added to the store meanwhile.
                Event::WindowFocused(true) => self.library.list(),
                Event::Key { key, modifiers, pressed: true, .. } if !keys_are_taken => {
                    match Command::for_key(key, modifiers) {
                        Some(Command::Act(_)) if self.shows_help => {}
                        Some(command) => self.run(command, context),
                        None => {}
                    }
                }
                _ => {}
            }
        }
    }

    pub fn allows(&self, command: Command) -> bool {
        let Command::Act(action) = command else { return true };
        self.document.as_ref().is_some_and(|document| document.allows(action))
    }

    pub fn run(&mut self, command: Command, context: &Context) {
        match command {
            Command::Open => self.dialog.open(),
            Command::Quit => self.wants_to_quit = true,
            Command::Act(action) => {
                let now = context.input(|input| input.time);
                self.document.iter_mut().for_each(|document| document.act(action, now));
            }
            Command::ToggleDatasets => self.shows_datasets ^= true,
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
        self.document.as_ref().is_some_and(|document| document.version.reference() == version.reference())
    }

    pub fn open(&self, version: Version) {
        self.library.open(Opening::new(version));
    }

    fn save(&mut self) {
        if let Some(document) = &mut self.document
            && let Some(view) = document.navigation.take_unsaved()
        {
            self.library.save(document.version.clone(), view);
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.save();
    }
}
