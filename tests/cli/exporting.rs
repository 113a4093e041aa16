//! `export` and `generate`.

use crate::shell::Shell;

#[test]
fn the_table_has_a_row_for_each_node_and_names_stay_text() {
    let shell = Shell::new();
    shell.write("t.nwk", "(('=1+1':0.1,'tab\there':0.30000000000000004)-x:1e-9,'say \"hi\"');");
    let rows = [
        "id\tparent\tname\tlength\tleaves",
        "0\t\t\t\t3",
        "1\t0\t'-x\t1e-9\t2",
        "2\t1\t'=1+1\t0.1\t1",
        "3\t1\t\"tab\there\"\t0.30000000000000004\t1",
        "4\t0\t\"say \"\"hi\"\"\"\t\t1\n",
    ];
    shell.ok("concertina add t.nwk && concertina export t -o t.tsv");
    assert_eq!(shell.ok("concertina export t --format tsv").stdout, rows.join("\n"));
    assert_eq!(shell.read("t.tsv"), rows.join("\n").as_bytes());
}

#[test]
fn generated_trees_have_their_shape_and_follow_their_seed() {
    let shell = Shell::new();
    for (shape, nodes, depth) in [
        ("balanced", 8191..=8191, 12..=12),
        ("star", 4097..=4097, 1..=1),
        ("ladder", 8191..=8191, 4095..=4095),
        ("random", 8191..=8191, 18..=45),
        ("deep", 4200..=6500, 50..=500),
    ] {
        let generate = format!("concertina generate {shape} --leaves 4096");
        let added = shell.json(&format!("{generate} | concertina add -"));
        let count = |key: &str| added[key].as_u64().unwrap();
        assert!(count("leaves") == 4096 && nodes.contains(&count("nodes")), "{shape}: {added}");
        assert!(depth.contains(&count("max_depth")), "{shape}: {added}");
        let text = |flags: &str| shell.ok(&format!("{generate} {flags}")).stdout;
        assert!(text("--seed 7") == text("--seed 7") && text("--seed 7") != text("--seed 8"));
        assert!(!text("--no-lengths").contains(':'));
        assert_eq!(shell.json(&format!("concertina generate {shape} -n 1 | concertina add -"))["nodes"], 1);
    }
}

#[test]
fn a_failed_write_keeps_the_older_file() {
    let shell = Shell::new();
    shell.write("out/old.nwk", "precious");
    shell.fails(
        "trap '' XFSZ; ulimit -f 20; concertina generate star -n 100k -o out/old.nwk",
        1,
        "out/old.nwk",
    );
    assert_eq!(
        (shell.read("out/old.nwk"), shell.path("out").read_dir().unwrap().count()),
        (b"precious".into(), 1)
    );
    shell.fails("concertina generate star -o nowhere/t.nwk", 1, "nowhere");
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let shell = Shell::new();
    shell.ok("concertina generate star -n 200k | concertina add - --name t");
    for command in ["export t", "export t --format tsv", "generate ladder -n 1G"] {
        let outcome = shell.ok(&format!("{{ concertina {command}; echo \"status $?\" >&2; }} | head -c 5"));
        assert_eq!((outcome.stdout.len(), outcome.stderr.as_str()), (5, "status 0\n"));
    }
}
