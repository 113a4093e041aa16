//! The dialects of other programs. A part that cannot be read costs that part alone, and a refusal names its cause.

use serde_json::json;

use crate::cases::add_line;
use crate::formats::{exported, with_samples};
use crate::shell::Shell;

/// Adds a text as the dataset `name`, and returns the warnings.
pub fn add(shell: &Shell, name: &str, text: &str) -> String {
    shell.write(name, text);
    shell.ok(&format!("concertina add {name} --name {name}")).stderr
}

#[test]
fn marks_of_paml_and_tags_of_hyphy_are_fields() {
    let shell = with_samples();
    assert_eq!(shell.ok(&add_line("paml_marks")).stderr, "");
    assert_eq!(shell.column("paml_marks", "name"), "|Dace|Rudd|||Bleak|Chub|Barbel");
    assert_eq!(shell.column("paml_marks", "paml_mark"), "||||#1|||#1");
    assert_eq!(shell.json(&format!("{} --to paml_marks", add_line("paml_marks.fasta")))["matched"], 5);

    assert_eq!(shell.json("concertina add tagged.fasta")["alignment"], "tagged-alignment@1");
    assert_eq!(shell.column("tagged", "hyphy_tag"), "|Test|Test|Test|");
    assert_eq!(shell.column("tagged", "length"), "|1|1|2|");
    assert_eq!(exported(&shell, "tagged --format fasta"), ">Dace ACGT >Rudd AC!T >Chub TCGT");
    shell.ok("echo '(Chub,Dace);' > other.nwk && concertina render other.nwk tagged.fasta -o t.svg");
    assert_eq!(exported(&shell, "other --format fasta"), ">Chub TCGT >Dace ACGT");
}

#[test]
fn missing_lengths_and_supports_are_no_values() {
    let shell = Shell::new();
    assert_eq!(shell.ok(&add_line("nan_lengths")).stderr, "");
    assert_eq!(exported(&shell, "nan_lengths"), "((Alder,Birch)1:0.5,Cedar,Elm);");
    for (text, names, supports) in [
        ("((a,b)NA,(c,d)95,(e,f)NaN,(g,h)nan/80)Root;", "Root||a|b||c|d||e|f||g|h", "||||95||||||||"),
        ("((a,b)NA,(c,d)EU,(e,f)'NaN'[7]);", "|NA|a|b|EU|c|d|NaN|e|f", "|||||||7||"),
    ] {
        add(&shell, "t", text);
        assert_eq!([shell.column("t", "name"), shell.column("t", "support")], [names, supports]);
    }
    add(
        &shell,
        "x",
        "<phyloxml><phylogeny><clade><clade branch_length='NaN'><name> Sorex\n  minutus </name></clade></clade></phylogeny></phyloxml>",
    );
    assert_eq!(exported(&shell, "x"), "('Sorex minutus');");
}

#[test]
fn titles_and_remarks_are_no_part_of_the_trees() {
    let shell = Shell::new();
    let titles = |name: &str| {
        let count =
            shell.json(&format!("concertina add {name} --tree all --name all-{name}"))["version"].clone();
        let title = |number| shell.json(&format!("concertina info all-{name}@{number}"))["title"].clone();
        json!((1..=count.as_u64().unwrap()).map(title).collect::<Vec<_>>())
    };
    assert_eq!(shell.json(&format!("{} --tree 2", add_line("named_trees")))["title"], "second");
    assert_eq!(exported(&shell, "named_trees"), "(Moth,(Bee,(Wasp,Ant)));");
    for (name, text, wanted, has_remark) in [
        ("lines", "Gene one\n(a,b):0;\nGene two\n\n(a,c):0;\n", json!(["Gene one", "Gene two"]), false),
        ("signs", ">g1\n(a,b);\ntree g2 = [&U] (a,c);\n", json!(["g1", "g2"]), false),
        ("table", "gene\ttree\ng1\t(a,b):0;\ng2\t(a,c):0;\n", json!(["g1", "g2"]), true),
        (
            "notes",
            "g1 (a,b); best\ng2 (a,c);\n\nAs in (Lee 1997; Ng 1998), see below\n",
            json!(["g1", "g2"]),
            true,
        ),
        ("paml", "g1 (a,b);\n// the end\ng2 (a,c);\n", json!(["g1"]), true),
    ] {
        assert_eq!(
            add(&shell, name, text).contains("left out: text outside the trees"),
            has_remark,
            "{name}"
        );
        assert_eq!(titles(name), wanted, "{name}");
    }
}

