//! The search box in the top bar, and the list of hits in the left panel.

use concertina_api::explorer::completions;
use concertina_api::text::{counted, group_digits};
use concertina_api::{Dataset, Mode, Scope};
use concertina_session::{Action, AfterSelecting, Command, Found, Pick, Session, TextInput};
use egui::text::{CCursor, CCursorRange};
use egui::{ComboBox, Id, Key, Label, RichText, ScrollArea, TextEdit, Ui};

use super::widgets::{ROW_POINTS, hint, row};
use crate::drafts::Drafts;
use crate::style;

const MODES: [(Mode, &str); 4] = [
    (Mode::Contains, "contains"),
    (Mode::Prefix, "starts with"),
    (Mode::Exact, "is exactly"),
    (Mode::Regex, "matches regex"),
];

pub fn search_box(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui, width: f32) {
    let Some(document) = session.workspace.active_mut() else { return };
    let hint = if document.search.scope == Scope::Sequences {
        "Motif, with IUPAC codes"
    } else {
        "A name, or a query"
    };
    let field = TextEdit::singleline(&mut document.search.text).id(search_id()).margin(egui::vec2(6.0, 3.0));
    let response = ui.add(field.hint_text(hint).desired_width(width)).on_hover_text(Command::Search.hint());
    if drafts.takes_focus(&TextInput::Search) {
        response.request_focus();
    }
    session.panels.shows_sidebar |= response.changed();
    if response.lost_focus() {
        let (enters, escapes) =
            ui.input(|input| (input.key_pressed(Key::Enter), input.key_pressed(Key::Escape)));
        if escapes {
            document.search.text.clear();
        } else if enters {
            session.run(Command::Act(Action::Next));
        }
    }
}

fn search_id() -> Id {
    Id::unique("search")
}

/// Offers ways to finish the last word. A click takes one, and the typing goes on after it.
fn offer_completions(dataset: &Dataset, text: &mut String, ui: &mut Ui) {
    let offers = completions(dataset.tree(), text);
    if offers.is_empty() {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        for offer in offers {
            if ui.small_button(offer.word.replace(char::is_control, " ")).clicked() {
                *text = offer.query;
                let mut state = TextEdit::load_state(ui.ctx(), search_id()).unwrap_or_default();
                state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(text.chars().count()))));
                state.store(ui.ctx(), search_id());
                ui.memory_mut(|memory| memory.request_focus(search_id()));
            }
        }
    });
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

pub fn show(session: &mut Session, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    let search = &mut document.search;
    let half = (ui.available_width() - 6.0) / 2.0;
    if !document.dataset.is_condition(&search.text) {
        ui.horizontal(|ui| {
            let fields = document.dataset.version().fields().map(|field| Scope::Field(field.name.clone()));
            let title = MODES.iter().find(|(mode, _)| *mode == search.mode).map_or("", |(_, title)| title);
            let mut choose = |id: &str, title: &str, list: &mut dyn FnMut(&mut Ui)| {
                ui.allocate_ui(egui::vec2(half, ROW_POINTS), |ui| {
                    ComboBox::from_id_salt(id).selected_text(title).width(half).truncate().show_ui(ui, list)
                });
            };
            let sequences = document.dataset.version().summary.alignment.map(|_| Scope::Sequences);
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
    if search.mode == Mode::Contains && search.scope == Scope::Names {
        offer_completions(&document.dataset, &mut search.text, ui);
    }
    ui.add_space(3.0);
    let color = style::color(style::theme(ui).hit());
    let summary = match (&search.problem, &search.found) {
        (Some(problem), _) => problem.clone(),
        (None, Some(Found { hits, is_final: false, .. })) => {
            format!("{} so far…", group_digits(hits.nodes.len()))
        }
        (None, Some(Found { hits, leaves, .. })) => match hits.motif_count() {
            Some(count) => {
                format!("{} in {}", counted(count, "hit", "hits"), counted(hits.nodes.len(), "row", "rows"))
            }
            None if *leaves < hits.nodes.len().into() => {
                format!(
                    "{}, of which {}",
                    counted(hits.nodes.len(), "hit", "hits"),
                    counted(*leaves, "is a leaf", "are leaves")
                )
            }
            None => counted(hits.nodes.len(), "hit", "hits"),
        },
        (None, None) => "Searching…".to_owned(),
    };
    ui.add(Label::new(RichText::new(summary).color(color)).wrap());
    search.hint.iter().for_each(|text| hint(ui, text));
    elsewhere(session, ui);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.spacing_mut().button_padding.x = 6.0;
        for (title, action) in [
            ("Previous", Action::Previous),
            ("Next", Action::Next),
            ("Grow", Action::GrowSet),
            ("Keep", Action::KeepHits),
            ("Save query", Action::SaveQuery),
        ] {
            let command = Command::Act(action);
            super::widgets::command_button(session, ui, title, command);
        }
    });
    list(session, ui);
}

/// Says how many hits the other trees have, in which the same search runs.
fn elsewhere(session: &mut Session, ui: &mut Ui) {
    let mut chosen = None;
    for (index, pane) in session.workspace.others() {
        let count = pane.document.search.found.as_ref().map_or(0, |found| found.hits.nodes.len());
        let text = format!("{} in {}", group_digits(count), pane.document.dataset.version().reference());
        if row(ui, false, RichText::new(text).weak(), "").on_hover_text("List these instead").clicked() {
            chosen = Some(index);
        }
    }
    chosen.into_iter().for_each(|index| session.workspace.activate(index));
}

fn list(session: &mut Session, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut() else { return };
    let Some(Found { hits, listed, .. }) = &document.search.found else { return };
    let selected = document.selected_node().map(|details| details.node.id);
    let height = (9.5 * ROW_POINTS).min(0.4 * ui.available_height());
    let area = ScrollArea::vertical().id_salt("hits").max_height(height).min_scrolled_height(height);
    let mut pick = None;
    area.show_rows(ui, ROW_POINTS, listed.len(), |ui, shown| {
        for (id, name) in &listed[shown] {
            let name = if name.is_empty() { format!("Node {id}") } else { name.clone() };
            if row(ui, selected == Some(*id), &name, "").on_hover_text(&name).clicked() {
                pick = Some(Pick::Hit(hits.clone(), *id));
            }
        }
    });
    if hits.nodes.len() as usize > listed.len() {
        hint(ui, &format!("The first {} are listed; Next goes on to the others.", listed.len()));
    }
    if let Some(pick) = pick {
        document.select(pick, AfterSelecting::Show);
    }
}
