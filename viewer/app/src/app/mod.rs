//! The whole state of the window, and one frame of it.

mod input;
mod news;

use std::sync::Arc;
use std::time::Duration;

use concertina_scene::Scene;
use concertina_store::{Edit, NodeId, Reference, Store, Version};
use egui::{Context, Ui};

use crate::canvas::{TreeCanvas, Viewport};
use crate::document::Document;
use crate::exports::Export;
use crate::library::Library;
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
        if let Some(theme) = launch.theme {
            style::set_theme(context, theme);
        }
        let library = Library::new(context, store, launch.memory);
        for opening in launch.openings {
            library.open(opening);
        }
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
