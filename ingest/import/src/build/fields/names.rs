//! Turns the titles of columns and attributes into the names of fields.

pub(crate) fn field_name(title: &str) -> String {
    title.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(200).collect()
}

/// Gives each column a name of its own. A header often starts with `#`, which is no part of the first name.
pub(crate) fn column_names(header: &[String]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for (index, cell) in header.iter().enumerate() {
        let cell = if index == 0 { cell.trim_start_matches('#') } else { cell };
        let plain = field_name(cell);
        let mut name = if plain.is_empty() { format!("column_{}", index + 1) } else { plain };
        while names.contains(&name) {
            name = format!("{name}_{}", index + 1);
        }
        names.push(name);
    }
    names
}
