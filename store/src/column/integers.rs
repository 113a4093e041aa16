//! Columns of integers, in the fewest bytes that hold the greatest of them.

use std::ops::Range;

use super::{Column, Folder};
use crate::{ColumnWriter, Result, Staging};

pub(crate) enum IntegerColumn {
    Bytes(Column<u8>),
    Halves(Column<u16>),
    Words(Column<u32>),
}

impl IntegerColumn {
    pub fn open(folder: &Folder, name: &str, greatest: u32) -> Result<Self> {
        Ok(match greatest {
            ..=0xff => Self::Bytes(folder.column(name)?),
            0x100..=0xffff => Self::Halves(folder.column(name)?),
            _ => Self::Words(folder.column(name)?),
        })
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Result<u32> {
        match self {
            Self::Bytes(column) => column.get(index).map(|&item| item.into()),
            Self::Halves(column) => column.get(index).map(|&item| item.into()),
            Self::Words(column) => column.get(index).copied(),
        }
    }

    /// Appends the integers in this range to `integers`.
    pub fn read(&self, range: Range<usize>, integers: &mut Vec<u32>) -> Result<()> {
        match self {
            Self::Bytes(column) => integers.extend(column.slice(range)?.iter().map(|&item| u32::from(item))),
            Self::Halves(column) => integers.extend(column.slice(range)?.iter().map(|&item| u32::from(item))),
            Self::Words(column) => integers.extend(column.slice(range)?),
        }
        Ok(())
    }

    pub fn verify(&self) -> Result<()> {
        match self {
            Self::Bytes(column) => column.verify(),
            Self::Halves(column) => column.verify(),
            Self::Words(column) => column.verify(),
        }
    }
}

pub(crate) enum IntegerWriter<'a> {
    Bytes(ColumnWriter<'a, u8>),
    Halves(ColumnWriter<'a, u16>),
    Words(ColumnWriter<'a, u32>),
}

impl<'a> IntegerWriter<'a> {
    pub fn new(staging: &'a Staging, name: &str, greatest: u32) -> Self {
        match greatest {
            ..=0xff => Self::Bytes(ColumnWriter::new(staging, name)),
            0x100..=0xffff => Self::Halves(ColumnWriter::new(staging, name)),
            _ => Self::Words(ColumnWriter::new(staging, name)),
        }
    }

    pub fn extend(&mut self, integers: &[u32]) -> Result<()> {
        match self {
            Self::Bytes(column) => column.extend(&Vec::from_iter(integers.iter().map(|&item| item as u8))),
            Self::Halves(column) => column.extend(&Vec::from_iter(integers.iter().map(|&item| item as u16))),
            Self::Words(column) => column.extend(integers),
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
