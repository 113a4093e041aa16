//! Random work on a store, then random damage. The model is the list of all rows as they were before the damage.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use super::rows::each_row;
use crate::{Content, Edit, Error, NodeId, NodeSetBuilder, Part, Premise, Source, Store, TreeSummary};

const CATALOGUE: &str = "catalogue.redb";
const COPY: &str = "catalogue.copy";
const NODES: u32 = 9000;

fn rows(store: &Store) -> crate::Result<Vec<(u8, [Vec<u8>; 2])>> {
    store.database.read(|transaction| {
        let mut rows = Vec::new();
        each_row(transaction, |row| {
            rows.push((row.table, [row.key.to_vec(), row.value.to_vec()]));
            Ok(())
        })?;
        Ok(rows)
    })
}

fn add(store: &Store, name: &str) {
    let summary = TreeSummary { nodes: NODES, ..TreeSummary::default() };
    let content = Content::new(store.stage().unwrap(), summary).unwrap();
    let newest = store.newest(name).unwrap();
    let premise = Premise { name, newest: newest.as_ref(), followed: None };
    store.publish(premise, &mut [(content, Source::default())]).unwrap().unwrap();
}

fn note(store: &Store, name: &str, node: u32, text: &str) {
    let version = store.newest(name).unwrap().unwrap();
    store.edit(&version, vec![Edit::Note { node: NodeId(node), text: text.to_owned() }]).unwrap();
}

fn worked_on(rng: &mut Rng) -> tempfile::TempDir {
    let dir = tempfile::tempdir().unwrap();
    let store = Store::open(dir.path()).unwrap();
    ["a", "b"].iter().for_each(|name| add(&store, name));
    for step in 0..40 {
        let name = ["a", "b"][rng.usize(..2)];
        let version = store.newest(name).unwrap().unwrap();
        let set = format!("set {}", rng.u8(..3));
        let mut nodes = NodeSetBuilder::new(&store.scratch());
        let density = rng.u32(2..400);
        (0..NODES)
            .filter(|_| rng.u32(..density) == 0)
            .for_each(|id| nodes.push(NodeId(id)..NodeId(id + 1)).unwrap());
        let nodes = nodes.finish().unwrap();
        let edit = match rng.u8(..12) {
            0 => {
                add(&store, name);
                store.remove(name, |old| old.number + 1 < version.number).unwrap();
                continue;
            }
            1 => Edit::RemoveSet { set },
            2 => Edit::Unmark { set, nodes },
            3..6 => Edit::Mark { set, nodes },
            6 => Edit::SaveView { name: set, json: Some(format!("[{step}]")) },
            _ => Edit::Note { node: NodeId(rng.u32(..6)), text: "note ".repeat(rng.usize(..4)) },
        };
        // An edit of a set that does not exist fails, and must leave no trace in the copy.
        let _ = store.edit(&version, vec![Edit::Note { node: NodeId(99), text: step.to_string() }, edit]);
    }
    dir
}

/// Copies the catalogue and what belongs to it.
fn twin(dir: &Path) -> tempfile::TempDir {
    let twin = tempfile::tempdir().unwrap();
    fs::create_dir_all(twin.path().join("columns/any")).unwrap();
    for name in [CATALOGUE, COPY, "format-version"] {
        fs::copy(dir.join(name), twin.path().join(name)).unwrap();
    }
    twin
}

fn change(path: &Path, change: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = fs::read(path).unwrap();
    change(&mut bytes);
    fs::write(path, bytes).unwrap();
}

fn damage(path: &Path, rng: &mut Rng) {
    if rng.u8(..20) == 0 {
        return fs::remove_file(path).unwrap();
    }
    change(path, |bytes| {
        let at = std::iter::repeat_with(|| rng.usize(..bytes.len())).find(|&at| bytes[at] != 0).unwrap();
        match rng.u8(..10) {
            0 => bytes.truncate(at),
            1 => bytes.iter_mut().skip(at / 512 * 512).take(512).for_each(|byte| *byte = 0),
            2 => bytes[rng.usize(..64)] ^= 1 << rng.u8(..8),
            _ => bytes[at] ^= 1 << rng.u8(..8),
        }
    });
}

fn open(dir: &tempfile::TempDir) -> Store {
    Store::open(dir.path()).unwrap()
}

