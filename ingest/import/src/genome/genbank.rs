//! Reads a GenBank record.

use std::ops::Range;

use gb_io::seq::{Feature, Location};

use super::{Annotation, Coding};

pub(super) fn starts_like_it(head: &[u8]) -> bool {
    head.trim_ascii_start().starts_with(b"LOCUS  ")
}

pub(super) fn read(text: &[u8]) -> Result<Annotation, String> {
    // The parser's own message is a dump of bytes.
    let unreadable = |_| {
        "this GenBank record does not have the columns and keywords of one; download it again, or give GFF3"
            .to_owned()
    };
    // The parser takes a record that was cut short in its features for one without bases.
    if !text.trim_ascii_end().ends_with(b"//") {
        return Err("this GenBank record does not end with '//', so it was cut short".to_owned());
    }
    let mut records = gb_io::reader::parse_slice(text.trim_ascii_start()).map_err(unreadable)?;
    let Some(record) = records.pop().filter(|_| records.is_empty()) else {
        return Err(
            "it has several records; give only that of the sequence which the tree was built from".to_owned()
        );
    };
    let codings = record.features.iter().filter(|feature| feature.kind == "CDS").map(coding).collect();
    Ok(Annotation { name: record.version.or(record.name).unwrap_or_default(), sequence: record.seq, codings })
}

fn coding(feature: &Feature) -> Coding {
    let value = |key| feature.qualifier_values(key).next().map(str::trim);
    let name = ["gene", "locus_tag", "product", "protein_id"].into_iter().find_map(value);
    Coding {
        name: name.unwrap_or("CDS").to_owned(),
        parts: parts(&feature.location).unwrap_or_default(),
        phase: value("codon_start").and_then(|text| text.parse::<u32>().ok()?.checked_sub(1)).unwrap_or(0),
        code: value("transl_table").map_or(1, |text| text.parse().unwrap_or(0)),
    }
}

/// Returns `None` for a location that is not one run of bases after another.
fn parts(location: &Location) -> Option<Vec<(Range<u32>, bool)>> {
    match location {
        Location::Range((start, _), (end, _)) if start < end => {
            Some(vec![(u32::try_from(*start).ok()?..u32::try_from(*end).ok()?, false)])
        }
        Location::Complement(inner) => {
            Some(parts(inner)?.into_iter().rev().map(|(part, is_reverse)| (part, !is_reverse)).collect())
        }
        Location::Join(all) => Some(all.iter().map(parts).collect::<Option<Vec<_>>>()?.concat()),
        _ => None,
    }
}
