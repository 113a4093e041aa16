//! All that the window says about a node, read on a worker so that showing it reads nothing.

use concertina_scene::{View, bytes_in_words, counted, load_fonts_for, short_number};
use concertina_store::{Comments, Layout, LeafRank, Node, NodeId, Result, TreeSummary};

use super::cell::Cell;
use super::choice::Spot;
use crate::subject::Subject;

/// Of a name or comment. Laying out more would stall the window, and export gives the whole.
const MOST_CHARACTERS: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
pub struct Details {
    pub node: Node,
    /// As it is, however long.
    pub name: String,
    pub note: String,
    /// The fields in which it has a value.
    pub fields: Vec<(String, String)>,
    pub comments: String,
    pub length: Option<f64>,
    /// In a scanned folder: of a file, or of all in a folder.
    pub bytes: Option<f64>,
    pub depth: u32,
    /// The names of the first and last leaf, by which an unnamed clade can be recognised.
    pub ends: [String; 2],
    /// False for an inner node.
    pub has_sequence: bool,
    /// If one in its row is meant.
    pub cell: Option<Cell>,
    pub phylogram: Option<Reach>,
    cladogram: Reach,
}

/// Horizontal positions: the start of a node's edge, the node, and its furthest leaf.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    pub from_x: f64,
    pub x: f64,
    pub far_x: f64,
}

fn one_line(text: &str, most: usize) -> String {
    let shown = text.chars().take(most).map(|character| if character.is_control() { ' ' } else { character });
    shown.chain(text.chars().nth(most).map(|_| '…')).collect()
}

/// Also finds its fonts, which may read files.
pub(super) fn for_show(text: &str, most: usize) -> String {
    let shown = one_line(text, most);
    load_fonts_for(&shown);
    shown
}

impl Details {
    /// With all fields, or only those that a view shows.
    pub fn read(
        Subject { store, version, tree, .. }: &Subject,
        spot: Spot,
        only: Option<&View>,
    ) -> Result<Self> {
        let Spot { id, .. } = spot;
        let (node, mut names, mut comments) = (tree.node(id)?, tree.names(), tree.comments());
        let reach = |layout: Layout| -> Result<Reach> {
            let (from_x, x) = tree.edge_x(layout, &node)?;
            Ok(Reach { from_x, x, far_x: tree.far_x(layout, &node)? })
        };
        let (text, mut fields) = (|text: &str| for_show(text, MOST_CHARACTERS), Vec::new());
        let (sums, leaves) = (tree.size_sums()?, node.leaf_cells());
        for field in tree.fields() {
            let is_wanted = only.is_none_or(|view| {
                view.shown_fields()
                    .chain(&view.labels)
                    .chain(&view.treemap.area_by)
                    .any(|name| *name == field.info.name && !(sums.is_some() && name == TreeSummary::SIZE))
            });
            if is_wanted
                && let value = text(field.text().cursor().get(id)?)
                && !value.is_empty()
            {
                fields.push((field.info.name.clone(), value));
            }
        }
        let (own_name, note) = (names.get(id)?.to_owned(), store.note(version, id)?);
        [&own_name, &note].into_iter().for_each(|text| load_fonts_for(text));
        let mut name = |id: NodeId| names.get(id).map(text);
        // Attributes are among the fields.
        let remarks: String =
            Comments::from_stored(comments.get(id)?).each().filter(|own| !own.starts_with("[&")).collect();
        let last_leaf = LeafRank(node.first_leaf.0 + node.leaves - 1);
        let alignment = tree.alignment().ok();
        let has_phylogram = tree.summary().drawable(Layout::Phylogram) == Layout::Phylogram;
        Ok(Self {
            node,
            name: own_name,
            note,
            fields,
            comments: text(&remarks),
            length: tree.length(id),
            bytes: sums.map(|sums| sums[leaves.end as usize] - sums[leaves.start as usize]),
            depth: tree.depth(id)?,
            ends: [name(tree.leaf(node.first_leaf)?)?, name(tree.leaf(last_leaf)?)?],
            has_sequence: node.is_leaf() && alignment.is_some_and(|own| own.has_sequence(node.first_leaf.0)),
            cell: alignment.map(|own| Cell::read(own, node.first_leaf.0, spot)).transpose()?.flatten(),
            phylogram: has_phylogram.then(|| reach(Layout::Phylogram)).transpose()?,
            cladogram: reach(Layout::Cladogram)?,
        })
    }

    pub fn reach(&self, layout: Layout) -> Reach {
        self.phylogram.filter(|_| layout == Layout::Phylogram).unwrap_or(self.cladogram)
    }

    pub fn title(&self) -> String {
        match (self.name.as_str(), self.node.is_leaf()) {
            ("", true) => "Unnamed leaf".to_owned(),
            ("", false) if self.node.id == NodeId::ROOT => "Root".to_owned(),
            ("", false) => "Clade".to_owned(),
            (name, _) => one_line(name, 200),
        }
    }

    /// For the tag at the cursor.
    pub fn lines(&self) -> Vec<String> {
        let fields = self.fields.iter().map(|(name, value)| format!("{name}: {}", one_line(value, 160)));
        let among = self.cell.iter().filter_map(Cell::crowd);
        let lines =
            [self.in_brief()].into_iter().chain(among).chain(fields).chain([one_line(&self.note, 300)]);
        lines.filter(|line| !line.is_empty()).collect()
    }

    pub fn in_brief(&self) -> String {
        if let Some(cell) = &self.cell {
            return cell.in_brief();
        }
        let leaves = (!self.node.is_leaf()).then(|| counted(self.node.leaves, "leaf", "leaves"));
        let length = self.length.map(|length| format!("length {}", short_number(length)));
        [leaves, length, self.bytes.map(bytes_in_words)]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join("  ·  ")
    }
}
