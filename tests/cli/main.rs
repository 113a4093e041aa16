//! The real binary, run in a scratch folder as a user would run it.

mod adding;
mod alignments;
mod beside_a_tree;
mod cases;
mod checking;
mod comparing;
mod deriving;
mod exporting;
mod folders;
mod following;
mod formats;
mod limits;
mod marking;
mod peers;
mod real_files;
mod rendering;
mod screen;
mod shell;
mod side_by_side;
mod styles;
mod tables;
mod usage;
mod versions;
mod window;
