//! Small files that have tripped other tools. What comes back out shows how each was read.

use crate::shell::{Shell, in_project, quoted};

pub fn add_line(case: &str) -> String {
    let ending = if case.contains('.') { "" } else { ".nwk" };
    format!("concertina add {}", quoted(&in_project(&format!("tests/cases/{case}{ending}"))))
}

#[test]
fn tricky_files_are_read_as_meant() {
    let shell = Shell::new();
    for (case, leaves, exported) in [
        (
            "quoted_lineage",
            3,
            "((Vorpa:0.11,Welka:0.12)'f__Vorpaceae (draft); g__Vorpa, s.l.':0.3,Xanthe:0.4);",
        ),
        ("doubled_quote", 3, "('Pell''s wren':1.5,('5''-leader':0.5,Tern:0.75):2);"),
        (
            "bare_apostrophe",
            4,
            "(('L''Anse/K12/2031':1,Brava/K13/2031:2):1,('L''Anse/K14/2031':3,Corvo/K15/2031:4):2);",
        ),
        ("exponent_negative", 4, "((Quoll:0.002,Numbat:0.00045):-0.02,(Bilby:-0.015,Dunnart:12.5):3);"),
        (
            "slash_support",
            5,
            "(Lynx:0.1,(Ocelot:0.2,Serval:0.3)81.4/96:0.05,(Caracal:0.4,Margay:0.5)0/37:0.06);",
        ),
        (
            "raxml_bracket_support",
            5,
            "((Hazel:0.1,Hornbeam:0.2):0.03[88],(Larch:0.3,Yew:0.4):0.07[54],Holly:0.5);",
        ),
        ("comment_comma", 3, "((Newt:1,Olm:2)[&label=64,!color=#2a9d8f]:3,Siren:4);"),
        ("underscores", 3, "(('asv_01':0.1,'asv_02':0.2):0.3,'asv_03':0.4);"),
        ("unquoted_spaces", 3, "(('Fictus albus','Fictus niger minor')Fictus,'Nemo ruber')Fictidae;"),
        ("numeric_ids", 4, "((7100452:1,7100453:2)95:1,0042:3,42:4);"),
    ] {
        assert_eq!(shell.ok(&add_line(case)).stderr, "", "{case}");
        assert_eq!(shell.json(&format!("concertina info {case}"))["leaves"], leaves, "{case}");
        assert_eq!(shell.ok(&format!("concertina export {case}")).stdout.trim(), exported);
    }
}

#[test]
fn doubtful_files_are_not_opened_silently() {
    let shell = Shell::new();
    assert!(shell.ok(&add_line("duplicate_tips")).stderr.contains("several leaves are named \"Morus\""));
    assert!(shell.ok(&add_line("decimal_comma")).stderr.contains("decimal commas"));
    shell.fails(&add_line("missing_comma"), 1, "missing_comma.nwk: line 1, column 14");
}

#[test]
fn supports_attributes_and_tables_land_on_their_nodes() {
    let shell = Shell::new();
    for (case, table, columns) in [
        ("slash_support", "", &[("support", "||81.4|||0||"), ("support_2", "||96|||37||")][..]),
        ("raxml_bracket_support", "", &[("support", "|88|||54|||")]),
        ("comment_comma", "", &[("label", "|64|||"), ("!color", "|#2a9d8f|||")]),
        (
            "beast_branch_comment.nex",
            "",
            &[
                ("name", "||Auk|Booby|Coot"),
                ("length", "|1|2|2|3"),
                ("rate", "|0.8|0.5|1.5|1.1"),
                ("posterior", "|0.9|||"),
                ("height_95%_HPD", "|{1.5,2.75}|||"),
            ],
        ),
        (
            "numeric_ids",
            "numeric_ids.tsv",
            &[("name", "||7100452|7100453|0042|42"), ("ward", "||east|west|north|south")],
        ),
        ("excel_bom", "excel_bom.csv", &[("place", "||Upper Vale, north|Combe|")]),
        ("underscores", "underscores.tsv", &[]),
    ] {
        let added = shell.json(&format!("{} --name {case}", add_line(case)));
        if !table.is_empty() {
            assert_eq!(shell.json(&format!("{} --to {case}", add_line(table)))["matched"], added["leaves"]);
        }
        columns.iter().for_each(|(title, cells)| assert_eq!(shell.column(case, title), *cells, "{case}"));
    }
    assert_eq!(shell.json("concertina info beast_branch_comment.nex")["title"], "STATE_500");
    assert!(shell.ok("concertina export beast_branch_comment.nex").stdout.starts_with("[&lnP=-12.5][&R](("));
}

#[test]
fn a_deep_ladder_is_read() {
    let added = Shell::new().json(&add_line("deep_ladder"));
    assert_eq!(["leaves", "nodes", "max_depth"].map(|key| &added[key]), [5000, 9999, 4999]);
    assert_eq!(added["total_length"], 9998.0);
}

#[test]
fn tricky_alignments_are_read_as_meant() {
    let shell = Shell::new();
    for (case, rows) in [
        ("crlf_wrapped.fasta", ">kelp ACGTACGT-ACGTT >dulse ACGTACGTTAC-TA "),
        (
            "strict_interleaved.phy",
            ">Pika ACGTACGTACGGTTAA >Chinchilla ACGTTCGTACGGTCAA >M. agoutis AC-TACGAACGG-TAC ",
        ),
        (
            "relaxed_long_names.phy",
            ">Pseudofictus_alpha_X001 ACGTACGT >Pseudofictus_alpha_X002 ACGTACGA >Pseudofictus_beta_X003 AC-TACGT ",
        ),
        ("mafft_header_counts.aln", ">opsinA MNG-TEGPNF >opsinB MNGSTEGP-F "),
    ] {
        assert_eq!(shell.ok(&format!("{} --name t", add_line(case))).stderr, "", "{case}");
        assert_eq!(shell.ok("concertina export t").stdout.replace('\n', " "), rows);
    }
}
