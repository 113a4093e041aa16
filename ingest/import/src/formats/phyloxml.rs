//! Reads phyloXML. Whatever a clade has besides its name and length becomes attributes.

use super::ImportCollector;
use super::nested::{OpenNodes, set_length};
use super::xml::{Element, Item, Xml};
use crate::Result;
use crate::attributes::Record;
use crate::input::Scanner;
use crate::sink::Sink;

/// What names a clade that has no `<name>`, in the order of preference.
const NAMES: [&str; 7] = [
    "scientific_name",
    "common_name",
    "taxonomy_code",
    "sequence_name",
    "sequence_symbol",
    "sequence_accession",
    "taxonomy_id",
];

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let mut xml = Xml::new(scanner);
    while let Some(item) = xml.next()? {
        match item {
            Item::Start(element) if element.name == "phylogeny" => {
                read_phylogeny(&mut xml, &element, collector)?
            }
            _ => {}
        }
    }
    Ok(())
}

/// Reads a `phylogeny` element. One without a clade is no tree.
fn read_phylogeny(xml: &mut Xml, phylogeny: &Element, collector: &mut ImportCollector) -> Result<()> {
    let mut title = String::new();
    let mut has_root = false;
    while let Some(child) = xml.child()? {
        match child.name.as_str() {
            "name" => title = xml.finish()?,
            "clade" if std::mem::replace(&mut has_root, true) => {
                return Err(xml.error("a phylogeny has one clade at its top"));
            }
            "clade" => collector.tree(|sink| {
                sink.title(&title);
                sink.preamble(match phylogeny.get("rooted") {
                    "true" | "1" => b"[&R]",
                    "false" | "0" => b"[&U]",
                    _ => b"",
                });
                read_clades(xml, &child, sink).map(|()| Vec::new())
            })?,
            _ => drop(xml.finish()?),
        }
    }
    Ok(())
}

fn read_clades(xml: &mut Xml, root: &Element, sink: &mut dyn Sink) -> Result<()> {
    let mut open_nodes = OpenNodes::default();
    let start = |xml: &Xml, clade: &Element| {
        let mut record = Record::default();
        set_length(&mut record, clade.get("branch_length")).map_err(|cause| xml.error(cause))?;
        record.node.add("id_source", clade.get("id_source"));
        Ok::<_, crate::Error>(record)
    };
    open_nodes.enter(start(xml, root)?, sink)?;
    while let Some(record) = open_nodes.top() {
        match xml.child()? {
            Some(clade) if clade.name == "clade" => open_nodes.enter(start(xml, &clade)?, sink)?,
            Some(part) => read_part(xml, part, record)?,
            None => {
                if record.name.is_empty() {
                    record.name =
                        NAMES.iter().find_map(|key| record.node.get(key)).unwrap_or_default().to_owned();
                }
                open_nodes.leave(sink)?.map_err(|cause| xml.error(cause))?;
            }
        }
    }
    Ok(())
}

/// Returns a text as phyloXML's schema means it, with one space for each run of white space.
fn collapsed(text: &str) -> String {
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

fn read_part(xml: &mut Xml, part: Element, record: &mut Record) -> Result<()> {
    match part.name.as_str() {
        "name" => record.name = collapsed(&xml.finish()?),
        "branch_length" => set_length(record, &xml.finish()?).map_err(|cause| xml.error(cause))?,
        "confidence" => {
            let kind =
                Some(part.get("type")).filter(|kind| !matches!(*kind, "" | "unknown")).unwrap_or("support");
            let numbered = (2..100).map(|number| format!("{kind}_{number}"));
            let key =
                std::iter::once(kind.to_owned()).chain(numbered).find(|key| record.branch.get(key).is_none());
            record.branch.add(key.as_deref().unwrap_or(kind), &xml.finish()?);
        }
        "property" => {
            let owner =
                if part.get("applies_to") == "parent_branch" { &mut record.branch } else { &mut record.node };
            owner.add(part.get("ref"), &xml.finish()?);
        }
        _ => read_parts(xml, part, record)?,
    }
    Ok(())
}

/// Reads an element into attributes. A value's key is its path, as in `distribution_point_lat`, and for an XML
/// attribute as in `date_unit`.
fn read_parts(xml: &mut Xml, first: Element, record: &mut Record) -> Result<()> {
    const DEEPEST: usize = 8;
    let mut path = Vec::<String>::new();
    let mut next = Some(Item::Start(first));
    loop {
        match next {
            Some(Item::Start(_)) if path.len() == DEEPEST => drop(xml.finish()?),
            Some(Item::Start(element)) => {
                let key = match (path.last().map(String::as_str), element.name.as_str()) {
                    (Some("taxonomy"), inner @ ("scientific_name" | "common_name" | "rank"))
                    | (None, inner) => inner.to_owned(),
                    (Some("date"), "value") => "date".to_owned(),
                    (Some(outer), inner) => format!("{outer}_{inner}"),
                };
                element
                    .attributes
                    .iter()
                    .for_each(|(inner, value)| record.node.add(&format!("{key}_{inner}"), value));
                path.push(key);
            }
            Some(Item::End(text)) => record.node.add(&path.pop().unwrap_or_default(), &collapsed(&text)),
            None => return Ok(()),
        }
        if path.is_empty() {
            return Ok(());
        }
        next = xml.next()?;
    }
}
