//! Getting trees into the window, and finding them as they were left.

use std::io::Write;

use concertina_store::Layout;
use egui::{Event, Key, Modifiers};

use super::user::User;

#[test]
fn dropped_files_open_and_each_keeps_its_view() {
    let mut user = User::new();
    assert!(user.find("Drop a tree or an alignment here").is_some());
    user.drop_file("first.nwk", "((a:1,b:2):1,c:1);");
    user.key(Key::C);
    user.key(Key::Plus);
    let left = user.view();
    assert!(left.layout == Layout::Cladogram && !left.y.is_uniform());

    user.drop_file("second.nwk", "(x:1,x:2);");
    assert_eq!(
        (user.app.session.title().as_str(), user.view().layout),
        ("second@1 – Concertina", Layout::Phylogram)
    );
    assert!(user.find("several leaves are named \"x\"").is_some());
    user.click(user.find("first").unwrap(), 1);
    assert_eq!(user.view(), left);
}

#[test]
fn a_bad_file_is_explained_and_the_open_tree_stays() {
    let mut user = User::with_tree("(a,b);");
    user.drop_file("bad.nwk", "((a,b)(c,d));");
    assert!(user.find("bad.nwk: line 1, column 7").is_some());
    assert_eq!((user.app.session.versions().len(), user.document().version().name.as_str()), (1, "tree"));
    user.click(user.find("Dismiss").unwrap(), 1);
    assert_eq!(user.find("bad.nwk"), None);
}

#[test]
#[cfg(unix)]
fn a_slow_file_shows_progress_and_can_be_cancelled() {
    let mut user = User::new();
    let path = user.dir.path().join("slow.nwk");
    assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
    user.drop_paths(["slow.nwk"]);
    let mut pipe = std::fs::File::options().write(true).open(path).unwrap();
    pipe.write_all(format!("({}", "leaf,".repeat(1_000_000)).as_bytes()).unwrap();
    user.send([]);
    assert!(user.find("slow.nwk: reading").is_some());

    user.click(user.find("Cancel").unwrap(), 1);
    assert!(
        user.app.session.workspace.active().is_none()
            && user.app.session.notices.is_empty()
            && user.find("Cancel").is_none()
    );
    assert_eq!(user.dir.path().join("store/columns").read_dir().unwrap().count(), 0);
}

#[test]
fn the_built_in_dialog_browses_to_a_file() {
    let mut user = User::new();
    std::fs::create_dir(user.dir.path().join("inner")).unwrap();
    std::fs::write(user.dir.path().join("inner/found.nwk"), "(a,b);").unwrap();
    user.press(Modifiers::COMMAND, Key::O);
    user.send([Event::Text(user.dir.path().to_str().unwrap().to_owned())]);
    user.press(Modifiers::NONE, Key::Enter);
    user.click(user.find("inner/").unwrap(), 1);
    user.click(user.find("found.nwk").unwrap(), 1);
    assert!(user.document().version().name == "found" && !user.app.dialog.is_open());
}

#[test]
fn a_folder_of_trees_offers_to_open_them_with_their_table_and_alignment() {
    let mut user = User::new();
    std::fs::create_dir(user.dir.path().join("study")).unwrap();
    for (name, text) in
        [("README", "What this is (in brief)."), ("settings.json", "{}"), ("t.csv", "name,kind\na,x\nb,y\n")]
    {
        std::fs::write(user.dir.path().join("study").join(name), text).unwrap();
    }
    user.drop_paths(["study"]);
    user.wait();
    assert!(user.document().version().summary.is_folder() && user.find("Open those").is_none());

    for (name, text) in
        [("1.nwk", "((a,b),c);"), ("2.nwk", "(a,(b,c));"), ("g.fa", ">a\nAC\n>b\nAG\n>c\nAC\n")]
    {
        std::fs::write(user.dir.path().join("study").join(name), text).unwrap();
    }
    user.drop_paths(["study"]);
    user.wait();
    assert!(user.find("It holds 1.nwk, 2.nwk, g.fa, t.csv").is_some());
    user.click(user.find("Open those").unwrap(), 1);
    assert_eq!(user.app.session.title(), "1@1 | 2@1 – Concertina");

    user.choose("Colour by: nothing", "kind");
    let views = |user: &User| [0, 1].map(|pane| user.scene_of(pane).frame.view.clone());
    assert!(views(&user).iter().all(|view| view.color_by.is_some() && view.shown_sequences().is_some()));
    user.key(Key::A);
    assert!(views(&user).iter().all(|view| view.shown_sequences().is_none()));

    user.press(Modifiers::COMMAND, Key::P);
    user.click(user.find_exactly(".pdf", true).unwrap(), 1);
    assert!(user.find_exactly("1.pdf", true).is_some());
}

#[test]
fn the_theme_outlasts_a_restart() {
    let mut user = User::with_tree("(a,b);");
    user.key(Key::T);
    user.restart();
    user.click(user.find_exactly("tree", false).unwrap(), 1);
    assert_eq!(user.scene().frame.canvas.theme, concertina_scene::Theme::Dark);
}
