//! Every format gives the tree or the rows that were written in it, and so does every export.

use std::collections::BTreeMap;
use std::fmt::Write;

use concertina_import::TreeContext;
use concertina_ingest::{ExportFormat, Progress};
use concertina_store::{Access, NodeId, Tree, Version};
use fastrand::Rng;
use serde_json::json;

use crate::model::Model;
use crate::{Stored, for_seeds};

/// A node's parent, name, length and fields.
type Described = (Option<usize>, String, Option<f64>, BTreeMap<String, String>);

fn describe(tree: &Tree) -> Vec<Described> {
    let mut names = tree.names();
    let mut fields =
        Vec::from_iter(tree.fields().iter().map(|field| (&field.info.name, field.text().cursor())));
    let node = |id: NodeId| {
        let values =
            fields.iter_mut().map(|(name, values)| (name.to_string(), values.get(id).unwrap().to_owned()));
        let values = values.filter(|(_, value)| !value.is_empty()).collect();
        (
            tree.parent(id).unwrap().map(NodeId::index),
            names.get(id).unwrap().to_owned(),
            tree.length(id),
            values,
        )
    };
    (0..tree.summary().nodes).map(NodeId).map(node).collect()
}

fn random_text(rng: &mut Rng) -> String {
    let letters: Vec<char> = "ab_ é'\"(),;:[]{}=&<%5B\\".chars().collect();
    format!("x{}y", String::from_iter((0..rng.u8(..8)).map(|_| letters[rng.usize(..letters.len())])))
}