#[test]
fn nothing_is_lost_with_either_the_catalogue_or_its_copy() {
    let rng = &mut Rng::with_seed(1);
    let mut repairs = 0;
    for _ in 0..4 {
        let sound = worked_on(rng);
        let wanted = rows(&open(&sound)).unwrap();
        for round in 0..12 {
            let dir = twin(sound.path());
            if round % 4 == 0 {
                damage(&dir.path().join(COPY), rng);
                let checked = open(&dir).check(&mut |_, _| {}).unwrap();
                assert_eq!(Vec::from_iter(checked.damage.iter().map(|damage| &damage.part)), [&Part::Copy]);
            }
            damage(&dir.path().join(CATALOGUE), rng);
            assert!(rows(&open(&dir)).ok().is_none_or(|found| found == wanted));
            let rescue = open(&dir).for_rescue();
            assert!(rows(&rescue).unwrap() == wanted && rescue.losses().unwrap().is_empty());
            let repair = open(&dir).repair().unwrap();
            assert!(repair.as_ref().is_none_or(|repair| repair.losses.is_empty()));
            assert!(rows(&open(&dir)).unwrap() == wanted);
            assert!(open(&dir).check(&mut |_, _| {}).unwrap().damage.is_empty());
            repairs += usize::from(repair.is_some());
        }
    }
    assert!(repairs > 12, "{repairs}");
}

#[test]
fn with_both_damaged_the_result_is_exact_or_says_that_it_is_not() {
    let rng = &mut Rng::with_seed(2);
    let mut outcomes = [0; 2];
    for _ in 0..4 {
        let sound = worked_on(rng);
        let wanted = rows(&open(&sound)).unwrap();
        for _ in 0..20 {
            let dir = twin(sound.path());
            [CATALOGUE, COPY].iter().for_each(|name| damage(&dir.path().join(name), rng));
            let store = open(&dir);
            let repair = match store.repair() {
                Err(Error::DamagedCatalogue { .. }) => continue,
                repair => repair.unwrap(),
            };
            let is_exact = repair.is_none_or(|repair| repair.losses.is_empty());
            assert!(!is_exact || rows(&store).unwrap() == wanted);
            store
                .versions()
                .unwrap()
                .iter()
                .for_each(|version| drop(store.annotations(version, None).unwrap()));
            outcomes[usize::from(is_exact)] += 1;
        }
    }
    assert!(outcomes[0] > 0 && outcomes[1] > 5 * outcomes[0], "{outcomes:?}");
}

fn replace_all(path: &Path, old: &[u8], new: &[u8]) {
    change(path, |bytes| {
        for at in 0..bytes.len() - old.len() {
            if bytes[at..].starts_with(old) {
                bytes[at..at + new.len()].copy_from_slice(new);
            }
        }
    });
}

#[test]
fn a_row_is_lost_only_if_both_have_lost_it_and_is_then_named() {
    let sound = tempfile::tempdir().unwrap();
    let store = open(&sound);
    add(&store, "a");
    note(&store, "a", 1, "first note");
    note(&store, "a", 2, "second note");
    drop(store);
    let losses_after = |in_copy: &[u8]| {
        let dir = twin(sound.path());
        replace_all(&dir.path().join(CATALOGUE), b"first", b"F");
        replace_all(&dir.path().join(COPY), in_copy, b"X");
        let store = open(&dir);
        let losses = store.repair().unwrap().unwrap().losses;
        let version = store.newest("a").unwrap().unwrap();
        (
            Vec::from_iter(losses.into_iter().skip(1).map(|loss| loss.what)),
            [1, 2].map(|id| store.note(&version, NodeId(id)).unwrap()),
        )
    };
    assert_eq!(losses_after(b"second"), (vec![], ["first note", "second note"].map(String::from)));
    let doubt = "the note on node 1 may be wrong or out of date".to_owned();
    assert_eq!(losses_after(b"first"), (vec![doubt], ["First note", "second note"].map(String::from)));
}

#[test]
fn a_catalogue_that_has_gone_back_is_refused_and_one_that_was_replaced_is_opened_again() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join(CATALOGUE);
    add(&open(&dir), "a");
    let older = fs::read(&path).unwrap();
    note(&open(&dir), "a", 1, "latest");
    let running = open(&dir);
    note(&running, "a", 2, "before");
    fs::remove_file(&path).and_then(|()| fs::write(&path, older)).unwrap();
    assert!(matches!(open(&dir).versions(), Err(Error::DamagedCatalogue { .. })));

    assert!(open(&dir).repair().unwrap().unwrap().losses.is_empty());
    note(&running, "a", 3, "after");
    let store = open(&dir);
    let version = store.newest("a").unwrap().unwrap();
    assert_eq!([1, 2, 3].map(|id| store.note(&version, NodeId(id)).unwrap()), ["latest", "before", "after"]);
}

#[test]
fn the_copy_does_not_grow_with_the_number_of_edits() {
    let dir = tempfile::tempdir().unwrap();
    let store = open(&dir);
    add(&store, "a");
    (0..100).for_each(|step| note(&store, "a", 1, &format!("{step:500}")));
    assert!(dir.path().join(COPY).metadata().unwrap().len() < 10_000);
}
