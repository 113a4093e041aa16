//! Reads the genotypes of a VCF file, and turns them into a row for each sample.

use concertina_sort::{Sorter, Spool};
use concertina_store::{NodeId, Rows};

use crate::cases::{Cases, cases};
use crate::input::{Scanner, is_line_end};
use crate::{Result, Stage, TreeContext, Warning};

/// The cells of a line before those of the samples.
const FIXED_CELLS: usize = 9;
/// No cell is kept beyond this size. A longer allele is no small variant.
const MOST_CELL_BYTES: usize = 64 << 10;
/// A row must fit one block of a column of text.
const MOST_ROW_BYTES: usize = 32 << 20;

pub(crate) fn starts_like_it(head: &[u8]) -> bool {
    head.starts_with(b"##fileformat=VCF") || head.starts_with(b"#CHROM\tPOS\t")
}

/// Reads the next cell of a line, and returns whether another follows.
fn cell(scanner: &mut Scanner, text: &mut Vec<u8>) -> Result<bool> {
    text.clear();
    let has_more =
        scanner.keep_while(|byte| byte != b'\t' && !is_line_end(byte), text, MOST_CELL_BYTES)? == Some(b'\t');
    scanner.advance(has_more.into());
    text.truncate(text.trim_ascii_end().len());
    Ok(has_more)
}

/// Returns an allele's state at each base of the reference's allele, and whether that is all there is to it. A deletion
/// gives gaps. An insertion has no column, so only its first base counts.
fn states(reference: &[u8], allele: &[u8]) -> (Vec<u8>, bool) {
    let allele = allele.to_ascii_uppercase();
    let shared_start = reference.iter().zip(&allele).take_while(|(a, b)| a == b).count();
    let gaps = || vec![b'-'; reference.len() - allele.len()];
    match &allele[..] {
        b"*" | b"-" => (vec![b'-'; reference.len()], true),
        _ if allele.is_empty() || !allele.iter().all(u8::is_ascii_alphabetic) => {
            (vec![b'N'; reference.len()], false)
        }
        _ if allele.len() == reference.len() => (allele, true),
        _ if allele.len() < reference.len() => {
            // The gaps stand as far left as they can, but after the base that VCF puts before them.
            let kept = (0..=shared_start)
                .map(|kept| kept.max(1).min(shared_start))
                .find(|&kept| reference.ends_with(&allele[kept..]));
            match kept {
                Some(kept) => ([&allele[..kept], &gaps(), &allele[kept..]].concat(), true),
                None => (vec![b'N'; reference.len()], false),
            }
        }
        _ if allele.starts_with(&reference[..1]) && allele.ends_with(&reference[1..])
            || allele.starts_with(reference) =>
        {
            (reference.to_vec(), false)
        }
        _ => (vec![b'N'; reference.len()], false),
    }
}

/// Returns the number of a genotype's allele, `Some(None)` if it is missing or mixed, and `None` if it is malformed.
fn allele_of(cell: &[u8]) -> Option<Option<usize>> {
    let genotype = str::from_utf8(cell.split(|&byte| byte == b':').next()?).ok()?;
    let mut alleles = genotype.split(['/', '|']).filter(|allele| !allele.is_empty());
    let first = alleles.next()?;
    let number = if first == "." { None } else { Some(first.parse().ok()?) };
    Some(number.filter(|_| alleles.all(|other| other == first)))
}

