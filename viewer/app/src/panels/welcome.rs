//! The empty window.

use concertina_session::{Command, Session};
use egui::{Button, Painter, Pos2, RichText, Stroke, Ui, vec2};

use crate::style;

pub fn show(session: &mut Session, ui: &mut Ui) {
    ui.vertical_centered(|ui| {
        ui.add_space((ui.available_height() / 2.0 - 170.0).max(0.0));
        let (_, rect) = ui.allocate_space(vec2(120.0, 110.0));
        emblem(ui.painter(), rect.min, Stroke::new(2.0, style::color(style::theme(ui).accent())));
        ui.add_space(14.0);
        ui.label(RichText::new("Drop a tree or an alignment here").size(24.0));
        ui.weak("Newick, Nexus, FASTA and most other formats, of any size, plain or compressed");
        ui.add_space(14.0);
        let button = ui.add(Button::new("Open a file…").min_size(vec2(150.0, 32.0)));
        if button.on_hover_text(Command::Open.hint()).clicked() {
            session.run(Command::Open);
        }
    });
}

/// Paints a small tree that is stretched in the middle. Each inner node is given as its parent's x, its own x, and the
/// y of its two children.
fn emblem(painter: &Painter, origin: Pos2, stroke: Stroke) {
    let forks = [
        [0.0, 16.0, 22.0, 88.0],
        [16.0, 44.0, 4.0, 40.0],
        [16.0, 44.0, 70.0, 106.0],
        [44.0, 92.0, 0.0, 8.0],
        [44.0, 72.0, 30.0, 50.0],
        [44.0, 92.0, 102.0, 110.0],
    ];
    for [from_x, x, top, bottom] in forks {
        painter.hline(origin.x + from_x..=origin.x + x, origin.y + (top + bottom) / 2.0, stroke);
        painter.vline(origin.x + x, origin.y + top - 1.0..=origin.y + bottom + 1.0, stroke);
    }
    for [x, y] in
        [[92.0, 0.0], [92.0, 8.0], [72.0, 30.0], [72.0, 50.0], [44.0, 70.0], [92.0, 102.0], [92.0, 110.0]]
    {
        painter.hline(origin.x + x..=origin.x + 120.0, origin.y + y, stroke);
    }
}
