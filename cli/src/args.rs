//! The command line.

use std::ffi::OsString;
use std::num::NonZeroUsize;

use clap::{ArgGroup, ColorChoice, Parser, ValueEnum, ValueHint};
use clap_complete::Shell;

use crate::input::Charset;

const USAGE: &str = "apat [OPTIONS] PATTERN [PATH]...
       apat [OPTIONS] -e PATTERN... [PATH]...
       apat --explain PATTERN [TEXT]";

/// Search and replace in files with aardio patterns
#[derive(Debug, Parser)]
#[command(
    version,
    override_usage = USAGE,
    after_help = include_str!("syntax.txt"),
    args_override_self = true,
    group = ArgGroup::new("rewrite")
        .requires("replace")
        .conflicts_with_all(["summary", "invert_match", "only_matching", "passthru", "json"])
        .conflicts_with_all(["after_context", "before_context", "max_count"]),
    group = ArgGroup::new("summary").multiple(true),
)]
pub struct Args {
    /// The pattern, unless -e gives it
    #[arg(required_unless_present_any = ["patterns", "completions"])]
    pattern: Option<OsString>,
    /// Files and folders; `-`, or none, is standard input
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<OsString>,

    /// A pattern; repeat it to search for any of several
    #[arg(short = 'e', long = "pattern", value_name = "PATTERN", allow_hyphen_values = true)]
    #[arg(help_heading = "Patterns")]
    patterns: Vec<OsString>,
    /// Ignore ASCII case
    #[arg(short, long, help_heading = "Patterns")]
    pub ignore_case: bool,
    /// Search each file whole, so that a match can span lines
    #[arg(short = 'U', long, help_heading = "Patterns")]
    pub multiline: bool,
    /// Select the lines that do not match
    #[arg(short = 'v', long, help_heading = "Patterns")]
    pub invert_match: bool,
    /// The language of the patterns and of the template
    #[arg(long, default_value = "aardio", help_heading = "Patterns")]
    pub syntax: Language,
    /// A regular expression's flags, as after `/source/`: of imsy for ecmascript, imaup for ox
    #[arg(long, value_name = "LETTERS", help_heading = "Patterns")]
    pub flags: Option<String>,
    /// Say what the pattern means and, given a text, how it matches or why not
    #[arg(long, conflicts_with = "rewrite", help_heading = "Patterns")]
    pub explain: bool,
    /// Print no warnings
    #[arg(long, help_heading = "Patterns")]
    pub no_warnings: bool,
    /// Refuse a pattern or template that has a warning
    #[arg(long, help_heading = "Patterns")]
    pub deny_warnings: bool,

    /// Search only paths that match this glob, or with `!` those that do not
    #[arg(short, long, help_heading = "Input")]
    pub glob: Vec<String>,
    /// Search hidden files and folders too
    #[arg(long, help_heading = "Input")]
    pub hidden: bool,
    /// Disregard .gitignore, .ignore and the like
    #[arg(long, help_heading = "Input")]
    pub no_ignore: bool,
    /// Follow symbolic links inside folders
    #[arg(short = 'L', long, help_heading = "Input")]
    pub follow: bool,
    /// Search binary files as text
    #[arg(short = 'a', long, help_heading = "Input")]
    pub text: bool,
    /// How to read files that have no byte-order mark: gbk, big5, utf-16le...; `none` for raw bytes
    #[arg(short = 'E', long, default_value = "auto", help_heading = "Input")]
    pub encoding: Charset,
    /// Stop each file after this many selected lines
    #[arg(short, long, value_name = "N", help_heading = "Input")]
    pub max_count: Option<u64>,
    /// How many files of a folder to search at once
    #[arg(short = 'j', long, value_name = "N", help_heading = "Input")]
    pub threads: Option<NonZeroUsize>,
    /// Search a folder's files in order, one at a time
    #[arg(long, value_name = "BY", help_heading = "Input")]
    pub sort: Option<Order>,

