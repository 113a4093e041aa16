//! `--query`, `count`, `nearest`, `distance` and `mutations`.

use serde_json::json;

use crate::shell::{Shell, quoted, shared_data};

fn with_samples() -> Shell {
    let shell = Shell::new();
    let tree = "((a:1,b:2[&mutations=\"T5C, A9G\"])ab:1[&mutations=C5T,aa_mutations=\"S:N2Y\"],(c:1[&mutations=C5T],d:0.5):0.25,e:4);";
    shell.write("t.nwk", tree);
    let rows = [
        "a,Peru,2021-01-03,1",
        "b,Peru,2021-01-04,2",
        "c,=Chile,2020-XX-XX,3",
        "d,Costa Rica,2021-02-01,",
        "e,,,5",
    ];
    shell.write("t.csv", format!("id,country,date,sample age\n{}\n", rows.join("\n")));
    shell.ok("concertina add t.nwk && concertina add t.csv --to t");
    shell
}

#[test]
fn a_query_selects_leaves_wherever_a_selection_is_taken() {
    let shell = with_samples();
    shell.ok("concertina mark add ours t --query 'country = Peru' && concertina derive t --drop --query 'name = e' --name u");
    shell.write("t.fa", ">a\nACGT\n>b\nAGGT\n>c\nA-GT\n");
    shell.ok("concertina add t.fa --to t");
    for (query, names) in [
        ("country = Peru or date < 2021 and `sample age` > 3", "ab"),
        ("NOT country = Peru AND distance >= 1.25", "ce"),
        ("country != Peru", "cd"),
        ("country = “Costa Rica”", "d"),
        ("set(ours) and not carries(C5T)", "b"),
        ("carries(5C)", "bde"),
        ("carries(S:2Y) or mutated(C5T)", "abc"),
        ("carries(A77G)", ""),
        ("site:5 in (t, -)", "ac"),
        ("clade(c, d) or under(name = ab)", "abcd"),
        ("nearest(a, 2)", "bd"),
        ("within(c, 1.5)", "d"),
        ("absent_from(u)", "e"),
        ("motif(GGT)", "b"),
    ] {
        assert_eq!(
            shell.ok(&format!("concertina find t --query '{query}'")).stdout.replace('\n', ""),
            names,
            "{query}"
        );
    }
    assert_eq!(
        shell.json("concertina find t --query 'carries(S:2Y)' --all-nodes --count"),
        json!({ "count": 3, "leaves": 2 })
    );
    assert_eq!(
        shell.ok("concertina export t --plain --query 'date = 2021'").stdout,
        "((a:1,b:2)ab:1,d:0.75);\n"
    );
    assert!(
        shell
            .ok("concertina find t --query 'country in (peru, Peru)'")
            .stderr
            .contains("did you mean \"Peru\"?")
    );
    shell.ok("concertina add t.fa --name rows");
    assert_eq!(shell.ok("concertina find rows --query 'site:2 in (g, -)'").stdout, "b\nc\n");
}

#[test]
fn a_mistake_in_a_query_is_pointed_at() {
    let shell = with_samples();
    let underlined = "did you mean \"country\"?\n  date = 2021 and contry = Peru\n                  ^^^^^^\n";
    shell.fails("concertina find t --query 'date = 2021 and contry = Peru'", 1, underlined);
    for (query, words) in [
        (
            "country = Costa Rica",
            "character 17 of the query: `and` or `or` should come here; a value with spaces",
        ),
        ("sample age > 2", "`backticks`"),
        ("caries(C5T)", "did you mean \"carries\"?"),
        ("carries(5)", "write carries(C241T)"),
        ("country > 3", "has no numbers or dates"),
        ("date = 2021-13-01", "is not a date"),
        ("(date = 2021", "`)` should come here"),
        ("name ~ \"(\"", "not a regular expression"),
        ("name = \"a", "never closed"),
        ("set(theirs)", "character 5"),
        ("site:77 = A", "no branch changes the site 77"),
        ("", "a condition should come here"),
        (&"(".repeat(10_000), "may nest 64 deep"),
        (&"not ".repeat(10_000), "may nest 64 deep"),
        (&"a".repeat(70_000), "64 KiB"),
    ] {
        shell.fails(&format!("concertina count t --query '{query}'"), 1, words);
    }
}

