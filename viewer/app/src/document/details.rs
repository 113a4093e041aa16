//! All that the window says about a node, read on a worker so that showing it reads nothing.

use concertina_scene::{counted, load_fonts_for, short_number};
use concertina_store::{Comments, Layout, LeafRank, Node, NodeId, Result, Tree};

/// Of a name or comment. Laying out more would stall the window, and export gives the whole.
const MOST_CHARACTERS: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
pub struct Details {
    pub node: Node,
    pub name: String,
    pub comments: String,
    pub length: Option<f64>,
    pub depth: u32,
    /// The names of the first and last leaf, by which an unnamed clade can be recognised.
    pub ends: [String; 2],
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

fn for_show(text: &str, most: usize) -> String {
    let shown = text.chars().take(most).map(|character| if character.is_control() { ' ' } else { character });
    shown.chain(text.chars().nth(most).map(|_| '…')).collect()
}

impl Details {
    pub fn read(tree: &Tree, id: NodeId) -> Result<Self> {
        let (node, mut names, mut comments) = (tree.node(id)?, tree.names(), tree.comments());
        let reach = |layout: Layout| -> Result<Reach> {
            let (from_x, x) = tree.edge_x(layout, &node)?;
            Ok(Reach { from_x, x, far_x: tree.far_x(layout, &node)? })
        };
        let text = |text: &str| {
            let shown = for_show(text, MOST_CHARACTERS);
            load_fonts_for(&shown);
            shown
        };
        let mut name = |id: NodeId| names.get(id).map(text);
        let Comments { after_name, before_length, after_length } = Comments::from_stored(comments.get(id)?);
        let last_leaf = LeafRank(node.first_leaf.0 + node.leaves - 1);
        let has_phylogram = tree.summary().drawable(Layout::Phylogram) == Layout::Phylogram;
        Ok(Self {
            node,
            name: name(id)?,
            comments: text(&[after_name, before_length, after_length].concat()),
            length: tree.length(id),
            depth: tree.depth(id)?,
            ends: [name(tree.leaf(node.first_leaf)?)?, name(tree.leaf(last_leaf)?)?],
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
            (name, _) => for_show(name, 120),
        }
    }

    pub fn in_brief(&self) -> String {
        let leaves = (!self.node.is_leaf()).then(|| counted(self.node.leaves, "leaf", "leaves"));
        let length = self.length.map(|length| format!("length {}", short_number(length)));
        [leaves, length].into_iter().flatten().collect::<Vec<_>>().join("  ·  ")
    }
}
