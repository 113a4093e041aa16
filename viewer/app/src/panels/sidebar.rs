//! The left panel, and what its sections share.

use concertina_scene::Style;
use egui::{
    Button, CollapsingHeader, ComboBox, Key, Label, Response, RichText, ScrollArea, TextEdit, Ui, UiBuilder,
    vec2,
};

use super::{alignment, bookmarks, comparison, datasets, fields, hits, marks, styles, views};
use crate::app::App;
use crate::command::Command;

pub const ROW_POINTS: f32 = 22.0;
pub const TALL_ROW_POINTS: f32 = 38.0;

pub fn show(app: &mut App, ui: &mut Ui) {
    ui.spacing_mut().item_spacing.y = 2.0;
    // Hits and the choice of colours stay in sight wherever the rest is scrolled to.
    if app.desk.active().is_some_and(|document| !document.search.text.trim().is_empty()) {
        hits::show(app, ui);
        ui.separator();
    }
    fields::color_chooser(app, ui);
    // On a small screen much lies below the edge, so the bar shows without the cursor over it.
    ui.spacing_mut().scroll.dormant_handle_opacity = 0.35;
    ScrollArea::vertical().id_salt("sections").auto_shrink(false).show(ui, |ui| {
        if app.desk.active().is_some() {
            section(ui, "MARKS", |ui| marks::show(app, ui));
        }
        if !app.desk.pairs.is_empty() {
            section(ui, "COMPARISON", |ui| comparison::show(app, ui));
        }
        match app.desk.active().map(|document| (document.style(), document.sequences().is_some())) {
            Some((Style::Treemap, _)) => section(ui, "TREEMAP", |ui| styles::treemap(app, ui)),
            Some((Style::Doi, _)) => section(ui, "DOI TREE", |ui| styles::doi(app, ui)),
            Some((_, true)) => section(ui, "ALIGNMENT", |ui| alignment::show(app, ui)),
            _ => {}
        }
        section(ui, "DATASETS", |ui| datasets::show(app, ui));
        if app.desk.active().is_some() {
            section(ui, "BOOKMARKS", |ui| bookmarks::show(app, ui));
            section(ui, "SAVED VIEWS", |ui| views::show(app, ui));
            section(ui, "FIELDS", |ui| fields::show(app, ui));
        }
    });
}

fn section(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    let header = CollapsingHeader::new(RichText::new(title).small().weak().extra_letter_spacing(1.0));
    header.default_open(true).show_unindented(ui, body);
    ui.add_space(10.0);
}

pub fn hint(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).small().weak()).wrap());
}

/// A button that takes what is left of the line, with a name that is cut to fit and a remark at its end.
pub fn row(ui: &mut Ui, is_chosen: bool, name: impl Into<RichText>, remark: &str) -> Response {
    let response = ui.add(Button::selectable(is_chosen, "").min_size(vec2(ui.available_width(), ROW_POINTS)));
    let layout = egui::Layout::right_to_left(egui::Align::Center);
    let mut inside =
        ui.new_child(UiBuilder::new().max_rect(response.rect.shrink2(vec2(6.0, 0.0))).layout(layout));
    inside.label(RichText::new(remark).small().weak());
    inside.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
        ui.add(Label::new(name.into()).truncate().show_tooltip_when_elided(false));
    });
    response
}

/// A button that takes what is left of the line, with a second, smaller line of text.
pub fn tall_row(ui: &mut Ui, is_chosen: bool, [first, second]: [String; 2], indent: f32) -> Response {
    let size = vec2(ui.available_width(), TALL_ROW_POINTS);
    let response = ui.add(Button::selectable(is_chosen, "").min_size(size));
    let mut inside = response.rect.shrink2(vec2(8.0, 4.0));
    inside.min.x += indent;
    let mut text = ui.new_child(UiBuilder::new().max_rect(inside).layout(egui::Layout::default()));
    for line in [RichText::new(first), RichText::new(second).small().weak()] {
        text.add(Label::new(line).truncate().show_tooltip_when_elided(false));
    }
    response
}

/// A line that is filled from its right end.
pub fn line<T>(ui: &mut Ui, fill: impl FnOnce(&mut Ui) -> T) -> T {
    let (size, layout) =
        (vec2(ui.available_width(), ROW_POINTS), egui::Layout::right_to_left(egui::Align::Center));
    ui.allocate_ui_with_layout(size, layout, |ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (3.0, 5.0);
        fill(ui)
    })
    .inner
}

/// A name that is being typed. It starts out selected, and gives `Some` when typing ends: with a name unless by Escape.
pub fn ask_name(ui: &mut Ui, text: &mut String) -> Option<Option<String>> {
    let id = egui::Id::unique("name being typed");
    let is_new = ui.read_response(id).is_none();
    let mut output = TextEdit::singleline(text).id(id).desired_width(ui.available_width() - 8.0).show(ui);
    if is_new {
        output.response.request_focus();
        output.response.scroll_to_me(None);
        output.state.cursor.set_char_range(Some(egui::text::CCursorRange::select_all(&output.galley)));
        output.state.store(ui, id);
    }
    let is_kept = !ui.input(|input| input.key_pressed(Key::Escape)) && !text.trim().is_empty();
    (!is_new && !output.response.has_focus()).then(|| is_kept.then(|| text.trim().to_owned()))
}

pub fn command_button(app: &mut App, ui: &mut Ui, title: &str, command: Command) {
    if ui.add_enabled(app.allows(command), Button::new(title)).on_hover_text(command.hint()).clicked() {
        app.run(command, ui);
    }
}

/// A list to choose from, which takes the whole line.
pub fn choice<T: PartialEq>(
    ui: &mut Ui,
    title: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
) {
    let options: Vec<_> = options.into_iter().collect();
    let chosen =
        options.iter().find(|(own, _)| own == value).or(options.first()).map_or("", |(_, words)| words);
    let list =
        ComboBox::from_id_salt(title).selected_text(format!("{title}: {chosen}")).width(ui.available_width());
    list.height(420.0).truncate().show_ui(ui, |ui| {
        options.into_iter().for_each(|(own, words)| _ = ui.selectable_value(value, own, words))
    });
}
