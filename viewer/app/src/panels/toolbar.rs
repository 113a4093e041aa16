//! The top bar: menus on the left, then search, and switches on the right.

use concertina_scene::Style;
use concertina_store::Layout;
use egui::{Align, Button, Ui};

use crate::app::App;
use crate::command::{Action, Command, MENUS};

/// In a narrower window the switches would cover the menus, which have the same commands.
const ROOM_FOR_SWITCHES: f32 = SWITCHES_POINTS + 130.0;
const SWITCHES_POINTS: f32 = 570.0;

pub fn show(app: &mut App, ui: &mut Ui) {
    ui.horizontal(|ui| {
        for (title, entries) in MENUS {
            let menu = egui::containers::menu::MenuButton::from_button(
                Button::new(*title).frame_when_inactive(false),
            );
            menu.ui(ui, |ui| {
                ui.spacing_mut().button_padding = egui::vec2(8.0, 3.0);
                for entry in *entries {
                    let item = Button::new(entry.title).shortcut_text(format!("    {}", entry.keys_text()));
                    if ui.add_enabled(app.allows(entry.command), item).clicked() {
                        app.run(entry.command, ui);
                    }
                }
            });
        }
        ui.add_space(10.0);
        let (room, has_switches) = (ui.available_width() - 20.0, ui.available_width() > ROOM_FOR_SWITCHES);
        super::hits::search_box(
            app,
            ui,
            (room - if has_switches { SWITCHES_POINTS } else { 0.0 }).min(320.0),
        );
        if has_switches {
            ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| switches(app, ui));
        }
    });
}

/// From right to left.
fn switches(app: &mut App, ui: &mut Ui) {
    let layout = app.desk.active().map(|document| (document.style(), document.navigation.target().layout));
    let has_tree = app.desk.active().is_some_and(|document| !document.version().is_alignment());
    let (shows_help, shows_details) = (app.shows_help, app.shows_details);
    let mut switch = |ui: &mut Ui, title: &str, command: Command, is_on: bool| {
        let button = ui.add_enabled(is_on || app.allows(command), Button::selectable(is_on, title));
        // The view that is on is one of three choices, not a switch that can be turned off.
        let is_chosen = is_on && matches!(command, Command::Act(Action::Show(_)));
        if button.on_hover_text(command.hint()).clicked() && !is_chosen {
            app.run(command, ui);
        }
    };
    switch(ui, "?", Command::ToggleHelp, shows_help);
    let Some((style, layout)) = layout else { return };
    switch(ui, "Details", Command::ToggleDetails, shows_details);
    ui.separator();
    if has_tree {
        for (title, own) in [("DOI", Style::Doi), ("Treemap", Style::Treemap), ("Tree", Style::Accordion)] {
            switch(ui, title, Command::Act(Action::Show(own)), style == own);
        }
        ui.separator();
        switch(
            ui,
            "Cladogram",
            Command::Act(Action::ToggleCladogram),
            layout == Layout::Cladogram && style == Style::Accordion,
        );
        ui.separator();
    }
    for (title, action) in [("Reset", Action::Reset), ("Redo", Action::Redo), ("Undo", Action::Undo)] {
        switch(ui, title, Command::Act(action), false);
    }
}
