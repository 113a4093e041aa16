//! Says what a salvage could not verify, and drops the rows that then make no sense.

use redb::{ReadableTable, Value, WriteTransaction};

use super::database::{LAST_VIEWS, VERSIONS};
use super::rows::number_of;
use super::{Reference, TransactionError, Version};
use crate::alignment::kept::KEPT;
use crate::annotations::{AnnotationRecord, NOTES, RANGES, SETS, VIEWS, is_sound_block};
use crate::comparison::COMPARISONS;

/// Something that could not be brought back from a damaged catalogue, or not for certain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// The version that it belongs to, or `None` if it may concern any.
    pub version: Option<Reference>,
    /// What has happened, as a sentence.
    pub what: String,
}

const RECORD: &str = "the version's own record";
const LIST: &str = "the list of mark sets and bookmarks";

/// The losses of one salvage, each of them once.
#[derive(Default)]
pub(super) struct Losses(pub Vec<Loss>);

impl Losses {
    pub fn add_general(&mut self, what: &str) {
        self.0.push(Loss { version: None, what: what.to_owned() });
    }

    fn add(&mut self, (name, number): (&str, u32), what: String) {
        let loss = Loss { version: Some(Reference { name: name.to_owned(), number: Some(number) }), what };
        if self.0.last() != Some(&loss) {
            self.0.push(loss);
        }
    }

    fn add_lost(&mut self, version: (&str, u32), part: &str) {
        self.add(version, format!("{part} is lost"));
    }

    /// Names a row in which the catalogue and its copy differ, unless it holds nothing that the user has made.
    pub fn add_doubt(
        &mut self,
        transaction: &WriteTransaction,
        table: u8,
        key: &[u8],
    ) -> Result<(), TransactionError> {
        let table = Some(table);
        let (version, part) = if table == number_of(&VERSIONS) {
            (<(&str, u32)>::from_bytes(key), RECORD.to_owned())
        } else if table == number_of(&SETS) {
            (<(&str, u32)>::from_bytes(key), LIST.to_owned())
        } else if table == number_of(&NOTES) {
            let (name, number, node) = <(&str, u32, u32)>::from_bytes(key);
            ((name, number), format!("the note on node {node}"))
        } else if table == number_of(&VIEWS) {
            let (name, number, view) = <(&str, u32, &str)>::from_bytes(key);
            ((name, number), format!("the saved view {view:?}"))
        } else if table == number_of(&RANGES) {
            let (name, number, id, _) = <(&str, u32, u64, u32)>::from_bytes(key);
            let Some(set) = set_with(transaction, (name, number), id)? else { return Ok(()) };
            ((name, number), format!("part of the mark set {set:?}"))
        } else {
            return Ok(());
        };
        self.add(version, format!("{part} may be wrong or out of date"));
        Ok(())
    }

    /// Drops the records of versions that cannot be read as `T`.
    pub fn drop_unreadable_versions<T: serde::de::DeserializeOwned>(
        &mut self,
        transaction: &WriteTransaction,
        is_sound: impl Fn((&str, u32), T) -> bool,
    ) -> Result<(), TransactionError> {
        Ok(transaction.open_table(VERSIONS)?.retain(|key, json| {
            let stays = serde_json::from_str(json).is_ok_and(|version| is_sound(key, version));
            if !stays {
                self.add_lost(key, RECORD);
            }
            stays
        })?)
    }

    /// Drops what can be worked out again, and the annotations that cannot be read or belong to nothing. Those would
    /// otherwise turn up in a later version or set that gets the same number.
    pub fn drop_strays(&mut self, transaction: &WriteTransaction) -> Result<(), TransactionError> {
        transaction.delete_table(COMPARISONS)?;
        transaction.delete_table(KEPT)?;
        self.drop_unreadable_versions(transaction, |key, version: Version| version.key() == key)?;
        let versions = transaction.open_table(VERSIONS)?;
        let nodes_of = |key: (&str, u32)| {
            let json = versions.get(key).ok()??;
            serde_json::from_str::<Version>(json.value()).ok().map(|version| version.summary.nodes)
        };
        let is_json = |text: &str| serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok();
        let mut keep_if = |stays: bool, version: (&str, u32), part: &str| {
            if !stays {
                self.add_lost(version, part);
            }
            stays
        };
        transaction.open_table(LAST_VIEWS)?.retain(|key, json| nodes_of(key).is_some() && is_json(json))?;
        transaction.open_table(SETS)?.retain(|key, json| {
            let is_sound = serde_json::from_str::<AnnotationRecord>(json).is_ok();
            keep_if(is_sound && nodes_of(key).is_some(), key, LIST)
        })?;
        transaction.open_table(RANGES)?.retain(|(name, number, id, first), block| {
            let key = (name, number);
            let Ok(Some(set)) = set_with(transaction, key, id) else {
                return keep_if(false, key, "a mark set whose name is not known");
            };
            let is_sound = nodes_of(key).is_some_and(|nodes| is_sound_block(first, block, nodes));
            keep_if(is_sound, key, &format!("part of the mark set {set:?}"))
        })?;
        transaction.open_table(NOTES)?.retain(|(name, number, node), _| {
            let key = (name, number);
            keep_if(nodes_of(key).is_some_and(|nodes| node < nodes), key, &format!("the note on node {node}"))
        })?;
        transaction.open_table(VIEWS)?.retain(|(name, number, view), json| {
            let key = (name, number);
            keep_if(nodes_of(key).is_some() && is_json(json), key, &format!("the saved view {view:?}"))
        })?;
        Ok(())
    }
}

/// Returns the name of the mark set whose ranges are kept under this id.
fn set_with(
    transaction: &WriteTransaction,
    version: (&str, u32),
    id: u64,
) -> Result<Option<String>, TransactionError> {
    let table = transaction.open_table(SETS)?;
    let record =
        table.get(version)?.and_then(|json| serde_json::from_str::<AnnotationRecord>(json.value()).ok());
    Ok(record.and_then(|record| record.set_with(id).map(|set| set.name.clone())))
}
