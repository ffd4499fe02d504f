//! The flags for what becomes of the matches.

use std::ffi::OsString;

#[derive(Debug, clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Replacing")]
pub struct Replacing {
    /// Print lines with each match replaced; \0 is the match, \1 to \9 its groups
    #[arg(short, long, value_name = "TEMPLATE", allow_hyphen_values = true)]
    pub replace: Option<OsString>,
    /// Print the other lines too
    #[arg(long)]
    pub passthru: bool,
    /// Show what --in-place would change, as a unified diff
    #[arg(long, group = "rewrite")]
    pub diff: bool,
    /// Write the replacements to the files
    #[arg(long, group = "rewrite")]
    pub in_place: bool,
}
