//! Reads TreeML, the format of the InfoVis 2003 contest and of prefuse.

use super::ImportCollector;
use super::nested::OpenNodes;
use super::xml::{Element, Item, Xml};
use crate::Result;
use crate::attributes::Record;
use crate::input::Scanner;
use crate::sink::Sink;

fn is_node(element: &Element) -> bool {
    matches!(element.name.as_str(), "branch" | "leaf")
}

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let mut xml = Xml::new(scanner);
    while let Some(item) = xml.next()? {
        if matches!(item, Item::Start(element) if is_node(&element)) {
            collector.tree(|sink| read_nodes(&mut xml, sink).map(|()| Vec::new()))?;
        }
    }
    Ok(())
}

fn read_nodes(xml: &mut Xml, sink: &mut dyn Sink) -> Result<()> {
    let mut open_nodes = OpenNodes::default();
    open_nodes.enter(Record::default(), sink)?;
    while let Some(record) = open_nodes.top() {
        match xml.child()? {
            Some(element) if is_node(&element) => open_nodes.enter(Record::default(), sink)?,
            Some(element) => {
                match element.get("name") {
                    "length" => record.set_length(element.get("value")).map_err(|cause| xml.error(cause))?,
                    key => record.node.add(key, element.get("value")),
                }
                xml.finish()?;
            }
            None => {
                record.name = ["name", "latin_name", "label"]
                    .iter()
                    .find_map(|key| record.node.take(key))
                    .unwrap_or_default();
                open_nodes.leave(sink)?.map_err(|cause| xml.error(cause))?;
            }
        }
    }
    Ok(())
}
