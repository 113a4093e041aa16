//! Decides what each value of a node describes: the node, the branch above it, or the clade below it.

use std::collections::HashMap;
use std::ops::ControlFlow;

use concertina_store::{Field, FieldInfo, FieldKind, NodeId, Owner, TextColumn, Tree};

use crate::attributes::is_values;
use crate::build::fields::field_name;
use crate::{Error, Result};

/// The user says what the names of inner nodes describe under this word, unless a field has it.
pub const NAME: &str = "name";

/// Programs number their inner nodes after these words. Such a name is an identifier, and says nothing of a clade.
const NUMBERED: [&str; 8] = ["node", "inner", "innernode", "internal", "anc", "ancestor", "uid", "id"];

/// Fields whose names start or end with one of these words are known to describe nodes.
const OF_NODES: [&str; 16] = [
    "height",
    "age",
    "date",
    "time",
    "div",
    "entropy",
    "confidence",
    "prob",
    "set",
    "lat",
    "latitude",
    "longitude",
    "events",
    "d",
    "dd",
    "s",
];

/// The way in which all inner labels of a tree are put together, as in `UID3|g__Fictus|0.93`.
pub(super) struct CompoundLabels {
    pub separator: char,
    /// For each part, whether it is a support.
    pub is_support: Vec<bool>,
}

/// The owners of one tree's values.
pub struct Owners<'a> {
    tree: &'a Tree,
    stated: HashMap<String, Owner>,
    of_names: Option<Owner>,
    pub(super) compound: Option<CompoundLabels>,
    /// The columns of tables that describe branches or clades. Joining them anew by name would put them on other nodes.
    pub(super) of_tables: Vec<(&'a Field, Owner)>,
}

impl<'a> Owners<'a> {
    /// Makes the owners for an edit that leaves every branch as it is, and so need not look at names and tables.
    pub fn for_reordering(tree: &'a Tree, stated: &[(String, Owner)]) -> Self {
        let mut stated: HashMap<_, _> = stated.iter().cloned().collect();
        let of_names = tree.field(NAME).is_err().then(|| stated.remove(NAME)).flatten();
        Self { tree, stated, of_names, compound: None, of_tables: Vec::new() }
    }

    /// `stated` has what the user has said of some fields, or of [`NAME`].
    pub fn new(tree: &'a Tree, stated: &[(String, Owner)]) -> Result<Self> {
        let Self { stated, of_names, .. } = Self::for_reordering(tree, stated);
        let compound = if of_names.is_none() { compound_labels(tree)? } else { None };
        let mut of_tables = Vec::new();
        for field in tree.joined_fields() {
            let name = &field.info.name;
            // A table of samples may list all mutations of each one, so only values at inner nodes suggest a branch.
            let owner = match (stated.get(name), Some(field.info.owner).filter(|owner| *owner != Owner::Node))
            {
                (Some(&owner), _) => owner,
                _ if field.info.has_sites => Owner::Branch,
                (None, Some(owner)) if each_inner_text(tree, field.text(), |_| ControlFlow::Break(()))? => {
                    owner
                }
                _ => Owner::Node,
            };
            of_tables.extend((owner != Owner::Node).then_some((field, owner)));
        }
        Ok(Self { tree, stated, of_names, compound, of_tables })
    }

    /// Leaves the tables out of the labels.
    pub(crate) fn without_tables(self) -> Self {
        Self { of_tables: Vec::new(), ..self }
    }

