//! `mark`, `find`, `note` and `saved`.

use serde_json::json;

use crate::shell::Shell;

const TREE: &str = "(((ant:1,bee:1)stingers:1,moth:1)insects:1,(crab:1,Krill:2)95:1,42:3)all;";

fn with_tree() -> Shell {
    let shell = Shell::new();
    shell.write("t.nwk", TREE);
    shell.write("t.csv", "name,legs,home,seen\nant,6,land,2020-03-01\nbee,6.0,air,2021-01-09\ncrab,10,sea,2020\nKrill,22,sea,\n");
    shell.ok("concertina add t.nwk && concertina add t.csv --to t");
    shell
}

fn words(shell: &Shell, line: &str) -> String {
    shell.ok(&format!("concertina {line}")).stdout.lines().collect::<Vec<_>>().join(" ")
}

fn shown(shell: &Shell, line: &str, set: &str) -> String {
    shell.ok(&format!("concertina mark {line}"));
    words(shell, &format!("mark show {set} t"))
}

#[test]
fn each_kind_of_selection_marks_its_nodes() {
    let shell = with_tree();
    shell.write("list.txt", "\u{feff}crab \r\n\r\nunicorn\r\n42\r\n");
    for (index, (selection, leaves)) in [
        ("--leaf moth --leaf ant", "ant moth"),
        ("--clade ant moth", "ant bee moth"),
        ("--clade stingers", "ant bee"),
        ("--match '^.{4}$'", "moth crab"),
        ("--where home=sea", "crab Krill"),
        ("--where legs=6", "ant bee"),
        ("--where 'legs>=10'", "crab Krill"),
        ("--where seen=2020", "ant crab"),
        ("--where 'seen<2020-06'", "ant"),
        ("--list list.txt", "crab 42"),
        ("--set s2 --id 9", "ant bee 42"),
    ]
    .into_iter()
    .enumerate()
    {
        assert_eq!(
            shown(&shell, &format!("add s{index} t {selection}"), &format!("s{index}")),
            leaves,
            "{selection}"
        );
    }
    assert!(
        shell
            .ok("concertina mark add x t --list - < list.txt")
            .stderr
            .contains("not found in the tree: 1 (\"unicorn\")")
    );
    let before = shell.json("concertina mark ls t");
    shell.fails("concertina mark add y t --leaf ant --leaf wasp", 1, "no node named \"wasp\"");
    shell.fails("concertina mark add y t --leaf insects", 1, "--clade takes it");
    shell.fails("concertina mark add y t --where hom=sea", 1, "t@1 has: support, legs, home, seen");
    shell.fails("concertina mark add y t --where 'home<3'", 1, "only numbers and dates");
    shell.fails("concertina mark add y t --match '('", 1, "not a regular expression");
    shell.fails("concertina mark remove y t --leaf ant", 1, "no mark set named \"y\"");
    shell.fails("concertina mark add y t", 2, "say which nodes");
    shell.fails("concertina mark add y t --leaf ant --color red", 2, "six hex digits");
    assert_eq!(shell.json("concertina mark ls t"), before);
}

