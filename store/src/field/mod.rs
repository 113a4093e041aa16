//! A field is one column of a joined table, or one attribute of the nodes.
//!
//! It keeps each node's value as text, for showing and exporting, and as a typed value, for queries and sums. Colours
//! are no part of it: a view chooses a [`Classification`], and the field answers with the [`Classes`] of its nodes.

mod classes;
mod classifier;
mod dictionary;
mod info;
mod pyramid;
mod scale;
mod survey;
mod typed;
mod writer;

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::column::Folder;
use crate::text::TextColumn;
use crate::values::Quantity;
use crate::{Access, Array, Error, MutationIndex, NodeId, Result, Staging, Tree};
pub use classes::Classes;
pub use info::{FieldInfo, FieldKind, Owner};
pub use scale::{Class, Classification, Scale};
pub use typed::Dictionary;
use typed::TypedValues;
pub use writer::FieldWriter;

/// Every value of a category is hashed, and the standard hasher would take most of that time.
type HashMap<K, V> = std::collections::HashMap<K, V, foldhash::fast::RandomState>;

/// A field keeps the classes of so many classifications besides the standard one.
const CACHED_CLASSIFICATIONS: usize = 4;

/// The values that the nodes of one tree have under one name.
pub struct Field {
    /// What the catalogue says of it.
    pub info: FieldInfo,
    text: TextColumn,
    /// Without typed columns, values are read from the text.
    typed: Option<TypedValues>,
    by_site: Option<Arc<MutationIndex>>,
    standard_classes: Arc<Classes>,
    /// The one that was used last comes first.
    other_classes: Mutex<Vec<(Classification, Arc<Classes>)>>,
    /// The result of [`Tree::sums`] is kept here.
    pub(crate) sums: OnceLock<Array<f64>>,
}

fn file_name(column: usize, part: &str) -> String {
    format!("{column}.{part}")
}

impl Field {
    pub(crate) fn open(folder: &Folder, info: FieldInfo) -> Result<Self> {
        let by_site =
            info.has_sites.then(|| MutationIndex::open(folder, |part| file_name(info.column, part)));
        Ok(Self {
            text: TextColumn::open(folder, &file_name(info.column, "text"))?,
            typed: TypedValues::open(folder, &info)?,
            by_site: by_site.transpose()?.map(Arc::new),
            standard_classes: Arc::new(Classes::open(folder, &info)?),
            other_classes: Mutex::default(),
            sums: OnceLock::new(),
            info,
        })
    }

    /// Maps a field that has just been written.
    pub fn staged(staging: &Staging, info: FieldInfo) -> Result<Self> {
        let entries = staging.entries_from(&file_name(info.column, ""));
        Self::open(&staging.folder(&entries, Access::Sweep), info)
    }

    /// Stores the index of a staged field's mutations beside it, and returns its new record.
    pub fn with_index(self, staging: &Staging, index: &MutationIndex) -> Result<FieldInfo> {
        index.save(staging, |part| file_name(self.info.column, part))?;
        Ok(FieldInfo { has_sites: true, ..self.info })
    }

    /// Returns its mutations by site. A field of format 1 has no such index.
    pub fn by_site(&self) -> Option<&Arc<MutationIndex>> {
        self.by_site.as_ref()
    }

    /// Compares its columns with their checksums.
    pub fn verify(&self) -> Result<()> {
        self.by_site.iter().try_for_each(|index| index.verify())?;
        self.text.verify()?;
        self.typed.iter().try_for_each(TypedValues::verify)?;
        self.standard_classes.verify()
    }

    /// Returns the values as text.
    pub fn text(&self) -> &TextColumn {
        &self.text
    }

    /// Returns whether its values are stored in typed columns. Otherwise they are read from the text each time.
    pub fn has_typed_values(&self) -> bool {
        self.typed.is_some()
    }

    /// Returns the distinct values of a category or the distinct items of a list, if they are stored as codes.
    pub fn dictionary(&self) -> Option<Dictionary<'_>> {
        self.typed.as_ref()?.dictionary()
    }

    /// Returns the number of parts in which [`Self::each_quantity`] reads the field. Each takes under a millisecond.
    pub fn parts(&self) -> usize {
        self.typed.as_ref().map_or(self.text.blocks(), TypedValues::parts)
    }

    /// Returns the parts that hold the values of these nodes, and perhaps of others before and after them.
    pub fn parts_among(&self, nodes: Range<NodeId>) -> Result<Range<usize>> {
        self.typed.as_ref().map_or_else(
            || self.text.blocks_among(nodes.clone()),
            |typed| Ok(typed.parts_among(nodes.clone())),
        )
    }

    /// Visits the numbers, dates or ranges in one part of the field, in preorder. Other kinds of field have none.
    pub fn each_quantity<E: From<Error>>(
        &self,
        part: usize,
        mut visit: impl FnMut(NodeId, Quantity) -> Result<(), E>,
    ) -> Result<(), E> {
        if let Some(typed) = &self.typed {
            return typed.each_quantity(part, visit);
        }
        let read = |id: NodeId, text: &[u8]| {
            let quantity = str::from_utf8(text).ok().and_then(|text| self.info.kind.quantity(text));
            quantity.map_or(Ok(()), |quantity| visit(id, quantity))
        };
        self.text.scan(part..part + 1, |_| true, read)
    }

    /// Returns the classes of the nodes of `tree`, to which this field belongs.
    ///
    /// Those of the standard classification are stored. Any other takes a sweep of the values when it is first asked for.
    pub fn classes(&self, tree: &Tree, classification: &Classification) -> Result<Arc<Classes>> {
        if *classification == Classification::Standard && self.info.counts_only_leaves() {
            return Ok(self.standard_classes.clone());
        }
        let mut cached = self.other_classes.lock().unwrap_or_else(PoisonError::into_inner);
        let classes = match cached.iter().position(|(known, _)| known == classification) {
            Some(index) => cached.remove(index).1,
            None => Arc::new(Classes::compute(
                self,
                tree,
                classifier::Classifier::chosen(self, tree, classification)?,
            )?),
        };
        cached.insert(0, (classification.clone(), classes.clone()));
        cached.truncate(CACHED_CLASSIFICATIONS);
        Ok(classes)
    }
}
