//! Stretching, selecting and walking.

use egui::{Key, Modifiers, PointerButton, vec2};

use super::user::User;

pub const SMALL: &str = "(((ant:1,bee:1)stingers:1,moth:1)insects:1,(crab:1,krill:2)crustaceans:1)all;";

pub fn selected(user: &User) -> &str {
    user.document().selected_node().map_or("nothing", |details| &details.name)
}

#[test]
fn the_wheel_animates_around_the_cursor_and_is_undone_as_one_step() {
    let mut user = User::with_big_tree();
    let even = user.view();
    let cursor = user.point(6.0, 1000.5);
    user.hover(cursor);
    user.wheel(Modifiers::NONE, 14);
    let on_the_way = user.view_now().y.magnification(1000.5);
    user.wait();
    let stretched = user.view();
    assert!(1.0 < on_the_way && on_the_way < 0.9 * stretched.y.magnification(1000.5));
    assert!((user.point(6.0, 1000.5) - cursor).length() < 0.5 && user.find("t1001").is_some());

    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.view(), even);
    user.click(user.find("Redo").unwrap(), 1);
    assert_eq!(user.view(), stretched);
    user.key(Key::R);
    assert_eq!(user.view(), even);
    user.hover(cursor);
    user.wheel(Modifiers::SHIFT, 3);
    user.wait();
    assert!(user.view().y.is_uniform() && user.view().x.peak().1 > 2.0);
}

#[test]
fn a_drag_keeps_the_grabbed_leaf_under_the_hand() {
    let mut user = User::with_big_tree();
    user.hover(user.point(6.0, 2000.0));
    user.wheel(Modifiers::NONE, 12);
    user.wait();
    let before = user.view();
    let from = user.point(6.0, 2000.0);
    user.drag(PointerButton::Primary, from, from - vec2(0.0, 150.0));
    assert!((user.point(6.0, 2000.0).y - (from.y - 150.0)).abs() < 1.0);
    assert!(user.view().y.peak().0.end > before.y.peak().0.end, "new leaves have come into the focus");
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.view(), before);
}

#[test]
fn a_grown_clade_can_be_held_while_another_grows() {
    let mut user = User::with_big_tree();
    user.click(user.point(3.5, 384.0), 2);
    assert_eq!(user.document().selected_node().unwrap().node.leaf_cells(), 256..512);
    let share = user.view().y.share(&(256..512));
    assert!(share > 0.6);

    user.key(Key::H);
    user.click(user.point(1.5, 3584.0), 2);
    let axis = user.view().y;
    assert!(
        (axis.share(&(256..512)) - share).abs() < 1e-9 && axis.share(&(3072..4096)) > 0.6 * (1.0 - share)
    );
    user.press(Modifiers::SHIFT, Key::H);
    assert!(axis.held().len() == 1 && user.view().y.held().is_empty());
}

#[test]
fn the_frame_of_a_clade_or_a_rectangle_follows_the_hand() {
    let mut user = User::with_big_tree();
    user.click(user.point(1.5, 1536.0), 1);
    let top = user.point(6.0, 1024.0);
    let grip = user.point(6.0, 2048.0) + vec2(0.0, 2.0);
    user.drag(PointerButton::Primary, grip, grip + vec2(0.0, 120.0));
    assert!(
        (user.point(6.0, 2048.0).y - (grip.y + 118.0)).abs() < 0.5
            && (user.point(6.0, 1024.0) - top).length() < 0.5
    );

    user.key(Key::R);
    let corner = user.point(4.0, 3000.0);
    user.drag(PointerButton::Secondary, corner, user.point(6.0, 3400.0));
    assert_eq!(user.document().selected_area(&user.scene().frame).unwrap().y, 3000..3400);
    let grip = corner + vec2(-4.0, 30.0);
    user.drag(PointerButton::Primary, grip, grip - vec2(100.0, 0.0));
    assert!((user.point(4.0, 3000.0).x - (corner.x - 100.0)).abs() < 0.5);
    user.key(Key::Enter);
    assert!(user.view().y.share(&(3000..3400)) > 0.6);
}

#[test]
fn hover_names_an_edge_from_a_few_pixels_away() {
    let mut user = User::with_tree(SMALL);
    let hovered = |user: &mut User, point| {
        user.hover(point);
        user.document().hovered.as_ref().map(|details| details.name.clone())
    };
    let edge = user.point(0.5, 4.0);
    let label = user.find("moth").unwrap();
    assert_eq!(hovered(&mut user, edge + vec2(0.0, 4.0)).as_deref(), Some("crustaceans"));
    assert!(user.find("crustaceans\n2 leaves").is_some());
    assert_eq!(hovered(&mut user, edge + vec2(0.0, 30.0)), None);
    assert_eq!(hovered(&mut user, label).as_deref(), Some("moth"));
}

#[test]
fn arrow_keys_walk_the_tree() {
    use Key::{ArrowDown as Down, ArrowLeft as Left, ArrowRight as Right, ArrowUp as Up};
    let mut user = User::with_tree(SMALL);
    for (key, name) in [
        (Right, "all"),
        (Left, "all"),
        (Right, "insects"),
        (Down, "crustaceans"),
        (Right, "crab"),
        (Up, "moth"),
        (Up, "bee"),
        (Left, "stingers"),
        (Left, "insects"),
        (Right, "stingers"),
        (Right, "bee"),
        (Up, "ant"),
        (Up, "ant"),
        (Key::Escape, "nothing"),
    ] {
        user.key(key);
        assert_eq!(selected(&user), name, "after {key:?}");
    }
}

#[test]
fn the_focus_follows_a_walk() {
    let mut user = User::with_big_tree();
    user.hover(user.point(6.0, 1000.5));
    user.wheel(Modifiers::NONE, 16);
    user.wait();
    user.click(user.find("t1001").unwrap(), 1);
    (0..40).for_each(|_| user.key(Key::ArrowDown));
    assert_eq!(selected(&user), "t1041");
    assert!(user.view().y.share(&(1040..1041)) >= user.scene().frame.line_share());
}