/// With trimmed names, which is how XML and tables have them, and a text and a number on some nodes.
fn random_nodes(rng: &mut Rng) -> (Model, Vec<Described>) {
    let model = Model::random(rng, 3000);
    let node = |node: &crate::model::Node| {
        let values = [("note", random_text(rng)), ("size of it", rng.i16(..).to_string())];
        let values =
            values.into_iter().filter(|_| rng.bool()).map(|(key, value)| (key.to_owned(), value)).collect();
        (node.parent, node.name.replace('\t', " ").trim().to_owned(), node.length, values)
    };
    let nodes = model.0.iter().map(node).collect();
    (model, nodes)
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

/// `parts` gives what stands before a node's children, and what after them.
fn nested(model: &Model, mut parts: impl FnMut(usize) -> [String; 2]) -> String {
    let mut text = String::new();
    let mut open = Vec::<(usize, String)>::new();
    for (id, node) in model.0.iter().enumerate() {
        let [before, after] = parts(id);
        text += &before;
        open.push((node.end, after));
        while let Some((_, after)) = open.pop_if(|(end, _)| *end == id + 1) {
            text += &after;
        }
    }
    text
}

fn phyloxml(model: &Model, nodes: &[Described], rng: &mut Rng) -> String {
    let clades = nested(model, |id| {
        let (_, name, length, values) = &nodes[id];
        let mut parts = [String::new(), String::new()];
        parts[rng.usize(..2)] += &format!("<name>{}</name>", escaped(name));
        parts[rng.usize(..2)].extend(length.map(|length| format!("<branch_length>{length}</branch_length>")));
        for (key, value) in values {
            parts[rng.usize(..2)] += &format!("<property ref=\"{key}\">{}</property>\n", escaped(value));
        }
        [format!("<clade>{}", parts[0]), format!("{}</clade>", parts[1])]
    });
    format!("<phyloxml><phylogeny>{clades}</phylogeny></phyloxml>")
}

/// In any order that keeps that of siblings.
fn shuffled_ids(model: &Model, rng: &mut Rng) -> Vec<usize> {
    let mut places: Vec<_> = (0..model.0.len()).map(|_| rng.u32(..)).collect();
    for node in &model.0 {
        let mut sorted: Vec<_> = node.children.iter().map(|&child| places[child]).collect();
        sorted.sort_unstable();
        node.children.iter().zip(sorted).for_each(|(&child, place)| places[child] = place);
    }
    let mut ids = Vec::from_iter(0..places.len());
    ids.sort_by_key(|&id| places[id]);
    ids
}

fn nexml(model: &Model, nodes: &[Described], rng: &mut Rng) -> String {
    let mut points = String::new();
    let mut edges = String::new();
    for id in shuffled_ids(model, rng) {
        let (parent, name, length, values) = &nodes[id];
        let metas = values
            .iter()
            .map(|(key, value)| format!("<meta property=\"my:{key}\" content=\"{}\"/>", escaped(value)));
        writeln!(points, "<node id='n{id}' label=\"{}\">{}</node>", escaped(name), metas.collect::<String>())
            .unwrap();
        let start = parent.map_or("rootedge".to_owned(), |parent| format!("edge source='n{parent}'"));
        writeln!(
            edges,
            "<{start} target='n{id}' {}/>",
            length.map_or(String::new(), |length| format!("length='{length}'"))
        )
        .unwrap();
    }
    format!("<nexml><trees><tree>{points}{edges}</tree></trees></nexml>")
}

fn table(model: &Model, nodes: &[Described], rng: &mut Rng) -> String {
    let mut text = "id,parent,name,length,leaves,note,size of it\n".to_owned();
    for id in shuffled_ids(model, rng) {
        let (parent, name, length, values) = &nodes[id];
        let cell = |text: Option<&String>| {
            format!("\"{}\"", text.map_or(String::new(), |text| text.replace('"', "\"\"")))
        };
        let [name, note, size] = [Some(name), values.get("note"), values.get("size of it")].map(cell);
        let parent = parent.map_or(-1, |id| id as i64);
        let length = length.map_or(String::new(), |id| id.to_string());
        writeln!(text, "{id},{parent},{name},{length},,{note},{size}").unwrap();
    }
    text
}

/// Without lengths, since it has distances instead.
fn auspice(model: &Model, nodes: &[Described], rng: &mut Rng) -> String {
    let tree = nested(model, |id| {
        let (parent, name, _, values) = &nodes[id];
        let attributes: serde_json::Value =
            values.iter().map(|(key, value)| (key.clone(), json!({ "value": value }))).collect();
        let members = format!("\"name\":{},\"node_attrs\":{attributes}", json!(name));
        let start = if parent.is_some_and(|parent| parent + 1 < id) { ",{" } else { "{" };
        match rng.bool() {
            true => [format!("{start}{members},\"children\":["), "]}".to_owned()],
            false => [format!("{start}\"children\":["), format!("],{members}}}")],
        }
    });
    format!("{{\"tree\":{tree}}}")
}

impl Stored {
    fn read(&self, name: &str, text: &[u8]) -> (Version, Tree) {
        let version = self.add(name, text).version;
        let tree = self.store.tree(&version, Access::Sweep).unwrap();
        (version, tree)
    }

    fn exported(&self, (version, tree): &(Version, Tree), format: &str) -> Vec<u8> {
        let progress = Progress::default();
        let mut text = Vec::new();
        let context = TreeContext::new(&self.store, version, tree, self.memory, &progress);
        match format {
            "nexus" => context.export_nexus((None, &[]), &[], &mut text).map(drop),
            "fasta" => context.export_fasta(None, &[], &mut text),
            "tsv" => concertina_ingest::export(tree, None, ExportFormat::Tsv, &mut text, &progress),
            _ => concertina_ingest::export(tree, None, ExportFormat::NewickWithFields, &mut text, &progress),
        }
        .unwrap();
        text
    }
}

#[test]
fn trees_and_their_fields_survive_every_format() {
    for_seeds(0..24, |rng| {
        let (model, mut nodes) = random_nodes(rng);
        let stored = Stored::new(b"(a,b);", rng);
        let which = rng.usize(..4);
        let text = [phyloxml, nexml, table, auspice][which](&model, &nodes, rng);
        for (_, name, ..) in nodes.iter_mut().filter(|_| which == 0) {
            *name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        }
        nodes.iter_mut().filter(|_| which == 3).for_each(|node| node.2 = None);
        let first = stored.read("first", text.as_bytes());
        assert_eq!(describe(&first.1), nodes, "format {which}");
        for format in ["newick", "nexus", "tsv"] {
            let (_, again) = stored.read(format, &stored.exported(&first, format));
            assert_eq!(describe(&again), nodes, "{format}");
            let kinds = |tree: &Tree| {
                BTreeMap::from_iter(
                    tree.fields().iter().map(|field| (field.info.name.clone(), field.info.kind)),
                )
            };
            assert_eq!(kinds(&again), kinds(&first.1));
        }
    });
}

/// Each piece on a line, block by block or row by row. `start` is told the row and whether this is its first piece.
fn lines(
    rows: &[String],
    width: usize,
    is_interleaved: bool,
    start: impl Fn(usize, bool) -> String,
) -> String {
    let blocks = rows[0].len().div_ceil(width);
    let line = |index: usize| {
        let (row, block) = if is_interleaved {
            (index % rows.len(), index / rows.len())
        } else {
            (index / blocks, index % blocks)
        };
        let piece = &rows[row][block * width..rows[row].len().min((block + 1) * width)];
        format!("{}{}{piece}\n", if is_interleaved && row == 0 { "\n" } else { "" }, start(row, block == 0))
    };
    (0..rows.len() * blocks).map(line).collect()
}

#[test]
fn rows_survive_every_format() {
    for_seeds(100..112, |rng| {
        let height = rng.usize(2..150);
        let columns = rng.usize(1..900);
        let width = rng.usize(1..200);
        let letters = [&b"ACGT-N?"[..], b"ACDEFGHIKLMNPQRSTVWY*-", b"acgu-"][rng.usize(..3)];
        let row =
            |_| String::from_iter((0..columns).map(|_| char::from(letters[rng.usize(..letters.len())])));
        let rows = Vec::from_iter((0..height).map(row));
        let stored = Stored::new(b"(a,b);", rng);
        let name = |row: usize| format!("é_{row:0>8}");
        let named = |row: usize, _| format!("{}  ", name(row));
        let once = |after: &'static str| {
            move |row: usize, is_first| if is_first { name(row) + after } else { String::new() }
        };
        let list = String::from_iter((0..height).map(|row| format!(" Name: {} Len: {columns}\n", name(row))));
        let nexus = format!("#NEXUS\nbegin data; dimensions ntax={height} nchar={columns};");
        let wanted = String::from_iter(
            rows.iter().enumerate().map(|(row, residues)| format!(">{}\n{residues}\n", name(row))),
        );
        for (index, text) in [
            format!("CLUSTAL W\n{}", lines(&rows, width, true, named)),
            format!("# STOCKHOLM 1.0\n{}//", lines(&rows, width, true, named)),
            format!("a MSF: {columns} Check: 0 ..\n{list}//\n{}", lines(&rows, width, true, named)),
            format!("{nexus} format interleave; matrix\n{};end;", lines(&rows, width, true, named)),
            format!("{nexus} matrix\n{};end;", lines(&rows, width, false, once(" "))),
            format!("{height} {columns}\n{}", lines(&rows, width, rng.bool(), once(""))),
            format!("{height} {columns}\n{}", lines(&rows, width, rng.bool(), once(" "))),
            format!("#mega\n!Title t;\n{}", lines(&rows, width, true, |row, _| format!("#{} ", name(row)))),
            String::from_iter(
                rows.iter().enumerate().map(|(row, residues)| format!(">XX;{}\n\n{residues}*\n", name(row))),
            ),
        ]
        .iter()
        .enumerate()
        {
            let first = stored.read(&format!("rows{index}"), text.as_bytes());
            assert_eq!(
                String::from_utf8(stored.exported(&first, "fasta")).unwrap(),
                wanted,
                "format {index}"
            );
            if index == 0 {
                let again = stored.read("again", &stored.exported(&first, "nexus"));
                assert_eq!(stored.exported(&again, "fasta"), wanted.as_bytes());
            }
        }
    });
}
