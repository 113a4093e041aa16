//! The kept stores: one of each released format, as its release wrote it. Every later release must open them whole.
//!
//! Beside each lies what that release answered about it. Later ones may add keys to JSON, and nothing else.

use std::fs;

use concertina_import::{Progress, TreeContext};
use concertina_migrations::{FORMAT_VERSION, format_of};
use concertina_scene::{SavedView, View};
use concertina_store::{Access, Baseline, FieldKind, Owner, Reference, Store};
use serde_json::{Value, json};

use crate::shell::{Shell, in_project, quoted};

/// The newest format that has been released. A later one may still change, so no store of it is kept yet.
const NEWEST_KEPT: u32 = 1;

/// Between them they use every table of the catalogue, and every file of columns in each of its encodings.
const FILLING: &str = r#"set -e
concertina add mammals.nwk
concertina add mammals.csv --to mammals
concertina mark add cats mammals --clade Felidae --color '#e69f00'
concertina mark add 'Wale 鯨' mammals --leaf Orca --leaf Narwhal --color '#010203'
concertina mark edit 'Wale 鯨' mammals --hide
concertina note add mammals 'Zwei Zeilen:' --leaf Human
concertina note add mammals 'the second' --leaf Human
concertina note add mammals 'A clade' --clade Primates
concertina bookmark add mammals Group
concertina bookmark add mammals Bears --clade Ursidae --under Group
concertina saved add close mammals --focus Human --focus Platypus --color-by diet --strip mass_kg
concertina saved add areas mammals --tiling slice-and-dice --area-by mass_kg --focus Carnivora
concertina saved add around mammals --layout doi --direction down --focus Lion --focus Koala
concertina derive mammals --ladderize
concertina add mammals-revised.nwk --name mammals
concertina rm mammals@2
concertina compare mammals@1 mammals@3
for file in both.nex genes.nhx outbreak.json family.sto states.nex; do concertina add $file; done
concertina generate genomes -n 2100 --columns 200 | concertina add - --name genomes
concertina generate random -n 2000 --no-lengths | concertina add - --name outbreak-tree
concertina add genomes --to outbreak-tree
concertina mark add site outbreak-tree --leaf t7 --leaf t1900 --columns 10-20,99 --color '#aa00aa'
concertina mark add column genomes --columns 5 --color '#00aaaa'
concertina saved add unlike outbreak-tree --reference t7 --columns 10-20
seq 1 3 2000 | sed s/^/t/ | concertina mark add thirds outbreak-tree --list - --color '#aaaa00'
concertina generate genomes -n 2 --columns 33000 | concertina add - --name wide
chain() { printf "%$1s" | tr ' ' '('; printf 'a,b'; printf "%$1s;" | tr ' ' ')'; }
chain 300 | concertina add - --name deep
chain 66000 | concertina add - --name deeper
seq -f '%04100.0f:0.33333333333333331' 1 260 | paste -sd, | sed 's/.*/(&);/' | concertina add - --name long
printf 'name,seen
Human,2020-02-29
Lion,1999-12-31
Yeti,1951-11-08
' | concertina add - --to mammals
mkdir -p folder/inner; printf abc > folder/inner/x; printf defgh > folder/y
concertina add folder
"#;

const DIFFERENCES: (Baseline, bool) = (Baseline::Row(3), true);

/// From the files in `inputs`, which are kept with the store.
fn fill(shell: &Shell) {
    shell.ok(&format!("cp inputs/* .\n{FILLING}"));
    // Only the window leaves a last view and a theme, and only a far larger alignment has its differences kept.
    let store = Store::open(&shell.path("store")).unwrap();
    let [mammals, genomes] =
        ["mammals@1", "genomes"].map(|name| store.resolve(&Reference::parse(name)).unwrap());
    let mut view = SavedView::load(&store, &mammals, "close").unwrap().view;
    view.y = view.y.holding(0..1);
    store.set_last_view(&mammals, &view).and_then(|()| store.set_setting("theme", "dark")).unwrap();
    let tree = store.tree(&genomes, Access::Sweep).unwrap();
    let progress = Progress::default();
    let context = TreeContext::new(&store, &genomes, &tree, 64 << 20, &progress);
    store
        .keep_differences(
            &genomes,
            DIFFERENCES,
            &concertina_analysis::differences(context, DIFFERENCES.0, DIFFERENCES.1).unwrap(),
        )
        .unwrap();
}

