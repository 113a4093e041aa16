//! Notes and saved views as files, which can be read into another store or another copy of the tree.

use std::path::Path;

use concertina_scene::{Axis, SavedView, View};
use concertina_store::Baseline;
use serde::{Deserialize, Serialize};

use crate::{Dataset, Destination, Error, Job, Result, Style, Warning};

const LAYOUT: u32 = 1;

/// A file of saved views, which is JSON.
#[derive(Serialize, Deserialize)]
struct ViewFile {
    /// The number of the file's layout.
    concertina_saved_views: u32,
    /// The fingerprint of the tree whose rows and nodes the views refer to.
    tree: String,
    views: Vec<NamedView>,
}

#[derive(Serialize, Deserialize)]
struct NamedView {
    name: String,
    shown_sets: Vec<String>,
    view: View,
}

/// Returns a view without all that refers to the rows and nodes of one tree.
fn without_places(mut view: View) -> View {
    let style = view.style;
    for other in [Style::Accordion, Style::Treemap, Style::Doi] {
        view.style = other;
        view = view.unstretched();
    }
    view.style = style;
    if let Some(baseline @ Baseline::Row(_)) =
        view.sequences.as_mut().and_then(|shown| shown.differences.as_mut())
    {
        *baseline = Baseline::Consensus;
    }
    view.map_axes(|axis| Axis::uniform(axis.cells()))
}

impl Dataset {
    /// Writes all notes as a table that works on another copy of the tree.
    pub fn export_notes(&self, to: Destination, job: Job) -> Result<()> {
        to.write(|out| self.context(job).export_notes(out))
    }

    /// Adds the notes of an exported table, or of any with the columns `name` and `note`, after those that the nodes have.
    /// The path `-` is standard input. It returns how many were added: one that its node has already is not.
    pub fn import_notes(&self, path: &Path, job: Job) -> Result<usize> {
        let mut warnings = Vec::new();
        let edits = self.context(job).import_notes(path, &mut warnings)?;
        let count = edits.len();
        self.apply(edits)?;
        job.warn_of(None, warnings);
        Ok(count)
    }

    /// Writes the named saved views as JSON, or all if none is named.
    pub fn export_saved_views(&self, names: &[String], to: Destination) -> Result<()> {
        let annotations = self.annotations(None)?;
        let describe = |name: &String| {
            let saved = SavedView::load(self.store(), self.version(), name)?;
            Ok(NamedView { name: name.clone(), shown_sets: saved.set_names(&annotations), view: saved.view })
        };
        let names = if names.is_empty() { &annotations.views } else { names };
        let views = names.iter().map(describe).collect::<Result<_>>()?;
        let file = ViewFile { concertina_saved_views: LAYOUT, tree: self.version().fingerprint(), views };
        let text = serde_json::to_string_pretty(&file).map_err(|error| Error::Internal(error.to_string()))?;
        to.write(|out| {
            writeln!(out, "{text}").and_then(|()| out.flush()).map_err(concertina_import::Error::Write)
        })
    }

    /// Adds the saved views of an exported file, and returns their names. The path `-` is standard input.
    ///
    /// A view whose name is taken is left out. On a tree with other nodes, a view keeps its layout and colours, but not
    /// its stretch or focus. Both give a warning.
    pub fn import_saved_views(&self, path: &Path, job: Job) -> Result<Vec<String>> {
        let refused = |cause: String| Error::Refused(format!("{}: {cause}", path.display()));
        let file: ViewFile = serde_json::from_slice(&self.context(job).read_small_file(path)?)
            .map_err(|error| refused(format!("this is not a file of exported views ({error})")))?;
        if file.concertina_saved_views != LAYOUT {
            return Err(refused("a later release has written these views; upgrade Concertina".to_owned()));
        }
        let summary = self.tree().summary();
        let annotations = self.annotations(None)?;
        let mut names = Vec::new();
        let mut edits = Vec::new();
        let mut warnings = Vec::new();
        for NamedView { name, shown_sets, mut view } in file.views {
            let mut remarks = Vec::new();
            if file.tree != self.version().fingerprint() {
                let whole = without_places(view.clone());
                if whole != view {
                    remarks.push(
                        "was made on a tree with other nodes, so it starts from the whole tree".to_owned(),
                    );
                }
                view = whole;
                view.y = Axis::uniform(summary.leaves.into());
            }
            let lacking = view.shown_fields().filter(|field| self.check_colorable(field).is_err());
            remarks.extend(lacking.map(|field| format!("needs the field {field:?}, which this tree lacks")));
            let view = view.with_layout(summary, view.layout).fitted(summary);
            let saved = SavedView::with_sets_named(view, shown_sets, self.tree())
                .ok_or_else(|| refused(format!("the view {name:?} is damaged")))?;
            if names.contains(&name) {
                return Err(refused(format!("two views are named {name:?}")));
            } else if annotations.views.contains(&name) {
                let is_same = SavedView::load(self.store(), self.version(), &name).is_ok_and(|there| {
                    there.view == saved.view && there.set_names(&annotations) == saved.set_names(&annotations)
                });
                remarks =
                    Vec::from_iter((!is_same).then(|| "is left out, since another has that name".to_owned()));
            } else {
                edits.push(saved.keep_as(&name));
                names.push(name.clone());
            }
            warnings.extend(
                remarks.into_iter().map(|remark| Warning::ImportedView { name: name.clone(), remark }),
            );
        }
        self.apply(edits)?;
        warnings.into_iter().for_each(|warning| job.warn(warning));
        Ok(names)
    }
}
