//! Makes a new version from a stored one. Each way walks the old tree without recursion and feeds the same sink as a
//! file would.

mod branches;
mod builder;
mod order;
mod prune;
mod reroot;
mod root_position;

use concertina_store::{
    Access, Content, FieldEdit, NodeId, NodeSet, Owner, Reference, Source, Store, Tree, Version,
};

use crate::compare::{compare, title};
use crate::follow::{Route, Transfer, inherit_by};
use builder::Rebuilder;
use concertina_import::edits::{EditWarning, Owners};
use concertina_import::{AddOptions, Error, PendingVersion, Progress, Result, Stage, check_dataset_kind};
use concertina_sort::MemoryBudget;
use root_position::{beside_outgroup, midpoint};

/// A way to make a new tree from a stored one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Derivation {
    /// Roots the tree at the middle of the branch that parts this outgroup from the other leaves.
    Reroot(NodeSet),
    /// Roots the tree halfway between the two leaves that are furthest apart.
    Midpoint,
    /// Puts children in the order of their sizes.
    Ladderize {
        /// True if the child with the most leaves comes first.
        largest_first: bool,
    },
    /// Puts children in the order that their leaves have, on average, in another tree.
    OrderLike(Box<Version>),
    /// Keeps only the leaves among these nodes.
    Keep(NodeSet),
    /// Removes the leaves among these nodes.
    Drop(NodeSet),
    /// Takes away a root that has two children.
    Unroot,
    /// Reverses the order of this node's children.
    Rotate(NodeId),
    /// Removes the branches whose support is below this. The nodes under them keep their distances from the root.
    CollapseBelow(f64),
    /// Takes the branch lengths from this field: its value if it describes branches, and otherwise the difference of its
    /// values at a branch's two ends.
    Lengths(String),
    /// Names each leaf by its value of this field. A leaf without one keeps its name.
    Rename(String),
}

impl Derivation {
    fn in_words(&self, tree: &Tree) -> Result<String> {
        let leaves = |nodes| tree.leaves_in(nodes).map(|count| format!("{count} of its leaves"));
        Ok(match self {
            Self::Reroot(nodes) => match nodes.span().map(|span| tree.common_ancestor(span)).transpose()? {
                Some(top) if top.leaves < tree.summary().leaves => {
                    format!("rerooted on {}", title(tree, &top)?)
                }
                _ => "rerooted on an outgroup".to_owned(),
            },
            Self::Midpoint => "rerooted at the midpoint".to_owned(),
            Self::Unroot => "unrooted".to_owned(),
            Self::Rotate(id) => format!("rotated at {}", title(tree, &tree.node(*id)?)?),
            Self::CollapseBelow(threshold) => format!("with supports below {threshold} collapsed"),
            Self::Lengths(field) => format!("with lengths from {field}"),
            Self::Rename(field) => format!("with leaves named by {field}"),
            Self::Ladderize { .. } => "ladderized".to_owned(),
            Self::OrderLike(other) => format!("ordered like {}", other.reference()),
            Self::Keep(nodes) => format!("cut down to {}", leaves(nodes)?),
            Self::Drop(nodes) => format!("without {}", leaves(nodes)?),
        })
    }
}

/// Returns the name that a field had before it was renamed.
fn name_before_edits(version: &Version, name: &str) -> String {
    let before = version.field_edits.iter().rev().fold(name, |name, made| match &made.edit {
        FieldEdit::Rename { field, name: new } if new == name => field,
        _ => name,
    });
    before.to_owned()
}

