//! Takes in what the workers have done, and what other programs have.

use concertina_scene::no_match_in_words;
use concertina_store::Version;
use egui::Context;

use super::{App, Typing};
use crate::desk::{MOST_PANES, Placing};
use crate::library::{News, Opened};
use crate::panels::Notice;
use crate::style;

impl App {
    pub(super) fn receive(&mut self, context: &Context, now: f64) {
        if self.library.watcher.has_seen_change() {
            self.catch_up();
        }
        for news in self.library.news() {
            match news {
                News::Listed(versions) => self.take_list(versions),
                News::Stored(version, placing) => {
                    self.open(*version, placing);
                    self.catch_up();
                }
                News::Opened(opened, placing) => self.take_opened(context, *opened, &placing),
                News::Compared(versions, comparison) => {
                    let warnings = no_match_in_words(versions.each_ref(), &comparison);
                    if self.desk.take_comparison(versions.each_ref(), comparison) {
                        warnings.into_iter().for_each(|warning| self.notify(Notice::warning(warning)));
                    }
                }
                News::MarksRead(reference, edits) => self.imports.push((reference, edits)),
                News::Theme(theme) => style::set_theme(context, theme),
                News::Notice(notice) => self.notify(notice),
            }
        }
        for pane in &mut self.desk.panes {
            let reference = pane.document.version().reference();
            for (_, edits) in self.imports.extract_if(.., |(own, _)| *own == reference) {
                pane.document.edit(edits);
            }
        }
        for pair in self.desk.pairs.iter_mut().filter(|pair| !pair.is_asked) {
            pair.is_asked = true;
            self.library.compare(pair.title(), pair.versions.clone());
        }
        for error in self.desk.receive(style::theme(context), now) {
            self.notify(Notice::failure(error));
        }
        self.offers.retain(|offer| self.desk.position(offer).is_none());
        style::add_new_fonts(context, &mut self.fonts);
    }

    pub(super) fn catch_up(&self) {
        self.library.list();
        self.desk.documents().for_each(|document| document.refresh());
    }

    /// Open trees get the tables and the alignment that they have been given, and the offer of versions that are new.
    fn take_list(&mut self, versions: Vec<Version>) {
        let is_in = |list: &[Version], version: &Version| list.iter().any(|own| own.is(version));
        self.offers.retain(|offer| is_in(&versions, offer));
        for index in 0..self.desk.panes.len() {
            let open = self.desk.panes[index].document.version().clone();
            match versions.iter().find(|version| version.is(&open)) {
                Some(stored) if (&stored.tables, &stored.attachment) != (&open.tables, &open.attachment) => {
                    self.open(stored.clone(), Placing::Nowhere)
                }
                None if !std::mem::replace(&mut self.desk.panes[index].is_removed, true) => {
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

    fn take_opened(&mut self, context: &Context, opened: Opened, placing: &Placing) {
        let (version, is_full) = (&opened.subject.version, self.desk.panes.len() == MOST_PANES);
        if *placing == Placing::Beside && is_full && self.desk.position(version).is_none() {
            let text = format!("{} is not shown, as {MOST_PANES} trees at most fit", version.reference());
            return self.notify(Notice::warning(text));
        }
        if *placing != Placing::Nowhere {
            self.save();
            self.typing = Typing::default();
        }
        self.desk.place(context, opened, placing);
    }

    fn notify(&mut self, notice: Notice) {
        self.notices.retain(|old| !notice.replaces(old));
        self.notices.push(notice);
    }
}
