//! The middle of the window, where the trees are. The graphics card draws each scene beneath what is painted here.

mod overlay;
mod panes;
mod pointer;
mod viewport;

pub use panes::show as show_panes;
pub use viewport::Underlay;
