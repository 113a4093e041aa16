//! The window: egui panels and a winit event loop around a `concertina_session::Session`.
//!
//! `App` speaks only egui, so its behaviour is tested without a window, and `shell` connects it to winit and wgpu.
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

#![warn(missing_docs)]

mod app;
mod canvas;
mod drafts;
mod file_dialog;
mod input;
mod paint;
mod panels;
mod shell;
mod style;
#[cfg(test)]
mod tests;

pub use concertina_api::Opening;
pub use concertina_session::Launch;
pub use shell::{Display, Error};
