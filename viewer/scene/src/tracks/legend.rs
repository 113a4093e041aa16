//! The legend, as the outermost track.

use std::ops::Range;

use concertina_store::Result;

use super::{Content, Surface, Track, Width};
use crate::projection::{Mirrored, Projection};
use crate::views::accordion::TracedTree;
use crate::{Sketch, legend};

pub(super) struct Legend;

impl Track for Legend {
    fn name(&self) -> &'static str {
        "legend"
    }

    fn width(&self, content: &Content) -> Width {
        Width::Fixed(legend::width_px(content.canvas, content.fields, content.layers))
    }

    fn surface(&self) -> Surface {
        Surface::Picture
    }

    fn draw(&self, traced: &TracedTree, x_px: Range<f64>, sketch: &mut Sketch) -> Result<()> {
        if x_px.is_empty() {
            return Ok(());
        }
        let keys: Vec<_> = traced.fields.iter().map(|classes| &classes.field.key).collect();
        let mut part = Sketch::new(sketch.frame.clone());
        legend::draw(&mut part, x_px, &keys, traced.layers);
        part.end_group(self.name());
        if sketch.frame.canvas.is_mirrored {
            Mirrored.project(&sketch.frame.canvas, &mut part);
        }
        sketch.shapes.extend(part.groups.into_iter().flat_map(|(_, shapes)| shapes));
        sketch.labels.append(&mut part.labels);
        Ok(())
    }
}
