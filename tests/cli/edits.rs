//! What `derive` and the export of a selection do with mutations, supports and the names of clades.

use std::collections::BTreeMap;

use crate::shell::{Shell, quoted, shared_data};

/// Adds a tree as `t`, runs `derive` with these flags, and gives the new tree and the messages.
#[track_caller]
fn derived(text: &str, flags: &str) -> (String, String) {
    let shell = with_tree(text);
    let messages = shell.ok(&format!("concertina derive t {flags}")).stderr;
    (shell.ok("concertina export t").stdout.trim().to_owned(), messages)
}

fn with_tree(text: &str) -> Shell {
    let shell = Shell::new();
    shell.write("t", text);
    shell.ok("concertina add t");
    shell
}

/// Gives a field's value at each named node.
fn by_name(shell: &Shell, reference: &str, field: &str) -> BTreeMap<String, String> {
    let mut table = shell.node_table(reference);
    table.remove("name").unwrap().into_iter().zip(table.remove(field).unwrap()).collect()
}

const AUSPICE: &str = r#"{"version":"v2","meta":{},"tree":{"name":"NODE_0","node_attrs":{"div":0},"children":[
    {"name":"NODE_1","node_attrs":{"div":2},
     "branch_attrs":{"mutations":{"nuc":["G3A","T4C"],"S":["D1G"]},"labels":{"clade":"X1","aa":"S: D1G"}},"children":[
        {"name":"p","node_attrs":{"div":3},"branch_attrs":{"mutations":{"nuc":["A1G"],"S":["G1N"]}}},
        {"name":"q","node_attrs":{"div":3},"branch_attrs":{"mutations":{"nuc":["A3G"]}}}]},
    {"name":"r","node_attrs":{"div":1},"branch_attrs":{"mutations":{"nuc":["A5T"]}}},
    {"name":"s","node_attrs":{"div":1}}]}}"#;

#[test]
fn a_removed_fork_hands_its_mutations_and_its_clade_down() {
    let shell = with_tree(AUSPICE);
    shell.ok("concertina derive t --drop --leaf q --name derived");
    for format in ["newick", "nexus"] {
        shell.ok(&format!(
            "concertina export t --match '^[prs]$' --format {format} | concertina add - --name {format}"
        ));
    }
    for reference in ["derived", "newick", "nexus"] {
        let of_p = ["length", "mutations", "aa_mutations", "clade_label"]
            .map(|field| by_name(&shell, reference, field)["p"].clone());
        assert_eq!(of_p, ["3", "G3A, T4C, A1G", "S:D1N", "X1"], "{reference}");
        assert!(!shell.node_table(reference).contains_key("aa_label"));
    }
    shell.ok("concertina derive t --drop --leaf p --name undone && concertina derive t --keep --leaf p --leaf q --name top");
    assert_eq!(by_name(&shell, "undone", "mutations")["q"], "T4C");
    assert_eq!(by_name(&shell, "top", "mutations")["NODE_1"], "G3A, T4C");
}

#[test]
fn rerooting_turns_mutations_around_and_gives_the_root_those_above_it() {
    let shell = with_tree(AUSPICE);
    let messages = shell.ok("concertina derive t --reroot p").stderr;
    assert_eq!(shell.column("t", "name"), "|p|NODE_1|q|NODE_0|r|s");
    assert_eq!(shell.column("t", "mutations"), "G3A, T4C|A1G||A3G|A3G, C4T|A5T|");
    assert_eq!(shell.column("t", "aa_mutations"), "S:D1G|S:G1N|||S:G1D||");
    assert!(messages.contains("\"clade_label=X1\"") && !messages.contains("one branch off"), "{messages}");
    let (_, messages) = derived("(a,b,(c,(d,e)):1[&mutations=\"ins7:AC, masked\"]);", "--reroot e");
    assert!(
        messages.contains("could not be turned around") && messages.contains(": 1 (\"ins7:AC\")"),
        "{messages}"
    );
}

