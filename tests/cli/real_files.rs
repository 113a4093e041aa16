//! Files that other programs wrote, with counts that other programs made.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use serde_json::json;

use crate::shell::{Shell, quoted, shared_data};

/// Reads the rows of `EXPECTED.tsv` of one kind.
fn expected(data: &Path, kind: &str) -> Vec<Vec<String>> {
    let table = std::fs::read_to_string(data.join("EXPECTED.tsv")).unwrap();
    let rows = table.lines().map(|line| line.split('\t').map(str::to_owned).collect::<Vec<_>>());
    rows.filter(|row| row[2] == kind).collect()
}

#[test]
fn every_tree_gives_its_counts_and_comes_back_whole() {
    let Some(data) = shared_data("every_tree_gives_its_counts_and_comes_back_whole") else { return };
    let rows = expected(&data, "tree");
    assert!(rows.len() >= 56, "only {} trees were found", rows.len());
    for row in &rows {
        let [path, format, _, trees, nodes, leaves, depth, length, .., remark] = &row[..] else {
            panic!("{row:?}")
        };
        let shell = Shell::new();
        let added = shell.json(&format!("concertina add --name t {}", quoted(&data.join(path))));
        assert_eq!(added["trees_in_file"].to_string(), *trees, "{path}");
        let counts = ["nodes", "leaves", "max_depth"].map(|key| added[key].to_string());
        let table = shell.node_table("t");
        let mut length = length.parse::<f64>().ok();
        match format.as_str() {
            // The other programs have counted the embedded Newick, whose lengths are not UShER's. The root has no
            // branch, so its mutations add no length.
            "usher-pb" => {
                assert!(
                    remark.ends_with(&format!("; {} samples when expanded", counts[1])),
                    "{path}: {counts:?}"
                );
                length = Some(
                    table["mutations"].iter().skip(1).flat_map(|list| list.split_terminator(',')).count()
                        as f64,
                );
            }
            // They have also counted each of the 14 references to a hybrid as a leaf.
            "newick-extended" => {
                assert_eq!([&counts[0], &counts[1]], ["67", "20"], "{path}");
                length = added["total_length"].as_f64().filter(|&found| Some(found) < length);
            }
            _ => assert_eq!(counts.each_ref(), [nodes, leaves, depth], "{path}"),
        }
        match (added["total_length"].as_f64(), length) {
            (Some(found), Some(wanted)) => {
                assert!((found - wanted).abs() <= 1e-8 * wanted, "{path}: {found}")
            }
            (found, wanted) => assert_eq!(found, wanted, "{path}"),
        }
        assert!(shell.json("concertina render t -o t.svg")["primitives"].as_u64().unwrap() > 3, "{path}");
        let is_large = nodes.parse::<u32>().unwrap() > 50_000;
        for format in ["newick", "nexus", "tsv"].into_iter().take(if is_large { 1 } else { 3 }) {
            shell.ok(&format!("concertina export t --format {format} | concertina add - --name {format}"));
            assert!(shell.node_table(format) == table, "{path} as {format}");
        }
    }
}

#[test]
fn every_alignment_gives_its_counts_and_comes_back_whole() {
    let Some(data) = shared_data("every_alignment_gives_its_counts_and_comes_back_whole") else { return };
    let rows = expected(&data, "alignment");
    assert!(rows.len() >= 23, "only {} alignments were found", rows.len());
    for row in &rows {
        let (shell, [path, .., rows, columns, remark]) = (Shell::new(), &row[..]) else { panic!("{row:?}") };
        let added = shell.json(&format!("concertina add --name t {}", quoted(&data.join(path))));
        let [height, width] = ["rows", "columns"].map(|key| added[key].to_string());
        let is_declared = rows.is_empty() && remark.ends_with(&format!("ntax={height} nchar={width}"));
        // HH-suite's rows of secondary structure are no sequences.
        let rows = &if remark.contains("3 pseudo-rows") {
            (rows.parse::<u32>().unwrap() - 3).to_string()
        } else {
            rows.clone()
        };
        assert!(is_declared || [&height, &width] == [rows, columns], "{path}: {height} by {width}");
        shell.ok("concertina export t -o t.nex && concertina add t.nex --name again");
        let [first, again] =
            ["t", "again"].map(|name| shell.ok(&format!("concertina export {name} | tr .~ --")).stdout);
        assert!(first == again && shell.node_table("t") == shell.node_table("again"), "{path}");
    }
}

