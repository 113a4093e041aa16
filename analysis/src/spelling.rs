//! Finds what a misspelt name was meant to be.

/// Returns the candidate that the fewest slips of the hand turn into this text, if that is at most one in three letters.
pub fn nearest_spelling<'a>(text: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let text: String = text.trim_matches(['"', '\'']).to_lowercase().chars().take(200).collect();
    let slips = |known: &'a str| (strsim::osa_distance(&text, &known.to_lowercase()), known);
    let (slips, known) = candidates.map(slips).min()?;
    (3 * slips <= text.chars().count()).then_some(known)
}
