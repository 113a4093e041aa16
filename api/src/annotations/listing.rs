//! Reading annotations. As JSON, each description is what the command line prints.

use std::ops::Range;

use concertina_store::MarkSet;
use serde::{Serialize, Serializer};

use crate::{Dataset, NodeId, Result};

/// A description of one mark set.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MarkSetInfo {
    /// The set's name.
    pub name: String,
    /// Its colour, as `#rrggbb`.
    pub color: String,
    /// True if pictures leave it out.
    pub hidden: bool,
    /// How many leaves it marks.
    pub leaves: u64,
    /// How many nodes it marks, leaves included.
    pub nodes: u32,
    /// How many runs of consecutive ids those nodes form.
    pub ranges: usize,
    /// How many cells of the alignment it marks.
    pub cells: u64,
    /// The columns in which it marks cells, counted from 0. In JSON each is a first and a last column, from 1.
    #[serde(serialize_with = "first_and_last")]
    pub columns: Vec<Range<u32>>,
    /// The query whose hits it holds, if it is a saved query.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub query: Option<String>,
}

fn first_and_last<S: Serializer>(columns: &[Range<u32>], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(columns.iter().map(|columns| [columns.start + 1, columns.end]))
}

/// A node's note.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NoteInfo {
    /// The node's id.
    pub id: u32,
    /// The node's name, which may be empty.
    pub name: String,
    /// The text, which is empty if the node has no note.
    pub note: String,
}

/// A description of one bookmark.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BookmarkInfo {
    /// The bookmark's title.
    pub title: String,
    /// The title of the bookmark that it lies under.
    pub under: Option<String>,
    /// How many bookmarks it lies under.
    #[serde(skip)]
    pub depth: usize,
    /// The id of its node. A group has none.
    pub id: Option<u32>,
    /// The name of its node.
    pub name: Option<String>,
}

impl Dataset {
    /// Describes all mark sets, the one on top first.
    pub fn mark_sets(&self) -> Result<Vec<MarkSetInfo>> {
        self.annotations(None)?.sets.iter().map(|set| self.describe_set(set)).collect()
    }

    /// Describes the mark set of this name.
    pub fn mark_set(&self, name: &str) -> Result<MarkSetInfo> {
        self.describe_set(self.annotations(None)?.set(name)?)
    }

    fn describe_set(&self, set: &MarkSet) -> Result<MarkSetInfo> {
        Ok(MarkSetInfo {
            name: set.name.clone(),
            color: concertina_store::hex_color(set.color),
            hidden: set.is_hidden,
            leaves: self.tree().leaves_in(&set.nodes)?,
            nodes: set.nodes.len(),
            ranges: set.nodes.ranges().len(),
            cells: set.cells.count(),
            columns: set.cells.columns(),
            query: set.query.as_ref().map(|query| query.text.clone()),
        })
    }

    /// Goes through the leaves among some nodes, from the top.
    pub fn leaves_among<'a>(
        &'a self,
        nodes: &'a crate::NodeSet,
    ) -> impl Iterator<Item = Result<NodeId>> + 'a {
        let as_leaf = |id| Ok(self.tree().leaves_before(id)?.1.then_some(id));
        nodes.iter().map(as_leaf).filter_map(Result::transpose)
    }

    /// Reads one node's note.
    pub fn note(&self, node: NodeId) -> Result<NoteInfo> {
        Ok(NoteInfo { id: node.0, name: self.name_of(node)?, note: self.store().note(self.version(), node)? })
    }

    /// Reads all notes, in the order of their nodes.
    pub fn notes(&self) -> Result<Vec<NoteInfo>> {
        self.store().noted(self.version())?.iter().map(|node| self.note(node)).collect()
    }

    /// Describes all bookmarks. Each is followed by those that lie under it.
    pub fn bookmarks(&self) -> Result<Vec<BookmarkInfo>> {
        let index = self.annotations(None)?.index;
        let describe = |bookmark: &concertina_store::Bookmark| {
            Ok(BookmarkInfo {
                title: bookmark.title.clone(),
                under: index.slot(&bookmark.title)?.under,
                depth: bookmark.depth,
                id: bookmark.node().map(|id| id.0),
                name: bookmark.node().map(|id| self.name_of(id)).transpose()?,
            })
        };
        index.bookmarks().iter().map(describe).collect()
    }

    /// Lists the names of the saved views, sorted.
    pub fn saved_views(&self) -> Result<Vec<String>> {
        Ok(self.annotations(None)?.views)
    }
}
