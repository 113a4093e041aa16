//! Signs that programs add to a label, and that are no part of the name: PAML's `#1` and `$1`, HyPhy's `{tag}`, and the
//! `#H1` of a network.
//!
//! Names have `#` too, as the sequencing lane `4821_3#7` does. So the text of a tree is surveyed before it is read.

use std::collections::HashSet;

use concertina_store::Comments;
use concertina_store::values::number;

use crate::attributes::Attributes;

/// What `#` and `$` mean in one tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Dialect {
    /// On a leaf they are part of the name.
    Plain,
    /// They are PAML's marks.
    Paml,
    /// They seem to be PAML's marks, but stand only where they could be part of a name.
    LikelyPaml,
    /// The tree is a network in extended Newick, where `#` introduces the tag of a hybrid node.
    Network,
}

/// Splits off a mark of PAML at the end of a label. PAML's manual also has it in quotes.
fn split_mark(label: &str) -> Option<(&str, &str)> {
    let (name, mark) = label.split_at(label.rfind(['#', '$'])?);
    let (name, mark) = name.strip_suffix('\'').zip(mark.strip_suffix('\'')).unwrap_or((name, mark));
    number(mark[1..].trim_start()).is_some_and(|value| value >= 0.0).then_some((name, mark))
}

/// Splits the label of a hybrid node, such as `x#H1`, into its name and its tag.
pub(super) fn split_hybrid(label: &str) -> Option<(&str, &str)> {
    let (name, tag) = label.rsplit_once('#')?;
    let digits = tag.trim_start_matches(|letter: char| letter.is_ascii_uppercase());
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some((name, tag))
}

/// Returns whether what stands before a mark on an inner node shows that the mark is no part of a name.
fn stands_apart(before: &str) -> bool {
    before.is_empty() || before.ends_with([' ', '\t']) || number(before).is_some()
}

/// Calls `visit` with each unquoted label of the first tree in `text`, and whether it is that of a leaf.
fn each_label(text: &[u8], mut visit: impl FnMut(&str, bool)) {
    let mut label = Vec::new();
    let mut is_leaf = true;
    let mut rest = text;
    while let Some((&byte, after)) = rest.split_first() {
        rest = after;
        let is_start = label.is_empty();
        match byte {
            b'[' => rest = memchr::memchr(b']', rest).map_or(&[], |at| &rest[at + 1..]),
            b'\'' | b'"' if is_start => {
                rest = memchr::memchr(byte, rest).map_or(&[], |at| &rest[at + 1..]);
                label.push(b'\'');
            }
            b'(' | b')' | b',' | b';' => {
                visit(&String::from_utf8_lossy(&label), is_leaf);
                if byte == b';' {
                    return;
                }
                label.clear();
                is_leaf = byte != b')';
            }
            _ if is_start && byte.is_ascii_whitespace() => {}
            _ => label.push(byte),
        }
    }
}

#[derive(Default)]
struct Survey {
    has_nameless_hybrid_leaf: bool,
    has_inner_hybrid: bool,
    has_repeated_hybrid: bool,
    hybrids: HashSet<String>,
    has_sure_mark: bool,
    /// The names that have a possible mark after them.
    marked_names: HashSet<String>,
    /// True if one of those looks more like a part of its name.
    has_unlikely_mark: bool,
}

impl Survey {
    fn see(&mut self, label: &str, is_leaf: bool) {
        let (label, after_colon) = label.split_once(':').unwrap_or((label, ""));
        let label = label.trim_end();
        self.has_sure_mark |= split_mark(after_colon.trim_end()).is_some();
        if let Some((name, tag)) = split_hybrid(label) {
            self.has_nameless_hybrid_leaf |= is_leaf && name.is_empty();
            self.has_inner_hybrid |= !is_leaf;
            let is_typed = ["H", "R", "LGT"].iter().any(|kind| tag.starts_with(kind));
            self.has_repeated_hybrid |=
                (is_typed || name.is_empty() && is_leaf) && !self.hybrids.insert(label.into());
        }
        let Some((name, mark)) = split_mark(label) else { return };
        self.has_sure_mark |= !is_leaf && stands_apart(name) || name.trim_end() == "'";
        let is_lane = name.contains('_') && name.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
        let is_likely = name.ends_with([' ', '\t']) || &mark[1..] == "1" && !is_lane && !name.is_empty();
        self.has_unlikely_mark |= !is_likely || !self.marked_names.insert(name.trim_end().into());
    }
}

impl Dialect {
    /// Surveys the tree at the start of `text`, or as much of it as `text` has.
    pub fn of(text: &[u8]) -> Self {
        let ends_tree =
            |at: usize| text[at] == b';' && matches!(text.get(at + 1), None | Some(b'\n' | b'\r'));
        if memchr::memchr3(b'#', b'$', b';', text).is_none_or(ends_tree) {
            return Self::Plain;
        }
        let mut survey = Survey::default();
        each_label(text, |label, is_leaf| survey.see(label, is_leaf));
        match survey {
            Survey { has_nameless_hybrid_leaf: true, has_inner_hybrid: true, .. }
            | Survey { has_repeated_hybrid: true, .. } => Self::Network,
            Survey { has_sure_mark: true, .. } => Self::Paml,
            Survey { has_unlikely_mark: false, marked_names, .. } if !marked_names.is_empty() => {
                Self::LikelyPaml
            }
            _ => Self::Plain,
        }
    }

    /// Takes the marks off the end of an unquoted label, and returns how many of its bytes are left as the name.
    pub fn take_marks(self, label: &str, is_leaf: bool, branch: &mut Attributes) -> usize {
        let mut name = label;
        if let Some((before, tag)) = name.strip_suffix('}').and_then(|rest| rest.rsplit_once('{')) {
            branch.add("hyphy_tag", tag);
            name = before.trim_end();
        }
        let is_mark = |before: &str| match self {
            Self::Plain => !is_leaf && stands_apart(before),
            Self::Paml | Self::LikelyPaml => true,
            Self::Network => false,
        };
        // A node may have a mark for its clade, and another for its own branch.
        let mut marks = Vec::new();
        while let Some((before, mark)) =
            split_mark(name).filter(|(before, _)| marks.len() < 2 && is_mark(before))
        {
            marks.insert(0, mark);
            name = before.trim_end();
        }
        branch.add("paml_mark", &marks.join(" "));
        name.len()
    }
}

/// Reads what follows a quoted name or a length. Returns false if it is anything but marks.
pub(super) fn take_suffix(suffix: &str, branch: &mut Attributes) -> bool {
    // pplacer and EPA number the branches in this way.
    let edge = concertina_store::values::within_braces(suffix).filter(|digits| digits.parse::<u64>().is_ok());
    edge.inspect(|edge| branch.add("edge_num", edge)).is_some()
        || Dialect::Paml.take_marks(suffix, true, branch) == 0
}

/// Adds attributes to a node's comments, at the place after the length.
pub(super) fn put_on_branch(branch: &Attributes, comments: &mut Vec<u8>) {
    let comment = branch.comment();
    if !comment.is_empty() {
        let places = comments.iter().filter(|&&byte| byte == Comments::SEPARATOR).count();
        comments.extend((places..2).map(|_| Comments::SEPARATOR).chain(comment.bytes()));
    }
}
