//! The treemap, the degree-of-interest tree, and bookmarks.

use serde_json::json;

use crate::shell::{Shell, quoted, shared_data};

fn with_tree() -> Shell {
    let shell = Shell::new();
    shell.write(
        "t.nwk",
        "(((ant[&w=1],bee[&w=2])stingers,moth[&w=1])insects,(crab[&w=12],krill[&w=0])crustaceans)all;",
    );
    shell.ok("concertina add t.nwk");
    shell
}

fn texts(shell: &Shell, options: &str) -> Vec<String> {
    assert_eq!(shell.ok(&format!("concertina render {options} -o t.svg")).stderr, "", "{options}");
    shell.svg_texts("t.svg")
}

fn has(texts: &[String], wanted: &str) -> bool {
    texts.iter().any(|text| text == wanted)
}

#[test]
fn a_treemap_shows_a_mark_that_has_no_area() {
    let shell = with_tree();
    shell.ok("concertina mark add m t --leaf krill --color '#ff00ff'");
    let marked = |options: &str| {
        shell.ok(&format!("concertina render t --layout treemap --bare --size 200x100 {options} -o t.png"));
        shell.picture("t.png").pixels.iter().filter(|pixel| **pixel == [255, 0, 255]).count()
    };
    assert!((1..=300).contains(&marked("--area-by w")) && marked("--tiling slice-and-dice") > 300);
    assert!(has(&texts(&shell, "t --layout treemap --color-by depth"), "depth"));
    shell.ok("for to in t.pdf t.png; do concertina render t --layout doi -o $to && concertina render t --layout treemap -o $to || exit 1; done");
    shell.fails("concertina render t --layout treemap --area-by mass -o t.png", 1, "t@1 has: w");
    shell.fails("concertina render t --cushion-height 9 -o t.png", 2, "from 0 to 2");
}

#[test]
fn filters_leave_less_and_less() {
    let shell = with_tree();
    let shown = |filter: &str| {
        let all = texts(&shell, &format!("t --layout doi --focus ant --focus crab --filter {filter}"));
        ["ant", "crab", "insects", "moth"].map(|name| has(&all, name))
    };
    assert_eq!(
        ["fisheye", "ancestors", "common-ancestors"].map(shown),
        [[true; 4], [true, true, true, false], [true, true, false, false]]
    );
}

#[test]
fn one_leaf_of_many_is_found_in_any_shape_with_bounded_work() {
    let shell = Shell::new();
    for shape in ["star", "ladder", "random"] {
        shell.ok(&format!("concertina generate {shape} -n 300k | concertina add - --name {shape}"));
        for layout in ["treemap", "doi"] {
            assert!(
                has(&texts(&shell, &format!("{shape} --layout {layout} --focus t123456")), "t123456"),
                "{shape} {layout}"
            );
            let visits =
                shell.json(&format!("concertina render {shape} --layout {layout} --size 300x200 -o t.png"));
            assert!(visits["nodes_visited"].as_u64().unwrap() < 60_000, "{shape} {layout}: {visits}");
        }
    }
}

#[test]
fn a_real_taxonomy_is_browsed_by_name() {
    let Some(data) = shared_data("a_real_taxonomy_is_browsed_by_name") else { return };
    let shell = Shell::new();
    shell.ok(&format!(
        "concertina add {} --name g",
        quoted(&data.join("pairs/gtdb_taxonomy/r95/nodes.dmp.gz"))
    ));
    for layout in ["treemap", "doi"] {
        assert!(has(&texts(&shell, &format!("g --layout {layout}")), "d__Bacteria"));
        let all = texts(&shell, &format!("g --layout {layout} --focus f__Enterobacteriaceae"));
        assert!(
            ["root", "o__Enterobacterales", "g__Salmonella"].iter().all(|name| has(&all, name)),
            "{all:?}"
        );
    }
}

#[test]
fn bookmarks_are_arranged_lead_to_their_nodes_and_follow() {
    let shell = with_tree();
    let listed = || {
        shell
            .ok("concertina bookmark ls t | tail -n +2 | sed -E 's/([a-z/]) .*/\\1/'")
            .stdout
            .replace('\n', "|")
    };
    shell.ok(
        "concertina bookmark add t Land && concertina bookmark add t Wasp/like --clade ant bee --under Land",
    );
    shell.ok("concertina bookmark add t Sea --leaf krill && concertina bookmark add t Night --leaf moth --under Land --position 1");
    assert_eq!(listed(), "Land|  Night|  Wasp/like|Sea|");
    shell.ok("concertina bookmark mv t Land --under Sea && concertina bookmark rename t Night Dusk");
    assert_eq!(listed(), "Sea|  Land|    Dusk|    Wasp/like|");
    shell.fails("concertina bookmark mv t Sea --under Dusk", 1, "cannot lie under itself");
    shell.fails("concertina bookmark add t Sea", 1, "already");
    assert_eq!(listed(), "Sea|  Land|    Dusk|    Wasp/like|");
    let zoomed = texts(&shell, "t --layout treemap --bookmark Wasp/like");
    assert!(has(&zoomed, "ant") && !has(&zoomed, "moth"));
    assert!(has(&texts(&shell, "t --layout doi --bookmark Land"), "bee"));

    shell.write("t.nwk", "((crab,(moth,(bee,ant)stingers)),eel);");
    assert!(shell.ok("concertina add t.nwk").stderr.contains("Bookmarks that lead nowhere now"));
    let all = shell.json("concertina bookmark ls t");
    assert_eq!(
        [&all[0]["id"], &all[3]],
        [&json!(null), &json!({"title": "Wasp/like", "under": "Land", "id": 5, "name": "stingers"})]
    );
    shell.ok("concertina bookmark rm t Land");
    assert_eq!(listed(), "Sea|");
}
