//! `check` finds each damaged file, and what it advises mends the store.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use serde_json::Value;

use crate::shell::Shell;

/// Makes a store with two versions that have been compared, a table, an attached alignment with its differences, a mark and a note.
fn full_store() -> Shell {
    let shell = Shell::new();
    shell.write("t.nwk", "((a:1,b:2):1,(c:1,d:1)x:2);");
    shell.write("u.nwk", "((a:1,c:2):1,(b:1,d:1)x:2);");
    shell.write("t.csv", "name,kind\na,p\nb,q\n");
    shell.write("g.fasta", ">a\nACGT\n>b\nACGA\n>c\nACGT\n>d\nAC-T\n");
    shell.ok("concertina render t.nwk t.csv g.fasta --differences -o t.png && concertina add u.nwk");
    shell.ok("concertina compare t u && concertina mark add m t --leaf a");
    shell
}

fn flip(path: &Path, at: usize) -> Vec<u8> {
    let sound = fs::read(path).unwrap();
    let mut changed = sound.clone();
    changed[at.min(sound.len() - 1)] ^= 1;
    fs::set_permissions(path, fs::Permissions::from_mode(0o644)).unwrap();
    fs::write(path, changed).unwrap();
    sound
}

fn damage(shell: &Shell) -> Vec<Value> {
    let outcome = shell.run("concertina check --json");
    let json: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!((outcome.status, &json["ok"]), (Some(1), &false.into()), "{}", outcome.stderr);
    json["damage"].as_array().unwrap().clone()
}

#[test]
fn every_file_is_checked_for_a_change_a_cut_and_its_loss() {
    let shell = full_store();
    let files = shell.column_files();
    assert_eq!(shell.json("concertina check")["files"], files.len());
    shell.ok("cp -a store sound");
    let mut parts = std::collections::BTreeSet::new();
    for (index, (path, ..)) in files.iter().enumerate() {
        let sound = flip(path, usize::MAX);
        match index % 3 {
            0 => {}
            1 => fs::write(path, &sound[..sound.len() - 1]).unwrap(),
            _ => fs::remove_file(path).unwrap(),
        }
        for found in damage(&shell) {
            assert!(
                found["cause"].as_str().unwrap().starts_with(&format!("{}: ", path.display())),
                "{found}"
            );
            parts.insert(found["part"].as_str().unwrap().to_owned());
        }
        shell.ok("rm -rf store && cp -a sound store");
    }
    assert_eq!(Vec::from_iter(parts), ["alignment", "data", "kept", "table"]);
}

#[test]
fn the_remedies_mend_the_store_and_keep_the_marks() {
    for (file, remedy) in [
        ("0.best", "concertina compare t u"),
        ("rows", "concertina add t.csv --to t@1"),
        ("source_rows", "concertina add g@1 --to t@1"),
    ] {
        let shell = full_store();
        flip(
            &shell.column_files().into_iter().find(|(path, ..)| path.ends_with(file)).unwrap().0,
            usize::MAX,
        );
        assert_eq!(damage(&shell).len(), 1, "{file}");
        shell.ok(&format!("{remedy} && concertina check"));
    }
    let shell = full_store();
    shell.ok("rm -f store/columns/*/*.classes store/columns/*/source_rows");
    assert_eq!(damage(&shell).len(), 2);
    shell.ok("concertina add t.csv --to t@1 && concertina add g@1 --to t@1 && concertina check");

    let shell = Shell::new();
    shell.write("t.nwk", "((a,b),c);");
    shell.ok("concertina add t.nwk && concertina mark add m t --leaf a");
    flip(&shell.column_files().into_iter().find(|(path, ..)| path.ends_with("parents")).unwrap().0, 12);
    assert_eq!(damage(&shell)[0]["dataset"], "t@1");
    shell.ok("concertina add t.nwk --name t && concertina rm t@1 && concertina check");
    assert_eq!(shell.ok("concertina mark show m t").stdout, "a\n");
}

#[test]
fn leftovers_go_and_an_absent_store_stays_absent() {
    let shell = Shell::new();
    assert_eq!(shell.json("concertina check")["versions"], 0);
    assert!(!shell.path("store").exists());
    shell.ok("echo '(a,b);' | concertina add -");
    shell.write("store/columns/tree-left/parents", "half");
    assert_eq!(shell.json("concertina check")["leftovers"], 1);
    assert!(!shell.path("store/columns/tree-left").exists());
    shell.fails("rm store/catalogue.redb; concertina check", 1, "restore it from a backup");
    assert!(!shell.column_files().is_empty());
}

#[test]
fn the_marks_of_a_damaged_version_are_kept_even_if_it_is_old_or_derived() {
    for (damaged, again) in [("t@1", "add t.nwk --name t"), ("t@2", "derive t@1 --ladderize")] {
        let shell = Shell::new();
        shell.write("t.nwk", "(((a,b),c),d);");
        shell.ok("concertina add t.nwk");
        let first = shell.column_files();
        shell.ok("concertina derive t --ladderize");
        let is_of_damaged = |file: &_| first.contains(file) == (damaged == "t@1");
        let (path, ..) = shell
            .column_files()
            .into_iter()
            .filter(is_of_damaged)
            .find(|file| file.0.ends_with("parents"))
            .unwrap();
        shell.ok(&format!(
            "concertina mark add own {damaged} --clade a b && concertina note add {damaged} mine --leaf c"
        ));
        shell.ok("echo '(a,z);' | concertina add - --name t");
        fs::remove_file(path).unwrap();

        let follow = format!("concertina follow {damaged} t");
        assert!(damage(&shell)[0]["remedy"].as_str().unwrap().contains(&follow));
        shell.ok(&format!("concertina {again} && {follow} && concertina rm {damaged} && concertina check"));
        assert_eq!(
            shell.ok("concertina mark show own t; concertina find t --notes mine").stdout,
            "a\nb\nc\n"
        );
    }
}