#[test]
fn supports_go_with_their_branches_however_they_are_written() {
    let tree = |[x, y, z]: [&str; 3]| format!("(a:1,b:1,(c:1,(d:1,(e:1,f:2){z}){y}){x});");
    let turned = |[x, y, z]: [&str; 3]| format!("(f:1,(e:1,(d:1,(c:1,(a:1,b:1){x}){y}){z}):1);");
    for pattern in [
        "[&label=N]:1",
        "[&gCF=\"N\",sCF=\"N.5\",gCF/gDF1=\"N/2\"]:1",
        ":1[&gCF=N]",
        ":1[&&NHX:B=N]",
        ":1[N]",
        "[&posterior=0.N,rate=N]:1",
    ] {
        let labels =
            ["51", "72", "93"].map(|value| pattern.replace('N', value).replace(&format!("{value}HX"), "NHX"));
        let labels = labels.each_ref().map(String::as_str);
        assert_eq!(derived(&tree(labels), "--reroot f"), (turned(labels), String::new()), "{pattern}");
    }

    let compound = tree(["UID1|Alpha|0.51:1", "UID2||0.72:1", "UID3|Beta|0.93:1"]);
    let (new, messages) = derived(&compound, "--reroot f");
    assert_eq!(new, "(f:1,(e:1,(d:1,(c:1,(a:1,b:1)||0.51:1)UID1||0.72:1)UID2||0.93:1)UID3||:1);");
    assert!(
        ["\"Alpha\"", "\"Beta\"", "--owner name="].iter().all(|words| messages.contains(words)),
        "{messages}"
    );
    assert!(derived(&compound, "--reroot f --owner name=node").0.ends_with("UID3|Beta|0.93:1);"));
}

#[test]
fn a_field_of_unknown_kind_gets_a_warning_until_the_user_says_what_it_describes() {
    const TREE: &str = "(a,b,(c,(d,e)[&score=2,height=1])[&score=1,height=2]);";
    let (new, messages) = derived(TREE, "--reroot e");
    assert_eq!(new, "(e,(d,(c,(a,b))[&score=1,height=2])[&score=2,height=1]);");
    assert!(
        messages.contains("of \"score\" stayed") && messages.contains("--owner FIELD=branch"),
        "{messages}"
    );
    assert_eq!(derived(TREE, "--reroot e --owner score=node"), (new, String::new()));
    let on_branches = "(e,(d,(c,(a,b)[&score=1])[&height=2,score=2])[&height=1]);";
    assert_eq!(derived(TREE, "--reroot e --owner score=branch"), (on_branches.to_owned(), String::new()));

    let shell = with_tree(TREE);
    shell.ok("concertina derive t --ladderize --owner score=branch && concertina derive t --reroot e");
    assert_eq!(shell.ok("concertina export t").stdout.trim(), on_branches, "the answer is remembered");
    shell.fails("concertina derive t --reroot a --owner scores=node", 1, "did you mean \"score\"");
    shell.fails("concertina derive t --reroot a --owner score=twig", 2, "FIELD=branch");
}

#[test]
fn a_table_of_supports_goes_with_the_branches_and_one_of_samples_stays() {
    let shell = with_tree("(a,b,(c,(d,e)Node2)Node1);");
    shell.write("nodes.tsv", "id\tbootstrap\tplace\nNode1\t51\tx\nNode2\t72\ty\na\t\tz\n");
    shell.write("samples.tsv", "id\tmutations\ne\tA1G\nd\tA1T\n");
    shell.ok("concertina add nodes.tsv --to t && concertina add samples.tsv --to t");
    for flags in ["--reroot e", "--order-like t"] {
        shell.ok(&format!("concertina derive t {flags}"));
        let columns = ["name", "bootstrap", "place", "mutations"].map(|title| shell.column("t", title));
        assert_eq!(
            columns,
            ["|e|Node2|d|Node1|c||a|b", "||||72||51||", "||y||x|||z|", "|A1G||A1T|||||"],
            "{flags}"
        );
    }
}

#[test]
fn the_name_of_a_clade_goes_with_its_leaves_or_is_dropped_aloud() {
    const TREE: &str = "(((a,b),c)Alpha[&rank=genus],((d,e)Gamma,f)Beta[&rank=family],g)All;";
    let (new, messages) = derived(TREE, "--reroot a");
    assert_eq!(new, "(a,(b,(c,(((d,e)Gamma,f)Beta[&rank=family],g))))All;");
    assert!(messages.contains(": 1 (\"Alpha\")"), "{messages}");
    let (new, messages) = derived(TREE, "--drop --leaf c --leaf f");
    assert_eq!(new, "((a,b)Alpha[&rank=genus],(d,e)Gamma,g)All;");
    assert!(messages.contains(": 1 (\"Beta\")"), "{messages}");
}

