//! What every tree reader feeds: nodes in file order, with an inner node's label after its children.

use crate::Result;

pub(crate) const MAX_NAME_BYTES: usize = 64 << 10;
/// For all the comments or attributes of one node together.
pub(crate) const MAX_COMMENT_BYTES: usize = 1 << 20;

/// All that a file says of one node. The texts are UTF-8.
#[derive(Default)]
pub struct Label {
    pub name: Vec<u8>,
    pub length: Option<f64>,
    /// As `Comments::from_stored` reads them.
    pub comments: Vec<u8>,
    /// Newick has one place for an inner node's name and its support. Other formats tell them apart.
    pub may_be_support: bool,
}

impl Label {
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// For a reader that has to keep it for later.
    pub fn packed(&self) -> Vec<u8> {
        let length = self.length.unwrap_or(f64::NAN).to_le_bytes();
        [&length[..], &[self.may_be_support.into()], &self.name, &[0], &self.comments].concat()
    }

    pub fn unpacked(bytes: &[u8]) -> Self {
        let Some((&length, [flag, text @ ..])) = bytes.split_first_chunk() else { return Self::default() };
        let (name, comments) = text.split_at(memchr::memchr(0, text).unwrap_or(text.len()));
        Self {
            name: name.into(),
            length: Some(f64::from_le_bytes(length)).filter(|length| !length.is_nan()),
            comments: comments.get(1..).unwrap_or_default().into(),
            may_be_support: *flag == 1,
        }
    }
}

pub trait Sink {
    /// The comments before the tree.
    fn preamble(&mut self, _comments: &[u8]) {}
    /// What the file calls the tree.
    fn title(&mut self, _title: &str) {}
    /// Starts an inner node. `comments` are those that stood before it.
    fn open(&mut self, comments: &[u8]) -> Result<()>;
    fn leaf(&mut self, label: &Label) -> Result<()>;
    /// Ends the innermost open node, which has at least one child.
    fn close(&mut self, label: &Label) -> Result<()>;
}

/// For the trees that are only counted.
pub(crate) struct Discard;

impl Sink for Discard {
    fn open(&mut self, _: &[u8]) -> Result<()> {
        Ok(())
    }

    fn leaf(&mut self, _: &Label) -> Result<()> {
        Ok(())
    }

    fn close(&mut self, _: &Label) -> Result<()> {
        Ok(())
    }
}
