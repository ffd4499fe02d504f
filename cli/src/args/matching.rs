//! The flags for what is searched for.

use std::ffi::OsString;
use std::str::FromStr;

use aardio_pattern::Budget;
use anyhow::{Result, ensure};
use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{ValueEnum, ValueHint};

use crate::input::Source;

#[derive(Debug, clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Patterns")]
pub struct Matching {
    /// A pattern; repeat it to search for any of several
    #[arg(short = 'e', long = "pattern", value_name = "PATTERN", allow_hyphen_values = true)]
    pub(super) patterns: Vec<OsString>,
    /// Read patterns from a file, one a line; `-` is standard input
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = OsStringValueParser::new().map(|path| Source::named(path.as_ref())))]
    pub file: Vec<Source>,
    /// Take the patterns as plain text
    #[arg(short = 'F', long)]
    pub fixed_strings: bool,
    /// Ignore case: of ASCII letters, or with --unicode of all
    #[arg(short, long, overrides_with_all = ["smart_case", "case_sensitive"])]
    pub ignore_case: bool,
    /// Ignore case unless a pattern has an upper-case letter
    #[arg(short = 'S', long, overrides_with = "case_sensitive")]
    pub smart_case: bool,
    /// Heed case (the default), undoing an earlier -i or -S
    #[arg(short = 's', long)]
    case_sensitive: bool,
    /// Match only where no letter, digit or `_` comes directly before or after
    #[arg(short, long, overrides_with = "line_regexp")]
    pub word_regexp: bool,
    /// Match only whole lines
    #[arg(short = 'x', long)]
    pub line_regexp: bool,
    /// Match characters and not bytes, so that none is split and -i knows all letters
    #[arg(long)]
    unicode: bool,
    /// Search each file whole, so that a match can span lines
    #[arg(short = 'U', long)]
    pub multiline: bool,
    /// Select the lines that do not match
    #[arg(short = 'v', long)]
    pub invert_match: bool,
    /// The language of the patterns and of the template
    #[arg(long, default_value = "aardio", default_value_if("pcre", "true", "pcre"))]
    pub syntax: Language,
    /// The same as --syntax pcre: regular expressions as Perl, Python and most rule files have them
    #[arg(short = 'P', long, overrides_with = "syntax")]
    pcre: bool,
    /// With --compare: the language of the second pattern, if it is another
    #[arg(long, value_name = "SYNTAX", requires = "compare")]
    pub other_syntax: Option<Language>,
    /// A regular expression's flags, as after `/source/`: of imsvy for ecmascript, imaup for ox, imsxnUau for pcre
    #[arg(long, value_name = "LETTERS")]
    pub flags: Option<String>,
    /// The most steps of a search in one line, or with -U one file; `none` lifts all limits
    #[arg(long, value_name = "STEPS")]
    pub budget: Option<Limit>,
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

impl Matching {
    /// Whether `--flags` has this letter.
    pub fn has_letter(&self, letter: char) -> bool {
        self.flags.as_ref().is_some_and(|letters| letters.contains(letter))
    }

    pub fn check_letters(&self, languages: &[Language]) -> Result<()> {
        let has_regex = languages.iter().any(|&language| language != Language::Aardio);
        ensure!(
            has_regex || self.flags.is_none(),
            "--flags needs --syntax ecmascript or --syntax ox, or -P"
        );
        Ok(())
    }

    pub fn is_unicode(&self) -> bool {
        self.unicode || self.has_letter('u')
    }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Language {
    Aardio,
    Ecmascript,
    Ox,
    Pcre,
}

/// The value of `--budget`.
#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Steps(u64),
    None,
}

impl Limit {
    pub fn steps(self) -> u64 {
        match self {
            Self::Steps(steps) => steps,
            Self::None => u64::MAX,
        }
    }

    pub fn to_budget(self) -> Budget {
        let budget = Budget::new().steps(self.steps());
        if matches!(self, Self::None) { budget.memory(usize::MAX) } else { budget }
    }
}

impl FromStr for Limit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "none" => Ok(Self::None),
            _ => text.parse().map(Self::Steps).or(Err("give a number of steps, or `none`")),
        }
    }
}
