//! `add`, `ls` and `info`: names, versions, and a store that a failure leaves as it was.

use std::io::Write;
use std::process::Stdio;

use serde_json::json;

use crate::shell::{BINARY, Shell};

const TREE: &str = "((a:1,b:2)ab:0.5,c:3):9;";

fn references(shell: &Shell) -> Vec<String> {
    let name =
        |version: &serde_json::Value| format!("{}@{}", version["name"].as_str().unwrap(), version["version"]);
    shell.json("concertina ls").as_array().unwrap().iter().map(name).collect()
}

fn column_folders(shell: &Shell) -> usize {
    shell.path("store/columns").read_dir().map_or(0, Iterator::count)
}

#[test]
fn add_and_info_give_the_same_figures() {
    let shell = Shell::new();
    shell.write("birds.nwk", TREE);
    let wanted = json!({"name": "birds", "version": 1, "kind": "tree", "nodes": 5, "leaves": 3, "max_depth": 2,
        "total_length": 6.5, "fields": []});
    for found in
        ["add birds.nwk", "info birds", "info birds@1"].map(|line| shell.json(&format!("concertina {line}")))
    {
        wanted.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&found[key], value, "{key}"));
    }
    assert_eq!(shell.json("echo '(a,b);' | concertina add -").get("total_length"), Some(&json!(null)));
    assert!(shell.ok("concertina ls").stdout.contains("birds@1"));
    shell.fails("concertina info birds@2", 1, "its newest is 1");
    shell.fails("concertina info birds.nwk", 1, "that file was added as \"birds\"");
}

#[test]
fn a_path_is_a_dataset_and_new_content_its_next_version() {
    let shell = Shell::new();
    shell.write("t.nwk", TREE);
    shell.write("other/t.nwk", "(x,y);");
    shell.ok("concertina add t.nwk && concertina add other/../t.nwk && touch t.nwk && concertina add t.nwk");
    assert_eq!(references(&shell), ["t@1"]);
    shell.write("t.nwk", TREE.replace('c', "d"));
    shell.ok("concertina add t.nwk && concertina add other/t.nwk && concertina add other/t.nwk --name t");
    assert_eq!(references(&shell), ["t@1", "t@2", "t@3", "t-2@1"]);
    assert_eq!(column_folders(&shell), 3, "the same content is stored once");
    assert_eq!(shell.ok("concertina export t@1").stdout.trim(), TREE);
}

#[test]
fn compressed_and_piped_input_reads_like_plain() {
    let shell = Shell::new();
    shell.ok("concertina generate deep -n 30k -o t.nwk && concertina add t.nwk");
    let plain = shell.ok("concertina export t").stdout;
    for line in [
        "gzip < t.nwk > packed && concertina add packed",
        "xz -0 < t.nwk > packed && concertina add packed",
        "gzip < t.nwk | concertina add -",
        "concertina generate deep -n 30k -o t.gz && concertina add t.gz",
    ] {
        shell.ok(&format!("{line} --name same"));
        assert!(shell.ok("concertina export same").stdout == plain, "{line}");
    }
    shell.fails("gzip < t.nwk | head -c 50000 | concertina add -", 1, "line 1, column");
}

#[test]
fn several_trees_in_a_file() {
    let shell = Shell::new();
    shell.write("many.nwk", "(a,b);\n(a,b,c);\n(a,b,c,d);\n");
    assert!(shell.ok("concertina add many.nwk").stderr.contains("holds 3 trees and the first was taken"));
    assert_eq!(shell.json("concertina add many.nwk --tree 2 --name second")["leaves"], 3);
    assert_eq!(shell.json("concertina add many.nwk --tree all --name all")["version"], 3);
    assert_eq!(shell.json("concertina info all@2")["leaves"], 3);
    shell.fails("concertina add many.nwk --tree 4", 1, "the file holds 3");
}

#[test]
fn bad_input_leaves_the_store_as_it_was() {
    let shell = Shell::new();
    shell.ok("concertina generate random -n 50k -o t.nwk && concertina add t.nwk");
    shell.ok("head -c 900000 t.nwk > cut && mv cut t.nwk && : > empty && echo '>seq' > s.fa");
    let before = (shell.ok("concertina export t").stdout, shell.json("concertina ls"));
    shell.fails("concertina add t.nwk", 1, "t.nwk: line 1, column 900001: the file ends");
    shell.fails("concertina add empty", 1, "holds no tree");
    shell.fails("concertina add s.fa", 1, "has no residues");
    shell.fails("concertina add absent.nwk", 1, "absent.nwk: No such file");
    shell.fails("printf '(a,b);(a,,b;' | concertina add - --tree all --name t", 1, "line 1, column 12");
    assert!((shell.ok("concertina export t").stdout, shell.json("concertina ls")) == before);
    assert_eq!(column_folders(&shell), 1);
}

#[test]
fn a_killed_add_is_not_listed_and_its_leftovers_are_collected() {
    let shell = Shell::new();
    shell.write("t.nwk", TREE);
    let mut child = shell.program(BINARY).args(["add", "-"]).stdin(Stdio::piped()).spawn().unwrap();
    // More than all buffers hold, so the write returns only once the tree is being staged.
    child.stdin.as_mut().unwrap().write_all(format!("({}", "leaf:1,".repeat(1_000_000)).as_bytes()).unwrap();
    shell.ok("concertina add t.nwk");
    assert_eq!(column_folders(&shell), 2, "a running add keeps its folder");
    child.kill().unwrap();
    child.wait().unwrap();
    shell.ok("echo '(x,y);' | concertina add - --name later");
    assert_eq!(
        (references(&shell), column_folders(&shell)),
        (vec!["later@1".to_owned(), "t@1".to_owned()], 2)
    );
}

#[test]
fn damage_is_an_error_and_adding_again_mends_it() {
    let shell = Shell::new();
    shell.write("t.nwk", TREE);
    let change = "printf x | dd bs=1 seek=40 conv=notrunc of=";
    for (damage, command) in
        [("truncate -s 40 ", "render t -o t.png"), (change, "export t"), ("rm ", "export t")]
    {
        shell.ok("rm -rf store && concertina add t.nwk && chmod u+w store/columns/*/lengths.scaled");
        shell.ok(&format!("{damage}$(echo store/columns/*/lengths.scaled)"));
        shell.fails(&format!("concertina {command}"), 1, "lengths.scaled is damaged");
        assert_eq!(shell.ok("concertina add t.nwk > /dev/null && concertina export t").stdout.trim(), TREE);
    }
}
