//! The command line and the explorer's session do the same jobs, and must agree on every result and picture.

use concertina_api::Style;
use concertina_session::{Action, Change, Command, DeriveKind, ExportKind, SequenceAction};
use serde_json::Value;

use crate::explorer::{Explorer, SIZE_PX};
use crate::shell::{Shell, in_project, quoted};

fn with_mammals() -> Shell {
    let shell = Shell::new();
    shell.ok(&format!("cp {}/mammals* .", quoted(&in_project("examples"))));
    shell
}

fn render(shell: &Shell, what: &str, file: &str) {
    shell.ok(&format!("concertina render {what} --size {}x{} -o {file}", SIZE_PX[0], SIZE_PX[1]));
}

fn export(explorer: &mut Explorer, kind: ExportKind, file: &str) {
    explorer.run(Command::Export(kind));
    explorer.choose_file(file);
}

/// Reads all that the command line can say about a store, but for the paths of the files that it was made from.
fn contents(shell: &Shell) -> Vec<(String, Value)> {
    let mut all = Vec::new();
    for mut info in shell.json("concertina ls").as_array().unwrap().clone() {
        let reference = format!("{}@{}", info["name"].as_str().unwrap(), info["version"]);
        info["source"].take();
        all.push((reference.clone(), info));
        for question in ["mark export", "note ls", "bookmark ls", "saved ls", "export --format tsv"] {
            let line = format!("concertina {question} {reference}");
            all.push((line.clone(), shell.ok(&line).stdout.into()));
        }
    }
    all
}

#[test]
fn the_same_jobs_give_the_same_store_files_and_pictures() {
    let typed = with_mammals();
    render(&typed, "mammals.nwk mammals.csv", "first.png");
    typed.ok("concertina mark add diet=plants mammals --where diet=plants");
    typed.ok("concertina mark add Lion mammals --leaf Lion");
    typed.ok("concertina bookmark add mammals Lion --leaf Lion");
    typed.ok("concertina saved add colours mammals --color-by diet");
    render(&typed, "mammals --color-by diet", "marked.svg");
    render(&typed, "mammals --color-by diet --layout treemap", "treemap.png");
    for file in ["set.nwk", "set.nex.gz", "set.tsv"] {
        typed.ok(&format!("concertina export mammals --set diet=plants -o {file}"));
    }
    typed.ok("concertina mark export mammals -o marks.tsv");
    typed.ok("concertina derive mammals --drop --set Lion");
    render(&typed, "mammals@1 mammals@2 --facing", "pair.png");
    let typed_figures = typed.json("concertina compare mammals@1 mammals@2");

    let clicked = with_mammals();
    let mut explorer = Explorer::new(&clicked);
    explorer.drop_files(&["mammals.nwk", "mammals.csv"]);
    export(&mut explorer, ExportKind::Picture, "first.png");
    explorer.search("diet=plants");
    explorer.run(Command::Act(Action::KeepHits));
    explorer.search("Lion");
    explorer.document().search.mode = concertina_api::Mode::Exact;
    explorer.run(Command::Act(Action::Next));
    explorer.search("");
    for action in [Action::MarkAsNew, Action::Bookmark, Action::Deselect, Action::Reset] {
        explorer.run(Command::Act(action));
    }
    let mut view = explorer.document().navigation.target().clone();
    view.color_by = Some("diet".into());
    explorer.document().navigation.go(view, Change::Step);
    explorer.document().save_view("colours".into());
    explorer.wait();
    export(&mut explorer, ExportKind::Picture, "marked.svg");
    explorer.run(Command::Act(Action::Show(Style::Treemap)));
    export(&mut explorer, ExportKind::Picture, "treemap.png");
    explorer.run(Command::Undo);
    explorer.run(Command::Undo);
    explorer.run(Command::Undo);
    explorer.run(Command::Redo);
    explorer.run(Command::Redo);
    for (kind, file) in
        [(ExportKind::Tree, "set.nwk"), (ExportKind::Tree, "set.nex.gz"), (ExportKind::Table, "set.tsv")]
    {
        explorer.session.export_set("diet=plants", kind);
        explorer.choose_file(file);
    }
    export(&mut explorer, ExportKind::Marks, "marks.tsv");
    let mut view = explorer.document().navigation.target().clone();
    view.color_by = None;
    explorer.document().navigation.go(view, Change::Step);
    explorer.session.derive(DeriveKind::Drop, Some(concertina_api::Selector::Set("Lion".into())));
    explorer.wait();
    explorer.run(Command::CompareWithEarlier);
    explorer.run(Command::ToggleFacing);
    export(&mut explorer, ExportKind::Picture, "pair.png");

    assert!(!explorer.notices().contains("Error"), "{}", explorer.notices());
    assert_eq!(contents(&typed), contents(&clicked));
    for file in [
        "first.png",
        "marked.svg",
        "treemap.png",
        "set.nwk",
        "set.nex.gz",
        "set.tsv",
        "marks.tsv",
        "pair.png",
    ] {
        assert!(typed.read(file) == clicked.read(file), "{file}");
    }
    assert!(clicked.ok("gzip -dc set.nex.gz").stdout.starts_with("#NEXUS"));
    let report = explorer.session.workspace.pairs[0].report.clone().unwrap();
    assert_eq!((report.unshared[0].leaves, &report.unshared[0].examples[..]), (1, &["Lion".to_owned()][..]));
    assert_eq!(typed_figures["shared_leaves"], report.shared_leaves);
}

