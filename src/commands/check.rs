//! `check`.

use anyhow::{Result, ensure};
use concertina_scene::counted;
use concertina_store::{Damage, Part, Store};
use indicatif::HumanBytes;
use serde_json::{Value, json};

use crate::args::Globals;
use crate::meter::metered;
use crate::terminal::{report, say};

/// The part's name in JSON, and what to do about it.
fn advice(Damage { part, version, .. }: &Damage, is_read_only: bool) -> (&'static str, String) {
    let (name, version) =
        version.as_ref().map(|own| (own.name.as_str(), own.to_string())).unwrap_or_default();
    match part {
        Part::Data(origin) => (
            "data",
            format!(
                "it came from {origin}. Add or derive that again with --name {name}; then `concertina follow {version} {name}` \
                 takes its marks and notes over, and {version} can be removed"
            ),
        ),
        Part::Table(path) => ("table", format!("add {path} again with --to {version}")),
        Part::Attachment(source) => {
            ("alignment", format!("add {source}, or its file, again with --to {version}"))
        }
        Part::Kept if is_read_only => ("kept", "check again where the store can be written".to_owned()),
        Part::Kept => ("kept", "none is needed: it will be worked out again".to_owned()),
        Part::Catalogue { is_repaired: true } => {
            ("catalogue", "it has been repaired; see that your latest changes are there".to_owned())
        }
        Part::Catalogue { .. } => (
            "catalogue",
            "restore the store from a backup. Without one, save what can still be read by giving --rescue to `ls`, \
             `export`, `mark export` and `note ls`, and start a new store"
                .to_owned(),
        ),
        _ => ("annotations", "restore the store from a backup".to_owned()),
    }
}

pub fn run(store: &Store, globals: &Globals) -> Result<()> {
    let checked = metered(|progress| concertina_ingest::check(store, progress))?;
    if checked.is_read_only {
        say("note", "the store cannot be written, so any leftovers of killed commands stay");
    }
    let (mut damage, mut lines) = (Vec::new(), Vec::new());
    for own in &checked.damage {
        let ((part, remedy), version) =
            (advice(own, checked.is_read_only), own.version.as_ref().map(ToString::to_string));
        lines.push(format!(
            "{}{}",
            version.as_ref().map(|own| format!("{own}: ")).unwrap_or_default(),
            own.cause
        ));
        lines.push(format!("  Remedy: {remedy}"));
        damage.push(json!({ "dataset": version, "part": part, "cause": own.cause, "remedy": remedy }));
    }
    lines.push(format!(
        "Checked {} in {} ({}){}",
        counted(checked.versions as u64, "version", "versions"),
        counted(checked.files as u64, "file", "files"),
        HumanBytes(checked.bytes),
        if damage.is_empty() { ": all are sound" } else { "" }
    ));
    if checked.leftovers > 0 {
        lines.push(format!(
            "Removed {} of killed commands",
            counted(checked.leftovers as u64, "leftover", "leftovers")
        ));
    }
    let json = json!({
        "ok": damage.is_empty(),
        "versions": checked.versions,
        "files": checked.files,
        "bytes": checked.bytes,
        "leftovers": checked.leftovers,
        "damage": Value::from(damage),
    });
    report(globals.json, json, lines)?;
    ensure!(
        checked.damage.is_empty(),
        "the store has damage in {}",
        counted(checked.damage.len() as u64, "place", "places")
    );
    Ok(())
}
