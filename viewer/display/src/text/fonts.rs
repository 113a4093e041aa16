//! The built-in font, and system fonts for the scripts that it lacks. Those are looked for only when needed.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use skrifa::instance::{LocationRef, Size};
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};

use super::system::SystemFonts;

/// Fonts are kept for the life of the process, so their total size is limited.
const MAX_FALLBACK_BYTES: usize = 48 << 20;

/// A font that has been loaded for the life of the process.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct FontFile {
    /// The contents of the font's file.
    pub bytes: &'static [u8],
    /// The font's index in the file, which may be a collection.
    pub index: u32,
}

impl PartialEq for FontFile {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.bytes, other.bytes) && self.index == other.index
    }
}

impl FontFile {
    pub(super) fn parsed(self) -> Option<FontRef<'static>> {
        FontRef::from_index(self.bytes, self.index).ok()
    }

    pub(crate) fn postscript_name(self) -> String {
        let name = self
            .parsed()
            .and_then(|font| font.localized_strings(StringId::POSTSCRIPT_NAME).english_or_first());
        name.map_or_else(|| "Font".to_owned(), |name| name.to_string())
    }

    pub(super) fn glyph(self, character: char) -> Option<u16> {
        glyph_in(self.bytes, self.index, character)
    }
}

static BUILT_IN: FontFile = FontFile { bytes: epaint_default_fonts::UBUNTU_LIGHT, index: 0 };

/// Returns the font that all text is set in, as far as it has the characters.
pub fn built_in_font() -> FontFile {
    BUILT_IN
}

fn fallbacks() -> MutexGuard<'static, Vec<FontFile>> {
    static FALLBACKS: Mutex<Vec<FontFile>> = Mutex::new(Vec::new());
    FALLBACKS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns the system fonts that have been needed so far, in that order.
pub fn fallback_fonts() -> Vec<FontFile> {
    fallbacks().clone()
}

/// Makes [`fallback_fonts`] cover a text, as far as the system can. This may read many files.
pub fn load_fonts_for(text: &str) {
    for character in text.chars().filter(|character| !character.is_ascii()) {
        nominal_glyph(character);
    }
}

pub(super) fn glyph_in(bytes: &[u8], index: u32, character: char) -> Option<u16> {
    let font = FontRef::from_index(bytes, index).ok()?;
    let glyph = font.charmap().map(character)?;
    font.outline_glyphs().get(glyph).and(glyph.to_u32().try_into().ok())
}

/// The glyph that a character has by itself, before any shaping.
#[derive(Clone, Copy)]
pub(super) struct NominalGlyph {
    pub font: FontFile,
    pub id: u16,
    /// The width of the glyph in ems.
    pub advance: f64,
}

/// Finds a character's glyph in the first font that has it. If none has, it is the built-in font's empty box.
#[inline]
pub(super) fn nominal_glyph(character: char) -> NominalGlyph {
    static ASCII: LazyLock<Vec<NominalGlyph>> = LazyLock::new(|| (' '..='~').map(look_up).collect());
    ASCII.get((character as usize).wrapping_sub(' ' as usize)).copied().unwrap_or_else(|| look_up(character))
}

fn look_up(character: char) -> NominalGlyph {
    let within = |&file: &FontFile| Some((file, file.glyph(character)?));
    let loaded = within(&BUILT_IN).or_else(|| fallback_fonts().iter().find_map(within));
    let (font, id) = loaded.or_else(|| within(&search_system(character)?)).unwrap_or((BUILT_IN, 0));
    let metrics = font.parsed().map(|font| font.glyph_metrics(Size::new(1000.0), LocationRef::default()));
    let width = metrics.and_then(|metrics| metrics.advance_width(id.into()));
    NominalGlyph { font, id, advance: width.map_or(0.5, |width| f64::from(width) / 1000.0) }
}

fn search_system(character: char) -> Option<FontFile> {
    static SYSTEM: LazyLock<Mutex<SystemFonts>> = LazyLock::new(|| SystemFonts::list().into());
    let mut system = SYSTEM.lock().unwrap_or_else(PoisonError::into_inner);
    let loaded = fallback_fonts();
    // Another thread may have found it while this one was waiting.
    if let Some(file) = loaded.iter().find(|file| file.glyph(character).is_some()) {
        return Some(*file);
    }
    let room = MAX_FALLBACK_BYTES.saturating_sub(loaded.iter().map(|file| file.bytes.len()).sum());
    let file = FontFile { bytes: system.read_one_with(character, room)?.leak(), index: 0 };
    fallbacks().push(file);
    Some(file)
}
