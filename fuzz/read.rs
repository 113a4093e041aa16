//! Gives each input to the reader that `FORMAT` names, or without that to whichever its content suggests.
//!
//! By default a tree is asked for that no file has, so that all is parsed and nothing is written but the first matrix
//! of Nexus or NeXML. With `STORE` set, the input is stored, which is far slower but reaches the attributes too.

#![no_main]

use concertina_import::{AddOptions, Error, Format, Progress, Staged, TreeChoice};
use concertina_store::Store;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = std::env::temp_dir().join(format!("concertina-fuzz-{}", std::process::id()));
    let path = folder.join("input");
    let mut options = AddOptions::default();
    std::fs::create_dir_all(&folder).and_then(|()| std::fs::write(&path, bytes)).expect("a working folder");
    options.format = std::env::var("FORMAT").ok().map(|name| Format::named(&name).expect("a format"));
    if std::env::var_os("STORE").is_none() {
        options.trees = TreeChoice::Number(u64::MAX);
    }
    let store = Store::open(&folder.join("store")).expect("a store");
    let staged = concertina_import::stage(&store, &path, &options, &Progress::default());
    let added = staged.and_then(|staged| match staged {
        Staged::New(pending) => pending.publish(&store),
        Staged::Unchanged(added) => Ok(*added),
    });
    if let Err(error @ Error::Store(_)) = added {
        panic!("bad input is no fault of the store: {error}");
    }
    std::fs::remove_dir_all(&folder).expect("the working folder");
});
