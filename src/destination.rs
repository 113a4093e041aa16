//! Where the text of `export`, `generate`, `mark export` and `compare --nodes` goes.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::Result;
use concertina_api::{Destination, Job};

use crate::args::{Globals, OutputArg, wrong_usage};
use crate::terminal::{Printable, report};

impl OutputArg {
    /// Runs a job that writes text to the file, or to standard output if there is none or its name is `-`. A
    /// terminal is shown control characters, and never sent them; files and pipes get the text as it is.
    pub fn write(
        &self,
        globals: &Globals,
        write: impl FnOnce(Destination, Job) -> concertina_api::Result<()>,
    ) -> Result<()> {
        match self.path.as_deref().filter(|path| *path != Path::new("-")) {
            Some(path) => {
                match terminal_at(path) {
                    Some(terminal) => stream(globals, &mut Printable::new(terminal), write)?,
                    None => globals.run_job(|job| write(Destination::File(path), job))?,
                }
                report(globals.json, &serde_json::json!({ "output": path.to_string_lossy() }), [])?;
            }
            None if globals.json => {
                wrong_usage("--json needs -o OUT here, since the text itself would go to standard output")
            }
            None if io::stdout().is_terminal() => {
                stream(globals, &mut Printable::new(io::stdout().lock()), write)?
            }
            None => stream(globals, &mut io::stdout().lock(), write)?,
        }
        Ok(())
    }
}

fn stream(
    globals: &Globals,
    out: &mut dyn io::Write,
    write: impl FnOnce(Destination, Job) -> concertina_api::Result<()>,
) -> concertina_api::Result<()> {
    globals.run_printing_job(|job| write(Destination::Stream(out), job))
}

/// Opens a path that names a terminal, such as `/dev/tty`. No other kind of file is opened, since a pipe would notice.
fn terminal_at(path: &Path) -> Option<File> {
    #[cfg(unix)]
    let is_device = std::os::unix::fs::FileTypeExt::is_char_device(&path.metadata().ok()?.file_type());
    #[cfg(not(unix))]
    let is_device = false;
    is_device.then(|| File::options().write(true).open(path).ok())?.filter(File::is_terminal)
}
