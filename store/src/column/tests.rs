//! Checked blocks, and columns that versions share.

use std::fs;

use zerocopy::IntoBytes;

use super::blocks::BLOCK_BYTES;
use super::{ColumnEntries, ColumnEntry, ColumnWriter, Folder, HEADER_BYTES, Header, verify_file};
use crate::{Access, Content, Error, NodeId, Premise, Source, Store, TreeColumns, TreeSummary, Version};

/// Twelve bytes, so that some items lie in two blocks.
type Item = [u32; 3];

#[test]
fn a_changed_bit_fails_exactly_the_reads_of_its_block() {
    let mut rng = fastrand::Rng::with_seed(1);
    let dir = tempfile::tempdir().unwrap();
    let store = Store::open(dir.path()).unwrap();
    // The items of the second fill two blocks exactly, and the last takes several writes.
    for count in [1, 680, 681, 3000, 50_000].repeat(4) {
        let items: Vec<Item> = (0..count).map(|_| [(); 3].map(|()| rng.u32(..))).collect();
        let staging = store.stage().unwrap();
        let mut writer = ColumnWriter::new(&staging, "items");
        items.chunks(rng.usize(1..30_000)).for_each(|part| writer.extend(part).unwrap());
        writer.finish().unwrap();
        let entries = staging.entries();
        let folder = Folder { is_fresh: false, ..staging.folder(&entries, Access::Sparse) };
        let path = folder.path_of("items");
        assert_eq!(folder.column::<Item>("items").unwrap().all().unwrap(), items);
        verify_file(&path, entries.get("items").unwrap(), &mut |_| {}).unwrap();

        let mut bytes = fs::read(&path).unwrap();
        let items_end = HEADER_BYTES + size_of_val(&items[..]);
        let at =
            if rng.bool() { rng.usize(HEADER_BYTES..items_end) } else { rng.usize(items_end..bytes.len()) };
        let damaged_block = if at < items_end { at / BLOCK_BYTES } else { (at - items_end) / 4 };
        bytes[at] ^= 1 << rng.u8(..8);
        fs::remove_file(&path).and_then(|()| fs::write(&path, bytes)).unwrap();
        let column = folder.column::<Item>("items").unwrap();
        for (index, item) in items.iter().enumerate() {
            let start = HEADER_BYTES + index * size_of::<Item>();
            let is_hit =
                [start, start + size_of::<Item>() - 1].iter().any(|byte| byte / BLOCK_BYTES == damaged_block);
            assert_eq!(column.get(index).ok(), (!is_hit).then_some(item), "item {index} of {count}");
        }
        assert!(matches!(column.all(), Err(Error::Damaged { .. })) && column.verify().is_err());
        assert!(verify_file(&path, entries.get("items").unwrap(), &mut |_| {}).is_err());
    }
}

#[test]
fn a_column_of_format_1_is_compared_whole_once_and_by_blocks_after_that() {
    let dir = tempfile::tempdir().unwrap();
    let staging = Store::open(dir.path()).unwrap().stage().unwrap();
    let items = Vec::from_iter(0..10_000u32);
    staging.write_column("items", &items).unwrap();
    let entry = ColumnEntry { format: 1, ..staging.entries().get("items").unwrap().clone() };
    let entries =
        ColumnEntries::from(std::collections::BTreeMap::from([("items".to_owned(), entry.clone())]));
    let folder = Folder { is_fresh: false, ..staging.folder(&entries, Access::Sparse) };
    let replace = |name: &str, bytes: &[u8]| {
        let path = folder.path_of(name);
        fs::remove_file(&path).and_then(|()| fs::write(&path, bytes)).unwrap();
    };
    let ends = || [0, 9999].map(|index| folder.column::<u32>("items").unwrap().get(index).ok().copied());
    let sound = [Header::new(4, &entry).as_bytes(), items.as_bytes()].concat();
    let mut damaged = sound.clone();
    damaged[HEADER_BYTES] ^= 1;

    replace("items", &damaged);
    assert_eq!(ends(), [None, None]);
    replace("items", &sound);
    assert_eq!(ends(), [Some(0), Some(9999)]);
    replace("items.sums", &[7; 40]);
    assert_eq!(ends(), [Some(0), Some(9999)]);
    replace("items", &damaged);
    assert_eq!(ends(), [None, Some(9999)]);
}

/// Publishes a version that has only names: those of `shared`, or else new ones.
fn publish(store: &Store, shared: Option<&Version>) -> Version {
    let staging = store.stage().unwrap();
    if let Some(version) = shared {
        staging.share_columns(version, &["names"]);
    } else {
        let mut names = TreeColumns::new(&staging).names();
        names.push(NodeId::ROOT, b"root").and_then(|()| names.finish()).unwrap();
    }
    let content = Content::new(staging, TreeSummary::default()).unwrap();
    publish_as(store, "t", content)
}

fn publish_as(store: &Store, name: &str, content: Content) -> Version {
    let newest = store.newest(name).unwrap();
    let premise = Premise { name, newest: newest.as_ref(), followed: None };
    store.publish(premise, &mut [(content, Source::default())]).unwrap().unwrap()
}

#[test]
fn shared_columns_stay_until_the_last_version_that_refers_to_them_is_gone() {
    let dir = tempfile::tempdir().unwrap();
    let store = Store::open(dir.path()).unwrap();
    let first = publish(&store, None);
    let second = publish(&store, Some(&first));
    let third = publish(&store, Some(&second));
    assert_eq!(store.remove("t", |version| !version.is(&third)).unwrap().bytes, 0);
    let checked = store.check(&mut |_, _| {}).unwrap();
    assert_eq!((checked.damage.len(), checked.leftovers, checked.files), (0, 0, 2));
    assert_eq!(store.tree(&third, Access::Sparse).unwrap().names().get(NodeId::ROOT).unwrap(), "root");
    assert_eq!(store.remove("t", |_| true).unwrap().bytes, third.stored_bytes());
    assert_eq!(dir.path().join("columns").read_dir().unwrap().count(), 0);
}

#[test]
fn a_removed_version_has_no_marks_even_when_another_takes_its_name() {
    let dir = tempfile::tempdir().unwrap();
    let store = Store::open(dir.path()).unwrap();
    let keeper = publish(&store, None);
    let add_copy = || publish_as(&store, "copy", Content::shared_with(&keeper));
    let removed = add_copy();
    store.remove("copy", |_| true).unwrap();
    let successor = add_copy();
    assert!(removed.reference() == successor.reference() && !removed.is(&successor));
    store.edit(&successor, vec![crate::Edit::Mark { set: "new".into(), nodes: Default::default() }]).unwrap();
    assert_eq!(
        [&removed, &successor].map(|version| store.annotations(version, None).unwrap().sets.len()),
        [0, 1]
    );
}
