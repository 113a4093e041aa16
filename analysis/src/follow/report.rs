//! What followed, and what could not.

use concertina_store::{Join, Reference, Version};

use concertina_import::{Cases, cases};

const EXAMPLES: usize = 20;

/// A report on what a version took over from another, and what could not follow.
#[derive(Debug)]
#[non_exhaustive]
pub struct Followed {
    /// The version that it was taken from.
    pub from: Reference,
    /// The number of mark sets that followed.
    pub sets: u64,
    /// The number of notes that followed.
    pub notes: u64,
    /// The number of saved views that followed.
    pub views: u64,
    /// The number of bookmarks that followed.
    pub bookmarks: u64,
    /// The path of each table, and how its rows matched the new tree.
    pub tables: Vec<(String, Join)>,
    /// The attached alignment, and how its rows matched the new tree.
    pub alignment: Option<(Reference, Join)>,
    /// True if the reference genome has followed.
    pub has_genome: bool,
    /// The number of edits of fields that were applied again.
    pub field_edits: u64,
    /// What the user should know about those two.
    pub remarks: Vec<String>,
    /// The sets whose marked cells stay behind, because the alignment has another length.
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
    /// Bookmarks whose node is gone. They stay as titles.
    pub left_bookmarks: Cases,
    /// A message for each damaged file that kept something from following.
    pub damage: Vec<String>,
}

impl Followed {
    pub(super) fn new(from: &Version) -> Self {
        let cases = || Cases::with_examples(EXAMPLES);
        Self {
            from: from.reference(),
            sets: 0,
            notes: 0,
            views: 0,
            bookmarks: 0,
            tables: Vec::new(),
            alignment: None,
            has_genome: false,
            field_edits: 0,
            remarks: Vec::new(),
            left_cells: cases(),
            broken_clades: cases(),
            grown_clades: cases(),
            gone_leaves: cases(),
            unmatched_leaves: cases(),
            left_notes: cases(),
            left_bookmarks: cases(),
            damage: Vec::new(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.sets + self.notes + self.views + self.bookmarks + self.field_edits + self.left_notes.count == 0
            && !self.has_genome
            && self.tables.is_empty()
            && self.alignment.is_none()
            && self.damage.is_empty()
    }

    /// Returns whether everything arrived as it was.
    pub fn is_whole(&self) -> bool {
        self.broken_clades.count
            + self.grown_clades.count
            + self.gone_leaves.count
            + self.unmatched_leaves.count
            + self.left_notes.count
            + self.left_cells.count
            + self.left_bookmarks.count
            == 0
            && self.remarks.is_empty()
            && self.damage.is_empty()
    }

    /// Describes what followed and what did not, in a few lines for the user.
    pub fn report(&self) -> Vec<String> {
        let tables = self.tables.iter().filter(|(_, join)| join.fields > 0).count() as u64;
        let alignments = self.alignment.iter().filter(|(_, join)| join.matched > 0).count() as u64;
        let counts = [
            (self.sets, "mark set"),
            (self.notes, "note"),
            (self.views, "saved view"),
            (self.bookmarks, "bookmark"),
            (tables, "table"),
            (alignments, "alignment"),
            (self.has_genome.into(), "reference genome"),
            (self.field_edits, "field edit"),
        ];
        let parts = counts.iter().filter(|(count, _)| *count > 0);
        let parts: Vec<_> = parts
            .map(|(count, what)| format!("{count} {what}{}", if *count == 1 { "" } else { "s" }))
            .collect();
        let what = if parts.is_empty() { "nothing".to_owned() } else { parts.join(", ") };
        let mut lines = vec![format!("Taken over from {}, which keeps its own: {what}", self.from)];
        for (what, cases) in [
            ("Clades that broke up", &self.broken_clades),
            ("Clades that took in other leaves", &self.grown_clades),
            ("Marked leaves that are gone", &self.gone_leaves),
            ("Marks left behind, as their leaves have no name of their own", &self.unmatched_leaves),
            ("Notes left behind, as their nodes are gone or have namesakes", &self.left_notes),
            (
                "Bookmarks that lead nowhere now, as their nodes are gone or have namesakes",
                &self.left_bookmarks,
            ),
            ("Sets whose cells are left behind, as the alignment has another length", &self.left_cells),
        ] {
            lines.extend((cases.count > 0).then(|| format!("{what}: {}", cases.count)));
            lines.extend(cases.examples.iter().map(|example| format!("  {example}")));
            let more = cases.count - cases.examples.len() as u64;
            lines.extend((more > 0).then(|| format!("  and {more} more")));
        }
        for (path, join) in self.tables.iter().filter(|(_, join)| join.unmatched_leaves > 0) {
            let what = format!("Leaves without a row in {}", path.rsplit(['/', '\\']).next().unwrap_or(path));
            lines.push(cases(&what, join.unmatched_leaves.into(), &join.leaf_examples));
        }
        for (source, join) in self.alignment.iter().filter(|(_, join)| join.unmatched_leaves > 0) {
            let what = format!("Leaves without a sequence in {source}");
            lines.push(cases(&what, join.unmatched_leaves.into(), &join.leaf_examples));
        }
        lines.extend(self.remarks.iter().cloned());
        lines.extend(self.damage.iter().map(|cause| format!("Some could not follow: {cause}")));
        lines
    }
}