#[test]
fn the_files_of_other_programs_give_their_counts() {
    let Some(data) = shared_data("the_files_of_other_programs_give_their_counts") else { return };
    let shell = Shell::new();
    let add = |file: &str| format!("concertina add {}", quoted(&data.join("programs").join(file)));
    for (file, wanted, words) in [
        ("hyphy_CD2.nex", json!({"leaves": 10, "nodes": 17, "fields": ["hyphy_tag"]}), ""),
        ("treeio_ancseq.nex", json!({"leaves": 15, "nodes": 28}), "added apart"),
        ("icytree_ARG.nexus", json!({"leaves": 20}), "left out: 14"),
        ("phylonetworks_fish2hyb.net", json!({"leaves": 24}), "left out: 2"),
        (
            "paml_lysozymeSmall.trees",
            json!({"leaves": 7, "trees_in_file": 2, "fields": ["paml_mark"]}),
            "outside the trees",
        ),
        ("paml_bigmhc.phy", json!({"rows": 192, "columns": 810}), "line 2891"),
        ("empress_rooted-tree.qza", json!({"leaves": 770, "nodes": 1538}), ""),
        ("bioperl-live_testaln.mega", json!({"rows": 6, "columns": 144, "alphabet": "protein"}), ""),
        ("biopython_clustalw.pir", json!({"rows": 2, "columns": 2527}), ""),
        ("biopython_kalign.aln", json!({"rows": 2, "columns": 27}), ""),
    ] {
        let said = shell.ok(&format!("{} --name {file}", add(file))).stderr;
        assert!(said.contains(words) && said.is_empty() == words.is_empty(), "{file}: {said}");
        let info = shell.json(&format!("concertina info {file}"));
        wanted
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| assert_eq!(&info[key], value, "{file}: {key}"));
    }
    assert_eq!(shell.ok("concertina export hyphy_CD2.nex --format fasta | grep -c '>'").stdout, "10\n");
    assert!(
        shell
            .column("treeio_ancseq.nex-alignment", "name")
            .starts_with("|Node1|Node2|Node3|Node4|Node5|Node12|")
    );
    assert_eq!(
        shell.json(&format!("{} --to empress_rooted-tree.qza", add("empress_taxonomy.qza")))["matched"],
        770
    );
    shell.fails(&add("biopython_simple.xmfa"), 1, "XMFA");
}

#[test]
fn usher_and_taxonium_agree_on_each_sample() {
    let Some(data) = shared_data("usher_and_taxonium_agree_on_each_sample") else { return };
    let distances = |file: &str| {
        let shell = Shell::new();
        shell.ok(&format!("concertina add {} --name t", quoted(&data.join(file))));
        let table = shell.node_table("t");
        let mut from_root = vec![0.0];
        for (parent, length) in table["parent"].iter().zip(&table["length"]).skip(1) {
            from_root.push(from_root[parent.parse::<usize>().unwrap()] + length.parse::<f64>().unwrap());
        }
        let named = table["name"].iter().cloned().zip(from_root);
        named.filter(|(name, _)| name.starts_with("England")).collect::<HashMap<_, _>>()
    };
    let usher = distances("bundles/usher_tfci/tree.pb");
    // The older Taxonium file has the number of mutations as x_dist, and 84 is the greatest.
    assert_eq!((usher.len(), usher.values().copied().fold(0.0, f64::max)), (3133, 84.0));
    for file in ["tfci-2.1.24.jsonl.gz", "tfci-taxonium2.jsonl.gz"] {
        assert!(distances(&format!("studies/taxonium/{file}")) == usher, "{file}");
    }
}

