//! Gives each input to the reader that `FORMAT` names, or without that to whichever its content suggests.
//!
//! By default a tree is asked for that no file has, so that all is parsed and nothing is written but the first matrix
//! of Nexus or NeXML. With `STORE` set, the input is stored, which is far slower but reaches the attributes too.

#![no_main]

use concertina_ingest::{AddOptions, Format, Progress, TreeChoice};
use concertina_store::Store;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = std::env::temp_dir().join(format!("concertina-fuzz-{}", std::process::id()));
    let (path, mut options) = (folder.join("input"), AddOptions::default());
    std::fs::create_dir_all(&folder).and_then(|()| std::fs::write(&path, bytes)).expect("a working folder");
    options.format = std::env::var("FORMAT").ok().map(|name| Format::named(&name).expect("a format"));
    if std::env::var_os("STORE").is_none() {
        options.trees = TreeChoice::Number(u64::MAX);
    }
    let store = Store::open(&folder.join("store")).expect("a store");
    if let Err(error @ concertina_ingest::Error::Store(_)) =
        concertina_ingest::add(&store, &path, &options, &Progress::default())
    {
        panic!("bad input is no fault of the store: {error}");
    }
    std::fs::remove_dir_all(&folder).expect("the working folder");
});
