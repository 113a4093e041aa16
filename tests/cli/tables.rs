//! `add TABLE --to REF`, with tables as spreadsheets and scripts save them.

use serde_json::json;

use crate::shell::Shell;

const CLEAN: &str = "place,sample,weight,taken\nZürich,0042,1.5,2020-03-21\n\"Vale, north\",42,-0.25,2021-12-01\n,b_c,3,\nElsewhere,zz,9,2019-01-01\n";

fn with_tree() -> Shell {
    let shell = Shell::new();
    shell.ok("echo '((0042,42),(b_c,d)inner);' > t.nwk && concertina add t.nwk");
    shell
}

/// Joins a table, and gives the counts and the whole of what was stored.
fn joined(table: impl AsRef<[u8]>) -> String {
    let shell = with_tree();
    shell.write("table", table);
    let report = shell.json("concertina add table --to t");
    let counts =
        ["matched", "unmatched_rows", "unmatched_leaves", "field_kinds"].map(|key| report[key].to_string());
    counts.join(" ") + "\n" + &shell.ok("concertina export t --format tsv | cut -f 3,6-").stdout
}

#[test]
fn the_key_is_found_ids_stay_text_and_fields_are_typed() {
    let wanted = [
        r#"3 1 1 {"place":"category","weight":"number","taken":"date"}"#,
        "name\tplace\tweight\ttaken\n\t\t\t\n\t\t\t",
        "0042\tZürich\t1.5\t2020-03-21\n42\tVale, north\t-0.25\t2021-12-01",
        "inner\t\t\t\nb_c\t\t3\t\nd\t\t\t\n",
    ];
    assert_eq!(joined(CLEAN), wanted.join("\n"));
    let shell = with_tree();
    shell.write("t.csv", CLEAN);
    let report = shell.ok("concertina add t.csv --to t").stdout;
    assert!(
        report.contains("name no node: 1 (\"zz\")") && report.contains("without a row: 1 (\"d\")"),
        "{report}"
    );
    assert!(shell.ok("concertina add t.csv --to t").stdout.starts_with("Already joined"));
}

