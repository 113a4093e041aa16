//! Gives leaves the values that they are counted by.

use std::borrow::Cow;
use std::hash::Hash;
use std::ops::Range;

use concertina_import::{Error, Result, TreeContext};
use concertina_store::values::Quantity;
use concertina_store::{Dictionary, Field, FieldKind, NodeId, TextColumn, Tree};

use super::HashMap;
use crate::mutations::SiteStates;
use crate::variable::{Measure, Variable};

pub(super) enum Grouping<'a> {
    Text(&'a TextColumn),
    /// The texts start with an empty one, and `numbers` leads from a code to its text.
    Codes {
        field: &'a Field,
        dictionary: Dictionary<'a>,
        numbers: Vec<u32>,
        texts: Vec<String>,
    },
    Dates(&'a Field, Period),
    Measure(Measure),
    Site(SiteStates),
}

#[derive(Clone, Copy)]
pub(super) enum Period {
    Year,
    Month,
    Week,
}

/// The values of some leaves: for each leaf, the index of its text.
pub(super) struct Labels<'a> {
    pub codes: Vec<u32>,
    pub texts: Cow<'a, [String]>,
}

impl Period {
    /// Names the period in which the date `YYYYMMDD` lies. The name is empty if the date is too vague for that.
    fn of(self, date: u32) -> String {
        let [year, month, day] = [date / 10_000, date / 100 % 100, date % 100];
        match self {
            Self::Year if year > 0 => year.to_string(),
            Self::Month if month > 0 => format!("{year}-{month:02}"),
            Self::Week if let Ok(date) = jiff::civil::Date::new(year as i16, month as i8, day as i8) => {
                format!("{}-W{:02}", date.iso_week_date().year(), date.iso_week_date().week())
            }
            _ => String::new(),
        }
    }
}

impl<'a> Grouping<'a> {
    pub fn named(context: TreeContext<'a>, name: &str) -> Result<Self> {
        let tree = context.tree;
        let periods = [(":year", Period::Year), (":month", Period::Month), (":week", Period::Week)];
        let in_periods =
            periods.iter().find_map(|&(ending, period)| Some((name.strip_suffix(ending)?, period)));
        if let Some((name, period)) = in_periods.filter(|_| tree.field(name).is_err()) {
            return match Variable::named(tree, name, true).map_err(Error::Query)? {
                Variable::Field(field) if field.info.kind == FieldKind::Date => {
                    Ok(Self::Dates(field, period))
                }
                _ => Err(Error::Query(format!(
                    "{name:?} is not a field of dates, so it has no years, months or weeks"
                ))),
            };
        }
        Ok(match Variable::named(tree, name, true).map_err(Error::Query)? {
            Variable::Name => Self::Text(tree.name_column()),
            Variable::Measure(measure) => Self::Measure(measure),
            Variable::Site(site) => Self::Site(SiteStates::of(context, &site)?),
            Variable::Field(field) => {
                match field.dictionary().filter(|_| field.info.kind == FieldKind::Category) {
                    Some(dictionary) => {
                        let mut texts = vec![String::new()];
                        let numbers = dictionary.map(|text| {
                            texts.push(String::from_utf8_lossy(text).into_owned());
                            texts.len() as u32 - 1
                        })?;
                        Self::Codes { field, dictionary, numbers, texts }
                    }
                    None => Self::Text(field.text()),
                }
            }
        })
    }

    /// Labels some leaves of one block, which are in preorder.
    pub fn label(&self, tree: &Tree, block: Range<NodeId>, leaves: &[NodeId]) -> Result<Labels<'_>> {
        // A sweep of a field gives a number to every node of the block that has a value.
        let mut by_node = Vec::new();
        let mut put = |id: NodeId, number: u32| {
            by_node.resize((block.end.0 - block.start.0) as usize, 0);
            by_node
                .get_mut(id.0.wrapping_sub(block.start.0) as usize)
                .into_iter()
                .for_each(|slot| *slot = number);
            Ok::<_, Error>(())
        };
        let of_leaf =
            |by_node: &[u32], id: NodeId| by_node.get((id.0 - block.start.0) as usize).copied().unwrap_or(0);
        match self {
            Self::Codes { field, dictionary, numbers, texts } => {
                for part in field.parts_among(block.clone())? {
                    dictionary.each_code(part, numbers, |id, &number| put(id, number))?;
                }
                Ok(Labels {
                    codes: leaves.iter().map(|&id| of_leaf(&by_node, id)).collect(),
                    texts: texts.into(),
                })
            }
            Self::Dates(field, period) => {
                for part in field.parts_among(block.clone())? {
                    field.each_quantity(part, |id, value| match value {
                        Quantity::Date(date) => put(id, date.packed()),
                        _ => Ok(()),
                    })?;
                }
                interned(leaves, |id| Ok(of_leaf(&by_node, id)), |&date| period.of(date))
            }
            Self::Text(column) => {
                let mut texts = column.cursor();
                interned(leaves, |id| Ok(texts.get(id)?.to_owned()), String::clone)
            }
            Self::Measure(measure) => interned(
                leaves,
                |id| Ok(measure.of(tree, id)?.map(f64::to_bits)),
                |bits| bits.map(|bits| f64::from_bits(bits).to_string()).unwrap_or_default(),
            ),
            Self::Site(states) => {
                interned(leaves, |id| Ok(states.of_node(id)), |state| String::from_iter(state.as_ref()))
            }
        }
    }
}

/// Labels leaves by a key. A key is turned into its text only once, and keys with the same text get the same code.
fn interned<K: Hash + Eq>(
    leaves: &[NodeId],
    mut key_of: impl FnMut(NodeId) -> Result<K>,
    text_of: impl Fn(&K) -> String,
) -> Result<Labels<'static>> {
    let mut by_key = HashMap::<K, u32>::default();
    let mut by_text = HashMap::<String, u32>::default();
    let mut texts = Vec::new();
    let mut codes = Vec::with_capacity(leaves.len());
    for &id in leaves {
        codes.push(*by_key.entry(key_of(id)?).or_insert_with_key(|key| {
            *by_text.entry(text_of(key)).or_insert_with_key(|text| {
                texts.push(text.clone());
                texts.len() as u32 - 1
            })
        }));
    }
    Ok(Labels { codes, texts: texts.into() })
}
