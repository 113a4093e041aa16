//! Columns of decimal numbers, in the narrowest items that give every value back exactly.

use std::ops::Range;

use super::{Column, Folder};
use crate::{ColumnWriter, Result, Staging};

fn scaled_name(name: &str) -> String {
    format!("{name}.scaled")
}

const ABSENT: i32 = i32::MIN;
const MOST_PLACES: u32 = 15;

fn scale(places: u32) -> f64 {
    10u64.pow(places) as f64
}

/// Returns the nearest whole number, in its lowest bits. Adding 1.5 × 2⁵² pushes the fraction out, and needs no call.
#[inline(always)]
fn scaled(number: f64, scale: f64) -> i32 {
    (number * scale + 6_755_399_441_055_744.0).to_bits() as i32
}

/// Finds the fewest decimal places that write all the numbers seen so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Decimals {
    /// The number of places, which is above `MOST_PLACES` if none is enough.
    places: u32,
    /// The greatest magnitude, or `None` while there has been no number.
    greatest: Option<f64>,
}

impl Decimals {
    /// Takes more numbers into account. NaN stands for an absent one.
    pub fn admit(&mut self, numbers: &[f64]) {
        let greater = |most: f64, number: &f64| if number.abs() > most { number.abs() } else { most };
        let greatest = numbers.iter().fold(self.greatest.unwrap_or(-1.0), greater);
        self.greatest = (greatest >= 0.0).then_some(greatest);
        let all_fit = |scale: f64| {
            let comes_back =
                |number: f64| (f64::from(scaled(number, scale)) / scale).to_bits() == number.to_bits();
            numbers.iter().fold(true, |all, &number| all & (comes_back(number) | number.is_nan()))
        };
        while self.places <= MOST_PLACES && !all_fit(scale(self.places)) {
            self.places += 1;
        }
    }

    /// Combines what two of these have seen.
    #[must_use]
    pub fn with(self, other: Self) -> Self {
        let greatest = self.greatest.into_iter().chain(other.greatest).reduce(f64::max);
        Self { places: self.places.max(other.places), greatest }
    }

    pub(crate) fn has_numbers(self) -> bool {
        self.greatest.is_some()
    }

    /// Returns the places to scale by, unless the greatest number would then not fit 32 bits.
    fn usable_places(self) -> Option<u32> {
        let greatest = self.greatest?;
        Some(self.places)
            .filter(|&places| places <= MOST_PLACES && greatest * scale(places) < f64::from(i32::MAX))
    }
}

/// A column of numbers, as floats or as scaled integers. At most one of its two files exists.
pub(crate) struct DecimalColumn {
    plain: Column<f64>,
    /// It holds the number of decimal places, and then each number in units of the last place.
    scaled: Column<i32>,
}

impl DecimalColumn {
    pub fn open(folder: &Folder, name: &str) -> Result<Self> {
        Ok(Self { plain: folder.column(name)?, scaled: folder.column(&scaled_name(name))? })
    }

    #[inline]
    pub fn get(&self, index: usize) -> Result<Option<f64>> {
        if index + 1 < self.scaled.len() {
            let scale = scale(MOST_PLACES.min(*self.scaled.get(0)? as u32));
            let units = *self.scaled.get(index + 1)?;
            Ok((units != ABSENT).then(|| f64::from(units) / scale))
        } else if index < self.plain.len() {
            Ok(Some(*self.plain.get(index)?).filter(|number| !number.is_nan()))
        } else {
            Ok(None)
        }
    }

    /// Appends the numbers in this range to `numbers`, after checking their blocks. None of them may be absent.
    pub fn read(&self, range: Range<usize>, numbers: &mut Vec<f64>) -> Result<()> {
        if self.scaled.len() == 0 {
            numbers.extend(self.plain.slice(range)?);
        } else {
            let scale = scale(MOST_PLACES.min(*self.scaled.get(0)? as u32));
            numbers.extend(
                self.scaled
                    .slice(range.start + 1..range.end + 1)?
                    .iter()
                    .map(|&units| f64::from(units) / scale),
            );
        }
        Ok(())
    }

