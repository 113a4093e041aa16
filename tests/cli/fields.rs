//! Editing fields, tables that replace others, workbooks, long tables, saved queries, and renaming leaves.

use serde_json::json;

use crate::dialects::add;
use crate::formats::exported;
use crate::shell::{Shell, quoted, shared_data};

const TREE: &str = "(('a|Peru|2020-03-01':1,'b|Chile|2021-07':1)90:1,'c|Peru':2);";

fn with_table() -> Shell {
    let shell = Shell::new();
    add(&shell, "t", TREE);
    shell.write(
        "week1.csv",
        "id,Host species,ct,lab\na|Peru|2020-03-01,bat,21,x\nb|Chile|2021-07,pig,low,x\nc|Peru,bat,30,y\n",
    );
    shell.ok("concertina add week1.csv --to t");
    shell
}

fn names(shell: &Shell, reference: &str) -> String {
    let fields = shell.json(&format!("concertina field ls {reference}"));
    Vec::from_iter(fields.as_array().unwrap().iter().map(|field| field["name"].as_str().unwrap())).join(",")
}

#[test]
fn edits_of_fields_apply_to_later_tables_and_versions_too() {
    let shell = with_table();
    let said = shell.ok(r"concertina field add t date --from-name '\|(\d{4}[-\d]*)$'").stderr;
    assert!(said.contains("without \"date\": 1 (\"c|Peru\")"), "{said}");
    shell.ok("concertina field split t name --at '|' --into ,country, && concertina field rename t 'Host species' host");
    assert!(shell.ok("concertina field type t ct number").stderr.contains("counts as missing: 1"));
    shell.ok("concertina field rm t lab && concertina field rm t support");
    assert_eq!(names(&shell, "t"), "date,country,host,ct");
    assert_eq!(
        shell.json("concertina field ls t")[0],
        json!({
            "name": "date", "kind": "date", "owner": "node", "leaves": 2, "source": r"the names, by \|(\d{4}[-\d]*)$"
        })
    );
    assert_eq!(
        shell.ok("concertina find t --query 'ct < 25 or date = 2021 and host = pig' --count").stdout,
        "2\n"
    );

    add(&shell, "t", "(('d|Cuba|2022':1,'c|Peru':1)80:1,'a|Peru|2020-03-01':1);");
    assert_eq!(
        [names(&shell, "t@2"), shell.column("t@2", "country")],
        ["date,country,host,ct", "||Cuba|Peru|Peru"]
    );
    shell.write("week2.csv", "id,Host species,ct\nd|Cuba|2022,cow,n/a\nc|Peru,bat,31\n");
    shell.ok("concertina add week2.csv --to t");
    assert_eq!(shell.column("t@2", "host"), "||cow|bat|");
    assert_eq!(
        shell.ok("concertina find t --query 'ct > 30'; concertina check").stdout.lines().next(),
        Some("c|Peru")
    );
    assert_eq!(shell.json("concertina derive t --ladderize")["followed"]["tables"], 1);
    assert_eq!(shell.column("t@1", "host"), "||bat|pig|bat");
}

#[test]
fn an_edit_that_cannot_be_made_changes_nothing() {
    let shell = with_table();
    shell.ok("printf 'id,seen\\nc|Peru,03/04/2021\\n' | concertina add - --to t");
    let before = shell.json("concertina info t");
    for (line, words) in [
        ("rename t lab ct", "a field named \"ct\" already"),
        ("rm t labs", "no field \"labs\""),
        ("add t x --from-name '('", "no regular expression"),
        ("add t x --from-name zzz", "gives no node a value"),
        ("split t lab", "no lineage"),
        ("type t seen date", "the day or the month first"),
    ] {
        shell.fails(&format!("concertina field {line}"), 1, words);
    }
    assert_eq!(shell.json("concertina info t"), before);
    add(&shell, "m", "(a[&mutations=C1T],b);");
    shell.fails("concertina field rename m mutations changes", 1, "has the tree's mutations");
}

#[test]
fn a_column_that_a_new_table_has_never_comes_back_from_an_old_one() {
    let shell = Shell::new();
    add(&shell, "t", "(a,b);");
    shell.write("1.csv", "id,host,lab\na,bat,x\nz,cow,y\n");
    shell.write("2.csv", "id,host,ward\na,,3\n");
    shell.write("3.csv", "id,host,lab,ward\nb,pig,,4\n");
    shell.ok("concertina add 1.csv --to t && concertina add 2.csv --to t");
    add(&shell, "t", "(a,b,z);");
    assert_eq!(names(&shell, "t@2"), "lab,ward");
    shell.ok("concertina add 3.csv --to t");
    assert_eq!(shell.json("concertina derive t --ladderize")["followed"]["tables"], 1);
    assert_eq!(names(&shell, "t"), "host,ward");
}

