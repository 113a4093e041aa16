//! Queries, counts, carriers and neighbours beside the plain model.

use std::collections::{BTreeMap, BTreeSet};

use concertina_api::{CountRequest, Dataset, Job, Library, MutationsRequest, NearestRequest, Selector};
use concertina_store::NodeId;
use fastrand::Rng;

use crate::model::Model;
use crate::{Stored, for_seeds};

const SITES: usize = 4;

/// What one node has. A date is a year, a month and a day, with 0 for unknown.
#[derive(Clone, Default)]
struct Values {
    host: Option<u8>,
    age: Option<u8>,
    date: Option<[u16; 3]>,
    changes: Vec<(usize, [char; 2])>,
    state: [char; SITES],
}

struct Study {
    model: Model,
    values: Vec<Values>,
    dataset: Dataset,
    stored: Stored,
}

fn date_text(date: [u16; 3]) -> String {
    Vec::from_iter(date.iter().filter(|&&part| part > 0).map(|part| format!("{part:02}"))).join("-")
}

fn random_date(rng: &mut Rng) -> [u16; 3] {
    let month = rng.u16(..4);
    [rng.u16(2020..2022), month, if month == 0 { 0 } else { rng.u16(..3) }]
}

impl Study {
    /// One in twenty is large enough for several blocks, and most have enough values for typed columns.
    fn random(rng: &mut Rng) -> Self {
        let most_nodes = if rng.u8(..20) == 0 { 200_000 } else { 4000 };
        let mut model = Model::random(rng, most_nodes).with_numbered_leaves();
        let mut values = Vec::<Values>::new();
        for (id, node) in model.0.iter_mut().enumerate() {
            let mut own = Values {
                state: node.parent.map_or(['A'; SITES], |parent| values[parent].state),
                ..Values::default()
            };
            own.host = (id == 0 || rng.u8(..5) > 0).then(|| rng.u8(..4));
            own.age = (id == 0 || rng.u8(..5) > 0).then(|| rng.u8(..9));
            own.date = if id == 0 { Some([2020, 1, 1]) } else { rng.bool().then(|| random_date(rng)) };
            for site in 0..SITES {
                // The root changes every site, so that each one's state is known.
                let to = if id == 0 { 'T' } else { rng.choice(['A', 'C', 'G']).unwrap() };
                if to != own.state[site] && (id == 0 || rng.u8(..12) == 0) {
                    own.changes.push((site + 1, [std::mem::replace(&mut own.state[site], to), to]));
                }
            }
            let changes = own.changes.iter().map(|(site, [from, to])| format!("{from}{site}{to}"));
            let pairs = [
                own.host.map(|host| format!("host=\"h {host}\"")),
                own.age.map(|age| format!("age={age}")),
                own.date.map(|date| format!("date={}", date_text(date))),
                Some(format!("mutations=\"{}\"", Vec::from_iter(changes).join(","))),
            ];
            node.comment = format!("[&{}]", Vec::from_iter(pairs.into_iter().flatten()).join(","));
            node.name = if node.children.is_empty() { node.name.clone() } else { String::new() };
            node.length = (id > 0).then(|| f64::from(rng.u8(..5)) / 10.0);
            values.push(own);
        }
        let stored = Stored::new(&model.newick(), rng);
        let dataset = Library::from(stored.store.clone()).with_memory(stored.memory).dataset("tree").unwrap();
        Self { model, values, dataset, stored }
    }

