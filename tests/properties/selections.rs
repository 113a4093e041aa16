//! Searches, exported selections and exchanged marks, beside the obvious way to get them.

use std::collections::{BTreeMap, BTreeSet};

use concertina_analysis::{Mode, Query, Scope, search};
use concertina_ingest::{ExportFormat, Progress};
use concertina_store::{Edit, NodeId, Tree};

use crate::model::Model;
use crate::{Stored, for_seeds};

type Matches<'a> = &'a dyn Fn(&str) -> bool;

#[test]
fn a_search_finds_what_a_look_at_every_name_would() {
    for_seeds(0..12, |rng| {
        let model = Model::random(rng, 300_000);
        let stored = Stored::new(&model.newick(), rng);
        let progress = Progress::default();
        for _ in 0..4 {
            let name: Vec<_> = model.0[rng.usize(..model.0.len())].name.chars().chain(['a']).collect();
            let text: String = name[..rng.usize(1..=name.len().min(4))].iter().collect();
            let lower = text.to_lowercase();
            let letters = text.replace(|c: char| !c.is_alphanumeric(), "i");
            let cases: [(Mode, String, Matches); 4] = [
                (Mode::Exact, text.clone(), &|name| name == text),
                (Mode::Prefix, text.clone(), &|name| name.to_lowercase().starts_with(&lower)),
                (Mode::Contains, text.clone(), &|name| name.to_lowercase().contains(&lower)),
                (Mode::Regex, format!("{letters}$"), &|name| name.ends_with(&letters)),
            ];
            for (mode, text, matches) in cases {
                let hits =
                    search(stored.context(&progress), &Query::new(&text, mode, Scope::Names), &mut |_| {})
                        .unwrap();
                let wanted = (0..model.0.len()).filter(|&id| matches(&model.0[id].name));
                assert!(hits.iter().map(NodeId::index).eq(wanted), "{mode:?} {text:?}");
            }
        }
        progress.cancel();
        let cancelled =
            search(stored.context(&progress), &Query::new("a", Mode::Contains, Scope::Names), &mut |_| {});
        assert!(matches!(cancelled, Err(concertina_ingest::Error::Cancelled)));
    });
}

#[test]
fn an_exported_selection_is_the_smallest_tree_that_joins_it() {
    for_seeds(100..180, |rng| {
        let model = Model::random(rng, 3000);
        let stored = Stored::new(&model.newick(), rng);
        let chosen = model.random_nodes(rng);
        let mut text = Vec::new();
        let nodes = stored.set_of(&chosen);
        concertina_ingest::export(
            &stored.tree,
            Some(&nodes),
            ExportFormat::Newick,
            &mut text,
            &Progress::default(),
        )
        .unwrap();
        // Only a lone node has no parentheses, and one with no name is no Newick that could be read back.
        if chosen.len() < 2 {
            return assert!(text.ends_with(b";\n") != chosen.is_empty());
        }
        let has_chosen = |id: &&usize| chosen.range(**id..model.0[**id].end).next().is_some();
        let is_kept =
            |id: &usize| chosen.contains(id) || model.0[*id].children.iter().filter(has_chosen).count() > 1;
        let kept: Vec<_> = (0..model.0.len()).filter(is_kept).collect();
        let Stored { tree, .. } = &Stored::new(&text, rng);
        assert_eq!(tree.summary().nodes as usize, kept.len());
        for (new, &old) in (0..).map(NodeId).zip(&kept) {
            let mut above = model.0[old].parent.filter(|_| old != kept[0]);
            let mut length = model.0[old].length;
            let mut names = vec![model.0[old].name.as_str()];
            while let Some(passed) = above.filter(|id| kept.binary_search(id).is_err()).map(|id| &model.0[id])
            {
                above = passed.parent;
                names.push(&passed.name);
                length = [length, passed.length].into_iter().flatten().reduce(|a, b| a + b);
            }
            assert_eq!(tree.parent(new).unwrap().map(|parent| kept[parent.index()]), above);
            // Lengths are added as decimals, so the last binary digit may differ.
            let found = tree.length(new);
            assert_eq!(found.is_some(), length.is_some());
            assert!(
                found.zip(length).is_none_or(|(a, b)| (a - b).abs() <= 1e-12 * b.abs()),
                "{found:?} {length:?}"
            );
            // A fork without a name takes that of the nearest removed fork, which has the same leaves now.
            let takes_name = !tree.node(new).unwrap().is_leaf();
            let inherited = names.iter().find(|name| takes_name && !name.is_empty());
            let name = tree.names().get(new).unwrap().to_owned();
            assert!(
                name == names[0] || inherited.is_some_and(|inherited| name == *inherited),
                "{name} {names:?}"
            );
        }
    });
}

fn names_by_id(tree: &Tree) -> BTreeMap<NodeId, String> {
    let mut names = tree.names();
    (0..tree.summary().nodes).map(NodeId).map(|id| (id, names.get(id).unwrap().to_owned())).collect()
}

#[test]
fn marks_come_back_whole_in_a_copy_of_the_tree_and_in_its_mirror_image() {
    for_seeds(200..240, |rng| {
        let mut model = Model::random(rng, 2000);
        let is_mirrored = rng.bool();
        let progress = Progress::default();
        // Namesakes and unnamed nodes can be told apart only in the same order.
        for (id, node) in model.0.iter_mut().enumerate().filter(|_| is_mirrored) {
            node.name = format!("={id}{}!", node.name);
        }
        let ours = Stored::new(&model.newick(), rng);
        let mut file = Vec::new();
        let edits = ["=1+1", "<b>&\"", "plain"]
            .map(|set| Edit::Mark { set: set.to_owned(), nodes: ours.set_of(&model.random_nodes(rng)) });
        ours.store
            .edit(
                &ours.version,
                [edits.to_vec(), vec![Edit::Recolor { set: "plain".into(), color: [1, 2, 3] }]].concat(),
            )
            .unwrap();
        let sets = ours.store.annotations(&ours.version, None).unwrap().sets;
        ours.context(&progress).export_marks(&sets, &mut file).unwrap();

        let theirs = Stored::new(&if is_mirrored { model.mirrored().newick() } else { model.newick() }, rng);
        let mut warnings = Vec::new();
        let edits =
            theirs.context(&progress).import_marks(&theirs.file("marks.tsv", &file), &mut warnings).unwrap();
        theirs.store.edit(&theirs.version, edits).unwrap();
        assert_eq!(warnings, []);
        let described = |stored: &Stored| {
            let names = names_by_id(&stored.tree);
            let sets = stored.store.annotations(&stored.version, None).unwrap().sets;
            let member = |id: NodeId| if is_mirrored { names[&id].clone() } else { id.to_string() };
            sets.into_iter()
                .map(|set| (set.name, set.color, set.nodes.iter().map(member).collect::<BTreeSet<_>>()))
                .collect::<Vec<_>>()
        };
        assert!(described(&ours) == described(&theirs), "mirrored: {is_mirrored}");
    });
}