    pub fn verify(&self) -> Result<()> {
        self.plain.verify().and(self.scaled.verify())
    }
}

pub(crate) enum DecimalWriter<'a> {
    Plain(ColumnWriter<'a, f64>),
    Scaled(ColumnWriter<'a, i32>, u32),
}

impl<'a> DecimalWriter<'a> {
    pub fn new(staging: &'a Staging, name: &str, decimals: Decimals) -> Self {
        match decimals.usable_places() {
            Some(places) => Self::Scaled(ColumnWriter::new(staging, &scaled_name(name)), places),
            None => Self::Plain(ColumnWriter::new(staging, name)),
        }
    }

    pub fn extend(&mut self, numbers: &[f64]) -> Result<()> {
        match self {
            Self::Plain(column) => column.extend(numbers),
            Self::Scaled(column, places) => {
                if column.bytes() == 0 {
                    column.push(*places as i32)?;
                }
                let scale = scale(*places);
                let units = |&number: &f64| if number.is_nan() { ABSENT } else { scaled(number, scale) };
                column.extend(&Vec::from_iter(numbers.iter().map(units)))
            }
        }
    }

    pub fn finish(self) -> Result<()> {
        match self {
            Self::Plain(column) => column.finish(),
            Self::Scaled(column, _) => column.finish(),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::{Access, Store};

    fn number() -> impl Strategy<Value = f64> {
        let decimal = |(units, places): (i64, u32)| format!("{units}e-{places}").parse::<f64>().unwrap();
        let edge = i64::from(i32::MAX);
        prop_oneof![
            12 => (-999..99_999i64, 0..7u32).prop_map(decimal),
            2 => (edge - 2..edge + 3, 0..7u32).prop_map(decimal),
            1 => (-edge - 2..-edge + 2, 0..17u32).prop_map(decimal),
            1 => prop::sample::select(vec![f64::NAN, -0.0, 0.0, 0.1 + 0.2, 1e300, 5e-324, 4_294_967_296.0]),
        ]
    }

    /// Returns what comes back, and whether it was kept narrow.
    fn stored(parts: &[Vec<f64>]) -> (Vec<Option<f64>>, bool) {
        let dir = tempfile::tempdir().unwrap();
        let staging = Store::open(dir.path()).unwrap().stage().unwrap();
        let mut halves = [Decimals::default(); 2];
        (0..).zip(parts).for_each(|(index, part)| halves[index % 2].admit(part));
        let mut writer = DecimalWriter::new(&staging, "lengths", halves[0].with(halves[1]));
        parts.iter().for_each(|part| writer.extend(part).unwrap());
        writer.finish().unwrap();
        let numbers =
            DecimalColumn::open(&staging.folder(&staging.entries(), Access::Sparse), "lengths").unwrap();
        (
            (0..parts.concat().len()).map(|index| numbers.get(index).unwrap()).collect(),
            numbers.plain.len() == 0,
        )
    }

    #[test]
    fn short_decimals_are_narrow_and_long_ones_wide() {
        assert!(stored(&[vec![0.5, f64::NAN], vec![-12.000001, 2000.0]]).1);
        assert!(!stored(&[vec![0.5], vec![1.0 / 3.0]]).1);
        assert!(!stored(&[vec![3000.0], vec![0.000001]]).1);
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(3), ..Default::default() })]

        #[test]
        fn every_length_comes_back_bit_for_bit(parts in prop::collection::vec(prop::collection::vec(number(), 0..3), 1..4)) {
            let wanted = parts.concat().into_iter().map(|number| (!number.is_nan()).then(|| number.to_bits()));
            let found = stored(&parts).0.into_iter().map(|number| number.map(f64::to_bits));
            prop_assert_eq!(found.collect::<Vec<_>>(), wanted.collect::<Vec<_>>());
        }
    }
}
