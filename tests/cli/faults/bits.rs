//! One changed bit, in each file of a store in turn. Every command must then give the right answer or fail.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::shell::{Shell, in_project, quoted};

/// Runs the commands after each change. `CONCERTINA_BITS=20` changes more bits of each file.
fn answers_are_right_or_refused(shell: &Shell, lines: &[&str]) {
    let script = String::from_iter(lines.iter().map(|line| {
        format!("rm -f o.svg; concertina {line} 2>&1 > out; status=$?; echo \"$status $(cat out o.svg 2> /dev/null | cksum)\"\n")
    }));
    let answers = || {
        let output = shell.ok(&script).stdout;
        assert!(!output.contains("panicked"), "{output}");
        Vec::from_iter(output.lines().filter(|line| line.starts_with(char::is_numeric)).map(str::to_owned))
    };
    let wanted = answers();
    assert!(
        wanted.len() == lines.len() && wanted.iter().all(|answer| answer.starts_with("0 ")),
        "{wanted:?}"
    );
    let bits = std::env::var("CONCERTINA_BITS").map_or(1, |count| count.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let files = shell.column_files();
    let mut refusals = 0;
    for (path, ..) in files.iter().flat_map(|file| std::iter::repeat_n(file, bits)) {
        let sound = fs::read(path).unwrap();
        let mut changed = sound.clone();
        // Opening checks the header, so the change lies after it.
        changed[random.usize(32..sound.len())] ^= 1 << random.u8(..8);
        fs::set_permissions(path, fs::Permissions::from_mode(0o644)).unwrap();
        fs::write(path, changed).unwrap();
        for ((found, wanted), line) in answers().iter().zip(&wanted).zip(lines) {
            assert!(
                found == wanted || found.starts_with("1 "),
                "{line} with {} changed: {found}",
                path.display()
            );
            refusals += usize::from(found != wanted);
        }
        // What is worked out again may have been replaced meanwhile.
        let _ = fs::write(path, sound);
    }
    assert!(refusals > files.len() / 2, "{refusals}");
}

#[test]
fn in_a_tree_with_a_table_an_alignment_and_a_comparison() {
    let shell = Shell::new();
    shell.ok("set -e
        concertina generate random -n 700 | concertina add - --name t
        concertina generate random -n 700 --shuffle 5 | concertina add - --name u
        { echo name,kind,size,seen; seq 650 | sed 's/.*\\(.\\)$/t&,kind number \\1,&.125,2020-01-1\\1/'; } | concertina add - --to t
        concertina generate genomes -n 600 --columns 90 | concertina add - --name g
        concertina add g --to t; concertina compare t u
        concertina mark add m t --match 7$ --clade t1 t2; concertina mark add rows g --match 3$
        concertina note add t seen --clade t5 t6");
    answers_are_right_or_refused(
        &shell,
        &[
            "find t t2",
            "find t --prefix t3",
            "find t 'size>300'",
            "find t 'kind=kind number 3'",
            "find t --motif ACG --positions",
            "mark export t",
            "note export t",
            "export t --format tsv",
            "export t --format nexus --set m",
            "compare t u --nodes -",
            "render t --size 500x300 --color-by kind --strip size --label seen --differences --focus t77 -o o.svg > /dev/null",
            "render u t --size 500x300 --cladogram -o o.svg > /dev/null",
        ],
    );
}

#[test]
fn in_a_store_of_format_1() {
    let shell = Shell::new();
    shell.ok(&format!(
        "set -e; tar -xf {}; concertina rm mammals@3
        for name in $(concertina ls | sed -n 's/@.*//p' | grep -vx mammals); do concertina rm $name; done",
        quoted(&in_project("migrations/kept/1.tar.xz"))
    ));
    answers_are_right_or_refused(
        &shell,
        &[
            "find mammals a",
            "find mammals --prefix l",
            "find mammals 'mass_kg>50'",
            "mark export mammals",
            "render mammals --color-by diet --strip mass_kg -o o.svg > /dev/null",
        ],
    );
}
