//! Gives each node of a pruned or rerooted tree the values that belong to it. Deriving and exporting both use this.
//!
//! Every value has an owner. What describes a node stays with that node. What describes a branch stays with its split,
//! and mutations are joined and turned so that each leaf keeps its sequence. What describes a clade goes to the node that
//! has those leaves, or else is dropped with a warning.

mod lengths;
mod merging;
mod mutations;
mod owners;
mod values;
mod warning;

use concertina_store::{Comments, FieldKind, NodeId, Owner, TextCursor, Tree};

use crate::sink::MAX_COMMENT_BYTES;
use crate::{Error, Label, Progress, Result};
pub use lengths::{decimal_sum, join_lengths, without_noise};
use merging::{SUMMARY_OF_CHANGES, take_branch, take_clade, take_mutations};
pub use owners::{NAME, Owners, is_numbered};
use values::{Slot, Value};
pub use warning::EditWarning;
use warning::Losses;

/// A renamed leaf keeps its first name as this attribute, by which its rows in tables and alignments still find it.
pub const FORMER_NAME: &str = "original_name";

/// How the branch above a node of the new tree has come about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// It is the node's own branch.
    Own,
    /// It joins the node's own branch and those above it, up to the branch above this ancestor.
    JoinedUpTo(NodeId),
    /// The node is the root of what is left, and all above it is gone.
    Top,
    /// It is the branch that led down to this child, turned around.
    TurnedFrom(NodeId),
    /// It joins the node's own branch and the turned branch of this sibling. The old root between them is gone.
    AcrossRootFrom(NodeId),
    /// It is the node's own branch, and those above it up to the branch above this ancestor have been collapsed.
    BelowCollapsed(NodeId),
    /// The node has taken the place of the root, and its sibling has become its child.
    Unrooted,
}

/// Makes the labels of a new tree from those of an old one.
pub struct Relabeller<'a> {
    tree: &'a Tree,
    owners: &'a Owners<'a>,
    progress: &'a Progress,
    /// Leaves, inner nodes and removed forks are read in different orders, so each kind has cursors of its own.
    cursors: [Cursors<'a>; 3],
    /// The node on whose branch the new root lies. It keeps all mutations of that branch.
    pub outgroup: Option<NodeId>,
    /// True if the clades above the top of what is left count as dropped.
    pub misses_ancestors: bool,
    /// True if a field may hold mutations.
    has_mutations: bool,
    losses: Losses,
}

struct Cursors<'a> {
    names: TextCursor<'a>,
    comments: TextCursor<'a>,
    tables: Vec<TextCursor<'a>>,
}

/// The index of the cursors for nodes other than the one that is being labelled.
const OTHER: usize = 2;

impl<'a> Relabeller<'a> {
    /// Starts on a tree.
    pub fn new(tree: &'a Tree, owners: &'a Owners<'a>, progress: &'a Progress) -> Self {
        let cursors = std::array::from_fn(|_| Cursors {
            names: tree.names(),
            comments: tree.comments(),
            tables: owners.of_tables.iter().map(|(field, _)| field.text().cursor()).collect(),
        });
        Self {
            tree,
            owners,
            progress,
            cursors,
            outgroup: None,
            misses_ancestors: false,
            has_mutations: tree.fields().iter().any(|field| {
                owners.of_field(&field.info.name) == Some(Owner::Branch)
                    && field.info.kind != FieldKind::Number
            }),
            losses: Losses::default(),
        }
    }

    /// Sets the name and the comments of a node's label.
    pub fn label(&mut self, id: NodeId, origin: Origin, is_inner: bool, label: &mut Label) -> Result<()> {
        let has_names = !is_inner || self.tree.summary().named_inner > 0;
        let is_bare = self.tree.summary().named_inner == 0 && self.tree.comment_column().blocks() == 0;
        if (origin == Origin::Own || is_bare) && self.owners.of_tables.is_empty() {
            let Cursors { names, comments, .. } = &mut self.cursors[usize::from(is_inner)];
            if has_names { names.get(id)? } else { "" }.as_bytes().clone_into(&mut label.name);
            comments.get(id)?.as_bytes().clone_into(&mut label.comments);
            return Ok(());
        }
        let mut values = self.read(id, usize::from(is_inner))?;
        match origin {
            Origin::Own => {}
            Origin::JoinedUpTo(top) => {
                self.each_ancestor(id, top, &mut values, |values, above, losses| {
                    take_branch(values, above, is_inner, losses);
                    losses.drop_clade(take_clade(values, above, is_inner));
                })?
            }
            Origin::Top => {
                let misses_ancestors = self.misses_ancestors;
                self.each_ancestor(id, NodeId::ROOT, &mut values, |values, above, losses| {
                    let dropped = take_clade(values, above, false);
                    losses.drop_clade(dropped.into_iter().filter(|_| misses_ancestors));
                })?
            }
            Origin::TurnedFrom(child) => {
                self.keep_only_node_values(id, &mut values)?;
                values.extend(self.turned_branch(child)?);
            }
            Origin::BelowCollapsed(top) if self.has_mutations => {
                self.each_ancestor(id, top, &mut values, |_, _, _| {})?
            }
            Origin::BelowCollapsed(_) => {}
            Origin::Unrooted => {
                let mutations = Vec::from_iter(values.extract_if(.., |value| value.mutations.is_some()));
                self.keep_only_node_values(id, &mut values)?;
                values.extend(mutations);
                self.each_ancestor(id, NodeId::ROOT, &mut values, |values, above, losses| {
                    losses.drop_clade(take_clade(values, above, true));
                })?;
            }
            Origin::AcrossRootFrom(sibling) => {
                let mut turned = self.turned_branch(sibling)?;
                take_mutations(&mut values, &mut turned);
                take_branch(&mut values, &turned, is_inner, &mut self.losses);
            }
        }
        self.write(&values, label)
    }

