//! A limit on the size of files, a full disk, and a store that cannot be written.

use super::{assert_sound_and_swept, furnished, is_same, state, twin};
use crate::screen::{Screen, eventually};
use crate::shell::{Outcome, Shell, can_mount};

const WRITERS: [&str; 6] = [
    "add 3.nwk --name t",
    "compare t u",
    "derive t --midpoint",
    "mark add new t --match '[135]$'",
    "note add t more --leaf t1",
    "rm t",
];

/// Runs each writer with more and more room, until it has enough.
fn squeeze(advice: &str, run: impl Fn(&Shell, &str, u32) -> Outcome) {
    let start = furnished();
    let mut random = fastrand::Rng::with_seed(1);
    start.ok("concertina add 2.nwk --name u");
    let old = state(&start);
    for line in WRITERS {
        let model = twin(&start);
        let shell = twin(&start);
        let mut kib = 0;
        model.ok(&format!("concertina {line}"));
        let new = state(&model);
        loop {
            let outcome = run(&shell, line, kib);
            let found = state(&twin(&shell));
            let about = format!("{line} with {kib} KiB: {:?} {}", outcome.status, outcome.stderr);
            if outcome.status == Some(0) {
                assert!(kib > 0 && is_same(&found, &new), "{about}");
                break;
            }
            assert!(outcome.status == Some(1) && outcome.stderr.contains(advice) && found == old, "{about}");
            kib += random.u32(4..=12 + kib);
            assert!(kib < 100_000, "{about}");
        }
        assert_sound_and_swept(&shell);
    }
}

#[test]
fn a_limit_on_the_size_of_files() {
    let limited = |kib: u32| format!("prlimit --fsize={} \"$CONCERTINA\"", kib * 1024);
    squeeze("ulimit -f", |shell, line, kib| shell.run(&format!("{} {line}", limited(kib))));

    let shell = furnished();
    for (line, name) in [("export t", "t.nwk"), ("render t", "t.svg"), ("mark export t", "t.tsv")] {
        shell.write(name, "older");
        shell.fails(&format!("{} {line} -o {name}", limited(1)), 1, "ulimit -f");
        assert!(shell.read(name) == b"older" && !shell.ok("ls -A").stdout.contains(".concertina-"));
    }
    shell.fails(&format!("{} add 1.nwk --store new", limited(4)), 1, "ulimit -f");
    shell.ok("concertina add 1.nwk --store new");
}

#[test]
fn a_full_disk() {
    if !can_mount("a_full_disk") {
        return;
    }
    // The store is moved to a disk that only this script sees, and back. Whatever happens, it can still be drawn there.
    let script = r#"mkdir -p disk && mount -t tmpfs -o size=64m none disk && cp -a --sparse=always store disk || exit 7
        mount -o remount,size=$(($(df --output=used disk | tail -1) + $1))k disk && shift || exit 7
        "$CONCERTINA" --store disk/store "$@"
        status=$?
        "$CONCERTINA" --store disk/store render u -o u.png > /dev/null || exit 8
        rm -rf store && cp -a disk/store . && exit $status"#;
    squeeze("Make room on that disk", |shell, line, kib| {
        shell.write("script", script);
        shell.run(&format!("unshare -rm sh script {kib} {line}"))
    });
}

#[test]
fn a_store_that_cannot_be_written_is_viewed_even_after_a_kill() {
    let shell = furnished();
    shell.ok("concertina add 2.nwk --name u && concertina saved add plain t && concertina mark add later t --leaf t5");
    let mut screen = Screen::start(&shell);
    screen.open(&["other"]);
    screen.canvas();
    screen.input("key Right m");
    eventually("a mark", || (shell.json("concertina mark ls other")[0]["leaves"] == 3).then_some(()));
    screen.kill();

    // Permissions bind the superuser only without this capability.
    let is_root = shell.ok("id -u").stdout == "0\n";
    let reader =
        if is_root { "setpriv --inh-caps=-dac_override --bounding-set=-dac_override" } else { "env" };
    shell.write("reader", format!("#!/bin/sh\nPATH=/usr/bin:/bin exec {reader} \"$CONCERTINA\" \"$@\"\n"));
    let model = twin(&shell);
    shell.ok("chmod +x reader && chmod -R a-w store");
    let before = shell.store_listing();
    for line in [
        "ls",
        "mark ls other",
        "note ls t",
        "find t kind=k3",
        "export t --set old",
        "compare t u",
        "render t u --color-by kind --saved plain -o t.svg && cat t.svg",
        "render t --layout treemap -o t.svg && cat t.svg",
    ] {
        assert!(
            shell.ok(&format!("./reader {line}")).stdout == model.ok(&format!("concertina {line}")).stdout,
            "{line}"
        );
    }
    assert!(shell.ok("./reader check").stderr.contains("cannot be written"));
    for line in WRITERS.into_iter().filter(|line| !line.starts_with("compare")) {
        shell.fails(&format!("./reader {line}"), 1, "a copy of this store");
    }

    screen.open_with(&shell.path("reader"), &["t", "u", "--saved", "plain"]);
    let differing = concertina_scene::Theme::Light.differing();
    eventually("the differences", || screen.shot().pixels.contains(&differing).then_some(()));
    screen.input("key plus");
    screen.quit();
    assert_eq!(shell.store_listing(), before);
    shell.ok("chmod -R u+w store");
}
