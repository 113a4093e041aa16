//! Lineages such as `d__Bacteria; p__Firmicutes`, as Greengenes, GTDB, SILVA, QIIME and MetaPhlAn write them.

/// The ranks from the highest down. A taxon's prefix is its rank's first letter, or `t` for a strain.
pub const RANKS: [&str; 9] =
    ["domain", "kingdom", "phylum", "class", "order", "family", "genus", "species", "strain"];
/// The ranks of a lineage of prokaryotes that has no prefixes, by their places in [`RANKS`].
const BY_POSITION: [usize; 7] = [0, 2, 3, 4, 5, 6, 7];

/// Returns the parts of a lineage or of an inner node's label, without those that only name a rank, as `g__` does.
pub fn lineage_parts(text: &str) -> impl Iterator<Item = &str> {
    text.split([';', '|']).map(str::trim).filter(|part| !part.is_empty() && !part.ends_with("__"))
}

/// Returns the place in [`RANKS`] of the rank that a taxon's prefix names.
pub fn rank_by_prefix(taxon: &str) -> Option<usize> {
    match taxon.split_once("__")?.0.as_bytes() {
        b"sk" => Some(0),
        [letter] => b"dkpcofgst".iter().position(|known| known == letter),
        _ => None,
    }
}

/// Returns the taxa of a lineage as they are written, each with the place of its rank in [`RANKS`].
///
/// Without prefixes, the ranks of bacteria and archaea go by position. Of any other such lineage only the domain is
/// known, since SILVA gives those any number of levels.
pub fn ranked_taxa(lineage: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_regular = lineage.split(';').filter(|part| !part.trim().is_empty()).count() <= BY_POSITION.len();
    let positions = match unprefixed_domain(lineage) {
        Some("Bacteria" | "Archaea") if is_regular => &BY_POSITION[..],
        Some(_) => &BY_POSITION[..1],
        None => &[],
    };
    let parts = lineage.split([';', '|']).map(str::trim).enumerate();
    let named = parts.filter(|(_, part)| !part.is_empty() && !part.ends_with("__"));
    named.filter_map(|(place, part)| Some((rank_by_prefix(part).or(positions.get(place).copied())?, part)))
}

/// Returns whether a text is a lineage of at least two levels.
pub fn is_lineage(text: &str) -> bool {
    let mut parts = text.split([';', '|']).map(str::trim);
    match unprefixed_domain(text) {
        Some(_) => lineage_parts(text).nth(1).is_some(),
        None => (0..2).all(|_| parts.next().and_then(rank_by_prefix).is_some()),
    }
}

/// Returns the domain that a lineage starts with, if no prefix says that it is one.
fn unprefixed_domain(lineage: &str) -> Option<&str> {
    let first = lineage.split(';').next()?.trim();
    Some(first.strip_prefix("D_0__").unwrap_or(first))
        .filter(|name| ["Bacteria", "Archaea", "Eukaryota"].contains(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_go_by_prefix_and_else_by_position_where_that_is_safe() {
        for (lineage, wanted) in [
            (
                "k__Bacteria; p__Firmicutes; c__; g__Bacillus",
                "kingdom=k__Bacteria phylum=p__Firmicutes genus=g__Bacillus",
            ),
            ("Bacteria;Firmicutes;;Bacillales;", "domain=Bacteria phylum=Firmicutes order=Bacillales"),
            ("D_0__Archaea;D_1__Euryarchaeota", "domain=D_0__Archaea phylum=D_1__Euryarchaeota"),
            ("Eukaryota;Amorphea;Obazoa", "domain=Eukaryota"),
            ("cough; fever", ""),
        ] {
            let taxa = ranked_taxa(lineage).map(|(rank, taxon)| format!("{}={taxon}", RANKS[rank]));
            assert_eq!(Vec::from_iter(taxa).join(" "), wanted);
            assert_eq!(is_lineage(lineage), !wanted.is_empty());
        }
    }
}
