//! What a front end paints over a pane's scene: frames around what is hovered, selected or matches those, and tooltips.
//! These change with every move of the pointer, so they are no part of the scene.

use concertina_api::text::group_digits;
use concertina_scene::{Area, Feature, Frame, Region, Scene, Target};

use super::{BestMatch, Pane, Workspace};
use crate::document::{BoxPx, NodeDetails, area_between, box_around, is_on_ruler, visible_box};

/// Why something is highlighted, which decides its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emphasis {
    /// It is selected, or matches what is selected in another pane.
    Selected,
    /// It is under the pointer, or matches what is under it in another pane.
    Hovered,
}

/// One thing to paint over a scene. Positions are in the scene's pixels, and a box is its left, top, right and bottom.
#[derive(Clone, Debug, PartialEq)]
pub enum Highlight {
    /// A thin frame with a faint fill.
    Frame(BoxPx, Emphasis),
    /// The handles on the sides of the selection's frame.
    Grips(BoxPx),
    /// A frame with a halo, which shows on a treemap's colours.
    Region(BoxPx, Emphasis),
    /// A thin frame around the sequences of a clade, with its strength from 0 to 1.
    Rows(BoxPx, Emphasis, f32),
    /// A glow along a branch, from its start to its node, with a ring at the node.
    Branch([[f64; 2]; 2], Emphasis),
    /// The background's colour over the whole picture, with its strength from 0 to 1, while a new view fades in.
    Veil(f32),
    /// A tooltip beside a point.
    Tooltip {
        /// The point that it describes.
        point_px: [f64; 2],
        /// Its first line.
        title: String,
        /// Its further lines.
        lines: Vec<String>,
    },
}

/// All that is painted over one pane's scene, in order.
#[derive(Default)]
pub struct Overlay {
    /// What lies beneath the scene's text.
    pub beneath_text: Vec<Highlight>,
    /// What lies over the scene's text.
    pub over_text: Vec<Highlight>,
}

impl Workspace {
    /// Says what is painted over a pane's scene now.
    pub fn overlay(&self, index: usize) -> Overlay {
        let pane = &self.panes[index];
        let mut overlay = Overlay::default();
        let Some(scene) = &pane.document.scene else { return overlay };
        if scene.frame.kind().offers(Feature::Regions) {
            overlay.add_regions(pane, scene);
        } else {
            overlay.add_areas(pane, &scene.frame);
        }
        if let Some((details, point_px)) =
            pane.document.hovered.as_ref().zip(pane.document.pointer.position_px)
        {
            let elsewhere = self.panes.iter().filter_map(|pane| {
                Some(format!(
                    "In {}: {}",
                    pane.document.version().reference(),
                    pane.match_of_hovered()?.in_words()
                ))
            });
            let lines = details.tooltip_lines().into_iter().chain(elsewhere).collect();
            overlay.over_text.push(Highlight::Tooltip { point_px, title: details.title(), lines });
        }
        overlay
    }
}

impl Overlay {
    /// Highlights areas of a picture that stretches.
    fn add_areas(&mut self, pane: &Pane, frame: &Frame) {
        let document = &pane.document;
        if let Some(area) = document.selected_area(frame) {
            let box_px = box_around(frame, &area);
            self.beneath_text
                .extend([Highlight::Frame(box_px, Emphasis::Selected), Highlight::Grips(box_px)]);
        }
        for details in
            document.selected_node().into_iter().chain(pane.match_of_selected().and_then(BestMatch::details))
        {
            self.add_branch(frame, details, Emphasis::Selected);
        }
        let rectangle = document.pointer.drag.as_ref().filter(|drag| drag.area().is_some());
        if let Some([[x0, y0], [x1, y1]]) = rectangle.map(|drag| [drag.start_px, drag.end_px]) {
            let box_px = [x0.min(x1), y0.min(y1), x0.max(x1), y0.max(y1)];
            self.over_text.push(Highlight::Frame(box_px, Emphasis::Selected));
        }
        self.add_veil(pane);
        let selected = document.selected_node().map(|details| details.area(frame));
        if let Some(details) =
            document.hovered.as_ref().filter(|details| Some(details.area(frame)) != selected)
        {
            self.add_hovered(frame, details);
        }
        let on_ruler = document.pointer.position_px.filter(|&point_px| is_on_ruler(frame, point_px));
        if let Some(point_px) = on_ruler.filter(|_| rectangle.is_none()) {
            let area = area_between(frame, point_px, point_px);
            let title = format!("Column {}", group_digits(area.x.start + 1));
            self.over_text.extend([
                Highlight::Frame(box_around(frame, &area), Emphasis::Hovered),
                Highlight::Tooltip { point_px, title, lines: vec!["Click or drag to select".to_owned()] },
            ]);
        }
        if let Some(best) = pane.match_of_hovered()
            && let Some(details) = best.details()
        {
            let point_px = self.add_hovered(frame, details);
            self.over_text.push(Highlight::Tooltip {
                point_px,
                title: details.title(),
                lines: best.tooltip_lines(),
            });
        }
    }

