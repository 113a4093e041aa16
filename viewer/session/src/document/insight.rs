//! What is worked out about the selection while a panel shows it: its leaves' values, and the way to it from the root.

use concertina_api::explorer::{self, Ancestry, FieldSummary};
use concertina_api::{Dataset, NodeId, Selector};
use concertina_scene::load_fonts_for;

use super::{Change, Document};
use crate::memo::Memo;
use crate::notice::Notice;
use crate::queue::Waker;

/// The details of a selection that take a sweep of its leaves or a climb to the root.
#[derive(Default)]
pub struct Overview {
    /// The values of its leaves, if it has several.
    pub fields: Vec<FieldSummary>,
    /// What lies above it, if it is one node or clade.
    pub ancestry: Ancestry,
}

type Selected = (Dataset, Selector);
/// The top node of a selection, and whether it is a leaf. A rectangle has none.
type Top = Option<(NodeId, bool)>;

pub(super) struct Insight {
    overview: Memo<(Selected, Top), (Selected, Overview)>,
    counts: Memo<(Selected, String), (Selected, FieldSummary)>,
}

impl Insight {
    pub fn new(waker: &Waker) -> Self {
        let overview = Memo::new(waker, |(selected, node): (Selected, Top), job| {
            let (dataset, selector) = &selected;
            let mut overview = Overview::default();
            if !node.is_some_and(|(_, is_leaf)| is_leaf) {
                overview.fields = explorer::summarise(dataset, selector, job)?;
            }
            if let Some((id, _)) = node {
                overview.ancestry = explorer::ancestry(dataset, id, job)?;
            }
            let values = overview.fields.iter().flat_map(|field| &field.values).map(|(value, _)| value);
            values.chain(&overview.ancestry.clades).for_each(|text| load_fonts_for(text));
            Ok((selected, overview))
        });
        let counts = Memo::new(waker, |(selected, field): (Selected, String), job| {
            // A stored view may name a field that has gone, and then there is nothing to count.
            let counts = explorer::count_values(&selected.0, &selected.1, &field, job).unwrap_or_default();
            Ok((selected, counts))
        });
        Self { overview, counts }
    }

    pub fn receive(&mut self, notices: &mut Vec<Notice>) {
        self.overview.receive(notices);
        self.counts.receive(notices);
    }

    pub fn is_busy(&self) -> bool {
        self.overview.is_busy() || self.counts.is_busy()
    }
}

impl Document {
    fn selected(&self) -> Option<Selected> {
        Some((self.dataset.clone(), self.selector()?))
    }

    /// Starts on what the panels that are shown need.
    pub(crate) fn look_into_selection(&mut self, shows_details: bool, shows_fields: bool) {
        let node = self.selected_node().map(|details| (details.node.id, details.node.is_leaf()));
        self.insight
            .overview
            .want(self.selected().filter(|_| shows_details).map(|selected| (selected, node)));
        let has_leaves = !node.is_some_and(|(_, is_leaf)| is_leaf);
        let field = self.navigation.target().color_by.clone().filter(|_| shows_fields && has_leaves);
        self.insight.counts.want(self.selected().zip(field));
    }

    /// The overview of the present selection, once it is ready. It is worked out while the details are shown.
    pub fn overview(&self) -> Option<&Overview> {
        let (selected, overview) = self.insight.overview.output.as_ref()?;
        (Some(selected) == self.selected().as_ref()).then_some(overview)
    }

    /// The values that the selected leaves have in the field that colours the tree, once they have been counted.
    pub fn selected_counts(&self) -> Option<&FieldSummary> {
        let (selected, counts) = self.insight.counts.output.as_ref()?;
        let is_current = Some(selected) == self.selected().as_ref()
            && Some(&counts.name) == self.navigation.target().color_by.as_ref();
        is_current.then_some(counts)
    }

    /// Searches for the nodes that have a value of a field or a site, or ends that search if it is running.
    pub fn find_value(&mut self, field: &str, value: &str) {
        let text = value_search(field, value);
        self.search.text = if self.search.text == text { String::new() } else { text };
    }

    /// Colours the tree by a site, such as `241` or `S:501`, once its states are known.
    pub fn color_by_site(&mut self, site: &str) {
        let mut view = self.navigation.target().clone();
        let name = format!("site:{}", site.trim().trim_start_matches("site:"));
        let dataset = self.dataset.clone();
        self.go_later(Change::Step, move |_| {
            explorer::prepare_site(&dataset, &name)?;
            view.color_by = Some(name);
            Ok(view)
        });
    }

    /// Searches for the leaves that are nearest to the selected node.
    pub(super) fn find_nearest(&mut self) {
        if let Some(details) = self.selected_node() {
            self.search.text = format!("nearest({}, 50)", quoted(&details.name));
        }
    }

    /// Searches for the leaves that have all the states which the selected branch leads to.
    pub(super) fn find_carriers(&mut self) {
        let conditions = self
            .selected_node()
            .into_iter()
            .flat_map(|details| &details.mutations)
            .map(|change| format!("carries({change})"));
        self.search.text = Vec::from_iter(conditions).join(" and ");
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\\\""))
}

/// Returns what the search box holds while it finds one value of a field or a site.
pub fn value_search(field: &str, value: &str) -> String {
    if field.starts_with("site:") {
        format!("{field} = {}", quoted(value))
    } else {
        format!("{field}={value}")
    }
}
