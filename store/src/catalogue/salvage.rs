//! Puts a catalogue together again from its copy, and from what can be read of the damaged one.
//!
//! The digest of all rows says when the result is right. The copy alone nearly always gives it. If the copy is damaged
//! too, the two differ in a few rows, and each choice among those is tried. If none gives the digest, the result keeps
//! what the copy has, gains what only the catalogue has, and says which rows are in doubt.

use std::io;
use std::path::Path;

use concertina_migrations::{format_in, format_of, stamp};
use redb::{ReadTransaction, ReadableTable, TableDefinition, WriteTransaction};

use super::TransactionError;
use super::copy::{Change, CopyReader};
use super::rows::{Row, State, TABLES, unless_it_panics};

/// A working table has the rows of all tables, under the table's number and the row's key.
type Rows<'a> = redb::Table<'a, (u8, &'static [u8]), &'static [u8]>;
const OF_COPY: TableDefinition<(u8, &[u8]), &[u8]> = TableDefinition::new("of_copy");
const OF_CATALOGUE: TableDefinition<(u8, &[u8]), &[u8]> = TableDefinition::new("of_catalogue");
/// Trying every choice among so many rows takes a few milliseconds.
const MOST_CHOICES: usize = 20;
pub(super) const MOST_DOUBTS: usize = 1000;

/// How far the rows that were put together can be trusted.
pub(super) enum Certainty {
    /// They are those of the last transaction.
    Exact,
    /// The store has no copy, and the catalogue's rows could not be verified.
    NoCopy,
    /// The copy is damaged too, and differs from the catalogue in these rows, each a table and a key.
    Doubts(Vec<(u8, Vec<u8>)>),
}

pub(super) struct Salvaged {
    pub certainty: Certainty,
    pub format: u32,
    /// The last state that the copy or the catalogue knows of.
    pub state: Option<State>,
}

/// What the damaged catalogue says of itself.
#[derive(Default)]
struct Reading {
    format: Option<u32>,
    state: Option<State>,
}

/// Fills the empty catalogue `into`. `damaged` opens the store's own without its checksums, and `working` is a
/// transaction on an empty database.
pub(super) fn salvage(
    store: &Path,
    damaged: &mut dyn FnMut() -> Result<ReadTransaction, TransactionError>,
    [working, into]: [&WriteTransaction; 2],
) -> Result<Salvaged, TransactionError> {
    let label = format_of(store).filter(|&format| format > 0);
    let mut copy = match CopyReader::open(store) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        opened => Some(opened?),
    };
    // A store that was taken back to an older release still has the copy that the newer one made.
    copy.take_if(|copy| copy.header.zip(label).is_some_and(|(header, label)| header.format > label.into()));
    let mut rows = working.open_table(OF_COPY)?;
    let mut format = copy.as_ref().and_then(|copy| copy.header).map(|header| header.format as u32);
    let mut state = copy.as_ref().and_then(|copy| copy.state);
    copy.iter_mut().try_for_each(|copy| replay(copy, &mut rows))?;

    let mut certainty = Certainty::Exact;
    if Some(digest(&rows)?) != state.map(|state| state.digest) {
        let mut others = working.open_table(OF_CATALOGUE)?;
        let reading = read_damaged(store, damaged, &mut others)?;
        format = format.or(reading.format);
        state = state.or(reading.state);
        let wanted = state.map(|state| state.digest);
        if Some(digest(&others)?) == wanted {
            rows = others;
        } else {
            certainty = merge(&mut rows, &others, wanted)?;
            if copy.is_none() {
                certainty = Certainty::NoCopy;
            }
        }
    }
    if !matches!(certainty, Certainty::Exact) && rows.first()?.is_none() {
        return Err(super::rows::corrupted(
            "nothing can be read from it or from a copy; restore the store from a backup",
        ));
    }
    for row in rows.iter()? {
        let (key, value) = row?;
        let (table, key) = key.value();
        TABLES[usize::from(table)].insert(into, key, value.value())?;
    }
    let format = format.or(label).unwrap_or(concertina_migrations::FORMAT_VERSION);
    stamp(into, format, None)?;
    Ok(Salvaged { certainty, format, state })
}

fn replay(copy: &mut CopyReader, rows: &mut Rows) -> Result<(), TransactionError> {
    while let Some(change) = copy.next()? {
        match change {
            Change::Insert(row) => drop(rows.insert((row.table, row.key), row.value)?),
            Change::Remove(row) => drop(rows.remove((row.table, row.key))?),
            Change::Commit(_) => {}
        }
    }
    Ok(())
}

