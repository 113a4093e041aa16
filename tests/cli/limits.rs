//! Heap and work do not grow with the tree. These count; the benchmark times, and goes ten times further.

use concertina_store::{Content, Premise, Store};

use crate::shell::Shell;

/// This limit is less than one column of such a tree, with its buffers and thread stacks, would need in memory.
const CAPPED: &str = "prlimit --data=50000000 \"$CONCERTINA\" --memory 16M";

fn is_bounded(shape: &str) {
    let shell = Shell::new();
    let visited = |leaves: &str, count: u64| {
        let added = shell.json(&format!("{CAPPED} generate {shape} -n {leaves} | {CAPPED} add - --name t"));
        assert_eq!(added["leaves"], count);
        let scene = |flags: &str| shell.json(&format!("{CAPPED} render t -o t.png --size 400x300 {flags}"));
        ["", "--cladogram", "--focus t77777"].map(|flags| scene(flags)["nodes_visited"].as_u64().unwrap())
    };
    let small = visited("200k", 200_000);
    let large = visited("2M", 2_000_000);
    for (small, large) in small.into_iter().zip(large) {
        assert!(large <= 3 * small && large < 50_000, "{shape}: {small} nodes visited, then {large}");
    }
    shell.ok(&format!("{CAPPED} mark add one t --leaf t1234567 --color '#fa0102'"));
    for flags in ["--bare", "--bare --cladogram", "--bare --focus t7", ""] {
        shell.ok(&format!("{CAPPED} render t -o t.png --size 400x300 {flags}"));
        assert!(shell.picture("t.png").pixels.contains(&[250, 1, 2]), "{shape} {flags}");
    }
    assert_eq!(shell.ok(&format!("{CAPPED} export t | tr -cd t | wc -c")).stdout.trim(), "2000000");
}

#[test]
fn a_ladder() {
    is_bounded("ladder");
}

#[test]
fn a_star() {
    is_bounded("star");
}

#[test]
fn a_random_tree() {
    is_bounded("random");
}

#[test]
fn an_outbreak() {
    is_bounded("deep");
}

#[test]
fn a_table_and_a_million_marks() {
    let shell = Shell::new();
    shell.ok("concertina generate random -n 2M | concertina add - --name t");
    let plain = shell.json("concertina render t -o t.png")["nodes_visited"].as_u64().unwrap();
    let table = "{ echo 'kind,id,size'; seq 2000000 -1 1 | sed 's/.*\\(.\\)$/k\\1,t&,&/'; }";
    assert_eq!(shell.json(&format!("{table} | {CAPPED} add - --to t"))["matched"], 2_000_000);
    assert_eq!(
        shell.json(&format!("seq 1 2 2000000 | sed s/^/t/ | {CAPPED} mark add odd t --list -"))["ranges"],
        1_000_000
    );
    assert_eq!(shell.json(&format!("{CAPPED} mark remove odd t --where kind=k1"))["leaves"], 800_000);
    let marked =
        shell.json(&format!("{CAPPED} render t -o t.png --color-by kind --strip size"))["nodes_visited"]
            .as_u64()
            .unwrap();
    assert!(marked < 3 * plain, "{plain} nodes visited, then {marked}");
    assert_eq!(shell.ok(&format!("{CAPPED} find t --prefix t --count")).stdout, "2000000\n");
}

#[test]
fn comparing_following_and_deriving() {
    let shell = Shell::new();
    shell.ok("concertina generate deep -n 1M | concertina add - --name t");
    shell.ok("seq 1 3 1000000 | sed s/^/t/ | concertina mark add third t --list -");
    let next = format!("concertina generate deep -n 1M --shuffle 5 | {CAPPED} add - --name t");
    assert_eq!(shell.json(&next)["followed"]["sets"], 1);
    let compared = shell.json(&format!("{CAPPED} compare t@1 t@2"));
    assert!(compared["shared_leaves"] == 1_000_000 && compared["rooted_rf"].as_u64().unwrap() > 10_000);
    let drawn = shell.json(&format!("{CAPPED} render t@1 t@2 -o t.png --size 800x300 --focus t77777"));
    assert!(drawn["nodes_visited"].as_u64().unwrap() < 200_000, "{drawn}");
    assert_eq!(shell.json(&format!("{CAPPED} derive t@1 --midpoint --name u"))["leaves"], 1_000_000);
    assert_eq!(shell.json(&format!("{CAPPED} derive t@2 --keep --set third"))["leaves"], 333_334);
}

#[test]
fn alignments_of_many_rows_and_of_few_long_ones() {
    for [rows, columns] in [[4000, 20_000], [3, 30_000_000], [1_000_000, 20]] {
        let shell = Shell::new();
        let genomes = format!("{CAPPED} generate genomes -n {rows} --columns {columns}");
        assert_eq!(shell.json(&format!("{genomes} | {CAPPED} add - --name g"))["columns"], columns);
        assert_eq!(
            shell.ok(&format!("{CAPPED} export g | cksum")).stdout,
            shell.ok(&format!("{genomes} | cksum")).stdout
        );
        shell.ok(&format!("concertina generate random -n {rows} --shuffle 100 | concertina add - --name t; {CAPPED} add g --to t"));
        shell.ok(&format!("{CAPPED} mark add one t --leaf t2 --columns 17 --color '#fa0102'"));
        let drawn = shell.json(&format!(
            "{CAPPED} render t -o t.png --size 400x300 --differences --motif ACGTT --columns 5"
        ));
        assert!(drawn["nodes_visited"].as_u64().unwrap() < 30_000, "{drawn}");
        assert!(shell.picture("t.png").pixels.contains(&[250, 1, 2]));
    }
}

#[test]
fn a_store_of_thousands_of_trees() {
    let shell = Shell::new();
    shell.write("t.nwk", "((a[&host=bat,age=3]:1,b[&host=cat,age=4]:2)95:1,c:3);");
    shell.ok("concertina add t.nwk");
    let store = Store::open(&shell.path("store")).unwrap();
    let first = store.newest("t").unwrap().unwrap();
    let mut copies = Vec::from_iter((0..6000).map(|_| (Content::shared_with(&first), first.source.clone())));
    store.publish(Premise { name: "t", newest: Some(&first), followed: None }, &mut copies).unwrap().unwrap();

    shell.write("next.nwk", "((a,c),b);");
    shell.ok(&format!("set -e; {CAPPED} mark add m t --leaf a; {CAPPED} add next.nwk --name t; {CAPPED} derive t --ladderize"));
    assert_eq!(shell.ok(&format!("{CAPPED} ls | wc -l; {CAPPED} mark show m t")).stdout, "6004\na\n");
    assert_eq!(shell.json(&format!("rm store/catalogue.redb; {CAPPED} check --repair"))["versions"], 6003);
    assert_eq!(shell.json(&format!("{CAPPED} rm t --all"))["versions_left"], 0);
}
