//! What a query can compare and a count can group by: a field, a value that every node has, or the state at a site.

use concertina_import::edits::without_noise;
use concertina_store::values::Site;
use concertina_store::{Field, NodeId, Result, Tree};

use crate::nearest_spelling;

/// The numbers that every node has, by their names.
pub(crate) const MEASURES: [(&str, Measure); 5] = [
    ("id", Measure::Id),
    ("length", Measure::Length),
    ("distance", Measure::Distance),
    ("depth", Measure::Depth),
    ("leaves", Measure::Leaves),
];
pub(crate) const NAME: &str = "name";

#[derive(Clone, Copy)]
pub(crate) enum Measure {
    Id,
    Length,
    Distance,
    Depth,
    Leaves,
}

pub(crate) enum Variable<'a> {
    Name,
    Measure(Measure),
    Field(&'a Field),
    Site(Site),
}

impl Measure {
    #[inline]
    pub fn of(self, tree: &Tree, id: NodeId) -> Result<Option<f64>> {
        let summary = tree.summary();
        Ok(match self {
            Self::Id => Some(id.0.into()),
            Self::Length => tree.length(id),
            Self::Distance if summary.total_length.is_none() => None,
            Self::Distance if summary.max_distance == 0.0 => Some(0.0),
            Self::Distance => Some(without_noise(tree.distances(id..id.next())?[0], summary.max_distance)),
            Self::Depth => Some(tree.depth(id)?.into()),
            Self::Leaves => Some(tree.node(id)?.leaves.into()),
        })
    }
}

impl<'a> Variable<'a> {
    /// Finds a variable. Where a field has the name of a built-in one, `prefers_field` decides. The error is only the cause.
    pub fn named(tree: &'a Tree, name: &str, prefers_field: bool) -> Result<Self, String> {
        let field = tree.field(name).ok().map(Self::Field);
        let measure =
            MEASURES.iter().find(|(known, _)| *known == name).map(|&(_, measure)| Self::Measure(measure));
        let built_in = measure.or((name == NAME).then_some(Self::Name));
        if let Some(variable) = if prefers_field { field.or(built_in) } else { built_in.or(field) } {
            return Ok(variable);
        }
        if name.starts_with("site:") {
            let misspelt = || "a site is written as site:241, or as site:S:501".to_owned();
            return Site::of_field_name(name).map(Self::Site).ok_or_else(misspelt);
        }
        let advice =
            nearest_spelling(name, Self::names(tree)).map(|known| format!("; did you mean {known:?}?"));
        Err(format!("there is no field {name:?}{}", advice.unwrap_or_default()))
    }

    /// Lists the tree's fields, and then the built-in variables.
    pub fn names(tree: &Tree) -> impl Iterator<Item = &str> {
        let fields = tree.fields().iter().map(|field| field.info.name.as_str());
        fields.chain([NAME]).chain(MEASURES.iter().map(|(name, _)| *name))
    }
}