    /// Print only the matches, one a line
    #[arg(short, long, help_heading = "Output")]
    pub only_matching: bool,
    /// Print how many lines were selected; with -o or -U, how many matches
    #[arg(short, long, group = "summary", help_heading = "Output")]
    pub count: bool,
    /// Print only the paths of files that match
    #[arg(short = 'l', long, group = "summary", help_heading = "Output")]
    pub files_with_matches: bool,
    /// Print nothing, and stop at the first match
    #[arg(short, long, group = "summary", help_heading = "Output")]
    pub quiet: bool,
    /// Print line numbers (the default for files on a terminal)
    #[arg(short = 'n', long, overrides_with = "no_line_number", help_heading = "Output")]
    pub line_number: bool,
    /// Print no line numbers
    #[arg(short = 'N', long, help_heading = "Output")]
    pub no_line_number: bool,
    /// Print the byte offset of each line, or with -o of each match
    #[arg(short, long, help_heading = "Output")]
    pub byte_offset: bool,
    /// Print paths (the default for a folder or several files)
    #[arg(short = 'H', long, overrides_with = "no_filename", help_heading = "Output")]
    pub with_filename: bool,
    /// Print no paths
    #[arg(short = 'I', long, help_heading = "Output")]
    pub no_filename: bool,
    /// End each path with a NUL byte, for `xargs -0`
    #[arg(short = '0', long, help_heading = "Output")]
    pub null: bool,
    /// Print this many lines after each match
    #[arg(short = 'A', long, value_name = "N", help_heading = "Output")]
    after_context: Option<usize>,
    /// Print this many lines before each match
    #[arg(short = 'B', long, value_name = "N", help_heading = "Output")]
    before_context: Option<usize>,
    /// Print this many lines on both sides of each match
    #[arg(short = 'C', long, value_name = "N", help_heading = "Output")]
    pub context: Option<usize>,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto", help_heading = "Output")]
    pub color: ColorChoice,
    /// Print JSON Lines, with byte spans and groups
    #[arg(long, conflicts_with_all = ["count", "files_with_matches"], help_heading = "Output")]
    pub json: bool,

    /// Print lines with each match replaced; \0 is the match, \1 to \9 its groups
    #[arg(short, long, value_name = "TEMPLATE", allow_hyphen_values = true)]
    #[arg(help_heading = "Replacing")]
    pub replace: Option<OsString>,
    /// Print the other lines too
    #[arg(long, help_heading = "Replacing")]
    pub passthru: bool,
    /// Show what --in-place would change, as a unified diff
    #[arg(long, group = "rewrite", help_heading = "Replacing")]
    pub diff: bool,
    /// Write the replacements to the files
    #[arg(long, group = "rewrite", help_heading = "Replacing")]
    pub in_place: bool,

    /// Print a completion script
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub completions: Option<Shell>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Language {
    Aardio,
    Ecmascript,
    Ox,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Order {
    Path,
}

/// What a run makes of each file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Lines,
    Count,
    Paths,
    Quiet,
    Diff,
    InPlace,
}

impl Args {
    pub fn patterns(&self) -> &[OsString] {
        if self.patterns.is_empty() { self.pattern.as_slice() } else { &self.patterns }
    }

    /// The arguments after the pattern: paths, or the text to explain.
    pub fn operands(&self) -> Vec<&OsString> {
        let first = self.pattern.iter().filter(|_| !self.patterns.is_empty());
        first.chain(&self.paths).collect()
    }

    pub fn template(&self) -> Option<&[u8]> {
        self.replace.as_ref().map(|template| template.as_encoded_bytes())
    }

    pub fn mode(&self) -> Mode {
        let modes = [
            (self.quiet, Mode::Quiet),
            (self.files_with_matches, Mode::Paths),
            (self.count, Mode::Count),
            (self.diff, Mode::Diff),
            (self.in_place, Mode::InPlace),
        ];
        modes.into_iter().find(|&(chosen, _)| chosen).map_or(Mode::Lines, |(_, mode)| mode)
    }

    /// How many lines to print before and after a selected one.
    pub fn context_lines(&self) -> (usize, usize) {
        let printed = self.mode() == Mode::Lines;
        let side = |own: Option<usize>| own.or(self.context).filter(|_| printed).unwrap_or(0);
        (side(self.before_context), side(self.after_context))
    }
}
