//! The colours that a view gives to a field's values.
//!
//! The store divides the values into numbered classes, in whichever way a view asks. Here those classes get their colours.

use std::sync::Arc;

use concertina_store::values::Site;
use concertina_store::{Alphabet, Class, Classes, Classification, Error, Result, Scale, Tree};
use serde::{Deserialize, Serialize};

use crate::theme::mix;
use crate::{Color, PALETTE, Theme, View};

/// The default ramp runs from low to high. It grows steadily lighter, and both ends show on either background.
const RAMP: [Color; 5] = [[105, 55, 170], [45, 105, 200], [15, 155, 160], [115, 185, 65], [245, 190, 20]];

/// How a view colours the values of one field.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ColorMapping {
    /// This says which categories get a colour of their own, or where a ramp starts and ends and how many steps it has.
    pub classification: Classification,
    /// These are the colours of the first categories in their order, or the stops of a ramp from low to high.
    /// Whatever they leave open gets its default colour.
    pub palette: Vec<Color>,
}

impl ColorMapping {
    /// Creates a mapping. With an empty palette, all classes get their default colours.
    pub fn new(classification: Classification, palette: Vec<Color>) -> Self {
        Self { classification, palette }
    }
}

/// The colour of each class of values, and what a legend says about them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ColorKey {
    /// The legend shows this above the colours. It is usually the name of a field.
    pub title: String,
    /// The scale says which values each class holds.
    pub scale: Scale,
    /// The first is the colour of class 1. Class 0 holds the nodes without a value.
    colors: Vec<Color>,
}

impl ColorKey {
    /// Gives colours to the classes from 1 to `last`. Among categories, the last class holds all other values and is grey.
    pub(crate) fn new(title: &str, scale: Scale, last: Class, palette: &[Color], theme: Theme) -> Self {
        let last = usize::from(last.max(1)) - 1;
        let color = |index: usize| match scale {
            Scale::Categories { .. } if index == last => theme.faded(0.45),
            Scale::Categories { .. } => palette.get(index).copied().unwrap_or_else(|| category_color(index)),
            Scale::Steps { .. } => ramp_color(
                if palette.is_empty() { &RAMP } else { palette },
                index as f64 / last.max(1) as f64,
            ),
        };
        let colors = (0..=last).map(color).collect();
        Self { title: title.to_owned(), scale, colors }
    }

    /// Returns the number of the last class.
    pub fn classes(&self) -> Class {
        self.colors.len() as Class
    }

    /// Returns the colour of a class, or `None` for the class of nodes without a value.
    #[inline]
    pub fn color(&self, class: Class) -> Option<Color> {
        self.colors.get(usize::from(class.checked_sub(1)?)).copied()
    }
}

/// Beyond the end of the palette, its hues come again in darker and lighter shades by turns.
fn category_color(index: usize) -> Color {
    let hue = PALETTE[index % PALETTE.len()];
    let round = index / PALETTE.len();
    let shade = if round % 2 == 1 { [0; 3] } else { [u8::MAX; 3] };
    let step = round.div_ceil(2) as f64;
    mix(hue, shade, 0.7 * step / (step + 1.0))
}

/// Returns the colour at a fraction of the way along evenly spaced stops, of which there is at least one.
fn ramp_color(stops: &[Color], fraction: f64) -> Color {
    let along = fraction * (stops.len() - 1) as f64;
    let below = along as usize;
    mix(stops[below], stops[(below + 1).min(stops.len() - 1)], along - below as f64)
}

/// A field's values in classes, and the colours of those.
pub(crate) struct FieldColors {
    pub classes: Arc<Classes>,
    pub key: ColorKey,
}

impl FieldColors {
    /// A stored view must still open after its table has been replaced. So this returns `None` if the field has gone, and
    /// uses the default colours if the view's mapping no longer suits it.
    pub fn new(tree: &Tree, view: &View, name: &str, theme: Theme) -> Result<Option<Self>> {
        let chosen = tree.chosen_colors(name);
        let Ok(field) = tree.field(name) else { return Self::of_site(tree, name, theme) };
        let colored = |mapping: &ColorMapping| {
            let classes = field.classes(tree, &mapping.classification)?;
            let key = ColorKey::new(
                &field.info.name,
                classes.scale().clone(),
                classes.steps(),
                &mapping.palette,
                theme,
            );
            Ok(Some(Self { classes, key }))
        };
        let (values, palette) = chosen.iter().cloned().unzip();
        let of_field =
            (!chosen.is_empty()).then(|| ColorMapping::new(Classification::Categories(values), palette));
        match view.colors.get(name).or(of_field.as_ref()).map(colored) {
            None | Some(Err(Error::Refused(_))) => colored(&ColorMapping::default()),
            Some(result) => result,
        }
    }

    /// Colours the states at a site such as `site:241`. Gaps and unknown states are grey.
    fn of_site(tree: &Tree, name: &str, theme: Theme) -> Result<Option<Self>> {
        let Some(site) = Site::of_field_name(name) else { return Ok(None) };
        let classes = match tree.site_classes(&site) {
            Ok(Some(classes)) => classes,
            Ok(None) | Err(Error::Refused(_)) => return Ok(None),
            Err(error) => return Err(error),
        };
        let Scale::Categories { common, .. } = classes.scale() else { return Ok(None) };
        let is_protein =
            tree.summary().alignment.is_some_and(|alignment| alignment.alphabet == Alphabet::Protein);
        let unknown = if site.is_nucleotide() && !is_protein { "N" } else { "X" };
        let color = |(index, (state, _)): (usize, &(String, u32))| {
            let chosen = tree.chosen_colors(name).iter().find(|(value, _)| value == state);
            chosen.map_or_else(
                || match state.as_str() {
                    "-" => theme.faded(0.75),
                    state if state == unknown || state == "?" => theme.faded(0.3),
                    _ => category_color(index),
                },
                |(_, color)| *color,
            )
        };
        let palette = Vec::from_iter(common.iter().enumerate().map(color));
        let key = ColorKey::new(name, classes.scale().clone(), classes.steps(), &palette, theme);
        Ok(Some(Self { classes, key }))
    }

    /// Returns the colours of the field that colours the tree, if there is one.
    pub fn of_branches(tree: &Tree, view: &View, theme: Theme) -> Result<Option<Self>> {
        view.color_by.as_ref().map_or(Ok(None), |name| Self::new(tree, view, name, theme))
    }
}

impl View {
    /// Returns the colours that this view gives to a field, or `None` if the tree has no such field.
    ///
    /// The first use of a classification other than the standard one reads all the field's values.
    pub fn color_key(&self, tree: &Tree, field: &str, theme: Theme) -> Result<Option<ColorKey>> {
        Ok(FieldColors::new(tree, self, field, theme)?.map(|colors| colors.key))
    }
}
