//! The alignment: what its cells show, in which colours, and the way to a column.

use concertina_api::Scheme;
use concertina_api::text::{counted, group_digits, parse_columns};
use concertina_scene::SequenceView;
use concertina_session::{Action, Command, SequenceAction, Session, TextInput};
use concertina_store::{AlignmentSummary, Baseline};
use egui::{Button, ComboBox, Id, Key, RichText, TextEdit, Ui};

use super::widgets::hint;
use crate::drafts::Drafts;

pub fn show(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui) {
    let Some(document) = session.workspace.active() else { return };
    let Some((before, summary)) = document.sequences().zip(document.version().summary.alignment) else {
        return;
    };
    let mut sequences = before.clone();
    ui.spacing_mut().item_spacing.y = 4.0;
    if !summary.is_alone {
        ui.checkbox(&mut sequences.is_shown, "Show beside the tree")
            .on_hover_text(command(SequenceAction::Toggle).hint());
    }
    if sequences.is_shown {
        differences(session, ui, &mut sequences, &summary);
        ComboBox::from_id_salt("scheme")
            .selected_text(title(sequences.scheme))
            .width(ui.available_width())
            .truncate()
            .show_ui(ui, |ui| {
                for &scheme in Scheme::all_for(summary.alphabet) {
                    ui.selectable_value(&mut sequences.scheme, scheme, title(scheme));
                }
            });
        column_box(session, drafts, ui, &summary);
    }
    // Asking for a column is asking to see it.
    sequences.is_shown |= drafts.wanted_focus == Some(TextInput::Column);
    let Some(document) = session.workspace.active_mut() else { return };
    if let Some(join) = document
        .version()
        .attachment
        .as_ref()
        .map(|attached| &attached.join)
        .filter(|join| join.unmatched_rows > 0)
    {
        let count = counted(join.unmatched_rows, "sequence has", "sequences have");
        hint(
            ui,
            &format!("{count} no leaf, such as {}.", join.row_examples.first().map_or("", String::as_str)),
        );
    }
    if sequences != before {
        document.show_sequences(sequences);
    }
}

fn command(action: SequenceAction) -> Command {
    Command::Act(Action::Sequences(action))
}

fn title(scheme: Scheme) -> String {
    format!("Colours: {}", scheme.name())
}

fn differences(session: &mut Session, ui: &mut Ui, sequences: &mut SequenceView, summary: &AlignmentSummary) {
    let mut is_on = sequences.differences.is_some();
    if ui
        .checkbox(&mut is_on, "Differences")
        .on_hover_text(command(SequenceAction::ToggleDifferences).hint())
        .changed()
    {
        sequences.differences = is_on.then_some(summary.usual_baseline());
    }
    let Some(baseline) = &mut sequences.differences else { return };
    ui.horizontal_wrapped(|ui| {
        ui.add_space(18.0);
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.label(RichText::new("from").small().weak());
        ui.selectable_value(baseline, Baseline::Consensus, RichText::new("consensus").small());
        if summary.genes.is_some() {
            ui.selectable_value(baseline, Baseline::Reference, RichText::new("reference").small());
        }
        let is_row = matches!(baseline, Baseline::Row(_));
        let row = command(SequenceAction::CompareWithRow);
        let button = Button::selectable(is_row, RichText::new("a row").small());
        let response = ui
            .add_enabled(is_row || session.allows(row), button)
            .on_disabled_hover_text("Select a row first");
        if response.on_hover_text(row.hint()).clicked() {
            session.run(row);
        }
    });
    ui.horizontal(|ui| {
        ui.add_space(18.0);
        let tip = "Also count N, X, other ambiguous residues, and the gaps beyond a row's ends";
        ui.checkbox(&mut sequences.counts_ambiguous, RichText::new("ambiguous ones too").small())
            .on_hover_text(tip);
    });
}

fn column_box(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui, summary: &AlignmentSummary) {
    let field =
        TextEdit::singleline(&mut drafts.column).id(Id::unique("column")).desired_width(f32::INFINITY);
    let response = ui.add(field.hint_text("Go to column")).on_hover_text(Command::GoToColumn.hint());
    if drafts.takes_focus(&TextInput::Column) {
        response.request_focus();
        response.scroll_to_me(None);
    }
    let columns =
        parse_columns(&drafts.column.replace(',', "")).filter(|columns| columns.end <= summary.columns);
    let is_entered = response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    match (columns, session.workspace.active_mut()) {
        (Some(columns), Some(document)) if is_entered => {
            document.go_to_columns(columns);
            drafts.column.clear();
        }
        (None, _) if !drafts.column.is_empty() => {
            hint(ui, &format!("From 1 to {}, or a range such as 10-20.", group_digits(summary.columns)));
        }
        _ => {}
    }
}
