//! Finds the nodes of marks and notes in the new tree: a leaf by its name, and a clade by its best corresponding node.

use std::collections::BTreeMap;

use concertina_store::{
    Annotations, Bookmark, BookmarkPosition, Bookmarks, Edit, LeafRank, MarkSet, Node, NodeId, NodeSet,
    RowSet, Tree, Version,
};

use super::changes::ChangedNodes;
use super::{Followed, NodeMapping};
use crate::compare::title;
use concertina_import::{Result, Stage, TreeContext};
use concertina_sort::RangeSorter;

struct AnnotationMapper<'a> {
    context: TreeContext<'a>,
    old: &'a Tree,
    mapping: &'a NodeMapping,
    followed: &'a mut Followed,
    changed: ChangedNodes,
}

/// Returns the edits that give the new version the marks, notes and bookmarks of `from`. `context` is for the new
/// version.
pub(super) fn carry(
    context: TreeContext,
    from: &Version,
    [annotations, existing]: [&Annotations; 2],
    mapping: &NodeMapping,
    followed: &mut Followed,
) -> Result<Vec<Edit>> {
    let TreeContext { version, progress, .. } = context;
    let mut edits = Vec::new();
    let changed = ChangedNodes::new(&context.budget());
    let mut mapper = AnnotationMapper { context, old: mapping.trees()[0], mapping, followed, changed };
    progress.begin(Stage::Matching, annotations.sets.iter().map(|set| u64::from(set.nodes.len())).sum());
    let widths = [from, version].map(|version| version.summary.alignment.map(|alignment| alignment.columns));
    // Each new set goes on top, so the last is added first.
    for set @ MarkSet { name, color, is_hidden, .. } in annotations.sets.iter().rev() {
        edits.push(Edit::Mark { set: name.clone(), nodes: mapper.set(set)? });
        if !set.cells.is_empty() && widths[1].is_some_and(|width| Some(width) != widths[0]) {
            mapper.followed.left_cells.add_whole(|| name.clone());
        } else if !set.cells.is_empty() {
            edits.push(Edit::MarkCells {
                set: name.clone(),
                cells: set.cells.map_rows(|rows| mapper.rows(rows))?,
            });
        }
        if existing.set(name).is_err() {
            edits.push(Edit::Recolor { set: name.clone(), color: *color });
            edits.push(Edit::Hide { set: name.clone(), is_hidden: *is_hidden });
            edits.push(Edit::SetQuery { set: name.clone(), query: set.query.clone() });
        }
        mapper.followed.sets += 1;
    }
    edits.extend(mapper.notes(from, &annotations.noted)?);
    edits.extend(mapper.bookmarks(&annotations.index, &existing.index)?);
    mapper.changed.report(annotations, mapping, mapper.followed)?;
    Ok(edits)
}

impl AnnotationMapper<'_> {
    /// Returns a node's partner, and notes it if that is another clade than it was.
    fn find(&mut self, node: &Node) -> Result<Option<NodeId>> {
        let image = self.mapping.image(node)?;
        if image.is_some_and(|image| image.overlap.is_some()) {
            self.changed.add(node.id)?;
        }
        Ok(image.map(|image| image.id))
    }

    fn set(&mut self, set: &MarkSet) -> Result<NodeSet> {
        let mut nodes = RangeSorter::new(&self.context.budget());
        for mut range in set.nodes.ranges() {
            while !range.is_empty() {
                let node = self.old.node(range.start)?;
                let is_clade = self.mapping.unshared.is_some() && node.end <= range.end;
                range.start = if is_clade { node.end } else { node.id.next() };
                self.context.progress.advance((range.start.0 - node.id.0).into())?;
                let image = self.find(&node)?;
                if let Some(image) = image {
                    nodes.push(if is_clade {
                        self.context.tree.node(image)?.nodes()
                    } else {
                        image..image.next()
                    })?;
                }
                match self.mapping.unshared.clone().filter(|_| is_clade) {
                    Some([unshared, _]) => {
                        let mut gone =
                            unshared.within(node.nodes()).flat_map(|part| part.start.0..part.end.0);
                        gone.try_for_each(|id| self.note_gone(NodeId(id)))?;
                    }
                    None if image.is_none() => self.note_gone(node.id)?,
                    None => {}
                }
            }
        }
        Ok(nodes.finish()?)
    }

    /// Maps marked rows to the new tree. Whole columns stay whole.
    fn rows(&self, rows: &RowSet) -> Result<RowSet> {
        let new = self.context.tree;
        let mut found = RangeSorter::new(&self.context.budget());
        if rows.len() == self.old.summary().leaves {
            return Ok(RowSet::of_range(0..new.summary().leaves));
        }
        for row in rows.ranges().flatten() {
            if let Some(image) = self.mapping.route.image(self.old.leaf(LeafRank(row))?)? {
                found.push_row(new.leaves_before(image.id)?.0.0)?;
            }
        }
        Ok(found.finish_rows()?)
    }

    fn note_gone(&mut self, id: NodeId) -> Result<()> {
        if self.old.leaves_before(id)?.1 && self.old.same_path_in(self.context.tree, id)?.is_none() {
            self.changed.add(id)?;
        }
        Ok(())
    }

    /// Carries the bookmarks over. Those whose title the new version has already are left as it has them.
    fn bookmarks(&mut self, index: &Bookmarks, existing: &Bookmarks) -> Result<Vec<Edit>> {
        let mut edits = Vec::new();
        let mut above = Vec::<String>::new();
        for bookmark in index.bookmarks() {
            above.truncate(bookmark.depth);
            if existing.get(&bookmark.title).is_err() {
                let node = bookmark.node().map(|id| self.old.node(id)).transpose()?;
                let image = node.map(|node| self.find(&node)).transpose()?;
                if image == Some(None) {
                    self.followed.left_bookmarks.add_whole(|| bookmark.title.clone());
                }
                let branch = vec![Bookmark::new(&bookmark.title, image.flatten())];
                edits.push(Edit::AddBookmark {
                    branch,
                    slot: BookmarkPosition::last_under(above.last().cloned()),
                });
                self.followed.bookmarks += 1;
            }
            above.push(bookmark.title.clone());
        }
        Ok(edits)
    }

    /// Carries the notes over. Notes that meet on one node are put one after the other.
    fn notes(&mut self, from: &Version, noted: &NodeSet) -> Result<impl Iterator<Item = Edit> + use<>> {
        let TreeContext { store, version, progress, .. } = self.context;
        let mut notes = BTreeMap::new();
        for id in noted.iter() {
            progress.check()?;
            let node = self.old.node(id)?;
            let note = store.note(from, id)?;
            let image = self.find(&node)?;
            let there =
                image.map(|image| notes.get(&image).cloned().map_or_else(|| store.note(version, image), Ok));
            let joined = there.transpose()?.map(|there: String| match there {
                _ if format!("\n{there}\n").contains(&format!("\n{note}\n")) => there,
                _ if there.is_empty() => note,
                _ => format!("{there}\n{note}"),
            });
            match image.zip(joined).filter(|(_, text)| text.len() <= Edit::MAX_NOTE_BYTES) {
                Some((image, text)) => {
                    notes.insert(image, text);
                    self.followed.notes += 1;
                }
                None => {
                    let title = title(self.old, &node)?;
                    self.followed.left_notes.add_whole(|| title);
                }
            }
        }
        Ok(notes.into_iter().map(|(node, text)| Edit::Note { node, text }))
    }
}
