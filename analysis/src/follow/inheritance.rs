//! What one version takes over from another. Its parts are worked out apart, so that each can be brought up to date.

use concertina_import::{Error, Result, Stage, TreeContext};
use concertina_store::{Additions, Annotations, Edit, NewGenome, Version};

use super::{Followed, NodeMapping, Route, annotations, tables};

/// Converts a saved view's JSON for the new tree, which only the viewer can do. `None` leaves the view behind.
pub type ConvertView<'a> = &'a dyn Fn(&str, &NodeMapping) -> concertina_store::Result<Option<String>>;

pub(super) struct Inheritance {
    pub from: Version,
    /// It is `None` for as long as `from` has had no annotations.
    mapping: Option<NodeMapping>,
    /// The edit count of `from` when its annotations were last carried.
    pub edit_count: Option<u64>,
    /// The report on the annotations.
    carried: Followed,
    /// The report on the tables and the alignment.
    joined: Followed,
}

impl Inheritance {
    pub fn new(from: &Version) -> Self {
        Self {
            from: from.clone(),
            mapping: None,
            edit_count: None,
            carried: Followed::new(from),
            joined: Followed::new(from),
        }
    }

    /// Returns whether carrying the annotations again needs no comparison of the trees.
    pub fn has_mapping(&self) -> bool {
        self.mapping.is_some()
    }

    /// Returns the edits that give the context's version the annotations of `from`, or `None` if those have not changed
    /// since the last call. `route` is called only when the first are found.
    pub fn carry(
        &mut self,
        context: TreeContext,
        route: impl FnOnce() -> Result<Route>,
        convert: ConvertView,
    ) -> Result<Option<Vec<Edit>>> {
        let _span = tracing::info_span!("follow", from = %self.from.reference()).entered();
        let store = context.store;
        let count = Some(store.edit_count(&self.from)?);
        if std::mem::replace(&mut self.edit_count, count) == count {
            return Ok(None);
        }
        self.carried = Followed::new(&self.from);
        let old = store.annotations(&self.from, None)?;
        if !old.is_empty() && self.mapping.is_none() {
            let mapping =
                route().and_then(|route| Ok(NodeMapping::new(store, [&self.from, context.version], route)?));
            self.mapping = unless_damaged(mapping, &mut self.carried)?;
        }
        let edits = self.edits(context, &old, convert);
        let edits = unless_damaged(edits, &mut self.carried)?.unwrap_or_default();
        context.progress.begin(Stage::Saving, 0);
        context.progress.check()?;
        Ok(Some(edits))
    }

    fn edits(&mut self, context: TreeContext, old: &Annotations, convert: ConvertView) -> Result<Vec<Edit>> {
        let Self { from, mapping: Some(mapping), carried, .. } = self else { return Ok(Vec::new()) };
        let existing = context.store.annotations(context.version, None)?;
        let mut edits = annotations::carry(context, from, [old, &existing], mapping, carried)?;
        for name in old.views.iter().filter(|name| !existing.views.contains(name)) {
            let converted = match context.store.saved_view(from, name) {
                // It has just been removed, and the edit count will say so.
                Err(concertina_store::Error::Missing { .. }) => continue,
                json => convert(&json?, mapping),
            };
            if let json @ Some(_) = unless_damaged(converted.map_err(Error::from), carried)?.flatten() {
                edits.push(Edit::SaveView { name: name.clone(), json });
                carried.views += 1;
            }
        }
        Ok(edits)
    }

    /// Gives the context's version the tables, the edits of fields and the colours of `from`, and its alignment and
    /// reference genome unless that version has its own. It has the columns in `moved` already.
    pub fn join(&mut self, context: TreeContext, moved: &[String]) -> Result<Additions> {
        let Self { from, joined, .. } = self;
        let to = context.version;
        *joined = Followed::new(from);
        let mut additions = Additions::default();
        for index in 0..from.tables.len() {
            let table = tables::carry(context, from, index, moved, joined);
            additions.tables.extend(unless_damaged(table, joined)?.flatten());
        }
        if let Some(attached) =
            from.attachment.as_ref().filter(|_| to.summary.alignment.is_none_or(|own| own.is_implied))
            && let Some((join, attachment)) = unless_damaged(context.stage_attachment_like(attached), joined)?
        {
            joined.alignment = Some((attached.source.reference(), join));
            additions.attachment = attachment;
        }
        if let Some(genome) = from.genome.as_ref().filter(|_| to.genome.is_none()) {
            additions.genome = Some(NewGenome::shared(genome));
            let misfit = context.in_draft(&additions.applied_to(to), |context| {
                context.tree.genome().into_iter().try_for_each(concertina_store::Genome::verify)?;
                context.reference_misfit()
            });
            match unless_damaged(misfit, joined)? {
                Some(misfit) => joined.remarks.extend(misfit),
                None => additions.genome = None,
            }
            joined.has_genome = additions.genome.is_some();
        }
        let mut edits = context.field_edits();
        let inherited = Vec::from_iter(
            from.field_edits.iter().map(|made| made.edit.clone()).filter(|edit| !edits.contains(edit)),
        );
        joined.field_edits =
            inherited.iter().filter(|edit| **edit != concertina_store::FieldEdit::Translate).count() as u64;
        edits.extend(inherited);
        let mut warnings = Vec::new();
        context.apply_field_edits(edits, &mut additions, &mut warnings)?;
        joined.remarks.extend(warnings.iter().map(ToString::to_string));
        let colors = from
            .field_colors
            .iter()
            .chain(&to.field_colors)
            .map(|(name, colors)| (name.clone(), colors.clone()));
        additions.field_colors = Some(colors.collect());
        Ok(additions)
    }

    pub fn into_report(self) -> Followed {
        let Self { mut carried, joined, .. } = self;
        carried.tables = joined.tables;
        carried.alignment = joined.alignment;
        carried.has_genome = joined.has_genome;
        carried.field_edits = joined.field_edits;
        carried.remarks = joined.remarks;
        carried.damage.extend(joined.damage);
        carried
    }
}

/// Damage to the old version must not keep a new one out of the store, so it goes into the report and gives `None`.
fn unless_damaged<T>(result: Result<T>, followed: &mut Followed) -> Result<Option<T>> {
    match result {
        Err(Error::Store(error @ concertina_store::Error::Damaged { .. })) => {
            followed.damage.push(error.to_string());
            Ok(None)
        }
        other => other.map(Some),
    }
}
