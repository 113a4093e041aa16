//! Faults, on the real binary. Each must end with the old state or the new one.

mod bits;
mod damage;
mod kills;
mod sharing;
mod space;

use concertina_store::{Access, Store};

use crate::shell::{Shell, quoted};

const LEAVES: u32 = 20_000;

/// Prepares three trees in files; a dataset to work on, with marks, a note and a table; and one that no command names.
fn furnished() -> Shell {
    let shell = Shell::new();
    shell.ok(&format!(
        "set -e
        for n in 1 2 3; do concertina generate random -n {LEAVES} --shuffle $n -o $n.nwk; done
        concertina add 1.nwk --name t
        {{ echo name,kind; seq 500 | sed 's/.*\\(.\\)$/t&,k\\1/'; }} | concertina add - --to t
        concertina mark add old t --match '7$'
        concertina note add t 'months of work' --leaf t1
        echo '((a,b),c);' | concertina add - --name other
        concertina mark add own other --leaf a
        concertina note add other intact --leaf b"
    ));
    shell
}

/// Makes another scratch folder with the same files and a copy of the store, unrecovered as it may be.
fn twin(shell: &Shell) -> Shell {
    let twin = Shell::new();
    twin.ok(&format!("cp -a {}/. .", quoted(&shell.path(""))));
    twin
}

/// Lists all that a store holds, a line for each part. Every column is compared with its checksum on the way.
fn state(shell: &Shell) -> Vec<String> {
    let store = Store::open(&shell.path("store")).unwrap();
    let versions = store.versions().unwrap();
    let mut lines = Vec::new();
    for version in &versions {
        let name = version.reference();
        let annotations = store.annotations(version, None).unwrap();
        store.tree(version, Access::Sweep).unwrap().verify().unwrap();
        let source = &version.source;
        let fields = version.fields().count();
        lines.push(format!(
            "{name}: {} {:?}, {} nodes, {fields} fields",
            source.hash, source.derivation, version.summary.nodes
        ));
        for set in &annotations.sets {
            let digest =
                set.nodes.iter().fold(0u64, |digest, id| digest.wrapping_mul(31).wrapping_add(id.0.into()));
            lines.push(format!("{name} has {}: {} nodes, {digest:x}", set.name, set.nodes.len()));
        }
        lines.extend(
            annotations
                .noted
                .iter()
                .map(|id| format!("{name} at {id}: {}", store.note(version, id).unwrap())),
        );
        for other in versions.iter().take_while(|other| !other.is(version)) {
            if let Some(comparison) = store.comparison([other, version], Access::Sweep).unwrap() {
                comparison.sides.iter().for_each(|side| side.verify().unwrap());
                lines.push(format!("{name} compared with {}: {:?}", other.reference(), comparison.distances));
            }
        }
    }
    lines
}

/// A comparison that was made for a new version is kept just after it. Without it, it is only worked out again.
fn is_same(found: &[String], wanted: &[String]) -> bool {
    let lasts = |line: &&String| !line.contains(" compared with ");
    found.iter().all(|line| wanted.contains(line))
        && wanted.iter().filter(lasts).all(|line| found.contains(line))
}

/// `check` finds no damage, and afterwards the store has no file that its catalogue does not name.
#[track_caller]
fn assert_sound_and_swept(shell: &Shell) {
    assert_eq!(shell.json("concertina check")["files"], shell.column_files().len());
    let files = shell.ok("ls -A store | grep -v '[.]lock$'").stdout;
    assert_eq!(files, "catalogue.copy\ncatalogue.redb\ncolumns\nformat-version\n");
}
