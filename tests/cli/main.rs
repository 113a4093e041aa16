//! The real binary, run in a scratch folder as a user would run it.

#![cfg(unix)]

mod adding;
mod alignments;
mod api;
mod beside_a_tree;
mod cases;
mod checking;
mod comparing;
mod deriving;
mod dialects;
mod edits;
mod exchanging;
mod explorer;
mod exporting;
mod faults;
mod folders;
mod following;
mod formats;
mod front_ends;
mod installing;
mod kept;
mod layers;
mod limits;
mod marking;
mod matching;
mod peers;
mod queries;
mod readable;
mod real_files;
mod released;
mod rendering;
mod reported;
mod screen;
mod sessions;
mod shell;
mod side_by_side;
mod styles;
mod tables;
mod tour;
mod truthful;
mod usage;
mod versions;
mod window;
