//! Writes numbers and sizes for people to read.

use concertina_store::TreeSummary;

/// Writes a number with commas between its thousands, as in `1,234,567`.
pub fn group_digits(number: impl Into<u64>) -> String {
    let digits = number.into().to_string();
    let mut grouped = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// Describes a dataset's size: its leaves, or for an alignment by itself its rows and columns.
pub fn size_in_words(summary: &TreeSummary) -> String {
    match summary.alignment.filter(|alignment| alignment.is_alone) {
        Some(alignment) => format!(
            "{} × {}",
            counted(summary.leaves, "row", "rows"),
            counted(alignment.columns, "column", "columns")
        ),
        None => counted(summary.leaves, "leaf", "leaves"),
    }
}

/// Writes a number of bytes with a binary unit, as in `812 B` or `1.5 MiB`.
pub fn bytes_in_words(bytes: f64) -> String {
    let step = (bytes.abs().max(1.0).log2() as usize / 10).min(5);
    let size = bytes / 1024f64.powi(step as i32);
    let unit = ["B", "KiB", "MiB", "GiB", "TiB", "PiB"][step];
    format!("{size:.*} {unit}", usize::from(step > 0 && size.abs() < 100.0))
}

/// Writes a number with the fitting form of a noun, as in `1 leaf` or `1,200 leaves`.
pub fn counted(number: impl Into<u64>, one: &str, several: &str) -> String {
    let number = number.into();
    format!("{} {}", group_digits(number), if number == 1 { one } else { several })
}

/// Says where a field has values, given the number of leaves that have one.
pub fn leaves_with_values(leaves: u32) -> String {
    if leaves == 0 { "only at inner nodes".to_owned() } else { counted(leaves, "leaf", "leaves") }
}

/// Rounds the ends of a scale of numbers to about a thousandth of its length. Whole numbers and dates stay as they are.
pub(crate) fn rounded_ends(ends: [&str; 2]) -> [String; 2] {
    let numbers = ends.map(|text| text.parse::<f64>().ok().filter(|number| number.is_finite()));
    let [Some(low), Some(high)] = numbers else { return ends.map(str::to_owned) };
    let power = |number: f64| number.abs().log10().floor();
    let length = if high > low { high - low } else { high };
    [(ends[0], low), (ends[1], high)].map(|(text, number)| {
        let decimals = (2.0 + (power(number) - power(length)).max(0.0)).min(15.0) as usize;
        let rounded: f64 = format!("{number:.decimals$e}").parse().unwrap_or(number);
        let is_plain = rounded == 0.0 || (1e-5..1e9).contains(&rounded.abs());
        let short = if is_plain { format!("{rounded}") } else { format!("{rounded:e}") };
        if text.contains(['.', 'e', 'E']) && short.len() < text.len() { short } else { text.to_owned() }
    })
}

/// Writes a number with at most six significant digits, and with an exponent only if it is very small or very
/// large.
pub fn short_number(number: f64) -> String {
    let rounded: f64 = format!("{number:.5e}").parse().unwrap_or(number);
    if rounded == 0.0 || (1e-5..1e9).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_grouped() {
        assert_eq!([0u32, 999, 1000, 1_234_567].map(group_digits), ["0", "999", "1,000", "1,234,567"]);
        assert_eq!([0.1 + 0.2, 297_556.0, -2.5e-9].map(short_number), ["0.3", "297556", "-2.5e-9"]);
    }

    #[test]
    fn the_ends_of_a_scale_have_the_digits_that_tell_them_apart() {
        for (ends, wanted) in [
            (["0.0012345678901234", "0.9876543210987654"], ["0.00123", "0.988"]),
            (["2013.4278439425051", "2016.9390828199863"], ["2013.43", "2016.94"]),
            (["0.30000000000000004", "0.30000000000000004"], ["0.3", "0.3"]),
            (["0", "123456789"], ["0", "123456789"]),
            (["2019-12", "2021-03-18"], ["2019-12", "2021-03-18"]),
        ] {
            assert_eq!(rounded_ends(ends), wanted);
        }
    }
}
