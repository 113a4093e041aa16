//! Reads the colours that a user has chosen for a field's values.

use std::path::Path;

use concertina_store::Classification;

use crate::add::naming;
use crate::input::{Records, SEPARATOR};
use crate::{Error, Result, TreeContext, parse_color};

impl TreeContext<'_> {
    /// Reads a table of values and colours, in the order of the legend. It may have a header. Nextstrain's has a field
    /// before each value, and only the rows of this field are taken from it.
    pub fn read_colors(&self, path: &Path, field: &str) -> Result<Vec<(String, [u8; 3])>> {
        let file = naming::shown(path);
        let mut scanner = self.scan(path, &file)?;
        let mut records = Records::of_table(&mut scanner)?;
        let mut colors: Vec<(String, _)> = Vec::new();
        let mut is_first = true;
        while let Some(row) = records.next()?.map(str::to_owned) {
            let (value, color) = match Vec::from_iter(row.trim_end_matches(SEPARATOR).split(SEPARATOR))[..] {
                [remark, ..] if remark.starts_with('#') => continue,
                [value, color] => (value, color),
                [name, value, color] if name == field => (value, color),
                [_, _, _] | [""] => continue,
                _ => return Err(records.scanner.error_at_mark("a row has a value and its colour")),
            };
            match parse_color(color) {
                Some(color) if colors.iter().all(|(known, _)| known != value) => {
                    colors.push((value.to_owned(), color))
                }
                None if !is_first => {
                    return Err(records
                        .scanner
                        .error_at_mark(format!("{color:?} is no colour such as #1b9e77")));
                }
                _ => {}
            }
            is_first = false;
            if colors.len() > Classification::MOST_CLASSES {
                return Err(Error::refused(
                    &file,
                    format!("a field can have {} colours", Classification::MOST_CLASSES),
                ));
            }
        }
        if colors.is_empty() {
            Err(Error::refused(&file, format!("it has no colours for {field:?}")))
        } else {
            Ok(colors)
        }
    }
}
