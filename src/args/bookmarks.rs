//! The arguments of `bookmark`.

use clap::{Args, Subcommand};

use super::{RefArg, Selection};

#[derive(Subcommand)]
pub enum BookmarkCommand {
    /// Bookmark one node or clade. Without a selection it is a group for others
    Add {
        #[command(flatten)]
        reference: RefArg,
        /// The bookmark's title
        title: String,
        #[command(flatten)]
        position: PositionOptions,
        #[command(flatten)]
        selection: Box<Selection>,
    },
    /// List the bookmarks, each under the one that it belongs to
    Ls(RefArg),
    /// Put a bookmark elsewhere, with all under it
    Mv {
        #[command(flatten)]
        reference: RefArg,
        /// The bookmark's title
        title: String,
        #[command(flatten)]
        position: PositionOptions,
    },
    /// Give a bookmark another title
    Rename {
        #[command(flatten)]
        reference: RefArg,
        /// The bookmark's title
        title: String,
        /// Its new title
        to: String,
    },
    /// Remove a bookmark, with all under it
    Rm {
        #[command(flatten)]
        reference: RefArg,
        /// The bookmark's title
        title: String,
    },
}

#[derive(Args)]
pub struct PositionOptions {
    /// The bookmark to put it under [default: none]
    #[arg(long, value_name = "TITLE")]
    pub under: Option<String>,
    /// Its place among its siblings, from 1 [default: the last]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub position: Option<u32>,
}
