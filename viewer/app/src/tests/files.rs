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
    assert_eq!((user.app.title().as_str(), user.view().layout), ("second@1 – Concertina", Layout::Phylogram));
    assert!(user.find("several leaves are named \"x\"").is_some());
    user.click(user.find("first").unwrap(), 1);
    assert_eq!(user.view(), left);
}

#[test]
fn a_bad_file_is_explained_and_the_open_tree_stays() {
    let mut user = User::with_tree("(a,b);");
    user.drop_file("bad.nwk", "((a,b)(c,d));");
    assert!(user.find("bad.nwk: line 1, column 7").is_some());
    assert_eq!((user.app.versions.len(), user.document().version().name.as_str()), (1, "tree"));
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
    assert!(user.app.desk.active().is_none() && user.app.notices.is_empty() && user.find("Cancel").is_none());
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