fn answers(shell: &Shell) -> Value {
    let mut all = json!({});
    let mut ask = |line: String| {
        let text = shell.ok(&format!("concertina {line}")).stdout;
        all[line] = serde_json::from_str(&text).unwrap_or(text.into());
    };
    for line in [
        "ls --json",
        "compare mammals@1 mammals@3 --json",
        "compare mammals@3 mammals@1 --nodes - | cksum",
        "find mammals --exact Human --json",
        "find long --prefix 0 --count",
        "find wide --motif ACGTA --positions | cksum",
    ] {
        ask(line.to_owned());
    }
    let store = Store::open(&shell.path("store")).unwrap();
    let mut views = json!({});
    for version in store.versions().unwrap() {
        let name = version.reference();
        for kind in ["mark", "note", "bookmark", "saved"] {
            ask(format!("{kind} ls {name} --json"));
        }
        ask(format!("mark export {name} | cksum"));
        let formats = [
            Some("tsv"),
            (!version.is_alignment()).then_some("newick"),
            version.summary.alignment.map(|_| "fasta"),
        ];
        formats
            .into_iter()
            .flatten()
            .for_each(|format| ask(format!("export {name} --format {format} | cksum")));
        if store.last_view::<Value>(&version).unwrap().is_some() {
            views[format!("last view of {name}")] = json!(View::as_left(&store, &version).unwrap());
        }
        for title in store.annotations(&version, None).unwrap().views {
            views[format!("{title} of {name}")] = json!(SavedView::load(&store, &version, &title).unwrap());
        }
        if let Some(grid) = store.kept_differences(&version, DIFFERENCES).ok().flatten() {
            views[format!("differences of {name}")] = json!([grid.filled(), grid.row(2099, 0..200).unwrap()]);
        }
    }
    all["views"] = views;
    all["theme"] = json!(store.setting("theme").unwrap());
    all
}

#[track_caller]
pub fn assert_within(old: &Value, new: &Value, place: &str) {
    match (old, new) {
        (Value::Object(old), _) => {
            old.iter().for_each(|(key, old)| assert_within(old, &new[key], &format!("{place} > {key}")))
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).for_each(|(old, new)| assert_within(old, new, place))
        }
        _ => assert_eq!(old, new, "{place}"),
    }
}

fn unpacked(format: u32) -> Shell {
    let shell = Shell::new();
    shell.ok(&format!("tar -xf {}", quoted(&in_project(&format!("migrations/kept/{format}.tar.xz")))));
    shell
}

#[test]
fn a_store_of_every_format_answers_as_it_did() {
    for format in 1..=NEWEST_KEPT {
        let shell = unpacked(format);
        let old = fs::read(in_project(&format!("migrations/kept/{format}.json"))).unwrap();
        let files = shell.column_files();
        assert_within(&serde_json::from_slice(&old).unwrap(), &answers(&shell), &format!("format {format}"));
        assert_eq!(shell.json("concertina check")["files"], files.len());
        let mut after = shell.column_files();
        after.retain(|file| files.contains(file) || !file.0.to_string_lossy().ends_with("sums"));
        assert_eq!(after, files, "only checksums had to be worked out");
        assert_eq!(format_of(&shell.path("store")), Some(FORMAT_VERSION));
    }
}

#[test]
fn a_store_is_kept_of_every_released_format_and_of_no_other() {
    for format in 1..=FORMAT_VERSION {
        assert_eq!(in_project(&format!("migrations/kept/{format}.tar.xz")).exists(), format <= NEWEST_KEPT);
    }
}

#[test]
fn a_store_that_is_not_written_is_upgraded_in_memory() {
    let shell = unpacked(1);
    let before = shell.store_listing();
    let found = shell
        .ok("concertina --rescue find outbreak mutations=C7G; concertina --rescue mark show cats mammals@1");
    assert!(
        found.stdout.starts_with("Saint-André/1\n") && found.stdout.contains("Lion\n"),
        "{}",
        found.stdout
    );
    assert_eq!(shell.store_listing(), before);
}

