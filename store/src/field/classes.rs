//! The classes of a field's nodes under one classification, arranged so that a row of pixels costs one look-up.

use std::ops::Range;

use super::classifier::Classifier;
use super::pyramid::{self, FIRST_LEVEL, Typical};
use super::{Class, Classification, Field, FieldInfo, Scale, file_name};
use crate::array::Items;
use crate::column::Folder;
use crate::{ArrayBuilder, NodeId, Result, Segment, Staging, Tree};

const FILES: [&str; 3] = ["classes", "pyramid", "inner"];
const HEAP_BYTES: usize = 1 << 20;

/// The class of each node of a tree, and the typical class of each aligned block of leaves.
pub struct Classes {
    scale: Scale,
    last_class: Class,
    /// It has a class for each leaf.
    leaves: Items<Class>,
    pyramid: Items<Class>,
    /// It has a class for each node id, up to the last inner node that has a value.
    inner: Items<Class>,
}

fn typical_for(scale: &Scale) -> Typical {
    if matches!(scale, Scale::Steps { .. }) { Typical::Median } else { Typical::Commonest }
}

impl Classes {
    /// Opens the stored classes of the standard classification.
    pub(super) fn open(folder: &Folder, info: &FieldInfo) -> Result<Self> {
        let [leaves, pyramid, inner] =
            FILES.map(|part| folder.column(&file_name(info.column, part)).map(Items::Stored));
        let last_class = match &info.scale {
            Scale::Categories { common, .. } => common.len() as Class + 1,
            Scale::Steps { .. } => Classification::STANDARD_STEPS,
        };
        Ok(Self { scale: info.scale.clone(), last_class, leaves: leaves?, pyramid: pyramid?, inner: inner? })
    }

    /// Sweeps the field's values. What does not fit the heap lies in working files.
    pub(super) fn compute(field: &Field, tree: &Tree, classifier: Classifier) -> Result<Self> {
        let _span = tracing::info_span!("classify", field = field.info.name).entered();
        let mut leaves = ArrayBuilder::new(tree.scratch(), HEAP_BYTES);
        let mut inner = ArrayBuilder::new(tree.scratch(), HEAP_BYTES);
        let pad = |classes: &mut ArrayBuilder<Class>, end: u32| {
            (classes.pushed()..end as usize).try_for_each(|_| classes.push(0))
        };
        let last_class = classifier.last_class();
        let scale = classifier.apply(field, |id, class| {
            let (rank, is_leaf) = tree.leaves_before(id)?;
            let classes = if is_leaf { &mut leaves } else { &mut inner };
            pad(classes, if is_leaf { rank.0 } else { id.0 })?;
            classes.push(class).map(|()| is_leaf)
        })?;
        pad(&mut leaves, tree.summary().leaves)?;
        let leaves = leaves.finish()?;
        let pyramid = pyramid::build(&leaves, last_class, typical_for(&scale), tree.scratch())?;
        let [leaves, pyramid, inner] = [leaves, pyramid, inner.finish()?].map(Items::Working);
        Ok(Self { scale, last_class, leaves, pyramid, inner })
    }

