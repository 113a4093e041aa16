//! A version's bookmarks, in a hierarchy of the user's own.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::editor::check_name;
use crate::{Error, NodeId, Result};

const MOST: usize = 10_000;

/// A title that leads to a node, or that groups other bookmarks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bookmark {
    /// The bookmark's title, which is unique within a version.
    pub title: String,
    /// The number of bookmarks that it lies under. Each comes right after its parent, or after a sibling's branch.
    pub depth: usize,
    node: Option<u32>,
}

impl Bookmark {
    /// Makes a bookmark. One without a node only groups others.
    pub fn new(title: impl Into<String>, node: Option<NodeId>) -> Self {
        Self { title: title.into(), depth: 0, node: node.map(|id| id.0) }
    }

    /// Returns the node that the bookmark leads to, or `None` for a group.
    pub fn node(&self) -> Option<NodeId> {
        self.node.map(NodeId)
    }
}

/// Where a bookmark stands.
#[derive(Clone, Debug, PartialEq)]
pub struct BookmarkPosition {
    /// The title of the parent bookmark, or `None` at the top level.
    pub under: Option<String>,
    /// The position among its siblings, from 0. A position beyond the last means the last.
    pub position: usize,
}

impl BookmarkPosition {
    /// Returns the position after the last child of a bookmark, or after the last at the top level.
    pub fn last_under(under: Option<String>) -> Self {
        Self { under, position: usize::MAX }
    }
}

/// All the bookmarks of one version.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Bookmarks(Vec<Bookmark>);

impl Bookmarks {
    /// Returns all bookmarks, each before those under it.
    pub fn bookmarks(&self) -> &[Bookmark] {
        &self.0
    }

    /// Returns the bookmark with this title.
    pub fn get(&self, title: &str) -> Result<&Bookmark> {
        self.branch(title).map(|branch| &self.0[branch.start])
    }

    /// Returns the indexes of a bookmark and of all under it.
    pub fn branch(&self, title: &str) -> Result<Range<usize>> {
        let start = self
            .0
            .iter()
            .position(|bookmark| bookmark.title == title)
            .ok_or_else(|| Error::missing("bookmark", title))?;
        Ok(start
            ..start
                + 1
                + self.0[start + 1..]
                    .iter()
                    .take_while(|bookmark| bookmark.depth > self.0[start].depth)
                    .count())
    }

    /// Returns the node of a bookmark, or for a group the nodes of all bookmarks under it.
    pub fn nodes(&self, title: &str) -> Result<Vec<NodeId>> {
        let branch = &self.0[self.branch(title)?];
        Ok(branch[0].node().map_or_else(|| branch.iter().filter_map(Bookmark::node).collect(), |id| vec![id]))
    }

    /// Returns where the bookmark with this title stands.
    pub fn slot(&self, title: &str) -> Result<BookmarkPosition> {
        let start = self.branch(title)?.start;
        let before = self.0[..start].iter().rev();
        let depth = self.0[start].depth;
        Ok(BookmarkPosition {
            under: before
                .clone()
                .find(|bookmark| bookmark.depth < depth)
                .map(|bookmark| bookmark.title.clone()),
            position: before
                .take_while(|bookmark| bookmark.depth >= depth)
                .filter(|bookmark| bookmark.depth == depth)
                .count(),
        })
    }

    /// Inserts a bookmark with those under it. The depths in `branch` count from its first.
    pub(super) fn insert(&mut self, mut branch: Vec<Bookmark>, slot: &BookmarkPosition) -> Result<()> {
        let (within, depth) = match &slot.under {
            Some(title) => {
                self.branch(title).map(|other| (other.start + 1..other.end, self.0[other.start].depth + 1))?
            }
            None => (0..self.0.len(), 0),
        };
        if self.0.len() + branch.len() > MOST {
            return Err(Error::Refused(format!("a version may have {MOST} bookmarks")));
        }
        let first = branch.first().map_or(0, |other| other.depth);
        let mut deepest = depth;
        let at =
            within.clone().filter(|&at| self.0[at].depth == depth).nth(slot.position).unwrap_or(within.end);
        for (index, mut new) in branch.drain(..).enumerate() {
            self.check_title(&new.title)?;
            new.depth = if index == 0 {
                depth
            } else {
                (depth + new.depth.saturating_sub(first)).clamp(depth + 1, deepest)
            };
            deepest = new.depth + 1;
            self.0.insert(at + index, new);
        }
        Ok(())
    }

    pub(super) fn take(&mut self, title: &str) -> Result<(Vec<Bookmark>, BookmarkPosition)> {
        let branch = self.branch(title)?;
        let slot = self.slot(title)?;
        Ok((self.0.drain(branch).collect(), slot))
    }

    pub(super) fn rename(&mut self, title: &str, to: &str) -> Result<()> {
        let at = self.branch(title)?.start;
        (title != to).then(|| self.check_title(to)).transpose()?;
        to.clone_into(&mut self.0[at].title);
        Ok(())
    }

    fn check_title(&self, title: &str) -> Result<()> {
        match self.branch(title) {
            Ok(_) => Err(Error::Refused(format!("there is a bookmark {title:?} already"))),
            Err(_) => check_name(title),
        }
    }
}
