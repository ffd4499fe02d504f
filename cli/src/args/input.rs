//! The flags for which files are read, and how.

use std::num::NonZeroUsize;

use clap::ValueEnum;

use crate::input::Charset;

#[derive(Debug, clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// Search only paths that match this glob, or with `!` those that do not
    #[arg(short, long)]
    pub glob: Vec<String>,
    /// Search hidden files and folders too
    #[arg(long)]
    pub hidden: bool,
    /// Disregard .gitignore, .ignore and the like
    #[arg(long)]
    pub no_ignore: bool,
    /// Follow symbolic links inside folders
    #[arg(short = 'L', long)]
    pub follow: bool,
    /// Search binary files as text
    #[arg(short = 'a', long)]
    pub text: bool,
    /// How to read files that have no byte-order mark: gbk, big5, utf-16le...; `none` for raw bytes
    #[arg(short = 'E', long, default_value = "auto")]
    pub encoding: Charset,
    /// Stop each file after this many selected lines
    #[arg(short, long, value_name = "N")]
    pub max_count: Option<u64>,
    /// How many files of a folder to search at once
    #[arg(short = 'j', long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// Search a folder's files in order, one at a time
    #[arg(long, value_name = "BY")]
    pub sort: Option<Order>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Order {
    Path,
}