#[test]
fn an_outgroup_may_span_the_old_root_and_should_be_monophyletic() {
    const TREE: &str = "(a:1,b:2,((c:1,d:1)88:0.5,(e:1,f:1)77:0.25)99:4);";
    let wanted = "((a:1,b:2)99:2,((c:1,d:1)88:0.5,(e:1,f:1)77:0.25)99:2);";
    for flags in ["--reroot a --reroot b", "--outgroup --match '^[ab]$'"] {
        assert_eq!(derived(TREE, flags), (wanted.to_owned(), String::new()));
    }
    for (flags, others) in
        [("--reroot c --reroot e", "2 (\"d\", \"f\")"), ("--reroot a --reroot c", "2 (\"b\", \"d\")")]
    {
        let (_, messages) = derived(TREE, flags);
        assert!(messages.contains("not monophyletic") && messages.contains(others), "{messages}");
    }
}

#[test]
fn lengths_add_up_as_on_paper_and_missing_ones_are_counted() {
    const TREE: &str = "((a:0.1,b:0.7):0.2,c:0.6);";
    assert_eq!(derived(TREE, "--drop --leaf b").0, "(a:0.3,c:0.6);");
    assert_eq!(with_tree(TREE).ok("concertina export t --leaf a --leaf c").stdout, "(a:0.3,c:0.6);\n");
    assert_eq!(derived(TREE, "--midpoint"), ("((a:0.1,b:0.7):0.05,c:0.75);".to_owned(), String::new()));
    let (_, messages) = derived("((a:1,b):2,c:-1,d:1);", "--midpoint");
    assert!(messages.contains("counted as 0 for the midpoint: 2"), "{messages}");
}

#[test]
fn the_id_of_an_inner_node_stands_for_its_clade() {
    assert_eq!(derived("((a,b)x,(c,d));", "--keep --id 4").0, "(c,d);");
    assert_eq!(derived("((a,b)x,(c,d));", "--drop --id 4").0, "(a,b)x;");
    with_tree("((a,b)x,c);").fails("concertina derive t --keep --match x", 1, "--clade takes it");
}

#[test]
fn plain_newick_has_the_supports_that_the_picture_shows() {
    let shell =
        with_tree("((a[&posterior=1]:1,b:1)[&posterior=0.9,height=2]:1,(c:1,d:1)Named[&posterior=0.5]:1);");
    let plain = shell.ok("concertina export t --plain");
    assert_eq!(plain.stdout, "((a:1,b:1)0.9:1,(c:1,d:1)Named:1);\n");
    assert!(plain.stderr.contains("supports left out") && plain.stderr.contains(": 1"), "{}", plain.stderr);
    assert_eq!(with_tree("((a,b):1[88],c);").ok("concertina export t --plain").stdout, "((a,b)88:1,c);\n");
}

#[test]
fn branch_marks_are_written_as_paml_and_hyphy_read_them() {
    let shell =
        with_tree("((a,b):1[&paml_mark=\"$1\",rate=2],c:2[&hyphy_tag=Test],d:3[&paml_mark=\"x);\"]);");
    assert_eq!(shell.ok("concertina export t --plain").stdout, "((a,b):1 $1,c{Test}:2,d:3);\n");
    assert!(
        shell.ok("concertina export t").stdout.starts_with("((a,b):1 $1[&rate=2],c{Test}:2,d:3[&paml_mark=")
    );
}

#[test]
fn a_file_name_never_promises_another_format_than_is_written() {
    let shell = with_tree("((a,b),c);");
    for name in ["x.pb", "x.json", "x.phy", "x.pb.gz", "x.XML", "x.pdf"] {
        shell.fails(&format!("concertina export t -o {name}"), 2, "but Newick would be written");
        assert!(!shell.path(name).exists());
    }
    for line in ["mark export t -o x.json", "compare t t --nodes x.nwk", "generate star -n 3 -o x.fasta"] {
        shell.fails(&format!("concertina {line}"), 2, "promises");
    }
    shell.ok("concertina export t --format newick -o x.phy && concertina export t -o x.tre");
    assert_eq!([shell.read("x.phy"), shell.read("x.tre")], [b"((a,b),c);\n"; 2]);
}

