//! From a stored tree and a [`View`] of it to a [`Scene`]: a display list, and what can be picked in it, built at a
//! cost set by pixels. A scene can be written as PNG, SVG or PDF here, without a graphics driver.
//!
//! ```
//! use concertina_scene::{Canvas, Layer, PictureFormat, Request, View, build};
//! use concertina_store::{Access, Reference, Store};
//!
//! # let dir = tempfile::tempdir()?;
//! # let (folder, file) = (dir.path().join("store"), dir.path().join("apes.nwk"));
//! # std::fs::write(&file, "((Human:6,(Chimp:2,Bonobo:2)Pan:4):3,Gorilla:9);")?;
//! # let staged = concertina_import::stage(&Store::open(&folder)?, &file, &Default::default(), &Default::default())?;
//! # if let concertina_import::Staged::New(pending) = staged { pending.publish(&Store::open(&folder)?)?; }
//! let store = Store::open(&folder)?;
//! let apes = store.resolve(&Reference::parse("apes"))?;
//! let tree = store.tree(&apes, Access::Sparse)?;
//!
//! let mut request = Request::new(View::first(tree.summary()), Canvas::new(800, 600));
//! request.layers.extend(Layer::of_shown_sets(&store.annotations(&apes, None)?));
//! let scene = build(&tree, &request, &|| false)?;
//!
//! let mut svg = Vec::new();
//! PictureFormat::Svg.write(&scene, &mut svg)?;
//! assert!(String::from_utf8(svg)?.contains("Bonobo"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod areas;
mod axis;
mod breadcrumbs;
mod canvas;
mod colors;
mod differences;
mod frame;
mod growth;
mod label;
mod layer;
mod legend;
mod margins;
mod output;
mod panels;
mod projection;
mod region;
mod request;
mod runs;
mod saved;
mod scene;
mod sketch;
mod text;
mod theme;
mod tracks;
mod view;
mod views;

pub use areas::{Area, areas_of};
pub use axis::Axis;
pub use canvas::Canvas;
pub use colors::{ColorKey, ColorMapping};
pub use concertina_display as display;
pub use concertina_display::text::{FontFile, fallback_fonts, load_fonts_for};
pub use concertina_display::{Color, write_png_pixels};
pub use differences::Differences;
pub use frame::Frame;
pub use growth::Growth;
pub use label::Label;
pub use layer::Layer;
pub use output::PictureFormat;
pub use panels::{Panel, build_side_by_side};
pub use region::{Region, Target};
pub use request::{Request, build};
pub use saved::SavedView;
pub use scene::{Counts, NameCounts, Scene};
pub use text::{
    bytes_in_words, change_in_words, counted, counterpart_in_words, group_digits, leaves_with_values,
    no_match_in_words, short_number, size_in_words,
};
pub use theme::{PALETTE, Theme};
pub use view::{HorizontalAxis, Style, View};
pub use views::accordion::pick;
pub use views::alignment::{PickedCell, Scheme, SequenceView, pick_cell};
pub use views::doi::{Direction, DoiView, Filter};
pub use views::treemap::{Tiling, TreemapView};
pub use views::{
    Click, ClickEffect, Feature, Gesture, GestureContext, Hints, Outcome, Picked, Transition, VIEW_KINDS,
    ViewKind, view_kinds,
};

use sketch::Sketch;
