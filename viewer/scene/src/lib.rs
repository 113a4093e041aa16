//! From a stored tree and a [`View`] of it to a [`Scene`]: a flat list of rasters, rectangles and labels, built
//! at a cost set by pixels. A scene can be written as PNG or SVG here, without a graphics driver.

mod accordion;
mod areas;
mod differences;
mod frame;
mod layer;
mod output;
mod panels;
mod raster;
mod saved;
mod scene;
mod sequences;
mod text;
mod theme;
mod tree;
mod view;

pub use accordion::Axis;
pub use areas::areas_of;
pub use differences::{Differences, change_in_words, counterpart_in_words, no_match_in_words};
pub use frame::{Canvas, Frame};
pub use layer::Layer;
pub use output::{PictureFormat, write_png, write_png_over, write_svg};
pub use panels::{Panel, build_side_by_side};
pub use raster::Raster;
pub use saved::SavedView;
pub use scene::{Label, Rect, Scene};
pub use sequences::{PickedCell, Scheme, SequenceView, pick_cell};
pub use text::{
    FontFile, counted, fallback_fonts, group_digits, load_fonts_for, short_number, size_in_words,
};
pub use theme::{Color, PALETTE, Theme};
pub use tree::{Request, build, pick};
pub use view::{Across, View};