#[test]
fn leaves_are_counted_by_fields_and_periods() {
    let shell = with_samples();
    let count = |flags: &str| {
        shell.ok(&format!("concertina count t {flags}")).stdout.replace('\t', "|").replace('\n', " ")
    };
    assert_eq!(count(""), "leaves 5 ");
    assert_eq!(count("--by country"), "country|leaves Peru|2 |1 '=Chile|1 Costa Rica|1 ");
    assert_eq!(count("--by date:week --clade ab"), "date:week|leaves 2020-W53|1 2021-W01|1 ");
    assert_eq!(
        count("--by date:year --by site:5"),
        "date:year|site:5|leaves 2021|C|2 |C|1 2020|T|1 2021|T|1 "
    );
    assert_eq!(count("--by country --match nobody"), "country|leaves ");
    let wanted = json!([{ "date:month": null, "leaves": 2 }, { "date:month": "2021-01", "leaves": 2 }, { "date:month": "2021-02", "leaves": 1 }]);
    assert_eq!(shell.json("concertina count t --by date:month"), wanted);
    shell.fails("concertina count t --by country:year", 1, "not a field of dates");
    shell.fails("concertina count t --by contry", 1, "did you mean \"country\"?");
}

#[test]
fn neighbours_and_mutations_come_as_tables() {
    let shell = with_samples();
    assert_eq!(shell.ok("concertina nearest t a -k 3").stdout, "name\tdistance\nd\t2.75\nb\t3\nc\t3.25\n");
    assert_eq!(shell.json("concertina nearest t c --within 1.5"), json!([{ "name": "d", "distance": 1.5 }]));
    assert_eq!(shell.ok("concertina distance t b e").stdout, "7\n");
    assert_eq!(
        shell.ok("concertina mutations t").stdout,
        "mutation\torigins\tleaves\nT5C\t1\t3\nC5T\t2\t2\nA9G\t1\t1\n"
    );
    assert_eq!(
        shell.json("concertina mutations t --amino"),
        json!([{ "mutation": "S:N2Y", "origins": 1, "leaves": 2 }])
    );
    let path = shell.ok("concertina mutations t --path b").stdout;
    assert_eq!(path, "mutation\torigins\tleaves\tnode\nC5T\t2\t2\t1\nT5C\t1\t3\t3\nA9G\t1\t1\t3\n");

    shell.ok("echo '((x,x),(y,z));' | concertina add - --name plain");
    assert_eq!(shell.ok("concertina nearest plain y -k 1").stdout, "name\tdistance\nz\t2\n");
    shell.fails("concertina nearest plain x", 1, "2 nodes are named \"x\"");
    shell.fails("concertina mutations plain", 1, "has no mutations on its branches");
}

#[test]
fn carriers_in_real_trees_are_as_many_as_other_programs_find() {
    let Some(data) = shared_data("carriers_in_real_trees") else { return };
    let shell = Shell::new();
    for (name, file) in
        [("small", "bundles/usher_tfci/tree.pb"), ("large", "trees/large/sarscov2_2021-03-18_usher.pb.gz")]
    {
        shell.ok(&format!("concertina add --name {name} {}", quoted(&data.join(file))));
    }
    assert_eq!(shell.json("concertina count small --query 'carries(C241T)'")[0]["leaves"], 3098);
    assert_eq!(shell.json("concertina count large --query 'carries(C241T)'")[0]["leaves"], 353_131);
    assert!(shell.ok("concertina mutations large").stdout.contains("\nC241T\t18\t353131\n"));
}

