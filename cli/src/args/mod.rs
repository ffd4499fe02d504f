//! The command line: its flags, a file for each heading of `--help`, and what follows from them.

mod input;
mod matching;
mod output;
mod reference;
mod replacing;
mod table;

use std::ffi::OsString;
use std::io::{self, IsTerminal};

use anyhow::{Result, ensure};
use clap::{ArgAction, ArgGroup, Parser, ValueHint};
use clap_complete::Shell;

use crate::input::{Root, Source};
use input::Input;
pub use matching::{Language, Limit, Matching};
use output::Output;
pub use reference::reference;
use replacing::Replacing;
use table::Table;

const USAGE: &str = "apat [OPTIONS] PATTERN [PATH]...
       apat [OPTIONS] -e PATTERN... [PATH]...
       apat [OPTIONS] -f FILE... [PATH]...
       apat [OPTIONS] --files [PATH]...
       apat --explain PATTERN [TEXT]
       apat --compare PATTERN PATTERN
       apat --from-regex REGEX";
const SYNTAX: &str = include_str!("syntax.txt");

/// Search and replace in files with aardio patterns
#[derive(Debug, Parser)]
#[command(
    version,
    override_usage = USAGE,
    after_help = SYNTAX,
    args_override_self = true,
    group = ArgGroup::new("rewrite")
        .requires("replace")
        .conflicts_with_all(["summary", "invert_match", "only_matching", "passthru", "json"])
        .conflicts_with_all(["after_context", "before_context"]),
    group = ArgGroup::new("table")
        .conflicts_with_all(["count", "count_matches", "files_with_matches", "files_without_match"])
        .conflicts_with_all(["invert_match", "replace", "passthru", "json", "vimgrep", "files"])
        .conflicts_with_all(["after_context", "before_context", "context", "max_columns", "trim"])
        .conflicts_with_all(["null", "rewrite", "explain", "inspect"]),
    group = ArgGroup::new("summary").multiple(true),
    group = ArgGroup::new("inspect")
        .conflicts_with_all(["pattern", "patterns", "file", "files", "explain", "replace"])
        .conflicts_with_all(["fixed_strings", "smart_case", "word_regexp", "line_regexp"]),
)]
pub struct Args {
    /// The pattern, unless -e or -f gives it
    #[arg(required_unless_present_any = ["patterns", "file", "files", "type_list", "completions", "man", "inspect"])]
    pattern: Option<OsString>,
    /// Files and folders; `-`, or none, is standard input
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<OsString>,

    /// Tell whether two patterns match the same whole texts, or give a shortest that only one does
    #[arg(long, group = "inspect", num_args = 2, value_names = ["P", "Q"], allow_hyphen_values = true)]
    #[arg(action = ArgAction::Set)]
    pub compare: Option<Vec<OsString>>,
    /// Print the aardio pattern for a regular expression of ECMAScript, or with -P of PCRE
    #[arg(long, group = "inspect", value_name = "REGEX", allow_hyphen_values = true)]
    pub from_regex: Option<OsString>,
    /// Print a completion script
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<Shell>,
    /// Print the man page
    #[arg(long, exclusive = true)]
    man: bool,

    #[command(flatten)]
    pub matching: Matching,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub table: Table,
    #[command(flatten)]
    pub replacing: Replacing,
}

/// What a run makes of each file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Lines,
    Count,
    Paths,
    PathsWithoutMatch,
    /// Its path, without reading it.
    Files,
    Quiet,
    Diff,
    InPlace,
}

impl Args {
    /// The patterns on the command line itself.
    pub fn patterns(&self) -> &[OsString] {
        if self.starts_with_pattern() { self.pattern.as_slice() } else { &self.matching.patterns }
    }

    /// The arguments after the pattern: paths, or the text to explain.
    pub fn operands(&self) -> Vec<&OsString> {
        let first = self.pattern.iter().filter(|_| !self.starts_with_pattern());
        first.chain(&self.paths).collect()
    }

    fn starts_with_pattern(&self) -> bool {
        self.matching.patterns.is_empty() && self.matching.file.is_empty() && !self.output.files
    }

    pub fn reads_patterns_from_stdin(&self) -> bool {
        self.matching.file.contains(&Source::Stdin)
    }

    /// Where to search: the paths given, or else standard input or the current folder.
    pub fn roots(&self) -> Result<Vec<Root>> {
        let (paths, is_spent) = (self.operands(), self.reads_patterns_from_stdin());
        ensure!(
            !is_spent || paths.iter().all(|path| *path != "-"),
            "standard input cannot give both the patterns and the text"
        );
        Ok(match &paths[..] {
            [] if is_spent || self.output.files || io::stdin().is_terminal() => {
                vec![Root::CurrentFolder]
            }
            [] => vec![Root::Single(Source::Stdin)],
            paths => paths
                .iter()
                .flat_map(|path| Root::all(path.as_ref(), self.input.searches_hidden()))
                .collect(),
        })
    }

    pub fn template(&self) -> Option<&[u8]> {
        self.replacing.replace.as_ref().map(|template| template.as_encoded_bytes())
    }

    pub fn mode(&self) -> Mode {
        let modes = [
            (self.output.files, Mode::Files),
            (self.output.quiet, Mode::Quiet),
            (self.output.files_with_matches, Mode::Paths),
            (self.output.files_without_match, Mode::PathsWithoutMatch),
            (self.output.count || self.output.count_matches, Mode::Count),
            (self.replacing.diff, Mode::Diff),
            (self.replacing.in_place, Mode::InPlace),
        ];
        modes.into_iter().find(|&(chosen, _)| chosen).map_or(Mode::Lines, |(_, mode)| mode)
    }

    /// Whether a count is of matches, and not of lines.
    pub fn counts_matches(&self) -> bool {
        let Self { matching, output, .. } = self;
        self.mode() == Mode::Count
            && !matching.invert_match
            && (output.count_matches || output.only_matching || matching.multiline)
    }

    /// How many lines to print before and after a selected one.
    pub fn context_lines(&self) -> (usize, usize) {
        let printed = self.mode() == Mode::Lines;
        let side =
            |own: Option<usize>| own.or(self.output.context).filter(|_| printed).unwrap_or(0);
        (side(self.output.before_context), side(self.output.after_context))
    }
}
