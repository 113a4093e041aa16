//! Files of the store that are changed, cut or lost, as other commands than `check` meet them.

use std::io::Read;
use std::process::Stdio;

use super::{furnished, state, twin};
use crate::shell::{BINARY, Shell};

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
            // A changed byte is noticed by what reads all of a tree, and by the others if it makes no sense.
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
fn a_damaged_catalogue_is_neither_believed_nor_written() {
    let start = furnished();
    let mut random = fastrand::Rng::with_seed(1);
    let sound = start.read("store/catalogue.redb");
    let old = state(&start);
    let mut refusals = 0;
    let used: Vec<_> = (0..sound.len()).filter(|&at| sound[at] != 0).collect();
    for round in 0..60 {
        let shell = twin(&start);
        let mut content = sound.clone();
        match round {
            0 => content.clear(),
            1..6 => content.truncate(random.choice(&used).copied().unwrap()),
            6..16 => content[random.usize(..320)] ^= 1 << random.u8(..8),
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
        let checked = shell.run("concertina check");
        assert_eq!((checked.status, shell.column_files().len()), (Some(1), start.column_files().len()));
        if checked.stdout.contains("it has been repaired") {
            assert_eq!(state(&shell), old, "round {round}");
        } else {
            assert!(
                checked.stdout.contains("--rescue"),
                "round {round}: {}{}",
                checked.stdout,
                checked.stderr
            );
        }
    }
    assert!(refusals > 10, "{refusals}");
}

#[test]
fn marks_and_notes_are_rescued_from_a_damaged_catalogue() {
    let shell = furnished();
    let marks = shell.ok("concertina mark export t").stdout;
    let mut content = shell.read("store/catalogue.redb");
    let places: Vec<_> = (0..content.len()).filter(|&at| content[at..].starts_with(b"intact")).collect();
    places.into_iter().for_each(|at| content[at] = b'I');
    shell.write("store/catalogue.redb", &content);
    shell.fails("concertina note ls t", 1, "`concertina check`");
    assert!(shell.run("concertina check").stdout.contains("--rescue"));

    assert_eq!(shell.ok("concertina --rescue mark export t").stdout, marks);
    assert_eq!(shell.json("concertina --rescue note ls t")[0]["note"], "months of work");
    for line in ["add 2.nwk", "rm t", "check"] {
        shell.fails(&format!("concertina --rescue {line}"), 1, "nothing is written");
    }
    assert!(shell.read("store/catalogue.redb") == content);
}
