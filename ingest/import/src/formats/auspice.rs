//! Reads the tree of an Auspice v2 dataset. A node says how far it is from the root, and may do so after its children,
//! so the nodes are linked once all have been read.

use super::ImportCollector;
use super::graph::{Graph, NodeData, UnlistedParents};
use super::json::{Json, Token};
use crate::Result;
use crate::attributes::Record;
use crate::sink::Label;

#[derive(Default)]
struct Open {
    number: u64,
    line: u64,
    record: Record,
    /// The node's divergence, and its date as a year.
    places: [Option<f64>; 2],
    /// True if its list of children is open.
    is_listing: bool,
}

/// Reads the value of `tree`. A list of trees is put under one root, as Auspice shows it.
pub(super) fn read_tree(json: &mut Json, top: &Token, collector: &mut ImportCollector) -> Result<()> {
    let mut graph = Graph::new(collector.file, &collector.budget, collector.progress);
    let line = json.scanner.marked().line;
    let is_list = matches!(top, Token::Array);
    let mut open = vec![Open { line, is_listing: is_list, ..Open::default() }];
    let mut count = 1;
    let mut has_divergence = false;
    let mut earliest = f64::NAN;
    while let Some(node) = open.last_mut() {
        match (node.is_listing, json.next()?) {
            (true, Token::Object) => {
                open.push(Open { number: count, line: json.scanner.marked().line, ..Open::default() });
                count += 1;
            }
            (true, Token::End) if !is_list || node.number > 0 => node.is_listing = false,
            (false, Token::Key(key)) => node.read(&key, json)?,
            (_, Token::End) => {
                let Some(node) = open.pop() else { break };
                let label = node.record.label().map_err(|cause| json.error(cause))?;
                let places = node.places.map(|place| place.unwrap_or(f64::NAN).to_le_bytes());
                let [key, parent] = [Some(&node), open.last()]
                    .map(|entry| entry.map_or(String::new(), |entry| entry.number.to_string()));
                graph.add(
                    key.as_bytes(),
                    parent.as_bytes(),
                    node.line,
                    &[places.as_flattened(), &label.packed()].concat(),
                )?;
                earliest = earliest.min(node.places[1].unwrap_or(f64::NAN));
                has_divergence |= node.places[0].is_some();
            }
            _ => return Err(json.error("a child has to be an object")),
        }
    }
    let place = |data: &[u8]| f64::from_le_bytes(data.as_chunks().0[usize::from(!has_divergence)]);
    let label = |NodeData { data, parent_data, .. }: NodeData| {
        // Under a list, a tree starts at its own divergence or date.
        let start = if has_divergence { 0.0 } else { earliest };
        let from = parent_data.map(place).map(|from| if from.is_nan() && is_list { start } else { from });
        Label {
            length: from.map(|from| difference(place(data), from)).filter(|length| length.is_finite()),
            ..Label::unpacked(&data[16..])
        }
    };
    collector.tree(|sink| graph.write(UnlistedParents::AreLeftOut, label, sink))
}

/// Subtracts, and drops the digits that only come from rounding: 0.3 less 0.1 is 0.2.
pub(super) fn difference(to: f64, from: f64) -> f64 {
    let decimals = (14.0 - to.abs().max(from.abs()).log10().floor()).clamp(0.0, 300.0) as usize;
    format!("{:.decimals$}", to - from).parse().unwrap_or(f64::NAN)
}

impl Open {
    fn read(&mut self, key: &str, json: &mut Json) -> Result<()> {
        match (key, json.next()?) {
            ("name", Token::Text(name) | Token::Plain(name)) => self.record.name = name,
            ("children", Token::Array) => self.is_listing = true,
            ("children", Token::Plain(null)) if null.is_empty() => {}
            ("children", _) => return Err(json.error("\"children\" has to be a list")),
            ("node_attrs", Token::Object) => {
                while let Some(key) = json.key()? {
                    self.read_attribute(&key, json)?;
                }
            }
            ("branch_attrs", Token::Object) => self.read_branch(json)?,
            (_, value) => self.record.node.add(key, &json.flat(&value)?),
        }
        Ok(())
    }

    /// Reads one node attribute. Its value may come in an object, with its confidence and more.
    fn read_attribute(&mut self, key: &str, json: &mut Json) -> Result<()> {
        match json.next()? {
            Token::Object => {
                while let Some(part) = json.key()? {
                    let value = json.next().and_then(|first| json.flat(&first))?;
                    let field = if part == "value" { key.to_owned() } else { format!("{key}_{part}") };
                    self.record.node.add(&field, if part == key { "" } else { &value });
                }
            }
            first => self.record.node.add(key, &json.flat(&first)?),
        }
        if let Some(index) = ["div", "num_date"].iter().position(|field| *field == key) {
            self.places[index] = self.record.node.get(key).and_then(|value| value.parse().ok());
        }
        Ok(())
    }

    fn read_branch(&mut self, json: &mut Json) -> Result<()> {
        while let Some(key) = json.key()? {
            let first = json.next()?;
            if !matches!((key.as_str(), &first), ("mutations" | "labels", Token::Object)) {
                self.record.branch.add(&key, &json.flat(&first)?);
                continue;
            }
            while let Some(part) = json.key()? {
                let value = json.next().and_then(|first| json.flat(&first))?;
                let list = value.trim_start_matches('{').trim_end_matches('}');
                match (key.as_str(), part.as_str()) {
                    ("labels", _) => self.record.branch.add(&format!("{part}_label"), &value),
                    (_, "nuc") => self.record.branch.add("mutations", &list.replace(',', ", ")),
                    // All genes share one field, since a bacterium has thousands of them.
                    (_, gene) => list.split_terminator(',').for_each(|change| {
                        self.record.branch.add("aa_mutations", &format!("{gene}:{change}"))
                    }),
                }
            }
        }
        Ok(())
    }
}
