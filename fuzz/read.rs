//! Gives each input to the reader that `FORMAT` names, or without that to whichever its content suggests.
//!
//! By default a tree is asked for that no file has, so that all is parsed and nothing is written but the first matrix
//! of FASTA, Nexus or NeXML. With `STORE` set, the input is stored, which is far slower but reaches the attributes too.
//! With `JOIN` set as well, only the first line is stored, and the rest is joined to it as what it looks like.

#![no_main]

use concertina_import::{AddOptions, Error, FileKind, Format, Progress, Staged, TreeChoice, TreeContext};
use concertina_store::{Access, Store};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = std::env::temp_dir().join(format!("concertina-fuzz-{}", std::process::id()));
    let written = |name: &str, bytes: &[u8]| {
        let path = folder.join(name);
        std::fs::create_dir_all(&folder)
            .and_then(|()| std::fs::write(&path, bytes))
            .expect("a working folder");
        path
    };
    let line_end = std::env::var_os("JOIN").and_then(|_| bytes.iter().position(|&byte| byte == b'\n'));
    let (data, table) = bytes.split_at(line_end.unwrap_or(bytes.len()));
    let path = written("input", data);
    let progress = Progress::default();
    let mut options = AddOptions::default();
    options.format = std::env::var("FORMAT").ok().map(|name| Format::named(&name).expect("a format"));
    if std::env::var_os("STORE").is_none() {
        options.trees = TreeChoice::Number(u64::MAX);
    }
    let store = Store::open(&folder.join("store")).expect("a store");
    let outcome = concertina_import::stage(&store, &path, &options, &progress).and_then(|staged| {
        let version = match staged {
            Staged::New(pending) => pending.publish(&store)?.version,
            Staged::Unchanged(added) => added.version,
        };
        if !table.is_empty() {
            let tree = store.tree(&version, Access::Sweep)?;
            let context = TreeContext::new(&store, &version, &tree, options.memory, &progress);
            let path = written("table", table);
            match FileKind::of_each(std::slice::from_ref(&path), options.memory)[0] {
                FileKind::Variants => drop(context.join_variants(&path, None)?),
                FileKind::Genome => drop(context.join_genome(&path, None)?),
                _ => drop(context.join_table(&path, None)?),
            }
        }
        Ok(())
    });
    if let Err(error @ Error::Store(_)) = outcome {
        panic!("bad input is no fault of the store: {error}");
    }
    std::fs::remove_dir_all(&folder).expect("the working folder");
});
