//! Takes a node's label apart into values that each have one owner, and puts a label together from such values.

use concertina_store::{Comments, FieldInfo, Owner};

use super::Owners;
use super::mutations::Mutations;
use crate::Label;
use crate::attributes::{comments_in, put_pair};

/// Where in a label a value is written. `place` is an index into [`Comments::places`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slot {
    Name,
    /// One part of a compound name.
    NamePart(usize),
    /// The support that stands in the place of a name.
    Support,
    Attribute {
        place: usize,
        is_nhx: bool,
    },
    /// A whole comment that has no attributes.
    Remark {
        place: usize,
    },
}

#[derive(Clone)]
pub(super) struct Value {
    pub slot: Slot,
    pub owner: Owner,
    pub is_support: bool,
    /// This is empty, except for an attribute.
    pub key: String,
    pub text: String,
    /// An attribute as its file had it, with its key and its quotes.
    written: Option<String>,
    /// If the value lists mutations, they are here, and `text` is no longer used.
    pub mutations: Option<Mutations>,
}

impl Value {
    fn new(slot: Slot, (owner, is_support): (Owner, bool), text: &str) -> Self {
        Self {
            slot,
            owner,
            is_support,
            key: String::new(),
            text: text.to_owned(),
            written: None,
            mutations: None,
        }
    }

    pub fn attribute(slot: Slot, (owner, is_support): (Owner, bool), key: &str, text: &str) -> Self {
        let lists_mutations =
            owner == Owner::Branch && (FieldInfo::names_mutations(key) || Mutations::are_listed_in(text));
        let mutations = lists_mutations.then(|| Mutations::read(text));
        Self { key: key.to_owned(), mutations, ..Self::new(slot, (owner, is_support), text) }
    }

    pub fn is_name(&self) -> bool {
        matches!(self.slot, Slot::Name | Slot::NamePart(_))
    }

    /// Returns whether a node can have only one of the two.
    pub fn rivals(&self, other: &Self) -> bool {
        match (self.slot, other.slot) {
            (Slot::Attribute { .. }, Slot::Attribute { .. }) => self.key == other.key,
            (Slot::Name, _) | (_, Slot::Name) => self.is_name() && other.is_name(),
            (ours, theirs) => ours == theirs,
        }
    }
}

/// Lists all that a label says.
pub(super) fn read(owners: &Owners, name: &str, comments: &Comments, is_inner: bool) -> Vec<Value> {
    const SUPPORT: (Owner, bool) = (Owner::Branch, true);
    let mut values = Vec::new();
    match owners.compound.as_ref().filter(|compound| is_inner && name.contains(compound.separator)) {
        Some(compound) => {
            for (index, (part, &is_support)) in
                name.split(compound.separator).zip(&compound.is_support).enumerate()
            {
                let owner = if is_support { SUPPORT } else { (owners.of_name(part), false) };
                values.push(Value::new(Slot::NamePart(index), owner, part));
            }
        }
        None if is_inner => values.push(Value::new(Slot::Name, (owners.of_name(name), false), name)),
        None => values.push(Value::new(Slot::Name, (Owner::Node, false), name)),
    }
    let of_support = owners.of_field("support").unwrap_or(Owner::Branch);
    let of_support = (of_support, of_support == Owner::Branch);
    values.push(Value::new(Slot::Support, of_support, comments.support));
    values.retain(|value| !value.text.is_empty());
    for (place, text) in comments.places().into_iter().enumerate() {
        for comment in comments_in(text) {
            let count = values.len();
            let slot = Slot::Attribute { place, is_nhx: comment.is_nhx() };
            // NHX stands after the colon, whatever it describes.
            let follows_colon = place > 0 && !comment.is_nhx();
            comment.each_written_pair(|key, text, written| {
                let value = Value::attribute(slot, owners.of_attribute(key, text, follows_colon), key, text);
                values.push(Value { written: written.map(str::to_owned), ..value });
            });
            if values.len() == count {
                let owner = match () {
                    () if is_inner && comment.is_support() => of_support,
                    () if follows_colon => (Owner::Branch, false),
                    () => (Owner::Node, false),
                };
                values.push(Value::new(Slot::Remark { place }, owner, comment.0));
            }
        }
    }
    values
}

/// Replaces a label's name and comments.
pub(super) fn write(owners: &Owners, values: &[Value], label: &mut Label) {
    let text_in = |slot: Slot| values.iter().find(|value| value.slot == slot).map_or("", |value| &value.text);
    let name = match &owners.compound {
        Some(compound) if values.iter().any(Value::is_name) && text_in(Slot::Name).is_empty() => {
            let parts = (0..compound.is_support.len()).map(|index| text_in(Slot::NamePart(index)));
            Vec::from_iter(parts).join(&compound.separator.to_string())
        }
        _ => text_in(Slot::Name).to_owned(),
    };
    label.name = name.into();
    let [after_name, before_length, after_length] = &std::array::from_fn(|place| comments_at(values, place));
    Comments { after_name, before_length, after_length, support: text_in(Slot::Support) }
        .store(&mut label.comments);
}

fn comments_at(values: &[Value], place: usize) -> String {
    let mut attributes = String::new();
    let mut nhx = String::new();
    let mut remarks = String::new();
    for value in values {
        let mutations = value.mutations.as_ref().map(Mutations::text);
        let text = mutations.as_deref().unwrap_or(&value.text);
        match value.slot {
            _ if mutations.as_deref() == Some("") => {}
            Slot::Remark { place: here } if here == place => remarks.push_str(text),
            Slot::Attribute { place: here, is_nhx: true } if here == place => {
                nhx.extend([if nhx.is_empty() { "[&&NHX:" } else { ":" }, &value.key, "=", text]);
            }
            Slot::Attribute { place: here, .. } if here == place => {
                match value.written.as_deref().filter(|_| text == value.text) {
                    Some(written) => {
                        attributes.extend([if attributes.is_empty() { "[&" } else { "," }, written])
                    }
                    None => put_pair(&mut attributes, &value.key, text),
                }
            }
            _ => {}
        }
    }
    let closed = |comment: String| if comment.is_empty() { comment } else { comment + "]" };
    closed(attributes) + &closed(nhx) + &remarks
}
