//! All that the explorer says about a node. It is read in the background, so that showing it reads nothing.

use concertina_api::text::{bytes_in_words, counted, short_number};
use concertina_api::{Dataset, Node, NodeId, Result};
use concertina_scene::{Area, Frame, Picked, View, load_fonts_for};
use concertina_store::values::{Mutation, list_items};
use concertina_store::{Comments, Layout, LeafRank, TreeSummary};

use super::cell::CellDetails;

/// So much of a value or a comment is shown. Laying out more would stall the front end, and an export gives the whole.
const MOST_CHARACTERS: usize = 2000;
const MOST_MUTATIONS: usize = 100;

/// All that is said about one node, or about one cell in a leaf's row.
#[derive(Clone, Debug, PartialEq)]
pub struct NodeDetails {
    /// The node.
    pub node: Node,
    /// Its name as it is, however long.
    pub name: String,
    /// Its note, which is empty if it has none.
    pub note: String,
    /// The name and the value of each field in which it has a value.
    pub fields: Vec<(String, String)>,
    /// The first few changes of nucleotides on its branch.
    pub mutations: Vec<String>,
    /// The comments in its file that are not attributes.
    pub comments: String,
    /// The length of its branch.
    pub length: Option<f64>,
    /// In a scanned folder, the size of the file or of all files under the folder.
    pub bytes: Option<f64>,
    /// The number of branches from the root.
    pub depth: u32,
    /// The names of its first and last leaf, by which an unnamed clade can be recognised.
    pub outer_leaves: [String; 2],
    /// True for a leaf that has a sequence.
    pub has_sequence: bool,
    /// The cell in its row, if one is meant.
    pub cell: Option<CellDetails>,
    phylogram: Option<Extent>,
    cladogram: Extent,
}

/// The horizontal positions of a node in one layout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    /// Where its branch starts.
    pub branch_x: f64,
    pub node_x: f64,
    pub furthest_leaf_x: f64,
}

fn one_line(text: &str, most: usize) -> String {
    let shown = text.chars().take(most).map(|letter| if letter.is_control() { ' ' } else { letter });
    shown.chain(text.chars().nth(most).map(|_| '…')).collect()
}

/// Cuts a text to one line, and loads the fonts that it needs. That may read files.
pub(super) fn displayable(text: &str, most: usize) -> String {
    let shown = one_line(text, most);
    load_fonts_for(&shown);
    shown
}

/// Reads the values of all fields, or only of those that a view shows.
fn read_fields(dataset: &Dataset, id: NodeId, only: Option<&View>) -> Result<Vec<(String, String)>> {
    let is_folder = dataset.version().summary.is_folder();
    let mut fields = Vec::new();
    for field in dataset.tree().fields() {
        let name = &field.info.name;
        // A file's size is part of its brief description.
        let is_wanted = only.is_none_or(|view| {
            let mut shown = view.shown_fields().chain(&view.labels).chain(&view.treemap.area_by);
            shown.any(|shown| shown == name) && !(is_folder && name == TreeSummary::SIZE)
        });
        if is_wanted
            && let value = displayable(field.text().cursor().get(id)?, MOST_CHARACTERS)
            && !value.is_empty()
        {
            fields.push((name.clone(), value));
        }
    }
    Ok(fields)
}

impl NodeDetails {
    /// Reads all fields, or only those that a view shows.
    pub(crate) fn read(dataset: &Dataset, picked: Picked, only: Option<&View>) -> Result<Self> {
        let tree = dataset.tree();
        let node = tree.node(picked.id)?;
        let extent = |layout: Layout| -> Result<Extent> {
            let (branch_x, node_x) = tree.edge_x(layout, &node)?;
            Ok(Extent { branch_x, node_x, furthest_leaf_x: tree.far_x(layout, &node)? })
        };
        let concertina_api::NoteInfo { name, note, .. } = dataset.note(node.id)?;
        load_fonts_for(&name);
        load_fonts_for(&note);
        let mut names = tree.names();
        let mut leaf_name = |rank: u32| -> Result<_> {
            Ok(displayable(names.get(tree.leaf(LeafRank(rank))?)?, MOST_CHARACTERS))
        };
        // Attributes are left out here, because they are among the fields.
        let comments: String = Comments::from_stored(tree.comments().get(node.id)?)
            .each()
            .filter(|comment| !comment.starts_with("[&"))
            .collect();
        let LeafRank(row) = node.first_leaf;
        let alignment = tree.alignment().ok();
        let mut mutations = Vec::new();
        if let Some(field) = tree.mutation_field(false).filter(|_| only.is_none()) {
            let mut texts = field.text().cursor();
            let changes = list_items(texts.get(node.id)?).filter_map(Mutation::normalised);
            mutations.extend(
                changes
                    .filter(|change| !change.is_to_unknown())
                    .take(MOST_MUTATIONS)
                    .map(|change| change.to_string()),
            );
        }
        let has_phylogram = tree.summary().drawable(Layout::Phylogram) == Layout::Phylogram;
        Ok(Self {
            node,
            name,
            note,
            fields: read_fields(dataset, node.id, only)?,
            mutations,
            comments: displayable(&comments, MOST_CHARACTERS),
            length: tree.try_length(node.id)?,
            bytes: tree.size_sums()?.map(|sums| sums[(row + node.leaves) as usize] - sums[row as usize]),
            depth: tree.depth(node.id)?,
            outer_leaves: [leaf_name(row)?, leaf_name(row + node.leaves - 1)?],
            has_sequence: node.is_leaf()
                && alignment.map_or(Ok(false), |alignment| alignment.has_sequence(row))?,
            cell: alignment.map(|alignment| CellDetails::read(alignment, row, picked)).transpose()?.flatten(),
            phylogram: has_phylogram.then(|| extent(Layout::Phylogram)).transpose()?,
            cladogram: extent(Layout::Cladogram)?,
        })
    }

    pub(crate) fn extent(&self, layout: Layout) -> Extent {
        self.phylogram.filter(|_| layout == Layout::Phylogram).unwrap_or(self.cladogram)
    }

    /// Gives the area of its clade in a picture, or that of the cell which is meant.
    pub(crate) fn area(&self, frame: &Frame) -> Area {
        let extent = self.extent(frame.view.layout);
        let column = self.cell.as_ref().map(|cell| cell.column);
        Area::of_node(&self.node, extent.branch_x..extent.furthest_leaf_x, column, frame)
    }

    /// The sum of the branch lengths from the root. It is `None` for a tree without lengths.
    pub fn distance(&self) -> Option<f64> {
        self.phylogram.map(|extent| extent.node_x)
    }

    /// Gives its name on one line, or says what it is.
    pub fn title(&self) -> String {
        match (self.name.as_str(), self.node.is_leaf()) {
            ("", true) => "Unnamed leaf".to_owned(),
            ("", false) if self.node.id == NodeId::ROOT => "Root".to_owned(),
            ("", false) => "Clade".to_owned(),
            (name, _) => one_line(name, 200),
        }
    }

    /// Gives the lines of its tooltip, which follow the title.
    pub(crate) fn tooltip_lines(&self) -> Vec<String> {
        let fields = self.fields.iter().map(|(name, value)| format!("{name}: {}", one_line(value, 160)));
        let pixel = self.cell.iter().filter_map(CellDetails::shared_pixel);
        let lines =
            [self.in_brief()].into_iter().chain(pixel).chain(fields).chain([one_line(&self.note, 300)]);
        lines.filter(|line| !line.is_empty()).collect()
    }

    pub(crate) fn in_brief(&self) -> String {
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
