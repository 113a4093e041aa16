//! What a front end says in its title and its status line.

use concertina_api::Progress;
use concertina_api::text::{counted, group_digits};
use concertina_scene::{Axis, Feature, size_in_words};

use super::Session;
use crate::document::Document;

const SEPARATOR: &str = "  ·  ";

/// Work in the background that takes long enough to show its progress.
pub struct Work<'a> {
    /// What it works on.
    pub title: &'a str,
    /// How far it has come.
    pub progress: &'a Progress,
    /// True for a job, which [`Session::cancel_jobs`] cancels.
    pub is_job: bool,
    /// How many jobs wait behind it.
    pub waiting: usize,
}

impl Session {
    /// Gives the title of the window or the page.
    pub fn title(&self) -> String {
        let names: Vec<_> =
            self.workspace.documents().map(|document| document.version().reference().to_string()).collect();
        if names.is_empty() {
            "Concertina".to_owned()
        } else {
            format!("{} – Concertina", names.join(" | "))
        }
    }

    /// Gives the running job, or else the work that a picture is waiting for.
    pub fn work(&self) -> Option<Work<'_>> {
        if let Some((title, progress, waiting)) = self.background.running_job() {
            return Some(Work { title, progress, is_job: true, waiting });
        }
        let (title, progress) = self.workspace.documents().find_map(Document::work)?;
        Some(Work { title, progress, is_job: false, waiting: 0 })
    }

    /// Describes what is under the pointer.
    pub fn pointed_at(&self) -> Option<String> {
        let document = self.workspace.documents().find(|document| document.hovered.is_some())?;
        let details = document.hovered.as_ref()?;
        let has_depth = details.cell.is_none() && document.offers(Feature::Branches);
        let depth = has_depth.then(|| format!("depth {}", group_digits(details.depth)));
        let parts =
            [details.title(), details.in_brief()].into_iter().chain(depth).filter(|part| !part.is_empty());
        Some(Vec::from_iter(parts).join(SEPARATOR))
    }

    /// Suggests what the user could do next in the active document.
    pub fn hint(&self) -> Option<String> {
        let document = self.workspace.active()?;
        let hints = document.kind().hints(document.navigation.target());
        if document.selection.is_none() {
            return Some([hints.without_selection, "? shows more"].join(SEPARATOR));
        }
        let selected = document.selected_node();
        let mut parts = Vec::from_iter(selected.map(|details| details.title()));
        let has_parent = selected.is_some_and(|details| details.cell.is_none() && details.depth > 0);
        if has_parent && document.offers(Feature::Branches) && document.offers(Feature::Stretching) {
            let arrow =
                if self.workspace.is_mirrored(self.workspace.active_index()) { "Right" } else { "Left" };
            parts.push(format!("{arrow} selects the clade around it"));
        }
        let set = document.active_set_name().map(|set| format!(" in “{set}”, Shift+M in a new set"));
        parts.extend([
            format!("M marks it{}", set.unwrap_or_default()),
            "E writes a note".into(),
            hints.with_selection.into(),
        ]);
        Some(parts.join(SEPARATOR))
    }

    /// Says how large the active document is, and how far it is stretched.
    pub fn figures(&self) -> Option<String> {
        let document = self.workspace.active()?;
        let size = size_in_words(&document.version().summary);
        if !document.offers(Feature::Stretching) {
            return Some(size);
        }
        let stretch = |axis: &Axis, way: &str| match axis.peak().1 {
            ..1.05 => None,
            times @ ..9.95 => Some(format!("{times:.1}× {way}")),
            times => Some(format!("{}× {way}", group_digits(times.round() as u64))),
        };
        let view = document.navigation.target();
        let columns = view.shown_sequences().map(|sequences| &sequences.columns);
        let held: usize = [&view.x, &view.y].into_iter().chain(columns).map(|axis| axis.held().len()).sum();
        let parts = [
            (held > 0).then(|| format!("{} held", counted(held as u64, "area", "areas"))),
            stretch(&view.y, "taller"),
            stretch(&view.x, "wider"),
            columns.and_then(|axis| stretch(axis, "wider columns")),
            Some(size),
        ];
        Some(Vec::from_iter(parts.into_iter().flatten()).join(SEPARATOR))
    }
}
