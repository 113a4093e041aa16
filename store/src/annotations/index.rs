//! A version's index: bookmarks in a hierarchy of the user's own.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::edit::check_name;
use crate::{Error, NodeId, Result};

const MOST: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bookmark {
    /// No two have the same.
    pub title: String,
    /// How many others it lies under. Each comes right after the one that it lies under, or after a sibling's branch.
    pub depth: usize,
    node: Option<u32>,
}

impl Bookmark {
    /// Without a node it only groups others.
    pub fn new(title: impl Into<String>, node: Option<NodeId>) -> Self {
        Self { title: title.into(), depth: 0, node: node.map(|id| id.0) }
    }

    pub fn node(&self) -> Option<NodeId> {
        self.node.map(NodeId)
    }
}

/// Where a bookmark stands.
#[derive(Clone, Debug, PartialEq)]
pub struct BookmarkPosition {
    /// `None` at the top.
    pub under: Option<String>,
    /// Among its siblings, from 0. Beyond the last, it is the last.
    pub position: usize,
}

impl BookmarkPosition {
    pub fn last_under(under: Option<String>) -> Self {
        Self { under, position: usize::MAX }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Bookmarks(Vec<Bookmark>);

impl Bookmarks {
    /// Each before those under it.
    pub fn bookmarks(&self) -> &[Bookmark] {
        &self.0
    }

    pub fn get(&self, title: &str) -> Result<&Bookmark> {
        self.branch(title).map(|branch| &self.0[branch.start])
    }

    /// The places of a bookmark and of all under it.
    pub fn branch(&self, title: &str) -> Result<Range<usize>> {
        let start = self
            .0
            .iter()
            .position(|own| own.title == title)
            .ok_or_else(|| Error::missing("bookmark", title))?;
        Ok(start
            ..start
                + 1
                + self.0[start + 1..].iter().take_while(|own| own.depth > self.0[start].depth).count())
    }

    /// Where a bookmark leads: to its node, or for a group to those of all under it.
    pub fn nodes(&self, title: &str) -> Result<Vec<NodeId>> {
        let branch = &self.0[self.branch(title)?];
        Ok(branch[0].node().map_or_else(|| branch.iter().filter_map(Bookmark::node).collect(), |id| vec![id]))
    }

    pub fn slot(&self, title: &str) -> Result<BookmarkPosition> {
        let start = self.branch(title)?.start;
        let (before, depth) = (self.0[..start].iter().rev(), self.0[start].depth);
        Ok(BookmarkPosition {
            under: before.clone().find(|own| own.depth < depth).map(|own| own.title.clone()),
            position: before.take_while(|own| own.depth >= depth).filter(|own| own.depth == depth).count(),
        })
    }

    /// The depths in `branch` count from its first.
    pub(super) fn insert(&mut self, mut branch: Vec<Bookmark>, slot: &BookmarkPosition) -> Result<()> {
        let (within, depth) = match &slot.under {
            Some(title) => {
                self.branch(title).map(|own| (own.start + 1..own.end, self.0[own.start].depth + 1))?
            }
            None => (0..self.0.len(), 0),
        };
        if self.0.len() + branch.len() > MOST {
            return Err(Error::Refused(format!("a version may have {MOST} bookmarks")));
        }
        let (first, mut deepest) = (branch.first().map_or(0, |own| own.depth), depth);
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
        let (branch, slot) = (self.branch(title)?, self.slot(title)?);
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
