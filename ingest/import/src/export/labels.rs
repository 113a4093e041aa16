//! A node's name, length and comments in Newick.

use concertina_store::{Comments, NodeId, TextCursor, Tree};

use super::Output;
use super::branch_marks::BranchMarks;
use crate::attributes::{comments_in, each_attribute, join_support, put_pair};
use crate::{Label, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Plain,
    Newick,
    WithFields,
    /// Named tips are numbered from 1, for `TRANSLATE`. A node has one comment, since some readers take no more.
    Nexus,
    /// It is no Newick, but nests in the same way.
    Auspice,
}

pub(super) struct Labels<'a> {
    tree: &'a Tree,
    dialect: Dialect,
    names: Option<TextCursor<'a>>,
    comments: TextCursor<'a>,
    fields: Vec<(&'a str, TextCursor<'a>)>,
    /// The first so many of `fields` describe nodes. An edited label has the values of the others as attributes.
    node_fields: usize,
    /// The attributes that plain Newick has in the place of a name.
    supports: Vec<&'a str>,
    has_branch_marks: bool,
    tips: u32,
    /// How many nodes had a name in the place that their support needed.
    pub supports_left_out: u64,
}

impl Output<'_> {
    /// Writes a name, in quotes if it needs them. Without quotes, readers that follow the standard take an underscore
    /// for a space. The other characters are Newick's own, or those that Nexus splits names at.
    pub(super) fn name(&mut self, name: &str, dialect: Dialect) {
        let is_special = |byte: u8| match byte {
            b'_' => dialect != Dialect::Plain,
            b'-' | b'+' | b'*' | b'/' | b'<' | b'>' | b'`' => dialect == Dialect::Nexus,
            _ => {
                byte <= b' '
                    || matches!(
                        byte,
                        b'(' | b')'
                            | b'['
                            | b']'
                            | b'\''
                            | b':'
                            | b';'
                            | b','
                            | b'"'
                            | b'{'
                            | b'}'
                            | b'='
                            | b'\\'
                    )
            }
        };
        // At the start of a file, these would be taken for the sign of another format.
        if name.bytes().any(is_special) || name.starts_with(['\u{feff}', '#', '<', '>']) {
            self.quoted("'", name);
        } else {
            self.text(name);
        }
    }
}

impl Dialect {
    pub fn has_tables(self) -> bool {
        matches!(self, Self::WithFields | Self::Nexus | Self::Auspice)
    }

    /// Returns what opens a list of children, what closes it, and what ends the tree.
    pub fn punctuation(self) -> [&'static str; 3] {
        if self == Self::Auspice { ["{\"children\":[", "],", "}\n"] } else { ["(", ")", ";\n"] }
    }
}

impl<'a> Labels<'a> {
    /// `moved` are the columns of tables that edited labels have as attributes.
    pub fn new(tree: &'a Tree, has_names: bool, dialect: Dialect, moved: &[&str]) -> Self {
        let fields = tree.joined_fields().iter().filter(|_| dialect.has_tables());
        let mut fields: Vec<_> =
            fields.map(|field| (field.info.name.as_str(), field.text().cursor())).collect();
        fields.sort_by_key(|(name, _)| moved.contains(name));
        Self {
            tree,
            dialect,
            names: has_names.then(|| tree.names()),
            comments: tree.comments(),
            node_fields: fields.partition_point(|(name, _)| !moved.contains(name)),
            fields,
            supports: if dialect == Dialect::Plain { tree.summary().main_supports() } else { Vec::new() },
            has_branch_marks: dialect != Dialect::Nexus && BranchMarks::are_in(tree),
            tips: 0,
            supports_left_out: 0,
        }
    }

