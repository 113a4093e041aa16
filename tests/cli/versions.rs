//! Versions come and go without touching each other.

use serde_json::json;

use crate::shell::Shell;

#[test]
fn a_new_version_leaves_the_files_of_the_old_one_alone() {
    let shell = Shell::new();
    shell.ok("concertina generate random -n 5k | concertina add - --name t");
    shell.ok("printf 'id,host\\nt1,bat\\n' | concertina add - --to t && concertina mark add m t --leaf t1");
    let before = shell.column_files();
    let exported = shell.ok("concertina export t --format tsv").stdout;
    shell.ok("concertina generate random -n 6k | concertina add - --name t");
    assert!(before.is_subset(&shell.column_files()));
    assert_eq!(shell.ok("concertina export t@1 --format tsv").stdout, exported);
}

#[test]
fn removing_a_version_frees_its_space_and_that_of_its_comparisons() {
    let shell = Shell::new();
    shell.ok("concertina generate random -n 5k | concertina add - --name t");
    let before = shell.column_files();
    shell.ok("concertina generate ladder -n 5k | concertina add - --name t && concertina compare t@1 t@2");
    shell.ok("concertina mark add m t --leaf t1");
    let gained: u64 = shell.column_files().difference(&before).map(|(_, bytes, _)| bytes).sum();
    let removed = shell.json("concertina rm t");
    assert_eq!(removed, json!({ "removed": ["t@2"], "freed_bytes": gained, "versions_left": 1 }));
    assert_eq!(shell.column_files(), before);
    shell.fails("concertina info t@2", 1, "no version 2");

    // A script that names t@2 must never get another tree under that name.
    assert_eq!(shell.json("echo '(t1,t2);' | concertina add - --name t")["version"], 3);
    assert_eq!(shell.json("concertina mark ls t"), json!([]));
    shell.fails("concertina rm t@1 --all", 2, "without a version");
    assert_eq!(shell.json("concertina rm t --all")["removed"], json!(["t@1", "t@3"]));
    assert!(shell.column_files().is_empty() && shell.json("concertina ls") == json!([]));
}

#[test]
fn what_two_versions_share_stays_until_both_are_gone() {
    let shell = Shell::new();
    shell.write("t.nwk", "((a,b),c);");
    shell.ok("concertina add t.nwk && concertina add t.nwk --name copy");
    shell.ok("printf 'id,host\\na,bat\\nd,cow\\n' | concertina add - --to t");
    shell.ok("echo '((a,d),c);' | concertina add - --name t && concertina rm t@1");
    assert_eq!(shell.ok("concertina export copy").stdout, "((a,b),c);\n");
    shell.ok("echo '(d,e);' | concertina add - --name t");
    assert_eq!(shell.ok("concertina find t host=cow").stdout, "d\n");
}
