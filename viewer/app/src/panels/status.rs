//! The bottom of the window: what is under the cursor, progress, and notices.

use std::time::Duration;

use concertina_ingest::{Followed, Progress};
use concertina_scene::{Axis, Style, counted, group_digits, size_in_words};
use egui::{Align, Label, Layout, ProgressBar, RichText, ScrollArea, Ui};

use crate::app::App;
use crate::desk::Placing;
use crate::document::Document;
use crate::library::{Library, file_name};
use crate::style;

const REMARK_SECONDS: f64 = 12.0;

/// A remark goes by itself, and the others stay until they are dismissed.
#[derive(Debug)]
pub struct Notice {
    text: String,
    kind: Kind,
    shown_at: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Remark,
    Report,
    Warning,
    Failure,
}

impl Notice {
    pub fn remark(text: String) -> Self {
        Self { text, kind: Kind::Remark, shown_at: None }
    }

    /// It stays if something could not follow.
    pub fn followed(start: &str, followed: &Followed) -> Self {
        let kind = if followed.is_whole() { Kind::Remark } else { Kind::Report };
        Self { text: format!("{start}{}", followed.report().join("\n")), kind, shown_at: None }
    }

    pub fn warning(text: String) -> Self {
        Self { text: format!("Warning: {text}"), kind: Kind::Warning, shown_at: None }
    }

    pub fn failure(error: impl std::fmt::Display) -> Self {
        Self { text: format!("Error: {error}"), kind: Kind::Failure, shown_at: None }
    }

    /// Only the latest remark is worth keeping.
    pub fn replaces(&self, old: &Self) -> bool {
        self.text == old.text || [self.kind, old.kind] == [Kind::Remark; 2]
    }
}

/// A row whose right end is filled first; the text gets what is left.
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

pub fn show(app: &App, ui: &mut Ui) {
    let right = |ui: &mut Ui| {
        ui.set_min_height(22.0);
        if !app.library.jobs.is_empty() {
            progress(&app.library, ui);
        } else if let Some((title, work)) = app.desk.documents().find_map(Document::work) {
            meter(work, title, "", ui);
        } else if let Some(document) = app.desk.active() {
            ui.weak(figures(document));
        }
    };
    let pointed_at = app.desk.documents().find(|document| document.hovered.is_some()).or(app.desk.active());
    let text = pointed_at.map(|document| at_cursor(document, app.desk.is_mirrored(app.desk.active_index())));
    row(ui, right, Label::new(text.unwrap_or_default()).truncate());
}

fn at_cursor(document: &Document, is_mirrored: bool) -> RichText {
    match (&document.hovered, &document.selection) {
        (Some(details), _) => {
            let has_depth = details.cell.is_none() && !document.version().is_alignment();
            let depth = if has_depth { format!("depth {}", group_digits(details.depth)) } else { String::new() };
            let parts = [details.title(), details.in_brief(), depth];
            RichText::new(parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("  ·  "))
        }
        (None, Some(_)) => {
            let set = document
                .active_set()
                .map(|set| format!(" in “{set}”, Shift+M in a new set"))
                .unwrap_or_default();
            let keys = match document.style() {
                Style::Treemap => "Enter zooms to it",
                Style::Doi => "H holds it as a focus",
                _ => "Enter grows it  ·  H holds it open",
            };
            let title = document.selected_node().map(|details| details.title() + "  ·  ").unwrap_or_default();
            let is_node = document.selected_node().is_some_and(|own| own.cell.is_none() && own.depth > 0);
            let has_clade_around = is_node && !document.version().is_alignment();
            let up = if document.style() == Style::Accordion && has_clade_around {
                format!("{} selects the clade around it  ·  ", if is_mirrored { "Right" } else { "Left" })
            } else {
                String::new()
            };
            RichText::new(format!("{title}{up}M marks it{set}  ·  E writes a note  ·  {keys}")).weak()
        }
        (None, None) if document.style() == Style::Treemap => {
            RichText::new("The wheel zooms  ·  double-click fills the picture with a clade  ·  ? shows more").weak()
        }
        (None, None) if document.style() == Style::Doi => {
            RichText::new("A click moves the focus  ·  a right-click holds a further one  ·  ? shows more").weak()
        }
        (None, None) if document.sequences().is_some_and(|own| own.is_shown) => {
            RichText::new("The wheel stretches rows, Shift+wheel columns, Ctrl+wheel both  ·  X shows differences  ·  ? shows more").weak()
        }
        (None, None) => RichText::new(
            "The wheel stretches  ·  dragging slides  ·  double-click grows a clade  ·  ? shows more",
        )
        .weak(),
    }
}

