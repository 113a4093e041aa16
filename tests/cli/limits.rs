//! Heap and work do not grow with the tree. These count; the benchmark times, and goes ten times further.

use crate::shell::Shell;

/// Less than one column of such a tree, with its buffers and thread stacks, would need in memory.
const CAPPED: &str = "prlimit --data=50000000 \"$CONCERTINA\" --memory 16M";

fn is_bounded(shape: &str) {
    let shell = Shell::new();
    let visited = |leaves: &str, count: u64| {
        let added = shell.json(&format!("{CAPPED} generate {shape} -n {leaves} | {CAPPED} add - --name t"));
        assert_eq!(added["leaves"], count);
        let scene = |flags: &str| shell.json(&format!("{CAPPED} render t -o t.png --size 400x300 {flags}"));
        ["", "--cladogram", "--focus t77777"].map(|flags| scene(flags)["nodes_visited"].as_u64().unwrap())
    };
    let (small, large) = (visited("200k", 200_000), visited("2M", 2_000_000));
    for (small, large) in small.into_iter().zip(large) {
        assert!(large <= 3 * small && large < 50_000, "{shape}: {small} nodes visited, then {large}");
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
