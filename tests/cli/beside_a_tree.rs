//! An alignment that is attached to a tree.

use std::collections::HashMap;

use crate::shell::{Shell, quoted, shared_data};

fn with_both() -> Shell {
    let shell = Shell::new();
    shell.write("t.nwk", "((c:1,a:1):1,(bare:1,b_b:1):1);");
    shell.write("aln.fa", ">a with words\nAAAA\n>b b\nAACA\n>c\nAAAG\n>stray\nTTTT\n");
    let joined = shell.json("concertina add t.nwk > /dev/null; concertina add aln.fa --to t");
    assert_eq!(
        ["matched", "unmatched_rows", "unmatched_leaves"].map(|key| joined[key].as_u64().unwrap()),
        [3, 1, 1]
    );
    shell
}

#[test]
fn rows_follow_the_leaves_and_what_is_missing_is_said() {
    let shell = with_both();
    assert_eq!(shell.ok("concertina export t --format fasta").stdout, ">c\nAAAG\n>a\nAAAA\n>b_b\nAACA\n");
    assert_eq!(shell.ok("concertina export t --clade a c --columns 4").stdout, ">c\nG\n>a\nA\n");
    assert_eq!(shell.ok("concertina find t --motif AC").stdout, "b_b\n");
    shell.ok("concertina render t -o t.svg");
    let texts = shell.svg_texts("t.svg").join("|");
    for words in ["|no sequence|", "1 leaf without a sequence", "1 sequence without a leaf"] {
        assert!(texts.contains(words), "{texts}");
    }
    shell.ok("concertina render t -o t.svg --no-sequences");
    assert!(!shell.svg_texts("t.svg").contains(&"consensus".to_owned()));
    shell.fails("printf '>x\\nAC\\n' | concertina add - --to t", 1, "no sequence names a leaf");
    shell.fails("concertina render t -o t.png --reference bare", 1, "no sequence to compare with");
    shell.fails("echo '(a,b);' | concertina render - -o t.png --differences", 1, "has no alignment");
}

#[test]
fn the_alignment_and_marked_cells_follow_a_new_version_and_outlast_their_source() {
    let shell = with_both();
    shell.ok("concertina mark add s t --leaf a --columns 2-3");
    shell.ok("concertina mark add own aln --leaf c --color '#fa0102'");
    shell.write("t.nwk", "(stray:1,(a:1,c:1):1);");
    assert_eq!(shell.json("concertina add t.nwk")["followed"]["alignment"], "aln@1");
    assert_eq!(shell.ok("concertina export t --set s --format fasta").stdout, ">a\nAA\n");
    shell.ok("concertina render t -o t.png --bare --size 100x30");
    assert_eq!([5, 15, 25].map(|y| shell.picture("t.png").at(98, y) == [250, 1, 2]), [false, false, true]);

    shell.ok("concertina rm aln && concertina rm t@1 && concertina derive t --ladderize --reverse");
    assert_eq!(shell.ok("concertina export t --format fasta").stdout, ">a\nAAAA\n>c\nAAAG\n>stray\nTTTT\n");
    shell.ok("concertina render t -o t.png && concertina rm t --all");
    assert!(shell.column_files().is_empty());
}

/// Reads the residues of each sequence, by the first word of each name.
fn records(fasta: &str) -> HashMap<String, String> {
    let record = |text: &str| {
        let (name, residues) = text.split_once('\n').unwrap();
        (name.split_whitespace().next().unwrap().to_owned(), residues.split_whitespace().collect())
    };
    fasta[1..].split("\n>").map(record).collect()
}

#[test]
fn every_bundle_opens_and_gives_its_residues_back() {
    let Some(data) = shared_data("every_bundle_opens_and_gives_its_residues_back") else { return };
    for (bundle, files, matched) in [
        ("zika", &["tree.nwk", "alignment.fasta.gz", "metadata.csv"][..], 86),
        ("h3n2_na", &["tree.nwk", "alignment.fasta.gz", "metadata.csv"], 476),
        ("dengue2", &["tree.nwk", "alignment.fasta.gz", "metadata.tsv"], 356),
        ("nifH_protein", &["tree.nw", "alignment.faa.gz", "metadata.tsv.gz"], 2152),
        ("archaea_16S", &["tree.nwk", "alignment.fna.gz", "metadata.csv.gz"], 1002),
        ("img_16S_16k", &["tree.nwk.gz", "alignment.fna.gz"], 16444),
        (
            "greengenes_13_8",
            &["tree_97_otus.tree.gz", "alignment_85_otus.fasta.gz", "taxonomy_97_otus.tsv.gz"],
            4797,
        ),
    ] {
        let shell = Shell::new();
        let paths =
            Vec::from_iter(files.iter().map(|file| quoted(&data.join("bundles").join(bundle).join(file))));
        shell.ok(&format!("concertina {}", paths.join(" ")));
        let read = records(&shell.ok(&format!("gzip -dc {}", paths[1])).stdout);
        let names = files.iter().map(|file| file.split('.').next().unwrap());
        for name in names.take(2) {
            let written = records(&shell.ok(&format!("concertina export {name} --format fasta")).stdout);
            assert!(
                written.len() == matched && written == read,
                "{bundle}: {name} has {} rows",
                written.len()
            );
        }
    }
}
