//! What every tree reader feeds: nodes in file order, with an inner node's label after its children.

use crate::Result;

pub(crate) const MAX_NAME_BYTES: usize = 64 << 10;

/// All that a file says of one node. The texts are UTF-8.
#[derive(Debug, Default)]
pub(crate) struct Label {
    pub name: Vec<u8>,
    pub length: Option<f64>,
    /// As `Comments::from_stored` reads them.
    pub comments: Vec<u8>,
}

pub(crate) trait Sink {
    /// The comments before the tree.
    fn preamble(&mut self, comments: &[u8]);
    /// Starts an inner node. `comments` are those that stood before it.
    fn open(&mut self, comments: &[u8]) -> Result<()>;
    fn leaf(&mut self, label: &Label) -> Result<()>;
    /// Ends the innermost open node, which has at least one child.
    fn close(&mut self, label: &Label) -> Result<()>;
}

/// For the trees that are only counted.
pub(crate) struct Discard;

impl Sink for Discard {
    fn preamble(&mut self, _: &[u8]) {}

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
