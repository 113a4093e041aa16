//! Deriving a version from the active tree, as one step that keeps the view and can be undone.

use concertina_api::explorer::{FreshVersion, pass_view_on};
use concertina_api::{Derivation, DeriveOptions, Selector};

use super::Session;
use crate::background::Outcome;
use crate::command::DeriveKind;
use crate::history::{Derived, UndoStep};
use crate::notice::Notice;
use crate::placement::Placement;

impl Session {
    /// Makes a new version from the active tree, which takes that tree's place. `nodes` are those to keep, to drop or to
    /// rotate, or the outgroup.
    pub fn derive(&mut self, kind: DeriveKind, nodes: Option<Selector>) {
        let Some(document) = self.workspace.active() else { return };
        let active = self.workspace.active_index();
        let neighbour = self.workspace.others().min_by_key(|(index, _)| index.abs_diff(active));
        let selection = Vec::from_iter(nodes);
        self.derive_by(match kind {
            DeriveKind::Reroot => Derivation::Reroot(selection),
            DeriveKind::Midpoint => Derivation::Midpoint,
            DeriveKind::Unroot => Derivation::Unroot,
            DeriveKind::Rotate => Derivation::Rotate(selection),
            DeriveKind::Ladderize { largest_first } => Derivation::Ladderize { largest_first },
            DeriveKind::OrderLike => Derivation::OrderLike(
                neighbour.map_or(document, |(_, pane)| &pane.document).version().clone().into(),
            ),
            DeriveKind::Keep => Derivation::Keep(selection),
            DeriveKind::Drop => Derivation::Drop(selection),
        });
    }

    /// Does the same for any derivation.
    pub fn derive_by(&mut self, how: Derivation) {
        let Some(document) = self.workspace.active() else { return };
        let dataset = document.dataset.clone();
        let view = document.navigation.target().clone();
        self.background.start_job(dataset.version().reference().to_string(), move |library, job| {
            let added = dataset.derive(&how, &DeriveOptions::default(), job)?;
            let made = format!("{} is {}.", added.version.reference(), added.version.source.origin());
            let notice = match &added.followed {
                Some(followed) => Notice::followed(&format!("{made}\n"), followed),
                None => Notice::remark(made),
            };
            pass_view_on(&dataset, &view, &how, added.version.clone())?;
            let derived = Derived {
                source: dataset.version().clone(),
                how,
                result: FreshVersion::of(library, added.version)?,
            };
            Ok(vec![Outcome::Notice(notice), Outcome::Derived(derived.into())])
        });
    }

    /// Opens a version that has been derived. It enters the history once it is open.
    pub(super) fn take_derived(&mut self, derived: Derived) {
        self.open(derived.result.version.clone(), Placement::Instead(Some(derived.source.reference())));
        self.derivations.push(derived);
    }

    pub(super) fn record_derivations(&mut self) {
        for derived in std::mem::take(&mut self.derivations) {
            if let Some(index) = self.workspace.position(&derived.result.version) {
                let document = self.workspace.panes[index].document.id;
                self.history.record(UndoStep {
                    document,
                    view: None,
                    edit: None,
                    joins_edit: false,
                    derived: Some(derived.into()),
                });
            }
        }
    }

    /// Shows the source again, and removes the derived version unless it has gained something that would be lost.
    pub(super) fn undo_derivation(&mut self, Derived { source, result, .. }: Derived) {
        let reference = result.version.reference();
        if let Some(index) = self.workspace.position(&result.version) {
            self.workspace.panes[index].is_removed = true;
        }
        let source = self.versions.iter().find(|stored| stored.is(&source)).cloned().unwrap_or(source);
        self.open(source, Placement::Instead(Some(reference.clone())));
        self.background.run_task(move |library| {
            let stays = format!("{reference} stays in the store, since it has been changed");
            Ok((!result.take_back(library)?).then(|| Outcome::Notice(Notice::remark(stays))))
        });
        self.background.list();
    }
}
