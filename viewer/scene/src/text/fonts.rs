//! The built-in font, and system fonts for the scripts that it lacks. Those are looked for only when needed.

use std::collections::HashSet;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::string::StringId;
use skrifa::{FontRef, GlyphId, MetadataProvider};

/// Fonts are kept for the life of the process, so their total size is limited.
const MAX_FALLBACK_BYTES: usize = 48 << 20;
/// After a search fails for a character, its neighbours in Unicode are not searched for.
const BLOCK_CHARACTERS: u32 = 128;

#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct FontFile {
    pub bytes: &'static [u8],
    /// Which font of a collection.
    pub index: u32,
}

impl FontFile {
    /// As PostScript has it.
    pub(crate) fn name(self) -> String {
        let font = FontRef::from_index(self.bytes, self.index).ok();
        let name = font
            .as_ref()
            .and_then(|font| font.localized_strings(StringId::POSTSCRIPT_NAME).english_or_first());
        name.map_or_else(|| "Font".to_owned(), |name| name.to_string())
    }
}

static BUILT_IN: FontFile = FontFile { bytes: epaint_default_fonts::UBUNTU_LIGHT, index: 0 };

#[derive(Default)]
struct Fallbacks {
    files: Vec<FontFile>,
    hopeless_blocks: HashSet<u32>,
}

fn fallbacks() -> MutexGuard<'static, Fallbacks> {
    static FALLBACKS: LazyLock<Mutex<Fallbacks>> = LazyLock::new(Mutex::default);
    FALLBACKS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The system fonts that have been needed so far, in that order.
pub fn fallback_fonts() -> Vec<FontFile> {
    fallbacks().files.clone()
}

/// Makes `fallback_fonts` cover this text, as far as the system can. It may read many files.
pub fn load_fonts_for(text: &str) {
    for character in text.chars().filter(|character| !character.is_ascii()) {
        glyph(character);
    }
}

fn glyph_in(bytes: &[u8], index: u32, character: char) -> Option<u16> {
    let font = FontRef::from_index(bytes, index).ok()?;
    let glyph = font.charmap().map(character)?;
    font.outline_glyphs().get(glyph).and(glyph.to_u32().try_into().ok())
}

/// Falls back on the built-in font's empty box.
pub(crate) fn glyph_of(character: char) -> (FontFile, u16) {
    let within = |&file: &FontFile| Some((file, glyph_in(file.bytes, file.index, character)?));
    let found = within(&BUILT_IN).or_else(|| fallback_fonts().iter().find_map(within));
    found.or_else(|| within(&search_system(character)?)).unwrap_or((BUILT_IN, 0))
}

fn glyph(character: char) -> Option<(FontRef<'static>, GlyphId)> {
    let (file, glyph) = glyph_of(character);
    Some((FontRef::from_index(file.bytes, file.index).ok()?, glyph.into()))
}

fn search_system(character: char) -> Option<FontFile> {
    static SYSTEM: LazyLock<fontdb::Database> = LazyLock::new(|| {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        database
    });
    let block = u32::from(character) / BLOCK_CHARACTERS;
    if fallbacks().hopeless_blocks.contains(&block) {
        return None;
    }
    let room = MAX_FALLBACK_BYTES.saturating_sub(fallback_fonts().iter().map(|file| file.bytes.len()).sum());
    let mut faces: Vec<_> =
        SYSTEM.faces().filter(|face| face.style == fontdb::Style::Normal && face.index == 0).collect();
    faces.sort_by_key(|face| {
        (
            face.weight.0.abs_diff(400),
            face.monospaced,
            !face.post_script_name.contains("Sans"),
            &face.post_script_name,
        )
    });
    let found = faces.into_iter().find_map(|face| {
        let fontdb::Source::File(path) = &face.source else { return None };
        let bytes = std::fs::read(path).ok().filter(|bytes| bytes.len() <= room)?;
        glyph_in(&bytes, face.index, character)?;
        Some(FontFile { bytes: bytes.leak(), index: face.index })
    });
    match found {
        Some(file) => fallbacks().files.push(file),
        None => drop(fallbacks().hopeless_blocks.insert(block)),
    }
    found
}

/// A character's width in ems.
pub(crate) fn advance(character: char) -> f64 {
    fn measure(character: char) -> f64 {
        let width = glyph(character).and_then(|(font, glyph)| {
            font.glyph_metrics(Size::new(1000.0), LocationRef::default()).advance_width(glyph)
        });
        width.map_or(0.5, |width| f64::from(width) / 1000.0)
    }
    static ASCII: LazyLock<Vec<f64>> = LazyLock::new(|| (' '..='~').map(measure).collect());
    ASCII.get((character as usize).wrapping_sub(' ' as usize)).copied().unwrap_or_else(|| measure(character))
}

/// Traces a character, with y pointing up from its baseline.
pub(crate) fn outline(character: char, font_px: f64, pen: &mut impl OutlinePen) {
    if let Some(glyph) = glyph(character).and_then(|(font, glyph)| font.outline_glyphs().get(glyph))
        && let Err(error) = glyph.draw(Size::new(font_px as f32), pen)
    {
        tracing::warn!(%error, ?character, "a character could not be drawn");
    }
}
