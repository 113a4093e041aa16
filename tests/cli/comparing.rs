//! `compare`.

use serde_json::{Value, json};

use crate::shell::{Shell, in_project, quoted, shared_data};

const KEYS: [&str; 5] = ["shared_leaves", "only_a", "only_b", "rooted_rf", "unrooted_rf"];

fn figures(compared: &Value) -> [u64; 5] {
    KEYS.map(|key| compared[key].as_u64().unwrap())
}

fn with_pair(a: &str, b: &str) -> Shell {
    let shell = Shell::new();
    shell.write("a.nwk", a);
    shell.write("b.nwk", b);
    shell.ok("concertina add a.nwk && concertina add b.nwk");
    shell
}

#[test]
fn every_real_pair_gives_its_figures() {
    let Some(data) = shared_data("every_real_pair_gives_its_figures") else { return };
    let table = std::fs::read_to_string(data.join("PAIRS.tsv")).unwrap();
    let mut pairs = 0;
    for line in table.lines().skip(1) {
        let row = line.split('\t').collect::<Vec<_>>();
        let shell = Shell::new();
        let [a, b] = [row[0], row[1]].map(|path| quoted(&data.join(path)));
        let [shared, only_a, only_b, rooted, unrooted] =
            [2, 3, 4, 5, 6].map(|at| row[at].parse::<u64>().unwrap());
        let there = figures(&shell.json(&format!("concertina compare {a} {b}")));
        assert_eq!(there, [shared, only_a, only_b, rooted, unrooted], "{a}");
        let back = figures(&shell.json(&format!("concertina compare {b} {a}")));
        assert_eq!(back, [shared, only_b, only_a, rooted, unrooted], "{b}");
        pairs += 1;
    }
    assert!(pairs >= 9, "only {pairs} pairs were found");
}

#[test]
fn the_root_counts_only_for_rooted_rf() {
    let [a, b] = ["a", "b"].map(|side| quoted(&in_project(&format!("tests/cases/rf_rooting_{side}.nwk"))));
    assert_eq!(figures(&Shell::new().json(&format!("concertina compare {a} {b}"))), [5, 0, 0, 1, 0]);
}

#[test]
fn the_table_has_a_row_for_each_node() {
    let shell = with_pair("(((a,b),c),(d,(x,y)));", "((a,(b,c)),d,z);");
    let wanted = [
        "id\tbest\tsimilarity",
        "0\t0\t1",
        "1\t1\t1",
        "2\t1\t0.6666666666666666",
        "3\t2\t1",
        "4\t4\t1",
        "5\t5\t1",
        "6\t6\t1",
        "7\t6\t1",
        "8\t\t0",
        "9\t\t0",
        "10\t\t0",
    ];
    assert_eq!(shell.ok("concertina compare a b --nodes -").stdout.lines().collect::<Vec<_>>(), wanted);
    let compared = shell.json("concertina compare a b --nodes nodes.tsv");
    assert_eq!(shell.read("nodes.tsv"), (wanted.join("\n") + "\n").as_bytes());
    assert_eq!(figures(&compared), [4, 2, 1, 2, 2]);
    assert_eq!((&compared["examples_a"], &compared["examples_b"]), (&json!(["x", "y"]), &json!(["z"])));
    let largest = &compared["changes"][0];
    assert_eq!((&largest["tree"], &largest["id"], &largest["leaves"]), (&json!("a"), &json!(8), &json!(2)));
}

#[test]
fn leaves_without_a_name_of_their_own_match_nothing() {
    let shell = with_pair("((a,b),(c,twin),(twin,),d);", "((a,b),(c,twin),,d,(e)d);");
    let compared = shell.json("concertina compare a b");
    assert_eq!(figures(&compared), [4, 3, 3, 0, 0]);
    let counts = ["unnamed_a", "ambiguous_a", "unnamed_b", "ambiguous_b"].map(|key| compared[key].clone());
    assert_eq!(counts, [1, 2, 1, 1].map(Value::from));
    let warnings = shell.ok("concertina compare a b").stderr;
    assert!(warnings.contains("a@1: 2 leaves with a duplicate name cannot be matched"), "{warnings}");
}

#[test]
fn with_no_match_some_names_of_each_side_are_shown() {
    let shell = with_pair("(Homo_sapiens,Pan_paniscus);", "('Homo sapiens','Pan paniscus');");
    let outcome = shell.ok("concertina compare a b");
    for words in ["no leaves match", "a@1 has \"Homo_sapiens\"", "b@1 has \"Homo sapiens\""] {
        assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
    }
    assert!(!outcome.stdout.contains("RF"), "a distance of 0 would read as agreement: {}", outcome.stdout);
    assert!(shell.ok("concertina render a b -o both.png").stderr.contains("no leaves match"));
}

#[test]
fn a_pair_is_worked_out_once_for_both_ways() {
    let shell = with_pair("(((a,b),c),d);", "((a,(b,c)),d);");
    let before = shell.column_files();
    shell.ok("concertina compare a b");
    let after = shell.column_files();
    assert!(after.len() > before.len());
    shell.ok("concertina compare b a && concertina compare a b && concertina render b a -o both.svg");
    assert_eq!(shell.column_files(), after);
    assert_eq!(figures(&shell.json("concertina compare a a")), [4, 0, 0, 0, 0]);
}
