//! The top bar: menus on the left, then search, and switches on the right.

use concertina_scene::Style;
use concertina_store::Layout;
use egui::{Align, Button, Color32, Separator, TextStyle, Ui};

use crate::app::App;
use crate::command::{Action, Command, MENUS};

/// Switches give way to a search box of at least this width. The menus have the same commands.
const SEARCH_POINTS: f32 = 130.0;
const SEPARATOR_POINTS: f32 = 6.0;

struct Group {
    /// The highest is the first to give way.
    rank: u8,
    /// Each with its title and whether it is on.
    switches: Vec<(&'static str, Command, bool)>,
}

impl Group {
    fn width(&self, ui: &Ui) -> f32 {
        let (font, gap) = (TextStyle::Button.resolve(ui.style()), ui.spacing().item_spacing.x);
        let text =
            |title: &str| ui.painter().layout_no_wrap(title.into(), font.clone(), Color32::BLACK).size().x;
        let around = 2.0 * ui.spacing().button_padding.x + gap;
        self.switches.iter().map(|(title, ..)| text(title) + around).sum::<f32>() + SEPARATOR_POINTS + gap
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    ui.horizontal(|ui| {
        for (title, entries) in MENUS {
            let menu = egui::containers::menu::MenuButton::from_button(
                Button::new(*title).frame_when_inactive(false),
            );
            menu.ui(ui, |ui| {
                ui.spacing_mut().button_padding = egui::vec2(8.0, 3.0);
                for entry in *entries {
                    let item = Button::new(entry.title).shortcut_text(format!("    {}", entry.keys_text()));
                    if ui.add_enabled(app.allows(entry.command), item).clicked() {
                        app.run(entry.command, ui);
                    }
                }
            });
        }
        ui.add_space(10.0);
        let (room, mut groups) = (ui.available_width() - 20.0, groups(app));
        let left = |groups: &[Group]| room - groups.iter().map(|group| group.width(ui)).sum::<f32>();
        while left(&groups) < SEARCH_POINTS
            && let Some(last) = groups.iter().map(|group| group.rank).max()
        {
            groups.retain(|group| group.rank != last);
        }
        let search_points = left(&groups).min(320.0);
        super::hits::search_box(app, ui, search_points);
        ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| switches(app, ui, &groups));
    });
}

/// From left to right.
fn groups(app: &App) -> Vec<Group> {
    let help = ("?", Command::ToggleHelp, app.shows_help);
    let Some(document) = app.desk.active() else { return vec![Group { rank: 0, switches: vec![help] }] };
    let (style, layout) = (document.style(), document.navigation.target().layout);
    let history = [("Undo", Action::Undo), ("Redo", Action::Redo), ("Reset", Action::Reset)]
        .map(|(title, action)| (title, Command::Act(action), false));
    let mut groups = vec![Group { rank: 2, switches: history.into() }];
    if !document.version().is_alignment() {
        let is_cladogram = layout == Layout::Cladogram && style == Style::Accordion;
        let styles = [("Tree", Style::Accordion), ("Treemap", Style::Treemap), ("DOI", Style::Doi)]
            .map(|(title, own)| (title, Command::Act(Action::Show(own)), style == own));
        groups.push(Group {
            rank: 3,
            switches: vec![("Cladogram", Command::Act(Action::ToggleCladogram), is_cladogram)],
        });
        groups.push(Group { rank: 1, switches: styles.into() });
    }
    groups.push(Group {
        rank: 0,
        switches: vec![("Details", Command::ToggleDetails, app.shows_details), help],
    });
    groups
}

fn switches(app: &mut App, ui: &mut Ui, groups: &[Group]) {
    for (index, group) in groups.iter().enumerate().rev() {
        for &(title, command, is_on) in group.switches.iter().rev() {
            let button = ui.add_enabled(is_on || app.allows(command), Button::selectable(is_on, title));
            // The view that is on is one of three choices, not a switch that can be turned off.
            let is_chosen = is_on && matches!(command, Command::Act(Action::Show(_)));
            if button.on_hover_text(command.hint()).clicked() && !is_chosen {
                app.run(command, ui);
            }
        }
        if index > 0 {
            ui.add(Separator::default().spacing(SEPARATOR_POINTS));
        }
    }
}
