//! The arguments of `find`, `mark`, `note` and `saved`.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::{ColumnsArg, OutputArg, ViewOptions, values};

#[derive(Args)]
pub struct RefArg {
    /// A dataset's NAME (its newest version) or NAME@3
    #[arg(id = "REF")]
    pub text: String,
}

/// The flags that select nodes. A selection holds all that any of them gives.
#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Selection")]
pub struct Selection {
    /// The leaves with this name. These flags can be repeated and mixed, and select all that any of them gives
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    pub leaf: Vec<String>,
    /// The subtree under the common ancestor of these nodes
    #[arg(long, value_name = "NAME", num_args = 1..)]
    pub clade: Vec<String>,
    /// The nodes whose names match a regular expression
    #[arg(long = "match", value_name = "REGEX", allow_hyphen_values = true)]
    pub pattern: Vec<String>,
    /// The nodes with this value; numbers and dates also take <, <=, >= and >
    #[arg(long = "where", value_name = "FIELD=VALUE")]
    pub condition: Vec<String>,
    /// The leaves that meet a query, such as 'country = Peru and date >= 2021'
    #[arg(long, value_name = "EXPR")]
    pub query: Vec<String>,
    /// Let inner nodes meet the query too
    #[arg(long, requires = "query")]
    pub all_nodes: bool,
    /// The nodes named in a file, one a line; - is standard input
    #[arg(long, value_name = "FILE")]
    pub list: Vec<PathBuf>,
    /// The nodes of a mark set
    #[arg(long = "set", id = "from_set", value_name = "SET")]
    pub set: Vec<String>,
    /// The node with this id
    #[arg(long, value_name = "ID")]
    pub id: Vec<u32>,
}

#[derive(Args)]
pub struct FindArgs {
    #[command(flatten)]
    pub reference: RefArg,
    /// Looked for anywhere in a name, in either case; or FIELD=VALUE
    #[arg(required_unless_present_any = ["motif", "query"])]
    pub text: Option<String>,
    /// Instead of TEXT: the leaves that meet a query, such as 'country = Peru and date >= 2021'
    #[arg(long, value_name = "EXPR", conflicts_with_all = ["text", "motif", "mode", "scope"])]
    pub query: Option<String>,
    /// Let inner nodes meet the query too
    #[arg(long, requires = "query", conflicts_with_all = ["text", "motif"])]
    pub all_nodes: bool,
    /// Instead of TEXT: the rows whose sequences have this motif, across gaps. It may have IUPAC codes
    #[arg(long, value_name = "SEQ", conflicts_with_all = ["text", "mode", "scope"])]
    pub motif: Option<String>,
    /// Print a line for each hit of the motif: the row's name, a tab, and the first column
    #[arg(long, requires = "motif", conflicts_with_all = ["text", "count"])]
    pub positions: bool,
    /// TEXT is a regular expression
    #[arg(long, group = "mode")]
    pub regex: bool,
    /// TEXT is the whole name
    #[arg(long, group = "mode")]
    pub exact: bool,
    /// TEXT is the start of the name
    #[arg(long, group = "mode")]
    pub prefix: bool,
    /// Search this field instead of the names
    #[arg(long, group = "scope", value_name = "F")]
    pub field: Option<String>,
    /// Search the notes instead of the names
    #[arg(long, group = "scope")]
    pub notes: bool,
    /// Search names, fields and notes
    #[arg(long, group = "scope")]
    pub everywhere: bool,
    /// Print only how many nodes match
    #[arg(long)]
    pub count: bool,
}

#[derive(Args)]
pub struct SetArgs {
    /// The mark set's name
    #[arg(id = "SET")]
    pub set: String,
    #[command(flatten)]
    pub reference: RefArg,
}

#[derive(Args)]
pub struct MarkArgs {
    #[command(flatten)]
    pub target: SetArgs,
    /// Give the set this colour
    #[arg(long, value_name = "#rrggbb", value_parser = values::color)]
    pub color: Option<[u8; 3]>,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub columns: ColumnsArg,
}