/// Writes a derived tree, to be published as the next version of the same dataset or of the one that `options` names.
/// Marks and notes go with their very nodes, and fields by their owners, of which the user has stated some in `owners`.
pub fn derive<'s>(
    store: &'s Store,
    from: &Version,
    (how, owners): (&Derivation, &[(String, Owner)]),
    options: &AddOptions,
    progress: &'s Progress,
    warnings: &mut Vec<EditWarning>,
) -> Result<Transfer<'s>> {
    let _span = tracing::info_span!("derive", from = %from.reference()).entered();
    let name = options.name.as_ref().unwrap_or(&from.name);
    let reference = from.reference().to_string();
    Reference::check_name(name)?;
    crate::compare::only_trees([from])?;
    check_dataset_kind(&reference, name, false, store)?;
    // Edits of fields are applied to the new tree again, so it is what they read that has to be carried.
    let tree = store.tree(&from.unedited(), Access::Sweep)?;
    let edited = store.tree(from, Access::Sweep)?;
    let owners = &Vec::from_iter(owners.iter().map(|(name, owner)| (name_before_edits(from, name), *owner)));
    tree.verify_nodes()?;
    let mut source = Source::default();
    source.derivation = Some(format!("{reference}, {}", how.in_words(&tree)?));

    let staging = store.stage()?;
    let budget = MemoryBudget::new(staging.scratch(), options.memory);
    let is_annotated = !store.annotations(from, None)?.is_empty();
    let refused = |cause: String| Error::refused(&reference, cause);
    let owners = match how {
        Derivation::Ladderize { .. }
        | Derivation::OrderLike(_)
        | Derivation::Rotate(_)
        | Derivation::Rename(_)
        | Derivation::Lengths(_) => Owners::for_reordering(&tree, owners),
        _ => Owners::new(&tree, owners)?,
    };
    let mut builder = Rebuilder::new(&tree, &reference, &owners, &budget, is_annotated, progress)?;
    let start = || progress.begin(Stage::Writing, tree.summary().nodes.into());
    start();
    match how {
        Derivation::Reroot(outgroup) => {
            let cause = "the outgroup holds all leaves or none, so there is no branch to root on";
            let position = beside_outgroup(&tree, outgroup, progress, warnings)?;
            reroot::reroot(&mut builder, position.ok_or_else(|| refused(cause.to_owned()))?)?;
        }
        Derivation::Midpoint => {
            let cause = "it has no branch lengths, and so no midpoint";
            reroot::reroot(
                &mut builder,
                midpoint(&tree, warnings)?.ok_or_else(|| refused(cause.to_owned()))?,
            )?;
        }
        Derivation::Unroot => reroot::unroot(&mut builder)?,
        Derivation::Rotate(id) => order::rotate(&mut builder, *id)?,
        Derivation::CollapseBelow(threshold) => branches::collapse(&mut builder, *threshold, warnings)?,
        Derivation::Lengths(name) => {
            let field = edited.field(name)?;
            let owner = owners.of_field(&name_before_edits(from, name)).unwrap_or(field.info.owner);
            branches::lengths_from(&mut builder, field, owner, warnings)?;
        }
        Derivation::Rename(name) => {
            let field = edited.field(name)?;
            if field.info.leaves == 0 {
                return Err(refused(format!("no leaf has a value of {name:?}")));
            }
            let lacking = tree.summary().leaves - field.info.leaves;
            let remark = format!("leaves that keep their names, since they have no {name:?}: {lacking}");
            warnings.extend((lacking > 0).then_some(EditWarning::Renaming(remark)));
            builder.new_names = Some(field.text().cursor());
            builder.copy(&tree.node(NodeId::ROOT)?, builder.original_branch(NodeId::ROOT))?;
        }
        Derivation::Ladderize { largest_first } => order::ladderize(&mut builder, *largest_first)?,
        Derivation::OrderLike(other) => {
            let comparison = compare(store, [from, other], Access::Sweep, options.memory, progress)?;
            if comparison.distances.shared_leaves == 0 {
                return Err(refused(format!("it shares no leaf with {}", other.reference())));
            }
            start();
            order::like(&mut builder, &store.tree(other, Access::Sweep)?, &comparison.sides[0])?;
        }
        Derivation::Keep(nodes) | Derivation::Drop(nodes) => {
            prune::prune(&mut builder, nodes, matches!(how, Derivation::Keep(_)))?;
        }
    }
    let (mut summary, route) = builder.finish(&staging, warnings)?;
    for field in &mut summary.fields {
        field.owner = owners.of_field(&field.name).unwrap_or(field.owner);
    }
    progress.begin(Stage::Saving, 0);
    let predecessor = options.follows.then(|| from.clone());
    let mut pending = PendingVersion::new(name, Content::new(staging, summary)?, source, predecessor);
    pending.moved_columns = owners.moved_from_tables().map(str::to_owned).collect();
    inherit_by(store, pending, route.map(Route::Derived), options.memory, progress)
}
