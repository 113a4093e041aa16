//! Takes a version's marks, notes, saved views, tables and alignment over to another version. The first keeps its own.

mod annotations;
mod namesake;
mod report;

use concertina_store::{
    Access, Additions, Array, Comparison, Content, Counterpart, NewComparison, NewTable, NodeId, Rows,
    Source, Store, Tree, Version,
};

use crate::{AddOptions, Error, Progress, Result, Stage, Workbench, compare};
pub use report::Followed;

/// See [`AddOptions::carry_view`].
pub(crate) type ViewCarrier = fn(
    json: &str,
    trees: [&Tree; 2],
    partner: &dyn Fn(NodeId) -> concertina_store::Result<Option<NodeId>>,
) -> concertina_store::Result<Option<String>>;

/// How the nodes of the old tree are found in the new one.
pub(crate) enum Route {
    Same,
    /// By old id. `NodeId(u32::MAX)` stands for none.
    Derived(Array<NodeId>),
    Compared(Comparison),
}

impl Route {
    fn image(&self, id: NodeId) -> concertina_store::Result<Option<Counterpart>> {
        let exact = |id: NodeId| Some(Counterpart { id, overlap: None });
        match self {
            Self::Same => Ok(exact(id)),
            Self::Derived(ids) => {
                Ok(ids.get(id.index()).copied().filter(|id| id.0 != u32::MAX).and_then(exact))
            }
            Self::Compared(comparison) => comparison.sides[0].get(id),
        }
    }
}

/// Adds to `to` what `from` has. Sets of the same name gain the marks and notes are appended, but the saved views and
/// fields of `to` stay as they are. Returns `to` as it is afterwards.
pub fn follow(
    store: &Store,
    [from, to]: [&Version; 2],
    options: &AddOptions,
    progress: &Progress,
) -> Result<(Version, Followed)> {
    // The same tree again may be there to replace a damaged one, which cannot be compared.
    let route = || match from.has_nodes_of(to) {
        true => Ok(Route::Same),
        false => {
            compare::relate(store, [from, to], Access::Sweep, options.memory, progress).map(Route::Compared)
        }
    };
    let (additions, followed) = carry(store, [from, to], route, options, progress)?;
    Ok((store.extend(to, additions)?, followed))
}

/// What a version about to be published takes over, and the comparison that was made for it.
#[derive(Default)]
pub(crate) struct Inheritance {
    followed: Option<Followed>,
    comparison: Option<NewComparison>,
}

impl Inheritance {
    /// Gives `content` what `from` has, so that the two are published in one step.
    pub fn arrange(
        store: &Store,
        from: &Version,
        (content, source): (&mut Content, &Source),
        route: Option<Route>,
        options: &AddOptions,
        progress: &Progress,
    ) -> Result<Self> {
        let (to, mut comparison) = (content.draft(&from.name), None);
        let is_same_file = from.source.has_bytes_of(source)
            && (&from.source.format, from.source.tree) == (&source.format, source.tree);
        let route = || match route {
            Some(route) => Ok(route),
            None if is_same_file => Ok(Route::Same),
            None => Ok(Route::Compared(match compare::stored(store, [from, &to], Access::Sweep)? {
                Some(stored) => stored,
                None => {
                    let new = compare::compute(store, [from, &to], options.memory, progress)?;
                    comparison.insert(new).open(store, Access::Sweep)?
                }
            })),
        };
        let (mut additions, followed) = carry(store, [from, &to], route, options, progress)?;
        additions.attachment = content.additions.attachment.take().or(additions.attachment);
        content.additions = additions;
        Ok(Self { followed: Some(followed).filter(|followed| !followed.is_empty()), comparison })
    }

    /// Once the version is published.
    pub fn finish(self, store: &Store, versions: [&Version; 2]) -> Option<Followed> {
        if let Some(Err(error)) = self.comparison.map(|new| store.keep_comparison(versions, new)) {
            tracing::warn!(%error, "the two will be compared again when that is asked for");
        }
        self.followed
    }
}

/// Damage to the old version must not keep a new one out of the store, so what it holds back is only reported.
fn carry(
    store: &Store,
    [from, to]: [&Version; 2],
    route: impl FnOnce() -> Result<Route>,
    options: &AddOptions,
    progress: &Progress,
) -> Result<(Additions, Followed)> {
    let _span = tracing::info_span!("follow", from = %from.reference()).entered();
    let (mut additions, mut followed, tree) =
        (Additions::default(), Followed::new(from), store.tree(to, Access::Sweep)?);
    let (bench, mut damage) = (Workbench::new(store, to, &tree, options.memory, progress), Vec::new());
    let mut bear = |result: Result<()>| match result {
        Err(Error::Store(error @ concertina_store::Error::Damaged { .. })) => {
            damage.push(error.to_string());
            Ok(())
        }
        other => other,
    };
    let annotations = store.annotations(from, None)?;
    if !annotations.is_empty() {
        bear(route().and_then(|route| {
            additions.edits =
                annotations::carry(bench, (from, &annotations), &route, options.carry_view, &mut followed)?;
            Ok(())
        }))?;
    }
    for index in 0..from.tables.len() {
        bear(carry_table(bench, from, index, &mut followed).map(|table| additions.tables.extend(table)))?;
    }
    if let Some(own) = from.attachment.as_ref().filter(|_| to.summary.alignment.is_none()) {
        bear(bench.arrange(&own.source, &mut Vec::new()).map(|(join, attachment)| {
            (followed.alignment, additions.attachment) = (Some((own.source.reference(), join)), attachment);
        }))?;
    }
    followed.damage = damage;
    progress.begin(Stage::Saving, 0);
    progress.check()?;
    Ok((additions, followed))
}

/// Joins a table's rows anew, so that leaves which the old tree lacked get theirs.
fn carry_table(
    bench: Workbench,
    from: &Version,
    index: usize,
    followed: &mut Followed,
) -> Result<Option<NewTable>> {
    let table = &from.tables[index];
    let is_taken = |name: &String| {
        let later = from.tables[index + 1..].iter().flat_map(|later| &later.fields);
        bench.version.tables.iter().flat_map(|own| &own.fields).chain(later).any(|field| field.name == *name)
    };
    if table.fields.iter().all(|field| is_taken(&field.name)) {
        return Ok(None);
    }
    let (rows, mut join) = (Rows::of(table), table.join.clone());
    let (staging, mut fields) = bench.make_fields(&rows, &mut join, &mut Vec::new())?;
    fields.retain(|field| !is_taken(&field.name));
    followed.tables.push((table.source.path.clone(), join.clone()));
    if fields.is_empty() {
        return Ok(None);
    }
    Ok(Some(NewTable::new(staging, rows, table.source.clone(), join, fields)?))
}