fn figures(document: &Document) -> String {
    let (view, leaves) = (document.navigation.target(), size_in_words(&document.version().summary));
    if view.style != Style::Accordion {
        return leaves;
    }
    let stretch = |axis: &Axis, way: &str| match axis.peak().1 {
        ..1.05 => None,
        times @ ..9.95 => Some(format!("{times:.1}× {way}")),
        times => Some(format!("{}× {way}", group_digits(times.round() as u64))),
    };
    let columns = view.shown_sequences().map(|own| &own.columns);
    let held: usize = [&view.x, &view.y].into_iter().chain(columns).map(|axis| axis.held().len()).sum();
    let held = (held > 0).then(|| format!("{} held", counted(held as u64, "area", "areas")));
    let parts = [
        held,
        stretch(&view.y, "taller"),
        stretch(&view.x, "wider"),
        columns.and_then(|axis| stretch(axis, "wider columns")),
        Some(leaves),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("  ·  ")
}

fn progress(library: &Library, ui: &mut Ui) {
    let Some(job) = library.jobs.front() else { return };
    if ui.button("Cancel").clicked() {
        library.cancel_jobs();
    }
    let waiting = match library.jobs.len() - 1 {
        0 => String::new(),
        more => format!(" ({more} more to come)"),
    };
    meter(&job.progress, &job.title, &waiting, ui);
}

fn meter(progress: &Progress, title: &str, more: &str, ui: &mut Ui) {
    let ((stage, done), accent) = (progress.now(), style::color(style::theme(ui).accent()));
    match done {
        Some(done) => {
            ui.add(ProgressBar::new(done as f32).desired_width(160.0).desired_height(6.0).fill(accent))
        }
        None => ui.add_sized([160.0, 6.0], Label::new("…")),
    };
    ui.add(Label::new(format!("{title}: {}{more}", stage.title().to_lowercase())).truncate());
    ui.request_repaint_after(Duration::from_millis(100));
}

fn offer_bundle(app: &mut App, ui: &mut Ui) {
    let Some(document) = app.desk.active_mut().filter(|document| !document.bundle.is_empty()) else { return };
    let names: Vec<_> = document.bundle.iter().map(|path| file_name(path)).collect();
    let text = format!("These are the sizes of the folder's files. It holds {}", names.join(", "));
    let buttons = |ui: &mut Ui| {
        if ui.button("Not now").clicked() {
            document.bundle.clear();
        }
        if ui.button("Open those").clicked() {
            app.library.add(std::mem::take(&mut document.bundle), Vec::new(), false);
        }
    };
    row(ui, buttons, Label::new(text).truncate());
}

pub fn offers(app: &mut App, ui: &mut Ui) {
    offer_bundle(app, ui);
    for version in std::mem::take(&mut app.offers) {
        let old = app.desk.documents().map(Document::version).filter(|own| own.name == version.name).last();
        let (old, mut stays) = (old.map(|old| old.reference()), true);
        let leaves = size_in_words(&version.summary);
        let buttons = |ui: &mut Ui| {
            stays = old.is_some() && !ui.button("Not now").clicked();
            for (title, placing) in [("Open it", Placing::Instead(old)), ("Compare with it", Placing::Beside)]
            {
                if ui.button(title).clicked() {
                    app.open(version.clone(), placing);
                }
            }
        };
        let text = format!("A new version has arrived: {}, with {leaves}", version.reference());
        row(ui, buttons, Label::new(text).truncate());
        app.offers.extend(stays.then_some(version));
    }
}

pub fn notices(notices: &mut Vec<Notice>, ui: &mut Ui) {
    ScrollArea::vertical().max_height(160.0).min_scrolled_height(160.0).show(ui, |ui| {
        notices.retain_mut(|notice| {
            let now = ui.input(|input| input.time);
            let left = *notice.shown_at.get_or_insert(now) + REMARK_SECONDS - now;
            if notice.kind == Kind::Remark {
                ui.request_repaint_after(Duration::from_secs_f64(left.max(0.0)));
            }
            let (visuals, mut stays) = (ui.visuals(), true);
            let color = match notice.kind {
                Kind::Remark | Kind::Report => visuals.text_color(),
                Kind::Warning => visuals.warn_fg_color,
                Kind::Failure => visuals.error_fg_color,
            };
            let text = Label::new(RichText::new(&notice.text).color(color));
            row(ui, |ui| stays = !ui.button("Dismiss").clicked(), text.wrap().selectable(true));
            stays && (notice.kind != Kind::Remark || left > 0.0)
        });
    });
}
