//! Gives each distinct value of a field a code, for as long as they fit a share of the heap.

use super::HashMap;

use crate::{NodeId, Result, TextWriter};

/// An entry costs about so much beyond its text, with the slack of the table.
const ENTRY_BYTES: usize = 96;

pub(super) struct DictionaryBuilder {
    codes: HashMap<Box<str>, u32>,
    bytes_left: usize,
}

impl DictionaryBuilder {
    pub fn new(heap_bytes: usize) -> Self {
        Self { codes: HashMap::default(), bytes_left: heap_bytes }
    }

    pub fn len(&self) -> u32 {
        self.codes.len() as u32
    }

    /// Returns the code of a text that is not empty, or `None` if it is new and there is no room for it.
    #[inline]
    pub fn code(&mut self, text: &str) -> Option<u32> {
        if let Some(&code) = self.codes.get(text) {
            return Some(code);
        }
        self.bytes_left = self.bytes_left.checked_sub(text.len() + ENTRY_BYTES)?;
        let code = self.len();
        self.codes.insert(text.into(), code);
        Some(code)
    }

    pub fn write(self, mut writer: TextWriter) -> Result<()> {
        let mut entries: Vec<_> = self.codes.into_iter().collect();
        entries.sort_unstable_by_key(|&(_, code)| code);
        entries.iter().try_for_each(|(text, code)| writer.push(NodeId(*code), text.as_bytes()))?;
        writer.finish()
    }
}
