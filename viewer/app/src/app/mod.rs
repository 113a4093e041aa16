//! The whole state of the window, and one frame of it.

mod commands;
mod input;
mod news;

use std::sync::Arc;
use std::time::Duration;

use concertina_scene::Scene;
use concertina_store::{Edit, NodeId, Reference, Store, Version};
use egui::{Context, Ui};

use crate::canvas::{self, Viewport};
use crate::command::Command;
use crate::desk::{Desk, Placing};
use crate::exports::Export;
use crate::library::Library;
use crate::panels::{self, FileDialog, Notice};
use crate::{Launch, Opening, style};

pub struct App {
    pub library: Library,
    pub versions: Vec<Version>,
    pub desk: Desk,
    /// Versions of open datasets that other programs have added meanwhile.
    pub offers: Vec<Version>,
    pub notices: Vec<Notice>,
    pub dialog: FileDialog,
    pub typing: Typing,
    pub shows_sidebar: bool,
    pub shows_details: bool,
    pub shows_help: bool,
    pub wants_to_quit: bool,
    asked: Asked,
    /// Commands that wait for the last edits to reach the disk.
    postponed: Vec<Command>,
    /// Marks that wait for their tree to open.
    imports: Vec<(Reference, Vec<Edit>)>,
    /// At the start, while a tree is on its way and an invitation to open one would only flash by.
    awaits_tree: bool,
    fonts: usize,
    was_at_rest: bool,
    was_typing: bool,
}

/// What the file dialog was opened for.
enum Asked {
    Open { is_beside: bool },
    Export(Export),
}

/// Text that is being typed, and fields that should take the keyboard.
#[derive(Default)]
pub struct Typing {
    pub wants_search: bool,
    pub wants_note: bool,
    pub wants_column: bool,
    pub column: String,
    pub note: Option<(NodeId, String)>,
    /// With the set's id.
    pub set_name: Option<(u64, String)>,
    pub view_name: Option<String>,
    /// With the title that it has.
    pub bookmark: Option<(String, String)>,
}

/// What the graphics card draws beneath the panels.
pub struct Underlay {
    pub scene: Arc<Scene>,
    pub viewport: Viewport,
}

impl App {
    pub fn new(context: &Context, store: Store, launch: Launch) -> Self {
        style::install(context);
        let (library, desk) = (Library::new(context, store, launch.memory), Desk::new(&launch));
        match launch.theme {
            Some(theme) => style::set_theme(context, theme),
            None => library.recall_theme(),
        }
        let awaits_tree = !launch.openings.is_empty();
        for opening in launch.openings {
            library.open(opening, Placing::Beside);
        }
        library.list();
        Self {
            library,
            versions: Vec::new(),
            desk,
            offers: Vec::new(),
            notices: Vec::new(),
            dialog: FileDialog::new(context),
            typing: Typing::default(),
            asked: Asked::Open { is_beside: false },
            postponed: Vec::new(),
            imports: Vec::new(),
            shows_sidebar: true,
            shows_details: false,
            shows_help: false,
            wants_to_quit: false,
            awaits_tree,
            fonts: 0,
            was_at_rest: false,
            was_typing: false,
        }
    }

    pub fn title(&self) -> String {
        let names = self.desk.documents().map(|document| document.version().reference().to_string());
        names.reduce(|a, b| format!("{a} | {b}")).map(|names| names + " – ").unwrap_or_default()
            + "Concertina"
    }

    pub fn frame(&mut self, ui: &mut Ui) -> Vec<Underlay> {
        let now = ui.input(|input| input.time);
        self.receive(ui, now);
        self.awaits_tree &= self.library.is_busy();
        self.take_input(ui);
        panels::surround(self, ui);
        let middle = egui::CentralPanel::no_frame().show(ui, |ui| {
            if self.desk.panes.is_empty() && !self.awaits_tree {
                panels::welcome(self, ui);
            }
            canvas::show_panes(self, ui)
        });
        panels::cover(self, ui);
        self.was_typing = ui.egui_wants_keyboard_input();
        self.desk.relate(style::theme(ui), now);
        match self.desk.documents().filter_map(|document| document.navigation.save_at()).reduce(f64::max) {
            Some(due) if due > now => ui.request_repaint_after(Duration::from_secs_f64(due - now)),
            _ => self.save(),
        }
        self.log_rest(&middle.inner, now);
        middle.inner
    }

    /// Whether nothing will change until the user acts.
    pub fn is_at_rest(&self, now: f64) -> bool {
        !self.library.is_busy() && !self.dialog.is_busy() && !self.desk.is_busy(now)
    }

    fn log_rest(&mut self, underlays: &[Underlay], now: f64) {
        let is_at_rest = self.is_at_rest(now);
        for Underlay { scene, viewport } in underlays.iter().filter(|_| is_at_rest && !self.was_at_rest) {
            let ([left, top], canvas) = (viewport.origin_px, scene.frame.canvas);
            tracing::debug!(left, top, width = canvas.width_px, height = canvas.height_px, "at rest");
        }
        if self.was_at_rest && !is_at_rest {
            tracing::debug!("at work");
        }
        self.was_at_rest = is_at_rest;
    }

    pub fn open(&self, version: Version, placing: Placing) {
        self.library.open(Opening::new(version), placing);
    }

    pub fn activate(&mut self, index: usize) {
        if index != self.desk.active_index() {
            self.typing = Typing::default();
            self.desk.activate(index);
        }
    }

    pub fn close(&mut self, index: usize) {
        self.save();
        self.typing = Typing::default();
        self.desk.close(index);
    }

    fn save(&mut self) {
        for pane in &mut self.desk.panes {
            if let Some(view) = pane.document.navigation.take_unsaved().filter(|_| !pane.is_removed) {
                self.library.save(pane.document.version().clone(), view);
            }
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.save();
    }
}
