//! The flags for which files are read, and how.

use std::num::NonZeroUsize;

use anyhow::{Context, Result, anyhow};
use clap::{ArgAction, ValueEnum};
use ignore::overrides::{Override, OverrideBuilder};
use ignore::types::{Types, TypesBuilder};

use crate::input::Charset;

#[derive(Debug, clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// Search only paths that match this glob, or with `!` those that do not
    #[arg(short, long)]
    glob: Vec<String>,
    /// The same as --glob, ignoring case
    #[arg(long, value_name = "GLOB")]
    iglob: Vec<String>,
    /// Search only files of this type, such as rust or aardio
    #[arg(short = 't', long = "type", value_name = "TYPE")]
    wanted_types: Vec<String>,
    /// Do not search files of this type
    #[arg(short = 'T', long = "type-not", value_name = "TYPE")]
    unwanted_types: Vec<String>,
    /// Print the file types and their globs
    #[arg(long)]
    pub(super) type_list: bool,
    /// Go at most this deep into folders; 1 is a folder's own files
    #[arg(long, value_name = "N")]
    pub max_depth: Option<usize>,
    /// Search hidden files and folders too
    #[arg(long)]
    hidden: bool,
    /// Disregard .gitignore, .ignore and the like
    #[arg(long)]
    no_ignore: bool,
    /// Skip less: -u is --no-ignore, -uu adds --hidden, and -uuu binary files
    #[arg(short, long, action = ArgAction::Count)]
    unrestricted: u8,
    /// Follow symbolic links inside folders
    #[arg(short = 'L', long)]
    pub follow: bool,
    /// Search binary files as text
    #[arg(short = 'a', long)]
    pub text: bool,
    /// Search the text of gzip files
    #[arg(short = 'z', long, conflicts_with = "rewrite")]
    pub search_zip: bool,
    /// How to read files that have no byte-order mark: gbk, big5, utf-16le...; `none` for raw bytes
    #[arg(short = 'E', long, default_value = "auto")]
    pub encoding: Charset,
    /// Stop each file after this many selected lines
    #[arg(short, long, value_name = "N")]
    pub max_count: Option<u64>,
    /// How many threads search the files of a folder, or the lines of a large file
    #[arg(short = 'j', long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// Search a folder's files in order, one at a time
    #[arg(long, value_name = "BY")]
    pub sort: Option<Order>,
}

impl Input {
    pub fn heeds_ignore_files(&self) -> bool {
        !self.no_ignore && self.unrestricted < 1
    }

    pub fn searches_hidden(&self) -> bool {
        self.hidden || self.unrestricted >= 2
    }

    pub fn searches_binary(&self) -> bool {
        self.unrestricted >= 3
    }

    /// How many threads share a large file. By default as many as share a folder.
    pub fn threads_of_file(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get().min(12));
        self.threads.map_or_else(cores, |threads| threads.get().min(256))
    }

    pub fn globs(&self) -> Result<Override> {
        let mut globs = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
        for glob in &self.glob {
            globs.add(glob).context("-g")?;
        }
        globs.case_insensitive(true)?;
        for glob in &self.iglob {
            globs.add(glob).context("--iglob")?;
        }
        globs.build().context("-g")
    }

    pub fn types(&self) -> Result<Types> {
        if !self.type_list && self.wanted_types.is_empty() && self.unwanted_types.is_empty() {
            return Ok(Types::empty());
        }
        let mut types = TypesBuilder::new();
        types.add_defaults();
        types.add("aardio", "*.aardio")?;
        types.add("aardio", "*.aproj")?;
        for name in &self.wanted_types {
            types.select(name);
        }
        for name in &self.unwanted_types {
            types.negate(name);
        }
        types.build().map_err(|error| anyhow!("{error}; --type-list prints the types"))
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Order {
    Path,
}
