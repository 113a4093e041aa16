//! Where a command's output goes. A file appears whole or not at all, so a failure never costs the older one.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result};
use concertina_ingest::Progress;
use flate2::write::GzEncoder;

use crate::args::{OutputArg, wrong_usage};
use crate::meter::metered;
use crate::values::has_ending;

pub fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        write(&mut out)?;
        Ok::<_, anyhow::Error>(out.flush()?)
    };
    let replace = || {
        let old = fs::metadata(path).ok();
        // A pipe or a device is written into, not replaced.
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return fill(&File::options().write(true).open(path)?);
        }
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        fs::metadata(folder).with_context(|| format!("the folder {}", folder.display()))?;
        let draft =
            tempfile::Builder::new().prefix(".concertina-").make_in(folder, |path| File::create_new(path))?;
        if let Some(old) = old {
            anyhow::ensure!(!old.permissions().readonly(), "it is read-only");
            draft.as_file().set_permissions(old.permissions())?;
        }
        fill(draft.as_file())?;
        draft.as_file().sync_all()?;
        draft.persist(&path).map(drop).map_err(|failed| failed.error.into())
    };
    replace().with_context(|| path.display().to_string())
}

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
        let Some(path) = self.file() else {
            if as_json {
                wrong_usage("--json needs -o OUT here, since the tree itself would go to standard output");
            }
            let mut out = io::stdout().lock();
            return Ok(match out.is_terminal() {
                true => job(&mut out, &Progress::default()),
                false => metered(|progress| job(&mut out, progress)),
            }?);
        };
        write_file(path, |out| {
            if !has_ending(path, "gz") {
                return Ok(metered(|progress| job(out, progress))?);
            }
            let mut packed = GzEncoder::new(out, flate2::Compression::fast());
            metered(|progress| job(&mut packed, progress))?;
            Ok(packed.try_finish()?)
        })?;
        Ok(crate::terminal::report(as_json, serde_json::json!({ "output": path.to_string_lossy() }), [])?)
    }
}
