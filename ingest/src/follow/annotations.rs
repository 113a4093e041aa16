//! Finds the nodes of marks and notes in the new tree: a leaf by its name, and a clade by its best corresponding node.

use std::collections::BTreeMap;

use concertina_store::{
    Access, Annotations, Bookmark, Counterpart, Edit, Index, LeafRank, MarkSet, Node, NodeId, NodeSet,
    RowSet, Slot, Tree, Version,
};

use super::{Followed, Route, ViewCarrier, namesake};
use crate::compare::title;
use crate::spill::Gatherer;
use crate::{Result, Stage, Workbench};

struct Carrier<'a> {
    bench: Workbench<'a>,
    old: &'a Tree,
    route: &'a Route,
    /// Each tree's nodes that have no leaf in the other, if clades are found by comparison.
    unshared: Option<[NodeSet; 2]>,
    followed: &'a mut Followed,
}

/// `bench` is for the new version.
pub(super) fn carry(
    bench: Workbench,
    (from, annotations): (&Version, &Annotations),
    route: &Route,
    carry_view: Option<ViewCarrier>,
    followed: &mut Followed,
) -> Result<Vec<Edit>> {
    let Workbench { store, version, progress, .. } = bench;
    // The same file again may be there to replace a damaged tree, which then is not to be read.
    let old = (!matches!(route, Route::Same)).then(|| store.tree(from, Access::Sweep)).transpose()?;
    let unshared = match route {
        Route::Compared(comparison) => {
            Some([comparison.sides[0].unshared()?, comparison.sides[1].unshared()?])
        }
        _ => None,
    };
    let (existing, mut edits) = (store.annotations(version, None)?, Vec::new());
    let mut carrier = Carrier { bench, old: old.as_ref().unwrap_or(bench.tree), route, unshared, followed };
    progress.begin(Stage::Matching, annotations.sets.iter().map(|set| u64::from(set.nodes.len())).sum());
    let widths = [from, version].map(|version| version.summary.alignment.map(|alignment| alignment.columns));
    // Each new set goes on top, so the last is added first.
    for set @ MarkSet { name, color, is_hidden, .. } in annotations.sets.iter().rev() {
        edits.push(Edit::Mark { set: name.clone(), nodes: carrier.set(set)? });
        if !set.cells.is_empty() && widths[1].is_some_and(|width| Some(width) != widths[0]) {
            carrier.followed.left_cells.add_whole(|| name.clone());
        } else if !set.cells.is_empty() {
            edits.push(Edit::MarkCells {
                set: name.clone(),
                cells: set.cells.map_rows(|rows| carrier.rows(rows))?,
            });
        }
        if existing.set(name).is_err() {
            edits.push(Edit::Recolor { set: name.clone(), color: *color });
            edits.push(Edit::Hide { set: name.clone(), is_hidden: *is_hidden });
        }
        carrier.followed.sets += 1;
    }
    edits.extend(carrier.notes(from, &annotations.noted)?);
    edits.extend(carrier.bookmarks(&annotations.index, &existing.index)?);
    for name in annotations.views.iter().filter(|name| !existing.views.contains(name)) {
        let partner = |id: NodeId| Ok(carrier.image(&carrier.old.node(id)?)?.map(|image| image.id));
        let json = store.saved_view(from, name)?;
        if let Some(json) =
            carry_view.map_or(Ok(None), |carry| carry(&json, [carrier.old, bench.tree], &partner))?
        {
            edits.push(Edit::SaveView { name: name.clone(), json: Some(json) });
            carrier.followed.views += 1;
        }
    }
    Ok(edits)
}

