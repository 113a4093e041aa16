//! Gives the sink the old tree's labels in a new arrangement, and remembers which node became which.

use concertina_store::{
    Array, ArrayBuilder, Comments, Field, Node, NodeId, Staging, TextCursor, Tree, TreeSummary,
};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use concertina_import::attributes::put_pair;
use concertina_import::edits::{EditWarning, FORMER_NAME, Origin, Owners, Relabeller};
use concertina_import::{Error, Progress, Result, Stage};
use concertina_import::{InheritedRanks, TreeBuilder};
use concertina_import::{Label, Sink};
use concertina_sort::{MemoryBudget, Sorter, Stack};

const NO_NODE: NodeId = NodeId(u32::MAX);

/// The branch above a new node.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C, packed)]
pub(super) struct Branch {
    /// The branch's length, or NaN for none.
    length: f64,
    /// The variant of its [`Origin`], and that variant's node. The stack on disk holds only plain numbers.
    kind: u32,
    other: NodeId,
}

impl Branch {
    pub fn new(origin: Origin, length: Option<f64>) -> Self {
        let (kind, other) = match origin {
            Origin::Own => (0, NO_NODE),
            Origin::Top => (1, NO_NODE),
            Origin::JoinedUpTo(top) => (2, top),
            Origin::TurnedFrom(child) => (3, child),
            Origin::AcrossRootFrom(sibling) => (4, sibling),
            Origin::BelowCollapsed(top) => (5, top),
            Origin::Unrooted => (6, NO_NODE),
        };
        Self { length: length.unwrap_or(f64::NAN), kind, other }
    }

    fn origin(self) -> Origin {
        match self.kind {
            0 => Origin::Own,
            1 => Origin::Top,
            2 => Origin::JoinedUpTo(self.other),
            3 => Origin::TurnedFrom(self.other),
            4 => Origin::AcrossRootFrom(self.other),
            5 => Origin::BelowCollapsed(self.other),
            _ => Origin::Unrooted,
        }
    }
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Open {
    id: NodeId,
    end: NodeId,
    branch: Branch,
}

pub(super) struct Rebuilder<'a> {
    pub tree: &'a Tree,
    pub budget: &'a MemoryBudget,
    pub progress: &'a Progress,
    reference: &'a str,
    tree_builder: TreeBuilder<'a>,
    pub relabeller: Relabeller<'a>,
    label: Label,
    open: Stack<Open>,
    /// Each record is an old id and a new one, both big-endian.
    origins: Option<Sorter>,
    /// The old id of each new leaf, if the leaves have ranks from their ancestors' labels.
    leaf_origins: Option<ArrayBuilder<NodeId>>,
    /// The leaves' new names, if they are being renamed.
    pub new_names: Option<TextCursor<'a>>,
    nodes: u32,
    /// The running sums of the files' sizes, if the tree is a scanned folder. `bytes` adds up the leaves that are
    /// kept.
    sizes: &'a [f64],
    bytes: u64,
}

impl<'a> Rebuilder<'a> {
    pub fn new(
        tree: &'a Tree,
        reference: &'a str,
        owners: &'a Owners<'a>,
        budget: &'a MemoryBudget,
        keeps_origins: bool,
        progress: &'a Progress,
    ) -> Result<Self> {
        let sizes = tree.size_sums()?.unwrap_or_default();
        let mut tree_builder = TreeBuilder::new(reference, budget.clone());
        tree_builder.preamble(tree.summary().preamble.as_bytes());
        tree_builder.title(&tree.summary().title);
        let mut relabeller = Relabeller::new(tree, owners, progress);
        relabeller.misses_ancestors = true;
        Ok(Self {
            tree,
            budget,
            progress,
            reference,
            tree_builder,
            relabeller,
            label: Label::default(),
            open: Stack::new(budget),
            origins: keeps_origins.then(|| Sorter::new(budget)),
            leaf_origins: inferred_ranks(tree).next().map(|_| budget.array()),
            new_names: None,
            nodes: 0,
            sizes,
            bytes: 0,
        })
    }

    pub fn refusal(&self, cause: &str) -> Error {
        Error::refused(self.reference, cause)
    }

    pub fn original_branch(&self, id: NodeId) -> Branch {
        Branch::new(Origin::Own, self.tree.length(id))
    }

    /// Corrects the comment before the tree, if that says whether it is rooted.
    pub fn say_rooted(&mut self, is_rooted: bool) {
        let [wrong, right] = if is_rooted { ["[&U]", "[&R]"] } else { ["[&R]", "[&U]"] };
        self.tree_builder.preamble(self.tree.summary().preamble.replace(wrong, right).as_bytes());
    }

    /// Starts a root that the old tree does not have, on the branch above `outgroup`.
    pub fn open_new_root(&mut self, outgroup: NodeId) -> Result<()> {
        self.relabeller.outgroup = Some(outgroup);
        self.say_rooted(true);
        self.nodes += 1;
        self.open.push(Open { id: NO_NODE, end: NO_NODE, branch: Branch::new(Origin::Own, None) })?;
        self.tree_builder.open(&[])
    }

