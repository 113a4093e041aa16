//! The rules by which a node takes in the values of a fork that is removed above it.

use concertina_store::Owner;

use super::values::{Slot, Value};
use super::warning::Losses;

/// Auspice writes a branch's changes of amino acids once more under this key. It is wrong once they are others.
pub(super) const SUMMARY_OF_CHANGES: &str = "aa_label";

/// Takes in the mutations of the branch above, so that they come before the node's own.
pub(super) fn take_mutations(values: &mut Vec<Value>, above: &mut Vec<Value>) {
    for theirs in above.extract_if(.., |value| value.mutations.is_some()) {
        values.retain(|value| value.key != SUMMARY_OF_CHANGES);
        match values.iter_mut().find(|ours| ours.rivals(&theirs)) {
            Some(ours) => {
                if let (Some(ours), Some(theirs)) = (&mut ours.mutations, theirs.mutations) {
                    ours.extend_upwards(theirs);
                }
            }
            None => values.push(theirs),
        }
    }
}

/// Takes in the rest of what describes the branch above. Both branches make the same split, so the lower one's values
/// stay, and the upper one's fill the gaps. Supports are taken together or not at all, and never by a leaf.
pub(super) fn take_branch(values: &mut Vec<Value>, above: &[Value], is_inner: bool, losses: &mut Losses) {
    let takes_supports = is_inner && !values.iter().any(|value| value.is_support);
    let own = values.len();
    for theirs in above.iter().filter(|value| value.owner == Owner::Branch && value.key != SUMMARY_OF_CHANGES)
    {
        match values[..own].iter().find(|ours| ours.rivals(theirs)) {
            _ if theirs.is_support && !takes_supports => {}
            None => values.push(theirs.clone()),
            Some(ours) if ours.text != theirs.text && !theirs.key.is_empty() => {
                losses.replaced.insert(theirs.key.clone());
            }
            Some(_) => {}
        }
    }
}

/// Takes in what describes the clade above, which now has the same leaves. If that clade has a name, its other values,
/// such as its rank, go only where the name goes. Returns the values that find no place.
pub(super) fn take_clade<'a>(
    values: &mut Vec<Value>,
    above: &'a [Value],
    takes_names: bool,
) -> Vec<&'a Value> {
    let (names, mut others): (Vec<_>, Vec<_>) =
        above.iter().filter(|value| value.owner == Owner::Clade).partition(|value| value.is_name());
    let rival = |values: &[Value], theirs: &Value| values.iter().position(|ours| ours.rivals(theirs));
    if names.iter().any(|name| !takes_names || rival(values, name).is_some()) {
        return names.into_iter().filter(|name| values.iter().all(|ours| ours.text != name.text)).collect();
    }
    values.extend(names.into_iter().cloned());
    others.retain(|theirs| match rival(values, theirs) {
        Some(index) => values[index].text != theirs.text,
        None => {
            values.push((*theirs).clone());
            false
        }
    });
    others
}

impl Losses {
    /// Counts what a clade has lost, once for each node: by its name if that is among the values.
    pub(super) fn drop_clade<'a>(&mut self, dropped: impl IntoIterator<Item = &'a Value>) {
        if let Some(value) = dropped.into_iter().min_by_key(|value| !value.is_name()) {
            self.clades.add(1, || match value.slot {
                Slot::Attribute { .. } => format!("{}={}", value.key, value.text),
                _ => value.text.clone(),
            });
        }
    }
}
