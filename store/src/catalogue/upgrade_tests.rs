//! Upgrades of the kept store of format 1, by steps that only these tests have. Each adds a letter to every note, so a
//! step that is lost, repeated or half done shows.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

use concertina_migrations::{FORMAT_VERSION, FormatError, Formats, Step, TransactionError, format_of};
use redb::{ReadableTable, WriteTransaction};

use crate::annotations::NOTES;
use crate::{Edit, Error, NodeId, Store};

const STEPS: &[Step] = &[|transaction| add(transaction, 'A'), |transaction| add(transaction, 'B')];
const CHILD_STORE: &str = "STORE_TO_UPGRADE";
const CHILD_DIES_AT: &str = "DIE_AT_LETTER";

fn add(transaction: &WriteTransaction, letter: char) -> Result<(), TransactionError> {
    let mut table = transaction.open_table(NOTES)?;
    let mut all = Vec::new();
    for entry in table.iter()? {
        let (key, text) = entry?;
        let (name, number, node) = key.value();
        all.push((name.to_owned(), number, node, format!("{}{letter}", text.value())));
    }
    for (name, number, node, text) in all {
        table.insert((name.as_str(), number, node), text.as_str())?;
        if env::var(CHILD_DIES_AT) == Ok(letter.into()) {
            std::process::exit(9);
        }
    }
    Ok(())
}

/// Unpacks the kept store of format 1, and lets the released steps bring it to the newest format.
fn kept() -> tempfile::TempDir {
    let dir = tempfile::tempdir().unwrap();
    let archive = concat!(env!("CARGO_MANIFEST_DIR"), "/../migrations/kept/1.tar.xz");
    let mut tar = Command::new("tar");
    assert!(
        tar.args(["--strip-components=1", "-xf", archive, "store"])
            .current_dir(&dir)
            .status()
            .unwrap()
            .success()
    );
    Store::open(dir.path()).unwrap().versions().unwrap();
    dir
}

fn open(dir: &Path, steps: &'static [Step]) -> Store {
    let mut store = Store::open(dir).unwrap();
    std::sync::Arc::get_mut(&mut store.database).unwrap().formats =
        Formats([Formats::RELEASED.0, steps].concat().leak());
    store
}

fn notes(store: &Store) -> Vec<String> {
    let of_version = |version| {
        Vec::from_iter(store.noted(version).unwrap().iter().map(|id| store.note(version, id).unwrap()))
    };
    store.versions().unwrap().iter().flat_map(of_version).collect()
}

fn notes_with(letters: &str) -> Vec<String> {
    let notes = notes(&open(kept().path(), &[]));
    assert!(notes.len() > 1);
    notes.into_iter().map(|note| note + letters).collect()
}

fn top_files(dir: &Path) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    dir.read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .map(|path| (path.clone(), fs::read(path).ok()))
        .collect()
}

#[track_caller]
fn is_upgraded_whole_and_can_go_back(dir: &Path, [before, between, after]: &[Vec<String>; 3]) {
    let store = open(dir, STEPS);
    assert_eq!((&notes(&store), format_of(dir)), (after, Some(FORMAT_VERSION + 2)));
    assert!(store.check(&mut |_, _| {}).unwrap().damage.is_empty());
    drop(store);
    for (steps, wanted) in [(1, between), (0, before)] {
        for (path, bytes) in
            top_files(&dir.join(format!("backups/format-{}", FORMAT_VERSION as usize + steps)))
        {
            fs::write(dir.join(path.file_name().unwrap()), bytes.unwrap()).unwrap();
        }
        let store = open(dir, &STEPS[..steps]);
        assert_eq!(&notes(&store), wanted);
        assert!(store.check(&mut |_, _| {}).unwrap().damage.is_empty());
    }
}

#[test]
fn steps_run_once_and_in_order_however_they_are_interrupted() {
    if let Some(dir) = env::var_os(CHILD_STORE) {
        return drop(open(dir.as_ref(), STEPS).versions().unwrap());
    }
    let child = |dir: &Path, letter: &str| {
        let mut command = Command::new(env::current_exe().unwrap());
        command.arg("steps_run_once").env(CHILD_STORE, dir).env(CHILD_DIES_AT, letter);
        command.stdout(Stdio::null()).spawn().unwrap()
    };
    let dir = kept();
    let wanted = ["", "A", "AB"].map(notes_with);
    for (letter, steps) in [("A", 0), ("B", 1), ("B", 1)] {
        assert_eq!(child(dir.path(), letter).wait().unwrap().code(), Some(9));
        assert_eq!(notes(&open(dir.path(), &STEPS[..steps])), wanted[steps]);
    }
    is_upgraded_whole_and_can_go_back(dir.path(), &wanted);

    let dir = kept();
    let start = Instant::now();
    for mut child in [(); 3].map(|()| child(dir.path(), "")) {
        assert!(child.wait().unwrap().success());
    }
    let whole: Duration = start.elapsed();
    is_upgraded_whole_and_can_go_back(dir.path(), &wanted);

    for moment in 0..20 {
        let dir = kept();
        let mut child = child(dir.path(), "");
        std::thread::sleep(whole * moment / 20);
        child.kill().and_then(|()| child.wait()).unwrap();
        is_upgraded_whole_and_can_go_back(dir.path(), &wanted);
    }
}

#[test]
fn a_step_that_fails_leaves_the_store_to_the_older_release() {
    let dir = kept();
    let error = open(dir.path(), &[|transaction| add(transaction, 'A').and(Err("no".into()))]).versions();
    assert!(matches!(error, Err(Error::Catalogue { .. })));
    assert_eq!(notes(&open(dir.path(), &[])), notes_with(""));
}

#[test]
fn a_store_that_must_not_be_written_is_upgraded_in_memory() {
    let dir = kept();
    let before = top_files(dir.path());
    assert_eq!(notes(&open(dir.path(), STEPS).for_rescue()), notes_with("AB"));
    assert!(top_files(dir.path()) == before);
}

#[test]
fn a_newer_store_is_refused_untouched_even_by_a_program_that_had_it_open() {
    let dir = kept();
    let running = open(dir.path(), &[]);
    let version = running.versions().unwrap().remove(0);
    let write =
        |store: &Store| store.edit(&version, vec![Edit::Note { node: NodeId::ROOT, text: "old".into() }]);
    let is_refused = |error: Option<Error>| matches!(error, Some(Error::Format { cause: FormatError::Newer(format), .. }) if format == FORMAT_VERSION + 2);
    write(&running).unwrap();
    open(dir.path(), STEPS).versions().unwrap();
    assert!(is_refused(running.versions().err()) && is_refused(write(&running).err()));
    drop(running);

    for has_label in [true, false] {
        if !has_label {
            fs::remove_file(dir.path().join("format-version")).unwrap();
        }
        let before = top_files(dir.path());
        let old = open(dir.path(), &[]);
        let errors =
            [old.versions().err(), write(&old).err(), old.stage().err(), old.check(&mut |_, _| {}).err()];
        assert_eq!(errors.map(is_refused), [true; 4]);
        drop(old);
        assert!(top_files(dir.path()) == before);
    }
}