    /// Lists the columns of tables that an edited tree has as attributes of its own.
    pub fn moved_from_tables(&self) -> impl Iterator<Item = &'a str> {
        self.of_tables.iter().map(|(field, _)| field.info.name.as_str())
    }

    /// Returns the owner of a field, if the user, its name or its file says what that is.
    pub fn of_field(&self, name: &str) -> Option<Owner> {
        let own = &self.tree.summary().fields;
        let stored = || own.iter().find(|field| field.name == name).map(|field| field.owner);
        let known = self.stated.get(name).copied().or_else(|| Owner::by_name(name));
        known.or_else(|| stored().filter(|owner| *owner != Owner::Node))
    }

    /// Returns the owner of one attribute, and whether it is a support.
    pub(super) fn of_attribute(&self, key: &str, value: &str, follows_colon: bool) -> (Owner, bool) {
        // FigTree keeps whatever stood in the place of an inner node's name as `label`.
        let is_label = key == "label";
        let is_support = FieldInfo::measures_support(key) || is_label && is_values(value);
        let owner = self.of_field(&field_name(key)).unwrap_or(match () {
            () if is_support || follows_colon => Owner::Branch,
            () if is_label => Owner::Clade,
            () => Owner::Node,
        });
        (owner, is_support && owner == Owner::Branch)
    }

    /// Returns the owner of an inner node's name, or of one part of it.
    pub(super) fn of_name(&self, name: &str) -> Owner {
        self.of_names.unwrap_or(if is_numbered(name) { Owner::Node } else { Owner::Clade })
    }

    /// Returns whether a field that is taken to describe nodes may well describe branches: nothing says what it is, and
    /// it has numbers, or has no value at any leaf.
    pub(super) fn is_in_doubt(&self, name: &str) -> bool {
        let Ok(Field { info, .. }) = self.tree.field(name) else { return false };
        let mut words = name.split(['_', '.', ' ']);
        let ends = [words.next(), words.next_back()];
        let is_known = |word: &str| OF_NODES.iter().any(|known| known.eq_ignore_ascii_case(word));
        !self.stated.contains_key(name)
            && !name.starts_with("num_date")
            && !ends.into_iter().flatten().any(is_known)
            && info.kind != FieldKind::Date
            && (info.leaves == 0 || matches!(info.kind, FieldKind::Number | FieldKind::Range))
    }
}

/// Returns whether the name of an inner node is only a serial number, such as `node_7`.
pub fn is_numbered(name: &str) -> bool {
    let word = name.trim_end_matches(|character: char| character.is_ascii_digit());
    word.len() < name.len()
        && NUMBERED
            .iter()
            .any(|known| known.eq_ignore_ascii_case(word.trim_end_matches(['_', ' ', '#', '-'])))
}

/// Visits the texts that inner nodes have in a column, and returns whether `visit` broke off.
fn each_inner_text(
    tree: &Tree,
    column: &TextColumn,
    mut visit: impl FnMut(&str) -> ControlFlow<()>,
) -> Result<bool> {
    let mut is_done = false;
    for block in 0..column.blocks() {
        let offer = |id: NodeId, text: &[u8]| {
            if !is_done && !tree.leaves_before(id)?.1 {
                is_done = visit(str::from_utf8(text).unwrap_or_default()).is_break();
            }
            Ok::<_, Error>(())
        };
        column.scan(block..block + 1, |_| true, offer)?;
        if is_done {
            break;
        }
    }
    Ok(is_done)
}

/// Finds out whether the inner labels have supports among their parts. That is so if all labels that have the separator
/// have equally many parts, are most of the labels, and have only supports at their end or else at their start.
fn compound_labels(tree: &Tree) -> Result<Option<CompoundLabels>> {
    if tree.summary().named_inner == 0 || tree.summary().is_folder() {
        return Ok(None);
    }
    for separator in ['|', '/', ':', ';', '_'] {
        // For each part, whether it has been a support or blank in all labels, and whether a support in any.
        let mut parts = Vec::<[bool; 2]>::new();
        let mut counts = [0, 0];
        let is_uneven = each_inner_text(tree, tree.name_column(), |name| {
            let count = name.split(separator).count();
            counts[usize::from(count > 1)] += 1;
            if count > 1 && parts.is_empty() {
                parts.resize(count, [true, false]);
            }
            for ([always, ever], part) in parts.iter_mut().zip(name.split(separator)).filter(|_| count > 1) {
                // After an underscore a whole number is mostly a serial number, as in `clade_2`.
                let is_support = is_values(part) && (separator != '_' || part.contains('.'));
                *always &= is_support || matches!(part, "" | "-" | "NA");
                *ever |= is_support;
            }
            let fails = count > 1 && count != parts.len() || 2 * counts[0] > tree.summary().named_inner;
            if fails { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        let fits = |part: &&[bool; 2]| **part == [true; 2];
        let supports = match parts.iter().skip(1).rev().take_while(fits).count() {
            0 => 0..parts.iter().take_while(fits).count(),
            last => parts.len() - last..parts.len(),
        };
        if !is_uneven && !supports.is_empty() {
            let is_support = (0..parts.len()).map(|index| supports.contains(&index)).collect();
            return Ok(Some(CompoundLabels { separator, is_support }));
        }
    }
    Ok(None)
}
