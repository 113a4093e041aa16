//! Programs that were written against the first release, commit a2632e4, and that must keep working unchanged.
//!
//! `commands.sh` uses every command and flag of that release, and `answers.json` has what that release answered. Later
//! releases may add keys to the JSON, and correct a wrong answer. These answers have been corrected:
//!
//! - The set `rest` got a colour that a legend has.
//! - The export of `mixed` lost the names of removed forks, and `--plain` lost a support.
//! - The report of what followed listed a node once for each set, and said that clades which only grew had broken up.
//!
//! To record the answers of another binary, name it in `CONCERTINA_RECORD` and run the ignored test here.

mod program;

use std::fs;

use serde_json::Value;

use crate::shell::{Shell, in_project, quoted};

const FOLDER: &str = "tests/cli/released";

/// These keys are promised, but their values depend on the machine, the store's format or the way of drawing.
const VARYING: [&str; 6] =
    ["stored_bytes", "freed_bytes", "scene_ms", "primitives", "nodes_visited", "script"];

fn without_varying(value: &mut Value, folder: &str) {
    match value {
        Value::Object(object) => {
            // Only `check` has `ok`. Elsewhere `bytes` and `files` are sizes of the user's own files.
            let is_check = object.contains_key("ok");
            for (key, value) in object {
                match VARYING.contains(&key.as_str())
                    || is_check && ["bytes", "files"].contains(&key.as_str())
                {
                    true => *value = (value.is_number() || value.is_string()).into(),
                    false => without_varying(value, folder),
                }
            }
        }
        Value::Array(items) => items.iter_mut().for_each(|item| without_varying(item, folder)),
        Value::String(text) => *text = text.replace(folder, "."),
        _ => {}
    }
}

/// Runs each line of the script, and gives it with its exit status and its standard output.
fn answers(binary: Option<&str>) -> Vec<Value> {
    let shell = Shell::new();
    let [examples, samples] = ["examples", "tests/samples"].map(|folder| quoted(&in_project(folder)));
    shell.ok(&format!("cp {examples}/mammals* {samples}/* ."));
    let folder = shell.path("").canonicalize().unwrap();
    let script = fs::read_to_string(in_project(&format!("{FOLDER}/commands.sh"))).unwrap();
    let choice = binary.map(|binary| format!("CONCERTINA={binary}; ")).unwrap_or_default();
    let answer = |line: &str| {
        let outcome = shell.run(&format!("{choice}{line}"));
        let mut output = serde_json::from_str(&outcome.stdout).unwrap_or(outcome.stdout.into());
        without_varying(&mut output, folder.to_str().unwrap());
        serde_json::json!({ "line": line, "status": outcome.status, "output": output })
    };
    script.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(answer).collect()
}

#[test]
fn a_script_for_the_first_release_gets_the_same_answers() {
    let old: Vec<Value> =
        serde_json::from_slice(&fs::read(in_project(&format!("{FOLDER}/answers.json"))).unwrap()).unwrap();
    let new = answers(None);
    assert_eq!(old.len(), new.len());
    for (old, new) in old.iter().zip(&new) {
        crate::kept::assert_within(old, new, old["line"].as_str().unwrap());
    }
}

#[test]
#[ignore = "run once, with the released binary"]
fn record_the_answers_of_a_release() {
    let lines: Vec<_> =
        answers(Some(&std::env::var("CONCERTINA_RECORD").unwrap())).iter().map(Value::to_string).collect();
    fs::write(in_project(&format!("{FOLDER}/answers.json")), format!("[\n{}\n]\n", lines.join(",\n")))
        .unwrap();
}
