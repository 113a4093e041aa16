//! One frame of the window: input goes to the session, and the panels and pictures show its state.

use std::sync::Arc;
use std::time::Duration;

use concertina_api::{Library, Theme};
use concertina_session::{DocumentId, Effect, KeyboardFocus, Launch, Session, TextInput, Waker};
use egui::{Context, Ui};

pub use crate::canvas::Underlay;
use crate::drafts::Drafts;
use crate::file_dialog::FileDialog;
use crate::{canvas, input, panels, style};

pub struct App {
    pub session: Session,
    pub dialog: FileDialog,
    pub wants_to_quit: bool,
    drafts: Drafts,
    /// The document that the drafts belong to.
    drafted_for: Option<DocumentId>,
    /// How many of the system's fonts egui has been given.
    fonts: usize,
    was_at_rest: bool,
    was_typing: bool,
}

impl App {
    pub fn new(context: &Context, library: Library, launch: Launch) -> Self {
        style::install(context);
        let shared = context.clone();
        let waker: Waker = Arc::new(move || shared.request_repaint());
        Self {
            dialog: FileDialog::new(&waker),
            session: Session::new(library, launch, waker),
            wants_to_quit: false,
            drafts: Drafts::default(),
            drafted_for: None,
            fonts: 0,
            was_at_rest: false,
            was_typing: false,
        }
    }

    /// Runs one frame, and returns the scenes that the graphics card draws beneath it.
    pub fn frame(&mut self, ui: &mut Ui) -> Vec<Underlay> {
        let now = ui.input(|input| input.time);
        let is_dark = ui.system_theme() == Some(egui::Theme::Dark);
        self.session.begin_frame(now, if is_dark { Theme::Dark } else { Theme::Light });
        let focus = self.keyboard_focus(ui);
        input::take(&mut self.session, ui, focus);
        self.carry_out_effects(ui);
        style::set_theme(ui, self.session.theme());
        style::add_new_fonts(ui, &mut self.fonts);

        panels::surround(&mut self.session, &mut self.drafts, ui);
        let middle = egui::CentralPanel::no_frame().show(ui, |ui| {
            if self.session.is_empty() {
                panels::welcome(&mut self.session, ui);
            }
            canvas::show_panes(&mut self.session, ui)
        });
        panels::cover(&mut self.session, ui);
        if let Some((request, paths)) = self.dialog.show(ui) {
            self.session.files_chosen(request, paths);
        }
        self.was_typing = ui.egui_wants_keyboard_input();

        if let Some(due) = self.session.end_frame() {
            ui.request_repaint_after(Duration::from_secs_f64((due - now).max(0.0)));
        }
        self.carry_out_effects(ui);
        self.log_rest(&middle.inner);
        middle.inner
    }

    fn keyboard_focus(&self, context: &Context) -> KeyboardFocus {
        // If this frame's key is the Escape that ends typing, egui has taken the keyboard from the text box by now.
        let is_typing = self.was_typing || context.egui_wants_keyboard_input();
        match self.dialog.is_open() {
            true => KeyboardFocus::Dialog,
            false if is_typing || egui::Popup::is_any_open(context) => KeyboardFocus::Text,
            false => KeyboardFocus::Picture,
        }
    }

    fn carry_out_effects(&mut self, context: &Context) {
        let active = self.session.workspace.active().map(|document| document.id);
        if std::mem::replace(&mut self.drafted_for, active) != active {
            self.drafts = Drafts::default();
        }
        for effect in self.session.take_effects() {
            match effect {
                Effect::ChooseFiles(request) => self.dialog.open(request),
                Effect::Copy(text) => context.copy_text(text),
                Effect::Focus(TextInput::ViewName(name)) => self.drafts.view_name = Some(name),
                Effect::Focus(input) => self.drafts.wanted_focus = Some(input),
                Effect::Quit => self.wants_to_quit = true,
            }
        }
    }

    /// True if nothing will change until the user acts.
    pub fn is_at_rest(&self) -> bool {
        self.session.is_at_rest() && !self.dialog.is_busy()
    }

    /// Logs when the window comes to rest and where its pictures lie, for the tests and benchmarks that drive it.
    fn log_rest(&mut self, underlays: &[Underlay]) {
        let is_at_rest = self.is_at_rest();
        for Underlay { scene, viewport } in underlays.iter().filter(|_| is_at_rest && !self.was_at_rest) {
            let [left, top] = viewport.origin_px;
            let canvas = scene.frame.canvas;
            tracing::debug!(left, top, width = canvas.width_px, height = canvas.height_px, "at rest");
        }
        if self.was_at_rest && !is_at_rest {
            tracing::debug!("at work");
        }
        self.was_at_rest = is_at_rest;
    }
}
