//! What commands and the wheel do in the treemap and in the degree-of-interest tree, and the way between the three views.

use concertina_scene::{Direction, Filter, Style, Tiling, View};
use concertina_store::{Node, NodeId, Result, Tree};

use super::editor::Chore;
use super::{Change, Document, Then};
use crate::command::Action;

/// From the least filtered.
pub const FILTERS: [(Option<Filter>, &str); 4] = [
    (None, "Only light them up"),
    (Some(Filter::Fisheye), "Make them foci"),
    (Some(Filter::Ancestors), "Only their ancestors"),
    (Some(Filter::CommonAncestors), "Only common ancestors"),
];

impl Document {
    pub fn style(&self) -> Style {
        self.navigation.target().style
    }

    pub fn change_view(&mut self, change: Change, now: f64, alter: impl FnOnce(&mut View)) {
        let mut view = self.navigation.target().clone();
        alter(&mut view);
        self.navigation.go(view, change, now);
    }

    pub(super) fn go_later(
        &mut self,
        mut view: View,
        change: Change,
        alter: impl FnOnce(&Tree, &mut View) -> Result<()> + Send + 'static,
    ) {
        self.is_going = true;
        self.editor.ask(Chore::Go(Box::new(move |tree| alter(tree, &mut view).map(|()| view)), change));
    }

    /// Brings several nodes into view at once.
    pub fn show_all(&mut self, ids: Vec<NodeId>) {
        let Some(frame) = self.target_frame().filter(|_| !ids.is_empty()) else { return };
        self.go_later(frame.view.unstretched(), Change::Step, move |tree, view| {
            let nodes = ids.iter().map(|&id| tree.node(id)).collect::<Result<Vec<_>>>()?;
            *view = view.showing(tree, &frame.canvas, &nodes)?;
            Ok(())
        });
    }

    /// One step in towards a point of the treemap, or without one a step out.
    pub fn zoom(&mut self, point_px: Option<[f64; 2]>) {
        let view = self.navigation.target().clone();
        // A point means nothing in the picture of another zoom.
        let scene = self.scene.clone().filter(|scene| scene.frame.view.treemap.has_zoom_of(&view.treemap));
        if let Some(scene) = scene.filter(|_| !self.editor.is_busy()) {
            self.go_later(view, Change::Nudge, move |tree, view| {
                view.treemap = match point_px {
                    Some(point_px) => view.treemap.zoomed_in(tree, &scene, point_px)?,
                    None => view.treemap.zoomed_out(tree)?,
                };
                Ok(())
            });
        }
    }

    /// To the next stronger filter, or the next weaker.
    pub fn filter_further(&mut self, is_stronger: bool, now: f64) {
        let level = self.filter_level();
        self.filter(
            if is_stronger { (level + 1).min(FILTERS.len() - 1) } else { level.saturating_sub(1) },
            now,
        );
    }

    /// An index of `FILTERS`.
    pub fn filter_level(&self) -> usize {
        FILTERS.iter().position(|(filter, _)| *filter == self.navigation.target().doi.filter).unwrap_or(0)
    }

    /// When the hits become foci, the view goes to their common ancestor: from a deep focus none might be seen.
    pub fn filter(&mut self, level: usize, now: f64) {
        // The view that is being found would take the filter back.
        if self.is_going {
            return;
        }
        let was_off = self.filter_level() == 0;
        self.change_view(Change::Nudge, now, |view| view.doi.filter = FILTERS[level].0);
        let hits = self.search.hits.as_ref().and_then(|hits| hits.nodes.span());
        if let Some(hits) = hits.filter(|_| was_off && level > 0) {
            self.go_later(self.navigation.target().clone(), Change::Nudge, move |tree, view| {
                view.doi = view.doi.focused(tree.common_ancestor(hits)?.id);
                Ok(())
            });
        }
    }

