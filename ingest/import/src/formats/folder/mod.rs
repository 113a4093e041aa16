//! A folder as a tree. Its nodes are named by their paths, so two scans can be compared.
//!
//! The listing is spooled first. Only then is it known which entries are further names of a file, and count no bytes.

mod walk;

use std::path::Path;

use concertina_store::{Content, Source, Store, TreeSummary};
use twox_hash::XxHash3_128;
use zerocopy::IntoBytes;

use crate::TreeBuilder;
use crate::attributes::Record;
use crate::cases::Cases;
use crate::sink::Sink;
use crate::{Error, Progress, Result, Stage, Warning};
use concertina_sort::{MemoryBudget, Merge, Sorter, Spool, SpoolReader};
use walk::{Entry, FILE, KINDS};

pub(crate) struct Listing {
    budget: MemoryBudget,
    /// It holds an `Entry` and a record of its path for each file and folder.
    entries: SpoolReader,
    count: u64,
    /// The numbers of the entries that are further names of a file, big-endian.
    repeats: Merge,
    name: String,
    pub warnings: Vec<Warning>,
}

/// Describes the folder in `source`, with a hash of all that is kept of it.
pub(crate) fn list(
    path: &Path,
    file: &str,
    budget: MemoryBudget,
    source: &mut Source,
    progress: &Progress,
) -> Result<Listing> {
    let _span = tracing::info_span!("scan").entered();
    let unreadable = |cause| Error::Open { file: file.to_owned(), cause };
    let path = path.canonicalize().map_err(unreadable)?;
    let mut entries = Spool::new(&budget);
    let mut linked = Sorter::new(&budget);
    let mut hasher = XxHash3_128::new();
    let mut count = 0u64;
    progress.begin(Stage::Reading, 0);
    let skipped = walk::walk(&path, &budget, progress, |entry, path, identity| {
        [entry.as_bytes(), path.as_bytes(), &[0]].iter().for_each(|part| hasher.write(part));
        if let Some(identity) = identity {
            linked.push_parts(&[identity.as_bytes(), &count.to_be_bytes()])?;
        }
        count += 1;
        entries.put(&entry)?;
        Ok(entries.put_record(path.as_bytes())?)
    })?;
    let skipped: Cases = skipped.map_err(unreadable)?;
    let mut linked = linked.finish()?;
    let mut repeats = Sorter::new(&budget);
    let mut last = None;
    let mut repeated = 0;
    while let Some((&identity, number)) = linked.peek().and_then(<[u8]>::split_first_chunk::<16>) {
        if last.replace(identity) == Some(identity) {
            repeats.push_parts(&[number])?;
            hasher.write(number);
            repeated += 1;
        }
        linked.advance()?;
    }
    source.path = path.to_string_lossy().into();
    source.hash = format!("{:032x}", hasher.finish_128());
    source.format = FORMAT.to_owned();
    source.trees_in_file = 1;
    let warnings = skipped.warning(|count, examples| Warning::Unreadable { count, examples });
    Ok(Listing {
        entries: entries.finish()?,
        count,
        repeats: repeats.finish()?,
        name: path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into(),
        warnings: warnings
            .into_iter()
            .chain((repeated > 0).then_some(Warning::HardLinks { count: repeated }))
            .collect(),
        budget,
    })
}

pub(crate) const FORMAT: &str = "folder";

/// An entry whose label waits for what lies below it.
struct Open {
    entry: Entry,
    path: String,
    /// The bytes of all that lies below it, or `None` while nothing does.
    bytes: Option<u64>,
}

impl Listing {
    pub fn stage(mut self, store: &Store, file: &str, progress: &Progress) -> Result<Content> {
        let staging = store.stage()?;
        let mut builder = TreeBuilder::new(file, self.budget.clone());
        let mut open = Vec::<Open>::new();
        let mut total = 0u64;
        progress.begin(Stage::Ordering, self.count);
        for number in 0..=self.count {
            progress.tick(number)?;
            let next = (number < self.count).then(|| self.entries.get::<Entry>()).transpose()?;
            while let Some(done) =
                open.pop_if(|above| next.is_none_or(|next| next.depth <= above.entry.depth))
            {
                total = done.bytes.unwrap_or(done.entry.bytes);
                open.last_mut()
                    .and_then(|above| above.bytes.as_mut())
                    .into_iter()
                    .for_each(|sum| *sum = sum.saturating_add(total));
                let label = done.record().label().map_err(|cause| Error::refused(file, cause))?;
                if done.bytes.is_some() { builder.close(&label) } else { builder.leaf(&label) }?;
            }
            let Some(mut entry) = next else { break };
            if let Some(Open { bytes: bytes @ None, .. }) = open.last_mut() {
                *bytes = Some(0);
                builder.open(&[])?;
            }
            if self.repeats.peek() == Some(&number.to_be_bytes()) {
                self.repeats.advance()?;
                entry.bytes = 0;
            }
            let path = String::from_utf8_lossy(self.entries.next_record()?.unwrap_or_default());
            open.push(Open {
                entry,
                path: if number == 0 { format!("{}/", self.name.trim_end_matches('/')) } else { path.into() },
                bytes: None,
            });
        }
        progress.begin(Stage::Indexing, builder.work());
        let (mut summary, _) = builder.write_columns(&staging, progress)?;
        summary.total_size = Some(total);
        progress.begin(Stage::Saving, 0);
        Ok(Content::new(staging, summary)?)
    }
}

impl Open {
    fn record(&self) -> Record {
        let mut record = Record { name: self.path.clone(), ..Record::default() };
        match self.bytes {
            Some(bytes) => record.node.add("total_size", &bytes.to_string()),
            None => record.node.add(TreeSummary::SIZE, &self.entry.bytes.to_string()),
        }
        record.node.add("time", &time_in_words(self.entry.modified).unwrap_or_default());
        record.node.add("type", KINDS[self.entry.kind as usize]);
        let ending = Path::new(&self.path).extension().and_then(|ending| ending.to_str());
        // An extension keeps its dot, so that none is a number.
        let ending = ending.filter(|ending| self.entry.kind == FILE && (1..=12).contains(&ending.len()));
        record.node.add(
            "extension",
            &ending.map(|ending| format!(".{}", ending.to_lowercase())).unwrap_or_default(),
        );
        record
    }
}

/// Writes a time in UTC. The result is `None` outside the years 1600 to 2999, where a clock was wrong.
fn time_in_words(seconds: i64) -> Option<String> {
    let time = jiff::tz::Offset::UTC.to_datetime(jiff::Timestamp::from_second(seconds).ok()?);
    (1600..3000).contains(&time.year()).then(|| format!("{} {}", time.date(), time.time()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn times_are_those_of_the_calendar() {
        let times = [0, -1, 951_868_799, 1_798_761_599, 4_107_542_400, i64::MIN]
            .map(|seconds| super::time_in_words(seconds).unwrap_or_default());
        let wanted = [
            "1970-01-01 00:00:00",
            "1969-12-31 23:59:59",
            "2000-02-29 23:59:59",
            "2026-12-31 23:59:59",
            "2100-03-01 00:00:00",
            "",
        ];
        assert_eq!(times, wanted);
    }
}
