//! Folders as trees.

use serde_json::json;

use crate::shell::Shell;

fn with_folder() -> Shell {
    let shell = Shell::new();
    for (name, bytes) in [
        ("v1.2/a.TXT", 100),
        ("v1.2/src/b.rs", 2000),
        ("v1.2/src/deep/c (1), 'é'", 30),
        ("outside/big", 99_999),
    ] {
        shell.write(name, vec![0; bytes]);
    }
    shell.ok("cd v1.2 && mkdir empty && ln src/b.rs src/twin.rs && ln -s ../outside out && ln -s . loop && mkfifo pipe");
    shell.ok(r"cd v1.2 && printf 12345 > $(printf 'odd\377') && touch -d '2020-02-29 23:59:58 UTC' a.TXT");
    shell
}

#[test]
fn a_scan_agrees_with_du_and_follows_no_link() {
    let shell = with_folder();
    assert!(
        shell
            .ok("concertina add v1.2/")
            .stderr
            .contains("hard links whose bytes are counted under their first name: 1")
    );
    let du = "find v1.2 -type f -print0 | du --apparent-size -B1 -c --files0-from=- | tail -1 | cut -f1";
    let info = shell.json("concertina info v1.2");
    assert_eq!([info["total_size"].to_string(), shell.ok(du).stdout.trim().to_owned()], ["2135"; 2]);
    assert_eq!(
        info["field_kinds"],
        json!({"total_size": "number", "time": "date", "type": "category", "size": "number", "extension": "category"})
    );
    assert_eq!(
        shell.column("v1.2", "name"),
        r"v1.2/|a.TXT|empty|loop|odd\xff|out|pipe|src|src/b.rs|src/deep|src/deep/c (1), 'é'|src/twin.rs"
    );
    assert_eq!(
        shell.column("v1.2", "type"),
        "folder|file|folder|link|file|link|other|folder|file|folder|file|file"
    );
    assert_eq!(shell.column("v1.2", "size"), "|100|0|0|5|0|0||2000||30|0");
    assert_eq!(shell.column("v1.2", "total_size"), "2135|||||||2030||30||");
    assert_eq!(shell.node_table("v1.2")["time"][1], "2020-02-29 23:59:58");
    assert_eq!(shell.json("concertina add v1.2")["new_versions"], 0);
    assert_eq!(shell.json("concertina derive v1.2 --drop --leaf src/b.rs")["total_size"], 135);

    shell.ok("concertina render v1.2@1 -o t.svg");
    assert!(
        ["b.rs", "2.0 KiB", "src  2.0 KiB"]
            .iter()
            .all(|text| shell.svg_texts("t.svg").contains(&text.to_string()))
    );
}

#[test]
fn a_second_scan_shows_what_appeared_vanished_and_grew() {
    let shell = with_folder();
    shell.ok("concertina add v1.2 --name f && concertina mark add m f --leaf src/b.rs");
    shell.ok("cd v1.2 && echo more >> a.TXT && rm pipe && touch src/new && truncate -s 500 src/b.rs");
    assert_eq!(shell.json("concertina add v1.2")["version"], 2);
    assert_eq!(shell.ok("concertina mark show m f").stdout, "src/b.rs\n");
    let report = shell.json("concertina compare f@1 f@2");
    assert_eq!([&report["examples_a"], &report["examples_b"]], [&json!(["pipe"]), &json!(["src/new"])]);
    assert_eq!(
        [&report["grown"], &report["shrunk"]],
        [&json!({"files": 1, "bytes": 5}), &json!({"files": 1, "bytes": 1500})]
    );
    assert_eq!(
        (&report["resized"][0]["name"], &report["resized"][0]["bytes"]),
        (&json!("src/b.rs"), &json!(-1500))
    );
    shell.ok("concertina render f@1 f@2 --layout treemap -o t.svg");
    let count = |wanted: &str| shell.svg_texts("t.svg").iter().filter(|text| *text == wanted).count();
    assert_eq!(["1 file grown", "1 file vanished", "1 file appeared"].map(count), [2, 1, 1]);
}

#[test]
fn what_cannot_be_read_is_skipped_and_named() {
    let shell = Shell::new();
    shell.write("f/kept", "1234");
    // No user, however mighty, can open a path this long.
    let name = "x".repeat(200);
    shell.ok(&format!("cd f && mkdir top && for level in $(seq 30); do mkdir next && mv top next/{name} && mv next top; done"));
    let said = shell.ok("concertina add f").stderr;
    assert!(said.contains("skipped, as they cannot be read: 1") && said.contains(&name[..100]), "{said}");
    assert_eq!(shell.json("concertina info f")["total_size"], 4);
}

#[test]
fn marks_notes_and_bookmarks_keep_to_their_path() {
    let shell = Shell::new();
    shell.ok(
        "mkdir -p p/docs p/logs p/empty p/a && touch p/docs/1 p/logs/old p/a/1 p/a/2 && concertina add p",
    );
    shell.ok("concertina mark add m p --clade docs/ && concertina mark add m p --leaf empty");
    shell.ok("concertina note add p hello --clade docs && concertina bookmark add p Logs --clade logs");
    shell.ok("touch p/docs/2 p/empty/first && mv p/logs/old p/logs/new");
    let followed = &shell.json("concertina add p")["followed"];
    assert_eq!([&followed["gone_leaves"]["count"], &followed["left_bookmarks"]["count"]], [0, 0]);
    assert_eq!(shell.ok("concertina mark show m p").stdout, "docs/1\ndocs/2\nempty/first\n");
    assert_eq!(shell.json("concertina note ls p")[0]["name"], "docs");
    assert_eq!(shell.json("concertina bookmark ls p")[0]["name"], "logs");
}
