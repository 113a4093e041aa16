//! The bottom of the window: what is under the pointer, progress, offers and notices.

use std::time::Duration;

use concertina_scene::size_in_words;
use concertina_session::{Document, Notice, Placement, Session, Severity, Work, file_name};
use egui::{Align, Label, Layout, ProgressBar, RichText, ScrollArea, Ui};

use crate::style;

/// Adds a row whose right end is filled first. The text gets what is left.
fn row(ui: &mut Ui, right: impl FnOnce(&mut Ui), text: Label) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            right(ui);
            ui.with_layout(Layout::top_down(Align::Min), |ui| {
                ui.add_space(3.0);
                ui.add(text)
            });
        });
    });
}

pub fn show(session: &Session, ui: &mut Ui) {
    let right = |ui: &mut Ui| {
        ui.set_min_height(22.0);
        if let Some(work) = session.work() {
            if work.is_job && ui.button("Cancel").clicked() {
                session.cancel_jobs();
            }
            progress(&work, ui);
        } else if let Some(figures) = session.figures() {
            ui.weak(figures);
        }
    };
    let hint = || RichText::new(session.hint().unwrap_or_default()).weak();
    row(ui, right, Label::new(session.pointed_at().map_or_else(hint, RichText::new)).truncate());
}

fn progress(work: &Work, ui: &mut Ui) {
    let (stage, done) = work.progress.now();
    let accent = style::color(style::theme(ui).accent());
    match done {
        Some(done) => {
            ui.add(ProgressBar::new(done as f32).desired_width(160.0).desired_height(6.0).fill(accent))
        }
        None => ui.add_sized([160.0, 6.0], Label::new("…")),
    };
    let more = if work.waiting > 0 { format!(" ({} more to come)", work.waiting) } else { String::new() };
    ui.add(Label::new(format!("{}: {}{more}", work.title, stage.title().to_lowercase())).truncate());
    ui.request_repaint_after(Duration::from_millis(100));
}

fn offer_study_files(session: &mut Session, ui: &mut Ui) {
    let Some(document) = session.workspace.active_mut().filter(|document| !document.study_files.is_empty())
    else {
        return;
    };
    let names: Vec<_> = document.study_files.iter().map(|path| file_name(path)).collect();
    let text = format!("These are the sizes of the folder's files. It holds {}", names.join(", "));
    let mut is_accepted = false;
    let buttons = |ui: &mut Ui| {
        if ui.button("Not now").clicked() {
            document.study_files.clear();
        }
        is_accepted = ui.button("Open those").clicked();
    };
    row(ui, buttons, Label::new(text).truncate());
    if is_accepted {
        session.open_study_files();
    }
}

pub fn offers(session: &mut Session, ui: &mut Ui) {
    offer_study_files(session, ui);
    for version in std::mem::take(&mut session.offers) {
        let open =
            session.workspace.documents().map(Document::version).filter(|open| open.name == version.name);
        let old = open.last().map(|old| old.reference());
        let mut stays = true;
        let buttons = |ui: &mut Ui| {
            stays = old.is_some() && !ui.button("Not now").clicked();
            for (title, placement) in
                [("Open it", Placement::Instead(old)), ("Compare with it", Placement::Beside)]
            {
                if ui.button(title).clicked() {
                    session.open(version.clone(), placement);
                }
            }
        };
        let text = format!(
            "A new version has arrived: {}, with {}",
            version.reference(),
            size_in_words(&version.summary)
        );
        row(ui, buttons, Label::new(text).truncate());
        session.offers.extend(stays.then_some(version));
    }
}

pub fn notices(notices: &mut Vec<Notice>, ui: &mut Ui) {
    ScrollArea::vertical().max_height(160.0).min_scrolled_height(160.0).show(ui, |ui| {
        notices.retain(|notice| {
            let color = match notice.severity {
                Severity::Remark | Severity::Report => ui.visuals().text_color(),
                Severity::Warning => ui.visuals().warn_fg_color,
                Severity::Failure => ui.visuals().error_fg_color,
            };
            let text = Label::new(RichText::new(&notice.text).color(color));
            let mut stays = true;
            row(ui, |ui| stays = !ui.button("Dismiss").clicked(), text.wrap().selectable(true));
            stays
        });
    });
}
