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
        return writeln!(out, "{}", serde_json::to_string(json)?);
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
