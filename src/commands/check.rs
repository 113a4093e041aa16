//! `check`.

use anyhow::{Result, ensure};
use concertina_api::text::counted;
use concertina_api::{Damage, Library, Part};
use indicatif::HumanBytes;
use serde_json::{Value, json};

use crate::args::Globals;
use crate::terminal::{report, say};

/// Gives the name of the damaged part in JSON, and says what to do about it.
fn advice(Damage { part, version, .. }: &Damage, is_read_only: bool) -> (&'static str, String) {
    let name = version.as_ref().map_or("", |version| &version.name);
    let version = version.as_ref().map(ToString::to_string).unwrap_or_default();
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

pub fn run(library: &Library, globals: &Globals) -> Result<()> {
    let checked = globals.run_job(|job| library.check(job))?;
    if checked.is_read_only {
        say("note", "the store cannot be written, so any leftovers of killed commands stay");
    }
    let mut damage = Vec::new();
    let mut lines = Vec::new();
    for found in &checked.damage {
        let (part, remedy) = advice(found, checked.is_read_only);
        let version = found.version.as_ref().map(ToString::to_string);
        let owner = version.as_ref().map(|version| format!("{version}: ")).unwrap_or_default();
        lines.push(format!("{owner}{}", found.cause));
        lines.push(format!("  Remedy: {remedy}"));
        damage.push(json!({ "dataset": version, "part": part, "cause": found.cause, "remedy": remedy }));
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
    report(globals.json, &json, lines)?;
    ensure!(
        checked.damage.is_empty(),
        "the store has damage in {}",
        counted(checked.damage.len() as u64, "place", "places")
    );
    Ok(())
}