impl Carrier<'_> {
    fn image(&self, node: &Node) -> concertina_store::Result<Option<Counterpart>> {
        let best = self.route.image(node.id)?;
        match &self.unshared {
            Some([_, unshared]) => namesake::prefer([self.old, self.bench.tree], node, best, unshared),
            None => Ok(best),
        }
    }

    /// A node's image. If that is another clade than it was, the user is told. `owner` says whose node it is.
    fn find(&mut self, node: &Node, owner: &str) -> Result<Option<NodeId>> {
        let image = self.image(node)?;
        if let Some(overlap) = image.and_then(|image| image.overlap) {
            let title =
                self.followed.broken_clades.wants_example().then(|| title(self.old, node)).transpose()?;
            self.followed.broken_clades.add_whole(|| {
                format!(
                    "{} ({owner}): {} of its {} shared leaves stay together, with {} others",
                    title.unwrap_or_default(),
                    overlap.both,
                    overlap.both + overlap.left,
                    overlap.joined
                )
            });
        }
        Ok(image.map(|image| image.id))
    }

    fn set(&mut self, set: &MarkSet) -> Result<NodeSet> {
        let (mut nodes, owner) = (Gatherer::new(&self.bench.room()), format!("marked in {:?}", set.name));
        for mut range in set.nodes.ranges() {
            while !range.is_empty() {
                let node = self.old.node(range.start)?;
                let is_clade = self.unshared.is_some() && node.end <= range.end;
                range.start = if is_clade { node.end } else { node.id.next() };
                self.bench.progress.advance((range.start.0 - node.id.0).into())?;
                let image = self.find(&node, &owner)?;
                if let Some(image) = image {
                    nodes.push(if is_clade {
                        self.bench.tree.node(image)?.nodes()
                    } else {
                        image..image.next()
                    })?;
                }
                match self.unshared.clone().filter(|_| is_clade) {
                    Some([unshared, _]) => {
                        let mut gone =
                            unshared.within(node.nodes()).flat_map(|part| part.start.0..part.end.0);
                        gone.try_for_each(|id| self.note_gone(NodeId(id), &owner))?;
                    }
                    None if image.is_none() => self.note_gone(node.id, &owner)?,
                    None => {}
                }
            }
        }
        nodes.finish()
    }

    /// Whole columns stay whole.
    fn rows(&self, rows: &RowSet) -> Result<RowSet> {
        let (new, mut found) = (self.bench.tree, Gatherer::new(&self.bench.room()));
        if rows.len() == self.old.summary().leaves {
            return Ok(RowSet::of_range(0..new.summary().leaves));
        }
        for row in rows.ranges().flatten() {
            if let Some(image) = self.route.image(self.old.leaf(LeafRank(row))?)? {
                found.push_row(new.leaves_before(image.id)?.0.0)?;
            }
        }
        found.finish_rows()
    }

    fn note_gone(&mut self, id: NodeId, owner: &str) -> Result<()> {
        let (node, gone) = (self.old.node(id)?, &mut self.followed.gone_leaves);
        if node.is_leaf() && self.old.same_path_in(self.bench.tree, id)?.is_none() {
            let title = gone.wants_example().then(|| title(self.old, &node)).transpose()?;
            gone.add_whole(|| format!("{} ({owner})", title.unwrap_or_default()));
        }
        Ok(())
    }

    /// Those whose title the new version has already are left as it has them.
    fn bookmarks(&mut self, index: &Index, existing: &Index) -> Result<Vec<Edit>> {
        let (mut edits, mut above) = (Vec::new(), Vec::<String>::new());
        for bookmark in index.bookmarks() {
            above.truncate(bookmark.depth);
            if existing.get(&bookmark.title).is_err() {
                let node = bookmark.node().map(|id| self.old.node(id)).transpose()?;
                let image = node.map(|node| self.find(&node, "has a bookmark")).transpose()?;
                if image == Some(None) {
                    self.followed.left_bookmarks.add_whole(|| bookmark.title.clone());
                }
                let branch = vec![Bookmark::new(&bookmark.title, image.flatten())];
                edits.push(Edit::AddBookmark { branch, slot: Slot::last_under(above.last().cloned()) });
                self.followed.bookmarks += 1;
            }
            above.push(bookmark.title.clone());
        }
        Ok(edits)
    }

    /// Notes that meet on one node are put one after the other.
    fn notes(&mut self, from: &Version, noted: &NodeSet) -> Result<impl Iterator<Item = Edit> + use<>> {
        let (Workbench { store, version, progress, .. }, mut notes) = (self.bench, BTreeMap::new());
        for id in noted.iter() {
            progress.check()?;
            let (node, note) = (self.old.node(id)?, store.note(from, id)?);
            let image = self.find(&node, "has a note")?;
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