#[test]
fn a_list_needs_no_braces() {
    let shell = Shell::new();
    assert_eq!(shell.json(&add_line("bare_list_attr.nex"))["fields"], json!(["mutation"]));
    for (mutation, leaf) in [("A1T", "u1"), ("C2G", "u2"), ("G3A", "u2")] {
        assert_eq!(
            exported(&shell, &format!("bare_list_attr --format names --where mutation={mutation}")),
            leaf
        );
    }
}

#[test]
fn a_network_is_said_to_be_one() {
    let shell = with_samples();
    assert!(shell.ok("concertina add hybrids.nwk").stderr.contains("this is a network"));
    assert_eq!(shell.column("hybrids", "hybrid"), "|||H1|||");
}

#[test]
fn usher_has_plain_names_and_lengths_that_count_mutations() {
    let shell = with_samples();
    shell.ok("concertina add names.pb");
    assert_eq!(shell.column("names", "name"), "node_1|iso[1]|node_2|'s-Hertogenbosch/1|A;size=3|a:b");
    assert_eq!(shell.column("names", "mutations"), "||C5T, A9G|G7A||");
    assert_eq!(shell.column("names", "length"), "|0|2|1|0|0");
}

#[test]
fn nexus_finds_its_taxa() {
    let shell = with_samples();
    assert_eq!(shell.ok(&add_line("linked_taxa.nex")).stderr, "");
    assert_eq!(exported(&shell, "linked_taxa"), "((gopher1,gopher2),gopher3);");
    assert_eq!(shell.ok(&add_line("nexus_case.nex")).stderr, "");
    assert_eq!(exported(&shell, "nexus_case --format fasta"), ">Fictus albus ACGT >Nemo ACGA >Vorpa ACCA");
    let taxa = "#NEXUS begin taxa; title one; taxlabels ab AB 'c d'; end;";
    add(&shell, "t", &format!("{taxa} begin trees; translate X c_D; tree t = (AB,ab,x); end;"));
    assert_eq!(shell.column("t", "name"), "|AB|ab|c d");
    let unlinked =
        format!("{taxa} begin taxa; title two; taxlabels y z; end; begin trees; tree t = (1,2); end;");
    assert!(add(&shell, "t", &unlinked).contains("no LINK to its taxa, so it got the last ones, \"two\""));

    assert!(shell.ok("concertina add signs.nex").stderr.contains("'+' as 2, '-' as 3"));
    assert_eq!(shell.column("signs", "polymorphisms"), "|3:01|5:23");
    assert!(shell.ok("concertina add states.nexml").stderr.contains("from 10 on"));
    assert_eq!(shell.column("states", "polymorphisms"), "||2:23");
}

#[test]
fn a_frameshift_keeps_its_column() {
    let shell = Shell::new();
    let added = shell.json(&add_line("macse_frameshift.fasta"));
    assert_eq!(
        [&added["rows"], &added["columns"], &added["alphabet"]],
        [&json!(3), &json!(12), &json!("dna")]
    );
    assert_eq!(exported(&shell, "macse_frameshift --columns 6,9"), ">Pipit AC >Wagtail !C >Dipper -!");
}

#[test]
fn a_part_that_cannot_be_read_costs_that_part_alone() {
    let shell = Shell::new();
    let matrix = |rows: &str| format!("#NEXUS begin data; dimensions ntax=2 nchar=2; matrix {rows}; end;");
    let nexml = "<nexml><otus><otu id='a'/></otus><characters type='DnaSeqs'><matrix><row otu='a'><seq>A%</seq></row></matrix></characters>\
        <trees><tree><node id='r'/><node id='n' otu='a'/><edge source='r' target='n'/></tree></trees></nexml>";
    for (index, (text, words, wanted)) in [
        (
            &*(matrix("a A% b AC") + "begin trees; tree t = (a,b); end;"),
            "left out: a matrix, since '%'",
            "(a,b);",
        ),
        (&(matrix("a AC") + "begin trees; tree t = (a,b); end;"), "1 rows, not NTAX=2", "(a,b);"),
        (
            &(matrix("a AC b AG") + "begin trees; tree t = (a,(b); end;"),
            "rest of the file cannot be read",
            ">a AC >b AG",
        ),
        (nexml, "left out: a matrix, since '%'", "(a);"),
        (">a\nAC\n>b\nAG\n(a,(b", "rest of the file cannot be read", ">a AC >b AG"),
        ("# STOCKHOLM 1.0\na AC\n//\n# STOCKHOLM 1.0\nb A", "rest of the file cannot be read", ">a AC"),
        ("2 2 GC\na AC\nb AG\n\n2 2 G\nG 2\n12\n[old]\n", "rest of the file cannot be read", ">a AC >b AG"),
        ("2 2\na AC\nb AG\nfrom Lee et al.\n", "left out: what follows the rows", ">a AC >b AG"),
        (">ss_pred PSIPRED\nCH\n>ss_conf\n98\n>a\nMK\n>b\nMR\n", "left out: HH-suite's rows", ">a MK >b MR"),
    ]
    .into_iter()
    .enumerate()
    {
        let name = format!("t{index}");
        let said = add(&shell, &name, text);
        assert!(said.contains(words), "{text}: {said}");
        assert_eq!(exported(&shell, &name), wanted);
    }
    for (text, words) in [
        ("2 2\na AC\nb AG\nc AA\n", "more than the header's 2 rows"),
        (">a\nAC\n(x)\n>b\nAG\n", "a tree can only follow the last row"),
        (">P1;a\nkinase\nMKV*\n>P1;b\n\nMK", "does not end with '*'"),
        ("#mega\n!Format DataType=Distance;\n#a\n#b\n0.5\n", "holds distances"),
    ] {
        shell.write("file", text);
        shell.fails("concertina add file", 1, words);
    }
}

