//! Fields of every kind: their queries and their classes under any classification, beside a list of their values.

use std::collections::BTreeMap;

use concertina_analysis::{Mode, Query, Scope, search};
use concertina_import::{Progress, TreeContext};
use concertina_store::{Class, Classification, FieldKind, NodeId, Owner, Scale};
use fastrand::Rng;

use crate::model::Model;
use crate::{Stored, for_seeds};

const FIELDS: [(&str, FieldKind, Owner); 7] = [
    ("country", FieldKind::Category, Owner::Node),
    ("height", FieldKind::Number, Owner::Node),
    ("rate", FieldKind::Number, Owner::Branch),
    ("date", FieldKind::Date, Owner::Node),
    ("hpd", FieldKind::Range, Owner::Node),
    ("hosts", FieldKind::List, Owner::Node),
    ("mutations", FieldKind::List, Owner::Branch),
];

/// A value as the file has it, and what the model knows of it.
#[derive(Clone, Default)]
struct Value {
    text: String,
    /// It is the number, or the middle of the range.
    position: Option<f64>,
    items: Vec<String>,
}

fn random_value(field: &str, distinct: u32, rng: &mut Rng) -> Value {
    let number = |number: f64| Value { text: number.to_string(), position: Some(number), items: Vec::new() };
    let text = |text: String| Value { text, ..Value::default() };
    match field {
        "country" => text(format!("c{}", rng.u32(..distinct).min(rng.u32(..distinct)))),
        "height" => number(f64::from(rng.i32(-5000..5000)) / 100.0),
        "rate" => number(rng.f64()),
        "date" => text(
            format!("{}-0{}-1{}", rng.u16(2019..2022), rng.u8(1..4), rng.u8(..3))
                [..[4, 7, 10, 10][rng.usize(..4)]]
                .into(),
        ),
        "hpd" => {
            let [low, high] = [rng.i32(-50..0), rng.i32(0..50)];
            Value { position: Some(f64::from(low + high) / 2.0), ..text(format!("{{{low},{high}}}")) }
        }
        _ => {
            let items: Vec<_> = (0..rng.u8(1..4)).map(|_| format!("C{}T", rng.u32(..distinct))).collect();
            Value {
                text: if field == "hosts" { format!("{{{}}}", items.join(",")) } else { items.join(", ") },
                position: None,
                items,
            }
        }
    }
}

/// Stores a random tree with attributes. Also returns each field's values by node id, and which nodes are leaves.
fn annotated(rng: &mut Rng) -> (Stored, Vec<BTreeMap<u32, Value>>, Vec<bool>) {
    let most_nodes = [30, 3000, 20_000][rng.usize(..3)];
    let model = Model::random(rng, most_nodes);
    let distinct = [3, 60, 700][rng.usize(..3)];
    let mut fields = vec![BTreeMap::new(); FIELDS.len()];
    let mut labels = Vec::new();
    let gaps = rng.u8(1..4);
    for id in 0..model.0.len() as u32 {
        let mut comments = [String::new(), String::new()];
        for (values, (name, _, owner)) in fields.iter_mut().zip(FIELDS) {
            if id == 0 || rng.u8(..gaps) == 0 {
                let value = std::iter::repeat_with(|| random_value(name, distinct, rng))
                    .find(|value| id > 0 || value.text.len() != 4)
                    .unwrap();
                comments[usize::from(owner == Owner::Branch)] += &format!("[&{name}=\"{}\"]", value.text);
                values.insert(id, value);
            }
        }
        labels.push(format!("n{id}{}:1{}", comments[0], comments[1]));
    }
    let mut newick = String::new();
    let mut open = vec![(0, 0)];
    while let Some((id, next)) = open.pop() {
        let children = &model.0[id].children;
        if let Some(&child) = children.get(next) {
            newick.push(if next == 0 { '(' } else { ',' });
            open.extend([(id, next + 1), (child, 0)]);
        } else {
            newick.extend([if next > 0 { ")" } else { "" }, &labels[id]]);
        }
    }
    let is_leaf = model.0.iter().map(|node| node.children.is_empty()).collect();
    (Stored::new(format!("{newick};").as_bytes(), rng), fields, is_leaf)
}

