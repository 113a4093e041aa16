//! Notes as a table that works on another copy of the tree.
//!
//! A row has the cells that [describe a node](super::place), and the note. Tables lose line ends, tabs and outer spaces too
//! easily, so a note that has any is written with backslashes, and its `form` says so. A long one takes several rows.

use std::fmt::Write as _;
use std::io::Write;
use std::path::Path;

use concertina_store::{Edit, NodeId};

use super::place::{Locator, Place, describe};
use crate::add::naming;
use crate::cases::Cases;
use crate::input::{Records, SEPARATOR};
use crate::{Error, Output, Result, Stage, TreeContext, Warning};

const HEADER: [&str; 8] = ["kind", "name", "first_leaf", "last_leaf", "leaves", "id", "form", "note"];
const ESCAPED: &str = "escaped";
/// A row of this form is escaped too, and its text goes on from that of the row before.
const CONTINUED: &str = "continued";
/// Even with escapes, so many characters fit a spreadsheet's cell.
const ROW_CHARACTERS: usize = 4000;

fn escaped(characters: &[char]) -> String {
    let mut text = String::new();
    for (index, &character) in characters.iter().enumerate() {
        let is_outer = index == 0 || index + 1 == characters.len();
        match character {
            '\\' | '\n' | '\r' | '\t' => text.extend(character.escape_default()),
            _ if character.is_control() || (is_outer && character.is_whitespace()) => {
                let _ = write!(text, "{}", character.escape_unicode());
            }
            _ => text.push(character),
        }
    }
    text
}

/// Returns `None` if a backslash starts no escape.
fn unescaped(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        let (character, after) = match escape.split_at_checked(1)? {
            ("\\", after) => ('\\', after),
            ("n", after) => ('\n', after),
            ("r", after) => ('\r', after),
            ("t", after) => ('\t', after),
            _ => {
                let (digits, after) = escape.strip_prefix("u{")?.split_once('}')?;
                (char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, after)
            }
        };
        text.push_str(before);
        text.push(character);
        rest = after;
    }
    Some(text + rest)
}

impl TreeContext<'_> {
    /// Writes all notes as a table that [`Self::import_notes`] can read into another copy of the tree.
    pub fn export_notes(&self, out: &mut dyn Write) -> Result<()> {
        let mut output = Output::new(out);
        let mut names = self.tree.names();
        let noted = self.store.noted(self.version)?;
        self.progress.begin(Stage::Writing, noted.len().into());
        output.row(HEADER);
        for id in noted.iter() {
            let node = self.tree.node(id)?;
            let kind = if node.is_leaf() { "leaf" } else { "node" };
            let [name, first, last, leaves, number] = &describe(self.tree, &mut names, &node)?;
            let note = self.store.note(self.version, id)?;
            let characters = Vec::from_iter(note.chars());
            let is_plain =
                characters.len() <= ROW_CHARACTERS && note.trim() == note && !note.contains(char::is_control);
            for (index, part) in characters.chunks(ROW_CHARACTERS).enumerate() {
                let form = if index > 0 {
                    CONTINUED
                } else if is_plain {
                    ""
                } else {
                    ESCAPED
                };
                let text = if is_plain { note.clone() } else { escaped(part) };
                output.row([kind, name, first, last, leaves, number, form, &text]);
                output.drain()?;
            }
            self.progress.advance(1)?;
        }
        output.finish()
    }

    /// Reads a table of notes, and returns the edits that add them after those that the nodes have. A note that its node
    /// has already is not added again. Of the columns, only `name` and `note` are needed.
    pub fn import_notes(&self, path: &Path, warnings: &mut Vec<Warning>) -> Result<Vec<Edit>> {
        let file = naming::shown(path);
        let mut scanner = self.scan(path, &file)?;
        let mut records = Records::of_table(&mut scanner)?;
        let titles = records.next()?.unwrap_or_default().to_lowercase();
        let columns = HEADER.map(|wanted| titles.split(SEPARATOR).position(|title| title == wanted));
        let [_, Some(_), .., Some(_)] = columns else {
            return Err(Error::refused(
                &file,
                "a table of notes starts with a row of titles that has \"name\" and \"note\"",
            ));
        };
        let mut locator = Locator::new(*self);
        let mut namesakes = Cases::default();
        let mut notes = Vec::<(Option<NodeId>, String)>::new();
        let mut last_place = None;
        while let Some(row) = records.next()?.map(str::to_owned) {
            let cells = Vec::from_iter(row.split(SEPARATOR));
            let [kind, place @ .., form, text] =
                columns.map(|column| column.and_then(|at| cells.get(at)).map_or("", |cell| *cell));
            let fault = |cause: &str| records.scanner.error_at_mark(cause);
            if cells.iter().skip(titles.split(SEPARATOR).count()).any(|cell| !cell.is_empty()) {
                return Err(fault(
                    "this row has more cells than there are titles; does its note need quotes?",
                ));
            }
            let text = match form {
                "" => text.to_owned(),
                ESCAPED | CONTINUED => {
                    unescaped(text).ok_or_else(|| fault("this note has a stray backslash"))?
                }
                other => return Err(fault(&format!("{other:?} is not {ESCAPED} or {CONTINUED}"))),
            };
            let goes_on = last_place.replace(place.join("\0")) == last_place;
            match notes.last_mut() {
                Some((_, note)) if form == CONTINUED && goes_on => note.push_str(&text),
                _ if form == CONTINUED => {
                    return Err(fault("this row continues a note that is not in the row before it"));
                }
                _ if !["", "leaf", "node"].contains(&kind) => {
                    return Err(fault(&format!("{kind:?} is not leaf or node")));
                }
                _ => notes.push((self.node_at(place, kind, &mut locator, &mut namesakes)?, text)),
            }
        }
        warnings.extend(records.warning());
        warnings.extend(locator.into_warnings());
        warnings.extend(namesakes.warning(|count, examples| Warning::NotesOfNamesakes { count, examples }));
        let mut edits = Vec::new();
        for (node, line) in notes.into_iter().filter_map(|(node, note)| Some((node?, note))) {
            let there = self.store.note(self.version, node)?;
            if !line.is_empty() && !format!("\n{there}\n").contains(&format!("\n{line}\n")) {
                edits.push(Edit::AddToNote { node, line });
            }
        }
        Ok(edits)
    }

    fn node_at(
        &self,
        place: Place,
        kind: &str,
        locator: &mut Locator,
        namesakes: &mut Cases,
    ) -> Result<Option<NodeId>> {
        let [name, first_leaf, ..] = place;
        if kind == "node" || !first_leaf.is_empty() {
            return Ok(locator.inner(place)?.map(|node| node.id));
        }
        if let Some(leaf) = locator.by_id(place, true)? {
            return Ok(Some(leaf.id));
        }
        let named = self.tree.nodes_named(name)?;
        let leaves = self.leaves_among(named)?;
        match if leaves.is_empty() && kind.is_empty() { named } else { &leaves } {
            [id] => return Ok(Some(*id)),
            [] => locator.unknown.add(1, || name.to_owned()),
            _ => namesakes.add(1, || name.to_owned()),
        }
        Ok(None)
    }
}
