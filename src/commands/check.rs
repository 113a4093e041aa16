//! `check`, and what `--rescue` has to say.

use anyhow::{Result, ensure};
use concertina_api::text::counted;
use concertina_api::{Damage, Library, Loss, Part, Repaired};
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
        Part::Genome(path) => ("genome", format!("add {path} again with --to {version}")),
        Part::EditedFields => ("fields", format!("run `concertina field refresh {version}`")),
        Part::Attachment(source) => {
            ("alignment", format!("add {source}, or its file, again with --to {version}"))
        }
        Part::Copy if is_read_only => ("copy", "check again where the store can be written".to_owned()),
        Part::Copy => ("copy", "none is needed: it has been written again from the catalogue".to_owned()),
        Part::Kept if is_read_only => ("kept", "check again where the store can be written".to_owned()),
        Part::Kept => ("kept", "none is needed: it will be worked out again".to_owned()),
        Part::Catalogue { is_repaired: true } => {
            ("catalogue", "none is needed: it has been repaired".to_owned())
        }
        Part::Catalogue { .. } => (
            "catalogue",
            "`concertina check --repair` makes it again from its copy. Until then, --rescue lets any command read the \
             store without changing it"
                .to_owned(),
        ),
        _ => ("annotations", "restore the store from a backup".to_owned()),
    }
}

/// Runs a command on a store that is opened for rescue. It fails afterwards if its answer may be wrong.
pub fn rescuing(library: &Library, command: impl FnOnce(&Library) -> Result<()>) -> Result<()> {
    let losses = library.losses()?;
    losses.iter().for_each(|loss| say("warning", loss));
    command(library)?;
    ensure!(losses.is_empty(), "the command has run, but on a catalogue that is not whole; see the warnings");
    Ok(())
}

fn describe(Repaired { cause, backup, losses, .. }: &Repaired) -> Vec<String> {
    let mut lines = vec![format!("Repaired the catalogue: {cause}")];
    lines.extend(backup.iter().map(|folder| format!("  The damaged files are kept in {}", folder.display())));
    lines.extend(losses.is_empty().then(|| "  Nothing was lost".to_owned()));
    lines.extend(losses.iter().map(|loss| format!("  Lost or in doubt: {loss}")));
    lines
}

pub fn run(library: &Library, globals: &Globals, repairs: bool) -> Result<()> {
    let repaired = if repairs { globals.run_job(|_| library.repair())? } else { None };
    let losses = repaired.as_ref().map_or(&[][..], |repaired| &repaired.losses);
    let checked = globals.run_job(|job| library.check(job))?;
    if checked.is_read_only {
        say("note", "the store cannot be written, so any leftovers of killed commands stay");
    }
    let mut damage = Vec::new();
    let mut lines = repaired.as_ref().map(describe).unwrap_or_default();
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
    let as_json =
        |loss: &Loss| json!({ "dataset": loss.version.as_ref().map(ToString::to_string), "what": loss.what });
    let json = json!({
        "ok": damage.is_empty() && losses.is_empty(),
        "versions": checked.versions,
        "files": checked.files,
        "bytes": checked.bytes,
        "leftovers": checked.leftovers,
        "damage": Value::from(damage),
        "repaired": repaired.is_some(),
        "lost": Value::from_iter(losses.iter().map(as_json)),
    });
    report(globals.json, &json, lines)?;
    ensure!(
        checked.damage.is_empty(),
        "the store has damage in {}",
        counted(checked.damage.len() as u64, "place", "places")
    );
    ensure!(losses.is_empty(), "the store can be used again, but not all of it could be brought back");
    Ok(())
}
