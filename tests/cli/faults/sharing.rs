//! Several programs on one store at once.

use std::io::Read;
use std::process::Stdio;

use concertina_import::{AddOptions, Progress, Staged};
use concertina_store::{Edit, NodeId, Store};

use super::{assert_sound_and_swept, furnished};
use crate::screen::{Screen, eventually};
use crate::shell::{BINARY, Shell};

#[test]
fn two_writers_and_a_window_lose_nothing_of_each_other() {
    const ROUNDS: u32 = 12;
    let shell = furnished();
    let mut screen = Screen::start(&shell);
    screen.open(&["t@1"]);
    screen.canvas();
    std::thread::scope(|scope| {
        for (writer, file) in [("a", 2), ("b", 3)] {
            let shell = &shell;
            scope.spawn(move || {
                shell.ok(&format!(
                    "set -e; for n in $(seq {ROUNDS}); do
                        concertina mark add both t@1 --leaf t{file}$n
                        concertina note add t@1 {writer}$n --leaf t2
                        echo \"({writer},$n);\" | concertina add - --name small
                        concertina add {file}.nwk --name {writer} && concertina compare t@1 {writer}
                        concertina rm {writer}
                        concertina check
                    done"
                ))
            });
        }
        screen.input("key Right shift+m");
        for _ in 0..ROUNDS {
            screen.input("key Right ctrl+d plus sleep 0.2");
        }
    });
    let count = |line: &str| shell.json(line).as_array().unwrap().len() as u32;
    eventually("the window's bookmarks", || (count("concertina bookmark ls t@1") == ROUNDS).then_some(()));
    screen.quit();

    assert_eq!([count("concertina mark ls t@1"), count("concertina mark show both t@1")], [3, 2 * ROUNDS]);
    let notes = shell.json("concertina note ls t@1");
    let note =
        notes.as_array().unwrap().iter().find(|note| note["name"] == "t2").unwrap()["note"].as_str().unwrap();
    assert_eq!(note.lines().count() as u32, 2 * ROUNDS, "{note}");
    assert_eq!(shell.json("concertina info small")["version"], 2 * ROUNDS);
    assert_eq!(count("concertina ls"), 2 * ROUNDS + 2);
    assert_sound_and_swept(&shell);
}

#[test]
fn a_dataset_that_is_removed_stays_whole_for_those_who_have_it_open() {
    let shell = furnished();
    let whole = shell.ok("concertina export t").stdout;
    let mut screen = Screen::start(&shell);
    screen.open(&["t"]);
    let [.., height] = screen.canvas();
    // The pipe fills up, so this is halfway when the tree goes.
    let mut export = shell.program(BINARY).args(["export", "t"]).stdout(Stdio::piped()).spawn().unwrap();
    let mut out = export.stdout.take().unwrap();
    let mut text = vec![0];
    out.read_exact(&mut text).unwrap();

    shell.ok("concertina rm t && echo '(x,y);' | concertina add - --name t");
    out.read_to_end(&mut text).unwrap();
    assert!(export.wait().unwrap().success() && text == whole.as_bytes());
    eventually("the room for a warning", || (screen.canvas()[3] < height).then_some(()));
    screen.input("key Right m plus ctrl+e");
    eventually("the dialog's backdrop", || (screen.shot().at(1270, 300)[0] < 200).then_some(()));
    screen.input("key Return");
    // It is named by whether the root had been selected by then.
    let name = eventually("the export", || {
        ["t-selection.nwk", "t-export.nwk"].into_iter().find(|name| shell.path(name).exists())
    });
    screen.quit();

    assert!(shell.read(name) == whole.as_bytes());
    assert_eq!(shell.ok("concertina mark ls t --json").stdout, "[]\n", "its namesake is another tree");
    assert_sound_and_swept(&shell);
}

