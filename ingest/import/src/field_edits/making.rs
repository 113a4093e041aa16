//! Makes new fields from the values of another, or from the names of the nodes.

use concertina_store::values::{RANKS, ranked_taxa};
use concertina_store::{FieldEdit, FieldInfo, FieldKind, NodeId, Staging};

use crate::build::fields::{Columns, Numerals};
use crate::cases::{Cases, cases};
use crate::join::rule::compiled;
use crate::{Error, Result, Stage, TreeContext, Warning};

/// Passes each part of a value to a column, by its number. Returns false if the value does not suit the edit.
type Cut<'a> = Box<dyn Fn(&str, &mut dyn FnMut(usize, &str)) -> bool + 'a>;

/// Returns the names of the fields that an edit can make, its cut, and what a warning calls the values that it misses.
fn plan(edit: &FieldEdit) -> Result<(Vec<String>, Cut<'_>, String)> {
    Ok(match edit {
        FieldEdit::Extract { pattern, name, .. } => {
            let pattern = compiled(pattern)?;
            let cut = move |text: &str, put: &mut dyn FnMut(usize, &str)| {
                let groups = pattern.captures(text);
                let part = groups.and_then(|groups| {
                    if groups.len() > 1 { groups.iter().skip(1).flatten().next() } else { groups.get(0) }
                });
                part.inspect(|part| put(0, part.as_str())).is_some()
            };
            (
                vec![name.clone()],
                Box::new(cut),
                format!("leaves without the pattern, and so without {name:?}"),
            )
        }
        FieldEdit::Split { separator, names, .. } => {
            let cut = move |text: &str, put: &mut dyn FnMut(usize, &str)| {
                let parts = text.split(separator.as_str());
                let named = parts.clone().zip(names).enumerate().filter(|(_, (_, name))| !name.is_empty());
                named.for_each(|(column, (part, _))| put(column, part));
                parts.count() == names.len()
            };
            let misfits = format!(
                "leaves with more or fewer than {} parts, whose values may be misplaced",
                names.len()
            );
            (names.clone(), Box::new(cut), misfits)
        }
        FieldEdit::Ranks { prefix, .. } => {
            let cut = |text: &str, put: &mut dyn FnMut(usize, &str)| {
                let taxa = taxa_by_rank(text);
                taxa.iter().enumerate().for_each(|(rank, taxon)| put(rank, taxon));
                taxa.iter().any(|taxon| !taxon.is_empty())
            };
            (
                RANKS.map(|rank| format!("{prefix}{rank}")).into(),
                Box::new(cut),
                "leaves whose value is no lineage".to_owned(),
            )
        }
        FieldEdit::Rename { name, .. } | FieldEdit::Retype { field: name, .. } => {
            let cut = |text: &str, put: &mut dyn FnMut(usize, &str)| {
                put(0, text);
                true
            };
            (vec![name.clone()], Box::new(cut), String::new())
        }
        FieldEdit::Translate | FieldEdit::Remove { .. } => {
            return Err(Error::Query("this edit cuts no values".into()));
        }
    })
}

/// Returns a lineage's taxon for each of [`RANKS`]. It is empty where the lineage has none.
pub(crate) fn taxa_by_rank(lineage: &str) -> [&str; RANKS.len()] {
    let mut taxa = [""; RANKS.len()];
    ranked_taxa(lineage).for_each(|(rank, taxon)| taxa[rank] = taxon);
    taxa
}

pub(super) fn write(
    context: TreeContext,
    edit: &FieldEdit,
    staging: &Staging,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<FieldInfo>> {
    let TreeContext { tree, progress, .. } = context;
    let source = edit.input().map(|name| tree.field(name)).transpose()?;
    let (names, cut, misfit) = plan(edit)?;
    let mut columns = Columns::new(Numerals::Unknown, &context.budget());
    let kind = match edit {
        FieldEdit::Retype { kind, .. } => Some(*kind),
        FieldEdit::Rename { .. } => source.map(|field| field.info.kind),
        _ => None,
    };
    columns.stated = (kind, source.map(|field| field.info.owner));
    let texts = source.map_or(tree.name_column(), |field| field.text());
    let mut misfits = Cases::default();
    let mut leaves_with_text = 0;
    progress.begin(Stage::Indexing, texts.blocks() as u64);
    for block in 0..texts.blocks() {
        let take = |id: NodeId, text: &[u8]| {
            let text = str::from_utf8(text).unwrap_or_default();
            let is_leaf = tree.leaves_before(id)?.1;
            // The names of inner nodes are of another kind than those of the samples.
            if is_leaf || source.is_some() {
                let fits = cut(text, &mut |column, part| {
                    if !part.trim().is_empty() {
                        columns.push(column, id, part.trim());
                    }
                });
                misfits.add((is_leaf && !fits).into(), || text.to_owned());
                leaves_with_text += u32::from(is_leaf);
            }
            columns.flush_if_full()
        };
        texts.scan(block..block + 1, |_| true, take)?;
        progress.advance(1)?;
    }
    warnings.extend(
        misfits.warning(|count, examples| Warning::Interpreted { how: cases(&misfit, count, &examples) }),
    );
    let is_renaming = matches!(edit, FieldEdit::Rename { .. });
    let mut remarks = Vec::new();
    let fields = match columns.write((tree, progress), staging, &names, &[], &mut remarks) {
        // A later table may have values that the rule cannot read. That must not keep the table out.
        Err(Error::Query(cause)) => {
            warnings.push(Warning::KeptAsText { field: names[0].clone(), cause });
            Vec::new()
        }
        fields => fields?,
    };
    warnings.extend(remarks.into_iter().filter(|_| !is_renaming));
    if let (Some(kind @ (FieldKind::Number | FieldKind::Date)), [field], false) =
        (kind, &fields[..], is_renaming)
        && let lost @ 1.. = leaves_with_text.saturating_sub(field.leaves)
    {
        let how =
            format!("leaves whose {:?} is no {}, and counts as missing: {lost}", field.name, kind.name());
        warnings.push(Warning::Interpreted { how });
    }
    Ok(fields)
}
