//! Checking a store, with progress.

use concertina_store::{Checked, Store};

use crate::{Progress, Result, Stage};

/// Runs [`Store::check`] and reports its progress. It cannot be cancelled.
pub fn check(store: &Store, progress: &Progress) -> Result<Checked> {
    let mut has_begun = false;
    Ok(store.check(&mut |bytes, total| {
        if !std::mem::replace(&mut has_begun, true) {
            progress.begin(Stage::Checking, total);
        }
        let _ = progress.advance(bytes);
    })?)
}