#[test]
fn marks_and_notes_that_are_made_during_an_add_are_all_in_the_new_version() {
    let shell = furnished();
    let made = shell.ok("set -e
        { concertina add 2.nwk --name t > /dev/null; touch done; } &
        n=0; until [ -e done ] || [ $n = 2000 ]; do
            n=$((n + 1)); concertina mark add late t --leaf t$n > /dev/null; concertina note add t late --leaf t$n > /dev/null
        done; wait $!; echo $n");
    assert_eq!(shell.ok("concertina mark show late t@2 | wc -l").stdout, made.stdout, "{}", made.stderr);
    assert_eq!(shell.ok("concertina find t@2 --notes late --count").stdout, made.stdout);
}

/// Adds the second tree. `meanwhile` is called each time that the saved view, and so all before it, has been carried over.
fn add_during(shell: &Shell, meanwhile: impl Fn(&Store)) -> Vec<String> {
    shell.ok("concertina saved add any t");
    let store = Store::open(&shell.path("store")).unwrap();
    let progress = Progress::default();
    let mut options = AddOptions::default();
    options.name = Some("t".to_owned());
    let Ok(Staged::New(pending)) =
        concertina_import::stage(&store, &shell.path("2.nwk"), &options, &progress)
    else {
        panic!("the tree is new")
    };
    let transfer = concertina_analysis::inherit(&store, *pending, options.memory, &progress).unwrap();
    let convert = |_: &str, _: &_| {
        meanwhile(&store);
        Ok(None)
    };
    transfer.publish(&convert).unwrap().0.warnings.iter().map(ToString::to_string).collect()
}

#[test]
fn what_changes_while_the_old_version_is_carried_over_follows_too() {
    let shell = furnished();
    let once = std::sync::Once::new();
    let changes = "set -e; concertina mark add late t --leaf t8; concertina mark rm old t
        printf 'name,size\\nt8,3\\n' | concertina add - --to t";
    assert_eq!(add_during(&shell, |_| once.call_once(|| drop(shell.ok(changes)))), [""; 0]);
    assert_eq!(shell.ok("concertina mark show late t@2; concertina find t@2 size=3").stdout, "t8\nt8\n");
    assert_eq!(shell.json("concertina mark ls t@2").as_array().unwrap().len(), 1);
    assert_sound_and_swept(&shell);
}

#[test]
fn edits_that_never_stop_do_not_hold_a_version_up_and_are_warned_of() {
    let warnings = add_during(&furnished(), |store| {
        let edit = Edit::AddToNote { node: NodeId::ROOT, line: "more".to_owned() };
        store.edit(&store.newest("t").unwrap().unwrap(), vec![edit]).unwrap();
    });
    assert!(warnings.len() == 1 && warnings[0].contains("still editing t@1"), "{warnings:?}");
}

#[test]
fn eight_equal_adds_at_once_make_one_version() {
    let shell = furnished();
    for (flags, versions) in [("2.nwk --name t", 3), ("3.nwk", 4), ("- --name piped < 1.nwk", 5)] {
        let said = shell.ok(&format!("for n in $(seq 8); do concertina add {flags} & done; wait")).stdout;
        assert_eq!([said.matches("Added").count(), said.matches("Already stored").count()], [1, 7], "{said}");
        assert_eq!(shell.json("concertina ls").as_array().unwrap().len(), versions);
    }
    assert_sound_and_swept(&shell);
}

/// The file is rewritten once the command has read some of it, and before it has read all.
#[test]
#[cfg(target_os = "linux")]
fn a_file_that_is_rewritten_during_an_add_is_refused() {
    let shell = Shell::new();
    let tree = |letter: &str| format!("({letter}{});", format!(",{letter}:1").repeat(3_000_000));
    shell.write("t.nwk", tree("a"));
    let child = shell.program(BINARY).args(["add", "t.nwk"]).stderr(Stdio::piped()).spawn().unwrap();
    eventually("the first columns", || shell.path("store/columns").exists().then_some(()));
    shell.ok(&format!("kill -STOP {}", child.id()));
    let mut file = std::fs::File::options().write(true).open(shell.path("t.nwk")).unwrap();
    std::io::Write::write_all(&mut file, tree("b").as_bytes()).unwrap();
    shell.ok(&format!("kill -CONT {}", child.id()));
    let output = child.wait_with_output().unwrap();
    match output.status.success() {
        true => assert_eq!(shell.ok("concertina find t b --count").stdout, "0\n"),
        false => assert!(String::from_utf8_lossy(&output.stderr).contains("changed while it was being read")),
    }
}
