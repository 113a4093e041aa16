//! Finds a system font for a character.
//!
//! A search may read every font, so each font's characters are remembered when it is first read. A later search reads only
//! a font that has its character, however many characters no font has.

use std::fs;
use std::ops::Range;
use std::path::PathBuf;

use skrifa::{FontRef, MetadataProvider};

use super::fonts::glyph_in;

struct Candidate {
    path: PathBuf,
    /// The size of the file, and the runs of characters that it has outlines for. It is `None` until the file is read.
    known: Option<(usize, Vec<Range<u32>>)>,
}

/// The system's upright fonts, starting with those that look most like the built-in one.
pub(super) struct SystemFonts(Vec<Candidate>);

impl SystemFonts {
    pub fn list() -> Self {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        let mut faces: Vec<_> =
            database.faces().filter(|face| face.style == fontdb::Style::Normal && face.index == 0).collect();
        faces.sort_by_key(|face| {
            let name = &face.post_script_name;
            (face.weight.0.abs_diff(400), face.monospaced, !name.contains("Sans"), name)
        });
        let candidate = |face: &fontdb::FaceInfo| {
            let fontdb::Source::File(path) = &face.source else { return None };
            Some(Candidate { path: path.clone(), known: None })
        };
        Self(faces.into_iter().filter_map(candidate).collect())
    }

    /// Returns the first font file that has the character, and no more than `room` bytes.
    pub fn read_one_with(&mut self, character: char, room: usize) -> Option<Vec<u8>> {
        let code = u32::from(character);
        self.0.iter_mut().find_map(|Candidate { path, known }| {
            if let Some((bytes, runs)) = known {
                runs.get(runs.partition_point(|run| run.end <= code))
                    .filter(|run| run.start <= code && *bytes <= room)?;
            }
            let fits = path.metadata().is_ok_and(|file| file.len() <= room as u64);
            let bytes = fits.then(|| fs::read(path).ok()).flatten().unwrap_or_default();
            if glyph_in(&bytes, 0, character).is_some() {
                return Some(bytes);
            }
            known.get_or_insert_with(|| (bytes.len(), characters_of(&bytes)));
            None
        })
    }
}

fn characters_of(bytes: &[u8]) -> Vec<Range<u32>> {
    let font = FontRef::from_index(bytes, 0).ok().filter(|font| font.outline_glyphs().format().is_some());
    let mut runs = Vec::<Range<u32>>::new();
    for (code, _) in font.iter().flat_map(|font| font.charmap().mappings()) {
        match runs.last_mut() {
            Some(run) if run.end == code => run.end += 1,
            _ => runs.push(code..code.saturating_add(1)),
        }
    }
    runs.sort_unstable_by_key(|run| run.start);
    runs
}
