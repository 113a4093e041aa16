//! `derive`.

use serde_json::json;

use crate::shell::{Shell, in_project, quoted};

/// Gives the Newick that these flags derive from a tree.
#[track_caller]
fn derived(newick: &str, flags: &str) -> String {
    let shell = Shell::new();
    shell.write("t.nwk", newick);
    shell.write("model.nwk", "(e,(d,c),b,a);");
    shell.ok("concertina add t.nwk && concertina add model.nwk");
    assert_eq!(shell.json(&format!("concertina derive t {flags}"))["version"], 2);
    assert_eq!(shell.ok("concertina export t@1").stdout.trim(), newick);
    shell.ok("concertina export t").stdout.trim().to_owned()
}

#[test]
fn supports_stay_with_their_branches() {
    let shell = Shell::new();
    shell.ok(&format!("concertina add --name t {}", quoted(&in_project("tests/cases/reroot_support.nwk"))));
    shell.ok("concertina derive t --reroot Elm");
    let wanted = "(Elm:1,(Dogwood:1,(Cedar:1,((Alder:1,Birch:1)91:0.5,Fir:3)82:0.75)73:0.25):1);\n";
    assert_eq!(shell.ok("concertina export t").stdout, wanted);
    assert_eq!(shell.json("concertina compare t@1 t@2")["unrooted_rf"], 0);
}

#[test]
fn each_way_gives_a_new_version() {
    const TREE: &str = "(((a:1,b:1)ab:1,c:9):1,(d:1,e:1):2);";
    assert_eq!(derived(TREE, "--midpoint"), "(c:6.5,((a:1,b:1)ab:1,(d:1,e:1):3):2.5);");
    assert_eq!(derived(TREE, "--reroot a --reroot b"), "((a:1,b:1)ab:0.5,(c:9,(d:1,e:1):3):0.5);");
    assert_eq!(derived(TREE, "--ladderize"), "((d:1,e:1):2,(c:9,(a:1,b:1)ab:1):1);");
    assert_eq!(derived("(a,(b,(c,d)));", "--ladderize --reverse"), "(((c,d),b),a);");
    assert_eq!(derived(TREE, "--order-like model"), "((e:1,d:1):2,(c:9,(b:1,a:1)ab:1):1);");
    assert_eq!(derived(TREE, "--keep --clade ab --leaf e"), "((a:1,b:1)ab:2,e:3);");
    assert_eq!(derived(TREE, "--drop --match '^[ad]$'"), "((b:2,c:9):1,e:3);");
}

#[test]
fn marks_and_notes_stay_on_their_nodes_even_without_names() {
    let shell = Shell::new();
    shell.ok("echo '((x,x,()),x);' | concertina add - --name t");
    shell.ok("concertina mark add m t --id 3 && concertina note add t blank --id 5");
    shell.ok("concertina derive t --ladderize");
    assert_eq!(shell.json("concertina mark show m t"), json!([{ "id": 4, "name": "x" }]));
    assert_eq!(shell.json("concertina note ls t"), json!([{ "id": 6, "name": "", "note": "blank" }]));
}

#[test]
fn what_cannot_be_done_is_explained_and_adds_nothing() {
    let shell = Shell::new();
    shell.ok("echo '((a,b),c);' | concertina add - --name t");
    for (flags, status, words) in [
        ("", 2, "required"),
        ("--midpoint --ladderize", 2, "cannot be used with"),
        ("--midpoint --leaf a", 2, "--keep or --drop"),
        ("--midpoint", 1, "length"),
        ("--reroot nobody", 1, "nobody"),
        ("--reroot a --reroot b --reroot c", 1, "root"),
        ("--drop --match .", 1, "no leaf"),
    ] {
        shell.fails(&format!("concertina derive t {flags}"), status, words);
    }
    assert_eq!(shell.json("concertina info t")["version"], 1);
}

#[test]
fn a_derived_tree_cannot_join_the_dataset_of_an_alignment() {
    let shell = Shell::new();
    shell.write("a.nwk", "((x,y),z);");
    shell.write("first.fa", ">x\nAC\n>y\nAG\n");
    shell.ok("concertina add a.nwk && concertina add first.fa");
    shell.fails(
        "concertina derive a --ladderize --name first",
        1,
        "\"first\" is an alignment; give this one another --name",
    );
    assert_eq!(shell.json("concertina ls").as_array().unwrap().len(), 2);
}
