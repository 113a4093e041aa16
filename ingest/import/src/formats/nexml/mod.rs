//! Reads NeXML: its trees, and its matrices.

mod matrix;
mod states;

use concertina_store::Comments;

use super::ImportCollector;
use super::graph::{Graph, UnlistedParents};
use super::nested::set_length;
use super::xml::{Element, Item, Xml};
use crate::attributes::{Attributes, Record};
use crate::error::excerpt;
use crate::input::Scanner;
use crate::sink::{Label, Sink};
use crate::{Error, Position, Progress, Result, Warning};
use concertina_sort::{Lookup, LookupBuilder, MemoryBudget};

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let mut xml = Xml::new(scanner);
    let budget = collector.budget.clone();
    let file = collector.file;
    let progress = collector.progress;
    // Each list of OTUs maps their ids to packed labels, and a file may have several lists.
    let mut otus = Vec::new();
    while let Some(item) = xml.next()? {
        let Item::Start(element) = item else { continue };
        let left_out = match element.name.as_str() {
            "otus" => {
                otus.push(read_otus(&mut xml, &budget)?);
                continue;
            }
            "tree" => {
                collector
                    .tree(|sink| read_tree(&mut xml, &element, &otus, (file, &budget, progress), sink))?;
                continue;
            }
            "characters" if !element.get("type").contains("Continuous") => {
                let depth = xml.depth();
                collector
                    .matrix(|rows| matrix::read(&mut xml, element.get("type"), &otus, rows))
                    .or_else(|error| collector.without_matrix(error, || xml.leave(depth).map(drop)))?;
                continue;
            }
            "characters" => "a matrix of continuous characters",
            "network" => "a network",
            _ => continue,
        };
        collector.warn([Warning::LeftOut { position: xml.position(), what: left_out.to_owned() }]);
        xml.finish()?;
    }
    Ok(())
}

fn add_meta(meta: &Element, text: &str, attributes: &mut Attributes) {
    let key = [meta.get("property"), meta.get("rel")].concat();
    let key = key.split_once(':').map_or(&*key, |(_, local)| local);
    let value = [meta.get("content"), meta.get("href"), text].into_iter().find(|value| !value.is_empty());
    attributes.add(
        if matches!(key, "has_Support_Value" | "CDAO_0000214") { "support" } else { key },
        value.unwrap_or_default(),
    );
}

/// Reads to the end of the element that is open.
fn read_metas(xml: &mut Xml, attributes: &mut Attributes) -> Result<()> {
    while let Some(child) = xml.child()? {
        add_meta(&child, &xml.finish()?, attributes);
    }
    Ok(())
}

fn read_otus(xml: &mut Xml, budget: &MemoryBudget) -> Result<Lookup> {
    let mut otus = LookupBuilder::new(budget);
    while let Some(otu) = xml.child()? {
        let name = [otu.get("label"), otu.get("id")].into_iter().find(|name| !name.is_empty());
        let mut record = Record { name: name.unwrap_or_default().to_owned(), ..Record::default() };
        read_metas(xml, &mut record.node)?;
        if otu.name == "otu" {
            otus.push(otu.get("id").as_bytes(), &record.label().map_err(|cause| xml.error(cause))?.packed())?;
        }
    }
    Ok(otus.finish()?)
}

/// Makes an element's label, with the name and the attributes of its OTU if it has one.
fn label_of(xml: &Xml, element: &Element, mut record: Record, otus: &[Lookup]) -> Result<Label> {
    // Some programs repeat the id where there is no name.
    record.name =
        Some(element.get("label")).filter(|label| *label != element.get("id")).unwrap_or_default().to_owned();
    let mut label = record.label().map_err(|cause| xml.error(cause))?;
    let id = element.get("otu");
    if !id.is_empty() {
        let otu = otus.iter().rev().find_map(|otus| otus.get(id.as_bytes()));
        let otu = Label::unpacked(otu.ok_or_else(|| xml.error(format!("there is no OTU {}", excerpt(id))))?);
        if label.name.is_empty() || otu.name != id.as_bytes() {
            label.name = otu.name;
        }
        label.comments.extend(otu.comments);
    }
    Ok(label)
}

fn read_tree(
    xml: &mut Xml,
    tree: &Element,
    otus: &[Lookup],
    (file, budget, progress): (&str, &MemoryBudget, &Progress),
    sink: &mut dyn Sink,
) -> Result<Vec<Warning>> {
    // A value is a line, a packed label, and before that for an edge its source and a NUL.
    let mut nodes = LookupBuilder::new(budget);
    let mut edges = LookupBuilder::new(budget);
    sink.title(tree.get("label"));
    while let Some(element) = xml.child()? {
        let line = xml.position().line.to_le_bytes();
        let mut record = Record::default();
        add_meta(&element, "", &mut record.node);
        read_metas(xml, &mut record.node)?;
        match element.name.as_str() {
            "node" if element.get("id").is_empty() => return Err(xml.error("this node has no id")),
            "node" => {
                if matches!(element.get("root"), "true" | "1") {
                    sink.preamble(b"[&R]");
                }
                nodes.push(
                    element.get("id").as_bytes(),
                    &[&line[..], &label_of(xml, &element, record, otus)?.packed()].concat(),
                )?;
            }
            "edge" | "rootedge" => {
                let edge = set_length(&mut record, element.get("length")).and_then(|()| record.label());
                let edge = edge.map_err(|cause| xml.error(cause))?.packed();
                let source = element.get("source");
                edges.push(
                    element.get("target").as_bytes(),
                    &[&line, source.as_bytes(), &[0], &edge].concat(),
                )?;
            }
            _ => {}
        }
    }
    let nodes = nodes.finish()?;
    let edges = edges.finish()?;
    let mut graph = Graph::new(file, budget, progress);
    let parts = |value| {
        <[u8]>::split_first_chunk(value).map_or((1, value), |(&line, rest)| (u64::from_le_bytes(line), rest))
    };
    for (target, value) in (0..edges.len()).map(|number| edges.pair(number)) {
        let (line, rest) = parts(value);
        let (source, edge) = rest.split_at(memchr::memchr(0, rest).unwrap_or_default());
        let node = nodes.get(target).filter(|_| source.is_empty() || nodes.get(source).is_some());
        let node = node.ok_or_else(|| {
            Error::syntax(file, Position::of_line(line), "this edge ends at no node of its tree")
        })?;
        let mut label = Label::unpacked(parts(node).1);
        let edge = Label::unpacked(&edge[1..]);
        let [after_name, after_length] =
            [&label, &edge].map(|part| String::from_utf8_lossy(&part.comments).into_owned());
        Comments { after_name: &after_name, after_length: &after_length, ..Comments::default() }
            .store(&mut label.comments);
        graph.add(target, source, line, &Label { length: edge.length, ..label }.packed())?;
    }
    for (id, value) in (0..nodes.len()).map(|number| nodes.pair(number)) {
        if edges.get(id).is_none() || nodes.numbers(id).nth(1).is_some() {
            graph.add(id, &[], parts(value).0, parts(value).1)?;
        }
    }
    graph.write(UnlistedParents::AreLeftOut, |kept| Label::unpacked(kept.data), sink)
}
