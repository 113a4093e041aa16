//! Trees side by side.

use concertina_api::GenerateRequest;
use concertina_scene::{Label, Theme};
use egui::{Key, Modifiers, PointerButton, vec2};

use super::annotating::sets;
use super::gestures::selected;
use super::user::{User, balanced_tree};

const LEFT: &str = "((((a:1,b:1):1,c:1)trio:1,d:1):1,(e:1,(old:1,older:1,oldest:1)lost:1):1);";
const RIGHT: &str = "(e:1,((d:1,c:1):1,(b:1,a:1):1):1);";

fn with_pair() -> User {
    let mut user = User::new();
    user.drop_files(&[("left.nwk", LEFT), ("right.nwk", RIGHT)]);
    user
}

/// Opens two trees with the same leaves in an unrelated order.
fn with_big_pair() -> User {
    let files = [("left.nwk", 0.0), ("right.nwk", 1.0)].map(|(name, shuffled)| {
        let mut request = GenerateRequest::new(4096);
        request.shuffled = shuffled;
        (name, balanced_tree(request))
    });
    let mut user = User::new();
    user.drop_files(&files);
    user
}

fn shows(user: &User, pane: usize, color: impl Fn(Theme) -> [u8; 3]) -> bool {
    let scene = user.scene_of(pane);
    scene.has_shape_in(color(scene.frame.canvas.theme))
}

/// Lists the leaves whose branches have that colour, among those with names of one letter.
fn names_in(user: &User, pane: usize, color: [u8; 3]) -> Vec<&str> {
    let scene = user.scene_of(pane);
    let pixels = scene.pixels();
    let is_marked = |label: &&Label| {
        let x = (label.x_px.start - 12.0) as usize;
        let y = label.y_px.start.midpoint(label.y_px.end) as usize;
        pixels[y - 2..=y + 2].iter().any(|row| row[x - 2..=x + 2].contains(&color))
    };
    let labels = scene.labels().iter().filter(|label| label.node.is_some() && label.text.len() == 1);
    let mut names: Vec<_> = labels.filter(is_marked).map(|label| label.text.as_str()).collect();
    names.sort_unstable();
    names
}

#[test]
fn two_dropped_trees_show_their_differences_down_to_the_threshold() {
    let mut user = with_pair();
    assert_eq!(user.app.session.title(), "left@1 | right@1 – Concertina");
    assert!(user.find("3 unshared leaves").is_some() && user.find("1 differing clade").is_some());
    assert_eq!([0, 1].map(|pane| shows(&user, pane, Theme::unshared)), [true, false]);
    // The left one has a similarity of 3/4, and the right one of 1/2.
    for (threshold, wanted) in [(1.0, [true, true]), (0.75, [false, true]), (0.5, [false, false])] {
        user.app.session.workspace.beside.threshold = threshold;
        user.wait();
        assert_eq!([0, 1].map(|pane| shows(&user, pane, Theme::differing)), wanted, "{threshold}");
    }
    user.press(Modifiers::COMMAND, Key::W);
    assert!(user.app.session.title().starts_with("right@1 –") && user.find("differing").is_none());
}

#[test]
fn hover_gives_the_corresponding_node_and_its_score() {
    let mut user = with_pair();
    let best = |user: &User, pane: usize| {
        let best = user.app.session.workspace.panes()[pane].match_of_hovered()?;
        Some(best.found.as_ref()?.0.id.0)
    };
    user.hover(user.point(1.5, 1.75));
    assert!(user.find("In right@1: similarity 0.750; it lacks 0 of these leaves and has 1 other").is_some());
    assert_eq!([0, 1].map(|pane| best(&user, pane)), [None, Some(2)]);
    user.hover(user.leaf(0, "old").unwrap());
    assert!(user.find("In right@1: not there").is_some());
    user.key(Key::F);
    user.hover(user.leaf(1, "d").unwrap());
    assert!(user.scene_of(1).frame.canvas.is_mirrored && user.find("In left@1: similarity 1").is_some());
    assert_eq!([0, 1].map(|pane| best(&user, pane)), [Some(7), None]);
}

