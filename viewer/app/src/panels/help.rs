//! The `?` overlay.

use concertina_session::{GESTURES, MENUS};
use egui::{Context, Grid, Id, Label, Modal, RichText, ScrollArea, Ui};

const COLUMN_POINTS: f32 = 380.0;
const MOUSE: &str = "Mouse";

/// Shows the keys and gestures, and returns whether the overlay stays open.
pub fn show(context: &Context) -> bool {
    let modal =
        Modal::new(Id::unique("help")).frame(egui::Frame::window(&context.global_style()).inner_margin(22));
    let space = context.content_rect().size() - egui::vec2(70.0, 70.0);
    let with_keys = MENUS.iter().filter(|(_, entries)| entries.iter().any(|entry| !entry.keys.is_empty()));
    let titles: Vec<_> = [MOUSE].into_iter().chain(with_keys.map(|(title, _)| *title)).collect();
    let columns = ((space.x / COLUMN_POINTS) as usize).clamp(1, 3);
    let shown = modal.show(context, |ui| {
        let area = ScrollArea::both().max_width(space.x).max_height(space.y);
        area.min_scrolled_width(space.x).min_scrolled_height(space.y).show(ui, |ui| {
            ui.heading("Keys and gestures");
            // The first column has the fewest sections, as the one on the mouse is the longest.
            ui.horizontal_top(|ui| {
                for titles in titles.rchunks(titles.len().div_ceil(columns)).rev() {
                    Grid::new(titles[0])
                        .spacing([16.0, 1.0])
                        .show(ui, |ui| titles.iter().for_each(|title| section(ui, title)));
                    ui.add_space(20.0);
                }
            });
        });
    });
    !shown.should_close()
}

fn section(ui: &mut Ui, title: &str) {
    ui.vertical(|ui| {
        ui.add_space(12.0);
        ui.add(
            Label::new(RichText::new(title.to_uppercase()).small().weak().extra_letter_spacing(1.0)).extend(),
        );
    });
    ui.end_row();
    let entries = MENUS.iter().filter(|(menu, _)| *menu == title).flat_map(|(_, entries)| *entries);
    let keys = entries.filter(|entry| !entry.keys.is_empty()).map(|entry| (entry.keys_text(), entry.title));
    let gestures =
        GESTURES.iter().filter(|_| title == MOUSE).map(|&(gesture, effect)| (gesture.to_owned(), effect));
    let accent = crate::style::color(crate::style::theme(ui).accent());
    for (input, effect) in gestures.chain(keys) {
        ui.colored_label(accent, input);
        ui.label(effect);
        ui.end_row();
    }
}
