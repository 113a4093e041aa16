//! The crates depend on each other in one direction only, as `docs/architecture.md` shows.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::shell::in_project;

fn cargo(args: &str) -> String {
    let output = std::process::Command::new(env!("CARGO"))
        .args(args.split(' '))
        .current_dir(in_project(""))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Gives the words between backticks.
fn quoted_words(cell: &str) -> BTreeSet<String> {
    cell.split('`').skip(1).step_by(2).map(str::to_owned).collect()
}

#[test]
fn each_crate_uses_just_those_that_the_architecture_page_lists() {
    let metadata: Value =
        serde_json::from_str(&cargo("metadata --format-version 1 --no-deps --offline")).unwrap();
    let short = |name: &Value| name.as_str().unwrap().trim_start_matches("concertina-").to_owned();
    let uses = |package: &Value| {
        let all = package["dependencies"].as_array().unwrap().iter();
        let ours = all.filter(|used| used["kind"].is_null() && used["path"].is_string());
        (short(&package["name"]), ours.map(|used| short(&used["name"])).collect::<BTreeSet<_>>())
    };
    let built: BTreeMap<_, _> = metadata["packages"].as_array().unwrap().iter().map(uses).collect();

    let page = std::fs::read_to_string(in_project("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with("| Crate |"))
        .skip(2)
        .take_while(|line| !line.is_empty());
    let mut listed = BTreeMap::new();
    for cells in rows.map(|row| row.split('|').map(quoted_words).collect::<Vec<_>>()) {
        let [_, name, _, _, used, _] = &cells[..] else { panic!("a row needs four cells") };
        assert!(
            used.iter().all(|used| listed.contains_key(used)),
            "{name:?} uses a crate below it in the table"
        );
        listed.insert(name.first().unwrap().clone(), used.clone());
    }
    assert_eq!(built, listed);
}

#[test]
fn only_the_window_needs_a_window_system_or_a_graphics_driver() {
    let has_gui = |what: &str| {
        let tree = cargo(&format!("tree --offline --edges normal --prefix none {what}"));
        ["winit ", "wgpu ", "egui "].map(|name| tree.lines().any(|line| line.starts_with(name)))
    };
    assert_eq!(has_gui("--package concertina"), [true; 3]);
    assert_eq!(has_gui("--package concertina --no-default-features"), [false; 3]);
    assert_eq!(has_gui("--package concertina-session"), [false; 3]);
}
