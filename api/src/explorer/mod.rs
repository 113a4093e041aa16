//! The steps of a figure, one by one, for Concertina's own explorer, which takes each of them as the user acts.
//!
//! **This module is not promised**, and any release may change it: it hands out the inner types of scenes. Other
//! programs get the same pictures from [`Library::figure`](crate::Library::figure).

mod deriving;
mod layers;
mod relation;
mod summary;

use concertina_scene::{Canvas, Frame, Request, View};

use crate::{Dataset, Figure, Opening, Result};
pub use concertina_analysis::{Completion, completions};
pub use deriving::{FreshVersion, pass_view_on};
pub use layers::{Layers, alignment_annotations, alignment_sets, layer_of_hits, residue_differences};
pub use relation::{Relation, compare_for_drawing, pairs_among};
pub use summary::{Ancestry, FieldSummary, ancestry, count_values, summarise};

/// Gives a dataset's first view on a canvas, with the nodes and the columns in focus stretched until they can be read.
pub fn first_view(opening: &Opening, dataset: &Dataset, canvas: &Canvas) -> Result<View> {
    let view = opening.view.clone().map_or_else(|| dataset.last_view(), Ok)?;
    let view = view.showing(dataset.tree(), canvas, &opening.focus)?;
    Ok(Frame::new(&opening.version.summary, view, canvas).with_columns_open(&opening.columns))
}

/// Gives a dataset's view the colours and strips of a tree beside it. If it lacks one of those fields, it keeps its own.
pub fn colored_like(dataset: &Dataset, leader: &View, view: View) -> View {
    let has_fields =
        leader.shown_fields().all(|name| name.starts_with("site:") || dataset.tree().field(name).is_ok());
    if has_fields { view.with_colors_of(leader) } else { view }
}

/// Refuses a site, such as `site:S:501`, whose states are not known. Otherwise its colours are ready afterwards.
pub fn prepare_site(dataset: &Dataset, name: &str) -> Result<()> {
    dataset.check_colorable(name)
}

/// Makes a figure of what an explorer shows: each tree with the request for its scene and its layers, from left to
/// right. It is as large as their canvases together.
pub fn figure_of_screen(screen: Vec<(Dataset, Request, Layers)>, is_facing: bool) -> Result<Figure> {
    Figure::of_screen(screen, is_facing)
}
