//! Making one version from another, and taking annotations over from one to another.

use concertina_analysis::Transfer;
use concertina_scene::SavedView;
use serde::Serialize;

use crate::info::{as_optional_text, as_text};
use crate::{
    Added, Dataset, Error, Job, Library, NodeSet, Owner, Reference, Result, Selector, Version, Warning,
};

/// A way to make a new tree from a stored one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Derivation {
    /// Puts the root in the middle of the branch that parts the selection, the outgroup, from the other leaves. If no
    /// branch does, it takes the one above their common ancestor, with a warning.
    Reroot(Vec<Selector>),
    /// Puts the root halfway between the two leaves that are furthest apart.
    Midpoint,
    /// Orders all children by the number of their leaves.
    Ladderize {
        /// False puts the smallest first.
        largest_first: bool,
    },
    /// Orders all children as their leaves lie in another tree.
    OrderLike(Box<Version>),
    /// Keeps only the selection's leaves.
    Keep(Vec<Selector>),
    /// Drops the selection's leaves.
    Drop(Vec<Selector>),
    /// Takes away a root that has two children.
    Unroot,
    /// Reverses the order of one selected node's children.
    Rotate(Vec<Selector>),
    /// Removes the branches whose support is below this. The nodes under them keep their distances from the root.
    CollapseBelow(f64),
    /// Takes the branch lengths from this field: its value if it describes branches, and otherwise the difference of its
    /// values at a branch's two ends.
    Lengths(String),
    /// Names each leaf by its value of this field. It keeps its first name as the field `original_name`, by which tables
    /// and alignments still find it.
    Rename(String),
}

/// What a derivation needs to know besides its kind.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DeriveOptions {
    /// The dataset that gains the version. By default it is the tree's own.
    pub name: Option<String>,
    /// What some fields describe, where their names do not tell. The word `name` stands for the names of inner nodes.
    pub owners: Vec<(String, Owner)>,
}

/// What one version has taken over from another, which keeps its own. As JSON it is the key `followed`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Followed {
    /// The version that they came from.
    #[serde(serialize_with = "as_text")]
    pub from: Reference,
    /// How many mark sets followed.
    pub sets: u64,
    /// How many notes followed.
    pub notes: u64,
    /// How many saved views followed.
    pub views: u64,
    /// How many bookmarks followed.
    pub bookmarks: u64,
    /// Bookmarks whose node is gone. They stay as titles.
    pub left_bookmarks: Cases,
    /// How many tables were joined again.
    pub tables: usize,
    /// The alignment that was attached again.
    #[serde(serialize_with = "as_optional_text")]
    pub alignment: Option<Reference>,
    /// Sets whose marked cells stay behind, because the alignment has another length.
    pub left_cells: Cases,
    /// Marked or noted clades that have lost some of their shared leaves.
    pub broken_clades: Cases,
    /// Marked or noted clades that have all their shared leaves, and others among them.
    pub grown_clades: Cases,
    /// Marked leaves whose names are not in the new tree.
    pub gone_leaves: Cases,
    /// Marked leaves that have no partner, since they have no name or share it with other leaves.
    pub unmatched_leaves: Cases,
    /// Notes whose node is gone.
    pub left_notes: Cases,
    /// The reasons why some things could not be read.
    pub damage: Vec<String>,
    /// True if everything arrived as it was.
    #[serde(skip)]
    pub is_whole: bool,
    /// The same in a few lines for people. Lines that start with spaces are examples for the line before.
    #[serde(skip)]
    pub report: Vec<String>,
}

/// A count of cases, with the first few of them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cases {
    /// How many there are.
    pub count: u64,
    /// The first few, in words.
    pub examples: Vec<String>,
}

impl Followed {
    fn of(followed: &concertina_analysis::Followed) -> Self {
        let cases =
            |cases: &concertina_import::Cases| Cases { count: cases.count, examples: cases.examples.clone() };
        let alignment = followed.alignment.as_ref().filter(|(_, join)| join.matched > 0);
        Self {
            from: followed.from.clone(),
            sets: followed.sets,
            notes: followed.notes,
            views: followed.views,
            bookmarks: followed.bookmarks,
            left_bookmarks: cases(&followed.left_bookmarks),
            tables: followed.tables.iter().filter(|(_, join)| join.fields > 0).count(),
            alignment: alignment.map(|(source, _)| source.clone()),
            left_cells: cases(&followed.left_cells),
            broken_clades: cases(&followed.broken_clades),
            grown_clades: cases(&followed.grown_clades),
            gone_leaves: cases(&followed.gone_leaves),
            unmatched_leaves: cases(&followed.unmatched_leaves),
            left_notes: cases(&followed.left_notes),
            damage: followed.damage.clone(),
            is_whole: followed.is_whole(),
            report: followed.report(),
        }
    }
}

