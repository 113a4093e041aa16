//! Several programs on one store at once.

use std::io::Read;
use std::process::Stdio;

use super::{assert_sound_and_swept, furnished};
use crate::screen::{Screen, eventually};
use crate::shell::BINARY;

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
