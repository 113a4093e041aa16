//! Depths and lengths, in the narrowest items that give every value back exactly.

use super::records::{DEPTHS, LENGTHS, SCALED_LENGTHS};
use crate::column::{Column, Folder};
use crate::{ColumnWriter, Result, Staging};

pub(super) enum Depths {
    Bytes(Column<u8>),
    Halves(Column<u16>),
    Words(Column<u32>),
}

impl Depths {
    pub fn open(folder: &Folder, max_depth: u32) -> Result<Self> {
        Ok(match max_depth {
            ..=0xff => Self::Bytes(folder.column(DEPTHS)?),
            0x100..=0xffff => Self::Halves(folder.column(DEPTHS)?),
            _ => Self::Words(folder.column(DEPTHS)?),
        })
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Result<u32> {
        match self {
            Self::Bytes(column) => column.get(index).map(|&depth| depth.into()),
            Self::Halves(column) => column.get(index).map(|&depth| depth.into()),
            Self::Words(column) => column.get(index).copied(),
        }
    }

    pub fn verify(&self) -> Result<()> {
        match self {
            Self::Bytes(column) => column.verify(),
            Self::Halves(column) => column.verify(),
            Self::Words(column) => column.verify(),
        }
    }
}

pub(super) enum DepthsWriter<'a> {
    Bytes(ColumnWriter<'a, u8>),
    Halves(ColumnWriter<'a, u16>),
    Words(ColumnWriter<'a, u32>),
}

impl<'a> DepthsWriter<'a> {
    pub fn new(staging: &'a Staging, max_depth: u32) -> Self {
        match max_depth {
            ..=0xff => Self::Bytes(ColumnWriter::new(staging, DEPTHS)),
            0x100..=0xffff => Self::Halves(ColumnWriter::new(staging, DEPTHS)),
            _ => Self::Words(ColumnWriter::new(staging, DEPTHS)),
        }
    }

    pub fn extend(&mut self, depths: &[u32]) -> Result<()> {
        match self {
            Self::Bytes(column) => column.extend(&Vec::from_iter(depths.iter().map(|&depth| depth as u8))),
            Self::Halves(column) => column.extend(&Vec::from_iter(depths.iter().map(|&depth| depth as u16))),
            Self::Words(column) => column.extend(depths),
        }
    }

    pub fn finish(self) -> Result<()> {
        match self {
            Self::Bytes(column) => column.finish(),
            Self::Halves(column) => column.finish(),
            Self::Words(column) => column.finish(),
        }
    }
}

const ABSENT: i32 = i32::MIN;
const MOST_PLACES: u32 = 15;

fn scale(places: u32) -> f64 {
    10u64.pow(places) as f64
}

/// The nearest whole number, in its lowest bits. Adding 1.5 × 2⁵² pushes the fraction out, and needs no call.
#[inline(always)]
fn scaled(length: f64, scale: f64) -> i32 {
    (length * scale + 6_755_399_441_055_744.0).to_bits() as i32
}

/// The fewest decimal places that write all the lengths seen so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Decimals {
    /// Above `MOST_PLACES` if there is no such number.
    places: u32,
    /// By magnitude. `None` while there has been no length.
    greatest: Option<f64>,
}

impl Decimals {
    /// NaN stands for no length.
    pub fn admit(&mut self, lengths: &[f64]) {
        let greater = |most: f64, length: &f64| if length.abs() > most { length.abs() } else { most };
        let greatest = lengths.iter().fold(self.greatest.unwrap_or(-1.0), greater);
        self.greatest = (greatest >= 0.0).then_some(greatest);
        let all_fit = |scale: f64| {
            let comes_back =
                |length: f64| (f64::from(scaled(length, scale)) / scale).to_bits() == length.to_bits();
            lengths.iter().fold(true, |all, &length| all & (comes_back(length) | length.is_nan()))
        };
        while self.places <= MOST_PLACES && !all_fit(scale(self.places)) {
            self.places += 1;
        }
    }

    #[must_use]
    pub fn with(self, other: Self) -> Self {
        let greatest = self.greatest.into_iter().chain(other.greatest).reduce(f64::max);
        Self { places: self.places.max(other.places), greatest }
    }

    pub(super) fn has_lengths(self) -> bool {
        self.greatest.is_some()
    }

    /// More places keep a length exact, as long as its number stays in range.
    fn usable_places(self) -> Option<u32> {
        let greatest = self.greatest?;
        Some(self.places)
            .filter(|&places| places <= MOST_PLACES && greatest * scale(places) < f64::from(i32::MAX))
    }
}

/// At most one of the columns has items.
pub(super) struct Lengths {
    plain: Column<f64>,
    /// The number of decimal places, then each length in units of the last.
    scaled: Column<i32>,
}

impl Lengths {
    pub fn open(folder: &Folder) -> Result<Self> {
        Ok(Self { plain: folder.column(LENGTHS)?, scaled: folder.column(SCALED_LENGTHS)? })
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<f64> {
        let Some((&places, units)) = self.scaled.items().split_first() else {
            return self.plain.items().get(index).copied().filter(|length| !length.is_nan());
        };
        let units = *units.get(index).filter(|&&units| units != ABSENT)?;
        Some(f64::from(units) / scale(MOST_PLACES.min(places as u32)))
    }

    pub fn verify(&self) -> Result<()> {
        self.plain.verify().and(self.scaled.verify())
    }
}

pub(super) enum LengthsWriter<'a> {
    Plain(ColumnWriter<'a, f64>),
    Scaled(ColumnWriter<'a, i32>, u32),
}

impl<'a> LengthsWriter<'a> {
    pub fn new(staging: &'a Staging, decimals: Decimals) -> Self {
        match decimals.usable_places() {
            Some(places) => Self::Scaled(ColumnWriter::new(staging, SCALED_LENGTHS), places),
            None => Self::Plain(ColumnWriter::new(staging, LENGTHS)),
        }
    }

    pub fn extend(&mut self, lengths: &[f64]) -> Result<()> {
        match self {
            Self::Plain(column) => column.extend(lengths),
            Self::Scaled(column, places) => {
                if column.bytes() == 0 {
                    column.push(*places as i32)?;
                }
                let scale = scale(*places);
                let units = |&length: &f64| if length.is_nan() { ABSENT } else { scaled(length, scale) };
                column.extend(&Vec::from_iter(lengths.iter().map(units)))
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

    fn length() -> impl Strategy<Value = f64> {
        let decimal = |(units, places): (i64, u32)| format!("{units}e-{places}").parse::<f64>().unwrap();
        let edge = i64::from(i32::MAX);
        prop_oneof![
            12 => (-999..99_999i64, 0..7u32).prop_map(decimal),
            2 => (edge - 2..edge + 3, 0..7u32).prop_map(decimal),
            1 => (-edge - 2..-edge + 2, 0..17u32).prop_map(decimal),
            1 => prop::sample::select(vec![f64::NAN, -0.0, 0.0, 0.1 + 0.2, 1e300, 5e-324, 4_294_967_296.0]),
        ]
    }

    /// What comes back, and whether it was kept narrow.
    fn stored(parts: &[Vec<f64>]) -> (Vec<Option<f64>>, bool) {
        let dir = tempfile::tempdir().unwrap();
        let (staging, mut halves) =
            (Store::open(dir.path()).unwrap().stage().unwrap(), [Decimals::default(); 2]);
        (0..).zip(parts).for_each(|(index, part)| halves[index % 2].admit(part));
        let mut writer = LengthsWriter::new(&staging, halves[0].with(halves[1]));
        parts.iter().for_each(|part| writer.extend(part).unwrap());
        writer.finish().unwrap();
        let lengths = Lengths::open(&staging.folder(&staging.seals(), Access::Sparse)).unwrap();
        (
            (0..parts.concat().len()).map(|index| lengths.get(index)).collect(),
            lengths.plain.items().is_empty(),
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
        fn every_length_comes_back_bit_for_bit(parts in prop::collection::vec(prop::collection::vec(length(), 0..3), 1..4)) {
            let wanted = parts.concat().into_iter().map(|length| (!length.is_nan()).then(|| length.to_bits()));
            let found = stored(&parts).0.into_iter().map(|length| length.map(f64::to_bits));
            prop_assert_eq!(found.collect::<Vec<_>>(), wanted.collect::<Vec<_>>());
        }
    }
}
