//! The flags for what is printed.

use clap::ColorChoice;

#[derive(Debug, clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Print only the matches, one a line
    #[arg(short, long)]
    pub only_matching: bool,
    /// Print how many lines were selected; with -o or -U, how many matches
    #[arg(short, long, group = "summary")]
    pub count: bool,
    /// Print only the paths of files that match
    #[arg(short = 'l', long, group = "summary")]
    pub files_with_matches: bool,
    /// Print nothing, and stop at the first match
    #[arg(short, long, group = "summary")]
    pub quiet: bool,
    /// Print line numbers (the default for files on a terminal)
    #[arg(short = 'n', long, overrides_with = "no_line_number")]
    pub line_number: bool,
    /// Print no line numbers
    #[arg(short = 'N', long)]
    pub no_line_number: bool,
    /// Print the byte offset of each line, or with -o of each match
    #[arg(short, long)]
    pub byte_offset: bool,
    /// Print paths (the default for a folder or several files)
    #[arg(short = 'H', long, overrides_with = "no_filename")]
    pub with_filename: bool,
    /// Print no paths
    #[arg(short = 'I', long)]
    pub no_filename: bool,
    /// End each path with a NUL byte, for `xargs -0`
    #[arg(short = '0', long)]
    pub null: bool,
    /// Print this many lines after each match
    #[arg(short = 'A', long, value_name = "N")]
    pub(super) after_context: Option<usize>,
    /// Print this many lines before each match
    #[arg(short = 'B', long, value_name = "N")]
    pub(super) before_context: Option<usize>,
    /// Print this many lines on both sides of each match
    #[arg(short = 'C', long, value_name = "N")]
    pub context: Option<usize>,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    /// Print JSON Lines, with byte spans and groups
    #[arg(long, conflicts_with_all = ["count", "files_with_matches"])]
    pub json: bool,
}
