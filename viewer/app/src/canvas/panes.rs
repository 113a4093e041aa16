//! Shares the middle of the window among the open trees. Beside others, each has a heading with the key to its marks.

use concertina_api::Theme;
use concertina_session::{CONTEXT_MENU, Command, Pane, Session, Workspace};
use egui::{Align, Button, Label, Layout, Rect, Response, RichText, Sense, Ui, UiBuilder, vec2};

use super::viewport::{Underlay, Viewport};
use super::{overlay, pointer};
use crate::style;

const HEADING_POINTS: f32 = 46.0;

pub fn show(session: &mut Session, ui: &mut Ui) -> Vec<Underlay> {
    let whole = ui.available_rect_before_wrap();
    let theme = session.theme();
    let workspace = &mut session.workspace;
    let count = workspace.panes().len();
    let left = |index: usize| (whole.left() + whole.width() * index as f32 / count as f32).round();
    let mut underlays = Vec::new();
    let mut closed = None;
    let mut with_menus = Vec::new();
    for index in 0..count {
        let mut rect = whole;
        if count > 1 {
            rect = whole.with_min_x(left(index)).with_max_x(left(index + 1));
            let top = rect.with_max_y(rect.top() + HEADING_POINTS);
            let mut ui = ui.new_child(UiBuilder::new().id_salt(("heading", index)).max_rect(top));
            if ui.interact(top, ui.scope_id().with("whole"), Sense::CLICK).clicked() {
                workspace.activate(index);
            }
            if heading(&mut ui, &workspace.panes()[index], index == workspace.active_index(), theme) {
                closed = Some(index);
            }
            rect.min.y = top.bottom().min(rect.bottom());
        }
        let ui = ui.new_child(UiBuilder::new().id_salt(("pane", index)).max_rect(rect));
        // An automatic id would change whenever a panel came or went, and a drag would end there.
        let response = ui.interact(ui.max_rect(), ui.scope_id().with("canvas"), Sense::CLICK | Sense::DRAG);
        underlays.extend(picture(&ui, &response, workspace, index));
        if workspace.panes()[index].document.has_context_menu() {
            with_menus.push(response);
        }
    }
    for index in 1..count {
        ui.painter().vline(left(index), whole.y_range(), ui.visuals().widgets.noninteractive.bg_stroke);
    }
    for response in with_menus {
        response.context_menu(|ui| context_menu(session, ui));
    }
    if let Some(index) = closed {
        session.close(index);
    }
    underlays
}

fn context_menu(session: &mut Session, ui: &mut Ui) {
    for (index, group) in CONTEXT_MENU.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        group
            .iter()
            .filter_map(|command| command.entry())
            .for_each(|entry| crate::panels::menu_item(session, ui, entry));
    }
}

/// Passes the pointer on to one pane, and paints what lies over its scene.
fn picture(ui: &Ui, response: &Response, workspace: &mut Workspace, index: usize) -> Option<Underlay> {
    let viewport = Viewport::of(response.rect, ui.pixels_per_point());
    workspace.resize(index, viewport.size_px, viewport.scale);
    for event in pointer::events(ui, response, viewport) {
        workspace.pointer(index, event);
    }
    let document = &workspace.panes()[index].document;
    if let Some(cursor) = document.cursor() {
        ui.set_cursor_icon(pointer::icon(cursor));
    }
    let scene = document.scene.clone()?;
    overlay::paint(ui, response.rect, &scene, &workspace.overlay(index), viewport);
    Some(Underlay { scene, viewport })
}

/// Shows a pane's name and the key to its differences. Returns whether the user asked to close the tree.
fn heading(ui: &mut Ui, pane: &Pane, is_active: bool, theme: Theme) -> bool {
    let rect = ui.max_rect();
    let version = pane.document.version();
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
    for (color, name) in pane.key(theme) {
        let (_, swatch) = second.allocate_space(vec2(9.0, 9.0));
        second.painter().rect_filled(swatch, 2.0, style::color(color));
        second.add(Label::new(RichText::new(name).small()).truncate());
        second.add_space(6.0);
    }
    closes.clicked()
}
