//! From a stored tree and a [`View`] of it to a [`Scene`]: a flat list of rasters, cushions, rectangles, curves and labels, built
//! at a cost set by pixels. A scene can be written as PNG, SVG or PDF here, without a graphics driver.

mod accordion;
mod areas;
mod canvas;
mod crumbs;
mod cushion;
mod differences;
mod doi;
mod frame;
mod growth;
mod layer;
mod legend;
mod output;
mod panels;
mod place;
mod raster;
mod request;
mod runs;
mod saved;
mod scene;
mod sequences;
mod text;
mod theme;
mod tree;
mod treemap;
mod view;

pub use accordion::Axis;
pub use areas::areas_of;
pub use canvas::Canvas;
pub use cushion::Cushion;
pub use differences::Differences;
pub use doi::{Direction, DoiView, Filter};
pub use frame::Frame;
pub use growth::Growth;
pub use layer::Layer;
pub use output::{PictureFormat, write_png, write_png_over};
pub use panels::{Panel, build_side_by_side};
pub use place::{Place, Target};
pub use raster::Raster;
pub use request::{Request, build};
pub use saved::SavedView;
pub use scene::{Curve, Label, Rect, Scene};
pub use sequences::{PickedCell, Scheme, SequenceView, pick_cell};
pub use text::{
    FontFile, bytes_in_words, change_in_words, counted, counterpart_in_words, fallback_fonts, group_digits,
    load_fonts_for, no_match_in_words, short_number, size_in_words,
};
pub use theme::{Color, PALETTE, Theme};
pub use tree::pick;
pub use treemap::{Tiling, TreemapView};
pub use view::{Across, Style, View};
