//! Turns a classification into a rule that gives each value its class, and applies the rule to a field.

use super::HashMap;

use super::survey::{CommonValues, Landmark, Spread};
use super::{Class, Classification, Field, FieldKind, Scale};
use crate::values::{Quantity, number};
use crate::{Error, NodeId, Result, Tree};

/// The rule that gives a value its class.
pub(super) enum Classifier {
    Categories(Vec<String>),
    Steps { ends: [Landmark; 2], steps: Class },
}

impl Classifier {
    /// Works out what a classification leaves open, such as which values are the commonest among the leaves.
    pub fn chosen(field: &Field, tree: &Tree, classification: &Classification) -> Result<Self> {
        let count = match classification {
            Classification::Standard => Classification::STANDARD_CATEGORIES,
            Classification::Categories(values) => values.len(),
            Classification::Commonest(count) | Classification::Steps { steps: count, .. } => {
                usize::from(*count)
            }
        };
        if !(1..=Classification::MOST_CLASSES).contains(&count) {
            return Err(Error::Refused(format!(
                "a field can have 1 to {} colours",
                Classification::MOST_CLASSES
            )));
        }
        Ok(match classification {
            Classification::Categories(values) => Self::Categories(values.clone()),
            Classification::Steps { low, high, steps } => {
                Self::Steps { ends: ends(field, [low, high])?, steps: *steps }
            }
            Classification::Standard | Classification::Commonest(_) => {
                let [mut of_inner, mut of_leaves] = [(); 2].map(|()| CommonValues::default());
                each_text(field, |id, text| {
                    if tree.leaves_before(id)?.1 { &mut of_leaves } else { &mut of_inner }.see(text);
                    Ok(())
                })?;
                let mut common = of_leaves.finish(count);
                let mut further = of_inner.finish(2 * count);
                further.retain(|value| !common.contains(value));
                common.extend(further);
                common.truncate(count);
                Self::Categories(common)
            }
        })
    }

    /// Returns the highest class that it gives.
    pub fn last_class(&self) -> Class {
        match self {
            Self::Categories(values) => values.len() as Class + 1,
            Self::Steps { steps, .. } => *steps,
        }
    }

    /// Visits the nodes that have a class, in preorder, and returns the legend. `visit` says whether the node is
    /// a leaf, since a legend counts only those.
    pub fn apply(self, field: &Field, visit: impl FnMut(NodeId, Class) -> Result<bool>) -> Result<Scale> {
        match self {
            Self::Categories(values) => by_category(field, values, visit),
            Self::Steps { ends, steps } => by_step(field, ends, steps, visit),
        }
    }
}

fn each_text(field: &Field, mut visit: impl FnMut(NodeId, &str) -> Result<()>) -> Result<()> {
    let read = |id: NodeId, text: &[u8]| visit(id, str::from_utf8(text).unwrap_or_default());
    field.text.scan(0..field.text.blocks(), |_| true, read)
}

/// Reads the ends that are given, and takes the others from the standard classification or from the values.
fn ends(field: &Field, given: [&Option<String>; 2]) -> Result<[Landmark; 2]> {
    let kind = field.info.kind;
    let refused = |cause: String| Error::Refused(format!("the field {:?} {cause}", field.info.name));
    let read = |text: &String| {
        let position =
            if kind == FieldKind::Range { number(text) } else { kind.quantity(text).map(Quantity::position) };
        let position = position.ok_or_else(|| refused(format!("has no place for {text:?} on its scale")))?;
        Ok::<_, Error>(Landmark { position, text: text.clone() })
    };
    let usual = match &field.info.scale {
        Scale::Steps { low, high, .. } => [read(low)?, read(high)?],
        Scale::Categories { .. } => {
            let mut spread = Spread::default();
            for part in 0..field.parts() {
                field.each_quantity(part, |_, value| {
                    spread.see(value.position(), || value.position().to_string());
                    Ok::<_, Error>(())
                })?;
            }
            spread
                .finish()
                .ok_or_else(|| refused("has no numbers, dates or ranges to put on a scale".to_owned()))?
        }
    };
    let [usual_low, usual_high] = usual;
    let low = given[0].as_ref().map_or(Ok(usual_low), read)?;
    let high = given[1].as_ref().map_or(Ok(usual_high), read)?;
    if low.position > high.position {
        return Err(refused(format!("cannot have a scale from {} down to {}", low.text, high.text)));
    }
    Ok([low, high])
}

fn by_category(
    field: &Field,
    values: Vec<String>,
    mut visit: impl FnMut(NodeId, Class) -> Result<bool>,
) -> Result<Scale> {
    let others = values.len() as Class + 1;
    // Of a value that is listed twice, the first class counts.
    let classes: HashMap<&[u8], Class> = values.iter().map(String::as_bytes).zip(1..others).rev().collect();
    let class_of = |text: &[u8]| classes.get(text).copied().unwrap_or(others);
    let mut counts = [0u32; 256];
    let mut take = |id: NodeId, class: Class| {
        counts[usize::from(class)] += u32::from(visit(id, class)?);
        Ok::<_, Error>(())
    };
    match field.dictionary().filter(|_| field.info.kind == FieldKind::Category) {
        Some(dictionary) => {
            let by_code = dictionary.map(class_of)?;
            (0..field.parts())
                .try_for_each(|part| dictionary.each_code(part, &by_code, |id, &class| take(id, class)))?;
        }
        None => field.text.scan(0..field.text.blocks(), |_| true, |id, text| take(id, class_of(text)))?,
    }
    let common = values.iter().cloned().zip(counts[1..].iter().copied()).collect();
    Ok(Scale::Categories { common, others: counts[usize::from(others)] })
}

fn by_step(
    field: &Field,
    [low, high]: [Landmark; 2],
    steps: Class,
    mut visit: impl FnMut(NodeId, Class) -> Result<bool>,
) -> Result<Scale> {
    let mut is_clipped = [false; 2];
    for part in 0..field.parts() {
        field.each_quantity(part, |id, value| {
            let position = value.position();
            is_clipped[0] |= position < low.position;
            is_clipped[1] |= position > high.position;
            // Halves cannot overflow, and 0/0 gives the first step.
            let along = (position / 2.0 - low.position / 2.0) / (high.position / 2.0 - low.position / 2.0);
            visit(id, 1 + ((along * f64::from(steps)) as Class).min(steps - 1)).map(drop)
        })?;
    }
    Ok(Scale::Steps { low: low.text, high: high.text, is_clipped })
}
