//! A long table has a row for each name and variable, with the value beside them. It is stored as a wide one.

use std::collections::HashMap;

use concertina_sort::Sorter;
use concertina_store::{Join, NodeId, Rows};

use crate::build::fields::column_names;
use crate::input::{MAX_COLUMNS, SEPARATOR};
use crate::{Result, Stage, TreeContext, Warning};

/// Returns whether a table has three columns, and so many rows with a repeated key that it may be long.
pub(super) fn may_be_long(join: &Join, warnings: &[Warning]) -> bool {
    let repeats_often = |warning: &Warning| matches!(warning, Warning::RepeatedKeys { count, .. } if 4 * count >= join.matched);
    join.columns.len() == 3 && warnings.iter().any(repeats_often)
}

impl TreeContext<'_> {
    /// Makes a column of each value of the column `variable`. Returns the new rows and their titles, or `None` if the
    /// table is not long: a key has one variable twice, or few variables come again.
    pub(super) fn widen(
        &self,
        rows: &Rows,
        join: &Join,
        [key, variable]: [usize; 2],
    ) -> Result<Option<(Rows, Vec<String>)>> {
        let column = rows.open(self.store)?;
        let mut titles = vec![join.key.clone()];
        let mut places = HashMap::new();
        // A record is the key, a NUL, the new column's place and the value.
        let mut cells = Sorter::new(&self.budget());
        let mut count = 0;
        self.progress.begin(Stage::Ordering, column.blocks() as u64);
        for block in 0..column.blocks() {
            let take = |_, row: &[u8]| -> Result<()> {
                let cell = |place| {
                    str::from_utf8(row).unwrap_or_default().split(SEPARATOR).nth(place).unwrap_or_default()
                };
                let place = *places.entry(cell(variable).to_owned()).or_insert_with(|| {
                    titles.push(cell(variable).to_owned());
                    titles.len() as u32 - 1
                });
                count += 1;
                Ok(cells.push_parts(&[
                    cell(key).as_bytes(),
                    &[0],
                    &place.to_be_bytes(),
                    cell(3 - key - variable).as_bytes(),
                ])?)
            };
            column.scan(block..block + 1, |_| true, take)?;
            self.progress.advance(1)?;
            if titles.len() > MAX_COLUMNS {
                return Ok(None);
            }
        }
        if 2 * places.len() > count {
            return Ok(None);
        }

        let mut cells = cells.finish()?;
        let staging = self.store.stage()?;
        let mut writer = Rows::writer(&staging);
        for number in 0.. {
            let Some(start) =
                cells.peek().map(|record| record[..=memchr::memchr(0, record).unwrap_or(0)].to_vec())
            else {
                break;
            };
            let mut row = start[..start.len() - 1].to_vec();
            let mut filled = 0;
            while let Some((&place, value)) =
                cells.peek().and_then(|record| record.strip_prefix(&start[..])?.split_first_chunk())
            {
                let place = u32::from_be_bytes(place);
                if place == filled {
                    return Ok(None);
                }
                row.extend((std::mem::replace(&mut filled, place)..place).map(|_| 0));
                row.extend(value);
                cells.advance()?;
            }
            self.progress.check()?;
            writer.push(NodeId(number), &row)?;
        }
        writer.finish()?;
        Ok(Some((Rows::new(staging)?, column_names(&titles))))
    }
}
