//! The long jobs that a user starts: opening files, comparing, editing fields, exporting and removing.

use std::path::PathBuf;

use concertina_api::{FieldEdit, OpenRequest, Version};
use concertina_scene::load_fonts_for;

use super::{Effect, Session};
use crate::background::Outcome;
use crate::command::ExportKind;
use crate::export::{Export, FileRequest, Purpose};
use crate::notice::{Notice, file_name};
use crate::placement::Placement;

impl Session {
    /// Adds and opens files that belong together. Alignments, tables and marks without a tree go to the open trees.
    /// With `is_beside` the open trees stay, and otherwise new trees take their place.
    pub fn open_files(&mut self, paths: Vec<PathBuf>, is_beside: bool) {
        let shown = self.workspace.documents().map(|document| document.version().clone()).collect();
        self.open_files_with(paths, shown, is_beside);
    }

    /// Opens the files that the active document, the scan of a folder, has offered.
    pub fn open_study_files(&mut self) {
        let paths = self.workspace.active_mut().map(|document| std::mem::take(&mut document.study_files));
        self.open_files_with(paths.unwrap_or_default(), Vec::new(), false);
    }

    fn open_files_with(&mut self, paths: Vec<PathBuf>, shown: Vec<Version>, is_beside: bool) {
        let Some(title) = paths.first().map(|path| file_name(path)) else { return };
        let mut request = OpenRequest::default();
        request.targets = paths;
        request.shown = shown;
        request.active = self.workspace.active_index();
        request.skips_failures = true;
        request.verifies = true;
        self.background.start_job(title, move |library, job| {
            let opened = library.open_files(&request, job)?;
            let first = match opened.versions.len() {
                _ if is_beside => Placement::Beside,
                1 => Placement::Instead(None),
                _ => Placement::Alone,
            };
            let placements = [first].into_iter().chain(std::iter::repeat(Placement::Beside));
            let updated = opened.updated.into_iter().map(|version| (version, Placement::UpdateOnly));
            let stored = updated.chain(opened.versions.into_iter().zip(placements));
            let stored = stored.map(|(version, placement)| Outcome::Stored(version.into(), placement));
            let imports =
                opened.imports.into_iter().map(|(version, undo)| Outcome::Imported(version.into(), undo));
            Ok(stored.chain(imports).collect())
        });
    }

    /// Puts a stored alignment beside the active tree.
    pub fn attach(&mut self, alignment: Version) {
        let Some(tree) = self.workspace.active().map(|document| document.version().clone()) else { return };
        self.background.start_job(alignment.reference().to_string(), move |library, job| {
            let joined = library.attach(&tree, &alignment, job)?;
            let notice = Outcome::Notice(Notice::remark(joined.report.join("\n")));
            Ok(vec![notice, Outcome::Stored(joined.version.into(), Placement::UpdateOnly)])
        });
    }

    pub(super) fn start_comparisons(&mut self) {
        for pair in self.workspace.pairs.iter_mut().filter(|pair| !pair.is_asked) {
            pair.is_asked = true;
            let versions = pair.versions.clone();
            self.background.start_job(pair.title(), move |library, job| {
                let comparison =
                    concertina_api::explorer::compare_for_drawing(library, versions.each_ref(), job)?;
                comparison.report().changes.iter().for_each(|change| load_fonts_for(&change.title));
                Ok(vec![Outcome::Compared(versions.into(), comparison.into())])
            });
        }
    }

    /// Changes the active tree's fields.
    pub fn edit_fields(&mut self, edit: FieldEdit) {
        let Some(version) = self.workspace.active().map(|document| document.version().clone()) else {
            return;
        };
        self.background.start_job(version.reference().to_string(), move |library, job| {
            Ok(vec![Outcome::Stored(
                library.edit_fields(&version, &edit, job)?.into(),
                Placement::UpdateOnly,
            )])
        });
    }

    pub(super) fn copy_to_others(&mut self) {
        let Some(document) = self.workspace.active() else { return };
        for (_, pane) in self.workspace.others() {
            let [from, to] = [document, &pane.document].map(|document| document.version().clone());
            self.background.start_job(to.reference().to_string(), move |library, job| {
                let (to, followed) = library.follow(&from, &to, job)?;
                let notice = Notice::followed(&format!("{}: ", to.reference()), &followed);
                Ok(vec![Outcome::Notice(notice), Outcome::Stored(to.into(), Placement::UpdateOnly)])
            });
        }
    }

    /// Closes a version if it is open, and removes it from the store with its marks and notes.
    pub fn remove(&mut self, version: Version) {
        if let Some(index) = self.workspace.position(&version) {
            self.close(index);
        }
        self.background.run_task(move |library| {
            library.remove(&version)?;
            Ok(Some(Outcome::Notice(Notice::remark(format!("Removed {}", version.reference())))))
        });
        self.background.list();
    }

    /// Asks for a file, and exports one of the active document's mark sets into it.
    pub fn export_set(&mut self, set: &str, kind: ExportKind) {
        let export = self.workspace.active().map(|document| Export::of_set(document, set, kind));
        self.ask_for_file(export);
    }

    pub(super) fn ask_for_file(&mut self, export: Option<Export>) {
        self.effects
            .extend(export.map(|export| Effect::ChooseFiles(FileRequest(Purpose::Export(export.into())))));
    }

    /// Takes the user's answer to a request for files. The list is empty if they have cancelled.
    pub fn files_chosen(&mut self, request: FileRequest, mut paths: Vec<PathBuf>) {
        match request.0 {
            Purpose::Open { is_beside } => self.open_files(paths, is_beside),
            Purpose::Export(export) => {
                let Some(path) = paths.pop() else { return };
                self.background.start_job(file_name(&path), move |_, job| {
                    export.write(&path, job)?;
                    Ok(vec![Outcome::Notice(Notice::remark(format!("Wrote {}", path.display())))])
                });
            }
        }
    }

    /// Cancels the running job and those that wait.
    pub fn cancel_jobs(&self) {
        self.background.cancel_jobs();
    }
}
