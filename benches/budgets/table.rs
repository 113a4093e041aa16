//! Figures beside their budgets, as Markdown.

use std::sync::{Mutex, PoisonError};

/// Every figure that has been printed as missed is named here.
static MISSED: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Returns a line for each figure so far that is over its budget.
pub fn missed() -> Vec<String> {
    MISSED.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

/// A row has a title, the most that its budget allows, and a way to get its figure. NaN stands for no figure.
pub type Row<Column> = (&'static str, Option<f64>, fn(&Column) -> f64);

pub fn number(value: f64) -> String {
    let digits = [0.1, 10.0, 100.0].iter().filter(|&&limit| value < limit).count();
    match value {
        0.0 => "0".to_owned(),
        _ if value.is_nan() => "–".to_owned(),
        _ => format!("{value:.digits$}"),
    }
}

pub fn print<Column>(corner: &str, rows: &[Row<Column>], columns: &[(&str, Column)]) {
    let titles: Vec<_> = columns.iter().map(|(title, _)| *title).collect();
    println!("| {corner} | Budget | {} |\n|---|--:|{}", titles.join(" | "), "--:|".repeat(titles.len()));
    for (title, budget, figure) in rows {
        let cell = |(heading, column): &(&str, Column)| {
            let value = figure(column);
            let Some(budget) = budget.filter(|&budget| value > budget) else { return number(value) };
            let line = format!("{title}, {heading}: {} is over {budget}", number(value));
            MISSED.lock().unwrap_or_else(PoisonError::into_inner).push(line);
            number(value) + " (missed)"
        };
        let cells: Vec<_> = columns.iter().map(cell).collect();
        let budget = budget.map(|budget| format!("≤ {budget}")).unwrap_or_default();
        println!("| {title} | {budget} | {} |", cells.join(" | "));
    }
    println!();
}
