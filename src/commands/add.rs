//! `add`.

use anyhow::{Result, bail};
use concertina_api::{AddRequest, Added, Error, JoinRequest, Library};

use crate::args::{AddArgs, Globals};
use crate::terminal::report;
use crate::{describe, messages};

pub fn run(library: &Library, globals: &Globals, args: AddArgs) -> Result<()> {
    if let Some(reference) = &args.to {
        let tree = library.resolve(reference)?;
        let mut request = JoinRequest::default();
        request.key = args.key;
        request.match_by = args.match_by;
        request.format = args.format;
        request.sheet = args.sheet;
        request.genome = args.genome;
        let joined = globals.run_job(|job| library.join(&tree, &args.path, &request, job))?;
        return Ok(report(globals.json, &joined, joined.report.clone())?);
    }
    let mut request = AddRequest::default();
    request.name = args.name;
    request.format = args.format;
    request.trees = args.tree.unwrap_or(request.trees);
    request.follows = !args.no_follow;
    match globals.run_job(|job| library.add(&args.path, &request, job)) {
        Err(error @ Error::TableWithoutTree(_)) => bail!(
            "{error}; give the tree that it describes with --to REF, or --format parents if it lists a tree's edges"
        ),
        Err(error @ Error::CompanionWithoutTree(_)) => bail!("{error}; give that tree with --to REF"),
        added => announce(globals, &added?),
    }
}

/// Prints a version that has been added or derived.
pub fn announce(globals: &Globals, added: &Added) -> Result<()> {
    let brief = describe::in_brief(&added.version);
    let line = match added.new_versions {
        0 => format!("Already stored as {brief}"),
        1 => format!("Added {brief}"),
        count => format!("Added {count} versions, the last as {brief}"),
    };
    let matrix = added.matrix().map(describe::in_brief);
    let matrix = matrix.map(|brief| format!("Its matrix is attached, and stored as {brief}"));
    report(globals.json, added, [line].into_iter().chain(matrix))?;
    added.followed.iter().for_each(messages::tell_followed);
    Ok(())
}
