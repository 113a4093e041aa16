//! Turns one sheet of an Excel workbook into text, so that it is read as any other table is.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::Path;

use calamine::{DataRef, Reader, Xlsx, XlsxError};

use crate::cases::listed;
use crate::input::MAX_COLUMNS;
use crate::{Error, Result, Stage, TreeContext, Warning};

/// A workbook is a zip archive, whose first file has one of these in its name.
const FIRST_NAMES: [&[u8]; 4] = [b"[Content_Types].xml", b"xl/", b"_rels/", b"docProps/"];
const ZIP_NAME_AT: usize = 30;

pub(crate) fn starts_like_it(head: &[u8]) -> bool {
    let name = head.get(ZIP_NAME_AT..).unwrap_or_default();
    head.starts_with(b"PK\x03\x04") && FIRST_NAMES.iter().any(|first| name.starts_with(first))
}

pub(super) fn is_one(path: &Path) -> bool {
    let mut head = Vec::new();
    path.is_file()
        && File::open(path).and_then(|file| file.take(64).read_to_end(&mut head)).is_ok()
        && starts_like_it(&head)
}

/// Returns a cell as the sheet shows it without any format. A formula gives the value that was saved with it.
fn text_of(cell: &DataRef) -> String {
    match cell {
        DataRef::Int(number) => number.to_string(),
        // A spreadsheet counts with 15 digits, and what follows them is noise.
        DataRef::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(truth) => truth.to_string().to_uppercase(),
        DataRef::DateTime(time) if time.is_duration() => time.as_f64().to_string(),
        DataRef::DateTime(time) => match time.to_ymd_hms_milli() {
            (.., hour, minute, second, _) if time.as_f64() < 1.0 => {
                format!("{hour:02}:{minute:02}:{second:02}")
            }
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
        DataRef::Error(_) | DataRef::Empty => String::new(),
    }
}

/// Writes a row as wide as the widest so far, since a sheet has no cells after the last that is filled.
fn write_row(row: &mut [String], out: &mut impl Write) -> io::Result<()> {
    if row.iter().any(|cell| !cell.is_empty()) {
        let cells = row.iter_mut().map(|cell| format!("\"{}\"", std::mem::take(cell).replace('"', "\"\"")));
        writeln!(out, "{}", Vec::from_iter(cells).join("\t"))?;
    }
    Ok(())
}

impl TreeContext<'_> {
    /// Writes a sheet as TSV into a working file. `sheet` is its name or its number; by default it is the first.
    pub(super) fn sheet_as_text(
        &self,
        (path, file): (&Path, &str),
        sheet: Option<&str>,
        warnings: &mut Vec<Warning>,
    ) -> Result<File> {
        let unreadable =
            |error: XlsxError| Error::refused(file, format!("this workbook cannot be read: {error}"));
        let opened = File::open(path).map_err(|cause| Error::Open { file: file.to_owned(), cause })?;
        let mut workbook = Xlsx::new(BufReader::new(opened)).map_err(unreadable)?;
        let names = workbook.sheet_names();
        let by_number = |text: &str| names.get(text.parse::<usize>().ok()?.checked_sub(1)?);
        let name =
            sheet.map_or(names.first(), |text| names.iter().find(|name| *name == text).or(by_number(text)));
        let lacking =
            || Error::refused(file, format!("it has no such sheet; its sheets are {}", listed(&names)));
        let name = name.ok_or_else(lacking)?;
        warnings.extend(
            (sheet.is_none() && names.len() > 1).then(|| Warning::SeveralSheets { names: names.clone() }),
        );

        self.progress.begin(Stage::Reading, 0);
        let scratch = self.tree.scratch();
        let failed = |cause| Error::from(scratch.error(cause));
        let mut out = BufWriter::new(scratch.file().map_err(failed)?);
        let mut cells = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
        let mut row = Vec::new();
        let mut number = 0;
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let (y, x) = cell.get_position();
            if std::mem::replace(&mut number, y) != y {
                self.progress.check()?;
                write_row(&mut row, &mut out).map_err(failed)?;
            }
            match text_of(cell.get_value()) {
                text if text.is_empty() => {}
                _ if x as usize >= MAX_COLUMNS => {
                    return Err(Error::refused(file, format!("a table may have {MAX_COLUMNS} columns")));
                }
                text => {
                    row.resize(row.len().max(x as usize + 1), String::new());
                    row[x as usize] = text;
                }
            }
        }
        write_row(&mut row, &mut out).and_then(|()| out.rewind()).map_err(failed)?;
        out.into_inner().map_err(|error| failed(error.into_error()))
    }
}
