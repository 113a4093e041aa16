//! Reference genomes, VCF files, amino acids, and the alignment that a tree's mutations imply.

use std::collections::BTreeMap;

use serde_json::json;

use crate::formats::exported;
use crate::shell::{Shell, quoted, shared_data};

/// The gene `up` reads ATG AAA GGG, and `down` reads ATG CCC from the other strand.
const GENBANK: &str = "\
LOCUS       TINY                      18 bp    DNA     linear   VRL 01-JAN-2020
VERSION     TINY.1
FEATURES             Location/Qualifiers
     CDS             1..9
                     /gene=\"up\"
     CDS             complement(12..17)
                     /locus_tag=\"down\"
ORIGIN
        1 atgaaagggt tgggcatt
//
";
const REFERENCE: &str = ">TINY.1\nATGAAAGGGTTGGGCATT\n";
const TREE: &str =
    r#"((a[&mutations="A5C"],b[&mutations="G4A,G14A"])[&mutations="A4G"],c[&mutations="T10C"],d);"#;
const ROWS: &str = ">a ATGGCAGGGTTGGGCATT >b ATGAAAGGGTTGGACATT >c ATGAAAGGGCTGGGCATT >d ATGAAAGGGTTGGGCATT";

fn with_genome() -> Shell {
    let shell = Shell::new();
    shell.write("t.nwk", TREE);
    shell.write("tiny.gb", GENBANK);
    shell.write("tiny.fa", REFERENCE);
    shell.ok("concertina add t.nwk && concertina add tiny.gb --to t");
    shell
}

fn found(shell: &Shell, reference: &str, query: &str) -> String {
    shell.ok(&format!("concertina find {reference} --query '{query}'")).stdout.replace('\n', "")
}