/// Reads the key and the value of each row in the plainest way. These columns hold no quotes or delimiters.
fn plain_pairs(shell: &Shell, table: &str, delimiter: char, columns: [usize; 2]) -> HashMap<String, String> {
    let text = shell.ok(&format!("gzip -dcf {table}")).stdout;
    let pair = |line: &str| {
        columns.map(|column| line.split(delimiter).nth(column).unwrap_or_default().trim().to_owned()).into()
    };
    text.lines().map(pair).collect()
}

#[test]
fn every_real_table_joins_and_colours() {
    let Some(data) = shared_data("every_real_table_joins_and_colours") else { return };
    for (folder, tree, table, columns, field, kind) in [
        ("bundles/zika", "tree.nwk", "metadata.csv", [0, 2], "country", "category"),
        ("bundles/zika", "tree.nwk", "metadata.csv", [0, 1], "date", "date"),
        ("bundles/h3n2_na", "tree.nwk", "metadata.csv", [0, 1], "date", "number"),
        ("bundles/dengue2", "tree.nwk", "metadata.tsv", [0, 4], "genotype", "category"),
        ("bundles/dengue2", "tree_fasttree.nwk", "metadata.tsv", [0, 2], "country_code", "category"),
        ("bundles/archaea_16S", "tree.nwk", "metadata.csv.gz", [0, 1], "checkm_completeness", "number"),
        ("bundles/nifH_protein", "tree.nw", "metadata.tsv.gz", [0, 5], "max_annot_lvl", "category"),
        (
            "bundles/greengenes_13_8",
            "tree_97_otus.tree.gz",
            "taxonomy_97_otus.tsv.gz",
            [0, 1],
            "column_2",
            "category",
        ),
        ("pairs/web_of_life", "astral.nwk", "metadata.tsv.gz", [0, 22], "phylum", "category"),
        ("pairs/web_of_life", "concat.nwk", "metadata.tsv.gz", [0, 21], "superkingdom", "category"),
    ] {
        let shell = Shell::new();
        let delimiter = if table.contains("csv") { ',' } else { '\t' };
        let [tree, table] = [tree, table].map(|file| quoted(&data.join(folder).join(file)));
        let pairs = plain_pairs(&shell, &table, delimiter, columns);
        let report = shell
            .json(&format!("concertina add {tree} --name t > /dev/null && concertina add {table} --to t"));
        assert_eq!(report["field_kinds"][field], kind, "{folder}");

        let exported = shell.ok("concertina export t --format tsv").stdout;
        let rows: Vec<Vec<_>> = exported.lines().map(|line| line.split('\t').collect()).collect();
        let column = rows[0].iter().position(|title| *title == field).unwrap();
        let leaves: Vec<_> = rows.iter().filter(|row| row[4] == "1" && !row[2].is_empty()).collect();
        let matched = leaves.iter().filter(|row| pairs.contains_key(row[2])).count();
        assert!(
            leaves.iter().all(|row| row[column] == pairs.get(row[2]).map_or("", |value| value)),
            "{folder}"
        );
        assert!(
            matched > leaves.len() * 9 / 10 && report["matched"] == matched,
            "{folder}: {matched}, {report}"
        );
        assert_eq!(report["unmatched_leaves"], leaves.len() - matched, "{folder}");

        // Three rows for each leaf, where a picture can have that many. Its tip then has the colour of its value.
        if leaves.len() < 11_000 && kind == "category" {
            shell.ok(&format!(
                "concertina render t --color-by {field} --bare --cladogram --size 400x{} -o t.png",
                3 * leaves.len()
            ));
            let picture = shell.picture("t.png");
            let mut colors = HashMap::new();
            for (rank, row) in leaves.iter().enumerate() {
                let tip = picture.at(399, 3 * rank + 1);
                assert!(
                    *colors.entry(row[column]).or_insert(tip) == tip
                        && (tip == [0; 3]) == row[column].is_empty(),
                    "{row:?}"
                );
            }
            let values = colors.keys().filter(|value| !value.is_empty()).count();
            assert_eq!(
                colors.values().filter(|color| **color != [0; 3]).collect::<HashSet<_>>().len(),
                values.min(21),
                "{folder}"
            );
        }
    }
}
