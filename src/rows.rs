//! Streams a table to standard output: as TSV with a header, or as a JSON list of objects.

use std::io::{self, BufWriter, StdoutLock, Write};

use concertina_api::text::tsv_row;
use serde_json::Value;

use crate::args::Globals;
use crate::terminal::printable;

pub struct Rows {
    out: BufWriter<StdoutLock<'static>>,
    titles: Vec<String>,
    as_json: bool,
    /// Nothing is printed before the first row, so that a job which fails early prints nothing.
    has_started: bool,
}

impl Rows {
    pub fn new<T: Into<String>>(globals: &Globals, titles: impl IntoIterator<Item = T>) -> Self {
        let titles = titles.into_iter().map(Into::into).collect();
        Self { out: BufWriter::new(io::stdout().lock()), titles, as_json: globals.json, has_started: false }
    }

    pub fn print(&mut self, cells: impl IntoIterator<Item = Value>) -> io::Result<()> {
        let separator = if self.start()? { "" } else { "," };
        if self.as_json {
            return write!(
                self.out,
                "{separator}{}",
                Value::Object(self.titles.iter().cloned().zip(cells).collect())
            );
        }
        let text = |cell| match cell {
            Value::Null => String::new(),
            Value::String(text) => printable(text),
            Value::Bool(truth) => truth.to_string(),
            number => number.as_f64().unwrap_or_default().to_string(),
        };
        self.out.write_all(tsv_row(&Vec::from_iter(cells.into_iter().map(text))).as_bytes())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.start()?;
        self.out.write_all(if self.as_json { b"]\n" } else { b"" })?;
        self.out.flush()
    }

    /// Prints what comes before the rows, and returns whether that was still to do.
    fn start(&mut self) -> io::Result<bool> {
        let is_first = !std::mem::replace(&mut self.has_started, true);
        if is_first {
            let header = tsv_row(&Vec::from_iter(self.titles.iter().map(printable)));
            self.out.write_all(if self.as_json { b"[" } else { header.as_bytes() })?;
        }
        Ok(is_first)
    }
}