#[test]
fn monophyly_counts_groups_and_intruders() {
    let shell = Shell::new();
    shell.write("t.nwk", "(((a[&g=x],b[&g=x]),(c[&g=y],(d[&g=y],e))),(f[&g=z],(g[&g=y],h[&g=y])));");
    let rows = shell
        .ok("concertina add t.nwk > /dev/null && concertina monophyly t --by g")
        .stdout
        .replace('\t', " ");
    assert_eq!(
        rows,
        "value leaves monophyletic groups intruders\ny 4 false 3 4\nx 2 true 1 0\nz 1 true 1 0\n"
    );
}

#[test]
fn a_table_has_the_chosen_rows_and_columns() {
    let shell = with_samples();
    shell.ok("concertina mark add ours t --leaf b && concertina note add t 'odd, \"very\"' --leaf a");
    shell.ok("concertina export t --clade ab --leaves --select 'name,parent,distance,sample age,site:5,set:ours,note' -o out.csv");
    let wanted = "name,parent,distance,sample age,site:5,set:ours,note\na,1,2,1,T,false,\"odd, \"\"very\"\"\"\nb,1,3,2,C,true,\n";
    assert_eq!(String::from_utf8(shell.read("out.csv")).unwrap(), wanted);
    assert_eq!(shell.ok("concertina export t --leaf c --select country").stdout, "country\n'=Chile\n");
    shell.fails("concertina export t --select contry", 1, "did you mean \"country\"?");
    shell.fails("concertina export t --leaves -o out.nwk", 2, "go with TSV or CSV");
    shell.fails("concertina export t --format tsv -o out.csv", 2, "promises CSV");
}

#[test]
fn auspice_and_phylip_files_come_back_as_they_went() {
    let shell = with_samples();
    shell.ok("concertina export t --format auspice -o back.json && concertina add back.json");
    for title in ["length", "mutations", "aa_mutations", "country", "date", "parent"] {
        assert_eq!(shell.column("back", title), shell.column("t", title), "{title}");
    }
    shell.ok("concertina export t --format auspice --leaf b --leaf e -o part.json");
    let part: serde_json::Value = serde_json::from_slice(&shell.read("part.json")).unwrap();
    let leaf = &part["tree"]["children"][0];
    assert_eq!(leaf["branch_attrs"]["mutations"], json!({ "nuc": ["A9G"], "S": ["N2Y"] }));
    assert_eq!([&leaf["node_attrs"]["div"], &leaf["node_attrs"]["sample age"]["value"]], [3.0, 2.0]);

    shell.write("rows.fa", ">wild duck\nAC.T\n>pig\nAGGT\n");
    shell.ok(
        "concertina add rows.fa && concertina export rows --columns 2-4 -o out.phy && concertina add out.phy",
    );
    assert_eq!(shell.read("out.phy"), b"2 3\nwild_duck   C-T\npig         GGT\n");
    assert_eq!(shell.ok("concertina export out").stdout, ">wild_duck\nC-T\n>pig\nGGT\n");
}

#[test]
fn motifs_have_classes_and_repeats_as_in_prosite() {
    let shell = Shell::new();
    shell.write("p.fa", ">a\nGKGGIGKSLL--\n>b\nGKGG-IGKTPLL\n>c\nGKGGIGKEQQQL\n");
    shell.ok("concertina add p.fa");
    for (motif, rows) in [
        ("GKGGIGK[ST]", "ab"),
        ("K-[^ST]-Q", "c"),
        ("G-K-[ST]-{P}-L.", "a"),
        ("K-x(2)-L", "ab"),
        ("I-G-K-x(3,4)-L", "bc"),
        ("I-x(0,1)-G-K-x(0,1)-L-L", "a"),
        ("G(2)-x(1,2)-K-E-Q(2,9)-L", "c"),
    ] {
        let found = shell.ok(&format!("concertina find p --motif '{motif}'"));
        assert_eq!(
            (found.stdout.replace('\n', ""), found.stderr),
            (rows.to_owned(), String::new()),
            "{motif}"
        );
    }
    for (motif, words) in
        [("<MK", "leave out < and >"), ("G[ST", "never closed"), ("Gx(3,2)", "repeats"), ("x(999)", "128")]
    {
        shell.fails(&format!("concertina find p --motif '{motif}'"), 1, words);
    }
}