fn hash((table, key): (u8, &[u8]), value: &[u8]) -> u64 {
    Row { table, key, value }.hash()
}

fn digest(rows: &Rows) -> Result<u64, TransactionError> {
    rows.iter()?.try_fold(0, |digest, row| {
        let (key, value) = row?;
        Ok(digest ^ hash(key.value(), value.value()))
    })
}

/// Takes each table of the damaged catalogue from its start, and from its end if a page on the way cannot be read.
fn read_damaged(
    store: &Path,
    open: &mut dyn FnMut() -> Result<ReadTransaction, TransactionError>,
    rows: &mut Rows,
) -> Result<Reading, TransactionError> {
    let Ok(transaction) = unless_it_panics(open) else { return Ok(Reading::default()) };
    // Damaged pages may lead in a circle, or overlap.
    let most_bytes = store.join(concertina_migrations::CATALOGUE_FILE).metadata()?.len();
    let mut failure = None;
    for (table, definition) in (0..).zip(TABLES) {
        for is_backwards in [false, true] {
            let mut bytes = 0;
            let mut take = |key: &[u8], value: &[u8]| {
                bytes += (key.len() + value.len() + 1) as u64;
                if bytes <= most_bytes && failure.is_none() {
                    failure = rows.insert((table, key), value).err();
                    return Ok(());
                }
                Err("the table is larger than its file".into())
            };
            if unless_it_panics(|| definition.each(&transaction, is_backwards, &mut take)).is_ok() {
                break;
            }
        }
    }
    failure.map_or(Ok(()), Err)?;
    let known = 1..=concertina_migrations::FORMAT_VERSION;
    let format = unless_it_panics(|| format_in(&transaction)).ok().filter(|format| known.contains(format));
    let newest = format.unwrap_or(*known.end());
    Ok(Reading { format, state: unless_it_panics(|| State::read(&transaction, newest)).ok().flatten() })
}

/// Mends `rows` with those of `others`, so that they have the wanted digest if that can be done.
fn merge(rows: &mut Rows, others: &Rows, wanted: Option<u64>) -> Result<Certainty, TransactionError> {
    // Each key at which the two differ, with what taking the other's row would do to the digest. The copy's own rows
    // come last, since a catalogue that has lost a page lacks many.
    let mut differences = Vec::new();
    for (from, to, is_copy) in [(others, &*rows, false), (&*rows, others, true)] {
        for row in from.iter()? {
            let (key, value) = row?;
            let key = key.value();
            let theirs = to.get(key)?.map(|value| hash(key, value.value()));
            let change = hash(key, value.value()) ^ theirs.unwrap_or(0);
            if change != 0 && !(is_copy && theirs.is_some()) && differences.len() < MOST_DOUBTS {
                differences.push(((key.0, key.1.to_vec()), change));
            }
        }
    }
    let changes = Vec::from_iter(differences.iter().take(MOST_CHOICES).map(|(_, change)| *change));
    let present = digest(rows)?;
    if let Some(choice) = wanted.and_then(|wanted| choice_that_gives(wanted ^ present, &changes)) {
        for (index, ((table, key), _)) in differences.iter().take(MOST_CHOICES).enumerate() {
            match others.get((*table, &key[..]))? {
                _ if choice >> index & 1 == 0 => {}
                Some(value) => drop(rows.insert((*table, &key[..]), value.value())?),
                None => drop(rows.remove((*table, &key[..]))?),
            }
        }
        return Ok(Certainty::Exact);
    }
    for row in others.iter()? {
        let (key, value) = row?;
        if rows.get(key.value())?.is_none() {
            rows.insert(key.value(), value.value())?;
        }
    }
    Ok(match Some(digest(rows)?) == wanted {
        true => Certainty::Exact,
        false => Certainty::Doubts(differences.into_iter().map(|(key, _)| key).collect()),
    })
}

/// Returns a bit for each of the changes that together give `wanted`. In a Gray code, each choice differs from the one
/// before by one change.
fn choice_that_gives(mut wanted: u64, changes: &[u64]) -> Option<u32> {
    let found = (1..1u32 << changes.len()).find(|step| {
        wanted ^= changes[step.trailing_zeros() as usize];
        wanted == 0
    });
    found.map(|step| step ^ step >> 1)
}
