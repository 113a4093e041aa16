//! An alignment by itself: reading, exporting, searching, marking and drawing.

use crate::shell::{Shell, in_project, quoted};

const FASTA: &str = ">a first one\nACGTAC-GTA\n>b\nacgtacggta\n>c\nACTTNC-GTA\n>d\n--GTAC-G--\n";
const WHITE: [u8; 3] = [255; 3];

fn with_alignment() -> Shell {
    let shell = Shell::new();
    shell.write("aln.fasta", FASTA);
    let added = shell.json("concertina add aln.fasta");
    assert!(added["kind"] == "alignment" && added["rows"] == 4 && added["columns"] == 10, "{added}");
    shell
}

/// Lists the cells that pass a test, from 1, in a bare picture of 10 × 10 pixels a cell.
fn cells(shell: &Shell, flags: &str, is_wanted: impl Fn([u8; 3]) -> bool) -> Vec<[usize; 2]> {
    shell.ok(&format!("concertina render aln -o a.png --bare --size 100x40 {flags}"));
    let picture = shell.picture("a.png");
    let all = (1..=4).flat_map(|row| (1..=10).map(move |column| [row, column]));
    all.filter(|[row, column]| is_wanted(picture.at(10 * column - 5, 10 * row - 5))).collect()
}

#[test]
fn residues_come_back_as_they_were_read() {
    let shell = with_alignment();
    assert_eq!(shell.ok("concertina export aln").stdout, FASTA);
    assert_eq!(
        shell.ok("concertina export aln --leaf a --leaf c --columns 2-4,10").stdout,
        ">a first one\nCGTA\n>c\nCTTA\n"
    );
    assert_eq!(
        shell.ok("gzip -c aln.fasta | concertina add - --name z > /dev/null; concertina export z").stdout,
        FASTA
    );
    shell.ok(&format!("concertina add {}", quoted(&in_project("tests/cases/crlf_wrapped.fasta"))));
    assert_eq!(
        shell.ok("concertina export crlf_wrapped").stdout,
        ">kelp\nACGTACGT-ACGTT\n>dulse\nACGTACGTTAC-TA\n"
    );
    for (residues, alphabet) in [("ACGUUN", "rna"), ("MKVLE*", "protein"), ("ACGTRY", "dna")] {
        assert_eq!(shell.json(&format!("printf '>x\\n{residues}' | concertina add -"))["alphabet"], alphabet);
    }
}

#[test]
fn bad_input_is_named_and_adds_nothing() {
    let shell = with_alignment();
    shell.write("ragged.fa", ">one\nACGT\n>two\nACGT\n>three\nACG\n");
    shell.fails("concertina add ragged.fa", 1, "line 5, column 1: row 3, \"three\", has 3 columns");
    shell.fails("concertina add ragged.fa", 1, "may not be aligned");
    shell.fails("printf '>one\\nAC(T\\n' | concertina add -", 1, "line 2, column 3");
    shell.fails("concertina export aln --columns 9-11", 1, "there is no column 11");
    shell.fails("concertina export aln --format newick", 1, "no tree");
    shell.fails("concertina derive aln --ladderize", 1, "not a tree");
    shell.fails("concertina find aln --motif AQ", 1, "'Q' is no DNA letter");
    shell.fails("concertina render aln -o a.png --reference nobody", 1, "no row with the name");
    shell.fails("concertina render aln -o a.png --scheme zappo", 1, "the schemes for DNA");
    shell.fails("concertina mark add s aln --columns 0", 2, "counted from 1");
    assert_eq!(shell.json("concertina ls").as_array().unwrap().len(), 1);
}

#[test]
fn differences_leave_out_what_is_ambiguous_or_missing_unless_asked() {
    let shell = with_alignment();
    let differs = |color| color != WHITE;
    assert_eq!(cells(&shell, "--differences", differs), [[2, 7], [3, 3]]);
    assert_eq!(cells(&shell, "--reference c", differs), [[1, 3], [2, 3], [2, 7], [4, 3]]);
    assert_eq!(cells(&shell, "--reference 2", differs), [[1, 7], [3, 3], [3, 7], [4, 7]]);
    assert_eq!(
        cells(&shell, "--ambiguous", differs),
        [[2, 7], [3, 3], [3, 5], [4, 1], [4, 2], [4, 9], [4, 10]]
    );
}

#[test]
fn a_motif_is_found_across_gaps_and_in_either_case() {
    let shell = with_alignment();
    assert_eq!(shell.ok("concertina find aln --motif cgTa").stdout, "a first one\nb\nc\n");
    assert_eq!(
        shell.ok("concertina find aln --motif MCGK --positions").stdout,
        "a first one\t1\na first one\t5\nb\t1\nb\t5\n"
    );
    assert_eq!(shell.json("concertina find aln --motif TTTT --positions"), serde_json::json!([]));
    assert_eq!(shell.json("concertina find aln --motif GTA --count")["hits"], 6);
}

#[test]
fn rows_columns_and_rectangles_are_marked_kept_and_exchanged() {
    let shell = with_alignment();
    let is_marked = |color| color == [250, 1, 2];
    shell.ok("concertina mark add s aln --columns 2 --color '#fa0102'");
    shell.ok("concertina mark add s aln --leaf b --leaf c --columns 5-6");
    assert_eq!(shell.json("concertina mark remove s aln --leaf c --columns 6")["cells"], 7);
    let marked = [[1, 2], [2, 2], [2, 5], [2, 6], [3, 2], [3, 5], [4, 2]];
    assert_eq!(cells(&shell, "", is_marked), marked);
    assert_eq!(shell.ok("concertina mark show s aln").stdout, "b\nc\n");
    assert_eq!(shell.ok("concertina export aln --set s").stdout, ">b\ncac\n>c\nCNC\n");

    shell.ok("concertina mark export aln -o m.tsv && concertina mark rm s aln");
    assert!(cells(&shell, "", is_marked).is_empty());
    shell.ok("concertina mark import aln m.tsv");
    assert_eq!(cells(&shell, "", is_marked), marked);
    shell.ok("concertina mark add row aln --leaf b --color '#01fa02'");
    assert_eq!(cells(&shell, "", |color| color == [1, 250, 2]).len(), 7);
    assert_eq!(shell.json("concertina mark combine both aln --intersection s row")["cells"], 3);
}

#[test]
fn letters_ruler_and_tracks_show_and_the_gpu_draws_the_same() {
    let shell = Shell::new();
    shell.ok("concertina generate genomes -n 3000 --columns 5000 | concertina add - --name g");
    let letters = |flags: &str| {
        shell.ok(&format!("concertina render g -o g.svg {flags}"));
        let texts = shell.svg_texts("g.svg");
        assert!(
            ["consensus", "conservation", "1"].iter().all(|word| texts.iter().any(|text| text == word)),
            "{texts:?}"
        );
        texts.iter().filter(|text| "ACGT".contains(text.as_str())).count()
    };
    assert!(letters("") <= 4 && letters("--focus t77 --columns 2000-2010") > 500);
    shell.ok("concertina saved add near g --focus t77 --columns 2000-2010 --differences");
    shell.ok(
        "concertina render g -o cpu.png --saved near && concertina render g -o gpu.png --saved near --gpu",
    );
    assert!(shell.picture("cpu.png") == shell.picture("gpu.png") && letters("--saved near") > 500);
}
