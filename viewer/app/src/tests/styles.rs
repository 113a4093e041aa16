//! The treemap, the degree-of-interest tree, and bookmarks.

use concertina_scene::{Filter, Style, Target};
use concertina_store::NodeId;
use egui::{Key, Modifiers, PointerButton, vec2};

use super::gestures::{SMALL, selected};
use super::user::User;

fn middle_of(user: &User, name: &str) -> egui::Pos2 {
    user.leaf(0, name).unwrap_or_else(|| panic!("{name} is not shown"))
}

#[test]
fn one_key_switches_views_and_keeps_the_node_marks_and_undo() {
    let mut user = User::with_tree(SMALL);
    user.click(middle_of(&user, "bee"), 1);
    user.key(Key::V);
    assert_eq!((user.view().style, selected(&user)), (Style::Treemap, "bee"));
    user.key(Key::ArrowLeft);
    user.key(Key::M);
    user.key(Key::Enter);
    assert!(selected(&user) == "stingers" && user.leaf(0, "ant").is_some() && user.leaf(0, "crab").is_none());
    user.key(Key::ArrowLeft);
    assert!(user.leaf(0, "moth").is_some() && user.leaf(0, "crab").is_none());
    user.key(Key::V);
    let color = user.document().annotations.sets[0].color;
    assert_eq!((user.view().style, user.view().doi.focus()), (Style::Doi, NodeId(1)));
    assert!(user.scene().has_shape_in(color));
    user.press(Modifiers::COMMAND, Key::Z);
    assert!(user.view().style == Style::Treemap && user.scene().counts().cushions > 0);
    user.key(Key::Num1);
    assert!(user.scene().counts().cushions == 0 && selected(&user) == "insects");
}

#[test]
fn the_wheel_zooms_a_treemap_and_a_crumb_leads_back() {
    let mut user = User::with_tree(SMALL);
    user.key(Key::Num2);
    user.hover(middle_of(&user, "ant"));
    assert_eq!(user.document().hovered.as_ref().unwrap().name, "ant");
    user.wheel(Modifiers::NONE, 1);
    user.wait();
    assert_eq!(user.scene().regions()[0].target, Target::Node(NodeId(1)));
    user.click(user.find_exactly("all", false).unwrap(), 1);
    assert_eq!(user.scene().regions()[0].target, Target::Node(NodeId::ROOT));
}

#[test]
fn a_click_refocuses_slowly_and_the_wheel_filters_hits() {
    let mut user = User::with_tree(SMALL);
    user.key(Key::Num3);
    user.click(middle_of(&user, "crustaceans"), 1);
    assert!(user.leaf(0, "krill").is_some() && user.leaf(0, "moth").is_none());
    let before = user.view();
    let insects = middle_of(&user, "insects");
    user.drag(PointerButton::Secondary, insects, insects);
    assert!(user.leaf(0, "krill").is_some() && user.leaf(0, "moth").is_some());
    let left_of_moth = |t: f64| {
        let request =
            concertina_scene::Request::new(before.blend(&user.view(), t), user.scene().frame.canvas);
        let scene = concertina_scene::build(user.document().dataset.tree(), &request, &|| false).unwrap();
        scene.labels().iter().find(|label| label.text == "moth").unwrap().x_px.start
    };
    let way = [0.0, 0.11, 0.22, 0.33, 0.44, 0.55].map(left_of_moth);
    assert!(way.is_sorted() && 2.0 * (way[1] - way[0]).max(way[5] - way[4]) < way[3] - way[2], "{way:?}");

    user.key(Key::R);
    user.key(Key::Slash);
    user.type_text("bee");
    user.hover(middle_of(&user, "insects"));
    for _ in 0..3 {
        user.wheel(Modifiers::NONE, 1);
        user.wait();
    }
    assert_eq!(user.view().doi.filter, Some(Filter::CommonAncestors));
    assert!(user.leaf(0, "bee").is_some() && user.leaf(0, "stingers").is_none());
}

#[test]
fn a_filter_leaves_a_deep_focus_for_the_hits() {
    let chain = (0..30).fold("end".to_owned(), |inner, level| format!("({inner},twig{level})fork{level}"));
    let mut user = User::with_tree(format!("({chain},(wasp1,wasp2)nest)top;"));
    user.key(Key::Num3);
    user.key(Key::Slash);
    user.type_text("end");
    user.key(Key::Enter);
    assert!(user.leaf(0, "end").is_some() && user.leaf(0, "nest").is_none());
    user.key(Key::Slash);
    user.press(Modifiers::COMMAND, Key::A);
    user.type_text("wasp");
    user.hover(middle_of(&user, "end"));
    user.wheel(Modifiers::NONE, 1);
    user.wait();
    assert!(user.leaf(0, "wasp1").is_some() && user.leaf(0, "wasp2").is_some());
}

#[test]
fn bookmarks_are_dragged_into_groups_and_lead_to_their_node_in_any_view() {
    let mut user = User::with_tree(SMALL);
    user.click(middle_of(&user, "krill"), 1);
    user.press(Modifiers::COMMAND, Key::D);
    user.key(Key::Escape);
    user.click(user.find("New group").unwrap(), 1);
    let depths = |user: &User| {
        Vec::from_iter(user.document().annotations.index.bookmarks().iter().map(|bookmark| bookmark.depth))
    };
    let [from, to] = ["krill", "Group"].map(|title| user.find_exactly(title, false).unwrap());
    user.drag(PointerButton::Primary, from, to + vec2(5.0, 0.0));
    assert_eq!(depths(&user), [0, 1]);
    user.key(Key::Num3);
    user.click(user.find_exactly("Group", false).unwrap(), 1);
    assert_eq!(user.view().doi.focus(), NodeId(8));
    user.press(Modifiers::COMMAND, Key::Z);
    user.click(user.find_exactly("krill", false).unwrap(), 1);
    assert_eq!((selected(&user), user.view().doi.focus()), ("krill", NodeId(8)));
    (0..3).for_each(|_| user.press(Modifiers::COMMAND, Key::Z));
    assert_eq!(depths(&user), [0, 0]);
}
