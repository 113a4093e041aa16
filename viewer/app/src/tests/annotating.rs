//! Marks, search, fields, notes, saved views and exports.

use concertina_store::{Annotations, NodeId};
use egui::{Event, Key, Modifiers, PointerButton};

use super::gestures::{SMALL, selected};
use super::user::User;

fn stored(user: &User) -> Annotations {
    user.store().annotations(user.document().version(), None).unwrap()
}

pub fn sets(user: &User) -> String {
    let text = |set: &concertina_store::MarkSet| {
        format!("{}{:?}", set.name, set.nodes.iter().map(|id| id.0).collect::<Vec<_>>())
    };
    stored(user).sets.iter().map(text).collect::<Vec<_>>().join(" ")
}

fn undo(user: &mut User) {
    user.press(Modifiers::COMMAND, Key::Z);
}

#[test]
fn marks_are_stored_at_once_and_undone_in_turn_with_the_view() {
    let mut user = User::with_tree(SMALL);
    user.click(user.point(0.5, 1.75), 1);
    user.key(Key::M);
    assert_eq!(sets(&user), "Marks[1, 2, 3, 4, 5]");
    assert!(user.scene().has_shape_in(stored(&user).sets[0].color));
    user.key(Key::C);
    user.click(user.find("bee").unwrap(), 1);
    user.key(Key::U);
    user.press(Modifiers::SHIFT, Key::M);
    assert_eq!(sets(&user), "bee[4] Marks[1, 2, 3, 5]");

    let cladogram = user.view();
    (0..2).for_each(|_| undo(&mut user));
    assert_eq!((sets(&user).as_str(), user.view()), ("Marks[1, 2, 3, 4, 5]", cladogram.clone()));
    (0..2).for_each(|_| undo(&mut user));
    assert!(sets(&user).is_empty() && user.view() != cladogram);
    (0..4).for_each(|_| user.press(Modifiers::COMMAND, Key::Y));
    assert_eq!((sets(&user).as_str(), user.view()), ("bee[4] Marks[1, 2, 3, 5]", cladogram));
}

#[test]
fn a_rectangle_marks_its_leaves_and_the_clades_within_it() {
    let mut user = User::with_tree(SMALL);
    user.drag(PointerButton::Secondary, user.point(0.2, 1.1), user.point(2.0, 4.95));
    user.key(Key::M);
    assert_eq!(sets(&user), "Marks[4, 5, 6, 7, 8]");
}

#[test]
fn a_set_is_renamed_combined_moved_and_removed_from_its_menu() {
    let mut user = User::with_tree(SMALL);
    for name in ["ant", "krill"] {
        user.click(user.find(name).unwrap(), 1);
        user.press(Modifiers::SHIFT, Key::M);
    }
    let choose = |user: &mut User, items: &[&str]| {
        ["…"]
            .iter()
            .chain(items)
            .for_each(|item| user.click(user.find_exactly(item, *item != "…").unwrap(), 1))
    };
    choose(&mut user, &["Rename"]);
    user.type_text("shrimps");
    user.key(Key::Enter);
    choose(&mut user, &["Union with", "ant"]);
    choose(&mut user, &["Move down"]);
    assert_eq!(sets(&user), "shrimps[8] shrimps or ant[3, 8] ant[3]");
    let before = stored(&user).sets[0].color;
    choose(&mut user, &["Remove"]);
    assert_eq!(sets(&user), "shrimps or ant[3, 8] ant[3]");
    undo(&mut user);
    assert_eq!((stored(&user).sets[0].name.as_str(), stored(&user).sets[0].color), ("shrimps", before));
}

#[test]
fn a_colour_is_typed_and_undone_as_one_step() {
    let mut user = User::with_tree(SMALL);
    user.click(user.find("ant").unwrap(), 1);
    user.key(Key::M);
    let before = stored(&user).sets[0].color;
    user.click(egui::pos2(17.0, user.find("…").unwrap().y - 3.0), 1);
    user.click(user.find("#").unwrap(), 1);
    for digits in ["#102030", "#405060"] {
        user.press(Modifiers::COMMAND, Key::A);
        user.type_text(digits);
    }
    assert_eq!(stored(&user).sets[0].color, [0x40, 0x50, 0x60]);
    user.key(Key::Escape);
    undo(&mut user);
    assert_eq!(stored(&user).sets[0].color, before);
}

#[test]
fn hits_come_while_typing_and_can_be_stepped_through_grown_and_kept() {
    let mut user = User::with_big_tree();
    user.press(Modifiers::COMMAND, Key::F);
    user.type_text("T40");
    assert!(user.find("108 hits").is_some());
    user.type_text("0");
    assert!(user.find("11 hits").is_some() && stored(&user).sets.is_empty());
    user.key(Key::Enter);
    let is_roomy = |user: &User, rank: u64| {
        user.view().y.share(&(rank..rank + 1)) >= 0.99 * user.scene().frame.line_share()
    };
    assert!(selected(&user) == "t400" && is_roomy(&user, 399) && !is_roomy(&user, 4003));
    user.press(Modifiers::SHIFT, Key::N);
    assert_eq!(selected(&user), "t4009");
    user.key(Key::N);
    user.key(Key::N);
    assert_eq!(selected(&user), "t4000");
    user.key(Key::G);
    assert!([399, 3999, 4008].iter().all(|&rank| is_roomy(&user, rank)));
    user.key(Key::K);
    assert!(user.find("11 hits").is_none() && stored(&user).set("T400").unwrap().nodes.len() == 11);
}

