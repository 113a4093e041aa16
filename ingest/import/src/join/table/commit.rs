//! The steps that tables and VCF files share: noticing a file that is joined already, and committing a new one.

use std::fs::File;
use std::path::Path;

use concertina_store::{Additions, FieldEdit, FieldInfo, Join, NewTable, Rows, Source, Staging};

use super::Joined;
use crate::add::naming;
use crate::cases::{Cases, listed};
use crate::input::{Digest, digest};
use crate::join::rule::has_pattern;
use crate::join::suggestion::Suggestion;
use crate::{Error, Result, Stage, TreeContext, Warning};

/// A file whose rows have been stored and placed.
pub(crate) struct ReadTable {
    pub digest: Digest,
    pub rows: Rows,
    pub join: Join,
    pub fields: (Staging, Vec<FieldInfo>),
    pub warnings: Vec<Warning>,
}

impl TreeContext<'_> {
    /// Commits a table, unless none of its rows has matched. `suggestion` is a pattern by which more would.
    pub(crate) fn finish_join(
        &self,
        path: &Path,
        table: ReadTable,
        suggestion: Option<Suggestion>,
    ) -> Result<Joined> {
        let ReadTable { digest, rows, mut join, fields: (staging, fields), mut warnings } = table;
        if join.matched == 0 {
            let cause = format!(
                "no row names a node of {}. Its leaves include {}; the column {:?} has {}",
                self.version.reference(),
                listed(&join.leaf_examples),
                join.key,
                listed(&join.row_examples),
            );
            return Err(Error::NoMatch {
                file: naming::shown(path),
                cause,
                suggestion: suggestion.map(Box::new),
            });
        }
        warnings.extend(suggestion.map(Warning::FewMatches));
        // A later version does not say how it has matched, so it may respell only what the user has been told of.
        join.is_loose = warnings.iter().any(|warning| matches!(warning, Warning::Respelled { .. }));
        let mut source = Source::default();
        source.path = naming::absolute(path);
        source.bytes = digest.bytes;
        source.hash = digest.hash;
        let table = NewTable::new(staging, rows, source, join.clone(), fields)?;

        let names = table.record().replaced_names();
        let has_field = |name: &String| table.record().fields.iter().any(|field| field.name == *name);
        let is_joined =
            |name: &String| self.tree.joined_fields().iter().any(|field| field.info.name == *name);
        let mut replaced = Cases::default();
        for name in
            names.iter().filter(|name| is_joined(name) || has_field(name) && self.tree.field(name).is_ok())
        {
            replaced.add(1, || name.clone());
        }
        warnings.extend(replaced.warning(|count, examples| Warning::ReplacedFields { count, examples }));
        // A column comes back though one of its name was removed, and takes the place of a field that was made.
        let stays = |made: &&concertina_store::EditedFields| match &made.edit {
            FieldEdit::Remove { field } => !has_field(field),
            FieldEdit::Retype { .. } => true,
            _ => made.fields.is_empty() || !made.fields.iter().all(|field| has_field(&field.name)),
        };
        let edits = self.version.field_edits.iter().filter(stays).map(|made| made.edit.clone()).collect();
        let mut additions = Additions::default();
        additions.tables.push(table);
        let version = self.commit(edits, additions, &mut warnings)?;
        if join.has_variants {
            let misfit = self.in_draft(&version, |context| context.reference_misfit())?;
            warnings.extend(misfit.map(|how| Warning::Interpreted { how }));
        }
        Ok(Joined { version, join, is_new: true, warnings })
    }

    /// Returns the report on this content, if its rows and all its fields are there and sound.
    pub(crate) fn joined_before(
        &self,
        path: &Path,
        key: Option<&str>,
        pattern: Option<&str>,
    ) -> Result<Option<Joined>> {
        let bytes = path.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        let mut whole = self.version.tables.iter().filter(|table| {
            Some(table.source.bytes) == bytes
                && table.fields.len() == table.join.fields
                && key.is_none_or(|key| key == table.join.key)
                && has_pattern(&table.join, pattern)
        });
        let Some(file) = whole.clone().next().and_then(|_| File::open(path).ok()) else { return Ok(None) };
        self.progress.begin(Stage::Comparing, bytes.unwrap_or(0));
        let Ok(digest) = digest(file, self.progress)? else { return Ok(None) };
        let is_sound = |name: &str| self.tree.field(name).and_then(|field| field.verify()).is_ok();
        let same = whole.find(|table| {
            table.source.hash == digest.hash
                && table.fields.iter().all(|field| is_sound(&field.name))
                && Rows::of(table).open(self.store).and_then(|rows| rows.verify()).is_ok()
        });
        let join = same.map(|table| table.join.clone());
        Ok(join.map(|join| Joined {
            version: self.version.clone(),
            join,
            is_new: false,
            warnings: Vec::new(),
        }))
    }
}
