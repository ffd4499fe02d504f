//! The jobs that the benchmarks share, their texts, and how this library runs them.

mod generate;

use std::hint::black_box;
use std::path::PathBuf;

use aardio_pattern::{Captures, Pattern};
use serde_json::Value;

/// The jobs that the engine was tuned on.
pub const WORKLOADS: &str = include_str!("../workloads.json");

#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    /// Every match in the whole text.
    Find,
    /// The same, with groups.
    Captures,
    /// One search with groups on each line.
    Lines,
}

/// The number of matches, and the sum of their lengths.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub matches: usize,
    pub bytes: usize,
}

impl FromIterator<usize> for Tally {
    fn from_iter<I: IntoIterator<Item = usize>>(lengths: I) -> Self {
        let add = |sum: Self, length| Self { matches: sum.matches + 1, bytes: sum.bytes + length };
        lengths.into_iter().fold(Self::default(), add)
    }
}

pub struct Job {
    fields: Value,
    pub model: Model,
    pub text: &'static [u8],
    pub lines: Vec<&'static [u8]>,
    /// What the peers gave, if this is the text that they had.
    pub recorded: Option<Tally>,
}

impl Job {
    /// The name, or the pattern in the spelling of `pattern`, `regex`, `pcre2` or `lua`.
    pub fn field(&self, key: &str) -> Option<&str> {
        self.fields[key].as_str()
    }

    pub fn name(&self) -> &str {
        self.field("name").expect("a job has a name")
    }

    pub fn source(&self) -> &str {
        self.field("pattern").expect("a job has a pattern")
    }

    pub fn run(&self, pattern: &Pattern) -> Tally {
        let length = |found: &Captures| black_box(found).whole().range().len();
        match self.model {
            Model::Find => pattern.find_iter(self.text).map(|found| found.range().len()).collect(),
            Model::Captures => {
                pattern.captures_iter(self.text).map(|found| length(&found)).collect()
            }
            Model::Lines => self
                .lines
                .iter()
                .filter_map(|line| pattern.captures(line).as_ref().map(length))
                .collect(),
        }
    }
}

/// The folder of real texts, if the environment names one.
pub fn haystacks() -> Option<PathBuf> {
    let folder = std::env::var_os("APAT_HAYSTACKS").map(PathBuf::from);
    if folder.is_none() {
        println!("APAT_HAYSTACKS is not set: running on generated texts, not the real ones.\n");
    }
    folder
}

pub fn load(jobs: &str, folder: Option<&PathBuf>) -> Vec<Job> {
    let jobs: Vec<Value> = serde_json::from_str(jobs).expect("the job list is JSON");
    jobs.into_iter().map(|fields| job(fields, folder)).collect()
}

fn job(fields: Value, folder: Option<&PathBuf>) -> Job {
    let haystack = fields["haystack"].as_str().expect("a job has a haystack");
    let (text, is_real) = match (haystack.strip_prefix("generated:"), folder) {
        _ if haystack == "random" => (generate::random(), true),
        (Some(kind), _) => (generate::text(kind), false),
        (None, None) => (generate::stand_in(haystack), false),
        (None, Some(folder)) => {
            let path = folder.join(haystack);
            (
                std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display())),
                true,
            )
        }
    };
    let text: &[u8] = match fields["model"].as_str() {
        Some("matching-lines") => matching_lines(&text, &fields).leak(),
        _ => text.leak(),
    };
    let number = |key: &str| fields[key].as_u64().expect("a real text has counts") as usize;
    let recorded = is_real.then(|| Tally { matches: number("matches"), bytes: number("bytes") });
    let model = match fields["model"].as_str() {
        Some("find") => Model::Find,
        Some("captures") => Model::Captures,
        Some("lines" | "matching-lines") => Model::Lines,
        other => panic!("unknown model {other:?}"),
    };
    Job { fields, model, text, lines: text.split(|&byte| byte == b'\n').collect(), recorded }
}

fn matching_lines(text: &[u8], fields: &Value) -> Vec<u8> {
    let pattern = Pattern::new(fields["pattern"].as_str().expect("a job has a pattern")).unwrap();
    let lines = text.split(|&byte| byte == b'\n').filter(|line| pattern.is_match(line));
    let lines = Vec::from_iter(lines);
    assert!(lines.len() > 500, "{}: only {} lines match", fields["name"], lines.len());
    lines.join(&b'\n')
}
