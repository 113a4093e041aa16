//! A file that is cut short or changed is read or refused, and a refusal leaves the store as it was.

use std::path::Path;

use concertina_import::{AddOptions, Error, ExportFormat, Format, Progress, TreeChoice};
use concertina_store::{Access, Store};
use fastrand::Rng;

use crate::for_seeds;

/// Each with its name. What the fuzzer has found lies among them.
fn samples() -> Vec<(String, Vec<u8>)> {
    let folders = ["samples", "cases", "found"]
        .map(|folder| Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder));
    let entries =
        folders.iter().flat_map(|folder| folder.read_dir().into_iter().flatten()).map(Result::unwrap);
    let mut all: Vec<_> = entries
        .map(|entry| (entry.file_name().into_string().unwrap(), std::fs::read(entry.path()).unwrap()))
        .collect();
    all.retain(|(_, bytes)| bytes.len() < 10_000);
    all.sort();
    all
}

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    const SIGNS: &[u8] = b"()[]{}<>,;:=&'\"\n\r\t /|#.-09\0\xe9\xff";
    let at = rng.usize(..=bytes.len());
    let part = at..bytes.len().min(at + rng.usize(..12));
    match rng.u8(..5) {
        0 => bytes.truncate(at),
        1 => drop(bytes.drain(part)),
        2 => bytes.insert(at, SIGNS[rng.usize(..SIGNS.len())]),
        3 => bytes[part].iter_mut().take(1).for_each(|byte| *byte = rng.u8(..)),
        _ => {
            let copy = bytes[part].to_vec();
            let to = rng.usize(..=bytes.len());
            bytes.splice(to..to, copy);
        }
    }
}

/// Returns whether it was read.
fn attempt(bytes: &[u8], options: &AddOptions) -> bool {
    let dir = tempfile::tempdir().unwrap();
    let progress = Progress::default();
    let path = dir.path().join("file");
    let store = Store::open(&dir.path().join("store")).unwrap();
    std::fs::write(&path, bytes).unwrap();
    let shown = String::from_utf8_lossy(bytes);
    match concertina_ingest::add(&store, &path, options, &progress) {
        Ok(_) => {
            for version in store.versions().unwrap() {
                let tree = store.tree(&version, Access::Sweep).unwrap();
                tree.verify().unwrap();
                concertina_ingest::export(&tree, None, ExportFormat::Tsv, &mut Vec::new(), &progress)
                    .unwrap();
            }
            return true;
        }
        Err(Error::Syntax { position, .. } | Error::Read { position, .. }) => {
            let lines = bytes.iter().filter(|byte| b"\r\n".contains(byte)).count() as u64 + 1;
            // In an archive the place is that in the unpacked file.
            let is_inside = (1..=lines).contains(&position.line) || bytes.starts_with(b"PK");
            assert!(is_inside && position.column > 0, "{position} in {shown}");
        }
        // These are about the file as a whole.
        Err(Error::Refused { cause, .. })
            if ["looks like", "add up to"].iter().any(|words| cause.contains(words)) => {}
        Err(other) => panic!("{other} for {shown}"),
    }
    let folders = dir.path().join("store/columns").read_dir().map_or(0, Iterator::count);
    assert_eq!((store.versions().unwrap().len(), folders), (0, 0), "{shown}");
    false
}

#[test]
fn mutated_files_are_read_or_refused_cleanly() {
    let samples = samples();
    for_seeds(0..25, |rng| {
        for (_, bytes) in &samples {
            let mut bytes = bytes.clone();
            let mut options = AddOptions::default();
            (0..rng.u8(..4)).for_each(|_| mutate(&mut bytes, rng));
            options.trees = if rng.bool() { TreeChoice::All } else { TreeChoice::First };
            options.format = (rng.u8(..10) == 0).then(|| Format::ALL[rng.usize(..Format::ALL.len())].0);
            attempt(&bytes, &options);
        }
    });
}

/// The formats that say where they end, each with the number of bytes at its end that it can do without.
#[test]
fn a_file_that_is_cut_short_is_refused() {
    let samples = samples();
    for (name, spare) in [
        ("clades.xml", 1),
        ("study.nexml", 1),
        ("ranks.treeml", 1),
        ("outbreak.json", 1),
        ("reads.jplace", 1),
        ("states.nex", 6),
        ("short.msf", 1),
        ("paml.phy", 1),
        ("samples.pb", 45),
    ] {
        let bytes = &samples.iter().find(|(sample, _)| sample == name).unwrap().1;
        // Cut right after its tree, a short UShER file is sound Newick with a title.
        for end in
            (0..bytes.len() - spare).filter(|&end| name != "samples.pb" || !bytes[..end].ends_with(b");"))
        {
            assert!(!attempt(&bytes[..end], &AddOptions::default()), "{name}, cut at {end}");
        }
    }
}

#[test]
fn any_sample_is_read_or_refused_cleanly_as_any_format() {
    for (_, bytes) in &samples() {
        for &(format, ..) in Format::ALL {
            let mut options = AddOptions::default();
            options.format = Some(format);
            attempt(bytes, &options);
        }
    }
}
