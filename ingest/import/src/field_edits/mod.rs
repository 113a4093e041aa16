//! Carries out the edits of a version's fields. They are rules, which are applied again whenever what they read changes.

mod colors;
mod making;
mod translation;

use concertina_store::{Access, Additions, EditedFields, FieldEdit, NewFields, Tree, Version};

use crate::{Result, Stage, TreeContext, Warning};
pub(crate) use making::taxa_by_rank;

impl TreeContext<'_> {
    /// Returns the version's edits, in their order.
    pub fn field_edits(&self) -> Vec<FieldEdit> {
        self.version.field_edits.iter().map(|made| made.edit.clone()).collect()
    }

    /// Applies edits to the version as it will be with `additions`, and adds what they make to those. An edit whose
    /// input has not changed keeps its columns. One whose input is lacking makes nothing, and stays for later.
    pub fn apply_field_edits(
        &self,
        mut edits: Vec<FieldEdit>,
        additions: &mut Additions,
        warnings: &mut Vec<Warning>,
    ) -> Result<()> {
        let _span = tracing::info_span!("field_edits").entered();
        let base = self.version.unedited();
        edits.retain(|edit| *edit != FieldEdit::Translate);
        if additions.applied_to(&base).input_of(&FieldEdit::Translate).is_some() {
            edits.insert(0, FieldEdit::Translate);
        }
        additions.field_edits = (!edits.is_empty() || !self.version.field_edits.is_empty()).then(Vec::new);
        for edit in edits {
            let draft = additions.applied_to(&base);
            let input = draft.input_of(&edit).filter(|_| !matches!(edit, FieldEdit::Remove { .. }));
            let is_same = |old: &&EditedFields| old.edit == edit && Some(&old.input) == input.as_ref();
            let known =
                self.version.field_edits.iter().find(is_same).filter(|old| self.is_sound(&draft, old));
            let new = match (known, input) {
                (Some(old), _) => NewFields::shared(old),
                (None, None) => NewFields::idle(edit),
                (None, Some(input)) => self.in_draft(&draft, |context| {
                    let staging = self.store.stage()?;
                    let fields = match edit {
                        FieldEdit::Translate => translation::write(context, &staging)?,
                        _ => making::write(context, &edit, &staging, warnings)?,
                    };
                    Ok(NewFields::new(edit, input, staging, fields)?)
                })?,
            };
            additions.field_edits.get_or_insert_default().push(new);
        }
        Ok(())
    }

    /// Applies edits, and commits them together with other additions.
    pub fn commit(
        &self,
        edits: Vec<FieldEdit>,
        mut additions: Additions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Version> {
        self.apply_field_edits(edits, &mut additions, warnings)?;
        self.progress.begin(Stage::Saving, 0);
        self.progress.check()?;
        Ok(self.store.extend(self.version, additions)?)
    }

    /// Runs a job on the version as it will be, with columns that the catalogue does not name yet.
    pub fn in_draft<T>(&self, draft: &Version, job: impl FnOnce(TreeContext) -> Result<T>) -> Result<T> {
        let tree = self.store.tree(draft, Access::Sweep)?;
        job(TreeContext::new(self.store, draft, &tree, self.memory, self.progress))
    }

    fn is_sound(&self, draft: &Version, made: &EditedFields) -> bool {
        let mut draft = draft.clone();
        draft.field_edits.push(made.clone());
        let verify = |tree: Tree| made.fields.iter().try_for_each(|info| tree.field(&info.name)?.verify());
        self.store.tree(&draft, Access::Sweep).and_then(verify).is_ok()
    }
}
