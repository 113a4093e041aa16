//! The real binary, run in a scratch folder as a user would run it.

mod adding;
mod cases;
mod exporting;
mod limits;
mod marking;
mod real_files;
mod rendering;
mod screen;
mod shell;
mod tables;
mod usage;
mod window;
