//! The parts of a name that another file may have in its place, and the regular expressions that take them.

use std::ops::Range;

/// PHYLIP and the programs that write it cut names after so many characters.
const PHYLIP_NAME: usize = 10;
const MOST_SEPARATORS: usize = 12;

/// Returns the parts of a name: what lies before or after each sign, and between two signs that are alike.
pub(super) fn parts_of(name: &str) -> Vec<Range<usize>> {
    let bytes = name.as_bytes();
    let is_sign = |at: &usize| bytes[*at].is_ascii_punctuation() || bytes[*at] == b' ';
    let signs: Vec<_> = (0..bytes.len()).filter(is_sign).take(MOST_SEPARATORS).collect();
    let mut parts = Vec::new();
    for (index, &at) in signs.iter().enumerate() {
        let next_alike = signs[index + 1..].iter().find(|&&next| bytes[next] == bytes[at]);
        parts.extend([0..at, at + 1..bytes.len()].into_iter().chain(next_alike.map(|&next| at + 1..next)));
    }
    // R puts an X before a name that starts with a digit.
    parts.extend(matches!(bytes, [b'X', b'0'..=b'9', ..]).then_some(1..bytes.len()));
    parts.extend((name.is_ascii() && bytes.len() > PHYLIP_NAME).then_some(0..PHYLIP_NAME));
    parts.retain(|part| !part.is_empty());
    parts
}

/// Quotes are spelled by their code, so that the pattern can stand between quotes in a shell.
fn literal(text: &str) -> String {
    regex::escape(text).replace('\'', r"\x27")
}

/// Returns patterns whose first group is this part of the name. Which of them suits the other names, only those can tell.
pub(super) fn patterns_for(name: &str, part: Range<usize>) -> Vec<String> {
    let before = &name[..part.start];
    let inside = &name[part.clone()];
    let after = &name[part.end..];
    let mut patterns = Vec::new();
    if part == (0..PHYLIP_NAME) {
        patterns.push(format!("^(.{{{PHYLIP_NAME}}})"));
    }
    if after.is_empty() {
        patterns.push(format!("^{}(.+)$", literal(before)));
    }
    let Some(sign) = before.chars().last().or(after.chars().next()).filter(|sign| !sign.is_alphanumeric())
    else {
        return patterns;
    };
    let separator = literal(sign.encode_utf8(&mut [0; 4]));
    let field = format!("[^{separator}]*");
    // This matches as many fields as the text has separators, each with its separator.
    let fields = |text: &str, one: String| match text.matches(sign).count() {
        0 => String::new(),
        1 => one,
        count => format!("(?:{one}){{{count}}}"),
    };
    let leading = |text: &str| fields(text, format!("{field}{separator}"));
    match (before.is_empty(), after.is_empty()) {
        (true, _) => {
            let word = after[1..].split(|letter: char| !letter.is_alphanumeric()).next().unwrap_or_default();
            patterns.push(format!("^({}{field}){separator}", leading(inside)));
            patterns.push(format!("^(.+){}$", fields(after, format!("{separator}{field}"))));
            patterns.push(format!("^(.+?){separator}{}", literal(word)));
        }
        (_, true) => {
            patterns.push(format!("{separator}({}{field})$", leading(inside)));
            patterns.push(format!("^{}(.+)$", leading(before)));
        }
        _ => {}
    }
    if !before.is_empty() && !inside.contains(sign) {
        patterns.push(format!("^{}({field})", leading(before)));
    }
    patterns
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::join::rule::{compiled, key_of};

    #[test]
    fn every_part_has_a_pattern_that_takes_it() {
        for name in ["sp|P69905|HBA_HUMAN", "iso1.fasta.ref", "NC_012804/21-1459", "X12", "L'Anse [é] a^b\\c"]
        {
            for part in parts_of(name).into_iter().filter(|part| !name[part.clone()].trim().is_empty()) {
                let takes_it = |pattern: &String| {
                    key_of(name, Some(&compiled(pattern).unwrap())) == name[part.clone()].trim()
                };
                let patterns = patterns_for(name, part.clone());
                assert!(
                    patterns.iter().filter(|pattern| takes_it(pattern)).count() > 0,
                    "{name}: {patterns:?}"
                );
            }
        }
    }
}
