//! The small widgets that the panels share.

use concertina_session::{Command, Entry, Session};
use egui::{Button, ComboBox, Key, Label, Response, RichText, TextEdit, Ui, UiBuilder, vec2};

pub const ROW_POINTS: f32 = 22.0;
pub const TALL_ROW_POINTS: f32 = 38.0;

pub fn hint(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).small().weak()).wrap());
}

/// Adds a button that takes what is left of the line, with a name that is cut to fit and a remark at its end.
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

/// Adds a button that takes what is left of the line, with a second, smaller line of text.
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

/// Adds a line that is filled from its right end.
pub fn line<T>(ui: &mut Ui, fill: impl FnOnce(&mut Ui) -> T) -> T {
    let size = vec2(ui.available_width(), ROW_POINTS);
    let layout = egui::Layout::right_to_left(egui::Align::Center);
    ui.allocate_ui_with_layout(size, layout, |ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.spacing_mut().button_padding.x = 5.0;
        fill(ui)
    })
    .inner
}

/// Adds a box for a name, which starts out selected. It gives `Some` when typing ends, and within that the name unless
/// the user has pressed Escape.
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

pub fn command_button(session: &mut Session, ui: &mut Ui, title: &str, command: Command) {
    if ui.add_enabled(session.allows(command), Button::new(title)).on_hover_text(command.hint()).clicked() {
        session.run(command);
    }
}

/// Adds one line of a menu, with its keys.
pub fn menu_item(session: &mut Session, ui: &mut Ui, entry: &Entry) {
    ui.spacing_mut().button_padding = vec2(8.0, 3.0);
    let item = Button::new(entry.title).shortcut_text(format!("    {}", entry.keys_text()));
    if ui.add_enabled(session.allows(entry.command), item).clicked() {
        session.run(entry.command);
    }
}

/// Adds a list to choose from, which takes the whole line.
pub fn choice<T: PartialEq>(
    ui: &mut Ui,
    title: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
) {
    let options: Vec<_> = options.into_iter().collect();
    let chosen =
        options.iter().find(|(option, _)| option == value).or(options.first()).map_or("", |(_, words)| words);
    let list =
        ComboBox::from_id_salt(title).selected_text(format!("{title}: {chosen}")).width(ui.available_width());
    list.height(420.0).truncate().show_ui(ui, |ui| {
        options.into_iter().for_each(|(option, words)| _ = ui.selectable_value(value, option, words))
    });
}
