//! The search box in the top bar, and the list of hits in the left panel.

use concertina_ingest::{Mode, Scope};
use concertina_scene::{counted, group_digits};
use egui::{ComboBox, Id, Key, Label, RichText, ScrollArea, TextEdit, Ui};

use super::sidebar::{ROW_POINTS, hint, row};
use crate::app::App;
use crate::command::{Action, Command};
use crate::document::{Choice, Hits, Then};
use crate::style;

const MODES: [(Mode, &str); 4] = [
    (Mode::Contains, "contains"),
    (Mode::Prefix, "starts with"),
    (Mode::Exact, "is exactly"),
    (Mode::Regex, "matches regex"),
];

pub fn search_box(app: &mut App, ui: &mut Ui, width: f32) {
    let Some(document) = app.desk.active_mut() else { return };
    let hint = if document.search.scope == Scope::Sequences {
        "Motif, with IUPAC codes"
    } else {
        "Search, or FIELD=VALUE"
    };
    let field =
        TextEdit::singleline(&mut document.search.text).id(Id::unique("search")).margin(egui::vec2(6.0, 3.0));
    let response = ui.add(field.hint_text(hint).desired_width(width)).on_hover_text(Command::Search.hint());
    if std::mem::take(&mut app.typing.wants_search) {
        response.request_focus();
    }
    app.shows_sidebar |= response.changed();
    if response.lost_focus() {
        let (enters, escapes) =
            ui.input(|input| (input.key_pressed(Key::Enter), input.key_pressed(Key::Escape)));
        if escapes {
            document.search.text.clear();
        } else if enters {
            app.run(Command::Act(Action::Next), ui);
        }
    }
}

fn scope_title(scope: &Scope) -> &str {
    match scope {
        Scope::Field(name) => name,
        Scope::Notes => "Note",
        Scope::Everywhere => "Anything",
        Scope::Sequences => "Sequence",
        _ => "Name",
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    let Some(document) = app.desk.active_mut() else { return };
    let (search, half) = (&mut document.search, (ui.available_width() - 6.0) / 2.0);
    if concertina_ingest::Query::condition(&search.text, &document.subject.tree).is_none() {
        ui.horizontal(|ui| {
            let fields = document.subject.version.fields().map(|field| Scope::Field(field.name.clone()));
            let title = MODES.iter().find(|(mode, _)| *mode == search.mode).map_or("", |(_, title)| title);
            let mut choose = |id: &str, title: &str, list: &mut dyn FnMut(&mut Ui)| {
                ui.allocate_ui(egui::vec2(half, ROW_POINTS), |ui| {
                    ComboBox::from_id_salt(id).selected_text(title).width(half).truncate().show_ui(ui, list)
                });
            };
            let sequences = document.subject.version.summary.alignment.map(|_| Scope::Sequences);
            let mut scopes =
                [Scope::Names, Scope::Notes, Scope::Everywhere].into_iter().chain(sequences).chain(fields);
            choose("scope", scope_title(&search.scope.clone()), &mut |ui| {
                scopes.by_ref().for_each(|scope| {
                    drop(ui.selectable_value(&mut search.scope, scope.clone(), scope_title(&scope)))
                });
            });
            if search.scope == Scope::Sequences {
                return;
            }
            choose("mode", title, &mut |ui| {
                MODES
                    .iter()
                    .for_each(|&(mode, title)| drop(ui.selectable_value(&mut search.mode, mode, title)))
            });
        });
    }
    ui.add_space(3.0);
    let color = style::color(style::theme(ui).hit());
    let summary = match (&search.problem, &search.hits) {
        (Some(problem), _) => problem.clone(),
        (None, Some(Hits { motif: Some(motif), is_final: true, .. })) => {
            format!(
                "{} in {}",
                counted(motif.count, "hit", "hits"),
                counted(motif.leaves.len(), "row", "rows")
            )
        }
        (None, Some(hits)) if hits.is_final => counted(hits.nodes.len(), "hit", "hits"),
        (None, Some(hits)) => format!("{} so far…", group_digits(hits.nodes.len())),
        (None, None) => "Searching…".to_owned(),
    };
    ui.add(Label::new(RichText::new(summary).color(color)).wrap());
    elsewhere(app, ui);
    ui.horizontal_wrapped(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (3.0, 6.0);
        for (title, action) in [
            ("Previous", Action::Previous),
            ("Next", Action::Next),
            ("Grow", Action::GrowSet),
            ("Keep", Action::KeepHits),
        ] {
            let command = Command::Act(action);
            super::sidebar::command_button(app, ui, title, command);
        }
    });
    list(app, ui);
}

/// The same search runs in the other trees.
fn elsewhere(app: &mut App, ui: &mut Ui) {
    let mut chosen = None;
    for (index, pane) in app.desk.others() {
        let count = pane.document.search.hits.as_ref().map_or(0, |hits| hits.nodes.len());
        let text = format!("{} in {}", group_digits(count), pane.document.version().reference());
        if row(ui, false, RichText::new(text).weak(), "").on_hover_text("List these instead").clicked() {
            chosen = Some(index);
        }
    }
    chosen.into_iter().for_each(|index| app.activate(index));
}

fn list(app: &App, ui: &mut Ui) {
    let Some((document, hits)) =
        app.desk.active().and_then(|document| Some((document, document.search.hits.as_ref()?)))
    else {
        return;
    };
    let (selected, height) = (
        document.selected_node().map(|details| details.node.id),
        (9.5 * ROW_POINTS).min(0.4 * ui.available_height()),
    );
    let area = ScrollArea::vertical().id_salt("hits").max_height(height).min_scrolled_height(height);
    area.show_rows(ui, ROW_POINTS, hits.listed.len(), |ui, shown| {
        for (id, name) in &hits.listed[shown] {
            let name = if name.is_empty() { format!("Node {id}") } else { name.clone() };
            if row(ui, selected == Some(*id), &name, "").on_hover_text(&name).clicked() {
                document.select(
                    hits.motif.clone().map_or(Choice::Node(*id), |motif| Choice::HitIn(motif, *id)),
                    Then::Show,
                );
            }
        }
    });
    if hits.nodes.len() as usize > hits.listed.len() {
        hint(ui, &format!("The first {} are listed; Next goes on to the others.", hits.listed.len()));
    }
}
