//! The alignment: what its cells show, in which colours, and the way to a column.

use concertina_ingest::parse_columns;
use concertina_scene::{Scheme, SequenceView, counted, group_digits};
use concertina_store::{AlignmentSummary, Baseline};
use egui::{Button, ComboBox, Id, Key, RichText, TextEdit, Ui};

use super::sidebar::hint;
use crate::app::App;
use crate::command::{Action, Command, Sequences};

pub fn show(app: &mut App, ui: &mut Ui) {
    let Some(document) = app.desk.active() else { return };
    let Some((before, summary)) = document.sequences().zip(document.version().summary.alignment) else {
        return;
    };
    let mut own = before.clone();
    ui.spacing_mut().item_spacing.y = 4.0;
    if !summary.is_alone {
        ui.checkbox(&mut own.is_shown, "Show beside the tree")
            .on_hover_text(command(Sequences::Toggle).hint());
    }
    if own.is_shown {
        differences(app, ui, &mut own);
        ComboBox::from_id_salt("scheme")
            .selected_text(title(own.scheme))
            .width(ui.available_width())
            .truncate()
            .show_ui(ui, |ui| {
                for &scheme in Scheme::all_for(summary.alphabet) {
                    ui.selectable_value(&mut own.scheme, scheme, title(scheme));
                }
            });
        column_box(app, ui, &summary);
    }
    // Asking for a column is asking to see it.
    own.is_shown |= app.typing.wants_column;
    let Some(document) = app.desk.active_mut() else { return };
    if let Some(join) =
        document.version().attachment.as_ref().map(|own| &own.join).filter(|join| join.unmatched_rows > 0)
    {
        let count = counted(join.unmatched_rows, "sequence has", "sequences have");
        hint(
            ui,
            &format!("{count} no leaf, such as {}.", join.row_examples.first().map_or("", String::as_str)),
        );
    }
    if own != before {
        document.show_sequences(own, ui.input(|input| input.time));
    }
}

fn command(action: Sequences) -> Command {
    Command::Act(Action::Sequences(action))
}

fn title(scheme: Scheme) -> String {
    format!("Colours: {}", scheme.name())
}

fn differences(app: &mut App, ui: &mut Ui, own: &mut SequenceView) {
    let mut is_on = own.differences.is_some();
    if ui
        .checkbox(&mut is_on, "Differences")
        .on_hover_text(command(Sequences::ToggleDifferences).hint())
        .changed()
    {
        own.differences = is_on.then_some(Baseline::Consensus);
    }
    let Some(baseline) = &mut own.differences else { return };
    ui.horizontal(|ui| {
        ui.add_space(18.0);
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.label(RichText::new("from").small().weak());
        ui.selectable_value(baseline, Baseline::Consensus, RichText::new("consensus").small());
        let (is_row, row) = (*baseline != Baseline::Consensus, command(Sequences::CompareWithRow));
        let button = Button::selectable(is_row, RichText::new("a row").small());
        let response =
            ui.add_enabled(is_row || app.allows(row), button).on_disabled_hover_text("Select a row first");
        if response.on_hover_text(row.hint()).clicked() {
            app.run(row, ui);
        }
    });
    ui.horizontal(|ui| {
        ui.add_space(18.0);
        let tip = "Also count N, X, other ambiguous residues, and the gaps beyond a row's ends";
        ui.checkbox(&mut own.counts_ambiguous, RichText::new("ambiguous ones too").small())
            .on_hover_text(tip);
    });
}

fn column_box(app: &mut App, ui: &mut Ui, summary: &AlignmentSummary) {
    let field =
        TextEdit::singleline(&mut app.typing.column).id(Id::unique("column")).desired_width(f32::INFINITY);
    let response = ui.add(field.hint_text("Go to column")).on_hover_text(Command::GoToColumn.hint());
    if std::mem::take(&mut app.typing.wants_column) {
        response.request_focus();
        response.scroll_to_me(None);
    }
    let columns = parse_columns(&app.typing.column.replace(',', "")).filter(|own| own.end <= summary.columns);
    let is_entered = response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    match (columns, app.desk.active_mut()) {
        (Some(columns), Some(document)) if is_entered => {
            document.go_to_columns(columns, ui.input(|input| input.time));
            app.typing.column.clear();
        }
        (None, _) if !app.typing.column.is_empty() => {
            hint(ui, &format!("From 1 to {}, or a range such as 10-20.", group_digits(summary.columns)));
        }
        _ => {}
    }
}
