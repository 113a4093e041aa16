//! Files that other programs wrote, with counts that other programs made.

use crate::shell::{Shell, quoted, shared_data};

#[test]
fn every_newick_file_gives_its_counts() {
    let Some(data) = shared_data("every_newick_file_gives_its_counts") else { return };
    let (table, mut files) = (std::fs::read_to_string(data.join("EXPECTED.tsv")).unwrap(), 0);
    for row in table.lines().map(|line| line.split('\t').collect::<Vec<_>>()) {
        let [path, "newick" | "nhx" | "newick-extended", _, trees, nodes, leaves, depth, length, ..] =
            row[..]
        else {
            continue;
        };
        let shell = Shell::new();
        let added = shell.json(&format!("concertina add --name t {}", quoted(&data.join(path))));
        assert_eq!(added["trees_in_file"].to_string(), trees, "{path}");
        let again = shell.json("concertina export t | concertina add -");
        for found in [added, again] {
            let counts = ["nodes", "leaves", "max_depth"].map(|key| found[key].to_string());
            assert_eq!(counts, [nodes, leaves, depth], "{path}");
            match (found["total_length"].as_f64(), length.parse::<f64>()) {
                (Some(found), Ok(wanted)) => {
                    assert!((found - wanted).abs() <= 1e-8 * wanted, "{path}: {found}")
                }
                (found, wanted) => assert_eq!(found, wanted.ok(), "{path}"),
            }
        }
        assert!(shell.json("concertina render t -o t.svg")["primitives"].as_u64().unwrap() > 3, "{path}");
        files += 1;
    }
    assert!(files >= 30, "only {files} Newick rows were found");
}