#[test]
fn files_that_have_no_reader_are_called_by_their_names() {
    let shell = Shell::new();
    for (text, name) in [
        ("##maf version=1\na score=1\ns hg.chr1 0 2 + 9 AC\n", "MAF"),
        ("#FormatVersion Mauve1\n> 1:1-2 + a.fa\nAC\n=\n", "XMFA"),
        (">1:1-2 + gene\nAC\n>2:1-2 + gene\nAG\n=\n", "XMFA"),
        ("xread\n'title'\n2 2\na 01\nb 11\n;\n", "TNT"),
        ("tread 'one tree'\n(0 (1 2 ));\nproc-;\n", "TNT"),
        ("#constructor_string\n(a,b);\n#observations\n1\n", "ALE"),
        ("#ALEml using ALE v1\nS:\t(a,b);\n", "ALE"),
        (" 10.00\t1\t1\tU\t0\tunclassified\n 90.00\t9\t0\tR\t1\troot\n", "Kraken"),
        ("C\tread1\t562\t150\t562:116\nU\tread2\t0\t150\t0:116\n", "Kraken"),
    ] {
        shell.write("file", text);
        shell.fails("concertina add file", 1, name);
    }
    shell.ok(&add_line("itol_strip"));
    shell.fails(&format!("{} --to itol_strip", add_line("itol_strip.txt")), 1, "an annotation file of iTOL");
    assert_eq!(shell.json("concertina ls").as_array().unwrap().len(), 1);
}

#[test]
fn compression_is_undone_or_refused_for_its_true_cause() {
    let shell = with_samples();
    shell.write("t.nwk", "(a,b);");
    shell.write("t.csv", "id,host\na,bat\n");
    for packer in ["gzip", "bzip2", "zstd"] {
        shell.ok(&format!(
            "{{ printf '(a,' | {packer}; printf 'c);' | {packer}; head -c 99999 /dev/zero; }} > padded"
        ));
        shell.ok("concertina add padded");
        assert_eq!(exported(&shell, "padded"), "(a,c);", "{packer}");
    }
    shell.ok("cat t.csv | zstd --long=28 > long && concertina render t.nwk long --color-by host -o t.svg");
    shell.ok("cat t.nwk | xz --lzma2=dict=16MiB > wide");
    for line in ["add long --to t --key 2", "add long", "add wide"] {
        shell.fails(&format!("concertina --memory 16M {line}"), 1, "give a larger --memory");
    }

    // A block of bgzip is a gzip stream whose header has the extra field BC.
    let block = |text: &str| {
        shell.ok(&format!("printf '{text}' | gzip > block"));
        let plain = shell.read("block");
        let size = (plain.len() as u16 + 7).to_le_bytes();
        [&plain[..3], &[4], &plain[4..10], b"\x06\0BC\x02\0", &size, &plain[10..]].concat()
    };
    let blocks = [block(">a\\nAC\\n"), block(">b\\nAG\\n"), block("")];
    shell.write("whole", blocks.concat());
    shell.write("cut", blocks[..2].concat());
    assert_eq!(shell.json("concertina add whole")["rows"], 2);
    shell.fails("concertina add cut", 1, "lacks its end block");

    shell.ok("cat tree.qza | concertina add - --name artifact");
    assert_eq!(exported(&shell, "artifact"), "((asv1:1,asv2:2):1,asv3:3);");
}
