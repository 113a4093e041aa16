//! Former names and wordings, kept until their users have moved on.

use crate::Advice;
pub use crate::parallel::map_in_parallel;

pub use crate::{BookmarkPosition as Slot, Bookmarks as Index, SizeClass as Tier};

impl crate::NodeSet {
    /// The former name of `size_classes`.
    pub fn tiers(&self, tree: &crate::Tree) -> crate::Result<&[Tier]> {
        self.size_classes(tree)
    }
}

/// What the command line appends to a message. Messages carry it until the command line does so itself.
pub fn advice_suffix(advice: Option<Advice>) -> &'static str {
    match advice {
        None | Some(Advice::LeaveRescue) => "",
        Some(Advice::CheckStore) => ". `concertina check` says how to mend it",
        Some(Advice::CheckCatalogue) => ". `concertina check` says what can be done",
        Some(Advice::UseWritableStore) => {
            ". Get permission, or give --store a folder of your own, such as a copy of this store"
        }
        Some(Advice::UseOtherFolder) => "; give another folder with --store",
        Some(Advice::AttachAlignment) => "; `concertina add FILE --to REF` attaches one",
        Some(Advice::ChooseName) => "; give this one another --name",
        Some(Advice::ChooseTree) => "; `add --tree K|all` takes others",
        Some(Advice::ReadAsSequential) => ", and if they are wrong use `add --format phylip-sequential`",
        Some(Advice::SelectClade) => "; --clade takes it",
        Some(Advice::ImportMarks) => "; `concertina mark import` reads them",
        Some(Advice::ListNotTable | Advice::ListNotMarks) => "; for a list of names, use `mark add --list`",
    }
}

impl crate::Scale {
    /// The former name of `Classification::STANDARD_STEPS`.
    pub const STEPS: crate::Class = crate::Classification::STANDARD_STEPS;
    /// The former name of `Classification::STANDARD_CATEGORIES`.
    pub const MOST_CATEGORIES: usize = crate::Classification::STANDARD_CATEGORIES;
}

impl crate::Field {
    /// Forwards to the standard classes.
    pub fn typical(&self, leaves: std::ops::Range<u64>) -> crate::Result<crate::Class> {
        self.standard_classes.typical(leaves)
    }

    /// Forwards to the standard classes.
    pub fn typical_within(&self, leaves: std::ops::Range<u64>) -> crate::Result<crate::Class> {
        self.standard_classes.typical_within(leaves)
    }

    /// Forwards to the standard classes.
    #[inline]
    pub fn inner_class(&self, id: crate::NodeId) -> crate::Class {
        self.standard_classes.inner_class(id).unwrap_or(0)
    }
}
