//! A small file of each format, read as meant, whatever it has been through.

use crate::shell::{Shell, in_project, quoted};

/// Each sample is listed with the format that it is found to have, and what `export` gives.
#[rustfmt::skip]
const SAMPLES: &[(&str, &str, &str)] = &[
    ("both.nex", "nexus", "[&lnP=-1.5][&U](('Sloe_1'[&!color=#ff0000][&rate=2]:1,'Bullace d''été':2[&rate=0.5])1:1[&hpd={1,2}],Damson:3,Gage:4);"),
    ("genes.nhx", "newick", "((a@1:1[&&NHX:S=Homo_sapiens],b@2:2[&&NHX:S=Mus]):1[&&NHX:D=Y:B=95],c:3);"),
    ("clades.xml", "phyloxml", r#"[&U](('Tyto & kin':0.1,'Strix [sp.]'[&taxonomy_id_provider="ncbi",taxonomy_id=30456,scientific_name="Strix %5Bsp.%5D","wing:span"=95])'Hibou dété':0.5[&bootstrap=88],Bubo[&date_unit="mya",date=4.5]);"#),
    ("study.nexml", "nexml", r#"[&R](('Cep d''été'[&country="France"]:1,Morel:3)Caps:2[&support=0.9],Blewit):0.1;"#),
    ("ranks.treeml", "treeml", r#"('Pinus pinea','Pin d''été')Pinus[&rank="genus"];"#),
    ("outbreak.json", "auspice", r#"(Saint-André/1[&div=0.3,num_date=2020.5,num_date_confidence={2020.1,2020.7}]:0.2[&mutations="A1T, C7G",aa_mutations="S:D614G",clade_label="20A"],Lomé/2[&div=1.1,country="Togo"]:1)root[&div=0.1];"#),
    ("reads.jplace", "jplace", "((Ulva:0.2[&edge_num=0],Padina:0.09[&edge_num=1])95:0.7[&edge_num=2],Fucus:0.5[&edge_num=3])[&edge_num=4];"),
    ("nodes.dmp", "taxdump", r#"((Newt[&taxid=9,rank="species",common_name="eft"],'Olm | blind'[&taxid=10,rank="species"])Proteus[&taxid=2,rank="genus"])root[&taxid=1,rank="no rank"];"#),
    ("parents.csv", "parents", r#"(('Ide, golden'[&"Node ID"=3,habitat="lake"]:0.5,Brème[&"Node ID"=4,habitat="river%3B lake"]:0.25)Carps[&"Node ID"=2]:1)Fish[&"Node ID"=1];"#),
    ("edges.tsv", "parents", "(Oak,(Fir,Yew)Conifers)Trees;"),
    ("samples.pb", "usher", r#"((a[&clade="19A",clade_2="B.1"]:0,b[&clade="19A",clade_2="B.1"]:0,c[&clade="20B",clade_2="B.1"]:1[&mutations="G5R"])'node_2'[&clade="19A",clade_2="B.1"]:2[&mutations="C241T, A3037G"],(d[&clade="19A"]:0,e[&clade="19A"]:0)[&clade="19A"]:1[&mutations="T9C"])'node_1'[&clade="19A"];"#),
    ("outbreak.jsonl", "taxonium", r#"(Lomé/2[&country="Togo"]:2[&mutations="C241T, G7A",aa_mutations="S:D614G",pango_label="B.1"],Kara/5:0);"#),
    ("hybrids.nwk", "newick", r#"((Kob:1,(Puku:1):2[&gamma=0.75][&hybrid="H1"]):1,(Lechwé:2):1);"#),
    ("signs.nex", "nexus", ">Moth 02?11 >Hover fly 13-0?"),
    ("states.nexml", "nexml", ">a A23 >b ??A"),
    ("pair.pir", "pir", ">kinase MKV*L- >relic MR-ELS"),
    ("voles.meg", "mega", ">Bank_vole ACGTACGG >Mulot_doré ACA-ACG?"),
    ("genes.phy", "phylip", ">Gibbon ACGTAC >Orang ACATAT"),
    ("states.nex", "nexus", ">Pika 0129?- >Vole 0?2911 >Mole 002900"),
    ("family.sto", "stockholm", ">café/1-6 MKf.ELQ >tea/2-7 MR..E-Q"),
    ("hits.a3m", "a3m", ">query one MKEL >hit é MR-L"),
    ("twins.aln", "clustal", ">twin ACGTAA >twin AC-TCC >été ACGAGG"),
    ("short.msf", "msf", ">long ACGTACGTACGG >brève ~~GT.CG-----"),
    ("paml.phy", "phylip", ">Gibbon_white_handed ACGTACGTACGT >Orang_été ACATACGTACGT >Bonobo ACGTACGTAC-C"),
];

/// Makes a scratch folder that has all the samples.
pub fn with_samples() -> Shell {
    let shell = Shell::new();
    shell.ok(&format!("cp {}/* .", quoted(&in_project("tests/samples"))));
    shell
}

pub fn exported(shell: &Shell, what: &str) -> String {
    shell.ok(&format!("concertina export {what}")).stdout.trim().replace('\n', " ")
}

#[test]
fn each_format_is_found_from_the_content_and_read() {
    let shell = with_samples();
    for (file, format, wanted) in SAMPLES {
        let added = shell.json(&format!("concertina add {file} --name {file}"));
        assert_eq!((added["format"].as_str().unwrap(), exported(&shell, file).as_str()), (*format, *wanted));
        // With names.dmp out of reach, a taxonomy would differ.
        if *format != "taxdump" {
            shell.ok(&format!("gzip < {file} | concertina add - --name piped-{file}"));
            assert_eq!(exported(&shell, &format!("piped-{file}")), *wanted);
        }
    }
}

#[test]
fn text_may_have_passed_through_windows_and_any_compressor() {
    let shell = with_samples();
    let wide =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for (index, (file, _, wanted)) in SAMPLES.iter().filter(|(_, format, _)| *format != "usher").enumerate() {
        let text = String::from_utf8(shell.read(file)).unwrap();
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let latin = text.chars().map(|letter| u8::try_from(letter).unwrap()).collect();
        let lone_returns = text.replace('\n', "\r").into_bytes();
        let forms = [
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            marked.into_bytes(),
            latin,
            lone_returns,
        ];
        for (form, bytes) in forms.iter().enumerate() {
            let packer = ["cat", "gzip", "xz", "bzip2", "zstd"][(index + form) % 5];
            shell.write("plain", bytes);
            let added = shell
                .ok(&format!("{packer} < plain > {file} && concertina add {file} --name {file} --no-follow"));
            assert_eq!(exported(&shell, file), *wanted, "{file}, form {form}");
            assert_eq!(
                added.stderr.contains("Windows-1252"),
                form == 3 && !text.is_ascii(),
                "{file}: {}",
                added.stderr
            );
        }
    }
}

#[test]
fn attributes_become_typed_fields_that_can_be_found_shown_and_coloured_by() {
    let shell = with_samples();
    let kinds = &shell.json("concertina add outbreak.json --name t")["field_kinds"];
    assert_eq!([&kinds["num_date"], &kinds["country"]], ["number", "category"]);
    assert_eq!(shell.ok("concertina find t C7G --field mutations").stdout, "Saint-André/1\n");
    assert_eq!(shell.ok("concertina export t --format names --where country=Togo").stdout, "Lomé/2\n");
    shell.ok("concertina render t --color-by country --label aa_mutations --label num_date -o t.svg");
    let texts = shell.svg_texts("t.svg");
    assert!(
        ["Saint-André/1 · S:D614G · 2020.5", "Togo"].iter().all(|text| texts.contains(&text.to_string())),
        "{texts:?}"
    );

    // A table takes the place of an attribute, in this version and the next.
    shell.write("places.csv", "name,country\nLomé/2,Ghana\n");
    shell.ok("concertina add places.csv --to t && concertina derive t --ladderize");
    assert_eq!([shell.column("t@1", "country"), shell.column("t@2", "country")], ["||Ghana"; 2]);
    assert_eq!(shell.column("t@2", "div"), "0.1|0.3|1.1");
    assert!(exported(&shell, "t --fields").contains(r#"Lomé/2[&div=1.1,country="Ghana"]:1"#));
    assert_eq!(exported(&shell, "t --plain"), "(Saint-André/1:0.2,Lomé/2:1)root;");

    shell.ok("for file in family.sto hits.a3m states.nex; do concertina add $file || exit 1; done");
    assert_eq!(shell.column("family", "DR"), "|PDB; 1abc;, PDB; 2abc;|");
    assert_eq!(shell.column("hits", "insertions"), "||0:a,3:qqe");
    assert_eq!(shell.column("states", "polymorphisms"), "|5:01||");
}

#[test]
fn supports_are_told_from_names_and_stay_with_their_branch() {
    let shell = Shell::new();
    for (tree, names, supports) in [
        ("((a,b)95,(c,d)'0.5:g__X',(e,f)'7',8)Root;", "Root||a|b|g__X|c|d|7|e|f|8", "|95|||0.5||||||"),
        ("((a,b)95,(c,d)9606:1[7])1;", "1|95|a|b|9606|c|d", "||||7||"),
    ] {
        shell.write("t.nwk", tree);
        shell.ok("concertina add t.nwk && concertina export t | concertina add - --name again");
        for name in ["t", "again"] {
            assert_eq!([shell.column(name, "name"), shell.column(name, "support")], [names, supports]);
        }
    }
    shell.write(
        "t.nwk",
        "(((a:1,b:1)[&posterior=0.9,height=1]:1[&rate=2],c:1)[&posterior=0.8,height=2]:1[&rate=3],d:1,e:1);",
    );
    shell.ok("concertina add t.nwk && concertina derive t --reroot a");
    assert_eq!(
        exported(&shell, "t"),
        "(a:0.5,(b:1,(c:1,(d:1,e:1)[&posterior=0.8]:1[&rate=3])[&height=2,posterior=0.9]:1[&rate=2])[&height=1]:0.5);"
    );
    shell.ok("concertina render t -o t.svg && concertina render t --no-labels -o bare.svg");
    let has_support = |file: &str| shell.svg_texts(file).contains(&"0.9".to_owned());
    assert!(has_support("t.svg") && !has_support("bare.svg"));
}

#[test]
fn a_file_with_a_tree_and_a_matrix_gives_both() {
    let shell = with_samples();
    let rows = ">Sloe_1 ACGTTTGA >Bullace d'été AC-RYTGA >Damson AC?TTTGA >Gage acgtttg-";
    let added = shell.json("concertina add both.nex");
    assert_eq!([&added["alignment"], &added["title"]], ["both-alignment@1", "first"]);
    assert_eq!([exported(&shell, "both --format fasta"), exported(&shell, "both-alignment")], [rows; 2]);
    assert_eq!(shell.json("concertina add both.nex")["new_versions"], 0);
    assert_eq!(shell.json("concertina add both.nex --tree all --name all")["alignment"], "all-alignment@1");
    assert!(exported(&shell, "all@2 --format fasta").starts_with(">Gage acgtttg- >Damson"));
    assert_eq!(shell.json("concertina add study.nexml")["alignment"], "study-alignment@1");

    shell.write("other.nwk", "(Gage,Damson);");
    assert_eq!(
        shell.json("concertina add other.nwk > /dev/null && concertina add both.nex --to other")["matched"],
        2
    );
    let apart = String::from_utf8(shell.read("states.nex")).unwrap() + "begin trees; tree t = (a,b); end;";
    shell.write("apart.nex", apart);
    assert!(shell.ok("concertina add apart.nex").stderr.contains("added apart"));
    assert_eq!(shell.json("concertina info apart-alignment")["alphabet"], "standard");
    shell.ok("concertina render apart-alignment --size 400x200 -o t.svg");
    assert!(shell.svg_texts("t.svg").concat().contains("0129?-0?2911002900"));
}

#[test]
fn a_taxonomy_is_read_again_when_its_names_change() {
    let shell = with_samples();
    assert_eq!(shell.ok("concertina add nodes.dmp && concertina add nodes.dmp").stderr, "");
    shell.ok(
        "sed -i s/Newt/Triton/ names.dmp && gzip names.dmp && concertina add nodes.dmp && rm names.dmp.gz",
    );
    assert!(shell.ok("concertina add nodes.dmp").stderr.contains("no names.dmp"));
    let names = [1, 2, 3].map(|number| shell.column(&format!("nodes@{number}"), "name"));
    assert_eq!(names, ["root|Proteus|Newt|Olm | blind", "root|Proteus|Triton|Olm | blind", "1|2|9|10"]);
}

#[test]
fn programs_have_their_own_ways() {
    let shell = Shell::new();
    let cells = "<nexml><otus><otu id='a'/></otus><characters type='DnaCells'><format><states><state id='s' symbol='G'/></states>\
        <char id='c1'/><char id='c2'/></format><matrix><row otu='a'><cell char='c2' state='s'/></row></matrix></characters></nexml>";
    let ids = "<nexml><otus><otu id='a'/></otus><trees><tree><node id='n1' label='n1'/><node id='n2' label='n2' otu='a'/>\
        <edge source='n1' target='n2' property='cdao:has_Support_Value' content='9'/></tree></trees></nexml>";
    let dated = |year| format!(r#"{{"name": "t{year}", "node_attrs": {{"num_date": {{"value": {year}}}}}}}"#);
    for (index, (text, wanted)) in [
        (" 3 1\n\n((a,b),c);", "((a,b),c);"),
        ("Iteration\tPrior\tpsi\n0\t-1.5\t(a[&index=1]:1,b:2);\n10\t-1\t(b,a);\n", "(a[&index=1]:1,b:2);"),
        ("((a,b)Node2/98.1/100,c)Node1;", "((a,b)Node2/98.1/100,c)Node1;"),
        (
            "uid\t|\tparent_uid\t|\tname\t|\trank\t|\n8\t|\t\t|\tlife\t|\t\t|\n3\t|\t8\t|\tOlm\t|\t\t|\n",
            "(Olm[&taxid=3])life[&taxid=8];",
        ),
        ("parent,node,label\n3,1,a\n4,3,95\n4,4,NA\n", "((a[&node=1])95[&node=3])[&node=4];"),
        (ids, "(a[&support=9]);"),
        (
            &format!(r#"{{"tree": [{}, {}]}}"#, dated(2019), dated(2021)),
            "(t2019[&num_date=2019]:0,t2021[&num_date=2021]:2);",
        ),
        (cells, ">a ?G"),
        ("2 4\nHomo sapiens  ACGT\nPan paniscus  ACGA\n// notes", ">Homo sapiens ACGT >Pan paniscus ACGA"),
        ("2 4\nab AC\ncd AG\n\nab GT\ncd GA\n", ">ab ACGT >cd AGGA"),
        ("CLUSTAL\n\n!SS_a HH\na AC\nb AG\n#S ()\n", ">a AC >b AG"),
    ]
    .into_iter()
    .enumerate()
    {
        shell.write("file", text);
        shell.ok(&format!("concertina add file --name t{index}"));
        assert_eq!(exported(&shell, &format!("t{index}")), wanted);
    }
    assert_eq!(
        [shell.column("t2", "name"), shell.column("t2", "support_2")],
        ["Node1|Node2|a|b|c", "|100|||"]
    );
    shell.write("hosts.csv", "id,parent,host\na,,bat\nb,a,cow\n");
    shell.ok("concertina render t0 hosts.csv --color-by host -o t.png");
    assert_eq!(shell.column("t0", "host"), "||bat|cow|");
}

#[test]
fn what_may_be_misread_is_said() {
    let shell = Shell::new();
    let late_insertion = format!("{}>last\nACggGT\n", ">row\nACGT\n".repeat(40_000));
    for (text, words) in [
        ("#NEXUS begin trees; tree a = (x,y); tree b = (x,", "the rest of the file cannot be read"),
        ("#NEXUS begin trees; tree a = (x,y);", "'END;' is missing"),
        ("#NEXUS begin trees; translate 1 x; tree a = (1,2); end;", "keep their number"),
        (
            "#NEXUS begin data; format datatype=continuous; matrix x 0.5; end; begin trees; tree a=(x,y); end;",
            "continuous",
        ),
        ("id\tparent\na\t\nb\ta\nc\t\n", "put under a new root"),
        ("2 3\na A\nC G\nb T\nA C\n", "phylip-sequential"),
        ("2 2\na AC\nb AC\n2 2\na GT\nb GT\n", "holds 2 alignments"),
        ("# STOCKHOLM 1.0\n#=GS b DE lost\na ACGT\n//\n", "name no row, and were left out: 1 (\"b\")"),
        (">a\nAC01\n>b\nAC11\n", "digits were read as states"),
        (&late_insertion, "read as A3M"),
    ] {
        shell.write("file", text);
        let said = shell.ok("concertina add file --no-follow").stderr;
        assert!(said.contains(words), "{words}: {said}");
    }
}

#[test]
fn faults_and_limits_are_refused_with_their_place() {
    let shell = Shell::new();
    shell.write("secret", "Kelp");
    let entity = format!(
        "<!DOCTYPE phyloxml [<!ENTITY x SYSTEM \"file://{}\">]>\n<phyloxml><phylogeny><clade><name>&x;</name></clade></phylogeny></phyloxml>",
        shell.path("secret").display()
    );
    let clade = |inner: &str| format!("<phyloxml><phylogeny><clade>{inner}</clade></phylogeny></phyloxml>");
    let keys = |range: std::ops::Range<u32>| range.map(|key| format!("k{key}=1,")).collect::<String>();
    let matrix = |rows: &str| format!("#NEXUS\nbegin data; dimensions ntax=2 nchar=4; matrix\n{rows};end;");
    for (text, words) in [
        (entity.as_str(), "line 2, column 35: the entity \"x\" is not expanded"),
        (&clade(&format!("<name>{}</name>", "x".repeat(70_000))), "a name may hold 64 KiB"),
        (&clade(&format!("<width>{}</width>", "x".repeat(2 << 20))), "may hold 1 MiB"),
        (&clade(&"<a>".repeat(600_000)), "nested 500000 deep"),
        (&clade("<branch_length>0,5</branch_length>"), "\"0,5\" is not a length"),
        (&format!("(a[&{}],b[&{}]);", keys(0..1500), keys(1500..2001)), "more than 2000 fields"),
        ("<html><body>Not found</body></html>", "a web page"),
        ("{\"nodes\": {}}", "has no \"tree\""),
        ("{\"tree\": {\"children\": [\n{\"name\": \"a\"", "line 2, column 13: the JSON ends too early"),
        ("id,parent\nr,\na,b\nb,a\n", "line 3, column 1: \"a\" leads to no root"),
        ("id,parent\nr,\na,r\na,r\n", "line 4, column 1: \"a\" is in line 3 already"),
        ("1\t|\t1\t|\n3\t|\t2\t|\n", "line 2, column 1: \"3\" has no parent in the file"),
        (&matrix("a ACGT\n"), "line 4, column 1: the matrix has 1 rows, not NTAX=2"),
        (&matrix("a AC\nb AC\na GT\nb GT"), "is INTERLEAVE missing"),
        (
            "#NEXUS begin data; format datatype=continuous; matrix x 0.5; end;",
            "cannot show a matrix of continuous",
        ),
        ("CLUSTAL\n\na ACGT\nb ACGT\n\na AC\n", "line 4, column 1: row 2, \"b\", has 4 columns"),
        ("# STOCKHOLM 1.0\na ACGT\n", "does not end with '//'"),
        ("2 4\na ACGT\nb ACG\n", "line 4, column 1: the file ends short of 2 rows of 4 columns"),
        ("CLUSTAL\n\na AC", "ends in its first row"),
        (">a\n1 acgt\n", "the lines are numbered"),
    ] {
        shell.write("file", text);
        shell.fails("concertina add file", 1, words);
    }
    assert_eq!(shell.json("concertina ls"), serde_json::json!([]));
}
