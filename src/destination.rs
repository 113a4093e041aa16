//! Where the text of `export`, `generate`, `mark export` and `compare --nodes` goes.

use std::io;
use std::path::Path;

use anyhow::Result;
use concertina_api::{Destination, Job};

use crate::args::{Globals, OutputArg, wrong_usage};
use crate::terminal::report;

impl OutputArg {
    /// Runs a job that writes text to the file, or to standard output if there is none or its name is `-`.
    pub fn write(
        &self,
        globals: &Globals,
        write: impl FnOnce(Destination, Job) -> concertina_api::Result<()>,
    ) -> Result<()> {
        match self.path.as_deref().filter(|path| *path != Path::new("-")) {
            Some(path) => {
                globals.run_job(|job| write(Destination::File(path), job))?;
                report(globals.json, &serde_json::json!({ "output": path.to_string_lossy() }), [])?;
            }
            None if globals.json => {
                wrong_usage("--json needs -o OUT here, since the text itself would go to standard output")
            }
            None => {
                globals.run_printing_job(|job| write(Destination::Stream(&mut io::stdout().lock()), job))?
            }
        }
        Ok(())
    }
}