fn passes(value: &Value, kind: FieldKind, mode: Mode, wanted: &Value) -> bool {
    let order = match kind {
        _ if mode == Mode::Contains => {
            return value.text.to_lowercase().contains(&wanted.text.to_lowercase());
        }
        FieldKind::Number => value.position.partial_cmp(&wanted.position),
        FieldKind::Date => {
            let shared = value.text.len().min(wanted.text.len());
            Some(value.text[..shared].cmp(&wanted.text[..shared]))
                .filter(|order| order.is_ne() || shared == wanted.text.len())
        }
        _ => return value.text == wanted.text || value.items.contains(&wanted.text),
    };
    order.is_some_and(|order| match mode {
        Mode::Less => order.is_lt(),
        Mode::AtLeast => order.is_ge(),
        _ => order.is_eq(),
    })
}

#[test]
fn queries_find_what_a_look_at_each_value_finds() {
    for_seeds(0..12, |rng| {
        let (stored, fields, _) = annotated(rng);
        let progress = Progress::default();
        let context =
            TreeContext::new(&stored.store, &stored.version, &stored.tree, stored.memory, &progress);
        for (values, (name, kind, owner)) in fields.iter().zip(FIELDS) {
            let field = stored.tree.field(name).unwrap();
            assert_eq!((field.info.kind, field.info.owner), (kind, owner), "{name}");
            assert!(field.has_typed_values() || values.len() < 2000 || stored.memory < 1 << 20, "{name}");
            let is_ordered = matches!(kind, FieldKind::Number | FieldKind::Date);
            for mode in [Mode::Exact, Mode::Exact, Mode::Exact, Mode::Contains, Mode::Less, Mode::AtLeast]
                .into_iter()
                .take(if is_ordered { 6 } else { 4 })
            {
                let mut wanted = values.values().nth(rng.usize(..values.len())).unwrap().clone();
                if let Some(item) = wanted.items.last().filter(|_| rng.u8(..4) > 0) {
                    wanted.text = item.clone();
                }
                let query = Query::new(&wanted.text, mode, Scope::Field(name.to_owned()));
                let found = search(context, &query, &mut |_| {}).unwrap();
                let expected = values.iter().filter(|(_, value)| passes(value, kind, mode, &wanted));
                assert!(found.iter().eq(expected.map(|(&id, _)| NodeId(id))), "{query:?}");
            }
        }
    });
}

/// Returns a classification, the legend that it should have, and the class of each node that has a value.
fn classified(
    values: &BTreeMap<u32, Value>,
    is_leaf: &[bool],
    rng: &mut Rng,
) -> (Classification, Scale, BTreeMap<u32, Class>) {
    let count = rng.u8(1..=254);
    if values[&0].position.is_some() && rng.u8(..4) > 0 {
        let [low, high] = [-rng.f64() * 40.0, rng.f64() * 40.0];
        let positions = || values.iter().map(|(&id, value)| (id, value.position.unwrap()));
        let is_clipped = [
            positions().any(|(_, position)| position < low),
            positions().any(|(_, position)| position > high),
        ];
        let step =
            |position: f64| 1 + (((position - low) / (high - low) * f64::from(count)) as u8).min(count - 1);
        let [low, high] = [low, high].map(|end| end.to_string());
        let choice = Classification::Steps { low: Some(low.clone()), high: Some(high.clone()), steps: count };
        return (
            choice,
            Scale::Steps { low, high, is_clipped },
            positions().map(|(id, position)| (id, step(position))).collect(),
        );
    }
    let mut counts = BTreeMap::<&str, u32>::new();
    let mut inner_counts = BTreeMap::<&str, u32>::new();
    for (&id, value) in values {
        *counts.entry(&value.text).or_default() += u32::from(is_leaf[id as usize]);
        *inner_counts.entry(&value.text).or_default() += 1;
    }
    // Beyond a few thousand distinct values, which are the commonest is only estimated.
    let is_listed = counts.len() > 4000 || rng.bool();
    let mut common: Vec<_> = counts.into_iter().map(|(text, count)| (text.to_owned(), count)).collect();
    if is_listed {
        rng.shuffle(&mut common)
    } else {
        // Values that only inner nodes have come last.
        common.sort_by_key(|(text, count)| {
            std::cmp::Reverse((*count, if *count == 0 { inner_counts[&**text] } else { 0 }))
        })
    }
    let others = common.drain(common.len().min(count.into())..).map(|(_, count)| count).sum();
    let class =
        |value: &Value| 1 + common.iter().take_while(|(text, _)| *text != value.text).count() as Class;
    let classes = values.iter().map(|(&id, value)| (id, class(value))).collect();
    let listed = Classification::Categories(common.iter().map(|(text, _)| text.clone()).collect());
    (
        if is_listed { listed } else { Classification::Commonest(count) },
        Scale::Categories { common, others },
        classes,
    )
}