    /// Returns where the node lies.
    fn add_hovered(&mut self, frame: &Frame, details: &NodeDetails) -> [f64; 2] {
        self.over_text.push(Highlight::Frame(box_around(frame, &details.area(frame)), Emphasis::Hovered));
        self.add_branch(frame, details, Emphasis::Hovered)
    }

    /// Highlights a node's own branch and its sequences, so that a mark still shows through. Returns where the node lies.
    fn add_branch(&mut self, frame: &Frame, details: &NodeDetails, emphasis: Emphasis) -> [f64; 2] {
        let extent = details.extent(frame.view.layout);
        let ends =
            [extent.branch_x, extent.node_x].map(|x| frame.px(x, details.node.y).map(|px| px.floor() + 0.5));
        if frame.columns_px().is_some() {
            let rows = box_around(frame, &Area::of_rows(details.node.leaf_cells(), frame));
            self.over_text.push(Highlight::Rows(
                rows,
                emphasis,
                if details.cell.is_some() { 0.4 } else { 1.0 },
            ));
        }
        if frame.kind().offers(Feature::Branches) {
            self.over_text.push(Highlight::Branch(ends, emphasis));
        }
        ends[1]
    }

    /// Highlights regions of a picture that is made of them. Such a scene frames the selection itself.
    fn add_regions(&mut self, pane: &Pane, scene: &Scene) {
        let box_of = |region: &Region| {
            let [left, top, right, bottom] = region.box_px.map(f64::from);
            visible_box([[left, top], [right, bottom]], 0.0, scene.frame.canvas.scale)
        };
        let box_of_node = |details: &NodeDetails| scene.region_of(&details.node).map(box_of);
        self.add_veil(pane);
        let selected = pane.match_of_selected().and_then(BestMatch::details).and_then(box_of_node);
        self.over_text.extend(selected.map(|box_px| Highlight::Region(box_px, Emphasis::Selected)));
        if let Some(point_px) = pane.document.pointer.position_px {
            let is_link =
                |region: &&Region| matches!(region.target, Target::More { .. } | Target::Breadcrumb(_));
            let link = scene.region_at(point_px).filter(is_link).map(box_of);
            let pointed = link.or_else(|| box_of_node(pane.document.hovered.as_ref()?));
            self.over_text.extend(pointed.map(|box_px| Highlight::Region(box_px, Emphasis::Hovered)));
        }
        if let Some(best) = pane.match_of_hovered()
            && let Some(details) = best.details()
            && let Some(box_px @ [left, top, right, bottom]) = box_of_node(details)
        {
            let point_px = [left.midpoint(right), top.midpoint(bottom)];
            self.over_text.extend([
                Highlight::Region(box_px, Emphasis::Hovered),
                Highlight::Tooltip { point_px, title: details.title(), lines: best.tooltip_lines() },
            ]);
        }
    }

    fn add_veil(&mut self, pane: &Pane) {
        let strength = 1.0 - pane.document.navigation.opacity() as f32;
        self.over_text.extend((strength > 0.0).then_some(Highlight::Veil(strength)));
    }
}