    /// Makes a query, and says of each node whether it meets it. `and` and `or` always come in parentheses.
    fn query(&self, rng: &mut Rng, depth: u8) -> (String, Vec<bool>) {
        let each = |test: &dyn Fn(usize, &Values) -> bool| {
            Vec::from_iter(self.values.iter().enumerate().map(|(id, own)| test(id, own)))
        };
        let (sign, holds): (&str, fn(std::cmp::Ordering) -> bool) = [
            ("=", std::cmp::Ordering::is_eq as fn(_) -> _),
            ("!=", std::cmp::Ordering::is_ne),
            ("<", std::cmp::Ordering::is_lt),
            ("<=", std::cmp::Ordering::is_le),
            (">", std::cmp::Ordering::is_gt),
            (">=", std::cmp::Ordering::is_ge),
        ][rng.usize(..6)];
        let number = rng.u8(..6);
        let site = rng.usize(..SITES);
        let state = rng.choice(['A', 'C', 'G', 'T']).unwrap();
        match rng.u8(if depth == 0 { 4..16 } else { 0..8 }) {
            kind @ (0 | 1) => {
                let [(a, in_a), (b, in_b)] = [(); 2].map(|()| self.query(rng, depth - 1));
                let word = ["and", "OR"][usize::from(kind)];
                (
                    format!("({a} {word} {b})"),
                    each(&|id, _| if kind == 0 { in_a[id] && in_b[id] } else { in_a[id] || in_b[id] }),
                )
            }
            2 => {
                let (text, hits) = self.query(rng, depth - 1);
                (format!("not {text}"), each(&|id, _| !hits[id]))
            }
            3 => {
                let (text, mut hits) = self.query(rng, depth - 1);
                for (id, node) in self.model.0.iter().enumerate() {
                    hits[id] |= node.parent.is_some_and(|parent| hits[parent]);
                }
                (format!("under({text})"), hits)
            }
            4 => (
                format!("age{sign}{number}"),
                each(&|_, own| own.age.is_some_and(|age| holds(age.cmp(&number)))),
            ),
            5 => {
                let wanted = random_date(rng);
                let order = |date: [u16; 3]| {
                    let asked = date.into_iter().zip(wanted).filter(|(_, wanted)| *wanted > 0);
                    let first = asked.into_iter().find(|(part, wanted)| part != wanted);
                    first.map_or(Some(std::cmp::Ordering::Equal), |(part, wanted)| {
                        (part > 0).then(|| part.cmp(&wanted))
                    })
                };
                (
                    format!("date {sign} {}", date_text(wanted)),
                    each(&|_, own| own.date.and_then(order).is_some_and(holds)),
                )
            }
            6 => {
                (format!("host != 'h {number}'"), each(&|_, own| own.host.is_some_and(|host| host != number)))
            }
            7 => (format!("carries({}{state})", site + 1), each(&|_, own| own.state[site] == state)),
            8 => (
                format!("host in (\"h {number}\", 'h 0')"),
                each(&|_, own| own.host.is_some_and(|host| [0, number].contains(&host))),
            ),
            9 => (
                format!("age not in (1, {number})"),
                each(&|_, own| own.age.is_some_and(|age| ![1, number].contains(&age))),
            ),
            10 => ("has(`host`)".to_owned(), each(&|_, own| own.host.is_some())),
            11 => (
                format!("leaves {sign} {number}"),
                each(&|id, _| holds(self.model.0[id].leaves.cmp(&number.into()))),
            ),
            12 => (
                format!("name ~ '{number}$'"),
                each(&|id, _| self.model.0[id].name.ends_with(&number.to_string())),
            ),
            13 => (
                format!("mutated({})", site + 1),
                each(&|_, own| own.changes.iter().any(|change| change.0 == site + 1)),
            ),
            14 => (
                format!("mutations ~ '^A.{state}$'"),
                each(&|_, own| own.changes.iter().any(|change| change.1 == ['A', state])),
            ),
            _ => (format!("site:{} != {state}", site + 1), each(&|_, own| own.state[site] != state)),
        }
    }
}

#[test]
fn queries_and_counts_agree_with_a_look_at_every_node() {
    for_seeds(0..40, |rng| {
        let study = Study::random(rng);
        for _ in 0..8 {
            let depth = rng.u8(..4);
            let (text, hits) = study.query(rng, depth);
            let all_nodes = rng.bool();
            let is_hit = |id: &usize| hits[*id] && (all_nodes || study.model.0[*id].children.is_empty());
            let found = study.dataset.query(&text, all_nodes, Job::unwatched()).unwrap();
            assert!(found.iter().map(NodeId::index).eq((0..hits.len()).filter(is_hit)), "{text}");

            let by = Vec::from_iter(
                ["host", "date:month", "age", "site:2", "name"].into_iter().filter(|_| rng.u8(..5) < 2),
            );
            let mut wanted = BTreeMap::<_, u64>::from_iter(by.is_empty().then_some((Vec::new(), 0)));
            for id in study.model.leaf_ids().into_iter().filter(is_hit) {
                let own = &study.values[id];
                let value = |name: &&str| match *name {
                    "host" => own.host.map(|host| format!("h {host}")),
                    "age" => own.age.map(|age| age.to_string()),
                    "site:2" => Some(own.state[1].to_string()),
                    "name" => Some(study.model.0[id].name.clone()),
                    _ => own
                        .date
                        .filter(|date| date[1] > 0)
                        .map(|[year, month, _]| date_text([year, month, 0])),
                };
                *wanted.entry(Vec::from_iter(by.iter().map(value))).or_default() += 1;
            }
            let mut wanted = Vec::from_iter(wanted);
            wanted.sort_by_key(|(_, leaves)| std::cmp::Reverse(*leaves));
            let mut request = CountRequest::default();
            request.by = by.iter().map(ToString::to_string).collect();
            request.selection = vec![Selector::Query { text: text.clone(), all_nodes }];
            let mut groups = Vec::new();
            let take = |group: concertina_api::Group| {
                groups.push((group.values, group.leaves));
                Ok(())
            };
            study.dataset.count(&request, Job::unwatched(), take).unwrap();
            assert!(groups == wanted, "{by:?} of {text}");
        }
    });
}

