//! Newick has one label for both a node's name and its branch's support. Rerooting has to tell them apart.

use concertina_store::Tree;

use crate::{Error, Result};

/// Bootstrap counts go up to this. A tree with greater numbers uses numbers as names.
const MOST: f64 = 1000.0;

#[derive(Default)]
pub(super) struct Supports {
    numbers_are_names: bool,
}

impl Supports {
    pub fn of(tree: &Tree) -> Result<Self> {
        let (names, mut numbers_are_names) = (tree.name_column(), false);
        let visit = |id, name: &[u8]| {
            let is_large = fast_float2::parse::<f64, _>(name).is_ok_and(|number| number > MOST);
            numbers_are_names |= is_large && !tree.leaves_before(id)?.1;
            Ok::<_, Error>(())
        };
        names.scan(0..if tree.summary().named_inner > 0 { names.blocks() } else { 0 }, |_| true, visit)?;
        Ok(Self { numbers_are_names })
    }

    /// The support and the name in an inner node's label: `95`, `81.4/96`, `Aves`, or as GTDB has it `95:g__Vibrio`.
    pub fn split<'t>(&self, label: &'t str) -> (&'t str, &'t str) {
        let is_value = |part: &str| part.parse().is_ok_and(|value: f64| value.abs() <= MOST);
        let (head, name) = label.split_once(':').unwrap_or((label, ""));
        let is_support = head.split('/').any(is_value)
            && head.split('/').all(|part| is_value(part) || matches!(part, "" | "-" | "NA"));
        if is_support && !self.numbers_are_names { (head, name) } else { ("", label) }
    }

    pub fn join(support: &str, name: &str) -> String {
        [support, name].join(if support.is_empty() || name.is_empty() { "" } else { ":" })
    }
}
