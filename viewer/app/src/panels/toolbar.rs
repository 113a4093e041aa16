//! The top bar: menus on the left, then search, and switches on the right.

use concertina_api::Style;
use concertina_scene::Feature;
use concertina_session::{Action, Command, MENUS, Session};
use concertina_store::Layout;
use egui::{Align, Button, Color32, Separator, TextStyle, Ui};

use crate::drafts::Drafts;

/// Switches give way to a search box of at least this width. The menus have the same commands.
const SEARCH_POINTS: f32 = 130.0;
const SEPARATOR_POINTS: f32 = 6.0;

struct Group {
    /// The group with the highest rank is the first to give way.
    rank: u8,
    /// Each switch has a title, a command, and whether it is on.
    switches: Vec<(&'static str, Command, bool)>,
}

impl Group {
    fn width(&self, ui: &Ui) -> f32 {
        let font = TextStyle::Button.resolve(ui.style());
        let gap = ui.spacing().item_spacing.x;
        let text =
            |title: &str| ui.painter().layout_no_wrap(title.into(), font.clone(), Color32::BLACK).size().x;
        let around = 2.0 * ui.spacing().button_padding.x + gap;
        self.switches.iter().map(|(title, ..)| text(title) + around).sum::<f32>() + SEPARATOR_POINTS + gap
    }
}

pub fn show(session: &mut Session, drafts: &mut Drafts, ui: &mut Ui) {
    ui.horizontal(|ui| {
        for (title, entries) in MENUS {
            let menu = egui::containers::menu::MenuButton::from_button(
                Button::new(*title).frame_when_inactive(false),
            );
            menu.ui(ui, |ui| {
                entries.iter().for_each(|entry| super::menu_item(session, ui, entry));
            });
        }
        ui.add_space(10.0);
        let width = ui.available_width() - 20.0;
        let mut groups = groups(session);
        let left = |groups: &[Group]| width - groups.iter().map(|group| group.width(ui)).sum::<f32>();
        while left(&groups) < SEARCH_POINTS
            && let Some(last) = groups.iter().map(|group| group.rank).max()
        {
            groups.retain(|group| group.rank != last);
        }
        let search_points = left(&groups).min(320.0);
        super::hits::search_box(session, drafts, ui, search_points);
        ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| switches(session, ui, &groups));
    });
}

/// Lists the groups of switches from left to right.
fn groups(session: &Session) -> Vec<Group> {
    let help = ("?", Command::ToggleHelp, session.panels.shows_help);
    let Some(document) = session.workspace.active() else {
        return vec![Group { rank: 0, switches: vec![help] }];
    };
    let style = document.kind().style();
    let layout = document.navigation.target().layout;
    let history = [("Undo", Command::Undo), ("Redo", Command::Redo), ("Reset", Command::Act(Action::Reset))]
        .map(|(title, command)| (title, command, false));
    let mut groups = vec![Group { rank: 2, switches: history.into() }];
    if document.offers(Feature::Branches) {
        let is_cladogram = layout == Layout::Cladogram && style == Style::Accordion;
        let styles = [("Tree", Style::Accordion), ("Treemap", Style::Treemap), ("DOI", Style::Doi)]
            .map(|(title, other)| (title, Command::Act(Action::Show(other)), style == other));
        groups.push(Group {
            rank: 3,
            switches: vec![("Cladogram", Command::Act(Action::ToggleCladogram), is_cladogram)],
        });
        groups.push(Group { rank: 1, switches: styles.into() });
    }
    groups.push(Group {
        rank: 0,
        switches: vec![("Details", Command::ToggleDetails, session.panels.shows_details), help],
    });
    groups
}

fn switches(session: &mut Session, ui: &mut Ui, groups: &[Group]) {
    for (index, group) in groups.iter().enumerate().rev() {
        for &(title, command, is_on) in group.switches.iter().rev() {
            let button = ui.add_enabled(is_on || session.allows(command), Button::selectable(is_on, title));
            // The view that is on is one of three choices, not a switch that can be turned off.
            let is_chosen = is_on && matches!(command, Command::Act(Action::Show(_)));
            if button.on_hover_text(command.hint()).clicked() && !is_chosen {
                session.run(command);
            }
        }
        if index > 0 {
            ui.add(Separator::default().spacing(SEPARATOR_POINTS));
        }
    }
}