#[test]
fn a_table_from_a_spreadsheet_gives_the_same_as_a_clean_one() {
    let german = "place;sample;weight;taken\nZürich;0042;1,5;21.03.2020\nVale, north;42;-0,25;01.12.2021\n;b_c;3;\nElsewhere;zz;9;01.01.2019\n";
    let tabs = german.replace(';', "\t").replace("1,5", "1.5").replace("0,25", "0.25");
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let windows_1252 = |text: &str| text.chars().map(|character| character as u8).collect::<Vec<_>>();
    let wanted = joined(CLEAN);
    for (what, table) in [
        ("byte-order mark", format!("\u{feff}{CLEAN}").into_bytes()),
        ("UTF-16 with tabs", utf16(&tabs.replace('\n', "\r\n"))),
        ("Windows-1252", windows_1252(CLEAN)),
        ("semicolons and decimal commas", german.into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("no last line end", CLEAN.trim_end().into()),
        ("a title", format!("Samples of 2020\n\n{CLEAN}").into()),
        (
            "a padded title and empty rows",
            format!("Samples,,,\n,,,\n{}", CLEAN.replace('\n', "\n,,,\n\n")).into(),
        ),
        ("comments", format!("## made by a tool, today\n#{CLEAN}## 4 rows\n").into()),
        ("a sep line", format!("sep=;\n{german}").into()),
        ("an empty last column", CLEAN.replace('\n', ",\n").into()),
        ("padded cells", tabs.replace('\t', " \t\u{a0}").into()),
        ("blanks for underscores", CLEAN.replace("b_c", "b c").into()),
        (
            "American dates",
            CLEAN.replace("2020-03-21", "3/21/2020").replace("2021-12-01", "12/1/2021").into(),
        ),
        ("all at once", windows_1252(&format!("Proben, März;;;\r\n;;;\r\n{}", german.replace('\n', "\r\n")))),
    ] {
        assert_eq!(joined(table), wanted, "{what}");
    }
}

#[test]
fn quotes_within_a_value_are_kept() {
    let shell = with_tree();
    shell.write("t.tsv", "id\ta\tb\r\n42\t\"big\" one\t5\" tall\r\nd\t\"a \"\"b\"\"\" \t\"c\" \"d\"\r\n");
    shell.ok("concertina add t.tsv --to t");
    for (field, value, leaf) in [
        ("a", "\"big\" one", "42"),
        ("b", "5\" tall", "42"),
        ("a", "a \"b\"", "d"),
        ("b", "\"c\" \"d\"", "d"),
    ] {
        assert_eq!(
            shell.ok(&format!("concertina find t --exact --field {field} '{value}'")).stdout.trim(),
            leaf
        );
    }
}

#[test]
fn a_short_legend_counts_what_it_leaves_out_and_tells_lineages_apart() {
    let shell = Shell::new();
    let row = |leaf: u32| format!("t{leaf},k__Bacteria; p__Firmicutes; c__Class{:02}; g__\n", leaf % 25);
    shell.write("t.csv", "id,lineage\n".to_owned() + &(1..=100).map(row).collect::<String>());
    shell.ok("concertina generate star -n 100 -o t.nwk && concertina render t.nwk t.csv --color-by lineage --size 900x240 -o t.svg");
    let texts = shell.svg_texts("t.svg");
    let shown: std::collections::HashSet<_> = texts.iter().filter(|text| text.contains("Class")).collect();
    let wanted = [format!("and {} more colours", 20 - shown.len()), "all others".to_owned()];
    assert!(shown.len() > 3 && wanted.iter().all(|text| texts.contains(text)), "{texts:?}");
}

#[test]
fn doubts_are_named() {
    let shell = with_tree();
    for (table, words) in [
        ("0042\tx\n42\ty\n", "the first row names a node"),
        ("id,a\n42,x\n42,y\n", "the same key: 1 (\"42\")"),
        ("id,a\nd,z\n", "take the place of earlier ones, whole: 1 (\"a\")"),
        ("id,a,b\n42,x,y\nd,x\n", "fewer cells than the header: 1"),
        (
            "id,when\n42,1/2/2020\n",
            "\"when\" is kept as text: \"1/2/2020\" may have the day or the month first",
        ),
    ] {
        shell.write("table", table);
        let warnings = shell.ok("concertina add table --to t").stderr;
        assert!(warnings.contains(words), "{table}: {warnings}");
    }
}

#[test]
fn a_bad_table_is_refused_and_changes_nothing() {
    let shell = with_tree();
    shell.write("good.csv", CLEAN);
    let before =
        shell.ok("concertina add good.csv --to t > /dev/null && concertina export t --format tsv").stdout;
    for (table, words) in [
        ("id,place\n42,x\nd,Vale, north\n", "line 3, column 1: this row has 3 cells and the header 2"),
        ("id\tplace\n42\t\"5 inch\nd\tx\n", "line 2, column 1: a quote in this row is never closed"),
        (
            "id\tplace\n42\t\"5 inch\nd\t7\"\n",
            "line 2, column 1: a quote in this row is closed only in a later row",
        ),
        ("id,place\nx1,a\nx2,b\n", "no row names a node of t@1. Its leaves include \"0042\""),
        ("42\nd\n", "needs two columns"),
        ("", "is empty"),
        ("PK\u{3}\u{4}xl/workbook", "save the table as CSV"),
    ] {
        shell.write("table", table);
        shell.fails("concertina add table --to t", 1, words);
    }
    shell.fails("concertina add good.csv --to t --key id", 1, "no column \"id\"; the header has \"place\"");
    shell.fails("concertina add good.csv", 1, "--to REF");
    assert_eq!(shell.ok("concertina export t --format tsv").stdout, before);
    // Of the tree, the fields and the rows.
    assert_eq!(shell.path("store/columns").read_dir().unwrap().count(), 3);
}

#[test]
fn later_tables_add_and_replace_fields() {
    let shell = with_tree();
    shell.write("first.csv", "id,a,b\n42,1,old\n");
    shell.write("second.csv", "parent,child,b\ninner,d,new\n95,d,none\n");
    shell.ok("concertina render first.csv t.nwk --color-by b -o t.png");
    let report = shell.json("concertina add - --to t --key 1 < second.csv");
    assert_eq!((&report["fields"], &report["matched"]), (&json!(["a", "child", "b"]), &json!(1)));
    assert_eq!(shell.ok("concertina find t --field b --regex .").stdout, "inner\n");
}

#[test]
fn a_table_may_have_a_thousand_columns_with_few_files_open() {
    let shell = with_tree();
    let row = |key: &str| {
        format!("{key},{}\n", (0..1000).map(|column| format!("{key}{column}")).collect::<Vec<_>>().join(","))
    };
    shell.write("wide.csv", row("c") + &row("d"));
    let report = shell.json("ulimit -n 256; concertina --memory 16M add wide.csv --to t");
    assert_eq!(report["fields"].as_array().unwrap().len(), 1000);
    assert_eq!(shell.ok("ulimit -n 256; concertina find t --field c999 d999").stdout, "d\n");
}
