//! From a stored tree and a [`View`] of it to a [`Scene`]: a flat list of rasters, cushions, rectangles, curves and labels,
//! built at a cost set by pixels. A scene can be written as PNG, SVG or PDF here, without a graphics driver.
//!
//! ```
//! use concertina_scene::{Canvas, Layer, PictureFormat, Request, View, build};
//! use concertina_store::{Access, Reference, Store};
//!
//! # let dir = tempfile::tempdir()?;
//! # let (folder, file) = (dir.path().join("store"), dir.path().join("apes.nwk"));
//! # std::fs::write(&file, "((Human:6,(Chimp:2,Bonobo:2)Pan:4):3,Gorilla:9);")?;
//! # concertina_ingest::add(&Store::open(&folder)?, &file, &Default::default(), &Default::default())?;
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
mod raster;
mod region;
mod request;
mod runs;
mod saved;
mod scene;
mod sequences;
mod text;
mod theme;
mod transition;
mod tree;
mod treemap;
mod view;

pub use canvas::Canvas;
pub use layer::Layer;
pub use output::PictureFormat;
pub use request::{Request, build};
pub use scene::Scene;
pub use theme::Theme;
pub use view::View;

// For Concertina's own crates. Like all that is hidden from the docs, any release may change these.
#[doc(hidden)]
pub use {
    accordion::Axis,
    areas::areas_of,
    cushion::Cushion,
    differences::Differences,
    doi::{Direction, DoiView, Filter},
    frame::Frame,
    growth::Growth,
    output::{write_png, write_png_over},
    panels::{Panel, build_side_by_side},
    raster::Raster,
    region::{Region, Target},
    saved::SavedView,
    scene::{Counts, Curve, Label, Rect},
    sequences::{PickedCell, Scheme, SequenceView, pick_cell},
    text::{
        FontFile, bytes_in_words, change_in_words, counted, counterpart_in_words, fallback_fonts,
        group_digits, load_fonts_for, no_match_in_words, short_number, size_in_words,
    },
    theme::{Color, PALETTE},
    transition::Across,
    tree::pick,
    treemap::{Tiling, TreemapView},
    view::{HorizontalAxis, Style},
};
