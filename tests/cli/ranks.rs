//! Ranks from lineages in tables and from the labels of inner nodes, and tables of lineages as trees.

use serde_json::json;

use crate::dialects::add;
use crate::formats::exported;
use crate::shell::{Shell, quoted, shared_data};

const LINEAGES: &str = "\
Feature ID\tTaxon\tConfidence
a\tk__Bacteria; p__Firmicutes; c__Bacilli; o__\t0.9
b\tk__Archaea; p__Euryarchaeota\t0.8
c\tk__Bacteria; p__Firmicutes; c__; o__\t1
d\tUnassigned\t0.3
";

#[test]
fn labels_reach_their_leaves_and_stay_with_them_in_derived_trees() {
    let shell = Shell::new();
    add(&shell, "t", "(((a,b)'99:p__One; c__First',c)d__All,((d,e)c__Second,f)'80:p__Two');");
    let of_leaves =
        |reference: &str, rank: &str| exported(&shell, &format!("{reference} --leaves --select name,{rank}"));
    let phyla = "name phylum a p__One b p__One c d p__Two e p__Two f p__Two";
    assert_eq!(Vec::from_iter(of_leaves("t", "phylum").split_whitespace()).join(" "), phyla);
    assert_eq!(exported(&shell, "t --format names --clade c__First"), "a b");
    assert!(!exported(&shell, "t").contains("phylum"));
    shell.ok("concertina derive t --reroot d && concertina derive t --keep --leaf a --leaf d --leaf e");
    assert_eq!(
        shell
            .ok(
                "concertina find t --query 'class = c__Second and phylum = p__Two or domain = d__All' --count"
            )
            .stdout,
        "3\n"
    );
}

#[test]
fn a_column_of_lineages_gives_ranks_and_by_itself_a_tree() {
    let shell = Shell::new();
    shell.write("taxa.tsv", LINEAGES);
    add(&shell, "t", "(a,b,c,d);");
    shell.ok("concertina render t taxa.tsv --color-by phylum -o t.svg");
    assert_eq!(
        shell.json("concertina info t")["fields"],
        json!(["Taxon", "Confidence", "kingdom", "phylum", "class"])
    );
    assert_eq!(shell.column("t", "class"), "|c__Bacilli|||");
    shell.ok("concertina field rm t kingdom && concertina field split t Taxon --prefix gg_");
    assert_eq!(shell.json("concertina derive t --ladderize")["fields"].as_array().unwrap().len(), 7);

    assert_eq!(shell.json("concertina add taxa.tsv")["format"], "lineages");
    assert_eq!(
        exported(&shell, "taxa --plain"),
        "((d)Unassigned,((b)p__Euryarchaeota)k__Archaea,((c,(a)c__Bacilli)p__Firmicutes)k__Bacteria);"
    );
    assert_eq!(
        shell.ok("concertina find taxa --query 'phylum = p__Firmicutes and Confidence < 1'").stdout,
        "a\n"
    );
}

#[test]
fn real_taxonomies_have_their_ranks() {
    let Some(data) = shared_data("real_taxonomies_have_their_ranks") else { return };
    let shell = Shell::new();
    let file = |name: &str| quoted(&data.join(name));
    shell.ok(&format!(
        "concertina render {} --color-by phylum -o gtdb.svg",
        file("pairs/gtdb_bac120/r207.tree.gz")
    ));
    assert_eq!(
        shell.json("concertina count r207 --by phylum")[0],
        json!({"phylum": "p__Proteobacteria", "leaves": 17350})
    );
    let count =
        |flags: &str| shell.json(&format!("concertina count r207 {flags}"))[0]["leaves"].as_u64().unwrap();
    assert_eq!(count("--clade c__Halanaerobiia"), count("--query 'class = c__Halanaerobiia'"));
    assert_eq!(
        shell.json(&format!("concertina add {}", file("bundles/greengenes_13_8/taxonomy_97_otus.tsv.gz")))["leaves"],
        99322
    );
}

#[test]
fn a_table_of_lineages_may_have_blank_rows_and_its_columns_in_any_order() {
    let shell = Shell::new();
    shell.write(
        "t.tsv",
        "Confidence\tTaxon\tFeature ID\n0.9\td__Archaea; p__X\tf1\n\t\t\n1\tUnassigned\tf2\n\n\n\n",
    );
    shell.ok("concertina add t.tsv");
    assert_eq!(shell.ok("concertina export t --format names | sort").stdout, "f1\nf2\n");
}
