//! Versions that arrive, are derived and are removed while the window is open.

use concertina_api::{AddRequest, Job, Library};
use egui::{Key, Modifiers, PointerButton};

use super::annotating::sets;
use super::user::User;

const TREE: &str = "(((a:1,b:1):1,c:9):1,(d:1,e:1):2);";

/// Joins the names of the leaves that a pane shows, from the top.
fn leaves(user: &User, pane: usize) -> String {
    let mut labels: Vec<_> =
        user.scene_of(pane).labels().iter().filter(|label| label.node.is_some()).collect();
    labels.sort_by(|a, b| a.y_px.start.total_cmp(&b.y_px.start));
    labels.iter().map(|label| label.text.as_str()).collect()
}

#[test]
fn a_version_that_another_program_adds_is_offered_with_the_marks() {
    let mut user = User::with_tree(TREE);
    user.click(user.leaf(0, "c").unwrap(), 1);
    user.key(Key::M);
    let add = |user: &mut User, newick: &str| {
        let path = user.dir.path().join("tree.nwk");
        std::fs::write(&path, newick).unwrap();
        Library::from(user.store()).add(&path, &AddRequest::default(), Job::unwatched()).unwrap();
    };
    add(&mut user, "(c,(a,b),f);");
    user.wait_for("A new version has arrived: tree@2, with 4 leaves");
    assert_eq!(leaves(&user, 0), "abcde");
    user.click(user.find("Open it").unwrap(), 1);
    assert_eq!((leaves(&user, 0).as_str(), sets(&user).as_str()), ("cabf", "Marks[1]"));
    assert_eq!(user.find("has arrived"), None);

    add(&mut user, "(f,c);");
    let button = user.wait_for("Compare with it");
    user.click(button, 1);
    assert_eq!(user.app.session.title(), "tree@2 | tree@3 – Concertina");
}

#[test]
fn each_derivation_takes_the_place_of_its_tree() {
    let mut user = User::with_tree(TREE);
    for (number, (leaf, entry, wanted)) in (2..).zip([
        (None, "Ladderize, small clades first", "decab"),
        (None, "Ladderize, large clades first", "abcde"),
        (None, "Reroot at the midpoint", "cabde"),
        (Some("e"), "Reroot on the selected branch", "edabc"),
        (Some("d"), "Drop the selection", "eabc"),
    ]) {
        leaf.into_iter().for_each(|name| user.click(user.leaf(0, name).unwrap(), 1));
        user.choose("Derive", entry);
        assert_eq!(
            (user.document().version().number, leaves(&user, 0).as_str()),
            (number, wanted),
            "{entry}"
        );
        assert!(user.app.session.offers.is_empty());
    }
    user.key(Key::C);
    user.drag(PointerButton::Secondary, user.point(0.1, 1.1), user.point(3.0, 3.9));
    user.choose("Derive", "Keep only the selection");
    assert_eq!(leaves(&user, 0), "abc");
}

#[test]
fn a_tree_is_ordered_like_the_version_before() {
    let mut user = User::with_tree(TREE);
    user.drop_file("tree.nwk", "((e,d),(c,(b,a)));");
    user.key(Key::B);
    assert_eq!([0, 1].map(|pane| leaves(&user, pane)), ["abcde", "edcba"]);
    user.choose("Derive", "Order like the tree beside it");
    assert_eq!(user.app.session.title(), "tree@1 | tree@3 – Concertina");
    assert!(leaves(&user, 1) == "abcde" && user.find("the same leaves and the same clades").is_some());
}

#[test]
fn a_tree_that_another_program_removes_can_still_be_looked_at() {
    let mut user = User::with_tree(TREE);
    let shown = user.document().version();
    user.store().remove(&shown.name, |version| version.is(shown)).unwrap();
    user.wait_for("tree@1 has been removed from the store");
    user.key(Key::C);
    assert_eq!(leaves(&user, 0), "abcde");
    user.click(user.leaf(0, "c").unwrap(), 1);
    user.key(Key::M);
    assert!(user.find("Error").is_some() && user.document().annotations.sets.is_empty());
    user.press(Modifiers::COMMAND, Key::W);
    assert!(user.find("Drop a tree or an alignment here").is_some());
}
