//! Writes a field: its text, its typed values, and the classes of the standard classification.

use super::classifier::Classifier;
use super::dictionary::DictionaryBuilder;
use super::info::Encoding;
use super::survey::{CommonValues, Spread};
use super::typed::{DICTIONARY, LIST_ENDS, PRESENT, Presence, VALUES};
use super::{Classes, Classification, Field, FieldInfo, FieldKind, Owner, Scale, file_name};
use crate::column::{DecimalWriter, Decimals, IntegerWriter};
use crate::values::{Quantity, list_items};
use crate::{ArrayBuilder, NodeId, Result, Staging, TextWriter, Tree};

/// Each array of values keeps so much on the heap until its width is known.
const HEAP_BYTES: usize = 256 << 10;
const ITEMS_AT_ONCE: usize = 1 << 14;
/// A category is text if nine in ten of its first so many values are distinct.
const TELLING_VALUES: usize = 4096;

/// Takes the values of one field in preorder.
pub struct FieldWriter<'a> {
    staging: &'a Staging,
    info: FieldInfo,
    text: TextWriter<'a>,
    count: usize,
    common: CommonValues,
    spread: Spread,
    /// It is `None` once the values have turned out not to suit a dictionary.
    typed: Option<TypedBuilder>,
}

/// Holds typed values until all have been seen and their narrowest encoding is known.
struct TypedBuilder {
    present: ArrayBuilder<Presence>,
    count: u32,
    numbers: ArrayBuilder<f64>,
    codes: ArrayBuilder<u32>,
    list_ends: ArrayBuilder<u32>,
    dictionary: DictionaryBuilder,
}

impl<'a> FieldWriter<'a> {
    /// Starts the field with the number `column` in its folder. Its dictionary may take `heap_bytes`.
    pub fn new(
        staging: &'a Staging,
        column: usize,
        name: String,
        kind: FieldKind,
        owner: Owner,
        heap_bytes: usize,
    ) -> Self {
        let scratch = staging.scratch();
        let typed = TypedBuilder {
            present: ArrayBuilder::new(&scratch, HEAP_BYTES),
            count: 0,
            numbers: ArrayBuilder::new(&scratch, HEAP_BYTES),
            codes: ArrayBuilder::new(&scratch, HEAP_BYTES),
            list_ends: ArrayBuilder::new(&scratch, HEAP_BYTES),
            dictionary: DictionaryBuilder::new(heap_bytes),
        };
        let scale = Scale::Categories { common: Vec::new(), others: 0 };
        Self {
            staging,
            info: FieldInfo {
                name,
                kind,
                owner,
                scale,
                leaves: 0,
                has_sites: false,
                is_inferred: false,
                column,
                encoding: None,
            },
            text: TextWriter::new(staging, &file_name(column, "text")),
            count: 0,
            common: CommonValues::default(),
            spread: Spread::default(),
            typed: Some(typed).filter(|_| kind != FieldKind::Text),
        }
    }

    /// Takes a node's text, which is not empty, and what [`FieldKind::quantity`] reads from that text.
    #[inline]
    pub fn push(&mut self, id: NodeId, text: &str, quantity: Option<Quantity>) -> Result<()> {
        self.text.push(id, text.as_bytes())?;
        match (self.info.kind, quantity) {
            (FieldKind::Number | FieldKind::Date, None) => return Ok(()),
            (FieldKind::Number | FieldKind::Date, Some(quantity)) => {
                self.spread.see(quantity.position(), || text.chars().take(40).collect());
            }
            _ => self.common.see(text),
        }
        self.count += 1;
        if self.count == TELLING_VALUES
            && self.info.kind == FieldKind::Category
            && self.common.distinct() > TELLING_VALUES / 10 * 9
        {
            self.info.kind = FieldKind::Text;
            self.typed = None;
        }
        if let Some(typed) = &mut self.typed
            && !typed.push(id, self.info.kind, text, quantity)?
        {
            self.typed = None;
        }
        Ok(())
    }