/// Carries the saved views over, which only the scene can read, and publishes everything in one transaction.
pub(crate) fn publish(transfer: Transfer) -> Result<(concertina_import::Added, Option<Followed>)> {
    let (added, followed) = transfer
        .publish(&|json, mapping| SavedView::carry(json, mapping.trees(), &|id| mapping.partner(id)))?;
    Ok((added, followed.as_ref().map(Followed::of)))
}

impl Dataset {
    /// Makes a new tree from this one, as the next version of a dataset. Annotations go with their very nodes, and each
    /// field by its [`Owner`]. A [`Selector::Id`] stands for its whole clade here. After an error the store is as it was.
    pub fn derive(&self, how: &Derivation, options: &DeriveOptions, job: Job) -> Result<Added> {
        use concertina_analysis::Derivation as Step;
        self.check_owners(&options.owners)?;
        let step = match how {
            Derivation::Reroot(selection) => Step::Reroot(self.select_clades(selection, job)?),
            Derivation::Midpoint => Step::Midpoint,
            Derivation::Unroot => Step::Unroot,
            Derivation::Rotate(selection) => Step::Rotate(self.select_one(selection, job)?),
            Derivation::CollapseBelow(threshold) => Step::CollapseBelow(*threshold),
            Derivation::Lengths(name) => Step::Lengths(self.field(name)?.info.name.clone()),
            Derivation::Rename(name) => Step::Rename(self.field(name)?.info.name.clone()),
            Derivation::Ladderize { largest_first } => Step::Ladderize { largest_first: *largest_first },
            Derivation::OrderLike(other) => Step::OrderLike(other.clone()),
            Derivation::Keep(selection) => Step::Keep(self.select_clades(selection, job)?),
            Derivation::Drop(selection) => Step::Drop(self.select_clades(selection, job)?),
        };
        let library = self.library();
        // Tables that were joined after this dataset was opened must follow too.
        let from = library.current(self.version())?;
        let adding = library.add_options(options.name.clone());
        let mut warnings = Vec::new();
        let how = (&step, &options.owners[..]);
        let transfer =
            concertina_analysis::derive(&library.store, &from, how, &adding, job.progress, &mut warnings)?;
        let (added, followed) = publish(transfer)?;
        warnings.into_iter().for_each(|cause| job.warn(Warning::Edit(cause)));
        job.warn_of(None, added.warnings);
        library.rerun_queries(&added.version, job);
        Ok(Added { version: added.version, new_versions: added.new_versions, followed })
    }

    /// Refuses an owner for a field that does not exist.
    pub(crate) fn check_owners(&self, owners: &[(String, Owner)]) -> Result<()> {
        let mut fields =
            owners.iter().map(|(name, _)| name).filter(|name| *name != concertina_import::edits::NAME);
        fields.try_for_each(|name| self.field(name).map(drop))
    }

    fn select_clades(&self, selection: &[Selector], job: Job) -> Result<NodeSet> {
        let with_clade = |selector: &Selector| match selector {
            Selector::Id(id) if id.0 < self.tree().summary().nodes => {
                Ok(Selector::Nodes(NodeSet::of_range(self.tree().node(*id)?.nodes())))
            }
            other => Ok(other.clone()),
        };
        self.select(&selection.iter().map(with_clade).collect::<Result<Vec<_>>>()?, job)
    }
}

impl Library {
    /// Adds the annotations, tables and alignment of one version to another, of any dataset. Sets of the same name
    /// gain the marks, and notes are appended. It returns `to` as it is afterwards.
    pub fn follow(&self, from: &Version, to: &Version, job: Job) -> Result<(Version, Followed)> {
        if from.is(to) {
            return Err(Error::Refused(format!("both are {}", to.reference())));
        }
        let [from, to] = [self.current(from)?, self.current(to)?];
        let (added, followed) =
            publish(concertina_analysis::follow(&self.store, [&from, &to], self.memory, job.progress)?)?;
        self.rerun_queries(&added.version, job);
        Ok((added.version, followed.ok_or_else(|| Error::Internal("following gave no report".to_owned()))?))
    }
}
