//! The options of the treemap and of the degree-of-interest tree.

use std::ops::Range;

use clap::{Args, ValueEnum};
use concertina_api::ViewOptions;

#[derive(Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "Treemap and DOI options")]
pub struct StyleOptions {
    /// How a treemap divides its areas [default: squarified]
    #[arg(long)]
    pub tiling: Option<TilingName>,
    /// A numeric field for the areas, or `leaves` [default: leaves, and for a folder size]
    #[arg(long, value_name = "FIELD")]
    pub area_by: Option<String>,
    /// Of the largest cushions, from 0 to 2 [default: 0.22]
    #[arg(long, value_name = "H", value_parser = |text: &str| within(text, ViewOptions::CUSHION_HEIGHTS))]
    pub cushion_height: Option<f64>,
    /// What is left of that with each level, from 0 to 1 [default: 0.85]
    #[arg(long, value_name = "F", value_parser = |text: &str| within(text, ViewOptions::CUSHION_FALLOFFS))]
    pub cushion_falloff: Option<f64>,
    /// Where a DOI tree grows from its root [default: right]
    #[arg(long)]
    pub direction: Option<DirectionName>,
    /// What a DOI tree shows besides its foci [default: fisheye]
    #[arg(long)]
    pub filter: Option<FilterName>,
}

fn within(text: &str, Range { start, end }: Range<f64>) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|value| (start..=end).contains(value))
        .ok_or(format!("give a number from {start} to {end}"))
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum TilingName {
    Squarified,
    SliceAndDice,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum DirectionName {
    Right,
    Down,
    Left,
    Up,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FilterName {
    Fisheye,
    Ancestors,
    CommonAncestors,
}