    /// Writes the remaining columns, and returns the field's record. Its nodes are those of `tree`.
    pub fn finish(self, tree: &Tree) -> Result<FieldInfo> {
        let Self { staging, mut info, text, common, spread, typed, .. } = self;
        // Text that does not fill one block is parsed sooner than further files are opened.
        let is_large = text.has_full_block();
        text.finish()?;
        info.encoding = typed.filter(|_| is_large).map(|typed| typed.write(staging, &info)).transpose()?;
        let classifier = match spread.finish() {
            Some(ends) => Classifier::Steps { ends, steps: Classification::STANDARD_STEPS },
            None => Classifier::Categories(common.finish(Classification::STANDARD_CATEGORIES)),
        };
        let field = Field::staged(staging, info)?;
        let mut classes = Classes::compute(&field, tree, classifier)?;
        // Which nodes are leaves was not known while the values were counted.
        if classes.has_inner_categories() {
            classes =
                Classes::compute(&field, tree, Classifier::chosen(&field, tree, &Classification::Standard)?)?;
        }
        let leaves = classes.save(staging, field.info.column)?;
        Ok(FieldInfo { scale: classes.scale().clone(), leaves, ..field.info })
    }
}

impl TypedBuilder {
    /// Returns false if the dictionary has no room for the value.
    #[inline]
    fn push(&mut self, id: NodeId, kind: FieldKind, text: &str, quantity: Option<Quantity>) -> Result<bool> {
        match (kind, quantity) {
            (_, Some(Quantity::Number(number))) => self.numbers.push(number)?,
            (_, Some(Quantity::Date(date))) => self.numbers.push(date.packed().into())?,
            (_, Some(Quantity::Range(ends))) => self.numbers.extend(&ends)?,
            (FieldKind::Category, None) => {
                let Some(code) = self.dictionary.code(text) else { return Ok(false) };
                self.codes.push(code)?;
            }
            (FieldKind::List, None) => {
                for item in list_items(text) {
                    let Some(code) = self.dictionary.code(item) else { return Ok(false) };
                    self.codes.push(code)?;
                }
                let Ok(end) = u32::try_from(self.codes.pushed()) else { return Ok(false) };
                self.list_ends.push(end)?;
            }
            (_, None) => return Ok(true),
        }
        while self.present.pushed() <= (id.0 / u32::BITS) as usize {
            self.present.push(Presence { bits: 0, before: self.count })?;
        }
        self.present.last_mut().into_iter().for_each(|word| word.bits |= 1 << (id.0 % u32::BITS));
        self.count += 1;
        Ok(true)
    }

    fn write(self, staging: &Staging, info: &FieldInfo) -> Result<Encoding> {
        let name = |part: &str| file_name(info.column, part);
        staging.write_column(&name(PRESENT), &self.present.finish()?)?;
        if !matches!(info.kind, FieldKind::Category | FieldKind::List) {
            let numbers = self.numbers.finish()?;
            let mut decimals = Decimals::default();
            numbers.chunks(ITEMS_AT_ONCE).for_each(|part| decimals.admit(part));
            let mut writer = DecimalWriter::new(staging, &name(VALUES), decimals);
            numbers.chunks(ITEMS_AT_ONCE).try_for_each(|part| writer.extend(part))?;
            return writer.finish().map(|()| Encoding::Decimals);
        }
        let write_integers = |part: &str, integers: ArrayBuilder<u32>, greatest: u32| {
            let mut writer = IntegerWriter::new(staging, &name(part), greatest);
            integers.finish()?.chunks(ITEMS_AT_ONCE).try_for_each(|part| writer.extend(part))?;
            writer.finish()
        };
        let distinct = self.dictionary.len();
        let items = self.codes.pushed() as u32;
        write_integers(VALUES, self.codes, distinct)?;
        write_integers(LIST_ENDS, self.list_ends, items)?;
        self.dictionary.write(TextWriter::new(staging, &name(DICTIONARY)))?;
        Ok(if info.kind == FieldKind::List {
            Encoding::CodeLists { distinct, items }
        } else {
            Encoding::Codes { distinct }
        })
    }
}