#[test]
fn a_genome_gives_amino_acids_and_follows_into_the_next_version() {
    let shell = with_genome();
    assert_eq!(
        shell.json("concertina info t")["genome"],
        json!({"name": "TINY.1", "length": 18, "genes": 2})
    );
    assert_eq!(shell.column("t", "aa_mutations"), "|up:K2E|up:E2A|up:E2K, down:P2S||");
    for (query, wanted) in [
        ("carries(up:2A)", "a"),
        ("carries(UP:K2K)", "bcd"),
        ("site:down:1 = M", "abcd"),
        ("site:18 = T", "abcd"),
    ] {
        assert_eq!(found(&shell, "t", query), wanted, "{query}");
    }
    shell.fails("concertina find t --query 'carries(S:501Y)'", 1, "the genes are down, up");
    shell.fails("concertina count t --by site:up:4", 1, "up has only 3 codons");
    assert!(shell.ok("concertina add tiny.gb --to t").stdout.contains("already has"));

    shell.ok("concertina derive t --reroot a --name u && concertina derive u --drop --leaf d");
    assert_eq!(found(&shell, "u", "carries(down:2S) or carries(up:2A)"), "ab");
    shell.write("t.nwk", r#"(e[&mutations="C7T,G8A"],a[&mutations="T2C"]);"#);
    let said = shell.ok("concertina add t.nwk").stderr;
    assert!(said.contains("1 reference genome") && said.contains("\"G7C\""), "{said}");
    assert_eq!(shell.column("t@2", "aa_mutations"), "|up:R3*|up:M1T");
}

#[test]
fn a_genome_that_does_not_fit_is_refused() {
    let shell = Shell::new();
    shell.write("t.nwk", TREE);
    shell.write("genes.gff", "##gff-version 3\nx\t.\tCDS\t1\t9\t.\t+\t0\tName=YP_1;gene=up\n");
    shell.write("tiny.fa", REFERENCE);
    shell.ok("concertina add t.nwk");
    shell.fails("concertina find t --query 'carries(up:2E)'", 1, "GenBank or GFF3");
    shell.fails("concertina add genes.gff", 1, "--to REF");
    shell.fails("concertina add genes.gff --to t", 1, "--genome FASTA");
    for (text, words) in [
        (">r\nATGAAAGGG\n".to_owned(), "beyond the reference's end"),
        (">r\nCCCCCCCCCCCCCCCCCC\n".to_owned(), "not the tree's reference"),
        (GENBANK.repeat(2), "several records"),
        (GENBANK.replace("//\n", ""), "cut short"),
        (GENBANK.replace("1..9", "1..99"), "reaches to 99"),
    ] {
        shell.write("file", text);
        shell.fails("concertina add file --to t", 1, words);
    }
    assert_eq!(shell.json("concertina info t").get("genome"), None);
    shell.ok("concertina add genes.gff --to t --genome tiny.fa");
    assert_eq!(found(&shell, "t", "carries(up:2A)"), "a");
    shell.ok("concertina rm t && concertina render genes.gff t.nwk tiny.fa --color-by site:up:2 -o t.svg");
}

#[test]
fn mutations_and_their_reference_are_an_alignment() {
    let shell = with_genome();
    assert_eq!(exported(&shell, "t --format fasta"), ROWS);
    assert_eq!(exported(&shell, "t --gene down --query 'carries(14A)'"), ">b ATGTCC");
    assert_eq!(exported(&shell, "t --gene up --translate"), ">a MAG >b MKG >c MKG >d MKG");
    assert_eq!(shell.ok("concertina find t --motif GGCAGG").stdout, "a\n");
    shell.ok("concertina render t --color-by site:up:2 --strip site:10 --label aa_mutations -o t.svg");
    let texts = shell.svg_texts("t.svg").join("|");
    for words in ["up ›", "‹ down", "site:up:2", "site:10", "4 differences from the reference", "up:K2E"]
    {
        assert!(texts.contains(words), "{words}: {texts}");
    }
    let vcf = shell.ok("concertina export t --format vcf --leaf a --leaf c").stdout;
    let lines = Vec::from_iter(vcf.lines().skip(3).map(|line| line.replace('\t', " ")));
    assert_eq!(
        lines,
        [
            "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a c",
            "TINY.1 4 . A G . . . GT 1 0",
            "TINY.1 5 . A C . . . GT 1 0",
            "TINY.1 10 . T C . . . GT 0 1",
        ]
    );
}

#[test]
fn a_stored_alignment_has_sites_codons_and_variants_too() {
    let shell = with_genome();
    shell
        .ok("concertina export t -o rows.fa && concertina export t -o implied.vcf && concertina add rows.fa");
    shell.fails("concertina count rows --by site:up:2", 1, "GenBank or GFF3");
    shell.ok("concertina add tiny.gb --to rows && concertina export rows -o stored.vcf");
    assert_eq!(shell.read("stored.vcf"), shell.read("implied.vcf"));
    assert_eq!(found(&shell, "rows", "site:down:2 = S or site:5 = c"), "ab");
    assert_eq!(exported(&shell, "rows --columns 1-6 --translate --leaf a"), ">a MA");
    shell.fails("concertina export rows --columns 1-5 --translate", 1, "no whole number of codons");

    shell.write("gappy.fa", ">a\nA-CT\n>b\nA-GT\n>c\nAAT-\n>d\nA--T\n");
    shell.ok("concertina add gappy.fa");
    shell.fails("concertina add tiny.gb --to gappy", 1, "18 bases and the alignment 4 columns");
    assert_eq!(exported(&shell, "gappy --max-gaps 0.25"), ">a ACT >b AGT >c AT- >d A-T");
    assert_eq!(exported(&shell, "gappy --min-conservation 0.75"), ">a AT >b AT >c A- >d AT");
    assert_eq!(exported(&shell, "gappy --max-gaps 0 --leaf c"), ">c AAT");
}

#[test]
fn the_genotypes_of_a_vcf_file_become_mutations() {
    let shell = Shell::new();
    let vcf = |lines: &str| {
        let text =
            format!("#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c d z\n{lines}").replace(' ', "\t");
        shell.write("t.vcf", format!("##fileformat=VCFv4.2\n{text}"));
    };
    shell.ok("echo '((a,b,e),c,d);' | concertina add - --name t");
    vcf(
        "x 4 . A G,T . PASS . GT:DP 1/1:9 1|1:3 0/0:4 2/2:1 0\nx 7 . GGG G,GGGA . . . GT 0 1 ./. 2 0\nx 12 . G C . . . GT 0/1 0 0 0 1\n",
    );
    let said = shell.ok("concertina add t.vcf --to t").stderr;
    for words in ["count as their parents do: 1", "insertion, which is left out", "\"0/1 at 12\""] {
        assert!(said.contains(words), "{said}");
    }
    assert_eq!(shell.column("t", "mutations"), "|A4G|G12N|G8-, G9-||G7N, G8N, G9N|A4T");
    assert_eq!(found(&shell, "t", "carries(A4G)"), "abe");
    assert_eq!(shell.json("concertina mutations t").as_array().unwrap().len(), 4);
    shell.ok("echo '((a,z),(b,c));' | concertina add - --name t");
    assert_eq!(found(&shell, "t@2", "carries(A4G) or carries(G12C)"), "azb");

    for (lines, words) in [
        ("x 4 . A G . . . GT 1 1 0 0\n", "does not have 14 cells"),
        ("x 4 . A G . . . GT 1 1 0 2 0\n", "\"2\" is no genotype"),
        ("x 4 . A G . . . GT 1 1 0 0 0\ny 4 . A G . . . GT 1 1 0 0 0\n", "second chromosome"),
    ] {
        vcf(lines);
        shell.fails("concertina add t.vcf --to t", 1, words);
    }
}

#[test]
fn real_genomes_give_the_amino_acids_that_other_programs_find() {
    let Some(data) = shared_data("real_genomes_give_the_amino_acids_that_other_programs_find") else {
        return;
    };
    let shell = Shell::new();
    let file = |name: &str| quoted(&data.join(name));
    let annotation = |name: &str| file(&format!("studies/sarscov2_annotation/{name}"));
    let count = |reference: &str, query: &str| {
        shell.json(&format!("concertina count {reference} --query '{query}'"))[0]["leaves"].clone()
    };
    let [tree, table] =
        ["tree.pb", "metadata.tsv.gz"].map(|name| file(&format!("bundles/usher_tfci/{name}")));
    shell.ok(&format!("concertina add {tree} --name t && concertina add {table} --to t"));
    assert_eq!(shell.ok(&format!("concertina add {} --to t", annotation("hu1.gb.gz"))).stderr, "");
    for (query, leaves) in [
        ("carries(S:N501Y)", 1953),
        ("carries(S:501Y) and date >= 2021-06-01", 193),
        ("carries(S:614G) and not carries(S:501Y) and not carries(S:452R)", 952),
        ("site:N:203 = K", 2237),
        ("carries(ORF1b:314L)", 3096),
    ] {
        assert_eq!(count("t", query), leaves, "{query}");
    }

    // taxoniumtools has translated the same tree by the same genes. Each state must have the same number of carriers.
    shell.ok(&format!("concertina add {} --name theirs", file("studies/taxonium/tfci-2.1.24.jsonl.gz")));
    let carriers = |reference: &str| {
        let listed = shell.json(&format!("concertina mutations {reference} --amino"));
        let entry = |row: &serde_json::Value| {
            (row["mutation"].as_str().unwrap().to_owned(), [row["origins"].as_u64(), row["leaves"].as_u64()])
        };
        BTreeMap::from_iter(listed.as_array().unwrap().iter().map(entry))
    };
    let [ours, theirs] = ["t", "theirs"].map(carriers);
    let unlike =
        Vec::from_iter(ours.keys().chain(theirs.keys()).filter(|name| ours.get(*name) != theirs.get(*name)));
    assert!(ours.len() > 3000 && unlike.is_empty(), "{} of {}: {unlike:?}", unlike.len(), ours.len());

    shell.ok(&format!("concertina add {} --to t", annotation("MN908947.gb.gz")));
    assert_eq!(count("t", "carries(orf1ab:P4715L)"), 3096);
    shell.ok(&format!(
        "concertina add {} --genome {} --to t",
        annotation("genes.gff3"),
        annotation("reference.fasta.gz")
    ));
    assert_eq!([count("t", "carries(ORF1ab:P4715L)"), count("t", "carries(S:501Y)")], [3096, 1953]);

    let [mpox, genes] = ["trees/other/usher_mpox.pb.gz", "studies/mpox_annotation/MT903344.gb.gz"].map(file);
    shell.ok(&format!("concertina add {mpox} --name mpox && concertina add {genes} --to mpox"));
    for (base, amino) in [("C888T", "001:D233N"), ("C1763T", "002:S333N"), ("C2886T", "003:M577I")] {
        let query = format!("carries({base}) and carries(MPXV-UK_P2-{amino})");
        assert!(
            count("mpox", &query) == count("mpox", &format!("carries({base})")) && count("mpox", &query) != 0,
            "{base}"
        );
    }
}

#[test]
fn line_ends_and_trailing_spaces_change_no_genome_and_no_vcf_file() {
    for (seed, field, wanted) in [
        ("genbank", "aa_mutations", "|G:M1V|||G:M1I, G:A2S"),
        ("genes", "aa_mutations", "|G:M1V|||G:M1I"),
        ("variants", "mutations", "|A1G|C4-, C5-||A1T, G3N, -4N, -5N"),
    ] {
        let text =
            std::fs::read_to_string(crate::shell::in_project(&format!("fuzz/seeds/{seed}.txt"))).unwrap();
        let (tree, text) = text.split_once('\n').unwrap();
        for end in ["\n", "\r\n", "\r", "  \n"] {
            let shell = Shell::new();
            shell.write("t.nwk", tree);
            shell.write("file", text.trim_end().replace('\n', end));
            shell.ok("concertina add t.nwk && concertina add file --to t");
            assert_eq!(shell.column("t", field), wanted, "{seed} with {end:?}");
        }
    }
}
