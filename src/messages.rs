//! Words errors, warnings and events for the command line. The API states a cause, and this module names the flag or
//! the command that helps.

use std::ops::Range;

use concertina_api::{Advice, BadRequest, Error, Event, Followed, Warning};

use crate::describe;
use crate::terminal::{printable, say, say_more};

fn of_advice(advice: Option<Advice>) -> &'static str {
    match advice {
        Some(Advice::CheckStore) => ". `concertina check` says how to mend it",
        Some(Advice::CheckCatalogue) => ". `concertina check` says what can be done",
        Some(Advice::RepairStore) => " with `concertina check --repair`",
        Some(Advice::FollowAgain) => "; `concertina follow OLD NEW` takes them over",
        Some(Advice::UseWritableStore) => {
            ". Get permission, or give --store a folder of your own, such as a copy of this store"
        }
        Some(Advice::UseOtherFolder) => "; give another folder with --store",
        Some(Advice::AttachAlignment) => "; `concertina add FILE --to REF` attaches one",
        Some(Advice::ChooseName) => "; give this one another --name",
        Some(Advice::ChooseTree) => "; `add --tree K|all` takes others",
        Some(Advice::ReadAsSequential) => ", and if they are wrong use `add --format phylip-sequential`",
        Some(Advice::SelectClade) => "; --clade takes it",
        Some(Advice::StateOwner) => {
            "; derive it again with --owner FIELD=branch, or silence this with FIELD=node"
        }
        Some(Advice::StateOwnerOfNames) => {
            "; if they are plain names, derive it again with --owner name=clade or name=node"
        }
        Some(Advice::ImportMarks) => "; `concertina mark import` reads them",
        Some(Advice::ListNotTable | Advice::ListNotMarks) => "; for a list of names, use `mark add --list`",
        Some(Advice::AllowMoreMemory) => "; give a larger --memory, or unpack the file first",
        Some(Advice::ChooseSheet) => ". `add --sheet` takes another",
        Some(Advice::GiveGenome) => "; give them with `add --genome FASTA`",
        Some(Advice::ChooseKey) => ". `add --key` takes another",
        _ => "",
    }
}

fn of_pattern(pattern: &str) -> String {
    format!("; `concertina add FILE --to REF --match-by '{pattern}'` uses it")
}

pub fn of_error(error: &Error) -> String {
    let advice = match error {
        _ if error.advice() == Some(Advice::LeaveRescue) => {
            return "nothing is written with --rescue".to_owned();
        }
        Error::Data(cause) if let Some(pattern) = cause.suggested_pattern() => &of_pattern(pattern),
        Error::NoDataset { added_as: Some(_), .. } => "",
        Error::NoDataset { is_file: true, .. } => "; `concertina add` reads that file into the store",
        Error::NoDataset { .. } => "; `concertina ls` lists those that it has",
        Error::NoField { fields, .. } if fields.is_empty() => "; `concertina add TABLE --to REF` joins some",
        Error::TableWithoutTree(_) => "; name the tree that it describes too",
        Error::MarksWithoutTree(_) => of_advice(Some(Advice::ImportMarks)),
        _ => of_advice(error.advice()),
    };
    format!("{error}{advice}")
}

pub fn of_bad_request(cause: &BadRequest) -> String {
    let text = match cause {
        BadRequest::NoSelection => {
            "say which nodes, with --leaf, --clade, --match, --where, --query, --list, --set or --id"
        }
        BadRequest::KeyWithoutTable => "--key goes with a table",
        BadRequest::ColumnsWithoutSequences => "--columns goes with FASTA, PHYLIP or Nexus, or with VCF",
        BadRequest::GenomeWithoutGenes => "--genome goes with a GFF3 or GenBank file",
        BadRequest::RowsWithoutTable => "--leaves and --select go with TSV or CSV",
        BadRequest::AttributesWithoutNewick => "--fields and --plain go with Newick",
        BadRequest::PictureEnding => "OUT must end in .png, .svg or .pdf",
        BadRequest::GpuWithoutPng => "--gpu draws pixels, so OUT must end in .png",
        BadRequest::MotifInSavedView => "a saved view keeps no search; leave out --motif",
        BadRequest::AllOfOneVersion => "--all takes a dataset's NAME, without a version",
        other => return other.to_string(),
    };
    text.to_owned()
}

fn of_warning(warning: &Warning) -> String {
    let advice = match warning {
        Warning::FocusNotNamed { has_weighted_areas: true, .. } => {
            "; try a larger --size, or --area-by leaves"
        }
        Warning::FocusNotNamed { .. } => "; try a larger --size",
        Warning::Input { cause, .. } if let Some(pattern) = cause.suggested_pattern() => &of_pattern(pattern),
        _ => of_advice(warning.advice()),
    };
    let file = warning.path().map(|path| format!("{}: ", path.display())).unwrap_or_default();
    format!("{file}{warning}{advice}")
}

/// Prints an event on standard error. With `as_json`, mere remarks are left out.
pub fn tell(event: &Event, as_json: bool) {
    match event {
        Event::Warning(warning @ Warning::ColumnsKept(_)) => say("note", warning),
        Event::Warning(warning) => say("warning", of_warning(warning)),
        Event::Skipped(error) => say("warning", of_error(error)),
        Event::Added(added) => {
            if added.new_versions > 0 && !as_json {
                say("added", describe::in_brief(&added.version));
            }
            added.followed.iter().for_each(tell_followed);
        }
        Event::Joined(joined) if joined.is_new && !as_json => {
            joined.report.iter().for_each(|line| say("note", line))
        }
        _ => {}
    }
}

/// Says what has followed to a new version. It goes to standard error, so that a script's user hears of it too.
pub fn tell_followed(followed: &Followed) {
    for (index, line) in followed.report.iter().enumerate() {
        match line.starts_with("  ") {
            true => say_more(line),
            false => say(if index == 0 || followed.is_whole { "note" } else { "warning" }, line),
        }
    }
    advise_on_damage(followed);
}

/// Names the command that helps, if damage has kept something from following.
pub fn advise_on_damage(followed: &Followed) {
    if !followed.damage.is_empty() {
        say("note", "`concertina check` says how to mend the damage");
    }
}

/// Prints the part of a query around a mistake, with the mistake underlined.
pub fn point_at(query: &str, span: &Range<usize>) {
    const CONTEXT: usize = 40;
    let [before, fault, after] =
        [0..span.start, span.clone(), span.end..query.len()].map(|part| printable(&query[part]));
    let before: String = before.chars().skip(before.chars().count().saturating_sub(CONTEXT)).collect();
    let [fault, after] = [fault, after].map(|part| String::from_iter(part.chars().take(CONTEXT)));
    say_more(&format!("  {before}{fault}{after}"));
    say_more(&format!(
        "  {}{}",
        " ".repeat(before.chars().count()),
        "^".repeat(fault.chars().count().max(1))
    ));
}