/// Gives each leaf's differences from the reference, as its node table implies them.
fn genotypes(shell: &Shell, reference: &str, prefix: &str) -> BTreeMap<String, BTreeMap<u32, char>> {
    let table = shell.node_table(reference);
    let genotype = |leaf: usize| {
        let mut changes = BTreeMap::new();
        for id in std::iter::successors(Some(leaf), |&id| table["parent"][id].parse().ok()) {
            for change in table["mutations"][id].rsplit(", ").filter(|text| text.contains(char::is_numeric)) {
                let (from, to) = (change.chars().next().unwrap(), change.chars().last().unwrap());
                changes.entry(change[1..change.len() - 1].parse().unwrap()).or_insert([from, to])[0] = from;
            }
        }
        let differences = changes.into_iter().filter(|(_, [from, to])| from != to);
        (table["name"][leaf].clone(), differences.map(|(site, [_, to])| (site, to)).collect())
    };
    (0..table["name"].len()).filter(|&id| table["name"][id].starts_with(prefix)).map(genotype).collect()
}

#[test]
fn welsh_genomes_keep_their_sequences_through_pruning_and_rerooting() {
    let Some(data) = shared_data("welsh_genomes_keep_their_sequences") else { return };
    let shell = Shell::new();
    shell.ok(&format!(
        "concertina add --name t {}",
        quoted(&data.join("trees/large/sarscov2_2021-03-18_usher.pb.gz"))
    ));
    let wanted = genotypes(&shell, "t", "Wales/");
    shell.ok("concertina derive t --keep --match ^Wales/ --name wales && concertina derive wales --midpoint");
    assert!(wanted.len() > 10_000);
    assert!(
        genotypes(&shell, "wales@1", "Wales/") == wanted && genotypes(&shell, "wales@2", "Wales/") == wanted
    );
}

#[test]
fn rerooting_gtdb_within_a_genus_does_not_give_its_name_to_all_bacteria() {
    let Some(data) = shared_data("rerooting_gtdb_within_a_genus") else { return };
    let shell = Shell::new();
    shell.ok(&format!("concertina add --name t {}", quoted(&data.join("pairs/gtdb_bac120/r207.tree.gz"))));
    assert!(shell.ok("concertina derive t --reroot G000006945").stderr.contains("were dropped"));
    let [old, new] = ["t@1", "t@2"].map(|reference| by_name(&shell, reference, "leaves"));
    assert!(old.contains_key("g__Salmonella") && !new.contains_key("g__Salmonella"));
    assert!(
        new.len() + 20 > old.len()
            && new.iter().all(|(name, leaves)| name.is_empty() || old[name] == *leaves)
    );
}

#[test]
fn a_tree_is_unrooted_rotated_collapsed_and_given_new_lengths() {
    const TREE: &str = "[&R]((a:1,b:1)60:0.1[&mutations=A1G],((c:1,d:1)Delta:1[40][&mutations=C2T],e:1)50:0.2[&mutations=C3T]);";
    let unrooted = "[&U](a:1,b:1,((c:1,d:1)Delta:1[40][&mutations=C2T],e:1)50:0.3[&mutations=\"G1A, C3T\"])[&mutations=A1G];";
    assert_eq!(derived(TREE, "--unroot").0, unrooted);
    assert_eq!(derived("(a:1,(b:1,c:1)90:2);", "--unroot").0, "(a:3,b:1,c:1);");
    with_tree("(a,b,c);").fails("concertina derive t --unroot", 1, "unrooted already");
    assert_eq!(derived("((a,b,c),(d,e));", "--rotate --clade a b").0, "((c,b,a),(d,e));");

    let (collapsed, messages) = derived(TREE, "--collapse-below 60");
    let both = "2.2[&mutations=\"C3T, C2T\"]";
    assert_eq!(
        collapsed,
        format!("[&R]((a:1,b:1)60:0.1[&mutations=A1G],c:{both},d:{both},e:1.2[&mutations=C3T]);")
    );
    assert!(messages.contains("\"Delta\""), "{messages}");
    assert!(derived("((a,b)0.9,c,d);", "--collapse-below 70").1.contains("as the greatest is 0.9"));

    let shell = with_tree(
        "(a[&num_date=2020.3,height=0,date=2021-01-01],b[&height=0.2])[&num_date=2019.1,height=1.2,date=2020-01-01];",
    );
    for (field, lengths) in [("num_date", "|1.2|"), ("height", "|1.2|1"), ("date", "|1|")] {
        let messages = shell.ok(&format!("concertina derive t --lengths {field}")).stderr;
        assert_eq!(
            (&*shell.column("t", "length"), messages.contains("no length now")),
            (lengths, field != "height")
        );
    }
}
