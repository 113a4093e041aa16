//! Matches the rows of another file to the nodes of a stored tree: tables, alignments, mark files and lists of names.

pub(crate) mod attach;
pub(crate) mod marks;
pub(crate) mod matcher;
mod name_list;
mod notes;
mod patterns;
pub(crate) mod place;
mod respelling;
pub(crate) mod rule;
pub(crate) mod suggestion;
mod survey;
pub(crate) mod table;
pub(crate) mod variants;