pub(super) fn read(context: TreeContext, scanner: &mut Scanner, warnings: &mut Vec<Warning>) -> Result<Rows> {
    let budget = context.budget();
    while scanner.at_least(2)?.starts_with(b"##") && scanner.next_line()? {}
    let mut text = Vec::new();
    let mut names = Spool::new(&budget);
    let mut cells = 0;
    loop {
        let has_more = cell(scanner, &mut text)?;
        if cells == 0 && text != b"#CHROM" {
            return Err(scanner.error_here("a VCF file has a line that starts with #CHROM here"));
        }
        if cells >= FIXED_CELLS {
            names.put_record(String::from_utf8_lossy(&text).replace('\0', "").as_bytes())?;
        }
        cells += 1;
        if !has_more {
            break;
        }
    }
    let Some(samples @ 1..) = cells.checked_sub(FIXED_CELLS) else {
        return Err(scanner.error_here("this VCF file has no samples, and so no genotypes to put on a tree"));
    };

    // A record is the sample and the position, both big-endian, and then the reference's state and the sample's.
    let mut calls = Sorter::new(&budget);
    let mut fixed: [Vec<u8>; FIXED_CELLS] = Default::default();
    let mut chromosome = None;
    let [mut unplaced, mut filtered, mut mixed] = [(); 3].map(|()| Cases::default());
    while scanner.next_line()? {
        if scanner.skip_blanks()?.is_none() {
            continue;
        }
        scanner.mark();
        let miscounted = |scanner: &Scanner| {
            scanner.error_at_mark(format!("this line does not have {cells} cells, as the header has"))
        };
        for text in &mut fixed {
            if !cell(scanner, text)? {
                return Err(miscounted(scanner));
            }
        }
        let [name, position, _, reference, alternatives, _, filter, _, format] = &fixed;
        let reference = reference.to_ascii_uppercase();
        let position = str::from_utf8(position).ok().and_then(|text| text.parse::<u32>().ok());
        let position =
            position.filter(|start| *start > 0 && start.checked_add(reference.len() as u32).is_some());
        let is_bases = !reference.is_empty() && reference.iter().all(u8::is_ascii_alphabetic);
        let Some(position) = position.filter(|_| is_bases && (format == b"GT" || format.starts_with(b"GT:")))
        else {
            return Err(scanner
                .error_at_mark("a line needs a position, the reference's bases, and GT first in FORMAT"));
        };
        if chromosome.get_or_insert_with(|| name.clone()) != name {
            let cause = "a second chromosome starts here, and sites are counted along one; `bcftools view -t` keeps one";
            return Err(scanner.error_at_mark(cause));
        }
        filtered.add((!matches!(&filter[..], b"PASS" | b"." | b"")).into(), || position.to_string());
        let alleles = [&reference[..]].into_iter().chain(alternatives.split(|&byte| byte == b','));
        let alleles = Vec::from_iter(alleles.map(|allele| states(&reference, allele)));
        let unknown = (vec![b'N'; reference.len()], true);
        let mut is_whole = true;
        for sample in 0..samples as u32 {
            if cell(scanner, &mut text)? != (sample as usize + 1 < samples) {
                return Err(miscounted(scanner));
            }
            if text == b"0" {
                continue;
            }
            let allele = allele_of(&text)
                .and_then(|number| number.map_or(Some(&unknown), |number| alleles.get(number)));
            let shown = || String::from_utf8_lossy(&text).into_owned();
            let (states, is_all) = allele
                .ok_or_else(|| scanner.error_at_mark(format!("{:?} is no genotype of this line", shown())))?;
            mixed.add((allele_of(&text) == Some(None) && !text.starts_with(b".")).into(), || {
                format!("{} at {position}", shown())
            });
            is_whole &= is_all;
            for (site, (&from, &to)) in
                (position..).zip(reference.iter().zip(states)).filter(|(_, (from, to))| from != to)
            {
                calls.push_parts(&[&sample.to_be_bytes(), &site.to_be_bytes(), &[from, to]])?;
            }
        }
        unplaced.add((!is_whole).into(), || position.to_string());
    }
    for (what, found) in [
        (
            "positions with an insertion, which is left out, or with a complex allele, which is read as N",
            unplaced,
        ),
        ("positions that did not pass a filter, and were read all the same", filtered),
        ("mixed genotypes, which were read as N", mixed),
    ] {
        warnings.extend(
            found.warning(|count, examples| Warning::Interpreted { how: cases(what, count, &examples) }),
        );
    }
    write_rows(context, names, calls)
}

fn write_rows(context: TreeContext, names: Spool, calls: Sorter) -> Result<Rows> {
    context.progress.begin(Stage::Saving, 0);
    let staging = context.store.stage()?;
    let mut writer = Rows::writer(&staging);
    let mut names = names.finish()?;
    let mut calls = calls.finish()?;
    for sample in 0u32.. {
        let Some(name) = names.next_record()? else { break };
        let mut row = format!("{}\0", String::from_utf8_lossy(name));
        while let Some(&[a, b, c, d, from, to]) =
            calls.peek().and_then(|record| record.strip_prefix(&sample.to_be_bytes()))
        {
            row += &format!("{}{}{},", char::from(from), u32::from_be_bytes([a, b, c, d]), char::from(to));
            calls.advance()?;
        }
        if row.len() > MOST_ROW_BYTES {
            let cause = "a sample may have some 3 million variants and missing calls";
            return Err(crate::Error::Query(cause.to_owned()));
        }
        context.progress.check()?;
        writer.push(NodeId(sample), row.trim_end_matches(',').as_bytes())?;
    }
    writer.finish()?;
    Ok(Rows::new(staging)?)
}

#[cfg(test)]
mod tests {
    use super::states;

    #[test]
    fn an_allele_gives_a_state_for_each_base_that_it_replaces() {
        for (reference, allele, wanted, is_whole) in [
            ("C", "t", "T", true),
            ("GGG", "AAC", "AAC", true),
            ("ACG", "A", "A--", true),
            ("ATTT", "AT", "A--T", true),
            ("ACG", "G", "--G", true),
            ("A", "ATT", "A", false),
            ("ACG", "TT", "NNN", false),
            ("A", "<DUP>", "N", false),
        ] {
            assert_eq!(
                states(reference.as_bytes(), allele.as_bytes()),
                (wanted.into(), is_whole),
                "{allele}"
            );
        }
    }
}
