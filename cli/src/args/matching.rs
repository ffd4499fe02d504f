//! The flags for what is searched for.

use std::ffi::OsString;

use clap::ValueEnum;

#[derive(Debug, clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Patterns")]
pub struct Matching {
    /// A pattern; repeat it to search for any of several
    #[arg(short = 'e', long = "pattern", value_name = "PATTERN", allow_hyphen_values = true)]
    pub(super) patterns: Vec<OsString>,
    /// Ignore ASCII case
    #[arg(short, long)]
    pub ignore_case: bool,
    /// Search each file whole, so that a match can span lines
    #[arg(short = 'U', long)]
    pub multiline: bool,
    /// Select the lines that do not match
    #[arg(short = 'v', long)]
    pub invert_match: bool,
    /// The language of the patterns and of the template
    #[arg(long, default_value = "aardio")]
    pub syntax: Language,
    /// A regular expression's flags, as after `/source/`: of imsy for ecmascript, imaup for ox
    #[arg(long, value_name = "LETTERS")]
    pub flags: Option<String>,
    /// Say what the pattern means and, given a text, how it matches or why not
    #[arg(long, conflicts_with = "rewrite")]
    pub explain: bool,
    /// Print no warnings
    #[arg(long)]
    pub no_warnings: bool,
    /// Refuse a pattern or template that has a warning
    #[arg(long)]
    pub deny_warnings: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Language {
    Aardio,
    Ecmascript,
    Ox,
}