    /// `None` for an action that means the same in every view.
    pub(super) fn allows_in_style(&self, action: Action) -> Option<bool> {
        let (view, has_tree) = (self.navigation.target(), !self.version().is_alignment());
        Some(match (action, view.style) {
            (Action::Show(_) | Action::NextStyle, _) => has_tree,
            (Action::Turn, style) => style != Style::Accordion,
            (_, Style::Accordion) => return None,
            (Action::Wider | Action::Narrower | Action::ToggleCladogram | Action::Sequences(_), _) => false,
            (Action::Grow, _) => self.selected_node().is_some(),
            (Action::Taller | Action::Shorter, style) => style == Style::Treemap,
            (Action::ToggleHold, style) => style == Style::Doi && self.selected_node().is_some(),
            (Action::ReleaseAll, style) => style == Style::Doi && view.doi.held().next().is_some(),
            _ => return None,
        })
    }

    /// For an action that `allows_in_style` has allowed.
    pub(super) fn perform_in_style(&mut self, action: Action, now: f64) {
        let (selected, style) = (self.selected_node().map(|details| details.node), self.style());
        match (action, selected) {
            (Action::Show(style), _) => self.switch_to(style, selected, now),
            (Action::NextStyle, _) => {
                let all = [Style::Accordion, Style::Treemap, Style::Doi, Style::Accordion];
                self.switch_to(all[all.iter().take_while(|&&own| own != style).count() + 1], selected, now);
            }
            (Action::Turn, _) => {
                self.change_view(Change::Step, now, |view| match (style, view.treemap.tiling) {
                    (Style::Treemap, Tiling::Squarified) => view.treemap.tiling = Tiling::SliceAndDice,
                    (Style::Treemap, _) => view.treemap.tiling = Tiling::Squarified,
                    _ => {
                        view.doi.direction =
                            Direction::ALL[(view.doi.direction as usize + 1) % Direction::ALL.len()]
                    }
                })
            }
            (Action::Grow, Some(node)) => self.follow_in_style(Then::Grow, node, now),
            (Action::Taller, _) => {
                let Some(scene) = &self.scene else { return };
                let place = selected.and_then(|node| scene.region_of(&node)).or(scene.regions().first());
                let point_px = place.map(|place| {
                    [0, 1].map(|axis| f64::from(place.box_px[axis].midpoint(place.box_px[axis + 2])))
                });
                self.zoom(point_px);
            }
            (Action::Shorter, _) => self.zoom(None),
            (Action::ToggleHold, Some(node)) => {
                self.change_view(Change::Step, now, |view| view.doi = view.doi.with_hold_toggled(node.id))
            }
            (Action::ReleaseAll, _) => {
                self.change_view(Change::Step, now, |view| view.doi = view.doi.released())
            }
            _ => {}
        }
    }

    /// The selected node is in view afterwards.
    fn switch_to(&mut self, style: Style, selected: Option<Node>, now: f64) {
        let (mut view, canvas) =
            (self.navigation.target().clone(), self.scene.as_ref().map(|scene| scene.frame.canvas));
        view.style = style;
        match selected.zip(canvas) {
            None => self.navigation.go(view, Change::Step, now),
            Some((node, canvas)) => self.go_later(view, Change::Step, move |tree, view| {
                match style {
                    Style::Treemap => view.treemap = view.treemap.revealing(tree, &node)?,
                    _ => *view = view.showing(tree, &canvas, &[node])?,
                }
                Ok(())
            }),
        }
    }

    /// Moves the view after a node was selected.
    pub(super) fn follow_in_style(&mut self, then: Then, node: Node, now: f64) {
        let Some(frame) = self.target_frame().filter(|_| then != Then::Stay) else { return };
        let change = if then == Then::Grow { Change::Step } else { Change::Nudge };
        if frame.view.style == Style::Doi {
            return self.change_view(change, now, |view| view.doi = view.doi.focused(node.id));
        }
        self.go_later(frame.view, change, move |tree, view| {
            match then {
                Then::Reveal => view.treemap = view.treemap.revealing(tree, &node)?,
                _ => *view = view.showing(tree, &frame.canvas, &[node])?,
            }
            Ok(())
        });
    }
}
