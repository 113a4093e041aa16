//! The command line. Scripts depend on every name here.

mod annotating;
mod bookmarks;
mod exporting;
mod fields;
mod generating;
#[cfg(test)]
mod manual;
mod questions;
mod requests;
mod sequences;
mod styles;
pub mod values;
mod versions;

use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use concertina_api::{Format, TreeChoice};

pub use annotating::{
    CombineArgs, FindArgs, MarkArgs, MarkCommand, NoteCommand, RefArg, RestyleArgs, SavedCommand, Selection,
};
pub use bookmarks::{BookmarkCommand, PositionOptions};
pub use exporting::{ExportArgs, OutputArg, OutputFormat};
pub use fields::{FieldArgs, FieldCommand};
pub use generating::{GenerateArgs, ShapeName};
pub use questions::{CountArgs, DistanceArgs, MonophylyArgs, MutationsArgs, NearestArgs};
pub use sequences::{ColumnsArg, SequenceOptions};
pub use styles::StyleOptions;
pub use versions::{BesideOptions, CompareArgs, DeriveArgs, FollowArgs, OwnersArg, RmArgs};

/// Explore phylogenetic trees and alignments of any size.
///
/// A file is read once into a store on disk. After that it opens at once, stretched as you left it.
#[derive(Parser)]
#[command(name = "concertina", version, max_term_width = 110)]
#[command(override_usage = "concertina [OPTIONS] [FILE|REF]...\n       concertina [OPTIONS] <COMMAND>")]
#[command(after_help = "A REF is a dataset's NAME (its newest version) or NAME@3.")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: ViewArgs,
    #[command(flatten)]
    globals: Globals,
}

#[derive(Args)]
#[command(next_help_heading = "Everywhere")]
pub struct Globals {
    /// The store's folder [default: in your data folder]
    #[arg(long, global = true, env = "CONCERTINA_STORE", value_name = "DIR")]
    pub store: Option<PathBuf>,
    /// The heap budget, such as 64M or 2G
    #[arg(long, global = true, default_value = "512M", value_name = "SIZE", value_parser = values::memory)]
    pub memory: u64,
    /// Print one JSON value
    #[arg(long, global = true)]
    pub json: bool,
    /// Read past a damaged catalogue, from its copy, and write nothing to the store
    #[arg(long, global = true, hide_short_help = true)]
    pub rescue: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Add what is new and open the window; with no display, write a PNG
    View(ViewArgs),
    /// Read a tree, an alignment or a folder into the store, or give a tree its table, alignment, VCF or genome
    Add(AddArgs),
    /// List every version of every dataset
    Ls,
    /// Describe one version
    Info(RefArg),
    /// Remove a version, with its marks and notes
    Rm(RmArgs),
    /// Compare the whole store with its checksums, and say how to mend any damage
    Check {
        /// First make a damaged or missing catalogue again from its copy, and say what was lost, if anything
        #[arg(long)]
        repair: bool,
    },
    /// Say how two trees differ
    Compare(CompareArgs),
    /// Reroot, reorder or prune a tree, as its next version
    Derive(DeriveArgs),
    /// Take one version's marks, notes, saved views and tables over to another
    Follow(FollowArgs),
    /// Draw a tree or an alignment, or several side by side, as PNG, SVG or PDF, without a display
    Render(RenderArgs),
    /// Print the names of the nodes or rows that match
    Find(FindArgs),
    /// Count leaves, in groups by their fields
    Count(CountArgs),
    /// Tell for each value of a field whether its leaves make one clade
    Monophyly(MonophylyArgs),
    /// List the leaves that are nearest to one along the branches
    Nearest(NearestArgs),
    /// Print the distance between two nodes along the branches
    Distance(DistanceArgs),
    /// List the mutations on the branches, with how often each arose and how many leaves have it
    Mutations(MutationsArgs),
    /// List, make, rename, retype, split, colour and remove fields
    #[command(subcommand)]
    Field(FieldCommand),
    /// Edit, list and exchange mark sets
    #[command(subcommand)]
    Mark(MarkCommand),
    /// Write and list notes on nodes
    #[command(subcommand)]
    Note(NoteCommand),
    /// Keep nodes under titles, in a hierarchy of your own
    #[command(subcommand)]
    Bookmark(BookmarkCommand),
    /// Keep views under a name
    #[command(subcommand)]
    Saved(SavedCommand),
    /// Write a dataset, or part of it, as a tree, as sequences or as a table of nodes
    Export(ExportArgs),
    /// Write a seeded tree or alignment of any size
    Generate(GenerateArgs),
    /// Print a script that completes commands and flags in a shell
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
    /// Write the man pages
    Man {
        /// The folder to put them in, such as ~/.local/share/man/man1
        dir: PathBuf,
    },
}

#[derive(Args, Default, PartialEq)]
pub struct ViewArgs {
    /// Files or datasets. An alignment or a table goes with the trees; several trees are compared side by side
    #[arg(value_name = "FILE|REF")]
    pub targets: Vec<PathBuf>,
    #[command(flatten)]
    pub options: ViewOptions,
    #[command(flatten)]
    pub beside: BesideOptions,
}

