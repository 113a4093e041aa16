//! The colours that a view gives to a field's values.

use std::ops::Range;

use concertina_store::{Class, Field, NodeId, Result, Scale, Tree};

use crate::{Color, Theme, View};

/// The colour of each class of values, and what a legend says about them.
pub(crate) struct ColorKey {
    pub title: String,
    pub scale: Scale,
    /// The first is the colour of class 1. Class 0 holds the nodes without a value.
    colors: Vec<Color>,
}

impl ColorKey {
    pub fn new(title: &str, scale: Scale, theme: Theme) -> Self {
        let classes = match &scale {
            Scale::Categories { common, .. } => common.len() as Class + 1,
            Scale::Steps { .. } => Scale::STEPS,
        };
        let colors = (1..=classes).filter_map(|class| theme.class_color(&scale, class)).collect();
        Self { title: title.to_owned(), scale, colors }
    }

    /// Returns the number of the last class.
    pub fn classes(&self) -> Class {
        self.colors.len() as Class
    }

    /// Returns `None` for the class of nodes without a value.
    #[inline]
    pub fn color(&self, class: Class) -> Option<Color> {
        self.colors.get(usize::from(class.checked_sub(1)?)).or(self.colors.last()).copied()
    }
}

/// A field's values in classes, and the colours of those.
pub(crate) struct FieldColors<'a> {
    field: &'a Field,
    pub key: ColorKey,
}

impl<'a> FieldColors<'a> {
    /// Returns `None` if the tree has no such field. One that a view names may have gone with its table.
    pub fn new(tree: &'a Tree, _view: &View, name: &str, theme: Theme) -> Result<Option<Self>> {
        let Ok(field) = tree.field(name) else { return Ok(None) };
        Ok(Some(Self { field, key: ColorKey::new(&field.info.name, field.info.scale.clone(), theme) }))
    }

    /// Returns the colours of the field that colours the tree, if there is one.
    pub fn of_branches(tree: &'a Tree, view: &View, theme: Theme) -> Result<Option<Self>> {
        view.color_by.as_ref().map_or(Ok(None), |name| Self::new(tree, view, name, theme))
    }

    /// Returns the typical class of one block of the vertical axis's partition.
    pub fn typical(&self, leaves: Range<u64>) -> Result<Class> {
        self.field.typical(leaves)
    }

    /// Returns the typical class of a large block among any run of leaves.
    pub fn typical_within(&self, leaves: Range<u64>) -> Result<Class> {
        self.field.typical_within(leaves)
    }

    /// Returns the class of an inner node's own value, or 0 if it has none.
    pub fn inner_class(&self, id: NodeId) -> Result<Class> {
        Ok(self.field.inner_class(id))
    }
}