    /// Writes a node's label, or the name and the comments of `edited` in its place. `is_tip` is true of an inner node
    /// too, if nothing below it is written.
    pub fn write(
        &mut self,
        (id, edited): (NodeId, Option<&Label>),
        length: Option<f64>,
        is_tip: bool,
        output: &mut Output,
    ) -> Result<()> {
        let (name, comments) = match edited {
            Some(label) => {
                [&label.name, &label.comments].map(|text| str::from_utf8(text).unwrap_or_default()).into()
            }
            None => (self.names.as_mut().map_or(Ok(""), |names| names.get(id))?, self.comments.get(id)?),
        };
        let mut comments = Comments::from_stored(comments);
        let count = if edited.is_some() { self.node_fields } else { self.fields.len() };
        let fields = &mut self.fields[..count];
        if self.dialect == Dialect::Auspice {
            output.text(if is_tip { "{" } else { "" });
            return super::auspice::finish_node(
                self.tree,
                (id, name),
                &all_values(&comments, fields, id, !is_tip)?,
                output,
            );
        }
        let mut marks = BranchMarks::default();
        let unmarked;
        if self.has_branch_marks {
            unmarked = comments.places().map(|place| marks.take_from(place));
            [comments.after_name, comments.before_length, comments.after_length] =
                unmarked.each_ref().map(String::as_str);
        }
        let from_attributes;
        if !is_tip && comments.support.is_empty() && !self.supports.is_empty() {
            from_attributes = supports_among(&comments, &self.supports);
            comments.support = if name.is_empty() { &from_attributes } else { "" };
            self.supports_left_out += u64::from(!name.is_empty() && !from_attributes.is_empty());
        }
        match (is_tip, comments.support) {
            (true, _) if self.dialect == Dialect::Nexus && !name.is_empty() => {
                self.tips += 1;
                output.integer(self.tips);
            }
            (true, _) => output.name(name, self.dialect),
            // Quotes tell a number that is a name from a support.
            (_, "") if !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit()) => {
                output.quoted("'", name)
            }
            (_, "") => output.name(name, self.dialect),
            (_, support) => output.name(
                &join_support(support, name),
                if name.is_empty() { Dialect::Plain } else { self.dialect },
            ),
        }
        output.text(&marks.after_name);
        let merged;
        // Some readers cannot have a comment between the colon and the length.
        let [before, after]: [&[&str]; 2] = match self.dialect {
            Dialect::Plain | Dialect::Auspice => [&[], &[]],
            Dialect::Nexus | Dialect::WithFields => {
                merged = merge(&comments, fields, id, !is_tip, self.dialect == Dialect::Nexus)?;
                [&[&merged[0]], &[&merged[1]]]
            }
            Dialect::Newick => [&[comments.after_name], &[comments.before_length, comments.after_length]],
        };
        before.iter().for_each(|comment| output.text(comment));
        if let Some(length) = length {
            output.text(":");
            output.number(length);
        }
        output.text(&marks.after_length);
        after.iter().for_each(|comment| output.text(comment));
        Ok(())
    }

    /// Returns all of a row's attributes in one comment.
    pub fn of_row(&mut self, id: NodeId) -> Result<String> {
        Ok(merge(&Comments::from_stored(self.comments.get(id)?), &mut self.fields, id, false, true)?.concat())
    }
}

/// Returns the values of these attributes as one label, such as `81.4/96`, or nothing if the node has none of them.
fn supports_among(comments: &Comments, keys: &[&str]) -> String {
    let mut values = vec![String::new(); keys.len()];
    each_attribute(comments, true, |key, value| {
        if let Some(index) =
            keys.iter().position(|known| *known == key).filter(|&index| values[index].is_empty())
        {
            value.clone_into(&mut values[index]);
        }
    });
    values.join("/").trim_end_matches('/').to_owned()
}

/// Returns the attributes of the node and those of its branch, as a comment each or both in the first.
fn merge(
    comments: &Comments,
    fields: &mut [(&str, TextCursor)],
    id: NodeId,
    is_inner: bool,
    is_one: bool,
) -> Result<[String; 2]> {
    let mut merged = [String::new(), String::new()];
    let mut of_branch = Vec::new();
    for comment in
        comments.places()[1..].iter().flat_map(|place| comments_in(place)).filter(|other| !other.is_nhx())
    {
        comment.each_pair(|key, _| of_branch.push(key.to_owned()));
    }
    // What the label has is not said again.
    let mut in_label = Vec::new();
    each_attribute(&Comments { support: comments.support, ..Comments::default() }, is_inner, |key, _| {
        in_label.push(key.to_owned())
    });
    for (key, value) in all_values(comments, fields, id, is_inner)? {
        let is_own = fields.iter().all(|(name, _)| *name != key);
        if !(is_own && in_label.contains(&key)) {
            put_pair(&mut merged[usize::from(is_own && of_branch.contains(&key))], &key, &value);
        }
    }
    if let ([node, branch], true) = (&mut merged, is_one)
        && !node.is_empty()
    {
        node.push_str(&std::mem::take(branch).replacen("[&", ",", 1));
    }
    Ok(merged.map(|comment| if comment.is_empty() { comment } else { comment + "]" }))
}

/// Lists a node's values, each key once. A table's fields replace the tree's own.
fn all_values(
    comments: &Comments,
    fields: &mut [(&str, TextCursor)],
    id: NodeId,
    is_inner: bool,
) -> Result<Vec<(String, String)>> {
    let mut pairs = Vec::<(String, String)>::new();
    each_attribute(comments, is_inner, |key, value| {
        if pairs.iter().all(|(other, _)| other != key) && fields.iter().all(|(name, _)| *name != key) {
            pairs.push((key.to_owned(), value.to_owned()));
        }
    });
    for (name, values) in fields {
        let value = values.get(id)?;
        pairs.extend((!value.is_empty()).then(|| ((*name).to_owned(), value.to_owned())));
    }
    Ok(pairs)
}
