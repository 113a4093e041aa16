//! How two open trees differ: the figures, the switches, and the list of the largest changes.

use concertina_scene::{change_in_words, group_digits};
use concertina_store::Comparison;
use egui::{ComboBox, Label, RichText, ScrollArea, Slider, Ui};

use super::sidebar::{TALL_ROW_POINTS, hint, line, tall_row};
use crate::app::App;
use crate::command::Command;
use crate::desk::{Desk, Pair};

pub fn show(app: &mut App, ui: &mut Ui) {
    let desk = &mut app.desk;
    if desk.pairs.len() > 1 {
        let chooser = ComboBox::from_id_salt("pair").width(ui.available_width() - 8.0).truncate();
        chooser.show_index(ui, &mut desk.listed_pair, desk.pairs.len(), |index| desk.pairs[index].title());
    }
    let Some(pair) = desk.pairs.get_mut(desk.listed_pair) else { return };
    let Some(comparison) = pair.comparison.clone() else {
        if !app.library.jobs.is_empty() {
            hint(ui, "Comparing…");
        } else if ui.button("Compare them").clicked() {
            pair.is_asked = false;
        }
        return;
    };
    figures(ui, pair, &comparison);
    if comparison.distances.shared_leaves == 0 {
        return hint(ui, "Leaves are matched by name, and these two trees have no name in common.");
    }
    ui.add_space(4.0);
    switches(app, ui);
    ui.add_space(4.0);
    changes(&mut app.desk, ui, &comparison);
}

fn figures(ui: &mut Ui, pair: &Pair, comparison: &Comparison) {
    let mut figure = |title: String, count: u64, about: String| {
        line(ui, |ui| {
            ui.add_space(6.0);
            ui.label(group_digits(count));
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                let title =
                    Label::new(RichText::new(title).weak()).truncate().show_tooltip_when_elided(false);
                ui.add(title).on_hover_text(about);
            });
        });
    };
    let distances = comparison.distances;
    figure("Shared leaves".to_owned(), distances.shared_leaves.into(), "Matched by name".to_owned());
    for ((version, side), place) in pair.versions.iter().zip(&comparison.sides).zip(["left", "right"]) {
        let about = [format!("Leaves that only {} has", version.reference())];
        let about: Vec<_> = about.into_iter().chain(side.summary.examples.iter().cloned()).collect();
        figure(format!("Only on the {place}"), side.summary.only.into(), about.join("\n"));
    }
    for (title, count, what) in
        [("Rooted RF", distances.rooted_rf, "clades"), ("Unrooted RF", distances.unrooted_rf, "splits")]
    {
        let about = format!("Robinson-Foulds distance: the {what} that only one of the two trees has");
        figure(title.to_owned(), count, about);
    }
}

fn switches(app: &mut App, ui: &mut Ui) {
    ui.horizontal_wrapped(|ui| {
        for (title, command, mut is_on) in [
            ("Linked", Command::ToggleLink, app.desk.is_linked()),
            ("Facing", Command::ToggleFacing, app.desk.is_facing),
            ("Each other's marks", Command::ToggleSharedMarks, app.desk.shares_marks),
        ] {
            if ui.checkbox(&mut is_on, title).on_hover_text(command.hint()).changed() {
                app.run(command, ui);
            }
        }
    });
    ui.add_space(4.0);
    hint(ui, "Mark clades with a similarity below");
    ui.spacing_mut().slider_width = ui.available_width() - 64.0;
    let slider = Slider::new(&mut app.desk.threshold, 0.0..=1.0).min_decimals(2).max_decimals(4);
    ui.add(slider.trailing_fill(true)).on_hover_text("Lower it to hide the slight differences.");
}

fn changes(desk: &mut Desk, ui: &mut Ui, comparison: &Comparison) {
    let (changes, pair) = (comparison.largest_changes(), &desk.pairs[desk.listed_pair]);
    if changes.is_empty() {
        return hint(ui, "The two have the same leaves and the same clades.");
    }
    hint(ui, "Largest changes; J goes to the next");
    let (height, id, mut chosen) = (5.5 * TALL_ROW_POINTS, egui::Id::unique("visited change"), None);
    let mut area = ScrollArea::vertical().id_salt("changes").max_height(height).min_scrolled_height(height);
    // A change that a key has led to is brought into sight.
    if let Some(rank) = pair.visited.filter(|&rank| ui.data(|data| data.get_temp(id)) != Some(rank)) {
        let row_points = TALL_ROW_POINTS + ui.spacing().item_spacing.y;
        area = area.vertical_scroll_offset(rank.saturating_sub(2) as f32 * row_points);
    }
    area.show_rows(ui, TALL_ROW_POINTS, changes.len(), |ui, shown| {
        for (rank, &(side, change)) in changes.iter().enumerate().take(shown.end).skip(shown.start) {
            let (title, words) = (change.title.replace(char::is_control, " "), change_in_words(change));
            let about = format!("{title}\n{words}\nin {}", pair.versions[side].reference());
            let lines = [format!("{} · {title}", ["Left", "Right"][side]), words];
            if tall_row(ui, pair.visited == Some(rank), lines, 0.0).on_hover_text(about).clicked() {
                chosen = Some(rank);
            }
        }
    });
    if let Some(rank) = chosen.or(pair.visited) {
        ui.data_mut(|data| data.insert_temp(id, rank));
    }
    chosen.and_then(|rank| desk.go_to_change(rank));
}
