//! Writing a file that appears whole or not at all, so that a failure never costs the older one.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::{Error, Result};

/// Writes a file that appears whole or not at all. It is compressed if its name ends in `.gz`.
pub fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz")) {
            let mut packed = flate2::write::GzEncoder::new(&mut out, flate2::Compression::fast());
            write(&mut packed)?;
            packed.finish().map_err(Error::Write)?;
        } else {
            write(&mut out)?;
        }
        out.flush().map_err(Error::Write)
    };
    let replace = || -> io::Result<Result<()>> {
        let old = fs::metadata(path).ok();
        // A pipe or a device is written into, not replaced.
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(fill(&File::options().write(true).open(path)?));
        }
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        let draft =
            tempfile::Builder::new().prefix(".concertina-").make_in(folder, |path| File::create_new(path))?;
        match old.map(|old| old.permissions()) {
            Some(old) if old.readonly() => {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
            }
            Some(old) => draft.as_file().set_permissions(old)?,
            None => {}
        }
        if let failed @ Err(_) = fill(draft.as_file()) {
            return Ok(failed);
        }
        draft.as_file().sync_all()?;
        draft.persist(&path).map(|_| Ok(())).map_err(|failed| failed.error)
    };
    match replace() {
        Err(cause) | Ok(Err(Error::Write(cause))) => {
            Err(Error::Write(io::Error::new(cause.kind(), format!("{}: {cause}", path.display()))))
        }
        Ok(other) => other,
    }
}
