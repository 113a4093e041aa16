//! Files of the store that are changed, cut or lost, as other commands than `check` meet them.

use std::io::Read;
use std::process::Stdio;

use serde_json::json;

use super::{furnished, state, twin};
use crate::shell::{BINARY, Shell, in_project, quoted};

const OTHER: &str =
    "concertina export other && concertina note ls other && concertina mark add new other --leaf c";

#[test]
fn a_damaged_column_gives_an_error_with_advice_and_spares_the_rest() {
    let start = Shell::new();
    let mut random = fastrand::Rng::with_seed(1);
    start.ok("concertina generate random -n 3000 -o t.nwk && concertina add t.nwk
        concertina mark add m t --match 7$ && concertina note add t kept --leaf t1");
    let files = start.column_files();
    let notes = start.ok("concertina note ls t; concertina mark show m t").stdout;
    start.ok("echo '((a,b),c);' | concertina add - --name other");
    for ((path, bytes, _), fault) in files.iter().flat_map(|file| [0, 1, 2].map(|fault| (file, fault))) {
        let shell = twin(&start);
        let name = path.strip_prefix(start.path("")).unwrap().to_str().unwrap();
        let mut content = shell.read(name);
        std::fs::remove_file(shell.path(name)).unwrap();
        match (fault, random.usize(..*bytes as usize)) {
            (0, at) => content[at] ^= 1 << random.u8(..8),
            (_, at) => content.truncate(at),
        }
        if fault < 2 {
            shell.write(name, content);
        }
        for line in
            ["export t", "derive t --midpoint --name d", "compare t other", "render t -o t.png", "find t t2"]
        {
            // A changed byte is noticed by whatever reads it. `bits` holds the others to the right answer.
            let outcome = shell.run(&format!("concertina {line}"));
            let may_pass = fault == 0 && !line.starts_with("export");
            let advises = outcome.status == Some(1) && outcome.stderr.contains("`concertina check`");
            assert!(
                advises || may_pass && outcome.status == Some(0),
                "{name}, fault {fault}, {line}: {}",
                outcome.stderr
            );
        }
        shell.ok(OTHER);
        assert!(shell.run("concertina check").stdout.contains(name));
        shell.ok("concertina add t.nwk --name t && concertina rm t@1 && concertina check");
        assert_eq!(
            shell.ok("concertina note ls t; concertina mark show m t").stdout,
            notes,
            "{name}, fault {fault}"
        );
    }
}

#[test]
fn a_column_that_is_cut_while_it_is_read() {
    let shell = furnished();
    let mut command = shell.program(BINARY);
    let mut export =
        command.args(["export", "t"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    export.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    shell.ok("for file in $(find store -name names -size +9); do chmod u+w $file; truncate -s 0 $file; done");
    let output = export.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stderr).unwrap().contains("`concertina check`"));
    shell.ok(OTHER);
}

#[test]
fn a_damaged_catalogue_is_not_believed_and_is_repaired_without_loss() {
    let start = furnished();
    let mut random = fastrand::Rng::with_seed(1);
    let sound = start.read("store/catalogue.redb");
    let old = state(&start);
    let marks = start.ok("concertina mark export t").stdout;
    let mut refusals = 0;
    let used: Vec<_> = (0..sound.len()).filter(|&at| sound[at] != 0).collect();
    for round in 0..48 {
        let shell = twin(&start);
        let mut content = sound.clone();
        match round {
            0 => content.clear(),
            1..6 => content.truncate(random.choice(&used).copied().unwrap()),
            // This byte of redb's says which of the last two transactions counts.
            6..10 => content[9] ^= 1 << (round - 6),
            10..16 => content[random.usize(..320)] ^= 1 << random.u8(..8),
            _ => content[*random.choice(&used).unwrap()] ^= 1 << random.u8(..8),
        }
        shell.write("store/catalogue.redb", &content);
        let outcome = shell.run("concertina ls");
        if outcome.status == Some(0) {
            // The byte lay in a page that is no longer in use.
            assert_eq!(state(&shell), old, "round {round}");
            continue;
        }
        refusals += 1;
        for line in ["ls", "add 2.nwk", "mark add m other --leaf a"] {
            shell.fails(&format!("concertina {line}"), 1, "is damaged");
        }
        assert!(
            shell.read("store/catalogue.redb") == content && !outcome.stderr.contains("panicked"),
            "round {round}"
        );
        assert_eq!(shell.ok("concertina --rescue mark export t").stdout, marks, "round {round}");
        let repaired = shell.json("concertina check --repair");
        assert_eq!((&repaired["repaired"], &repaired["lost"]), (&true.into(), &json!([])), "round {round}");
        assert_eq!((state(&shell), shell.column_files().len()), (old.clone(), start.column_files().len()));
        shell.ok(OTHER);
    }
    assert!(refusals > 10, "{refusals}");
}

/// Changes the first letter of a word wherever a file of the store has it.
fn misspell(shell: &Shell, file: &str, word: &str) -> Vec<u8> {
    let mut content = shell.read(file);
    let places: Vec<_> =
        (0..content.len()).filter(|&at| content[at..].starts_with(word.as_bytes())).collect();
    places.into_iter().for_each(|at| content[at].make_ascii_uppercase());
    shell.write(file, &content);
    content
}

#[test]
fn a_rescue_gives_the_right_answer_and_writes_nothing() {
    let shell = furnished();
    misspell(&shell, "store/catalogue.redb", "intact");
    shell.fails("concertina note ls t", 1, "`concertina check`");
    assert!(shell.run("concertina check").stdout.contains("`concertina check --repair`"));

    let before = shell.store_listing();
    assert_eq!(shell.json("concertina --rescue note ls other")[0]["note"], "intact");
    for line in ["add 2.nwk", "rm t", "check", "check --repair", "mark add m t --leaf t1"] {
        shell.fails(&format!("concertina --rescue {line}"), 1, "nothing is written");
    }
    assert_eq!(shell.store_listing(), before);
}

#[test]
fn what_the_catalogue_and_its_copy_have_both_lost_is_named() {
    let shell = furnished();
    let damaged = misspell(&shell, "store/catalogue.redb", "intact");
    misspell(&shell, "store/catalogue.copy", "intact");
    let rescued = shell.run("concertina --rescue note ls t");
    assert!(rescued.status == Some(1) && rescued.stdout.contains("months of work"));
    assert!(rescued.stderr.contains("other@1: the note on node 3 may be wrong"), "{}", rescued.stderr);

    let repaired = shell.run("concertina check --repair --json");
    let lost = &serde_json::from_str::<serde_json::Value>(&repaired.stdout).unwrap()["lost"];
    assert_eq!((repaired.status, lost.as_array().unwrap().len()), (Some(1), 2));
    assert_eq!(
        lost[1],
        json!({"dataset": "other@1", "what": "the note on node 3 may be wrong or out of date"})
    );
    assert!(shell.read("store/backups/damaged-1/catalogue.redb") == damaged);
    shell.ok(&format!("{OTHER} && concertina check"));
}

#[test]
fn a_catalogue_without_a_copy_is_never_passed_off_as_sound() {
    let shell = Shell::new();
    shell.ok(&format!("tar -xf {}", quoted(&in_project("migrations/kept/1.tar.xz"))));
    misspell(&shell, "store/catalogue.redb", "the second");
    for line in ["--rescue note ls mammals@1", "check --repair"] {
        let outcome = shell.run(&format!("concertina {line}"));
        let said = outcome.stdout + &outcome.stderr;
        assert!(outcome.status == Some(1) && said.contains("could be verified"), "{line}: {said}");
    }
    assert!(shell.ok("concertina check && concertina mark show cats mammals@1").stdout.contains("Lion"));
}

#[test]
fn a_lost_catalogue_a_lost_copy_and_a_changed_label_are_each_made_again() {
    let shell = furnished();
    let old = state(&shell);
    shell.fails("rm store/catalogue.redb; concertina ls", 1, "`concertina check --repair`");
    assert!(shell.ok("concertina check --repair").stdout.contains("Nothing was lost"));
    let checked = shell.run("rm store/catalogue.copy; concertina check");
    assert!(checked.status == Some(1) && checked.stdout.contains("written again"), "{}", checked.stdout);
    shell.ok("rm store/catalogue.redb; concertina check --repair");
    shell.fails("echo 6 > store/format-version; concertina ls", 1, "format 6");
    shell.ok("concertina check --repair");
    assert_eq!((state(&shell), &shell.json("concertina check --repair")["repaired"]), (old, &false.into()));
}
