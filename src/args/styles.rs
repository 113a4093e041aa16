//! The options of the treemap and of the degree-of-interest tree.

use std::ops::Range;

use clap::{Args, ValueEnum};
use concertina_scene::{Direction, Filter, Style, Tiling, TreemapView, View};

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
    #[arg(long, value_name = "H", value_parser = |text: &str| within(text, TreemapView::HEIGHTS))]
    pub cushion_height: Option<f64>,
    /// What is left of that with each level, from 0 to 1 [default: 0.85]
    #[arg(long, value_name = "F", value_parser = |text: &str| within(text, TreemapView::FALLOFFS))]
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

impl StyleOptions {
    /// The view that the given options belong to.
    pub fn implied(&self) -> Option<Style> {
        let has_cushions = self.cushion_height.or(self.cushion_falloff).is_some();
        let is_treemap = self.tiling.is_some() || self.area_by.is_some() || has_cushions;
        let is_doi = self.direction.is_some() || self.filter.is_some();
        is_treemap.then_some(Style::Treemap).or(is_doi.then_some(Style::Doi))
    }

    /// All but the areas, for which the fields have to be known.
    pub fn apply_to(&self, View { treemap, doi, .. }: &mut View) {
        let tilings = [Tiling::Squarified, Tiling::SliceAndDice];
        treemap.tiling = self.tiling.map_or(treemap.tiling, |name| tilings[name as usize]);
        treemap.height = self.cushion_height.unwrap_or(treemap.height);
        treemap.falloff = self.cushion_falloff.unwrap_or(treemap.falloff);
        doi.direction = self.direction.map_or(doi.direction, |name| Direction::ALL[name as usize]);
        let filters = [Filter::Fisheye, Filter::Ancestors, Filter::CommonAncestors];
        doi.filter = self.filter.map(|name| filters[name as usize]).or(doi.filter);
    }
}
