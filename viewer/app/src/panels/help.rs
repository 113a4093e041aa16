//! The `?` overlay.

use egui::{Context, Grid, Id, Modal, RichText, ScrollArea, Ui};

use crate::command::{GESTURES, MENUS};

/// Returns whether it stays open.
pub fn show(context: &Context) -> bool {
    let modal =
        Modal::new(Id::unique("help")).frame(egui::Frame::window(&context.global_style()).inner_margin(22));
    let room = context.content_rect().size() - egui::vec2(70.0, 70.0);
    let shown = modal.show(context, |ui| {
        let area = ScrollArea::both().max_width(room.x).max_height(room.y);
        area.min_scrolled_width(room.x).min_scrolled_height(room.y).show(ui, |ui| {
            ui.heading("Keys and gestures");
            ui.horizontal_top(|ui| {
                Grid::new("left").spacing([16.0, 3.0]).show(ui, |ui| {
                    section(
                        ui,
                        "Mouse",
                        GESTURES.iter().map(|&(gesture, effect)| (gesture.to_owned(), effect)),
                    );
                    keys(ui, ["Select"]);
                });
                ui.add_space(28.0);
                Grid::new("right").spacing([16.0, 3.0]).show(ui, |ui| keys(ui, ["Stretch", "View"]));
                ui.add_space(28.0);
                Grid::new("third").spacing([16.0, 3.0]).show(ui, |ui| keys(ui, ["Marks", "File"]));
            });
        });
    });
    !shown.should_close()
}

fn keys<const N: usize>(ui: &mut Ui, menus: [&str; N]) {
    for (title, entries) in MENUS.iter().filter(|(title, _)| menus.contains(title)) {
        section(
            ui,
            title,
            entries
                .iter()
                .filter(|entry| !entry.keys.is_empty())
                .map(|entry| (entry.keys_text(), entry.title)),
        );
    }
}

fn section(ui: &mut Ui, title: &str, rows: impl Iterator<Item = (String, &'static str)>) {
    ui.vertical(|ui| {
        ui.add_space(12.0);
        ui.label(RichText::new(title.to_uppercase()).small().weak().extra_letter_spacing(1.0));
    });
    ui.end_row();
    let accent = crate::style::color(crate::style::theme(ui).accent());
    for (input, effect) in rows {
        ui.colored_label(accent, input);
        ui.label(effect);
        ui.end_row();
    }
}