#[derive(Subcommand)]
pub enum MarkCommand {
    /// Mark nodes or cells, making the set if it is new
    Add {
        /// Keep the --query, and fill the set anew for each new version, table and edit of fields
        #[arg(long, requires = "query")]
        save_query: bool,
        #[command(flatten)]
        args: MarkArgs,
    },
    /// Unmark nodes or cells
    Remove(MarkArgs),
    /// List the sets, the one on top first
    Ls(RefArg),
    /// Print the names of a set's leaves
    Show(SetArgs),
    /// Remove a whole set
    Rm(SetArgs),
    /// Rename, recolour, hide or reorder a set
    Edit(RestyleArgs),
    /// Make a new set from others
    Combine(CombineArgs),
    /// Write sets as a table that works on another copy of the tree
    Export {
        #[command(flatten)]
        reference: RefArg,
        /// Only this set (repeatable) [default: all]
        #[arg(long)]
        set: Vec<String>,
        #[command(flatten)]
        output: OutputArg,
    },
    /// Add the marks in a file that `mark export` wrote
    Import {
        #[command(flatten)]
        reference: RefArg,
        /// The file, or - for standard input
        file: PathBuf,
    },
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("change").required(true).multiple(true))]
pub struct RestyleArgs {
    #[command(flatten)]
    pub target: SetArgs,
    /// Give it this name
    #[arg(long, group = "change", value_name = "NAME")]
    pub rename: Option<String>,
    /// Give it this colour
    #[arg(long, group = "change", value_name = "#rrggbb", value_parser = values::color)]
    pub color: Option<[u8; 3]>,
    /// Leave it out of pictures and the window
    #[arg(long, group = "change", conflicts_with = "unhide")]
    pub hide: bool,
    /// Show it again
    #[arg(long, group = "change")]
    pub unhide: bool,
    /// Its place in the order; 1 is drawn on top
    #[arg(long, group = "change", value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub position: Option<u32>,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("how").required(true))]
pub struct CombineArgs {
    #[command(flatten)]
    pub target: SetArgs,
    /// The nodes in any of these
    #[arg(long, group = "how", value_name = "SET", num_args = 2..)]
    pub union: Vec<String>,
    /// The nodes in all of these
    #[arg(long, group = "how", value_name = "SET", num_args = 2..)]
    pub intersection: Vec<String>,
    /// The nodes in the first of these and in no other
    #[arg(long, group = "how", value_name = "SET", num_args = 2..)]
    pub difference: Vec<String>,
}

#[derive(Subcommand)]
pub enum NoteCommand {
    /// Write a note on one node or clade, after any that it has
    Add {
        #[command(flatten)]
        reference: RefArg,
        /// The text
        #[arg(value_parser = clap::builder::NonEmptyStringValueParser::new())]
        note: String,
        /// In place of the note that it has
        #[arg(long)]
        replace: bool,
        #[command(flatten)]
        selection: Selection,
    },
    /// List all notes
    Ls(RefArg),
    /// Remove the note on one node or clade
    Rm {
        #[command(flatten)]
        reference: RefArg,
        #[command(flatten)]
        selection: Selection,
    },
    /// Write all notes as a table that works on another copy of the tree
    Export {
        #[command(flatten)]
        reference: RefArg,
        #[command(flatten)]
        output: OutputArg,
    },
    /// Add the notes in a file that `note export` wrote, or in any table with the columns name and note
    Import {
        #[command(flatten)]
        reference: RefArg,
        /// The file, or - for standard input
        file: PathBuf,
    },
}

#[derive(Subcommand)]
pub enum SavedCommand {
    /// Save a view under a name, with the mark sets that are shown now
    Add {
        /// The view's name; one that has it is replaced
        name: String,
        #[command(flatten)]
        reference: RefArg,
        #[command(flatten)]
        options: Box<ViewOptions>,
    },
    /// List the saved views
    Ls(RefArg),
    /// Remove a saved view
    Rm {
        /// The view's name
        name: String,
        #[command(flatten)]
        reference: RefArg,
    },
    /// Write saved views as JSON, for another store or another copy of the tree
    Export {
        #[command(flatten)]
        reference: RefArg,
        /// Only this view (repeatable) [default: all]
        #[arg(long, value_name = "NAME")]
        view: Vec<String>,
        #[command(flatten)]
        output: OutputArg,
    },
    /// Add the views in a file that `saved export` wrote
    Import {
        #[command(flatten)]
        reference: RefArg,
        /// The file, or - for standard input
        file: PathBuf,
    },
}
