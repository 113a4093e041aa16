//! Makes the manual's page of commands from their definitions. `CONCERTINA_UPDATE=1 cargo test --workspace manual` writes it.

use std::fmt::Write;

use clap::{Arg, Command, CommandFactory};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/commands.md");
const START: &str = "# Commands

<!-- Made from src/args by `CONCERTINA_UPDATE=1 cargo test --workspace manual`. -->

`concertina FILE|REF...` is short for `concertina view`. A `REF` is a dataset's `NAME` (its newest version) or `NAME@3`.
`--help` and the man pages have the same text. [Scripting](scripting.md) gives the JSON keys and exit statuses.
";

fn cell(text: impl ToString) -> String {
    text.to_string().replace('|', "\\|").replace('<', "\\<").replace('[', "(").replace(']', ")")
}

fn usage(arg: &Arg) -> String {
    let choices: Vec<_> = arg.get_possible_values().iter().map(|value| value.get_name().to_owned()).collect();
    let names = arg.get_value_names().unwrap_or_default();
    let name = if names.is_empty() { arg.get_id().to_string() } else { names.join(" ") };
    let value = if (1..=6).contains(&choices.len()) { choices.join("|") } else { name };
    let takes_many = arg.get_num_args().is_some_and(|count| count.max_values() > names.len().max(1));
    let value = arg.get_action().takes_values().then(|| value + if takes_many { "..." } else { "" });
    let flags =
        [arg.get_short().map(|short| format!("-{short}")), arg.get_long().map(|long| format!("--{long}"))];
    let flags = Vec::from_iter(flags.into_iter().flatten()).join(", ");
    Vec::from_iter([flags].into_iter().filter(|flags| !flags.is_empty()).chain(value)).join(" ")
}

fn rows<'a>(page: &mut String, args: impl Iterator<Item = &'a Arg>) {
    for (index, arg) in args.enumerate() {
        let help = arg.get_help().unwrap_or_else(|| panic!("{} has no help", usage(arg)));
        let usual = arg.get_default_values().first().filter(|_| arg.get_action().takes_values());
        let usual = usual.map(|value| format!(" (default: {})", value.display())).unwrap_or_default();
        let head = if index == 0 { "\n| | |\n|---|---|\n" } else { "" };
        writeln!(page, "{head}| `{}` | {}{usual} |", usage(arg).replace('|', "\\|"), cell(help)).unwrap();
    }
}

fn leaves<'a>(command: &'a Command, above: &str) -> Vec<(String, &'a Command)> {
    let below = command.get_subcommands().filter(|subcommand| subcommand.get_name() != "help").flat_map(
        |subcommand| {
            let name = format!("{above}{}", subcommand.get_name());
            if subcommand.has_subcommands() {
                leaves(subcommand, &(name + " "))
            } else {
                vec![(name, subcommand)]
            }
        },
    );
    below.collect()
}

fn page() -> String {
    let mut root = super::Cli::command();
    let mut page = START.to_owned();
    let mut groups = Vec::<(&str, Vec<&Arg>)>::new();
    root.build();
    let mut table = "\n| Command | Does |\n|---|---|\n".to_owned();
    let mut details = String::new();
    for (name, command) in leaves(&root, "") {
        let mut flags = Vec::new();
        let mut line = name.clone();
        let mut shared = Vec::new();
        for arg in command.get_arguments().filter(|arg| arg.get_id() != "help") {
            match arg.get_help_heading() {
                _ if arg.is_positional() && arg.is_required_set() => line += &format!(" {}", usage(arg)),
                _ if arg.is_positional() => line += &format!(" [{}]", usage(arg)),
                None => flags.push(arg),
                Some(heading) => {
                    let at = groups.iter().position(|(known, _)| *known == heading).unwrap_or(groups.len());
                    groups.resize(groups.len().max(at + 1), (heading, Vec::new()));
                    if groups[at].1.iter().all(|known| known.get_id() != arg.get_id()) {
                        groups[at].1.push(arg);
                    }
                    shared.extend((!arg.is_global_set()).then(|| link(heading)));
                }
            }
        }
        shared.dedup();
        let mut more = Vec::from_iter(flags.first().map(|_| format!("[flags](#{})", name.replace(' ', "-"))));
        more.extend(shared);
        let more = if more.is_empty() { String::new() } else { format!(". Takes {}", more.join(", ")) };
        writeln!(table, "| `{}` | {}{more} |", line.replace('|', "\\|"), cell(command.get_about().unwrap()))
            .unwrap();
        details.extend(flags.first().map(|_| format!("\n## {name}\n")));
        rows(&mut details, flags.into_iter());
    }
    page += &table;
    for (heading, args) in groups {
        writeln!(page, "\n## {heading}").unwrap();
        rows(&mut page, args.into_iter());
    }
    page + &details
}

fn link(heading: &str) -> String {
    let words = heading.to_lowercase();
    format!("[{}](#{})", words.replace("doi", "DOI"), words.replace(' ', "-"))
}

#[test]
fn the_manual_has_every_command_and_flag() {
    if std::env::var_os("CONCERTINA_UPDATE").is_some() {
        std::fs::write(PAGE, page()).unwrap();
    }
    assert!(
        std::fs::read_to_string(PAGE).unwrap() == page(),
        "run `CONCERTINA_UPDATE=1 cargo test --workspace manual`"
    );
}