pub fn with_two_studies() -> Shell {
    let shell = Shell::new();
    shell.write("a.nwk", "((x:1,y:1):1,z:2);");
    shell.write("b.nwk", "(x:1,(y:1,z:1):1);");
    shell.write("first.fa", ">x\nAAAA\n>y\nAACA\n>z\nAAAA\n");
    shell.write("second.fa", ">x\nGGGGG\n>y\nGGGGG\n>z\nGTGGG\n");
    shell
}

#[test]
fn two_alignments_go_to_two_trees_in_order() {
    let attached = |shell: &Shell| {
        ["a", "b"].map(|tree| shell.json(&format!("concertina info {tree}"))["alignment"].clone())
    };
    let typed = with_two_studies();
    render(&typed, "a.nwk b.nwk first.fa second.fa", "both.png");
    assert_eq!(attached(&typed), ["first@1", "second@1"]);
    render(&typed, "b --differences", "differences.png");

    for drops in [
        &[&["a.nwk", "b.nwk", "first.fa", "second.fa"][..]][..],
        &[&["a.nwk", "b.nwk"], &["first.fa", "second.fa"]],
    ] {
        let clicked = with_two_studies();
        let mut explorer = Explorer::new(&clicked);
        drops.iter().for_each(|files| explorer.drop_files(files));
        assert_eq!(attached(&clicked), ["first@1", "second@1"]);
        export(&mut explorer, ExportKind::Picture, "both.png");
        explorer.open(&["b"]);
        explorer.run(Command::Act(Action::Sequences(SequenceAction::ToggleDifferences)));
        export(&mut explorer, ExportKind::Picture, "differences.png");
        for file in ["both.png", "differences.png"] {
            assert!(typed.picture(file) == clicked.picture(file), "{file}");
        }
    }
}

#[test]
fn a_set_that_is_hidden_in_one_tree_is_not_drawn_there() {
    const COLOR: [u8; 3] = [1, 200, 3];
    let shell = with_two_studies();
    for tree in ["a", "b"] {
        shell.ok(&format!(
            "concertina add {tree}.nwk; concertina mark add s {tree} --leaf x --color '#01c803'"
        ));
    }
    let halves_with_marks = |file: &str| {
        let picture = shell.picture(file);
        let columns: Vec<_> = (0..picture.pixels.len()).filter(|&at| picture.pixels[at] == COLOR).collect();
        [false, true]
            .map(|is_right| columns.iter().any(|at| (at % picture.width >= picture.width / 2) == is_right))
    };
    for (flag, expected) in [("--unhide", [true, true]), ("--hide", [true, false])] {
        shell.ok(&format!("concertina mark edit s b {flag}"));
        render(&shell, "a b", "typed.png");
        let mut explorer = Explorer::new(&shell);
        explorer.open(&["a", "b"]);
        export(&mut explorer, ExportKind::Picture, "clicked.png");
        assert_eq!(["typed.png", "clicked.png"].map(halves_with_marks), [expected; 2], "{flag}");
    }
}

#[test]
fn files_grow_from_the_earlier_scan_to_the_later_in_any_order() {
    let shell = Shell::new();
    for (file, text) in
        [("disk/log", "short"), ("disk/same", "same"), ("copy/log", "s"), ("copy/same", "same")]
    {
        shell.write(file, text);
    }
    shell.ok("concertina add disk && echo longer >> disk/log && concertina add disk && concertina add copy");
    // Versions of one dataset go by their numbers, and other scans from left to right.
    for (trees, word) in [
        (["disk@1", "disk@2"], "grown"),
        (["disk@2", "disk@1"], "grown"),
        (["copy", "disk@1"], "grown"),
        (["disk@1", "copy"], "shrunk"),
    ] {
        render(&shell, &trees.join(" "), "typed.svg");
        let mut explorer = Explorer::new(&shell);
        explorer.open(&trees);
        export(&mut explorer, ExportKind::Picture, "clicked.svg");
        for file in ["typed.svg", "clicked.svg"] {
            let mut keys = shell.svg_texts(file);
            keys.retain(|text| text.ends_with("grown") || text.ends_with("shrunk"));
            assert_eq!(keys, vec![format!("1 file {word}"); 2], "{trees:?} in {file}");
        }
    }
}