    /// Labels a new root on the branch above [`Self::outgroup`]. It has the mutations from the old root down to there,
    /// so that the leaves' sequences still follow from the same reference, and all that describes the whole tree.
    pub fn label_new_root(&mut self, label: &mut Label) -> Result<()> {
        let mut values = Vec::new();
        let tree = self.tree;
        let mut id = self.outgroup.unwrap_or(NodeId::ROOT);
        while let Some(parent) = tree.parent(id)? {
            id = parent;
            let above = self.take_mutations_of(id, &mut values)?;
            if tree.node(id)?.leaves == tree.summary().leaves {
                self.losses.drop_clade(take_clade(&mut values, &above, true));
            }
        }
        self.write(&values, label)
    }

    /// Notes that an inner node is collapsed, so that its clade is no more.
    pub fn collapse(&mut self, id: NodeId) -> Result<()> {
        let values = self.read(id, OTHER)?;
        self.losses.drop_clade(values.iter().filter(|value| value.owner == Owner::Clade));
        Ok(())
    }

    /// Returns what the user should know about all labels so far.
    pub fn finish(self) -> Vec<EditWarning> {
        self.losses.warnings()
    }

    fn read(&mut self, id: NodeId, cursors: usize) -> Result<Vec<Value>> {
        let Cursors { names, comments, tables } = &mut self.cursors[cursors];
        let is_inner = !self.tree.leaves_before(id)?.1;
        let name = if is_inner && self.tree.summary().named_inner == 0 { "" } else { names.get(id)? };
        let mut values = values::read(self.owners, name, &Comments::from_stored(comments.get(id)?), is_inner);
        for ((field, owner), cursor) in self.owners.of_tables.iter().zip(tables) {
            let key = &field.info.name;
            values.retain(|value| value.key != *key);
            if let text = cursor.get(id)?
                && !text.is_empty()
            {
                let slot =
                    Slot::Attribute { place: if *owner == Owner::Branch { 2 } else { 0 }, is_nhx: false };
                let is_support = *owner == Owner::Branch && self.owners.of_attribute(key, text, true).1;
                values.push(Value::attribute(slot, (*owner, is_support), key, text));
            }
        }
        Ok(values)
    }

    /// Puts a node's mutations in front of those among `values`, and returns its other values.
    fn take_mutations_of(&mut self, id: NodeId, values: &mut Vec<Value>) -> Result<Vec<Value>> {
        self.progress.check()?;
        let mut above = self.read(id, OTHER)?;
        take_mutations(values, &mut above);
        // A mutation takes at least four bytes of a comment. Stopping here bounds the heap too.
        let sites = values.iter().filter_map(|value| value.mutations.as_ref()).map(|list| list.sites());
        if 4 * sites.sum::<usize>() > MAX_COMMENT_BYTES { Err(too_many_mutations()) } else { Ok(above) }
    }

    /// Climbs from a node to `top`, takes in the mutations on the way, and lets `take` see to the other values.
    fn each_ancestor(
        &mut self,
        mut id: NodeId,
        top: NodeId,
        values: &mut Vec<Value>,
        mut take: impl FnMut(&mut Vec<Value>, &[Value], &mut Losses),
    ) -> Result<()> {
        while id != top
            && let Some(parent) = self.tree.parent(id)?
        {
            id = parent;
            let above = self.take_mutations_of(id, values)?;
            take(values, &above, &mut self.losses);
        }
        Ok(())
    }

    /// Leaves a node on the way to the old root with what describes the node itself. Its clade is no more.
    fn keep_only_node_values(&mut self, id: NodeId, values: &mut Vec<Value>) -> Result<()> {
        if self.tree.node(id)?.leaves < self.tree.summary().leaves {
            self.losses.drop_clade(values.iter().filter(|value| value.owner == Owner::Clade));
        }
        if self.losses.split_label.is_none() && values.iter().any(|value| value.is_name() && value.is_support)
        {
            self.losses.split_label = Some(self.tree.names().get(id)?.to_owned());
        }
        values.retain(|value| value.owner == Owner::Node);
        let mut staying: Vec<_> = values.iter().map(|value| value.key.as_str()).collect();
        for field in self.tree.joined_fields() {
            let name = field.info.name.as_str();
            let is_moved = self.owners.moved_from_tables().any(|moved| moved == name);
            if !is_moved && self.owners.is_in_doubt(name) && !field.text().cursor().get(id)?.is_empty() {
                staying.push(name);
            }
        }
        let in_doubt = staying.into_iter().filter(|name| self.owners.is_in_doubt(name));
        self.losses.unknown_owners.extend(in_doubt.map(str::to_owned));
        Ok(())
    }

    /// Returns what describes the branch above a node, as seen from that node.
    fn turned_branch(&mut self, id: NodeId) -> Result<Vec<Value>> {
        let mut values = self.read(id, OTHER)?;
        values.retain(|value| value.owner == Owner::Branch && value.key != SUMMARY_OF_CHANGES);
        values.retain(|value| value.mutations.is_none() || self.outgroup != Some(id));
        for mutations in values.iter_mut().filter_map(|value| value.mutations.as_mut()) {
            mutations.turn(|text| self.losses.not_turned.add(1, || text.to_owned()));
        }
        Ok(values)
    }

    fn write(&self, values: &[Value], label: &mut Label) -> Result<()> {
        values::write(self.owners, values, label);
        if label.comments.len() > MAX_COMMENT_BYTES { Err(too_many_mutations()) } else { Ok(()) }
    }
}

fn too_many_mutations() -> Error {
    Error::Query(
        "one branch would get more than 1 MiB of mutations and other attributes, which is the limit".into(),
    )
}
