//! Newick has one label for both a node's name and its branch's support.

use concertina_store::values::number;

/// Bootstrap counts go up to this. A tree with greater numbers on its inner nodes uses numbers as names.
const MOST: f64 = 1000.0;
const MOST_VALUES: usize = 8;

pub(crate) fn is_large_number(label: &[u8]) -> bool {
    label.len() > 3
        && fast_float2::parse::<f64, _>(label).is_ok_and(|number| number > MOST && number.is_finite())
}

/// Returns whether a label is what R, Python or C write for a support that they do not know.
pub(crate) fn is_missing_support(label: &[u8]) -> bool {
    matches!(label, b"NA" | b"NaN" | b"nan" | b"-nan")
}

#[inline]
fn is_value(text: &str) -> bool {
    number(text).is_some_and(|value| value.abs() <= MOST)
}

/// Returns whether a text is supports, such as `95`, `81.4/96` and `-/0.9`. With a leading zero, digits are a name or
/// a date.
pub(crate) fn is_values(text: &str) -> bool {
    let mut has_value = false;
    let mut count = 0;
    for part in text.split('/') {
        let is_value = is_value(part);
        has_value = has_value || is_value;
        count += 1;
        if !is_value && !matches!(part, "" | "-") && !is_missing_support(part.as_bytes()) {
            return false;
        }
    }
    has_value && count <= MOST_VALUES
}

/// Returns the support and the name in an inner node's label: `95`, `81.4/96`, `Aves`, as GTDB has it `95:g__Vibrio`,
/// as IQ-TREE has it `Node2/95`, or as ASTRAL has it `[pp1=0.9;pp2=0.1]`.
pub(crate) fn split_support(label: &str) -> (&str, &str) {
    if is_value(label) {
        return (label, "");
    }
    if label.starts_with('[') && label.ends_with(']') && label.contains('=') {
        return (label, "");
    }
    if let Some((name, values)) =
        label.split_once('/').filter(|(name, values)| is_numbered(name) && is_values(values))
    {
        return (values, name);
    }
    let (head, name) =
        label.split_once(':').filter(|(_, name)| name.get(1..3) == Some("__")).unwrap_or((label, ""));
    if is_values(head) { (head, name) } else { ("", label) }
}

pub(crate) fn join_support(support: &str, name: &str) -> String {
    match (support, name) {
        ("", only) | (only, "") => only.to_owned(),
        _ if is_numbered(name) => format!("{name}/{support}"),
        _ => format!("{support}:{name}"),
    }
}

fn is_numbered(name: &str) -> bool {
    name.strip_prefix("Node").is_some_and(|number| number.parse::<u32>().is_ok())
}
