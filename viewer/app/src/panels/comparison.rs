//! How two open trees differ: the figures, the switches, and the list of the largest changes.

use concertina_api::text::group_digits;
use concertina_api::{CladeChange, ComparisonReport};
use concertina_session::{Command, Session, Workspace};
use egui::{ComboBox, Label, RichText, ScrollArea, Slider, Ui};

use super::widgets::{TALL_ROW_POINTS, hint, line, tall_row};

pub fn show(session: &mut Session, ui: &mut Ui) {
    let is_working = session.work().is_some_and(|work| work.is_job);
    let workspace = &mut session.workspace;
    if workspace.pairs.len() > 1 {
        let chooser = ComboBox::from_id_salt("pair").width(ui.available_width() - 8.0).truncate();
        chooser.show_index(ui, &mut workspace.listed_pair, workspace.pairs.len(), |index| {
            workspace.pairs[index].title()
        });
    }
    let Some(pair) = workspace.pairs.get_mut(workspace.listed_pair) else { return };
    let Some(report) = pair.report.clone() else {
        if is_working {
            hint(ui, "Comparing…");
        } else if ui.button("Compare them").clicked() {
            pair.is_asked = false;
        }
        return;
    };
    figures(ui, &report);
    if report.shared_leaves == 0 {
        return hint(ui, "Leaves are matched by name, and these two trees have no name in common.");
    }
    ui.add_space(4.0);
    switches(session, ui);
    ui.add_space(4.0);
    changes(&mut session.workspace, ui, &report);
}

fn figures(ui: &mut Ui, report: &ComparisonReport) {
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
    figure("Shared leaves".to_owned(), report.shared_leaves.into(), "Matched by name".to_owned());
    for ((tree, unshared), side) in report.trees.iter().zip(&report.unshared).zip(["left", "right"]) {
        let about = [format!("Leaves that only {tree} has")];
        let about: Vec<_> = about.into_iter().chain(unshared.examples.iter().cloned()).collect();
        figure(format!("Only on the {side}"), unshared.leaves.into(), about.join("\n"));
    }
    for (title, count, what) in
        [("Rooted RF", report.rooted_rf, "clades"), ("Unrooted RF", report.unrooted_rf, "splits")]
    {
        let about = format!("Robinson-Foulds distance: the {what} that only one of the two trees has");
        figure(title.to_owned(), count, about);
    }
}

fn switches(session: &mut Session, ui: &mut Ui) {
    ui.horizontal_wrapped(|ui| {
        for (title, command, mut is_on) in [
            ("Linked", Command::ToggleLink, session.workspace.beside.is_linked),
            ("Facing", Command::ToggleFacing, session.workspace.beside.is_facing),
            ("Each other's marks", Command::ToggleSharedMarks, session.workspace.shares_marks),
        ] {
            if ui.checkbox(&mut is_on, title).on_hover_text(command.hint()).changed() {
                session.run(command);
            }
        }
    });
    ui.add_space(4.0);
    hint(ui, "Mark clades with a similarity below");
    ui.spacing_mut().slider_width = ui.available_width() - 64.0;
    let slider =
        Slider::new(&mut session.workspace.beside.threshold, 0.0..=1.0).min_decimals(2).max_decimals(4);
    ui.add(slider.trailing_fill(true)).on_hover_text("Lower it to hide the slight differences.");
}

fn changes(workspace: &mut Workspace, ui: &mut Ui, report: &ComparisonReport) {
    let changes = &report.changes;
    let pair = &workspace.pairs[workspace.listed_pair];
    if changes.is_empty() {
        return hint(ui, "The two have the same leaves and the same clades.");
    }
    hint(ui, "Largest changes; J goes to the next");
    let height = 5.5 * TALL_ROW_POINTS;
    let id = egui::Id::unique("visited change");
    let mut chosen = None;
    let mut area = ScrollArea::vertical().id_salt("changes").max_height(height).min_scrolled_height(height);
    // A change that a key has led to is brought into sight.
    if let Some(rank) = pair.visited.filter(|&rank| ui.data(|data| data.get_temp(id)) != Some(rank)) {
        let row_points = TALL_ROW_POINTS + ui.spacing().item_spacing.y;
        area = area.vertical_scroll_offset(rank.saturating_sub(2) as f32 * row_points);
    }
    area.show_rows(ui, TALL_ROW_POINTS, changes.len(), |ui, shown| {
        for (rank, CladeChange { tree, title, description, .. }) in
            changes.iter().enumerate().take(shown.end).skip(shown.start)
        {
            let title = title.replace(char::is_control, " ");
            let about = format!("{title}\n{description}\nin {}", report.trees[*tree]);
            let lines = [format!("{} · {title}", ["Left", "Right"][*tree]), description.clone()];
            if tall_row(ui, pair.visited == Some(rank), lines, 0.0).on_hover_text(about).clicked() {
                chosen = Some(rank);
            }
        }
    });
    if let Some(rank) = chosen.or(pair.visited) {
        ui.data_mut(|data| data.insert_temp(id, rank));
    }
    chosen.into_iter().for_each(|rank| workspace.go_to_change(rank));
}
