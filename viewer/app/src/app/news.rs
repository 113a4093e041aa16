//! Takes in what the workers have done.

use concertina_store::Version;
use egui::Context;

use super::App;
use crate::document::Document;
use crate::library::{News, Opened};
use crate::panels::Notice;
use crate::style;

impl App {
    pub(super) fn receive(&mut self, context: &Context, now: f64) {
        for news in self.library.news() {
            match news {
                News::Listed(versions) => self.take_list(versions),
                News::Stored(version) => {
                    self.open(*version);
                    self.library.list();
                }
                News::Opened(opened) => self.take_opened(context, *opened),
                News::MarksRead(reference, edits) => self.imports.push((reference, edits)),
                News::Notice(notice) => self.notify(notice),
            }
        }
        if let Some(document) = &mut self.document {
            let reference = document.version().reference();
            for (_, edits) in self.imports.extract_if(.., |(own, _)| *own == reference) {
                document.edit(edits);
            }
            for error in document.receive(now) {
                self.notify(Notice::failure(error));
            }
        }
        style::add_new_fonts(context, &mut self.fonts);
    }

    /// The open tree gets the tables that another program has joined to it.
    fn take_list(&mut self, versions: Vec<Version>) {
        if let Some(open) = self.document.as_ref().map(Document::version)
            && let Some(stored) = versions.iter().find(|version| self.shows(version))
            && stored.tables != open.tables
        {
            self.open(stored.clone());
        }
        self.versions = versions;
    }

    fn take_opened(&mut self, context: &Context, opened: Opened) {
        let is_shown = self.shows(&opened.subject.version);
        match &mut self.document {
            Some(document) if is_shown => document.renew(opened.subject),
            _ => {
                self.save();
                self.document = Some(Document::new(context, opened));
                (self.canvas, self.typing) = Default::default();
            }
        }
    }

    fn notify(&mut self, notice: Notice) {
        self.notices.retain(|old| !notice.replaces(old));
        self.notices.push(notice);
    }
}
