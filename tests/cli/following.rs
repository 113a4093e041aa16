//! Marks, notes, saved views and tables go on to the next version.

use serde_json::json;

use crate::shell::Shell;

const NEXT: &str = "echo '((f,(new,e)),((c,(a,b)),(x,y)),d);' | concertina add - --name t";

fn annotated() -> Shell {
    let shell = Shell::new();
    shell.ok("echo '(((a,b),(c,d)),((e,f),gone),(x,y));' | concertina add - --name t");
    shell.ok("concertina mark add broken t --clade a d --color '#112233'");
    shell.ok("concertina mark add whole t --clade e f && concertina mark edit whole t --hide");
    shell.ok("concertina mark add tips t --leaf x --leaf gone");
    shell.ok("concertina note add t 'a pair' --clade x y && concertina note add t 'farewell' --leaf gone");
    shell.ok("printf 'id,host\\na,bat\\nnew,cow\\n' | concertina add - --to t");
    shell
}

#[test]
fn leaves_follow_by_name_and_clades_by_their_best_node() {
    let shell = annotated();
    let state = "concertina mark export t@1; concertina note ls t@1; concertina export t@1 --format tsv";
    let before = shell.ok(state).stdout;
    let followed = shell.json(NEXT)["followed"].clone();
    assert_eq!(shell.ok(state).stdout, before);

    let marked = |set: &str| shell.ok(&format!("concertina mark show {set} t")).stdout.replace('\n', " ");
    assert_eq!(["broken", "whole", "tips"].map(marked), ["c a b ", "f new e ", "x "]);
    let looks = |reference: &str| {
        let sets = shell.json(&format!("concertina mark ls {reference}"));
        let look = |set: &serde_json::Value| ["name", "color", "hidden"].map(|key| set[key].clone());
        sets.as_array().unwrap().iter().map(look).collect::<Vec<_>>()
    };
    assert_eq!(looks("t@2"), looks("t@1"));
    assert_eq!(shell.json("concertina note ls t"), json!([{ "id": 12, "name": "", "note": "a pair" }]));
    assert_eq!(shell.ok("concertina find t host=cow").stdout, "new\n");

    let only_example = |key: &str| {
        assert_eq!(followed[key]["count"], 1, "{followed}");
        followed[key]["examples"][0].as_str().unwrap()
    };
    assert!(only_example("broken_clades").contains("\"broken\"): 3 of its 4 shared leaves stay together"));
    assert_eq!(only_example("gone_leaves"), "gone (marked in \"tips\", has a note)");
    assert_eq!(only_example("left_notes"), "gone");
}

#[test]
fn the_user_is_told_in_words() {
    let outcome = annotated().ok(NEXT);
    for words in ["3 mark sets, 1 note, 1 table", "Clades that broke up: 1", "Marked leaves that are gone: 1"]
    {
        assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
    }
}

#[test]
fn following_can_be_put_off_and_repeated() {
    let shell = annotated();
    assert_eq!(shell.json(&format!("{NEXT} --no-follow"))["fields"], json!([]));
    assert_eq!(shell.json("concertina mark ls t"), json!([]));
    shell.ok("concertina mark add tips t --leaf d && concertina note add t 'mine' --clade x y");
    for _ in 0..2 {
        assert_eq!(shell.json("concertina follow t@1 t@2")["fields"], json!(["host"]));
        assert_eq!(shell.ok("concertina mark show tips t").stdout, "x\nd\n");
        assert_eq!(shell.json("concertina note ls t")[0]["note"], "mine\na pair");
    }
    shell.fails("concertina follow t t@2", 1, "both are t@2");
}

#[test]
fn a_saved_view_opens_the_same_leaves() {
    let shell = Shell::new();
    shell.ok("concertina generate balanced -n 20k | concertina add - --name t");
    shell.ok("concertina saved add close t --focus t3000");
    shell.ok("concertina derive t --reroot t9000");
    shell.ok("concertina render t@2 --saved close -o t.svg");
    let texts = shell.svg_texts("t.svg");
    assert!(["t2999", "t3000", "t3001"].iter().all(|name| texts.contains(&name.to_string())), "{texts:?}");
}

#[test]
fn damage_to_the_old_version_does_not_keep_the_new_one_out() {
    let shell = annotated();
    let files = shell.column_files();
    let (parents, ..) = files.iter().find(|(path, ..)| path.ends_with("parents")).unwrap();
    std::fs::write(parents, "too short").unwrap();
    let added = shell.json(NEXT);
    assert_eq!((&added["version"], &added["fields"]), (&json!(2), &json!(["host"])));
    assert!(added["followed"]["damage"][0].as_str().unwrap().contains("parents"), "{added}");
}

#[test]
fn a_name_decides_among_nodes_with_the_same_shared_leaves_and_no_others() {
    let shell = Shell::new();
    shell.ok("echo '((((a)species)genus)family,(b,c)node1,(d,e)node2);' | concertina add - --name t");
    for name in ["species", "genus", "family", "node1"] {
        shell.ok(&format!("concertina note add t 'on {name}' --clade {name}"));
    }
    shell.ok("concertina mark add m t --clade genus");
    shell.ok(
        "echo '((((a,x)species,(y)other)genus,z)family,(b,c)node2,(d,e)node1);' | concertina add - --name t",
    );
    let notes = shell.json("concertina note ls t");
    let notes = notes.as_array().unwrap().iter().map(|note| format!("{} {}", note["name"], note["note"]));
    assert_eq!(
        notes.collect::<Vec<_>>().join(", ").replace('"', ""),
        "family on family, genus on genus, species on species, node2 on node1"
    );
    assert_eq!(shell.ok("concertina mark show m t").stdout, "a\nx\ny\n");
}
