//! How a view asks for a field's values to be grouped into colour classes, and what those classes then mean.

use serde::{Deserialize, Serialize};

/// The colour class of a value. It is 0 for no value; from 1 on, the classes follow the order of the [`Scale`].
pub type Class = u8;

/// A view's choice of how a field's values are grouped into classes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Classification {
    /// Numbers and dates get 32 steps, without their outliers. Other kinds get their 20 commonest values.
    #[default]
    Standard,
    /// So many of the commonest values get a class each, and all others share one.
    Commonest(u8),
    /// These values get a class each, in this order, and all others share one.
    Categories(Vec<String>),
    /// Numbers, dates or the middles of ranges get equal steps between two ends.
    Steps {
        /// The lower end, as a number or a date. By default it is that of the standard classification.
        low: Option<String>,
        /// The upper end, given in the same way.
        high: Option<String>,
        /// The number of steps.
        steps: u8,
    },
}

impl Classification {
    /// The number of values that have a class of their own in the standard classification.
    pub const STANDARD_CATEGORIES: usize = 20;
    /// The number of steps in the standard classification.
    pub const STANDARD_STEPS: Class = 32;
    /// The most categories or steps that a classification may have.
    pub const MOST_CLASSES: usize = 254;
}

/// What the classes of a field mean, as a legend shows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Scale {
    /// Each class is one value, and the class after the last holds all other values.
    Categories {
        /// The values that have a class, each with the number of leaves that have it.
        common: Vec<(String, u32)>,
        /// The number of leaves that have another value.
        others: u32,
    },
    /// The classes are equal steps between two values.
    Steps {
        /// The text of the lower end.
        low: String,
        /// The text of the upper end.
        high: String,
        /// For each end, whether some values lie beyond it. Those get the class at that end.
        is_clipped: [bool; 2],
    },
}
