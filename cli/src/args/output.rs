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
    #[arg(short, long, group = "summary", overrides_with = "count_matches")]
    pub(super) count: bool,
    /// Print how many matches there are
    #[arg(long, group = "summary")]
    pub count_matches: bool,
    /// Print only the paths of files that match
    #[arg(short = 'l', long, group = "summary", overrides_with = "files_without_match")]
    pub(super) files_with_matches: bool,
    /// Print only the paths of files that do not match
    #[arg(long, group = "summary")]
    pub(super) files_without_match: bool,
    /// Print the paths of the files that would be searched; takes no pattern
    #[arg(long, conflicts_with_all = ["rewrite", "explain", "json", "stats"])]
    pub(super) files: bool,
    /// Print nothing, and stop at the first match
    #[arg(short, long, group = "summary")]
    pub quiet: bool,
    /// Print line numbers (the default for files on a terminal)
    #[arg(short = 'n', long, overrides_with = "no_line_number")]
    pub line_number: bool,
    /// Print no line numbers
    #[arg(short = 'N', long)]
    pub no_line_number: bool,
    /// Print line numbers, and the column of the first match, in bytes from 1
    #[arg(long)]
    pub column: bool,
    /// Print a line for each match, with its path, line number and column
    #[arg(long)]
    pub vimgrep: bool,
    /// Print the byte offset of each line, or with -o of each match
    #[arg(short, long)]
    pub byte_offset: bool,
    /// Print paths (the default for a folder or several files)
    #[arg(short = 'H', long, overrides_with = "no_filename")]
    pub with_filename: bool,
    /// Print no paths
    #[arg(short = 'I', long)]
    pub no_filename: bool,
    /// Print each path once, above its lines
    #[arg(long, overrides_with = "no_heading")]
    pub heading: bool,
    /// Print the path on each line (the default)
    #[arg(long)]
    no_heading: bool,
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
    /// Print a note in place of each line longer than this many bytes
    #[arg(short = 'M', long, value_name = "N")]
    pub max_columns: Option<usize>,
    /// Leave out the white space that starts a line
    #[arg(long)]
    pub trim: bool,
    /// When to use colour [default: auto]
    #[arg(long, value_name = "WHEN")]
    pub color: Option<ColorChoice>,
    /// Print JSON Lines, with byte spans and groups
    #[arg(long, conflicts_with_all = ["count", "count_matches"])]
    #[arg(conflicts_with_all = ["files_with_matches", "files_without_match"])]
    pub json: bool,
    /// Print at the end how much was searched and found
    #[arg(long)]
    pub stats: bool,
}
