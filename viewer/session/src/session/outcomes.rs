//! Takes in what the background has done, and what other programs have.

use concertina_api::Version;

use super::Session;
use crate::background::Outcome;
use crate::document::Loaded;
use crate::notice::Notice;
use crate::placement::Placement;
use crate::workspace::MOST_PANES;

impl Session {
    pub(super) fn receive(&mut self) {
        let mut has_stored = false;
        for outcome in self.background.take_outcomes() {
            match outcome {
                Outcome::Listed(versions) => self.take_list(versions),
                Outcome::Stored(version, placement) => {
                    self.open(*version, placement);
                    has_stored = true;
                }
                Outcome::Derived(derived) => {
                    self.take_derived(*derived);
                    has_stored = true;
                }
                Outcome::Loaded(loaded, placement) => self.take_loaded(*loaded, &placement),
                Outcome::Compared(versions, comparison) => {
                    self.workspace.take_comparison(versions.each_ref(), *comparison)
                }
                Outcome::Imported(version, undo) => self.imports.push((*version, undo)),
                Outcome::Theme(theme) => self.chosen_theme = Some(theme),
                Outcome::Notice(notice) => self.notify(notice),
            }
        }
        // New versions are opened before the store is listed, so that they are not offered as well.
        if self.watcher.has_seen_change() || has_stored {
            self.catch_up();
        }
        if !self.background.has_tasks() {
            self.record_derivations();
            for (version, undo) in std::mem::take(&mut self.imports) {
                if let Some(index) = self.workspace.position(&version) {
                    self.workspace.panes[index].document.record_finished_edit(undo);
                }
            }
        }
        let mut notices = Vec::new();
        self.workspace.receive(self.now, &mut notices);
        notices.into_iter().for_each(|notice| self.notify(notice));
        self.offers.retain(|offer| self.workspace.position(offer).is_none());
    }

    /// Open trees get the tables, fields and sequences that they have been given, and the offer of versions that are new.
    fn take_list(&mut self, versions: Vec<Version>) {
        let is_in = |list: &[Version], version: &Version| list.iter().any(|listed| listed.is(version));
        self.offers.retain(|offer| is_in(&versions, offer));
        for index in 0..self.workspace.panes.len() {
            let open = self.workspace.panes[index].document.version().clone();
            match versions.iter().find(|version| version.is(&open)) {
                Some(stored) if !stored.has_joins_of(&open) => {
                    self.open(stored.clone(), Placement::UpdateOnly);
                }
                None if !std::mem::replace(&mut self.workspace.panes[index].is_removed, true) => {
                    let outlook = "It can still be looked at and exported, but not marked.";
                    let text = format!("{} has been removed from the store. {outlook}", open.reference());
                    self.notify(Notice::warning(text));
                }
                _ => {}
            }
            if let Some(newest) = versions.iter().rfind(|version| version.name == open.name)
                && is_in(&self.versions, &open)
                && !is_in(&self.versions, newest)
            {
                self.offers.retain(|offer| offer.name != newest.name);
                self.offers.push(newest.clone());
            }
        }
        self.versions = versions;
    }

    fn take_loaded(&mut self, loaded: Loaded, placement: &Placement) {
        let version = loaded.dataset.version();
        let is_full = self.workspace.panes.len() == MOST_PANES;
        if *placement == Placement::Beside && is_full && self.workspace.position(version).is_none() {
            let text = format!("{} is not shown, as {MOST_PANES} trees at most fit", version.reference());
            return self.notify(Notice::warning(text));
        }
        if *placement != Placement::UpdateOnly {
            self.save_views();
        }
        self.workspace.place(&self.waker, loaded, placement);
    }
}
