//! `field`.

use anyhow::Result;
use concertina_api::{FieldDetails, FieldEdit, Library, Version};
use serde_json::json;

use crate::args::{FieldArgs, FieldCommand, Globals};
use crate::rows::Rows;

pub fn run(library: &Library, globals: &Globals, command: FieldCommand) -> Result<()> {
    let (reference, edit) = match command {
        FieldCommand::Ls(reference) => return list(globals, &library.resolve(&reference.text)?),
        FieldCommand::Add { reference, name, from_name, from } => {
            let [field, pattern] =
                from.try_into().unwrap_or_else(|_| ["name".to_owned(), from_name.unwrap_or_default()]);
            (reference, FieldEdit::Extract { field, pattern, name })
        }
        FieldCommand::Rm(FieldArgs { reference, field }) => (reference, FieldEdit::Remove(field)),
        FieldCommand::Rename { target: FieldArgs { reference, field }, name } => {
            (reference, FieldEdit::Rename { field, name })
        }
        FieldCommand::Type { target: FieldArgs { reference, field }, kind } => {
            (reference, FieldEdit::Retype { field, kind })
        }
        FieldCommand::Split { target: FieldArgs { reference, field }, at: Some(separator), into, .. } => {
            (reference, FieldEdit::Split { field, separator, names: into })
        }
        FieldCommand::Split { target: FieldArgs { reference, field }, prefix, .. } => {
            (reference, FieldEdit::Ranks { field, prefix: prefix.unwrap_or_default() })
        }
        FieldCommand::Colors { target: FieldArgs { reference, field }, file } => {
            (reference, FieldEdit::Colors { field, path: file })
        }
        FieldCommand::Refresh(reference) => (reference, FieldEdit::Refresh),
    };
    let version = library.resolve(&reference.text)?;
    list(globals, &globals.run_job(|job| library.edit_fields(&version, &edit, job))?)
}

fn list(globals: &Globals, version: &Version) -> Result<()> {
    let mut rows = Rows::new(globals, ["name", "kind", "owner", "leaves", "source"]);
    for FieldDetails { name, kind, owner, leaves, source, .. } in FieldDetails::of(version) {
        rows.print([json!(name), json!(kind), json!(owner), json!(leaves), json!(source)])?;
    }
    Ok(rows.finish()?)
}