#[test]
fn a_note_is_saved_as_it_is_typed_and_undone_as_one_step() {
    let mut user = User::with_tree(SMALL);
    user.click(user.find("moth").unwrap(), 1);
    user.key(Key::E);
    user.type_text("Mind ");
    user.type_text("the lamp");
    let note = |user: &User| user.store().note(user.document().version(), NodeId(5)).unwrap();
    assert_eq!(note(&user), "Mind the lamp");
    user.key(Key::Escape);
    assert_eq!(selected(&user), "moth");
    undo(&mut user);
    assert!(note(&user).is_empty() && user.find("Mind").is_none());
}

#[test]
fn a_dropped_table_colours_the_tree_and_a_saved_view_brings_that_back() {
    let mut user = User::with_tree(SMALL);
    user.drop_file("t.csv", "habitat,name\nmeadow,ant\nmeadow,bee\nocean,crab\n");
    assert!(user.find("Leaves without a row: 2").is_some());
    user.click(user.find("habitat").unwrap(), 1);
    assert!(user.scene().labels().iter().any(|label| label.text == "ocean"));
    user.click(user.find("meadow").unwrap(), 1);
    assert!(user.find("2 hits").is_some());
    user.key(Key::K);
    user.key(Key::N);
    user.key(Key::I);
    assert!(
        selected(&user) == "ant"
            && user.document().selected_node().unwrap().fields == [("habitat".into(), "meadow".into())]
    );

    let saved = user.view();
    user.press(Modifiers::COMMAND, Key::S);
    user.type_text("For the talk");
    user.key(Key::Enter);
    user.key(Key::C);
    user.press(Modifiers::SHIFT, Key::M);
    let changed = user.view();
    let hidden = |user: &User| stored(user).sets.iter().map(|set| set.is_hidden).collect::<Vec<_>>();
    user.click(user.find("For the talk").unwrap(), 1);
    assert_eq!((user.view(), hidden(&user)), (saved, vec![true, false]));
    undo(&mut user);
    assert_eq!((user.view(), hidden(&user)), (changed, vec![false, false]));
}

#[test]
fn a_name_is_copied_and_a_clade_its_marks_and_the_picture_are_exported() {
    let mut user = User::with_tree(SMALL);
    user.click(user.point(0.5, 4.0), 1);
    user.send([Event::Copy]);
    assert_eq!(user.copied, "crustaceans");
    user.key(Key::M);
    let export = |user: &mut User, item: &str, name: &str| {
        ["File", item].iter().for_each(|item| user.click(user.find(item).unwrap(), 1));
        let path = user.dir.path().join(name);
        user.press(Modifiers::COMMAND, Key::A);
        user.type_text(path.to_str().unwrap());
        user.key(Key::Enter);
        std::fs::read_to_string(path).unwrap()
    };
    assert_eq!(export(&mut user, "selection's tree", "c.nwk"), "(crab:1,krill:2)crustaceans:1;\n");
    assert_eq!(export(&mut user, "leaf list", "c.txt"), "crab\nkrill\n");
    assert_eq!(export(&mut user, "its table", "c.tsv").lines().count(), 4);
    assert!(export(&mut user, "SVG or PDF", "c.svg").contains(">krill</text>"));
    let marks = export(&mut user, "all marks", "m.tsv");
    assert_eq!(
        export(&mut user, "all marks", "c.txt"),
        "crab\nkrill\n",
        "a file is not replaced without asking"
    );
    user.key(Key::Escape);

    user.drop_file("other.nwk", "((krill,crab),ant);");
    user.drop_file("marks.tsv", marks);
    assert_eq!(sets(&user), "Marks[1, 2, 3]");
}

#[test]
fn the_search_box_runs_a_query_and_finishes_its_words() {
    let mut user =
        User::with_tree("((a[&host=pig,age=1],b[&host=\"wild duck\",age=2])[&host=pig],c[&host=pig,age=3]);");
    user.press(Modifiers::COMMAND, Key::F);
    user.type_text("host=pig");
    assert!(user.find("3 hits, of which 2 are leaves").is_some());
    user.type_text(" and age > 2");
    assert!(user.find("1 hit").is_some());
    user.type_text(" or host = w");
    user.click(user.find("wild duck").unwrap(), 1);
    assert!(user.find("2 hits").is_some());
    user.type_text(" or ag");
    assert_eq!(user.document().search.text, "host=pig and age > 2 or host = \"wild duck\" or ag");
    assert!(
        user.document().search.problem.as_ref().is_some_and(|problem| problem.contains("should come here"))
    );
}
