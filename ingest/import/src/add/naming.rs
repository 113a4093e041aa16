//! Which dataset a file belongs to.

use std::path::Path;

use concertina_store::{Reference, Result, Source, Store, Version};

use crate::input::PACKED_ENDINGS;

pub(crate) const STDIN_PATH: &str = "-";

/// Returns the name that messages use for a file.
pub(crate) fn shown(path: &Path) -> String {
    if path == Path::new(STDIN_PATH) { "standard input".to_owned() } else { path.display().to_string() }
}

/// Returns the path that the catalogue records. The last step is not resolved, so that a link such as `latest.nwk`
/// stays one dataset as it moves on.
pub(crate) fn absolute(path: &Path) -> String {
    let absolute = std::path::absolute(path).ok().filter(|_| path != Path::new(STDIN_PATH));
    let resolved =
        absolute.and_then(|path| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)));
    resolved.as_deref().unwrap_or(path).to_string_lossy().into_owned()
}

/// Returns the dataset that this path was last added to. With `is_alignment`, only datasets of that kind count.
pub(crate) fn dataset_of(store: &Store, path: &str, is_alignment: Option<bool>) -> Result<Option<String>> {
    let mut latest = None;
    for version in store.each_version() {
        let version = version?;
        let is_of_kind = is_alignment.is_none_or(|kind| kind == version.is_alignment());
        if version.source.path == path && is_of_kind && !version.is_companion() {
            latest = latest.max(Some((version.added_at, version.name)));
        }
    }
    Ok(latest.map(|(_, name)| name))
}

/// Returns the file's name without its endings, with a number after it if that is taken.
pub(crate) fn fresh_name(store: &Store, source: &Source, is_alignment: bool) -> Result<String> {
    // A folder's name has no ending.
    let stem = stem(
        &[source.path.as_str(), if source.format == crate::formats::folder::FORMAT { ".folder" } else { "" }]
            .concat(),
    );
    let mut name = stem.clone();
    for number in 2u64.. {
        // Another program may just have added the same path under this name.
        let is_taken = |old: Version| {
            old.source.path != source.path || old.is_alignment() != is_alignment || old.is_companion()
        };
        if !store.newest(&name)?.is_some_and(is_taken) {
            break;
        }
        name = format!("{stem}-{number}");
    }
    Ok(name)
}

fn stem(path: &str) -> String {
    if path == STDIN_PATH {
        return "stdin".to_owned();
    }
    let mut path = Path::new(path).to_owned();
    let ends_in =
        |ending: &&str| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending));
    if PACKED_ENDINGS.iter().any(ends_in) {
        path.set_extension("");
    }
    // The 6 of `aves_v1.6` is no file type.
    let is_number =
        path.extension().is_some_and(|ending| ending.as_encoded_bytes().iter().all(u8::is_ascii_digit));
    let stem = if is_number { path.file_name() } else { path.file_stem() };
    let stem = stem.unwrap_or_default().to_string_lossy().replace(char::is_control, "_");
    [stem.clone(), stem.replace('@', "_")]
        .into_iter()
        .find(|name| Reference::check_name(name).is_ok())
        .unwrap_or_else(|| "tree".to_owned())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_dataset_is_named_after_its_file() {
        for (path, name) in [
            ("/data/zika.nwk", "zika"),
            ("/data/v1.6.tre.GZ", "v1.6"),
            ("/data/aves_v1.6", "aves_v1.6"),
            ("/data/run@3.nwk", "run_3"),
            ("/data/a\nb.nwk", "a_b"),
            ("/data/ .nwk", "tree"),
            ("-", "stdin"),
        ] {
            assert_eq!(super::stem(path), name);
        }
    }
}