    /// Adds a leaf, or starts an inner node.
    pub fn start(&mut self, node: &Node, branch: Branch) -> Result<()> {
        if let Some(origins) = &mut self.origins {
            origins.push_parts(&[&node.id.0.to_be_bytes(), &self.nodes.to_be_bytes()])?;
        }
        self.nodes += 1;
        self.progress.tick(self.nodes.into())?;
        if node.is_leaf() {
            let rank = node.first_leaf.0 as usize;
            self.bytes += self.sizes.get(rank..=rank + 1).map_or(0, |ends| (ends[1] - ends[0]) as u64);
            self.leaf_origins.iter_mut().try_for_each(|origins| origins.push(node.id))?;
            self.fill_label(node.id, branch, false)?;
            self.rename(node.id)?;
            return self.tree_builder.leaf(&self.label);
        }
        self.open.push(Open { id: node.id, end: node.end, branch })?;
        self.tree_builder.open(&[])
    }

    /// Ends the innermost open node. Returns whether there was one.
    pub fn close(&mut self) -> Result<bool> {
        let Some(Open { id, branch, .. }) = self.open.pop()? else { return Ok(false) };
        self.fill_label(id, branch, true)?;
        self.tree_builder.close(&self.label).map(|()| true)
    }

    /// Ends all open nodes but the root.
    pub fn close_below_root(&mut self) -> Result<()> {
        while self.open.len() > 1 {
            self.close()?;
        }
        Ok(())
    }

    /// Ends the open nodes that lie, in the old tree, from `first` on and before `next`.
    pub fn close_within(&mut self, first: NodeId, next: NodeId) -> Result<()> {
        while self.open.top().is_some_and(|open| first <= open.id && open.end <= next) {
            self.close()?;
        }
        Ok(())
    }

    /// Adds a clade as it is, but for the branch above it.
    pub fn copy(&mut self, top: &Node, branch: Branch) -> Result<()> {
        self.start(top, branch)?;
        for id in (top.id.0 + 1..top.end.0).map(NodeId) {
            self.start(&self.tree.node(id)?, self.original_branch(id))?;
            self.close_within(top.id, id.next())?;
        }
        Ok(())
    }

    fn fill_label(&mut self, id: NodeId, branch: Branch, is_inner: bool) -> Result<()> {
        self.label.length = Some(branch.length).filter(|length| !length.is_nan());
        match id {
            NO_NODE => self.relabeller.label_new_root(&mut self.label),
            _ => self.relabeller.label(id, branch.origin(), is_inner, &mut self.label),
        }
    }

    /// Gives the leaf that is being added its new name, if it has one. It keeps its very first name as an attribute.
    fn rename(&mut self, id: NodeId) -> Result<()> {
        let Some(names) = &mut self.new_names else { return Ok(()) };
        let name = names.get(id)?.replace(char::is_control, " ");
        if name.is_empty() || name.as_bytes() == self.label.name {
            return Ok(());
        }
        let old = String::from_utf8_lossy(&std::mem::replace(&mut self.label.name, name.into())).into_owned();
        let comments = String::from_utf8_lossy(&self.label.comments).into_owned();
        let mut has_former = old.is_empty();
        concertina_import::attributes::each_attribute(&Comments::from_stored(&comments), false, |key, _| {
            has_former |= key == FORMER_NAME
        });
        if !has_former {
            let mut comment = String::new();
            put_pair(&mut comment, FORMER_NAME, &old);
            self.label.comments = format!("{comment}]{comments}").into();
        }
        Ok(())
    }

    /// Writes the columns. Also returns each old node's new id, if that was asked for.
    pub fn finish(
        mut self,
        staging: &Staging,
        warnings: &mut Vec<EditWarning>,
    ) -> Result<(TreeSummary, Option<Array<NodeId>>)> {
        while self.close()? {}
        warnings.extend(self.relabeller.finish());
        self.progress.begin(Stage::Indexing, self.tree_builder.work());
        let leaves = self.leaf_origins.map(ArrayBuilder::finish).transpose()?;
        let ranks = leaves
            .as_deref()
            .map(|leaves| InheritedRanks { fields: inferred_ranks(self.tree).collect(), leaves });
        let (mut summary, namesakes) =
            self.tree_builder.write_columns_with(ranks.as_ref(), staging, self.progress)?;
        warnings.extend(
            namesakes
                .filter(|_| self.new_names.is_some())
                .map(|warning| EditWarning::Renaming(warning.to_string())),
        );
        summary.total_size = self.tree.summary().total_size.and(Some(self.bytes));
        let Some(origins) = self.origins else { return Ok((summary, None)) };
        let mut origins = origins.finish()?;
        let mut ids = self.budget.array();
        while let Some(&[a, b, c, d, e, f, g, h]) = origins.peek() {
            (ids.pushed()..u32::from_be_bytes([a, b, c, d]) as usize).try_for_each(|_| ids.push(NO_NODE))?;
            ids.push(NodeId(u32::from_be_bytes([e, f, g, h])))?;
            origins.advance()?;
        }
        Ok((summary, Some(ids.finish()?)))
    }
}

fn inferred_ranks(tree: &Tree) -> impl Iterator<Item = &Field> {
    tree.fields().iter().filter(|field| field.info.is_inferred)
}
