//! What Concertina writes, as other programs read it.

use crate::formats::with_samples;
use crate::shell::{Shell, in_project, quoted};

const TREE: &str = "[&R] ((a_b[&rate=0.5,hpd={1,2}]:1,'c d':[&rate=2]2)95:0.5,('Pell''s (wren), x':1e-7,Müller-1/2:3,7:1)'In_ner; x':1)root;";

#[test]
fn dendropy_and_biopython_read_the_same_tree_and_rows_back() {
    let shell = Shell::new();
    shell.write("t.nwk", TREE);
    shell.write("t.tsv", "name\tplace found\thost\na_b\tx\tUpper Vale, [north]; 'a'\nc d\ty\tbat\n");
    shell.write("t.fasta", ">a_b\nAC.T\n>c d\nAC-N\n");
    shell.ok("concertina add t.nwk && concertina add t.tsv --to t && concertina export t -o t.nex");
    shell.ok("concertina export t -o own.nwk && concertina export t --fields -o all.nwk");
    shell.ok("concertina add t.fasta --name rows && concertina export rows -o rows.nex");
    let script = quoted(&in_project("tests/peers.py"));
    let read = |file: &str| -> serde_json::Value {
        serde_json::from_str(&shell.ok(&format!("/usr/bin/python3 {script} {file}")).stdout).unwrap()
    };
    let leaves = serde_json::json!([
        ["a_b", 1.0],
        ["c d", 2.0],
        ["Pell's (wren), x", 1e-7],
        ["Müller-1/2", 3.0],
        ["7", 1.0]
    ]);
    for file in ["own.nwk", "all.nwk", "t.nex"] {
        let found = read(file);
        assert_eq!(found["dendropy"]["leaves"], leaves, "{file}");
        assert_eq!(found["dendropy"]["inner"], serde_json::json!(["root", "95", "In_ner; x"]), "{file}");
        assert_eq!(found["dendropy"]["attributes"][1]["rate"], "2", "{file}");
        assert_eq!(found["dendropy"]["attributes"][1]["host"] == "bat", file != "own.nwk", "{found}");
        assert_eq!(found["biopython"]["lengths"], serde_json::json!([1.0, 2.0, 1e-7, 3.0, 1.0]), "{file}");
        assert_eq!(found["biopython"]["sizes"], serde_json::json!([5, 2, 3]), "{file}");
    }
    let rows = serde_json::json!([["a_b", "AC-T"], ["c d", "AC-N"]]);
    assert_eq!(read("rows.nex"), serde_json::json!({ "dendropy": rows, "biopython": rows }));
}

#[test]
fn a_pdf_has_real_text_and_shows_the_same_picture() {
    let shell = with_samples();
    shell.write("t.nwk", TREE);
    shell.ok("concertina render t.nwk --size 600x300 -o t.pdf");
    let outcome = shell.ok("pdftotext t.pdf -");
    assert!(
        ["Pell's (wren), x", "Müller-1/2", "95"].iter().all(|text| outcome.stdout.contains(text)),
        "{}",
        outcome.stdout
    );
    assert_eq!(outcome.stderr, "");

    // The second has too many runs of one colour to draw each, and is embedded as pixels.
    shell.ok("concertina generate genomes -n 300 --columns 600 -o g.fasta");
    for file in ["both.nex", "g.fasta"] {
        shell.ok(&format!(
            "for to in t.pdf t.png; do concertina render {file} --bare --size 600x300 -o $to; done"
        ));
        shell.ok("pdftoppm -r 288 -aaVector no -png -singlefile t.pdf seen");
        let wanted = shell.picture("t.png");
        let seen = shell.picture("seen.png");
        let is_same =
            |index: &usize| seen.at(index % 600 * 4 + 2, index / 600 * 4 + 2) == wanted.pixels[*index];
        assert_eq!((0..600 * 300).filter(is_same).count(), 600 * 300, "{file}");
    }
}
