//! `kill -9` at seeded moments, and Ctrl-C. `CONCERTINA_KILLS=500` runs more, and `CONCERTINA_SEED` others.

use std::collections::BTreeMap;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use super::{LEAVES, assert_sound_and_swept, furnished, is_same, state, twin};
use crate::screen::eventually;
use crate::shell::{BINARY, Shell, tell};

const COMMANDS: [&str; 6] = ["add", "compare", "derive", "mark", "note", "rm"];

fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |text| text.parse().unwrap())
}

fn start(shell: &Shell, line: &str) -> Child {
    // Whoever runs the tests may be ignoring Ctrl-C, which their children would inherit.
    let mut command = shell.program("env");
    command.args(["--default-signal=INT", BINARY]).args(line.split(' '));
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

/// Chooses a command that changes the store, and first gives the store what that command needs.
fn next_line(shell: &Shell, command: &str, random: &mut fastrand::Rng) -> String {
    let mut all = shell.json("concertina ls").as_array().unwrap().clone();
    all.retain(|info| info["name"] == "t");
    let oldest = &all[0]["version"];
    let leaf = random.u32(1..=LEAVES);
    let fresh = format!("concertina generate random -n {LEAVES} --shuffle 2 --seed {leaf}");
    if command == "compare" || command == "rm" && all.len() == 1 {
        shell.ok(&format!("{fresh} | concertina add - --name u && concertina derive t --ladderize"));
    }
    if all.len() > 3 {
        shell.ok(&format!(
            "concertina rm t@{}; concertina rm u --all; {fresh} | concertina add - --name u",
            all[1]["version"]
        ));
    }
    match (command, random.bool()) {
        ("add", _) => {
            shell.ok(&format!(
                "concertina generate random -n {LEAVES} --shuffle {} -o next.nwk",
                1.0 + random.f64()
            ));
            "add next.nwk --name t".to_owned()
        }
        ("compare", _) => "compare t u".to_owned(),
        ("derive", true) => format!("derive t --reroot t{leaf}"),
        ("derive", false) => "derive t --midpoint".to_owned(),
        ("mark", true) => format!("mark add set{} t --match {}$", random.u8(..5), random.u8(..100)),
        ("mark", false) => format!("mark remove old t --match {}7$", random.u16(..1000)),
        ("note", _) => format!("note add t seen{leaf} --leaf t{}", random.u8(1..9)),
        _ => format!("rm t@{oldest}"),
    }
}

#[test]
fn a_kill_leaves_the_old_state_or_the_new() {
    let shell = furnished();
    let mut random = fastrand::Rng::with_seed(setting("CONCERTINA_SEED", 1));
    // For each command: the kills that left the old state, those that left the new, and the runs that ended first.
    let mut tally = BTreeMap::<_, [u32; 3]>::new();
    let written = || shell.path("store/catalogue.redb").metadata().unwrap().modified().unwrap();
    for (kill, command) in (0..setting("CONCERTINA_KILLS", 24)).zip(COMMANDS.into_iter().cycle()) {
        for attempt in 1.. {
            assert!(attempt < 100, "{command} always ends before the kill");
            let line = next_line(&shell, command, &mut random);
            // A copy is read, so that the next command is the one to recover the store from the last kill.
            let model = twin(&shell);
            let old = state(&model);
            let began = Instant::now();
            assert!(start(&model, &line).wait().unwrap().success(), "{line}");
            let whole = began.elapsed();
            let new = state(&model);
            let before = written();

            let mut child = start(&shell, &line);
            // The commit is a small part of the time, so half of all kills wait for the catalogue's first change.
            if random.bool() {
                while written() == before && child.try_wait().unwrap().is_none() {
                    std::thread::yield_now();
                }
                std::thread::sleep(Duration::from_millis(20).min(whole).mul_f64(random.f64().powi(2)));
            } else {
                std::thread::sleep(whole.mul_f64(random.f64()));
            }
            let status = child.kill().and_then(|()| child.wait()).unwrap();
            let found = state(&twin(&shell));
            let outcome = match status.signal() {
                Some(9) if found == old => 0,
                Some(9) if is_same(&found, &new) => 1,
                None if status.success() && found == new => 2,
                _ => panic!("kill {kill}, {line}: {status}\nold {old:#?}\nnew {new:#?}\nfound {found:#?}"),
            };
            tally.entry(command).or_default()[outcome] += 1;
            if random.u8(..8) == 0 {
                assert_sound_and_swept(&shell);
                assert_eq!(state(&shell), found);
            }
            if outcome < 2 {
                break;
            }
        }
    }
    assert_sound_and_swept(&shell);
    assert_eq!(
        shell.ok("concertina note ls other --json; concertina mark show own other").stdout,
        "[{\"id\":3,\"name\":\"b\",\"note\":\"intact\"}]\na\n"
    );
    assert_eq!(shell.ok("concertina find t --notes 'months of work'").stdout, "t1\n");
    tell(&format!("kills that left the old state, the new state, and runs that ended first: {tally:?}"));
}

#[test]
fn a_kill_while_the_store_is_made_leaves_none_or_a_whole_one() {
    let mut random = fastrand::Rng::with_seed(setting("CONCERTINA_SEED", 1));
    for _ in 0..12 {
        let shell = Shell::new();
        shell.write("t.nwk", "(a,b);");
        let mut child = start(&shell, "add t.nwk");
        while !shell.path("store").exists() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        std::thread::sleep(Duration::from_millis(20).mul_f64(random.f64().powi(2)));
        child.kill().and_then(|()| child.wait()).unwrap();
        assert_eq!(shell.json("concertina add t.nwk")["version"], 1);
        assert_sound_and_swept(&shell);
    }
}

/// None of these would end by itself: the first two get input for ever, and the last waits for more.
#[test]
fn ctrl_c_stops_a_job_and_leaves_nothing() {
    let shell = furnished();
    let old = state(&shell);
    let is_writing = || shell.ok("ls -A").stdout.contains(".concertina-");
    let staged = || shell.path("store/columns").read_dir().unwrap().count();
    let folders = staged();
    let interrupt = |mut child: Child, signal: i32| {
        shell.ok(&format!("kill -{signal} {}", child.id()));
        assert_eq!(eventually("the end", || child.try_wait().unwrap()).signal(), Some(signal));
    };

    shell.write("out.nwk", "older");
    let child = start(&shell, "generate star -n 4G -o out.nwk");
    eventually("a draft", || is_writing().then_some(()));
    interrupt(child, 15);
    assert!(shell.read("out.nwk") == b"older");

    for keeps_coming in [true, false] {
        let mut child = start(&shell, "add - --name t");
        let mut input = child.stdin.take().unwrap();
        let leaves = "leaf:1,".repeat(1 << 18);
        input.write_all(format!("({leaves}").as_bytes()).unwrap();
        let feeder = std::thread::spawn(move || {
            while keeps_coming && input.write_all(leaves.as_bytes()).is_ok() {}
            input
        });
        eventually("a staging folder", || (staged() > folders).then_some(()));
        interrupt(child, 2);
        drop(feeder.join());
        assert!(!keeps_coming || staged() == folders);
    }
    assert!(!is_writing() && state(&shell) == old);
    assert_sound_and_swept(&shell);
}
