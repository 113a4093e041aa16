//! Aggregates, differences and motif hits against direct counting, in file order and in tree order.

use std::ops::Range;

use concertina_import::Progress;
use concertina_store::{Baseline, Block, Grid, Residue, Tree};
use fastrand::Rng;

use crate::alignment::{Rows, plain};
use crate::for_seeds;

/// In the order in which they win ties.
const LETTERS: &[u8] = b"ACGNRT-";

/// Aligned blocks that cover an axis, at levels that wander.
fn random_blocks(cells: usize, rng: &mut Rng) -> Vec<Range<u64>> {
    let top = cells.next_power_of_two().ilog2();
    let cells = cells as u64;
    let mut blocks = Vec::new();
    let mut start = 0u64;
    let mut level = rng.u32(..=top);
    while start < cells {
        level = if rng.u8(..40) == 0 { rng.u32(..=top) } else { level };
        let end = cells.min(start + (1 << level.min(start.trailing_zeros())));
        blocks.push(std::mem::replace(&mut start, end)..end);
    }
    blocks
}

/// Calls `check` with each block's value and its cells in the model.
fn each_block(
    tree: &Tree,
    grid: &Grid,
    model: &Rows,
    rng: &mut Rng,
    check: impl Fn(u8, &mut dyn Iterator<Item = u8>),
) {
    let [rows, columns] = model.size().map(|cells| random_blocks(cells, rng));
    let blocks = [&rows, &columns].map(|side| side.iter().map(Block::of).collect::<Vec<_>>());
    let sample = grid.sample([&blocks[0], &blocks[1]], &tree.alignment().unwrap().cache, &|| false).unwrap();
    let narrowed = |cells: &Range<u64>| cells.start as usize..cells.end as usize;
    for (values, rows) in sample.values.chunks(columns.len()).zip(&rows) {
        for (&value, columns) in values.iter().zip(&columns) {
            check(
                value,
                &mut model.0[narrowed(rows)].iter().flat_map(|row| row[narrowed(columns)].iter().copied()),
            );
        }
    }
}

fn commonest(cells: impl Iterator<Item = u8>) -> Option<u8> {
    let mut counts = [0u32; 128];
    cells.for_each(|cell| counts[usize::from(plain(cell))] += 1);
    let count = |letter: &u8| counts[usize::from(*letter)];
    LETTERS.iter().copied().rev().max_by_key(count).filter(|letter| count(letter) > 0)
}

fn shows_the_commonest(value: u8, cells: &mut dyn Iterator<Item = u8>) {
    assert_eq!(Residue::of_class(value).letter(), commonest(cells).unwrap_or(b' ').into());
}

#[test]
fn every_block_has_its_commonest_residue_and_rows_come_back_as_read() {
    for_seeds(0..48, |rng| {
        let (stored, model) = Rows::random(rng).store(rng);
        let alignment = stored.tree.alignment().unwrap();
        let [rows, columns] = model.size();
        alignment.cache.reset(1 << rng.u8(16..28));
        for _ in 0..4 {
            each_block(&stored.tree, &alignment.residues, &model, rng, shows_the_commonest);
        }
        for [row, column] in (0..20).map(|_| [rng.usize(..rows), rng.usize(..columns)]) {
            let residues = model.0[row][..column].iter().filter(|cell| cell.is_ascii_alphabetic()).count();
            assert_eq!(alignment.residues_before([row as u32, column as u32]).unwrap() as usize, residues);
        }
        let start = rng.usize(..columns);
        let mut text = Vec::new();
        let part = start as u32..rng.usize(start + 1..=columns) as u32;
        stored
            .context(&Progress::default())
            .export_fasta(None, std::slice::from_ref(&part), &mut text)
            .unwrap();
        let wanted = model.0.iter().filter(|row| row[0] > 0).map(|row| &row[start..part.end as usize]);
        assert!(text.split(|&byte| byte == b'\n').skip(1).step_by(2).eq(wanted));
    });
}

/// With 0 for the gaps beyond a row's ends.
fn trimmed(row: &[u8]) -> Vec<u8> {
    let [first, last] =
        [row.iter().position(u8::is_ascii_alphabetic), row.iter().rposition(u8::is_ascii_alphabetic)];
    let is_inside = |column: usize| first.is_some_and(|first| first <= column) && Some(column) <= last;
    row.iter().enumerate().map(|(column, &cell)| if is_inside(column) { plain(cell) } else { 0 }).collect()
}

