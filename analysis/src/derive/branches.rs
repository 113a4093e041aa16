//! Edits that go over every branch: collapsing the weak ones, and taking lengths from a field.

use concertina_import::Result;
use concertina_import::edits::{EditWarning, Origin, decimal_sum, join_lengths, without_noise};
use concertina_sort::Stack;
use concertina_store::values::Quantity;
use concertina_store::{Field, FieldKind, NodeId, Owner};
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::builder::{Branch, Rebuilder};

/// An inner node above the one that is being added.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Above {
    /// The length that its children gain, or the node's value of a field. NaN stands for none.
    number: f64,
    end: NodeId,
    /// If it is collapsed, this is the topmost of the collapsed nodes just above its children. Otherwise it is the root.
    top: NodeId,
}

/// Adds the nodes in their order. `place` is given each with its parent, and says what its children are to know.
fn each_node(
    builder: &mut Rebuilder,
    mut place: impl FnMut(&mut Rebuilder, &concertina_store::Node, Option<Above>) -> Result<(Option<f64>, NodeId)>,
) -> Result<()> {
    let mut above = Stack::<Above>::new(builder.budget);
    for id in (0..builder.tree.summary().nodes).map(NodeId) {
        while above.top().is_some_and(|parent| parent.end <= id) {
            above.pop()?;
        }
        builder.close_within(NodeId::ROOT, id)?;
        let node = builder.tree.node(id)?;
        let (number, top) = place(builder, &node, above.top().copied())?;
        if !node.is_leaf() {
            above.push(Above { number: number.unwrap_or(f64::NAN), end: node.end, top })?;
        }
    }
    Ok(())
}

impl Above {
    fn number(self) -> Option<f64> {
        Some(self.number).filter(|number| !number.is_nan())
    }
}

/// Removes the inner nodes whose support is below a threshold. Their children keep their distances from the root.
pub(super) fn collapse(
    builder: &mut Rebuilder,
    threshold: f64,
    warnings: &mut Vec<EditWarning>,
) -> Result<()> {
    let tree = builder.tree;
    let field = tree.summary().main_supports().first().and_then(|name| tree.field(name).ok());
    let field = field.filter(|field| field.info.kind == FieldKind::Number);
    let mut supports = field.ok_or_else(|| builder.refusal("it has no supports"))?.text().cursor();
    let mut greatest = f64::NEG_INFINITY;
    each_node(builder, |builder, node, parent| {
        let collapsed = parent.filter(|parent| parent.top != NodeId::ROOT);
        let length = join_lengths(collapsed.and_then(Above::number), tree.length(node.id));
        let has_split = parent.is_some() && !node.is_leaf();
        let support = concertina_store::values::number(supports.get(node.id)?).filter(|_| has_split);
        greatest = greatest.max(support.unwrap_or(greatest));
        if support.is_some_and(|support| support < threshold) {
            builder.relabeller.collapse(node.id)?;
            return Ok((length, collapsed.map_or(node.id, |parent| parent.top)));
        }
        builder.start(
            node,
            Branch::new(collapsed.map_or(Origin::Own, |parent| Origin::BelowCollapsed(parent.top)), length),
        )?;
        Ok((None, NodeId::ROOT))
    })?;
    warnings.extend(
        (greatest.is_finite() && greatest < threshold).then_some(EditWarning::AllCollapsed(greatest)),
    );
    Ok(())
}

/// Gives each branch its value of a field that describes branches, or else the difference of the values at its ends.
/// Heights and ages fall towards the tips, and all other values rise.
pub(super) fn lengths_from(
    builder: &mut Rebuilder,
    field: &Field,
    owner: Owner,
    warnings: &mut Vec<EditWarning>,
) -> Result<()> {
    let info = &field.info;
    if !matches!(info.kind, FieldKind::Number | FieldKind::Date) {
        return Err(builder.refusal(&format!("{:?} has no numbers or dates to take lengths from", info.name)));
    }
    let falls = matches!(info.name.split('_').next(), Some("height" | "age" | "CAheight"));
    let mut values = field.text().cursor();
    let mut unknown = 0;
    each_node(builder, |builder, node, parent| {
        let value = info.kind.quantity(values.get(node.id)?).map(|value| match value {
            Quantity::Date(date) => without_noise(date.exact_year(), 1e6),
            other => other.position(),
        });
        let length = match parent {
            None => None,
            Some(_) if owner == Owner::Branch => value,
            Some(parent) => value
                .zip(parent.number())
                .map(|(to, from)| if falls { decimal_sum(from, -to) } else { decimal_sum(to, -from) }),
        };
        unknown += u64::from(parent.is_some() && length.is_none());
        builder.start(node, Branch::new(Origin::Own, length))?;
        Ok((value, NodeId::ROOT))
    })?;
    if unknown > 0 && unknown + 1 == u64::from(builder.tree.summary().nodes) {
        return Err(builder.refusal(&format!("no branch has a value of {:?} at both its ends", info.name)));
    }
    warnings.extend((unknown > 0).then_some(EditWarning::LengthsUnknown(unknown)));
    Ok(())
}
