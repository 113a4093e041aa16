//! Readers for the values of flags. Their errors are shown as wrong usage.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use concertina_api::{BadRequest, Destination, FigureRequest, Format, Owner, TreeChoice};

const MAX_SIDE_PX: u16 = 32_000;
const LEAST_MEMORY: u64 = 16 << 20;

/// Reads a number with perhaps a `k`, `M`, `G` or `T` after it, each `step` times the one before.
fn with_prefix(text: &str, step: f64) -> Option<f64> {
    let power = text.chars().last().and_then(|last| "kmgt".find(last.to_ascii_lowercase()));
    let number: f64 = text[..text.len() - usize::from(power.is_some())].trim().parse().ok()?;
    Some(number * step.powi(power.map_or(0, |power| power as i32 + 1))).filter(|value| value.is_finite())
}

pub fn memory(text: &str) -> Result<u64, String> {
    let lower = text.to_ascii_lowercase();
    let bytes = with_prefix(lower.strip_suffix("ib").or(lower.strip_suffix('b')).unwrap_or(&lower), 1024.0);
    let bytes = bytes.map(|bytes| bytes as u64).filter(|&bytes| bytes >= LEAST_MEMORY);
    bytes.ok_or_else(|| "give a size of at least 16M, such as 512M or 2G".to_owned())
}

pub fn count(text: &str) -> Result<u64, String> {
    let count = with_prefix(&text.replace('_', ""), 1000.0);
    let count = count.filter(|count| (1.0..1e15).contains(count) && (count - count.round()).abs() < 1e-4);
    count
        .map(|count| count.round() as u64)
        .ok_or_else(|| "give a whole number from 1, such as 500 or 10M".to_owned())
}

pub fn picture_size(text: &str) -> Result<[u16; 2], String> {
    let side = |text: &str| text.parse().ok().filter(|side| (1..=MAX_SIDE_PX).contains(side));
    let size =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    size.ok_or_else(|| format!("give WIDTHxHEIGHT, each from 1 to {MAX_SIDE_PX}, such as 1920x1080"))
}

pub fn scale(text: &str) -> Result<f64, String> {
    let scale = text.parse().ok().filter(|scale| (0.5..=8.0).contains(scale));
    scale.ok_or_else(|| "give a number from 0.5 to 8".to_owned())
}

/// Reads a percentage as a share from 0 to 1.
pub fn percent(text: &str) -> Result<f64, String> {
    let percent = text.trim_end_matches('%').parse().ok().filter(|percent| (0.0..=100.0).contains(percent));
    percent.map(|percent: f64| percent / 100.0).ok_or_else(|| "give a number from 0 to 100".to_owned())
}

pub fn similarity(text: &str) -> Result<f64, String> {
    let similarity = text.parse().ok().filter(|similarity| (0.0..=1.0).contains(similarity));
    similarity.ok_or_else(|| "give a number from 0 to 1, such as 0.9".to_owned())
}

pub fn not_negative(text: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number: &f64| *number >= 0.0);
    number.ok_or_else(|| "give a number from 0".to_owned())
}

pub fn color(text: &str) -> Result<[u8; 3], String> {
    concertina_api::text::parse_color(text).ok_or_else(|| "give six hex digits, such as '#e69f00'".to_owned())
}

pub fn owner(text: &str) -> Result<(String, Owner), String> {
    let owner = match text.rsplit_once('=') {
        Some((field, "node")) => (field, Owner::Node),
        Some((field, "branch")) => (field, Owner::Branch),
        Some((field, "clade")) => (field, Owner::Clade),
        _ => return Err("give FIELD=node, FIELD=branch or FIELD=clade".to_owned()),
    };
    Ok((owner.0.to_owned(), owner.1))
}

pub fn input_format() -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.iter().map(|&(_, name, others)| PossibleValue::new(name).aliases(others));
    PossibleValuesParser::new(names).try_map(|name| Format::named(&name).ok_or("no such format"))
}

pub fn tree_choice(text: &str) -> Result<TreeChoice, String> {
    match text.parse() {
        Ok(number @ 1..) => Ok(TreeChoice::Number(number)),
        _ if text == "all" => Ok(TreeChoice::All),
        _ => Err("give a tree's number, counted from 1, or `all`".to_owned()),
    }
}

pub fn text_file(text: &str) -> Result<PathBuf, BadRequest> {
    Destination::check_name(Path::new(text)).map(|()| text.into())
}

pub fn default_size() -> String {
    let [width, height] = FigureRequest::default().size_px;
    format!("{width}x{height}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_counts_take_prefixes() {
        let sizes =
            ["512M", "1.5g", "64MiB", "20000000", "1M", "M", "", "é", "nan"].map(|text| memory(text).ok());
        assert_eq!(sizes[..4], [512 << 20, 3 << 29, 64 << 20, 20_000_000].map(Some));
        assert_eq!(sizes[4..], [None; 5]);
        let counts = ["7", "1.1k", "10M", "1e6", "0", "2.5", "-3"].map(|text| count(text).ok());
        assert_eq!(counts, [Some(7), Some(1100), Some(10_000_000), Some(1_000_000), None, None, None]);
    }
}
