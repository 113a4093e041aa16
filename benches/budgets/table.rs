//! Figures beside their budgets, as Markdown.

/// A title, the most that the budget allows, and the figure. NaN stands for none.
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
        let cell = |value: f64| {
            number(value) + if budget.is_some_and(|budget| value > budget) { " (missed)" } else { "" }
        };
        let cells: Vec<_> = columns.iter().map(|(_, column)| cell(figure(column))).collect();
        let budget = budget.map(|budget| format!("≤ {budget}")).unwrap_or_default();
        println!("| {title} | {budget} | {} |", cells.join(" | "));
    }
    println!();
}
