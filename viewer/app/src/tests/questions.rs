//! Asking about a selection: its menu, its counts, its mutations, and derivations that can be undone.

use egui::{Key, Modifiers, PointerButton, Pos2};

use super::user::User;

const TREE: &str =
    r#"(((a:1,b[&mutations="C2T"]:1)Inner:1,c:3)Outer[&mutations="A1G"]:1,(d:1,e[&mutations="A1G"]:1):2);"#;

fn with_table() -> User {
    let mut user = User::with_tree(TREE);
    user.drop_file(
        "t.csv",
        "id,host,date\na,bat,2020-01-05\nb,pig,2021-03\nc,bat,2019-12-31\nd,bat,2022\ne,cow,\n",
    );
    user
}

fn choose_for(user: &mut User, point: Pos2, entry: &str) {
    user.drag(PointerButton::Secondary, point, point);
    let entry = user.wait_for(entry);
    user.click(entry, 1);
}

fn hits(user: &User) -> String {
    user.document()
        .search
        .found
        .iter()
        .flat_map(|found| &found.listed)
        .map(|(_, name)| name.as_str())
        .collect()
}

#[test]
fn the_menu_of_a_leaf_finds_carriers_and_neighbours_and_describes_it() {
    let mut user = with_table();
    let leaf = user.leaf(0, "e").unwrap();
    choose_for(&mut user, leaf, "Find the carriers");
    assert_eq!(hits(&user), "abce");
    let leaf = user.leaf(0, "b").unwrap();
    choose_for(&mut user, leaf, "Find the 50 nearest");
    assert_eq!(hits(&user), "acde");
    let leaf = user.leaf(0, "b").unwrap();
    choose_for(&mut user, leaf, "Describe and count");
    assert!(["Outer › Inner", "A1G, C2T"].iter().all(|words| user.find(words).is_some()));
}

#[test]
fn counts_follow_the_selection_and_a_value_leads_to_its_leaves() {
    let mut user = with_table();
    user.click(user.find_exactly("host", false).unwrap(), 1);
    user.click(user.leaf(0, "c").unwrap(), 1);
    user.key(Key::ArrowLeft);
    assert!(["2 of 3", "0 of 1"].iter().all(|words| user.find(words).is_some()));
    user.key(Key::I);
    assert!(user.find("2019-12-31 to 2021-03").is_some());
    user.click(user.find_exactly("pig", false).unwrap(), 1);
    assert_eq!(hits(&user), "b");
    user.press(Modifiers::SHIFT, Key::K);
    assert_eq!(user.document().annotations.sets[0].query.as_ref().unwrap().text, "host=pig");
}

#[test]
fn a_site_colours_the_tree_and_a_search_says_where_it_would_find_something() {
    let mut user = with_table();
    user.click(user.find("Colour by a site").unwrap(), 1);
    user.type_text("1");
    user.key(Key::Enter);
    assert_eq!(user.view().color_by.as_deref(), Some("site:1"));
    user.click(user.find_exactly("A", false).unwrap(), 1);
    assert_eq!(hits(&user), "d");
    user.key(Key::Escape);
    user.key(Key::Slash);
    user.type_text("bat");
    assert!(user.find("it occurs in the field \"host\" (3)").is_some());
}

#[test]
fn a_derivation_keeps_the_view_and_can_be_undone_and_redone() {
    let mut user = with_table();
    let numbers =
        |user: &User| Vec::from_iter(user.store().versions().unwrap().iter().map(|version| version.number));
    user.click(user.find_exactly("host", false).unwrap(), 1);
    user.key(Key::C);
    let before = user.view();
    let leaf = user.leaf(0, "d").unwrap();
    choose_for(&mut user, leaf, "Drop the selection");
    assert_eq!(
        (user.document().version().summary.leaves, &user.view().color_by, user.view().layout),
        (4, &before.color_by, before.layout)
    );
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!((numbers(&user), user.document().version().number, user.view()), (vec![1], 1, before));
    assert_eq!(user.find("has been removed"), None);

    user.press(Modifiers::COMMAND, Key::Y);
    assert_eq!((numbers(&user), user.document().version().summary.leaves), (vec![1, 3], 4));
    user.click(user.leaf(0, "a").unwrap(), 1);
    user.key(Key::M);
    user.press(Modifiers::COMMAND, Key::Z);
    user.press(Modifiers::COMMAND, Key::Z);
    assert!(numbers(&user) == [1, 3] && user.find("tree@3 stays in the store").is_some());
}
