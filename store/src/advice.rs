//! What the user can do about an error or a warning, as a value that each front end words in its own terms.

/// What the user can do about an error or a warning. A message states the cause; the command line then names its flag,
/// and the window its control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// Name a FASTA file with the bases that an annotation lacks.
    GiveGenome,
    /// Name the sheet of a workbook that is meant.
    ChooseSheet,
    /// Check the store, which says how to mend a damaged column.
    CheckStore,
    /// Check the store, which says what can be done about a damaged catalogue.
    CheckCatalogue,
    /// Repair the store, which makes its catalogue again from the copy.
    RepairStore,
    /// Have the new version follow the old one again, which takes over its latest marks and notes.
    FollowAgain,
    /// Get permission to write to the store, or use a copy of it.
    UseWritableStore,
    /// Choose another folder, since this one is not a store.
    UseOtherFolder,
    /// Open the store in the ordinary way, since nothing is written during a rescue.
    LeaveRescue,
    /// Attach an alignment to the tree first.
    AttachAlignment,
    /// Choose another name for the dataset.
    ChooseName,
    /// Choose which of the file's trees or alignments to take.
    ChooseTree,
    /// Name sequential PHYLIP as the file's format.
    ReadAsSequential,
    /// Select the node as a clade, since it is not a leaf.
    SelectClade,
    /// Say whether a field describes nodes, branches or clades.
    StateOwner,
    /// Say that the inner labels are names, which describe nodes or clades.
    StateOwnerOfNames,
    /// Import the file as marks, since it is not a table.
    ImportMarks,
    /// Select from the file as a list of names, since it has only one column.
    ListNotTable,
    /// Select from the file as a list of names, since it is not a file of exported marks.
    ListNotMarks,
    /// Give the job a larger memory budget.
    AllowMoreMemory,
    /// Name the table's column of keys.
    ChooseKey,
}
