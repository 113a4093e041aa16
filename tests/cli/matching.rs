//! How the rows of tables and alignments find their nodes when the names differ.

use serde_json::json;

use crate::cases::add_line;
use crate::dialects::add;
use crate::formats::exported;
use crate::shell::Shell;

fn tree_of(names: &[&str]) -> String {
    format!(
        "({});",
        names.iter().map(|name| format!("'{}'", name.replace('\'', "''"))).collect::<Vec<_>>().join(",")
    )
}

/// Writes a table and an alignment that give each key its place in the list.
fn write_both(shell: &Shell, keys: &[&str]) {
    let rows = keys.iter().enumerate();
    shell.write(
        "table",
        "key\tplace\n".to_owned()
            + &String::from_iter(rows.clone().map(|(at, key)| format!("{key}\tp{at}\n"))),
    );
    shell.write("rows", String::from_iter(rows.map(|(at, key)| format!(">{key}\n{}\n", &"ACGTN"[at..=at]))));
}

/// Returns the place that each leaf has got from the table, and the residues that the leaves have got.
fn joined(shell: &Shell, tree: &str) -> [String; 2] {
    let fasta = shell.ok(&format!("concertina export {tree} --format fasta")).stdout;
    [shell.column(tree, "place"), fasta.lines().skip(1).step_by(2).collect()]
}

/// Returns the pattern that a message suggests.
pub fn suggested(message: &str) -> &str {
    message
        .split("--match-by '")
        .nth(1)
        .and_then(|rest| rest.split('\'').next())
        .unwrap_or_else(|| panic!("{message}"))
}

#[test]
fn another_spelling_is_matched_and_said_if_it_is_one_to_one() {
    for (names, keys, wanted) in [
        (&["a_b", "c_d", "e"][..], &["c d", "a b", "e"][..], ["|p1|p0|p2", "CAG"]),
        (&["USA_OR_1", "d_Ivoire", "x__2_"], &["x (2)", "USA:OR|1", "d'Ivoire"], ["|p1|p2|p0", "CGA"]),
        (&["Lome\u{301}", "Сочи 1", "Кирово 1"], &["Кирово_1", "Сочи_1", "Lomé"], ["|p2|p1|p0", "GCA"]),
        // The name that is spelled alike has its own row, and two keys that could mean one leaf get none.
        (&["a b", "a_b", "c_d", "x_y"], &["a_b", "a:b", "c:d", "c;d", "x y"], ["||p0||p4", "AN"]),
        (&["Möller", "CD4-", "a_b"], &["Müller", "CD4+", "a b"], ["|||p2", "G"]),
    ] {
        let shell = Shell::new();
        add(&shell, "t", &tree_of(names));
        write_both(&shell, keys);
        for file in ["table", "rows"] {
            let said = shell.ok(&format!("concertina add {file} --to t")).stderr;
            assert!(said.contains("spelled in another way"), "{names:?}, {file}: {said}");
        }
        assert_eq!(joined(&shell, "t"), wanted, "{names:?}");
    }
}

#[test]
fn a_pattern_is_suggested_and_not_applied_until_it_is_given() {
    for (names, keys) in [
        (["Mus_musculus_g1.t1", "Rattus_g2.t1", "Sus_sp_x_g3.t2"], ["g1.t1", "g2.t1", "g3.t2"]),
        (["s.1.fasta.ref", "s2.fasta", "s.3.fasta"], ["s.1", "s2", "s.3"]),
        (["sp|P1|HBA_MOUSE", "tr|P2|HBA_RAT", "sp|P3|HBB_PIG"], ["P1", "P2", "P3"]),
        (["NC_1", "NC_2", "AB3"], ["NC_1/21-1459", "NC_2/3-1400", "AB3/1-9"]),
        (["A/Peru/1", "A/Chile/2", "B/Peru/3"], ["flu/A/Peru/1", "flu/A/Chile/2", "flu/B/Peru/3"]),
        (
            ["Chinchilla", "Microtusar", "Apodemussy"],
            ["Chinchillalanigera", "Microtusarvalis", "Apodemussylvaticus"],
        ),
    ] {
        let shell = Shell::new();
        add(&shell, "t", &tree_of(&names));
        write_both(&shell, &keys);
        let before = shell.json("concertina ls");
        let messages = ["table", "rows"].map(|file| shell.run(&format!("concertina add {file} --to t")));
        assert_eq!(shell.json("concertina ls"), before, "a failed join adds nothing");
        for (file, refusal) in ["table", "rows"].into_iter().zip(messages) {
            assert!(
                refusal.status == Some(1) && refusal.stderr.contains("3 of 3 match"),
                "{}",
                refusal.stderr
            );
            shell.ok(&format!("concertina add {file} --to t --match-by '{}'", suggested(&refusal.stderr)));
        }
        assert_eq!(joined(&shell, "t"), ["|p0|p1|p2", "ACG"], "{names:?}");
        add(&shell, "t", &tree_of(&[names[2], names[0]]));
        assert_eq!(joined(&shell, "t@2"), ["|p2|p0", "GA"], "the pattern follows: {names:?}");
    }
}

