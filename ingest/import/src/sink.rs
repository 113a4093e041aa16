//! What every tree reader feeds: nodes in file order, with an inner node's label after its children.

use crate::Result;

pub(crate) const MAX_NAME_BYTES: usize = 64 << 10;
/// The limit on all the comments or attributes of one node together.
pub(crate) const MAX_COMMENT_BYTES: usize = 1 << 20;

/// All that a file says of one node. The texts are UTF-8.
#[derive(Default)]
pub struct Label {
    /// The node's name, which is empty if it has none.
    pub name: Vec<u8>,
    /// The length of the branch above the node.
    pub length: Option<f64>,
    /// The comments, in the form that `Comments::from_stored` reads.
    pub comments: Vec<u8>,
    /// True if the name may be a support. Newick has one place for both, and other formats tell them apart.
    pub may_be_support: bool,
}

impl Label {
    /// Makes a label that has only a name.
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Packs the label into bytes, for a reader that has to keep it for later.
    pub fn packed(&self) -> Vec<u8> {
        let length = self.length.unwrap_or(f64::NAN).to_le_bytes();
        [&length[..], &[self.may_be_support.into()], &self.name, &[0], &self.comments].concat()
    }

    /// Reads the bytes that [`Self::packed`] has written.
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

/// Takes the nodes of one tree in file order, with an inner node's label after its children.
pub trait Sink {
    /// Takes the comments that stood before the tree.
    fn preamble(&mut self, _comments: &[u8]) {}
    /// Takes the name that the tree has in its file.
    fn title(&mut self, _title: &str) {}
    /// Starts an inner node. `comments` are those that stood before it.
    fn open(&mut self, comments: &[u8]) -> Result<()>;
    /// Adds a leaf under the innermost open node.
    fn leaf(&mut self, label: &Label) -> Result<()>;
    /// Ends the innermost open node, which has at least one child.
    fn close(&mut self, label: &Label) -> Result<()>;
}

/// A sink that keeps nothing, for the trees that are only counted.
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