#[test]
fn the_consensus_and_the_differences_equal_those_found_cell_by_cell() {
    for_seeds(100..136, |rng| {
        let (stored, model) = Rows::random(rng).store(rng);
        let is_definite = |cell: &u8| b"ACGT-".contains(cell);
        let inner = Vec::from_iter(model.0.iter().map(|row| trimmed(row)));
        let vote = |column: usize| {
            let cells = inner.iter().map(|row| row[column]);
            commonest(cells.clone().filter(is_definite)).or(commonest(cells)).unwrap_or(b'-')
        };
        let consensus: Vec<_> = (0..model.size()[1]).map(vote).collect();
        assert!(stored.tree.alignment().unwrap().consensus.row(0, 0..u32::MAX).unwrap() == consensus);

        let row = rng.usize(..model.0.len());
        let counts_ambiguous = rng.bool();
        let cells = if counts_ambiguous { &model.0 } else { &inner };
        let (baseline, against) = match model.0[row][0] > 0 && rng.bool() {
            true => (Baseline::Row(row as u32), &cells[row]),
            false => (Baseline::Consensus, &consensus),
        };
        let unlike = |(&residue, &other): (&u8, &u8)| {
            let counts = counts_ambiguous || is_definite(&residue) && is_definite(&other);
            if counts && plain(residue) != plain(other) { residue } else { 0 }
        };
        let wanted = Rows(cells.iter().map(|row| row.iter().zip(against).map(unlike).collect()).collect());
        let found = concertina_analysis::differences(
            stored.context(&Progress::default()),
            baseline,
            counts_ambiguous,
        )
        .unwrap();
        assert_eq!(found.filled() as usize, wanted.0.iter().flatten().filter(|&&cell| cell > 0).count());
        for _ in 0..3 {
            each_block(&stored.tree, &found, &wanted, rng, shows_the_commonest);
        }
    });
}

#[test]
fn motif_hits_equal_those_of_a_plain_search_in_the_ungapped_rows() {
    let all_hits = std::cell::Cell::new(0);
    for_seeds(200..236, |rng| {
        let (stored, model) = Rows::random(rng).store(rng);
        let motif: Vec<_> = (0..rng.usize(1..6)).map(|_| b"ACGTRN"[rng.usize(..6)]).collect();
        let fits = |cell: u8, letter: u8| {
            letter == b'N' || cell == letter || letter == b'R' && b"AG".contains(&cell)
        };
        let mut starts = Vec::new();
        let mut painted = Rows(vec![vec![0; model.size()[1]]; model.0.len()]);
        for (index, row) in model.0.iter().enumerate() {
            let columns: Vec<_> =
                (0..row.len()).filter(|&column| row[column].is_ascii_alphabetic()).collect();
            for hit in columns.windows(motif.len()) {
                if hit.iter().zip(&motif).all(|(&column, &letter)| fits(plain(row[column]), letter)) {
                    starts.push([index as u32, hit[0] as u32]);
                    painted.0[index][hit[0]..=hit[hit.len() - 1]].fill(1);
                }
            }
        }
        let progress = Progress::default();
        let mut listed = Vec::new();
        let hits =
            concertina_analysis::find_motif(stored.context(&progress), str::from_utf8(&motif).unwrap())
                .unwrap();
        let list = |cell| {
            listed.push(cell);
            Ok(())
        };
        concertina_analysis::each_hit(stored.context(&progress), &hits, list).unwrap();
        assert!(listed == starts && hits.count as usize == starts.len());
        each_block(&stored.tree, &hits.grid, &painted, rng, |value, cells| {
            assert_eq!(value > 0, cells.max() > Some(0))
        });
        for index in (0..starts.len().min(10)).map(|_| rng.usize(..starts.len())) {
            let here = Some(starts[index]);
            let next = Some(starts[(index + 1) % starts.len()]);
            assert_eq!(
                [(here, true), (next, false)].map(|(from, way)| hits.step(&stored.tree, from, way).unwrap()),
                [next, here]
            );
        }
        all_hits.update(|count| count + starts.len());
    });
    assert!(all_hits.get() > 1000);
}
