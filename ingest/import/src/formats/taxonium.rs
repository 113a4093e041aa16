//! Reads Taxonium's JSONL: a line that lists all mutations, and then a line for each node, in the order of the picture.

use concertina_sort::{Lookup, LookupBuilder, MemoryBudget};

use super::ImportCollector;
use super::auspice::difference;
use super::graph::{Graph, NodeData, UnlistedParents};
use super::json::{Json, Token};
use crate::attributes::Record;
use crate::error::excerpt;
use crate::input::Scanner;
use crate::sink::Label;
use crate::{Result, Warning};

pub(super) fn starts_like_it(head: &[u8]) -> bool {
    let has = |key: &str| memchr::memmem::find(head, key.as_bytes()).is_some();
    has("\"total_nodes\"") && has("\"parent_id\"") || has("\"previous_residue\"") && has("\"mutation_id\"")
}

struct Header {
    /// Each mutation by its id, as `C241T` or `S:D614G`. It is empty for one that changes nothing.
    mutations: Lookup,
    has_nucleotides: bool,
    nodes: Option<u64>,
    /// True for the converters that stretch `x_dist` to the width of their picture.
    is_rescaled: bool,
}

#[derive(Default)]
struct Node {
    id: String,
    parent: String,
    distance: Option<f64>,
    record: Record,
}

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let mut json = Json::new(scanner);
    let header = read_header(&mut json, &collector.budget)?;
    let mut graph = Graph::new(collector.file, &collector.budget, collector.progress);
    let mut count = 0;
    while json.has_next_document()? {
        let line = json.scanner.position().line;
        let node = read_node(&mut json, &header.mutations)?;
        let label = node.record.label().map_err(|cause| json.error(cause))?;
        let data = [&node.distance.unwrap_or(f64::NAN).to_le_bytes()[..], &label.packed()].concat();
        graph.add(node.id.as_bytes(), node.parent.as_bytes(), line, &data)?;
        count += 1;
    }
    if let Some(declared) = header.nodes.filter(|&declared| declared != count) {
        let cause =
            format!("the file has {count} nodes, not its total_nodes of {declared}; was it cut short?");
        return Err(json.scanner.error_here(cause));
    }
    if header.is_rescaled && !header.has_nucleotides {
        let how =
            "the lengths come from x_dist, which Taxonium's converters rescale, so only their ratios hold";
        collector.warn([Warning::Interpreted { how: how.to_owned() }]);
    }
    let distance = |data: &[u8]| f64::from_le_bytes(data.as_chunks().0[0]);
    let label = |NodeData { data, parent_data, .. }: NodeData| {
        let label = Label::unpacked(&data[size_of::<f64>()..]);
        let length = match parent_data {
            None => label.length.filter(|&mutations| mutations > 0.0),
            Some(_) if header.has_nucleotides => label.length,
            Some(parent) => Some(difference(distance(data), distance(parent))),
        };
        Label { length: length.filter(|length| length.is_finite()), ..label }
    };
    collector.tree(|sink| graph.write(UnlistedParents::AreLeftOut, label, sink))
}

fn start_object(json: &mut Json) -> Result<()> {
    match json.next()? {
        Token::Object => Ok(()),
        _ => Err(json.error("each line of a Taxonium file is one object")),
    }
}

fn read_header(json: &mut Json, budget: &MemoryBudget) -> Result<Header> {
    let mut mutations = LookupBuilder::new(budget);
    let mut has_nucleotides = false;
    let mut nodes = None;
    let mut is_rescaled = false;
    start_object(json)?;
    while let Some(key) = json.key()? {
        is_rescaled |= key == "version";
        match (key.as_str(), json.next()?) {
            ("total_nodes", Token::Plain(count)) => nodes = count.parse().ok(),
            ("mutations" | "aa_mutations", Token::Array) => loop {
                let (id, text) = match json.next()? {
                    Token::Object => read_mutation(json)?,
                    Token::End => break,
                    _ => return Err(json.error("a mutation has to be an object")),
                };
                has_nucleotides |= !text.is_empty() && !text.contains(':');
                mutations.push(id.as_bytes(), text.as_bytes())?;
            },
            (_, value) => json.skip(&value)?,
        }
    }
    Ok(Header { mutations: mutations.finish()?, has_nucleotides, nodes, is_rescaled })
}

/// Returns a mutation's id and its text. The root has one from `X` for each site, which only spell the reference.
fn read_mutation(json: &mut Json) -> Result<(String, String)> {
    const KEYS: [&str; 5] = ["mutation_id", "gene", "previous_residue", "residue_pos", "new_residue"];
    let mut values = KEYS.map(|_| String::new());
    while let Some(key) = json.key()? {
        let value = json.next().and_then(|first| json.flat(&first))?;
        if let Some(index) = KEYS.iter().position(|known| *known == key) {
            values[index] = value;
        }
    }
    let [id, gene, from, site, to] = values;
    let text = match gene.as_str() {
        _ if from == to || from == "X" => String::new(),
        "nt" => format!("{from}{site}{to}"),
        _ => format!("{gene}:{from}{site}{to}"),
    };
    Ok((id, text))
}

/// Reads a node. Its length is the number of its nucleotide mutations.
fn read_node(json: &mut Json, mutations: &Lookup) -> Result<Node> {
    let mut node = Node::default();
    let mut nucleotides = 0.0;
    start_object(json)?;
    while let Some(key) = json.key()? {
        match (key.as_str(), json.next()?) {
            ("name", Token::Text(name) | Token::Plain(name)) => node.record.name = name,
            ("node_id", Token::Plain(id)) => node.id = id,
            ("parent_id", Token::Plain(id)) => node.parent = id,
            ("x_dist", Token::Plain(distance)) => node.distance = distance.parse().ok(),
            ("mutations", Token::Array) => loop {
                let id = match json.next()? {
                    Token::Plain(id) => id,
                    Token::End => break,
                    _ => return Err(json.error("a node lists its mutations by their ids")),
                };
                let unknown = || json.error(format!("the first line has no mutation {}", excerpt(&id)));
                let text = String::from_utf8_lossy(mutations.get(id.as_bytes()).ok_or_else(unknown)?);
                let is_nucleotide = !text.is_empty() && !text.contains(':');
                nucleotides += f64::from(is_nucleotide);
                node.record.branch.add(if is_nucleotide { "mutations" } else { "aa_mutations" }, &text);
            },
            ("clades", Token::Object) => {
                while let Some(nomenclature) = json.key()? {
                    let clade = json.next().and_then(|first| json.flat(&first))?;
                    node.record.branch.add(&format!("{nomenclature}_label"), &clade);
                }
            }
            ("y" | "is_tip" | "num_tips", value) => json.skip(&value)?,
            (_, value) => {
                node.record.node.add(key.strip_prefix("meta_").unwrap_or(&key), &json.flat(&value)?)
            }
        }
    }
    node.record.length = Some(nucleotides);
    if node.id.is_empty() { Err(json.error("this node has no node_id")) } else { Ok(node) }
}
