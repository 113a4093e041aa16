//! The columns that a user can choose for a table of nodes.

use concertina_import::{Error, Result, TableColumn, TreeContext};

use crate::mutations::SiteStates;
use crate::variable::Variable;
use crate::{Selector, select};

/// Makes the column of this name: one of the usual table, whatever a query can compare, `set:NAME`, or `note`.
pub fn chosen_column<'a>(context: TreeContext<'a>, name: &str) -> Result<TableColumn<'a>> {
    let tree = context.tree;
    if let Some(usual) = TableColumn::usual(tree).into_iter().find(|column| column.title == name) {
        return Ok(usual);
    }
    if let Some(set) = name.strip_prefix("set:") {
        let nodes = select(context, &[Selector::Set(set.to_owned())], &mut Vec::new())?;
        return Ok(TableColumn::new(name, move |id, output| {
            output.text(if nodes.contains(id) { "true" } else { "false" });
            Ok(())
        }));
    }
    if name == "note" {
        let noted = context.store.noted(context.version)?;
        return Ok(TableColumn::new(name, move |id, output| {
            let note = noted.contains(id).then(|| context.store.note(context.version, id)).transpose()?;
            output.cell(&note.unwrap_or_default());
            Ok(())
        }));
    }
    Ok(match Variable::named(tree, name, false).map_err(Error::Query)? {
        Variable::Measure(measure) => TableColumn::new(name, move |id, output| {
            measure.of(tree, id)?.into_iter().for_each(|number| output.number(number));
            Ok(())
        }),
        Variable::Site(site) => {
            let states = SiteStates::of(context, &site)?;
            TableColumn::new(name, move |id, output| {
                output.cell(&String::from_iter(states.of_node(id)));
                Ok(())
            })
        }
        Variable::Name | Variable::Field(_) => {
            return Err(Error::Query(format!("there is no column {name:?}")));
        }
    })
}
