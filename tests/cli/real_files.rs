//! Files that other programs wrote, with counts that other programs made.

use std::collections::{HashMap, HashSet};
use std::path::Path;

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
        if format == "usher-pb" {
            assert!(
                remark.ends_with(&format!("; {} samples when expanded", counts[1])),
                "{path}: {counts:?}"
            );
        } else {
            assert_eq!(counts.each_ref(), [nodes, leaves, depth], "{path}");
        }
        match (added["total_length"].as_f64(), length.parse::<f64>()) {
            (Some(found), Ok(wanted)) => assert!((found - wanted).abs() <= 1e-8 * wanted, "{path}: {found}"),
            (found, wanted) => assert_eq!(found, wanted.ok(), "{path}"),
        }
        assert!(shell.json("concertina render t -o t.svg")["primitives"].as_u64().unwrap() > 3, "{path}");
        let table = shell.node_table("t");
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
        assert!(is_declared || [&height, &width] == [rows, columns], "{path}: {height} by {width}");
        shell.ok("concertina export t -o t.nex && concertina add t.nex --name again");
        let [first, again] =
            ["t", "again"].map(|name| shell.ok(&format!("concertina export {name} | tr .~ --")).stdout);
        assert!(first == again && shell.node_table("t") == shell.node_table("again"), "{path}");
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
