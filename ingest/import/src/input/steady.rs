//! Notices a file that is changed in place while it is read, which would give a mixture of its old and its new content.

use std::fs::{File, Metadata};
use std::hash::Hasher;
use std::io::{self, Read, Seek};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use twox_hash::XxHash3_64;

/// Reads an open file from its start. At the end, reading fails unless the file still starts with all that was read.
/// So a file may grow, as a running program's log does, and another may take its name.
pub(crate) fn steady(file: File) -> io::Result<Box<dyn Read + Send>> {
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return Ok(Box::new(file));
    }
    let changed = last_change(&metadata);
    // A second write within one tick of the file system's clock leaves the time as it is.
    let tick = if changed.subsec_nanos() == 0 { Duration::from_secs(2) } else { Duration::from_millis(20) };
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    let settled = (changed + tick < now).then_some(changed);
    Ok(Box::new(Steady { file, settled, hasher: XxHash3_64::new(), bytes: 0, has_ended: false }))
}

/// Returns a time that every write moves on, and that no program can set back where the system has such a time.
fn last_change(metadata: &Metadata) -> Duration {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        Duration::new(metadata.ctime().max(0) as u64, metadata.ctime_nsec() as u32)
    }
    #[cfg(not(unix))]
    metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok()).unwrap_or_default()
}

struct Steady {
    file: File,
    /// The time of the last change before the reading began, if a later one is sure to have another.
    settled: Option<Duration>,
    hasher: XxHash3_64,
    bytes: u64,
    has_ended: bool,
}

impl Steady {
    fn is_as_read(&mut self) -> io::Result<bool> {
        if self.settled == Some(last_change(&self.file.metadata()?)) {
            return Ok(true);
        }
        self.file.rewind()?;
        let mut again = (&self.file).take(self.bytes);
        let mut hasher = XxHash3_64::new();
        let mut buffer = vec![0; 64 << 10];
        while let count @ 1.. = again.read(&mut buffer)? {
            hasher.write(&buffer[..count]);
        }
        Ok(hasher.finish() == self.hasher.finish())
    }
}

impl Read for Steady {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_ended || buffer.is_empty() {
            return Ok(0);
        }
        let count = self.file.read(buffer)?;
        self.hasher.write(&buffer[..count]);
        self.bytes += count as u64;
        if count == 0 {
            if !self.is_as_read()? {
                self.file.seek(io::SeekFrom::End(0))?;
                return Err(io::Error::other("the file was changed while it was being read; try again"));
            }
            self.has_ended = true;
        }
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::io::Write;

    use super::*;

    /// Reads the first half of a file, lets `change` at it, and reads the rest.
    fn read_during(change: impl Fn(&std::path::Path)) -> io::Result<String> {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("file");
        fs::write(&path, "old old").unwrap();
        let mut reader = steady(File::open(&path).unwrap()).unwrap();
        let mut text = String::new();
        reader.by_ref().take(4).read_to_string(&mut text)?;
        change(&path);
        reader.read_to_string(&mut text).map(|_| text)
    }

    #[test]
    fn a_mixture_is_refused_and_a_file_that_grows_or_is_replaced_is_not() {
        assert!(read_during(|path| fs::write(path, "new new").unwrap()).is_err());
        assert!(read_during(|path| fs::write(path, "old").unwrap()).is_err());
        let grow = |path: &_| File::options().append(true).open(path).unwrap().write_all(b" more").unwrap();
        assert_eq!(read_during(|path| grow(path)).unwrap(), "old old more");
        let replace =
            |path: &std::path::Path| fs::remove_file(path).and_then(|()| fs::write(path, "new new"));
        assert_eq!(read_during(|path| replace(path).unwrap()).unwrap(), "old old");
    }
}
