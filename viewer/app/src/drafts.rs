//! Text that is being typed into the panels, and has not reached the session yet.

use concertina_api::NodeId;
use concertina_session::TextInput;

/// The drafts for the active document. They are dropped when another document becomes active.
#[derive(Default)]
pub struct Drafts {
    /// The text box that should take the keyboard when it is next shown.
    pub wanted_focus: Option<TextInput>,
    /// The column to go to.
    pub column: String,
    /// The site to colour by.
    pub site: String,
    /// The support below which branches are to be collapsed.
    pub least_support: f64,
    /// A node, and its note.
    pub note: Option<(NodeId, String)>,
    /// The id of the set that is being renamed, and its new name.
    pub set_name: Option<(u64, String)>,
    /// The name of the view that is being saved.
    pub view_name: Option<String>,
    /// The title of the bookmark that is being renamed, and its new title.
    pub bookmark: Option<(String, String)>,
}

impl Drafts {
    /// True once if this text box should take the keyboard.
    pub fn takes_focus(&mut self, input: &TextInput) -> bool {
        self.wanted_focus.take_if(|wanted| wanted == input).is_some()
    }
}
