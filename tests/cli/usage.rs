//! What holds for every command.

use crate::shell::Shell;

#[test]
fn global_flags_work_on_either_side_of_the_command() {
    let shell = Shell::new();
    shell.write("t.nwk", "(a,b);");
    let before = shell.ok("concertina --store elsewhere --json --memory 32M add t.nwk").stdout;
    let after = shell.ok("concertina info t --store elsewhere --json --memory 32M").stdout;
    assert!(before.starts_with(r#"{"name":"t""#) && after.starts_with(r#"{"name":"t""#));
    assert_eq!(shell.ok("concertina ls --json").stdout, "[]\n");
    assert!(!shell.path("store").exists(), "reading creates no store");
}

#[test]
#[cfg(target_os = "linux")]
fn the_store_is_in_the_data_folder_by_default() {
    let shell = Shell::new();
    shell.ok("unset CONCERTINA_STORE; export XDG_DATA_HOME=\"$PWD/data\"; echo '(a,b);' | concertina add -");
    assert!(shell.path("data/concertina/catalogue.redb").exists());
}

#[test]
fn wrong_usage_is_status_2() {
    let shell = Shell::new();
    for (line, words) in [
        ("add", "<PATH>"),
        ("add t --tree 0", "counted from 1"),
        ("ls --memory 1k", "at least 16M"),
        ("render t -o t.gif", ".png, .svg or .pdf"),
        ("render t -o t.png --size 0x5", "WIDTHxHEIGHT"),
        ("render t -o t.svg --gpu", "must end in .png"),
        ("--cladogram render t -o t.png", "after the command's name"),
        ("generate star --json", "needs -o"),
        ("generate star -o t.xz", "only .gz"),
    ] {
        shell.fails(&format!("concertina {line}"), 2, words);
    }
    shell.fails("concertina absent.nwk", 1, "no such file");
}

#[test]
fn the_log_is_off_until_asked_for() {
    let shell = Shell::new();
    assert_eq!(shell.ok("echo '(a,b);' | concertina add -").stderr, "");
    let log = shell.ok("export RUST_LOG=info; echo '(c,d);' | concertina add -").stderr;
    assert!(["parse", "outline", "publish"].iter().all(|span| log.contains(span)), "{log}");
}

#[test]
fn a_file_name_cannot_command_the_terminal() {
    let shell = Shell::new();
    shell.write("red\u{1b}[31m.nwk", "(a,a);");
    let outcome = shell.ok("concertina add red* && concertina ls");
    assert!(outcome.stderr.contains("[31m") && !(outcome.stdout + &outcome.stderr).contains('\u{1b}'));
}

#[test]
fn bash_completes_commands_and_flags() {
    let shell = Shell::new();
    let ask = r#"source ./script; COMP_WORDS=(concertina "$@"); COMP_CWORD=$#
        _concertina concertina "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}""#;
    shell.write("ask", ask);
    let offered =
        shell.ok("concertina completions bash > script; bash ask der; bash ask render --clado").stdout;
    assert_eq!(offered, "derive\n--cladogram\n");
}
