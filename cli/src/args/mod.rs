//! The command line: its flags, a file for each heading of `--help`, and what follows from them.

mod input;
mod matching;
mod output;
mod replacing;

use std::ffi::OsString;
use std::io::{self, IsTerminal};

use clap::{ArgGroup, Parser, ValueHint};
use clap_complete::Shell;

use crate::input::{Root, Source};
use input::Input;
pub use matching::Language;
use matching::Matching;
use output::Output;
use replacing::Replacing;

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

    /// Print a completion script
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub completions: Option<Shell>,

    #[command(flatten)]
    pub matching: Matching,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub replacing: Replacing,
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
        if self.matching.patterns.is_empty() {
            self.pattern.as_slice()
        } else {
            &self.matching.patterns
        }
    }

    /// The arguments after the pattern: paths, or the text to explain.
    pub fn operands(&self) -> Vec<&OsString> {
        let first = self.pattern.iter().filter(|_| !self.matching.patterns.is_empty());
        first.chain(&self.paths).collect()
    }

    /// Where to search: the paths given, or else standard input or the current folder.
    pub fn roots(&self) -> Vec<Root> {
        match &self.operands()[..] {
            [] if io::stdin().is_terminal() => vec![Root::CurrentFolder],
            [] => vec![Root::Single(Source::Stdin)],
            paths => paths.iter().map(|path| Root::new(path.as_ref())).collect(),
        }
    }

    pub fn template(&self) -> Option<&[u8]> {
        self.replacing.replace.as_ref().map(|template| template.as_encoded_bytes())
    }

    pub fn mode(&self) -> Mode {
        let modes = [
            (self.output.quiet, Mode::Quiet),
            (self.output.files_with_matches, Mode::Paths),
            (self.output.count, Mode::Count),
            (self.replacing.diff, Mode::Diff),
            (self.replacing.in_place, Mode::InPlace),
        ];
        modes.into_iter().find(|&(chosen, _)| chosen).map_or(Mode::Lines, |(_, mode)| mode)
    }

    /// How many lines to print before and after a selected one.
    pub fn context_lines(&self) -> (usize, usize) {
        let printed = self.mode() == Mode::Lines;
        let side =
            |own: Option<usize>| own.or(self.output.context).filter(|_| printed).unwrap_or(0);
        (side(self.output.before_context), side(self.output.after_context))
    }
}