#[test]
fn any_classification_equals_direct_counting() {
    for_seeds(100..112, |rng| {
        let (stored, fields, is_leaf) = annotated(rng);
        for (values, (name, ..)) in fields.iter().zip(FIELDS) {
            let (choice, scale, by_node) = classified(values, &is_leaf, rng);
            let classes = stored.tree.field(name).unwrap().classes(&stored.tree, &choice).unwrap();
            assert_eq!(*classes.scale(), scale, "{name}");
            let mut of_leaves = Vec::new();
            for (id, &is_leaf) in (0..).zip(&is_leaf) {
                let class = by_node.get(&id).copied().unwrap_or(0);
                assert_eq!(classes.inner_class(NodeId(id)).unwrap(), if is_leaf { 0 } else { class });
                of_leaves.extend(is_leaf.then_some(class));
            }
            for size in (0..=of_leaves.len().next_power_of_two().ilog2()).map(|level| 1 << level) {
                for (start, block) in (0u64..).step_by(size).zip(of_leaves.chunks(size)) {
                    let mut present: Vec<_> = block.iter().copied().filter(|&class| class > 0).collect();
                    present.sort_unstable();
                    let wanted = match scale {
                        Scale::Steps { .. } => present.get(present.len().saturating_sub(1) / 2),
                        _ => present
                            .chunk_by(|a, b| a == b)
                            .min_by_key(|run| std::cmp::Reverse(run.len()))
                            .map(|run| &run[0]),
                    };
                    let found = classes.typical(start..start + block.len() as u64).unwrap();
                    assert_eq!(found, wanted.copied().unwrap_or(0), "{name}, {size} from {start}");
                }
            }
        }
    });
}

#[test]
fn values_that_all_differ_are_text_and_impossible_classifications_are_refused() {
    let leaves: Vec<_> =
        (0..5000).map(|number| format!("t{number}[&accession=MN{number},size={number}]")).collect();
    let stored = Stored::new(format!("({});", leaves.join(",")).as_bytes(), &mut Rng::with_seed(1));
    let kind = stored.tree.field("accession").unwrap().info.kind;
    assert_eq!((kind, kind.name()), (FieldKind::Text, "category"));
    let steps = |low: Option<&str>, steps: u8| Classification::Steps {
        low: low.map(str::to_owned),
        high: None,
        steps,
    };
    for (name, choice, cause) in [
        ("size", steps(None, 0), "1 to 254 colours"),
        ("size", Classification::Commonest(255), "1 to 254 colours"),
        ("size", steps(Some("many"), 8), "no place for \"many\""),
        ("size", steps(Some("6000"), 8), "from 6000 down to 4999"),
        ("accession", steps(None, 8), "has no numbers"),
    ] {
        let error = stored.tree.field(name).unwrap().classes(&stored.tree, &choice).err().unwrap();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
