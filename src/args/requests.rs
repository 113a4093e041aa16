//! Turns flags into the requests of the API.

use concertina_api::{self as api, Direction, Filter, NodeId, Selector, SideBySide, Style, Theme, Tiling};

use super::styles::{DirectionName, FilterName, TilingName};
use super::{BesideOptions, LayoutName, PositionOptions, Selection, ThemeName, ViewOptions};

impl Selection {
    /// Gives an empty list if no flag was given.
    pub fn selectors(&self) -> Vec<Selector> {
        let Self { leaf, clade, pattern, condition, query, all_nodes, list, set, id } = self;
        let mut selectors: Vec<_> = leaf.iter().cloned().map(Selector::Leaf).collect();
        selectors.extend((!clade.is_empty()).then(|| Selector::Clade(clade.clone())));
        selectors.extend(pattern.iter().cloned().map(Selector::Pattern));
        selectors.extend(condition.iter().cloned().map(Selector::Condition));
        selectors
            .extend(query.iter().map(|text| Selector::Query { text: text.clone(), all_nodes: *all_nodes }));
        selectors.extend(list.iter().cloned().map(Selector::List));
        selectors.extend(set.iter().cloned().map(Selector::Set));
        selectors.extend(id.iter().map(|&id| Selector::Id(NodeId(id))));
        selectors
    }
}

impl ViewOptions {
    pub fn theme(&self) -> Option<Theme> {
        self.theme.map(|name| match name {
            ThemeName::Light => Theme::Light,
            ThemeName::Dark => Theme::Dark,
        })
    }

    pub fn request(&self) -> api::ViewOptions {
        let mut options = api::ViewOptions::default();
        options.saved.clone_from(&self.saved);
        options.starts_as_left = self.last_view;
        options.style = self.layout.map(|name| match name {
            LayoutName::Accordion => Style::Accordion,
            LayoutName::Treemap => Style::Treemap,
            LayoutName::Doi => Style::Doi,
        });
        options.is_cladogram = self.cladogram;
        options.focus.clone_from(&self.focus);
        options.bookmarks.clone_from(&self.bookmark);
        options.color_by.clone_from(&self.color_by);
        options.strips.clone_from(&self.strip);
        options.labels = (self.no_labels || !self.label.is_empty()).then(|| self.label.clone());

        options.tiling = self.styles.tiling.map(|name| match name {
            TilingName::Squarified => Tiling::Squarified,
            TilingName::SliceAndDice => Tiling::SliceAndDice,
        });
        options.area_by.clone_from(&self.styles.area_by);
        options.cushion_height = self.styles.cushion_height;
        options.cushion_falloff = self.styles.cushion_falloff;
        options.direction = self.styles.direction.map(|name| match name {
            DirectionName::Right => Direction::Right,
            DirectionName::Down => Direction::Down,
            DirectionName::Left => Direction::Left,
            DirectionName::Up => Direction::Up,
        });
        options.filter = self.styles.filter.map(|name| match name {
            FilterName::Fisheye => Filter::Fisheye,
            FilterName::Ancestors => Filter::Ancestors,
            FilterName::CommonAncestors => Filter::CommonAncestors,
        });

        options.hides_sequences = self.sequences.no_sequences;
        options.sequences.shows_differences = self.sequences.differences;
        options.sequences.reference.clone_from(&self.sequences.reference);
        options.sequences.counts_ambiguous = self.sequences.ambiguous;
        options.sequences.motif.clone_from(&self.sequences.motif);
        options.sequences.columns.clone_from(&self.sequences.columns);
        options.sequences.scheme = self.sequences.scheme;
        options
    }

    /// Makes the request for a figure of the default size.
    pub fn figure_request(&self, beside: &BesideOptions) -> api::FigureRequest {
        let mut request = api::FigureRequest::default();
        request.theme = self.theme().unwrap_or(request.theme);
        request.view = self.request();
        request.beside = beside.request();
        request
    }
}

impl BesideOptions {
    pub fn request(&self) -> SideBySide {
        let mut beside = SideBySide::default();
        beside.is_facing = self.facing;
        beside.is_linked = !self.unlinked;
        beside.threshold = self.threshold.unwrap_or(beside.threshold);
        beside
    }
}

impl PositionOptions {
    pub fn request(&self) -> api::BookmarkPosition {
        api::BookmarkPosition {
            under: self.under.clone(),
            index: self.position.map(|number| number as usize - 1),
        }
    }
}