#[test]
fn a_marked_clade_shows_as_a_forest_and_can_be_copied_over() {
    let mut user = with_pair();
    user.click(user.point(1.5, 1.75), 1);
    user.key(Key::M);
    user.key(Key::Escape);
    let color = user.document().annotations.sets[0].color;
    assert_eq!(names_in(&user, 1, color), ["a", "b", "c"]);
    user.choose("Compare", "Show each other's marks, or not");
    assert_eq!([0, 1].map(|pane| names_in(&user, pane, color).len()), [3, 0]);

    user.choose("Compare", "Copy marks, notes and tables to the others");
    assert!(user.find("Clades that took in other leaves: 1").is_some());
    user.key(Key::O);
    assert_eq!(sets(&user), "Marks[2, 3, 4, 5, 6, 7, 8]");
}

#[test]
fn the_list_leads_to_each_change() {
    let mut user = with_pair();
    user.click(user.find("Left · lost").unwrap(), 1);
    assert_eq!((user.app.session.workspace.active_index(), selected(&user)), (0, "lost"));
    let mut visited = Vec::new();
    for _ in 0..3 {
        user.key(Key::J);
        visited.push((
            user.app.session.workspace.active_index(),
            user.document().selected_node().unwrap().node.id.0,
        ));
    }
    visited[..2].sort_unstable();
    assert_eq!(visited, [(0, 2), (1, 3), (0, 10)]);
}

#[test]
fn stretching_one_tree_opens_the_same_leaf_in_the_other_until_they_are_unlinked() {
    let mut user = with_big_pair();
    let is_stretched = |user: &User| [0, 1].map(|pane| !user.scene_of(pane).frame.view.y.is_uniform());
    user.hover(user.point(0.0, 1000.5) + vec2(100.0, 0.0));
    user.wheel(Modifiers::NONE, 30);
    user.wait();
    assert!(
        ["t1000", "t1001", "t1002"].iter().all(|name| user.leaf(0, name).and(user.leaf(1, name)).is_some())
    );
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(is_stretched(&user), [false, false]);

    user.key(Key::L);
    user.hover(user.point_in(1, 0.0, 3000.5) + vec2(100.0, 0.0));
    user.wheel(Modifiers::NONE, 10);
    user.wait();
    assert_eq!(is_stretched(&user), [false, true]);
    // Undo goes to the tree that changed last, whichever is active.
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!((user.app.session.workspace.active_index(), is_stretched(&user)), (0, [false, false]));
    user.key(Key::Plus);
    user.key(Key::L);
    assert_eq!(is_stretched(&user), [true, true]);
}

#[test]
fn a_rectangle_in_a_facing_tree_selects_what_it_covers() {
    let mut user = with_pair();
    user.key(Key::F);
    user.drag(PointerButton::Secondary, user.point_in(1, 1.2, 1.1), user.point_in(1, 3.0, 2.9));
    user.key(Key::M);
    assert_eq!((user.app.session.workspace.active_index(), sets(&user).as_str()), (1, "Marks[3, 4, 5]"));
}

#[test]
fn a_search_and_a_table_go_to_all_three_trees() {
    let mut user = User::new();
    user.drop_files(&[
        ("t.csv", "id,host\na,bat\n"),
        ("l.nwk", LEFT),
        ("r.nwk", RIGHT),
        ("m.nwk", "(a,c,e);"),
    ]);
    assert_eq!(user.app.session.workspace.pairs.iter().filter(|pair| pair.report.is_some()).count(), 3);
    user.press(Modifiers::COMMAND, Key::F);
    user.type_text("host=bat");
    let hits = user.scene().frame.canvas.theme.hit();
    assert_eq!([0, 1, 2].map(|pane| names_in(&user, pane, hits)), [["a"]; 3]);
}

#[test]
fn trees_without_a_common_name_say_so() {
    let mut user = User::new();
    user.drop_files(&[("left.nwk", "(a,b);"), ("right.nwk", "(A,B);")]);
    assert!(user.find("left@1 has \"a\", \"b\"; right@1 has \"A\", \"B\"").is_some());
}
