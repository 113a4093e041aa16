//! Text for a terminal. Names come from files, so their control characters are shown and never obeyed.

use std::fmt::Display;
use std::io::{self, Write};

/// Escapes the control characters in a text.
pub fn printable(text: impl Display) -> String {
    let mut shown = String::new();
    for character in text.to_string().chars() {
        if character.is_control() { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    shown
}

/// Escapes the control characters that JSON allows in its strings, which leaves its value the same.
pub fn printable_json(json: impl Display) -> String {
    let mut shown = String::new();
    for character in json.to_string().chars() {
        if character.is_control() {
            shown += &format!("\\u{:04x}", u32::from(character))
        } else {
            shown.push(character)
        }
    }
    shown
}

/// Passes UTF-8 text on with its control characters escaped, except tabs and line feeds.
pub struct Printable<W> {
    out: W,
    /// True if the last byte, which has been held back, may start one of the control characters U+0080 to U+009F.
    has_lead_byte: bool,
}

impl<W: Write> Printable<W> {
    const LEAD_BYTE: u8 = 0xc2;

    pub fn new(out: W) -> Self {
        Self { out, has_lead_byte: false }
    }
}

impl<W: Write> Write for Printable<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut shown = Vec::with_capacity(bytes.len() + 1);
        for &byte in bytes {
            let follows_lead = std::mem::replace(&mut self.has_lead_byte, byte == Self::LEAD_BYTE);
            let is_control = char::from(byte).is_control() && (byte.is_ascii() || follows_lead);
            shown.extend((follows_lead && (byte.is_ascii() || !is_control)).then_some(Self::LEAD_BYTE));
            if is_control && !b"\t\n".contains(&byte) {
                shown.extend(printable(char::from(byte)).bytes());
            } else if !self.has_lead_byte {
                shown.push(byte);
            }
        }
        self.out.write_all(&shown).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Prints one line on standard error. If that is closed, there is nobody to tell.
pub fn say(kind: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(message));
}

/// Prints a further line of what was said last.
pub fn say_more(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// Prints a command's result on standard output, as JSON for programs or as lines for people.
pub fn report(
    as_json: bool,
    json: &impl serde::Serialize,
    lines: impl IntoIterator<Item = String>,
) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if as_json {
        return writeln!(out, "{}", printable_json(serde_json::to_string(json)?));
    }
    lines.into_iter().try_for_each(|line| writeln!(out, "{}", printable(line)))
}

/// Pads cells into columns. Those from `first_number` on, but for the last, are set to the right.
pub fn table<const N: usize>(rows: &[[String; N]], first_number: usize) -> Vec<String> {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    let cell = |(column, text): (usize, &String)| match widths[column] {
        _ if column == N - 1 => text.clone(),
        width if column < first_number => format!("{text:<width$}  "),
        width => format!("{text:>width$}  "),
    };
    rows.iter().map(|row| row.iter().enumerate().map(cell).collect()).collect()
}

/// Makes a table with a line of titles. Without rows there are no lines at all.
pub fn titled_table<const N: usize>(
    titles: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
    first_number: usize,
) -> Vec<String> {
    let rows: Vec<_> = [titles.map(str::to_owned)].into_iter().chain(rows).collect();
    if rows.len() > 1 { table(&rows, first_number) } else { Vec::new() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_escaped_wherever_the_text_is_cut() {
        let text = "a\u{1b}[2J\tµ°\u{9b}ě鯨\u{7f}\r\n";
        for size in 1..=text.len() {
            let mut shown = Vec::new();
            let mut out = Printable::new(&mut shown);
            text.as_bytes().chunks(size).for_each(|part| out.write_all(part).unwrap());
            assert_eq!(String::from_utf8(shown).unwrap(), "a\\u{1b}[2J\tµ°\\u{9b}ě鯨\\u{7f}\\r\n");
        }
        let json = printable_json(serde_json::json!(text));
        assert!(!json.contains(char::is_control) && serde_json::from_str::<String>(&json).unwrap() == text);
    }
}
