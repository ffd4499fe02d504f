//! What was searched and found, and its report for `--stats`.

use std::ops::AddAssign;
use std::time::Duration;

use serde_json::{Value, json};

/// Of one file, or of all. The matches and their lines are complete only under `--stats`.
#[derive(Clone, Copy, Default)]
pub struct Stats {
    pub matches: u64,
    pub matched_lines: u64,
    /// Counted only for a table.
    pub lines_without_row: u64,
    pub files_with_matches: u64,
    pub files: u64,
    pub bytes_printed: u64,
    pub bytes_searched: u64,
    pub time: Duration,
}

impl AddAssign for Stats {
    fn add_assign(&mut self, more: Self) {
        self.matches += more.matches;
        self.matched_lines += more.matched_lines;
        self.files_with_matches += more.files_with_matches;
        self.lines_without_row += more.lines_without_row;
        self.files += more.files;
        self.bytes_printed += more.bytes_printed;
        self.bytes_searched += more.bytes_searched;
        self.time += more.time;
    }
}

impl Stats {
    /// `elapsed` is the time of the whole run.
    pub fn to_text(self, elapsed: Duration, is_table: bool) -> String {
        let Self { matches, matched_lines, lines_without_row, files_with_matches, files, .. } =
            self;
        let unused = if is_table {
            format!("{lines_without_row} lines gave no row\n")
        } else {
            String::new()
        };
        format!(
            "\n{matches} matches\n{matched_lines} matched lines\n{unused}\
             {files_with_matches} files contained matches\n{files} files searched\n\
             {} bytes printed\n{} bytes searched\n\
             {:.6} seconds spent searching\n{:.6} seconds\n",
            self.bytes_printed,
            self.bytes_searched,
            self.time.as_secs_f64(),
            elapsed.as_secs_f64(),
        )
    }

    pub fn to_json(self, elapsed: Duration) -> String {
        let stats = json!({
            "matches": self.matches,
            "matched_lines": self.matched_lines,
            "searches_with_match": self.files_with_matches,
            "searches": self.files,
            "bytes_printed": self.bytes_printed,
            "bytes_searched": self.bytes_searched,
            "elapsed": duration(self.time),
        });
        let data = json!({ "elapsed_total": duration(elapsed), "stats": stats });
        format!("{{\"type\":\"summary\",\"data\":{data}}}\n")
    }
}

fn duration(time: Duration) -> Value {
    let human = format!("{:.6}s", time.as_secs_f64());
    json!({ "secs": time.as_secs(), "nanos": time.subsec_nanos(), "human": human })
}
