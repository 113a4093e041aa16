//! Counting, one class at a time: a plane of ones and zeros is halved until each number stands for a block. These are
//! plain loops over small numbers, which the compiler turns into vector instructions.

use std::num::Wrapping;
use std::ops::Add;

use zerocopy::IntoBytes;

use super::shape::Level;

/// A count that is wide enough for a block that is not stored, and for the smallest that is.
pub(super) type Small = Wrapping<u8>;

pub(super) trait Count: Copy + Default + Ord + Add<Output = Self> {
    #[inline]
    fn add_pairs(pairs: &[[Self; 2]], sums: &mut Vec<Self>) {
        sums.extend(pairs.iter().map(|&[a, b]| a + b));
    }
}

impl Count for Wrapping<i32> {}
impl Count for u64 {}

impl Count for Small {
    /// Read as one number, a pair needs no shuffling of bytes, for which plain x86-64 has no instruction.
    #[inline]
    fn add_pairs(pairs: &[[Self; 2]], sums: &mut Vec<Self>) {
        let both = pairs.as_bytes().as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair));
        sums.extend(both.map(|both| Wrapping((both.wrapping_mul(0x101) >> 8) as u8)));
    }
}

#[derive(Clone, Default)]
pub(super) struct Plane<T> {
    pub width: usize,
    /// The counts, row by row.
    pub counts: Vec<T>,
}

/// Returns the classes other than 0 that occur, in rising order.
pub(super) fn classes_in(cells: &[u8], width: usize) -> impl Iterator<Item = u8> + use<> {
    let mut occurs = [false; 256];
    let mut above = &[][..];
    for row in cells.chunks(width) {
        // Rows are often much like the one above.
        for (index, part) in row.chunks(32).enumerate() {
            if above.get(32 * index..32 * index + part.len()) != Some(part) {
                part.iter().for_each(|&class| occurs[usize::from(class)] = true);
            }
        }
        above = row;
    }
    (1..32).filter(move |&class| occurs[usize::from(class)])
}

impl Plane<Small> {
    pub fn of_class(cells: &[u8], width: usize, class: u8) -> Self {
        Self { width, counts: cells.iter().map(|&cell| Wrapping(u8::from(cell == class))).collect() }
    }

    pub fn widened(&self) -> Plane<Wrapping<i32>> {
        Plane {
            width: self.width,
            counts: self.counts.iter().map(|count| Wrapping(count.0.into())).collect(),
        }
    }
}

impl<T: Count> Plane<T> {
    pub fn halve_rows(&self) -> Self {
        let mut counts = Vec::with_capacity(self.counts.len() / 2 + self.width);
        for pair in self.counts.chunks(2 * self.width) {
            match pair.split_at(self.width) {
                (last, []) => counts.extend_from_slice(last),
                (upper, lower) => counts.extend(upper.iter().zip(lower).map(|(&a, &b)| a + b)),
            }
        }
        Self { width: self.width, counts }
    }

    pub fn halve_columns(&self) -> Self {
        let width = self.width.div_ceil(2);
        let mut counts = Vec::new();
        counts.reserve_exact(self.counts.len() / self.width * width);
        // With an even width, the ends of rows need no care.
        for row in self.counts.chunks(if self.width.is_multiple_of(2) { usize::MAX } else { self.width }) {
            let (pairs, last) = row.as_chunks();
            T::add_pairs(pairs, &mut counts);
            counts.extend_from_slice(last);
        }
        Self { width, counts }
    }

    pub fn halved(self, [rows, columns]: Level) -> Self {
        let plane = (0..rows).fold(self, |plane, _| plane.halve_rows());
        (0..columns).fold(plane, |plane, _| plane.halve_columns())
    }
}

/// The leading class of each block. Classes are offered in rising order, so a tie always goes to the lowest.
#[derive(Default)]
pub(super) struct Tally<T> {
    pub counts: Vec<T>,
    pub classes: Vec<u8>,
}

impl<T: Count> Tally<T> {
    /// Offers a class with its count in each block. With `any_wins`, it leads wherever it occurs at all.
    pub fn offer(&mut self, class: u8, counts: &[T], any_wins: bool) {
        self.counts.resize(counts.len(), T::default());
        self.classes.resize(counts.len(), 0);
        if any_wins {
            self.counts.fill(T::default());
        }
        for ((best, leader), &count) in self.counts.iter_mut().zip(&mut self.classes).zip(counts) {
            *leader = if count > *best { class } else { *leader };
            *best = count.max(*best);
        }
    }
}
