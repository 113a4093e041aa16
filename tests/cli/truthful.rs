//! Pictures, counts and reports say what is so, and say what they leave out.

use serde_json::json;

use crate::shell::{Shell, quoted, shared_data};

fn with_samples() -> Shell {
    let shell = Shell::new();
    let tree = "((a[&place=Peru,x=0.123456789012345],b[&place=Peru,x=7.987654321098765])95[&place=Chile],\
        (c[&place=Chile,host=pig],d[&place=Peru])80[&place=Chile])[&place=Chile];";
    shell.write("t.nwk", tree);
    shell.ok("concertina add t.nwk");
    shell
}

#[test]
fn legends_and_counts_tell_leaves_from_inner_nodes() {
    let shell = with_samples();
    shell.ok("concertina render t -o t.svg --color-by place --strip x");
    let texts = shell.svg_texts("t.svg").join("|");
    assert!(texts.contains("|3|Peru|1|Chile|") && texts.contains("|7.99|0.123"), "{texts}");
    let found = shell.ok("concertina find t place=Chile --count");
    assert_eq!((&*found.stdout, &*found.stderr), ("4\n", "note: those are 1 leaf and 3 inner nodes\n"));
    assert_eq!(shell.json("concertina find t place=Chile --count"), json!({ "count": 4, "leaves": 1 }));
    assert!(shell.ok("concertina info t").stdout.contains("support (number, only at inner nodes)"));
}

#[test]
fn the_legend_of_an_auspice_tree_counts_its_samples() {
    let Some(data) = shared_data("the_legend_of_an_auspice_tree") else { return };
    let shell = Shell::new();
    let file = quoted(&data.join("trees/other/auspice_v2_zika.json"));
    shell.ok(&format!("concertina render {file} -o t.svg --color-by country"));
    assert!(shell.svg_texts("t.svg").join("|").contains("|5|Brazil|"));
}

#[test]
fn the_longest_branch_of_gtdb_has_its_own_name() {
    let Some(data) = shared_data("the_longest_branch_of_gtdb") else { return };
    let shell = Shell::new();
    shell.ok(&format!("concertina render {} -o t.svg", quoted(&data.join("pairs/gtdb_bac120/r207.tree.gz"))));
    let svg = String::from_utf8(shell.read("t.svg")).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let names = document
        .descendants()
        .filter(|node| node.text().is_some_and(|text| text.starts_with("G0") || text.starts_with("G9")));
    let placed = names.filter_map(|node| Some((node.attribute("x")?.parse::<f64>().ok()?, node.text()?)));
    assert_eq!(placed.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1, "G000508245");
}

#[test]
fn names_that_are_left_out_or_cut_are_counted() {
    let shell = Shell::new();
    shell.ok("concertina generate random -n 1000 | concertina add - --name t");
    let figures = shell.json("concertina render t -o t.svg");
    let texts = shell.svg_texts("t.svg");
    let shown = texts.iter().filter(|text| text.starts_with('t')).count();
    assert_eq!(
        [&figures["rows"], &figures["labels_hidden"], &figures["labels_cut"]],
        [1000, 1000 - shown, 0]
    );
    assert!(texts.contains(&format!("{shown} of 1,000 names")));
    assert!(
        shell
            .ok("concertina render t -o t.svg")
            .stderr
            .contains(&format!("{} of 1,000 leaves", 1000 - shown))
    );

    shell.write("long.nwk", format!("({}:1,b:1);", "a".repeat(200)));
    assert!(shell.ok("concertina render long.nwk -o t.svg").stderr.contains("1 name is cut short"));
    assert!(!shell.svg_texts("t.svg").iter().any(|text| text.ends_with(" names")));
}

#[test]
fn a_column_that_few_rows_cover_is_not_conserved() {
    let shell = Shell::new();
    let rows: String =
        (0..20).map(|row| format!(">r{row}\n{}\n", if row == 0 { "AAAA" } else { "-NAA" })).collect();
    shell.write("a.fa", rows);
    shell.ok("concertina render a.fa -o a.png --size 800x600");
    let picture = shell.picture("a.png");
    // The pale bars behind them show how many rows have a residue.
    let height = |x: usize| (31..51).filter(|&y| picture.at(x, y)[0] < 170).count();
    assert_eq!([200, 370, 540, 710].map(height), [1, 1, 20, 20]);
}

#[test]
fn a_search_that_finds_nothing_hints_at_the_likely_mistake() {
    let shell = with_samples();
    shell.write("a.fa", ">a\nGAGG\n>b\nGGGA\n");
    shell.ok("concertina add a.fa --to t");
    for (line, words) in [
        ("find t plcae=Peru", "did you mean \"place\"?"),
        ("find t place=peru", "did you mean \"Peru\"?"),
        ("find t 'place=Peru AND host=pig'", "taken as one value"),
        ("find t '^a'", "not as a regular expression"),
        ("find t --motif G.GG", "N stands for any residue"),
        ("mark add s t --where 'place=Peru and host=pig'", "taken as one value"),
        ("mark add s t --match nobody", "holds no node"),
        ("mark add u t --leaf a && concertina mark combine v t --intersection s u", "holds no node"),
    ] {
        let messages = shell.ok(&format!("concertina {line}")).stderr;
        assert!(messages.contains(words), "{line}: {messages}");
    }
    assert_eq!(shell.ok("concertina find t nobody").stderr, "");
    shell.fails("concertina render t -o t.png --color-by Place", 1, "did you mean \"place\"?");
}

#[test]
fn each_changed_clade_is_reported_once_and_namesakes_are_not_gone() {
    let shell = Shell::new();
    shell.write("t.nwk", "(((a,b,c)split,(d,e)),((f,g)grown,h),(twin,lost));");
    shell.ok("concertina add t.nwk && concertina note add t hello --clade split");
    for set in ["one", "two"] {
        shell.ok(&format!("concertina mark add {set} t --clade split && concertina mark add {set} t --clade grown --leaf twin --leaf lost"));
    }
    shell.write("t.nwk", "(((a,b),(d,e)),(f,g,h),(twin,twin,c));");
    let followed = &shell.json("concertina add t.nwk")["followed"];
    for (key, start) in [
        ("broken_clades", "split"),
        ("grown_clades", "grown"),
        ("gone_leaves", "lost"),
        ("unmatched_leaves", "twin"),
    ] {
        let example = followed[key]["examples"][0].as_str().unwrap();
        assert_eq!(followed[key]["count"], 1, "{key}");
        assert!(example.contains(start) && example.contains("marked in \"two\", \"one\""), "{example}");
    }
}