#[test]
fn the_cases_of_orthofinder_and_parsnp_match_by_their_patterns() {
    let shell = Shell::new();
    for (tree, file) in
        [("orthofinder_prefix", "orthofinder_prefix.fasta"), ("parsnp_suffix", "parsnp_suffix.csv")]
    {
        shell.ok(&add_line(tree));
        let line = format!("{} --to {tree}", add_line(file));
        let pattern = suggested(&shell.run(&line).stderr).to_owned();
        assert_eq!(shell.json(&format!("{line} --match-by '{pattern}'"))["matched"], 3);
    }
    assert_eq!(shell.column("parsnp_suffix", "ward"), "||A|B|A");
    shell.fails(
        &format!("{} --to parsnp_suffix --match-by '('", add_line("parsnp_suffix.csv")),
        1,
        "no regular expression",
    );
}

#[test]
fn a_pattern_is_found_where_one_side_is_far_larger_and_where_a_few_rows_match() {
    let shell = Shell::new();
    shell.ok(
        "concertina generate star -n 50k | sed 's/t\\([0-9]*\\)/t\\1.fa/g' | concertina add - --name large",
    );
    shell.ok("{ echo year,id; seq 1 50000 | sed 's/.*/2020,t&/'; } > large.csv");
    add(&shell, "small", "(t7.fa,t49000.fa,t30001.fa,t12);");
    shell.write("small.csv", "year,id\n2020,t7\n2020,t49000\n2020,t30001\n");
    shell.fails("concertina add small.csv --to large", 1, "3 of 3 match by the pattern");
    let said = shell.ok("concertina add large.csv --to small").stderr;
    assert!(said.contains("few names match as they are, but 4 of 50000 match"), "{said}");
    let again = format!("concertina add large.csv --to small --match-by '{}'", suggested(&said));
    assert_eq!(shell.json(&again)["unmatched_leaves"], 0);
}

#[test]
fn the_ids_of_inner_nodes_are_keys_and_supports_are_not() {
    let shell = Shell::new();
    shell.ok(&add_line("branch_ids"));
    assert!(
        shell
            .ok(&format!("{} --to branch_ids", add_line("branch_ids.tsv")))
            .stderr
            .contains("ids and no supports")
    );
    assert_eq!(shell.column("branch_ids", "gCF"), "|||41||62||83||");
    shell.write("mixed.csv", "node,state\nAsh,x\nBox,x\nElm,y\nFir,y\n9,z\n");
    shell.ok("concertina add mixed.csv --to branch_ids");
    assert_eq!(shell.column("branch_ids", "state"), "|x|x||y||y|z||");
    add(&shell, "supported", "((a,b)9,(c,d)9,(e,f)8);");
    shell.fails(&format!("{} --to supported", add_line("branch_ids.tsv")), 1, "no row names a node");
}

#[test]
fn row_numbers_lose_to_a_titled_column_and_two_titled_ones_are_named() {
    let shell = Shell::new();
    shell.ok(&add_line("row_numbers"));
    assert_eq!(shell.ok(&format!("{} --to row_numbers", add_line("row_numbers.csv"))).stderr, "");
    assert_eq!(shell.column("row_numbers", "genus"), "||Gamma|Alpha||Delta|Beta");
    for (table, key, words) in [
        (",otu,a\n1,4,x\n2,3,y\n3,9,z\n", "otu", "\"otu\" and \"column_1\""),
        ("otu,rank,b\n1,2,x\n2,1,y\n", "otu", "\"otu\" and \"rank\" both name the nodes"),
        (",group,c\n1,1,x\n2,1,y\n3,2,x\n4,2,x\n", "column_1", ""),
    ] {
        shell.write("table", table);
        let outcome = shell.ok("concertina add table --to row_numbers");
        assert!(outcome.stdout.contains(&format!("by the column \"{key}\"")), "{}", outcome.stdout);
        assert!(
            outcome.stderr.contains(words) && outcome.stderr.contains("--key") != words.is_empty(),
            "{}",
            outcome.stderr
        );
    }
}

#[test]
fn a_spreadsheets_numbers_and_dates_are_read_and_that_is_said() {
    let shell = Shell::new();
    add(&shell, "t", "(a,b);");
    shell.write("t.tsv", "id\tbases\tdate\tseen\na\t4,641,652\t43831\t2020.5\nb\t9,181\t44196\t2021-03-01\n");
    let said = shell.ok("concertina add t.tsv --to t").stderr;
    for words in [
        "\"4,641,652\" was read as 4641652",
        "\"43831\" was read as 2020-01-01",
        "\"2020.5\" was read as 2020-07-02",
    ] {
        assert!(said.contains(words), "{said}");
    }
    assert_eq!(
        shell.json("concertina info t")["field_kinds"],
        json!({"bases": "number", "date": "date", "seen": "date"})
    );
    assert_eq!(shell.column("t", "bases"), "|4641652|9181");
}

#[test]
fn files_that_fail_together_add_nothing() {
    let shell = Shell::new();
    shell.write("t.nwk", "(a,b);");
    shell.write("other.csv", "id,host\nx,bat\n");
    shell.write("other.fa", ">x\nAC\n");
    for file in ["other.csv", "other.fa"] {
        shell.fails(&format!("concertina render t.nwk {file} -o t.svg"), 1, "removed again");
        assert_eq!(shell.json("concertina ls"), json!([]));
    }
    shell.ok("concertina add t.nwk");
    shell.fails("concertina render t.nwk other.fa -o t.svg", 1, "no sequence names a leaf");
    assert_eq!(
        (shell.json("concertina ls").as_array().unwrap().len(), exported(&shell, "t@1")),
        (1, "(a,b);".into())
    );
}
