//! What a node's label says: its name, and its values of the fields that are shown at the branches.

use concertina_store::{FieldInfo, FieldKind, NodeId, Result, TextCursor, Tree};

/// No label has room for more characters than this.
const MOST_CHARACTERS: usize = 2000;

pub(crate) struct Texts<'a> {
    tree: &'a Tree,
    names: TextCursor<'a>,
    fields: Vec<(&'a FieldInfo, TextCursor<'a>)>,
}

impl<'a> Texts<'a> {
    /// Opens the names and the given fields. A missing field is skipped, since one that a view names may have
    /// gone with its table.
    pub fn new(tree: &'a Tree, fields: &[String]) -> Self {
        let fields = fields.iter().filter_map(|name| tree.field(name).ok());
        Self {
            tree,
            names: tree.names(),
            fields: fields.map(|field| (&field.info, field.text().cursor())).collect(),
        }
    }

    /// Returns a node's label. A path gives its last part. Supports stand together, as in `81.4/96`, and a
    /// leaf's support is left out because it says nothing.
    pub fn of(&mut self, id: NodeId) -> Result<String> {
        let mut name = self.names.get(id)?;
        if self.tree.summary().is_folder() && id != NodeId::ROOT {
            name = name.rsplit('/').next().unwrap_or(name);
        }
        let mut text = name.chars().take(MOST_CHARACTERS).collect::<String>();
        let mut follows_support = false;
        for (info, values) in &mut self.fields {
            let value = values.get(id)?;
            let is_support = FieldInfo::names_a_support(&info.name);
            if !(value.is_empty() || is_support && self.tree.leaves_before(id)?.1) {
                text += if text.is_empty() {
                    ""
                } else if is_support && follows_support {
                    "/"
                } else {
                    " · "
                };
                let number = (info.kind == FieldKind::Number).then(|| shortened(value)).flatten();
                text.extend(number.as_deref().unwrap_or(value).chars().take(MOST_CHARACTERS));
                follows_support = is_support;
            }
        }
        Ok(text)
    }
}

/// Rounds a long fraction to three significant digits, but to no fewer than two decimals.
fn shortened(written: &str) -> Option<String> {
    let number: f64 =
        written.parse().ok().filter(|_| written.len() > 5 && written.contains(['.', 'e', 'E']))?;
    let rounded = if number.abs() < 10.0 { format!("{number:.2e}") } else { format!("{number:.2}") };
    Some(crate::short_number(rounded.parse().ok()?))
}
