//! Writes a field's columns, and derives the pyramid from its classes.

use super::{Class, FieldInfo, FieldKind, Scale, Tally, file_name, levels};
use crate::{Access, ColumnWriter, NodeId, Result, Staging, TextWriter, Tree};

/// The files of one field. `column` tells it from the others in its table.
#[derive(Clone, Copy)]
pub struct FieldColumns<'a> {
    staging: &'a Staging,
    column: usize,
}

impl<'a> FieldColumns<'a> {
    pub fn new(staging: &'a Staging, column: usize) -> Self {
        Self { staging, column }
    }

    pub fn text(self) -> TextWriter<'a> {
        TextWriter::new(self.staging, &file_name(self.column, "text"))
    }

    fn part(self, part: &str) -> ColumnWriter<'a, Class> {
        ColumnWriter::new(self.staging, &file_name(self.column, part))
    }

    /// Takes the nodes that have a class, in preorder.
    pub fn finish(
        self,
        tree: &Tree,
        (name, kind, scale): (String, FieldKind, Scale),
        classes: impl Iterator<Item = Result<(NodeId, Class)>>,
    ) -> Result<FieldInfo> {
        let (mut of_leaves, mut of_inner, mut leaves) = (self.part("classes"), self.part("inner"), 0);
        let pad = |column: &mut ColumnWriter<Class>, end: u32| {
            (column.bytes()..end.into()).try_for_each(|_| column.push(0))
        };
        for entry in classes {
            let (id, class) = entry?;
            let (rank, is_leaf) = tree.leaves_before(id)?;
            let (column, index) = if is_leaf { (&mut of_leaves, rank.0) } else { (&mut of_inner, id.0) };
            pad(column, index)?;
            column.push(class)?;
            leaves += u32::from(is_leaf);
        }
        pad(&mut of_leaves, tree.summary().leaves)?;
        of_leaves.finish()?;
        of_inner.finish()?;
        if leaves > 0 {
            self.write_pyramid(kind)?;
        } else {
            let mut pyramid = self.part("pyramid");
            pad(&mut pyramid, levels(tree.summary().leaves as usize).map(|(_, blocks)| blocks as u32).sum())?;
            pyramid.finish()?;
        }
        Ok(FieldInfo { name, kind, scale, leaves, column: self.column })
    }

    fn write_pyramid(self, kind: FieldKind) -> Result<()> {
        /// The levels above this one are so small that their tallies can be kept. Each finer one takes a sweep.
        const KEPT_LEVEL: u32 = 18;
        let seals = self.staging.seals_of(&file_name(self.column, "classes"));
        let column =
            self.staging.folder(&seals, Access::Sweep).column::<Class>(&file_name(self.column, "classes"))?;
        let (classes, mut pyramid) = (column.items(), self.part("pyramid"));
        let kept: Vec<_> = classes.chunks(1 << KEPT_LEVEL).map(Tally::of).collect();
        for (level, _) in levels(classes.len()) {
            if let Some(above) = level.checked_sub(KEPT_LEVEL) {
                let add = |sum: Tally, tally: &Tally| {
                    Tally(std::array::from_fn(|class| sum.0[class] + tally.0[class]))
                };
                let mut sums = kept.chunks(1 << above).map(|tallies| tallies.iter().fold(Tally::EMPTY, add));
                sums.try_for_each(|tally| pyramid.push(tally.typical(kind)))?;
            } else {
                classes
                    .chunks(1 << level)
                    .try_for_each(|block| pyramid.push(Tally::of(block).typical(kind)))?;
            }
        }
        pyramid.finish()
    }
}
