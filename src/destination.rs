//! Where the text of `export`, `generate` and `mark export` goes.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::Result;
use concertina_ingest::{Progress, write_file};

use crate::args::{OutputArg, wrong_usage};
use crate::meter::metered;
use crate::terminal::report;

impl OutputArg {
    /// `None` for standard output.
    pub fn file(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// Runs a job that streams text, with a progress bar unless the text goes to the terminal too.
    pub fn stream(
        &self,
        as_json: bool,
        job: impl FnOnce(&mut dyn Write, &Progress) -> concertina_ingest::Result<()>,
    ) -> Result<()> {
        match self.file() {
            Some(path) => {
                metered(|progress| write_file(path, |out| job(out, progress)))?;
                report(as_json, serde_json::json!({ "output": path.to_string_lossy() }), [])?;
            }
            None if as_json => {
                wrong_usage("--json needs -o OUT here, since the text itself would go to standard output")
            }
            None if io::stdout().is_terminal() => job(&mut io::stdout().lock(), &Progress::default())?,
            None => metered(|progress| job(&mut io::stdout().lock(), progress))?,
        }
        Ok(())
    }
}