    /// Gives each state at a site a class, the commonest among the leaves first.
    pub(crate) fn of_states(tree: &Tree, segments: &[Segment]) -> Result<Self> {
        let each = |visit: &mut dyn FnMut(u8, [usize; 2]) -> Result<()>| {
            let mut start = NodeId::ROOT;
            segments.iter().try_for_each(|&Segment { end, state }| {
                let nodes = std::mem::replace(&mut start, end)..end;
                let rows = tree.leaf_cells(nodes.clone())?;
                visit(state, [(rows.end - rows.start) as usize, nodes.end.index() - nodes.start.index()])
            })
        };
        let mut counts = [None::<u32>; 256];
        each(&mut |state, [leaves, _]| {
            *counts[usize::from(state)].get_or_insert(0) += leaves as u32;
            Ok(())
        })?;
        let mut states =
            Vec::from_iter((1..127u8).filter_map(|state| Some((state, counts[usize::from(state)]?))));
        states.sort_by_key(|&(_, leaves)| std::cmp::Reverse(leaves));
        let mut class_of = [0; 256];
        states.iter().zip(1..).for_each(|(&(state, _), class)| class_of[usize::from(state)] = class);
        let mut builders = [(); 2].map(|()| ArrayBuilder::new(tree.scratch(), HEAP_BYTES));
        each(&mut |state, counts| {
            let same = [class_of[usize::from(state)]; 256];
            for (builder, count) in builders.iter_mut().zip(counts) {
                (0..count)
                    .step_by(same.len())
                    .try_for_each(|done| builder.extend(&same[..same.len().min(count - done)]))?;
            }
            Ok(())
        })?;
        let [leaves, inner] = builders.map(ArrayBuilder::finish);
        let leaves = leaves?;
        let last_class = states.len() as Class + 1;
        let pyramid = pyramid::build(&leaves, last_class, Typical::Commonest, tree.scratch())?;
        let common =
            states.into_iter().map(|(state, leaves)| (char::from(state).to_string(), leaves)).collect();
        let [leaves, pyramid, inner] = [leaves, pyramid, inner?].map(Items::Working);
        Ok(Self { scale: Scale::Categories { common, others: 0 }, last_class, leaves, pyramid, inner })
    }

    /// Stores them as the standard classes of the field with this number. Returns how many leaves have a class.
    pub(super) fn save(&self, staging: &Staging, column: usize) -> Result<u32> {
        for (part, items) in FILES.into_iter().zip([&self.leaves, &self.pyramid, &self.inner]) {
            staging.write_column(&file_name(column, part), items.all()?)?;
        }
        Ok(self.leaves.all()?.iter().filter(|&&class| class > 0).count() as u32)
    }

    pub(super) fn verify(&self) -> Result<()> {
        [&self.leaves, &self.pyramid, &self.inner].into_iter().try_for_each(Items::verify)
    }

    /// Returns whether these are categories that some inner nodes have too.
    pub(super) fn has_inner_categories(&self) -> bool {
        self.inner.len() > 0 && matches!(self.scale, Scale::Categories { .. })
    }

    /// Returns what the classes mean.
    pub fn scale(&self) -> &Scale {
        &self.scale
    }

    /// Returns the highest class: the number of steps, or the number of categories and one for all other values.
    pub fn steps(&self) -> Class {
        self.last_class
    }

    /// Returns the commonest category or the median step in a block of leaf ranks.
    ///
    /// The block's size must be a power of two, unless the tree's end cuts it short, and its start a multiple of that.
    pub fn typical(&self, leaves: Range<u64>) -> Result<Class> {
        let block = leaves.start as usize..leaves.end as usize;
        let level = block.len().next_power_of_two().ilog2();
        let class = if level < FIRST_LEVEL {
            typical_for(&self.scale).of_few(self.leaves.slice(block)?)
        } else {
            let index = pyramid::index(self.leaves.len(), level, block.start);
            self.pyramid.slice(index..index + 1)?[0]
        };
        Ok(class.min(self.last_class))
    }

    /// Returns the typical class of an aligned block that holds at least a quarter of these leaves. There must be some.
    pub fn typical_within(&self, leaves: Range<u64>) -> Result<Class> {
        let size = 1 << (leaves.end - leaves.start).div_ceil(2).ilog2();
        let start = leaves.start.next_multiple_of(size);
        self.typical(start..start + size)
    }

    /// Returns the class of the value that an inner node has itself.
    #[inline]
    pub fn inner_class(&self, id: NodeId) -> Result<Class> {
        if id.index() >= self.inner.len() {
            return Ok(0);
        }
        Ok(self.inner.slice(id.index()..id.index() + 1)?[0].min(self.last_class))
    }
}
