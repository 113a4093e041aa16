//! The window.
//!
//! `App` holds all state and speaks only egui, so its behaviour is tested without a window; `shell` connects it to
//! winit and wgpu. Whatever reads or writes the store runs on a `Worker`, never on the thread that draws.
//!
//! ```no_run
//! use concertina_app::{Display, Launch, Opening};
//! use concertina_store::{Reference, Store};
//!
//! let (store, mut launch) = (Store::open("my-store".as_ref())?, Launch::default());
//! for name in ["flu@1", "flu@2"] {
//!     launch.openings.push(Opening::new(store.resolve(&Reference::parse(name))?));
//! }
//! Display::connect()?.run(store, launch)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod app;
mod canvas;
mod command;
mod desk;
mod document;
mod exports;
mod launch;
mod library;
mod memo;
mod paint;
mod panels;
mod shell;
mod style;
mod subject;
#[cfg(test)]
mod tests;
mod worker;

pub use launch::{Launch, Opening};
pub use shell::{Display, Error};

// For Concertina's own crates. Like all that is hidden from the docs, any release may change these.
#[doc(hidden)]
pub use shell::draw_on_gpu;
