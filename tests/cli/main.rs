//! The real binary, run in a scratch folder as a user would run it.

mod adding;
mod cases;
mod exporting;
mod limits;
mod real_files;
mod rendering;
mod screen;
mod shell;
mod usage;
mod window;