#[test]
fn the_fields_of_format_1_are_typed_and_answer_like_new_ones() {
    let [old, fresh] = [1; 2].map(unpacked);
    fresh.ok("rm -r store");
    fill(&fresh);
    let legends = |shell: &Shell| {
        let store = Store::open(&shell.path("store")).unwrap();
        let mut legends = Vec::new();
        for version in store.versions().unwrap() {
            let tree = store.tree(&version, Access::Sweep).unwrap();
            // A folder's files have the time at which they were made.
            for field in tree.fields().iter().filter(|field| field.info.name != "time") {
                let scale = field.classes(&tree, &Default::default()).unwrap().scale().clone();
                legends.push((field.info.name.clone(), field.info.kind.name(), scale, field.info.leaves));
            }
        }
        legends
    };
    assert_eq!(legends(&old), legends(&fresh));
    for shell in [&old, &fresh] {
        let outbreak =
            Store::open(&shell.path("store")).unwrap().resolve(&Reference::parse("outbreak")).unwrap();
        for (name, kind, owner) in [
            ("mutations", FieldKind::List, Owner::Branch),
            ("num_date", FieldKind::Number, Owner::Node),
            ("clade_label", FieldKind::Category, Owner::Clade),
        ] {
            let field = outbreak.fields().find(|field| field.name == name).unwrap();
            assert_eq!((field.kind, field.owner), (kind, owner), "{name}");
        }
        shell.ok("concertina mark add carriers outbreak --where mutations=C7G");
        for (line, answer) in [
            ("mark show carriers outbreak", "Saint-André/1\n"),
            ("find outbreak 'mutations=A1T, C7G'", "Saint-André/1\n"),
            ("find outbreak mutations=C7 --count", "0\n"),
            ("find mammals 'seen<2000'", "Lion\n"),
            ("find mammals seen=2020-02", "Human\n"),
        ] {
            assert_eq!(shell.ok(&format!("concertina {line}")).stdout, answer, "{line}");
        }
    }
}

/// No command prints the outlines, pyramids and stored aggregates, but pictures are made from them.
#[test]
fn a_store_of_every_format_is_drawn_like_a_new_one_and_takes_new_work() {
    for [shell, fresh] in (1..=NEWEST_KEPT).map(|format| [format; 2].map(unpacked)) {
        fresh.ok("rm -r store");
        fill(&fresh);
        for what in [
            "mammals@1 mammals@3",
            "mammals --color-by diet --strip seen",
            "mammals --layout treemap --area-by mass_kg",
            "outbreak --cladogram",
            "outbreak-tree --differences",
            "genomes --size 40x1",
            "wide --size 1x2",
            "deep",
            "deeper",
            "long",
            "folder",
        ] {
            let [old, new] = [&shell, &fresh].map(|shell| {
                shell.ok(&format!("concertina render {what} --bare -o t.png"));
                shell.picture("t.png")
            });
            assert!(old == new, "{what}");
        }
        let next = shell.json("echo '((Lion,Tiger),(Yeti,Human));' | concertina add - --name mammals");
        assert_eq!((&next["version"], &next["followed"]["tables"]), (&4.into(), &2.into()));
        assert_eq!(
            shell.ok("concertina find mammals seen=1951-11-08; concertina mark show cats mammals").stdout,
            "Yeti\nLion\nTiger\n"
        );
        shell.ok("concertina rm mammals --all && concertina rm genomes && concertina check");
    }
}

#[test]
fn a_store_of_a_newer_release_is_refused_untouched() {
    let shell = unpacked(NEWEST_KEPT);
    shell.write("store/format-version", format!("{}\n", FORMAT_VERSION + 1));
    shell.write("store/catalogue.redb", "in a layout that is not known yet");
    let before = shell.store_listing();
    shell.write("t.nwk", "(a,b);");
    for line in [
        "ls",
        "add t.nwk",
        "check",
        "rm mammals",
        "mark add m mammals --leaf Lion",
        "render mammals -o t.png",
    ] {
        shell.fails(&format!("concertina {line}"), 1, "upgrade Concertina");
    }
    assert_eq!(shell.store_listing(), before);
}

#[test]
#[ignore = "run once for each new format, when it is released"]
fn keep_a_store_of_this_format() {
    let shell = Shell::within(&std::env::temp_dir());
    let [archive, answered] =
        ["tar.xz", "json"].map(|ending| in_project(&format!("migrations/kept/{FORMAT_VERSION}.{ending}")));
    assert!(!archive.exists(), "a kept store is never written again");
    assert_eq!(NEWEST_KEPT, FORMAT_VERSION, "raise NEWEST_KEPT first");
    let [examples, samples] = ["examples", "tests/samples"].map(|folder| quoted(&in_project(folder)));
    shell.ok(&format!("mkdir inputs && cp {examples}/mammals* {samples}/* inputs"));
    fill(&shell);
    let Value::Object(all) = answers(&shell) else { unreachable!() };
    let lines: Vec<_> =
        all.iter().map(|(question, answer)| format!("{}: {answer}", json!(question))).collect();
    fs::write(answered, format!("{{\n{}\n}}\n", lines.join(",\n"))).unwrap();
    shell.ok(&format!("tar --owner=0 --group=0 --sort=name -c store inputs | xz -9e > {}", quoted(&archive)));
}