#[derive(Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "View options")]
pub struct ViewOptions {
    /// How the tree is laid out [default: accordion]
    #[arg(long)]
    pub layout: Option<LayoutName>,
    /// Ignore branch lengths
    #[arg(long)]
    pub cladogram: bool,
    /// Stretch until this leaf or clade can be read (repeatable)
    #[arg(long, value_name = "NAME")]
    pub focus: Vec<String>,
    /// The same for the node of a bookmark (repeatable)
    #[arg(long, value_name = "TITLE")]
    pub bookmark: Vec<String>,
    /// Colour the tree by a field or a site such as site:S:501, with a legend; a treemap also by `depth`
    #[arg(long, value_name = "FIELD")]
    pub color_by: Option<String>,
    /// Show a field or a site as a strip beside the leaves (repeatable)
    #[arg(long, value_name = "FIELD")]
    pub strip: Vec<String>,
    /// Write a field's values at the branches (repeatable) [default: the supports]
    #[arg(long, value_name = "FIELD")]
    pub label: Vec<String>,
    /// Write no values at the branches
    #[arg(long, conflicts_with = "label")]
    pub no_labels: bool,
    /// Start from a saved view
    #[arg(long, value_name = "VIEW")]
    pub saved: Option<String>,
    /// Start from the view in which the window was left, as the window itself does
    #[arg(long, conflicts_with = "saved")]
    pub last_view: bool,
    /// The colours [default: light for pictures; for the window your last choice, or the desktop's]
    #[arg(long)]
    pub theme: Option<ThemeName>,
    #[command(flatten)]
    pub sequences: SequenceOptions,
    #[command(flatten)]
    pub styles: StyleOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum LayoutName {
    Accordion,
    /// Each leaf is an area, within that of its clade
    Treemap,
    /// A degree-of-interest tree: names that can be read, around the foci
    Doi,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ThemeName {
    Light,
    Dark,
}

#[derive(Args)]
pub struct AddArgs {
    /// A tree, an alignment, a table, a workbook, VCF, GenBank or GFF3, plain or compressed, or - for standard input
    pub path: PathBuf,
    /// Give the table, the alignment, the VCF file or the reference genome to this dataset
    #[arg(long, value_name = "REF", conflicts_with_all = ["name", "tree", "no_follow"])]
    pub to: Option<String>,
    /// The table's column of names, by title or number [default: the one that fits best]
    #[arg(long, value_name = "COLUMN", requires = "to")]
    pub key: Option<String>,
    /// Match a leaf by the first group of this regular expression in its name
    #[arg(long, value_name = "REGEX", requires = "to")]
    pub match_by: Option<String>,
    /// The workbook's sheet, by name or number [default: the first]
    #[arg(long, value_name = "SHEET", requires = "to")]
    pub sheet: Option<String>,
    /// The bases of the genome that a GFF3 file annotates
    #[arg(long, value_name = "FASTA", requires = "to")]
    pub genome: Option<PathBuf>,
    /// The dataset's name; an existing one gains a version [default: after the file]
    #[arg(long)]
    pub name: Option<String>,
    /// The file's format [default: from its content]
    #[arg(long, ignore_case = true, value_parser = values::input_format())]
    pub format: Option<Format>,
    /// Which of several trees or alignments to take, from 1; `all` makes each a version [default: the first]
    #[arg(long, value_name = "K|all", value_parser = values::tree_choice)]
    pub tree: Option<TreeChoice>,
    /// Leave the marks, notes, saved views and tables of the version before where they are
    #[arg(long)]
    pub no_follow: bool,
}

#[derive(Args)]
pub struct RenderArgs {
    /// Files, which are added if they are new, or datasets. An alignment or a table goes with the trees
    #[arg(value_name = "FILE|REF", required = true)]
    pub targets: Vec<PathBuf>,
    /// The picture to write: a .png, .svg or .pdf file
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// In pixels, at most 32,000 a side
    #[arg(long, value_name = "WxH", default_value = values::default_size(), value_parser = values::picture_size)]
    pub size: [u16; 2],
    /// Pixels to a point: 2 doubles the size of text and lines
    #[arg(long, default_value = "1", value_parser = values::scale, conflicts_with = "bare")]
    pub scale: f64,
    /// Draw a PNG through wgpu, as the window does
    #[arg(long)]
    pub gpu: bool,
    /// The data alone: black lines on white, without labels or margins
    #[arg(long, conflicts_with = "theme")]
    pub bare: bool,
    #[command(flatten)]
    pub options: ViewOptions,
    #[command(flatten)]
    pub beside: BesideOptions,
}

/// Reads the arguments, and exits with status 2 on wrong usage.
pub fn parse() -> (Globals, Command) {
    let Cli { command, view, globals } = Cli::parse();
    match command {
        None => (globals, Command::View(view)),
        Some(command) if view == ViewArgs::default() => (globals, command),
        Some(_) => wrong_usage("files and view options go after the command's name"),
    }
}

pub fn completions(shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "concertina", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

pub fn write_man_pages(dir: &Path) -> std::io::Result<()> {
    std::fs::create_dir_all(dir)?;
    clap_mangen::generate_to(Cli::command(), dir)
}

pub fn wrong_usage(message: &str) -> ! {
    Cli::command().error(ErrorKind::ArgumentConflict, message).exit()
}