#[test]
fn a_field_has_the_colours_of_a_file_in_every_picture() {
    let shell = with_table();
    shell.write("colors.tsv", "region\tbat\t#000001\nlab\ty\t#fa0102\nlab\tx\t#01fa02\n");
    shell.ok("concertina field colors t lab colors.tsv && concertina field rename t lab site && concertina derive t --ladderize");
    shell.ok("concertina render t --color-by site -o t.png");
    assert!([[250, 1, 2], [1, 250, 2]].iter().all(|color| shell.picture("t.png").pixels.contains(color)));
    shell.write("colors.csv", "value,colour\nx,#01fa02\ny,reddish\n");
    shell.fails("concertina field colors t site colors.csv", 1, "\"reddish\" is no colour");
}

#[test]
fn a_saved_query_runs_again_until_it_is_marked_by_hand() {
    let shell = Shell::new();
    add(&shell, "t", "(a,b);");
    shell.write("t.csv", "id,host\na,bat\nb,pig\nz,bat\n");
    shell.ok("concertina add t.csv --to t");
    assert_eq!(
        shell.json("concertina mark add bats t --query 'host = bat' --save-query")["query"],
        "host = bat"
    );
    let marked = || shell.ok("concertina mark show bats t").stdout.replace('\n', "");
    add(&shell, "t", "(z,a,b);");
    assert_eq!(marked(), "za");
    shell.ok("printf 'id,host\\na,cow\\nb,bat\\n' | concertina add - --to t");
    assert_eq!(marked(), "b");
    assert!(shell.ok("concertina field rename t host animal").stderr.contains("\"bats\" is out of date"));
    shell.ok("concertina mark add bats t --leaf a && concertina add t.csv --to t");
    assert_eq!((marked().as_str(), shell.json("concertina mark ls t")[0].get("query")), ("ab", None));
    shell.fails(
        "concertina mark add bats t --query 'has(name)' --save-query",
        1,
        "marks that a query would replace",
    );
}

#[test]
fn renamed_leaves_keep_their_rows_sequences_and_marks() {
    let shell = Shell::new();
    add(&shell, "t", "((1:1,2:2)90:1,3:3);");
    shell.write("t.csv", "id,label,host\n1,2,bat\n2,Mus musculus,pig\n3,,cow\n");
    shell.write("t.fa", ">1\nA\n>2\nC\n>3\nG\n");
    shell.ok("concertina add t.csv --to t --key id && concertina add t.fa --to t && concertina mark add m t --leaf 2");
    assert!(
        shell
            .ok("concertina derive t --rename label")
            .stderr
            .contains("keep their names, since they have no \"label\": 1")
    );
    assert_eq!(exported(&shell, "t --format fasta"), ">2 A >Mus musculus C >3 G");
    assert_eq!([shell.column("t", "host"), shell.column("t", "original_name")], ["||bat|pig|cow", "||1|2|"]);
    assert_eq!(shell.ok("concertina mark show m t").stdout, "Mus musculus\n");
    shell.ok("concertina derive t --rename host && concertina derive t --drop --leaf bat");
    assert_eq!(exported(&shell, "t --format fasta"), ">pig C >cow G");
}

#[test]
fn a_long_table_has_a_field_for_each_variable() {
    let shell = Shell::new();
    add(&shell, "t", "(a,b,c);");
    shell.write("long.csv", "tip,gene,copies\na,ctxA,1\nb,ctxA,0\nc,tcpA,5\na,tcpA,2\n");
    assert!(shell.ok("concertina add long.csv --to t").stderr.contains("as a long table"));
    assert_eq!([shell.column("t", "ctxA"), shell.column("t", "tcpA")], ["|1|0|", "|2||5"]);
    shell.write("twice.csv", "tip,ward,bed\na,x,1\na,x,2\nb,x,3\nb,x,4\n");
    assert!(shell.ok("concertina add twice.csv --to t").stderr.contains("has the same key"));
}

#[test]
fn real_workbooks_are_read_wide_and_long() {
    let Some(data) = shared_data("real_workbooks_are_read_wide_and_long") else { return };
    let shell = Shell::new();
    let [tree, wide, long] = ["tree.nwk", "metadata.xlsx", "genes_long.xlsx"]
        .map(|name| quoted(&data.join("studies/xlsx_vibrio").join(name)));
    shell.ok(&format!("concertina add {tree} --name t"));
    let joined = shell.json(&format!("concertina add {wide} --to t"));
    assert_eq!([&joined["key"], &joined["matched"]], [&json!("file_name"), &json!(26)]);
    assert_eq!(shell.json("concertina count t --by origin")[0], json!({"origin": "Human", "leaves": 15}));
    assert!(shell.ok(&format!("concertina add {wide} --to t")).stdout.starts_with("Already"));
    shell.fails(&format!("concertina add {long} --to t --sheet old"), 1, "its sheets are \"new\"");

    shell.ok(&format!("concertina rm t && concertina render {tree} {long} -o t.svg"));
    let genes = shell.json("concertina info tree")["fields"].as_array().unwrap().clone();
    let table = shell.node_table("tree");
    let genes =
        Vec::from_iter(genes.iter().map(|name| name.as_str().unwrap()).filter(|name| *name != "support"));
    let values = Vec::from_iter(
        genes.iter().flat_map(|name| &table[*name]).filter_map(|cell| cell.parse::<f64>().ok()),
    );
    assert_eq!((genes.len(), values.len(), values.iter().sum::<f64>()), (7, 182, 15399.0));
}
