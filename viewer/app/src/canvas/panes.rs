//! Shares the middle of the window among the open trees. Beside others, each has a heading with the key to its marks.

use concertina_scene::Theme;
use egui::{Align, Button, Label, Layout, Rect, RichText, Sense, Ui, UiBuilder, vec2};

use super::Setting;
use crate::app::{App, Underlay};
use crate::command::Command;
use crate::desk::Pane;
use crate::style;

const HEADING_POINTS: f32 = 46.0;

pub fn show(app: &mut App, ui: &mut Ui) -> Vec<Underlay> {
    let (room, count, theme) = (ui.available_rect_before_wrap(), app.desk.panes.len(), style::theme(ui));
    let left = |index: usize| (room.left() + room.width() * index as f32 / count as f32).round();
    let (mut underlays, mut closed) = (Vec::new(), None);
    for index in 0..count {
        let mut rect =
            if count == 1 { room } else { room.with_min_x(left(index)).with_max_x(left(index + 1)) };
        let mut is_chosen = false;
        if count > 1 {
            let (top, is_active) =
                (rect.with_max_y(rect.top() + HEADING_POINTS), index == app.desk.active_index());
            let mut ui = ui.new_child(UiBuilder::new().id_salt(("heading", index)).max_rect(top));
            is_chosen = ui.interact(top, ui.scope_id().with("whole"), Sense::CLICK).clicked();
            closed = heading(&mut ui, &app.desk.panes[index], is_active, theme).then_some(index).or(closed);
            rect.min.y = top.bottom().min(rect.bottom());
        }
        let elsewhere = app.desk.panes.iter().filter_map(|pane| {
            let echo = pane.reflections.of_hovered.output.as_ref()?;
            Some(format!("In {}: {}", pane.document.version().reference(), echo.in_words()))
        });
        let setting =
            Setting { theme, is_mirrored: app.desk.is_mirrored(index), elsewhere: elsewhere.collect() };
        let Pane { document, canvas, reflections, .. } = &mut app.desk.panes[index];
        let mut ui = ui.new_child(UiBuilder::new().id_salt(("pane", index)).max_rect(rect));
        let (viewport, is_selected_in) = canvas.show(&mut ui, document, reflections, &setting);
        underlays.extend(document.scene.clone().map(|scene| Underlay { scene, viewport }));
        if is_chosen || is_selected_in {
            app.activate(index);
        }
    }
    for index in 1..count {
        ui.painter().vline(left(index), room.y_range(), ui.visuals().widgets.noninteractive.bg_stroke);
    }
    if let Some(index) = closed {
        app.close(index);
        ui.request_repaint();
    }
    underlays
}

/// Returns whether the user asked to close the tree.
fn heading(ui: &mut Ui, pane: &Pane, is_active: bool, theme: Theme) -> bool {
    let (rect, version) = (ui.max_rect(), pane.document.version());
    ui.painter().rect_filled(rect, 0.0, ui.visuals().panel_fill);
    let (thickness, color) = match is_active {
        true => (2.0, style::color(theme.accent())),
        false => (1.0, ui.visuals().widgets.noninteractive.bg_stroke.color),
    };
    ui.painter().rect_filled(rect.with_min_y(rect.bottom() - thickness), 0.0, color);
    ui.set_clip_rect(rect.intersect(ui.clip_rect()));
    let line = |ui: &mut Ui, top: f32, layout: Layout| {
        let line =
            Rect::from_min_size(rect.min + vec2(10.0, top), vec2((rect.width() - 16.0).max(0.0), 20.0));
        ui.new_child(UiBuilder::new().max_rect(line).layout(layout))
    };

    let mut first = line(ui, 3.0, Layout::right_to_left(Align::Center));
    let closes = first.add(Button::new("×").frame_when_inactive(false)).on_hover_text(Command::Close.hint());
    first.with_layout(Layout::left_to_right(Align::Center), |ui| {
        let title = RichText::new(version.reference().to_string());
        ui.add(Label::new(if is_active { title.strong() } else { title }).truncate());
        let leaves = concertina_scene::size_in_words(&version.summary);
        ui.add(Label::new(RichText::new(leaves).small().weak()).truncate());
    });

    let mut second = line(ui, 22.0, Layout::left_to_right(Align::Center));
    let layers = pane.reflections.differences.output.iter().flat_map(|differences| differences.layers(theme));
    for (color, name) in layers.flat_map(|layer| layer.key(theme)) {
        let (_, swatch) = second.allocate_space(vec2(9.0, 9.0));
        second.painter().rect_filled(swatch, 2.0, style::color(color));
        second.add(Label::new(RichText::new(name).small()).truncate());
        second.add_space(6.0);
    }
    closes.clicked()
}