#[test]
fn sets_are_edited_combined_and_removed() {
    let shell = with_tree();
    let added = shell.json("concertina mark add a t --clade insects --color '#102030'");
    assert_eq!(
        added,
        json!({"name": "a", "color": "#102030", "hidden": false, "leaves": 3, "nodes": 5, "ranges": 1, "cells": 0, "columns": []})
    );
    assert_eq!(shown(&shell, "remove a t --leaf bee", "a"), "ant moth");
    shell.ok("concertina mark add b t --leaf moth --leaf crab");
    assert_eq!(shown(&shell, "combine u t --union a b", "u"), "ant moth crab");
    assert_eq!(shown(&shell, "combine i t --intersection a b", "i"), "moth");
    assert_eq!(shown(&shell, "combine d t --difference a b", "d"), "ant");
    shell.fails("concertina mark combine a t --union u i", 1, "already");
    shell.fails("concertina mark edit a t --rename b --hide", 1, "already");
    shell.ok("concertina mark edit a t --rename first --position 1 && concertina mark edit b t --hide && concertina mark rm i t");
    let sets = shell.json("concertina mark ls t");
    let listed: Vec<_> =
        sets.as_array().unwrap().iter().map(|set| format!("{}{}", set["name"], set["hidden"])).collect();
    assert_eq!(listed.join(" "), r#""first"false "d"false "u"false "b"true"#);
}

#[test]
fn commands_that_run_at_once_lose_no_mark() {
    let shell = Shell::new();
    shell.ok("concertina generate star | concertina add - --name t");
    shell.ok("for n in $(seq 1 24); do concertina mark add s t --leaf t$n & done; wait");
    let set = &shell.json("concertina mark ls t")[0];
    assert_eq!((&set["leaves"], &set["ranges"]), (&json!(24), &json!(1)));
}

#[test]
fn find_searches_names_fields_and_notes() {
    let shell = with_tree();
    shell.ok("concertina note add t 'Check the sea water' --clade crab Krill && concertina note add t twice --id 6");
    for (flags, found) in [
        ("R", "stingers crab Krill"),
        ("kr --prefix", "Krill"),
        ("krill --exact", ""),
        ("'^[a-c]' --regex", "all ant bee crab"),
        (".", ""),
        ("home=sea", "crab Krill"),
        ("a --field home", "ant bee crab Krill"),
        ("water --notes", "(node 6)"),
        ("sea --everywhere --count", "3"),
    ] {
        assert_eq!(words(&shell, &format!("find t {flags}")), found, "{flags}");
    }
    assert_eq!(shell.json("concertina find t moth"), json!([{"id": 5, "name": "moth"}]));
    assert_eq!(
        shell.json("concertina note ls t"),
        json!([{"id": 6, "name": "", "note": "Check the sea water\ntwice"}])
    );
    shell.fails("concertina note add t x --where home=sea", 1, "one node or clade");
    shell.fails("concertina find t x --field size", 1, "no field named \"size\"; t@1 has: support, legs");
    assert_eq!(shell.json("concertina note rm t --id 6 > /dev/null && concertina note ls t"), json!([]));
}

#[test]
fn a_selection_is_exported_as_tree_table_or_list() {
    let shell = with_tree();
    assert_eq!(words(&shell, "export t --clade insects"), "((ant:1,bee:1)stingers:1,moth:1)insects:1;");
    assert_eq!(words(&shell, "export t --leaf bee --where home=sea"), "(bee:3,(crab:1,Krill:2)95:1)all;");
    assert_eq!(words(&shell, "export t --clade insects --format names"), "ant bee moth");
    let table =
        "id\tparent\tname\tlength\tleaves\tsupport\tlegs\thome\tseen 4\t2\tbee\t1\t1\t\t6.0\tair\t2021-01-09";
    assert_eq!(words(&shell, "export t --leaf bee --format tsv"), table);
    shell.fails("concertina export t --match wasp", 1, "holds no node");
}

#[test]
fn a_saved_view_brings_back_stretch_layout_colours_and_sets() {
    let shell = with_tree();
    let options = "--cladogram --color-by home --strip legs";
    let render = "concertina render t --size 600x400";
    shell.ok("concertina mark add kept t --leaf ant && concertina mark add later t --leaf crab && concertina mark edit later t --hide");
    shell.ok(&format!(
        "concertina saved add talk t {options} && {render} {options} -o wanted.png && {render} -o plain.png"
    ));
    shell.ok("concertina mark edit later t --unhide && concertina mark edit kept t --hide");
    shell.ok(&format!("{render} --saved talk -o found.png"));
    assert!(
        shell.picture("found.png") == shell.picture("wanted.png")
            && shell.picture("found.png") != shell.picture("plain.png")
    );
    assert_eq!(shell.json("concertina saved ls t"), json!(["talk"]));
    shell.fails(
        &format!("concertina saved rm talk t > /dev/null; {render} --saved talk -o x.png"),
        1,
        "no saved view named",
    );
}

#[test]
fn awkward_names_stay_text_and_come_back_unchanged() {
    let shell = Shell::new();
    shell.write("t.nwk", "('<b>&\"',('=1+1','''=2')'@clade','-x');");
    shell.write("t.tsv", "name\t=title\n\"<b>&\"\"\"\t=SUM(A1)\n=1+1\t<i>\n-x\t-3\n");
    shell.ok("concertina add t.nwk && concertina add t.tsv --to t && concertina mark add '+<s>' t --clade @clade --leaf '<b>&\"'");
    shell.ok("concertina export t -o out.tsv && concertina export t -o out.nwk && concertina mark export t -o marks.tsv");
    for file in ["out.tsv", "marks.tsv"] {
        let text = String::from_utf8(shell.read(file)).unwrap();
        let formula =
            text.split(['\t', '\n']).find(|cell| cell.starts_with(['=', '+', '@']) || *cell == "-x");
        assert!(formula.is_none() && text.contains("\t'=1+1\t"), "{text}");
    }
    shell.ok(
        "concertina add out.nwk && concertina add out.tsv --to out && concertina mark import out marks.tsv",
    );
    assert_eq!(words(&shell, "mark show '+<s>' out"), "<b>&\" =1+1 '=2");
    assert_eq!(words(&shell, "find out --field =title --exact '=SUM(A1)'"), "<b>&\"");
    shell.ok("concertina render out --color-by =title -o t.svg");
    let texts = shell.svg_texts("t.svg");
    assert!(
        ["<b>&\"", "=1+1", "+<s>", "=title", "<i>", "=SUM(A1)"]
            .iter()
            .all(|text| texts.contains(&text.to_string())),
        "{texts:?}"
    );
}

#[test]
fn marks_in_a_changed_tree_say_what_is_missing() {
    let shell = with_tree();
    shell.ok("concertina mark add s t --clade ant bee --leaf crab --leaf 42 && concertina mark export t -o marks.tsv.gz");
    shell.ok("echo '(crab,(bee,(wasp,ant)),moth);' | concertina add - --name t");
    let warnings = shell.ok("concertina mark import t marks.tsv.gz").stderr;
    assert!(
        warnings.contains("not found in the tree: 1 (\"42\")") && warnings.contains("another size"),
        "{warnings}"
    );
    assert_eq!(
        (words(&shell, "mark show s t"), words(&shell, "mark show s t@1")),
        ("crab bee wasp ant".into(), "ant bee crab 42".into())
    );
    shell.fails("concertina add marks.tsv.gz --to t", 1, "mark import");
    let without_kind = "gzip -dc marks.tsv.gz | sed s/clade// | concertina mark import t -";
    shell.fails(without_kind, 1, "line 2, column 1: \"\" is not leaf, clade, node or all");
    shell.fails(
        "concertina mark import t t.csv",
        1,
        "not a file of exported marks; for a list of names, use `mark add --list`",
    );
}
