//! Marks, notes and saved views, as files that go to another store.

use serde_json::json;

use crate::shell::Shell;

const TREE: &str = "(((ant:1,bee:1):1,moth:1)insects:1,(crab:1,crab:2):1);";

fn with_trees() -> Shell {
    let shell = Shell::new();
    shell.write("t.nwk", TREE);
    shell.write("turned.nwk", "((crab,crab),(wasp,(bee,ant)));");
    shell.ok("concertina add t.nwk && concertina add t.nwk --name copy && concertina add turned.nwk");
    shell
}

#[test]
fn notes_come_back_letter_for_letter() {
    let shell = with_trees();
    let long = "long, \"and\" wide \n".repeat(5000);
    let notes = [
        " two\n\nlines, a\ttab ",
        "=1+1",
        "C:\\new \"x\"",
        "'=quoted\u{a0}",
        "\u{1b}[31m\\u{41}\r\n",
        "鯨",
        &long,
    ];
    for (id, note) in [0, 1, 2, 3, 5, 7, 8].into_iter().zip(notes) {
        shell.write("note", note);
        shell.ok(&format!("note=$(cat note; echo .); concertina note add t --id {id} -- \"${{note%.}}\""));
    }
    assert_eq!(shell.json("concertina note ls t")[6]["note"], long);
    assert_eq!(
        shell.json("concertina note export t -o notes.tsv.gz; concertina note import copy notes.tsv.gz")["imported"],
        7
    );
    assert_eq!(shell.json("concertina note export t | concertina note import copy -")["imported"], 0);
    assert!(shell.json("concertina note ls copy") == shell.json("concertina note ls t"));
}

#[test]
fn notes_find_their_nodes_in_another_tree_and_those_that_cannot_are_named() {
    let shell = with_trees();
    shell.ok("set -e; concertina note add t stings --clade ant bee; concertina note add t small --leaf ant
        concertina note add t flies --leaf moth; concertina note add t which --id 8
        concertina note add turned own --leaf ant; concertina note export t -o notes.tsv");
    let warnings = shell.ok("concertina note import turned notes.tsv").stderr;
    assert!(
        warnings.contains("not found in the tree: 1 (\"moth\")")
            && warnings.contains("their name: 1 (\"crab\")"),
        "{warnings}"
    );
    let wanted =
        json!([{"id": 6, "name": "", "note": "stings"}, {"id": 8, "name": "ant", "note": "own\nsmall"}]);
    assert_eq!(shell.json("concertina note ls turned"), wanted);

    shell.ok("printf 'Note;Name\\r\\nsix legs;insects\\r\\n' | concertina note import copy -");
    assert_eq!(shell.ok("concertina find copy --notes legs").stdout, "insects\n");
    shell.fails("concertina note import copy t.nwk", 1, "has \"name\" and \"note\"");
    shell.fails(
        "printf 'name,note\\nbee,fine\\nant,red, small\\n' | concertina note import copy -",
        1,
        "line 3",
    );
    assert_eq!(shell.json("concertina note ls copy").as_array().unwrap().len(), 1);
}

#[test]
fn a_saved_view_gives_the_same_picture_in_another_store() {
    let [here, there] = [(); 2].map(|()| {
        let shell = Shell::new();
        shell.ok("set -e; concertina generate random -n 2000 | concertina add - --name t
            { echo name,kind; seq 500 | sed 's/.*\\(.\\)$/t&,k\\1/'; } | concertina add - --to t");
        shell
    });
    here.ok("set -e; concertina mark add hidden t --match 7$; concertina mark edit hidden t --hide; concertina mark add old t --match 33
        concertina saved add close t --focus t77 --color-by kind; concertina saved add areas t --layout treemap
        concertina mark edit old t --rename shown; concertina saved export t -o views.json; concertina mark export t -o marks.tsv");
    ["views.json", "marks.tsv"].iter().for_each(|file| there.write(file, here.read(file)));
    assert_eq!(there.json("concertina saved import t views.json")["names"], json!(["areas", "close"]));
    there.ok("concertina mark import t marks.tsv");
    for view in ["close", "areas"] {
        let [wanted, found] = [&here, &there].map(|shell| {
            shell.ok(&format!("concertina render t --saved {view} --size 500x400 -o t.png"));
            shell.picture("t.png")
        });
        assert!(wanted == found, "{view}");
    }
    assert_eq!(there.ok("concertina saved import t views.json").stderr, "");
    let taken = there.ok("concertina saved add areas t && concertina saved import t views.json").stderr;
    assert!(taken.contains("\"areas\" is left out"), "{taken}");

    let other = "concertina generate random -n 50 | concertina add - --name u; concertina saved export t --view close";
    let warnings = here.ok(&format!("{other} | concertina saved import u -")).stderr;
    assert!(
        warnings.contains("starts from the whole tree") && warnings.contains("the field \"kind\""),
        "{warnings}"
    );
    assert_eq!(here.json("concertina saved ls u"), json!(["close"]));
    here.fails("concertina saved import u marks.tsv", 1, "not a file of exported views");
    here.fails(
        "sed 's/\"top\": 0/\"top\": 99999/' views.json | concertina saved import t -",
        1,
        "is damaged",
    );
}

#[test]
fn the_names_of_a_thousand_sets_are_matched_in_one_pass_whatever_the_order_of_the_rows() {
    let shell = Shell::new();
    let row = |index: u32| format!("s{}\t\tleaf\tt{}\n", index % 1000, index % 1700 + 1);
    let rows = String::from_iter((0..5000).map(row));
    shell.write("marks.tsv", format!("set\tcolor\tkind\tname\tfirst_leaf\tlast_leaf\tleaves\tid\n{rows}"));
    shell.ok("concertina generate random -n 2000 | concertina add - --name t");
    let log = shell.ok("RUST_LOG=info concertina mark import t marks.tsv").stderr;
    assert_eq!(log.lines().filter(|line| line.contains(" match{")).count(), 1, "{log}");
    let sets = shell.json("concertina mark ls t");
    assert!((0..1000).all(|set| sets[set]["name"] == format!("s{set}") && sets[set]["leaves"] == 5));
    assert_eq!(shell.ok("concertina mark show s7 t | sort").stdout, "t1008\nt1308\nt308\nt608\nt8\n");
}
