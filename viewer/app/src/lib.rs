//! The window.
//!
//! `App` holds all state and speaks only egui, so its behaviour is tested without a window; `shell` connects it to
//! winit and wgpu. Whatever reads or writes the store runs on a `Worker`, never on the thread that draws.

mod app;
mod canvas;
mod command;
mod desk;
mod document;
mod exports;
mod launch;
mod library;
mod memo;
mod panels;
mod shell;
mod style;
mod subject;
#[cfg(test)]
mod tests;
mod worker;

pub use launch::{Launch, Opening};
pub use shell::{Display, Error, draw_on_gpu};