#[test]
fn each_mutation_has_its_origins_and_the_leaves_with_its_state() {
    for_seeds(0..30, |rng| {
        let Study { model, values, dataset, stored } = Study::random(rng);
        let mut request = MutationsRequest::default();
        let mut leaves = BTreeSet::from_iter(model.leaf_ids());
        if rng.bool() {
            let chosen = model.random_nodes(rng);
            leaves = &leaves & &chosen;
            request.selection.push(Selector::Nodes(stored.set_of(&chosen)));
        }
        let mut origins = BTreeMap::<_, u64>::new();
        for (_, own) in
            values.iter().enumerate().filter(|(id, _)| leaves.range(*id..model.0[*id].end).next().is_some())
        {
            own.changes.iter().for_each(|change| *origins.entry(*change).or_default() += 1);
        }
        let count = |((site, [from, to]), origins): ((usize, [char; 2]), u64)| {
            let carriers = leaves.iter().filter(|&&id| values[id].state[site - 1] == to).count() as u64;
            (format!("{from}{site}{to}"), origins, carriers)
        };
        let mut wanted = Vec::from_iter(origins.into_iter().map(count));
        wanted.sort_by_key(|(_, _, carriers)| std::cmp::Reverse(*carriers));
        let mut found = Vec::new();
        let take = |count: concertina_api::MutationCount| {
            found.push((count.mutation, count.origins, count.leaves));
            Ok(())
        };
        dataset.mutations(&request, Job::unwatched(), take).unwrap();
        assert_eq!(found, wanted);
    });
}

#[test]
fn the_nearest_leaves_are_those_that_a_walk_to_every_leaf_finds() {
    for_seeds(0..30, |rng| {
        let Study { model, dataset, .. } = &Study::random(rng);
        let origin = rng.choice(model.leaf_ids()).unwrap();
        // Distances are in tenths, and are worked out up to the root first and then downwards.
        let tenths = |id: usize| (model.0[id].length.unwrap_or(0.0) * 10.0).round() as u32;
        let mut distances = vec![None; model.0.len()];
        let mut climbed = 0;
        for id in std::iter::successors(Some(origin), |&id| model.0[id].parent) {
            distances[id] = Some(climbed);
            climbed += tenths(id);
        }
        for (id, node) in model.0.iter().enumerate().skip(1) {
            distances[id] = distances[id].or(distances[node.parent.unwrap()].map(|above| above + tenths(id)));
        }
        let distance = |id: usize| f64::from(distances[id].unwrap()) / 10.0;

        let mut request = NearestRequest::new(&model.0[origin].name);
        request.count = rng.bool().then(|| rng.u32(1..60));
        request.within = (request.count.is_none() || rng.bool()).then(|| f64::from(rng.u8(..30)) / 10.0);
        let mut wanted =
            Vec::from_iter(model.leaf_ids().into_iter().filter(|&id| id != origin).map(distance));
        wanted.retain(|&distance| request.within.is_none_or(|within| distance <= within));
        wanted.sort_by(f64::total_cmp);
        wanted.truncate(request.count.map_or(usize::MAX, |count| count as usize));
        let mut found = Vec::new();
        let mut seen = BTreeSet::from([origin]);
        let take = |leaf: concertina_api::Neighbour| {
            assert!(seen.insert(leaf.id.index()) && leaf.distance == distance(leaf.id.index()), "{leaf:?}");
            found.push(leaf.distance);
            Ok(())
        };
        dataset.nearest(&request, Job::unwatched(), take).unwrap();
        assert_eq!(found, wanted);
        let other = rng.choice(model.leaf_ids()).unwrap();
        assert_eq!(
            dataset.distance([&request.name, &model.0[other].name], Job::unwatched()).unwrap(),
            distance(other)
        );
    });
}

#[test]
fn monophyly_agrees_with_a_look_at_every_clade() {
    for_seeds(0..30, |rng| {
        let Study { model, values, dataset, .. } = &Study::random(rng);
        let mut wanted = BTreeMap::new();
        for state in ['A', 'C', 'G', 'T'] {
            let mut under = vec![0; model.0.len()];
            for (id, node) in model.0.iter().enumerate().rev() {
                under[id] += u32::from(node.children.is_empty() && values[id].state[0] == state);
                node.parent.into_iter().for_each(|parent| under[parent] += under[id]);
            }
            let is_pure = |id: usize| under[id] == model.0[id].leaves;
            let groups = (0..under.len())
                .filter(|&id| is_pure(id) && !model.0[id].parent.is_some_and(is_pure))
                .count();
            let ancestor = &model.0[under.iter().rposition(|&count| count == under[0]).unwrap()];
            wanted.extend(
                (under[0] > 0)
                    .then(|| (state.to_string(), [under[0], groups as u32, ancestor.leaves - under[0]])),
            );
        }
        let mut found = BTreeMap::new();
        let take = |row: concertina_api::Monophyly| {
            assert_eq!(row.is_monophyletic, row.groups == 1);
            found.insert(row.value, [row.leaves, row.groups, row.intruders]);
            Ok(())
        };
        dataset.monophyly("site:1", Job::unwatched(), take).unwrap();
        assert_eq!(found, wanted);
    });
}
