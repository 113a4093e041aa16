//! The naive model of an alignment: its rows in memory.

use concertina_ingest::Progress;
use concertina_store::Access;
use fastrand::Rng;

use crate::Stored;

/// A leaf without a sequence has a row of zeros.
pub struct Rows(pub Vec<Vec<u8>>);

/// In upper case, with one sign for gaps.
pub fn plain(byte: u8) -> u8 {
    if byte == b'.' { b'-' } else { byte.to_ascii_uppercase() }
}

/// Small, thin either way, or larger than a region both ways.
pub fn random_size(rng: &mut Rng) -> [usize; 2] {
    match rng.u8(..12) {
        0 => [rng.usize(2049..2200), rng.usize(2049..2200)],
        1 | 2 => [rng.usize(1..9), rng.usize(1..90_000)],
        3 | 4 => [rng.usize(1..40_000), rng.usize(1..9)],
        5..8 => [rng.usize(1..700), rng.usize(1..700)],
        _ => [rng.usize(1..20), rng.usize(1..40)],
    }
}

impl Rows {
    /// Each row is the one before with some runs changed, so that blocks have both clear winners and ties.
    pub fn random(rng: &mut Rng) -> Self {
        const LETTERS: &[u8] = b"ACGTACGTACGTACGTacgt--.NR";
        let [rows, columns] = random_size(rng);
        let letter = |rng: &mut Rng| LETTERS[rng.usize(..LETTERS.len())];
        let mut row: Vec<_> = (0..columns).map(|_| letter(rng)).collect();
        let changes = rng.usize(1..=columns.min(50));
        let longest = 1 << rng.u8(..9);
        let next = |_| {
            for _ in 0..changes {
                let letter = letter(rng);
                row.iter_mut()
                    .skip(rng.usize(..columns))
                    .take(rng.usize(1..=longest))
                    .for_each(|cell| *cell = letter);
            }
            row.clone()
        };
        let mut rows: Vec<_> = (0..rows).map(next).collect();
        // So that even a tiny one is taken for DNA.
        rows.iter_mut().for_each(|row| {
            row.iter_mut().filter(|cell| **cell == b'R').step_by(2).for_each(|cell| *cell = b'A')
        });
        Self(rows)
    }

    pub fn size(&self) -> [usize; 2] {
        [self.0.len(), self.0[0].len()]
    }

    fn fasta(&self, rng: &mut Rng) -> Vec<u8> {
        let width = [60, 7, usize::MAX][rng.usize(..3)];
        let end = ["\n", "\r\n"][rng.usize(..2)];
        let mut text = Vec::new();
        for (index, row) in self.0.iter().enumerate() {
            text.extend(format!(">r{index}{end}").bytes());
            row.chunks(width).for_each(|line| text.extend(line.iter().chain(end.as_bytes())));
        }
        text
    }

    /// By itself, or beside a tree that has its rows in another order, lacks some, and has other leaves too. Also
    /// returns the rows as they are to be shown.
    pub fn store(&self, rng: &mut Rng) -> (Stored, Self) {
        let fasta = self.fasta(rng);
        if rng.bool() {
            return (Stored::new(&fasta, rng), Self(self.0.clone()));
        }
        let [rows, columns] = self.size();
        let mut order: Vec<_> = (0..rows + rows / 8).filter(|&row| row == 0 || rng.u8(..10) > 0).collect();
        rng.shuffle(&mut order);
        let clade = |rows: &[usize]| {
            format!("({})", Vec::from_iter(rows.iter().map(|row| format!("r{row}"))).join(","))
        };
        let mut stored = Stored::new(
            format!("({});", Vec::from_iter(order.chunks(5).map(clade)).join(",")).as_bytes(),
            rng,
        );
        let source = stored.add("rows.fasta", &fasta).version;
        stored.version = stored.context(&Progress::default()).attach(&source).unwrap().version;
        stored.tree = stored.store.tree(&stored.version, Access::Sparse).unwrap();
        (
            stored,
            Self(order.iter().map(|&row| self.0.get(row).cloned().unwrap_or(vec![0; columns])).collect()),
        )
    }
}
