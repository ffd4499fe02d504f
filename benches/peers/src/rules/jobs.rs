//! Rule files with their texts: those of `rules.json`, and generated ones of other kinds.

use std::collections::BTreeSet;
use std::path::Path;

use fastrand::Rng;
use serde_json::Value;

pub struct Job {
    pub name: String,
    /// In ECMAScript's syntax.
    pub rules: Vec<String>,
    /// The lines, or the whole text.
    pub records: Vec<&'static [u8]>,
    /// Every match of every rule is counted, and not just the first rule that matches.
    pub counts_all: bool,
    pub recorded: Option<usize>,
}

impl Job {
    fn new(name: &str, rules: Vec<String>, lines: impl Iterator<Item = String>) -> Self {
        let text: &str = Vec::from_iter(lines).join("\n").leak();
        let records = text.lines().map(str::as_bytes).collect();
        Self { name: name.into(), rules, records, counts_all: false, recorded: None }
    }

    /// So few of its lines that a loop over thousands of rules ends soon.
    pub fn sample(&self) -> Self {
        let step = (self.rules.len() * self.records.len()).div_ceil(500_000);
        let records = self.records.iter().copied().step_by(step).collect();
        Self {
            name: self.name.clone(),
            rules: self.rules.clone(),
            records,
            recorded: None,
            ..*self
        }
    }

    pub fn bytes(&self) -> usize {
        self.records.iter().map(|record| record.len() + 1).sum()
    }
}

/// The list that lies beside the folder of texts, if there is one.
pub fn listed(folder: &Path) -> Vec<Job> {
    let Ok(list) = std::fs::read(folder.join("../rules.json")) else { return Vec::new() };
    let job = |fields: Value| {
        let string = |value: &Value| value.as_str().expect("a string").to_owned();
        let text: &[u8] = std::fs::read(folder.join(string(&fields["haystack"]))).unwrap().leak();
        Job {
            name: string(&fields["name"]),
            rules: fields["rules"].as_array().expect("rules").iter().map(string).collect(),
            records: match fields["by"] == "line" {
                true => text.split(|&byte| byte == b'\n').collect(),
                false => vec![text],
            },
            counts_all: fields["model"] == "all",
            recorded: fields["count"].as_u64().map(|count| count as usize),
        }
    };
    serde_json::from_slice::<Vec<Value>>(&list).expect("a list").into_iter().map(job).collect()
}

/// Makes rules and lines out of the words of a text.
pub struct Maker {
    rng: Rng,
    words: Vec<String>,
    prose: Vec<String>,
}

impl Maker {
    pub fn new(text: &[u8]) -> Self {
        let text = String::from_utf8_lossy(text);
        let words = text.split(|c: char| !c.is_ascii_lowercase()).filter(|word| word.len() >= 4);
        let mut words = Vec::from_iter(BTreeSet::from_iter(words).into_iter().map(String::from));
        let mut rng = Rng::with_seed(22);
        rng.shuffle(&mut words);
        let prose = text.lines().filter(|line| line.is_ascii()).take(6_000).map(String::from);
        Self { rng, words, prose: prose.collect() }
    }

    pub fn all(&mut self) -> Vec<Job> {
        vec![
            self.templates("templates", 300),
            self.templates("many-templates", 2_000),
            self.ignoring_case(),
            self.short_literals(),
            self.without_literals("no-literals", 20),
            self.without_literals("many-without", 200),
        ]
    }

    fn word(&mut self, among: usize) -> String {
        self.words[self.rng.usize(..among.min(self.words.len()))].clone()
    }

    fn letters(&mut self, count: usize) -> String {
        (0..count).map(|_| self.rng.lowercase()).collect()
    }

    /// Lines of prose, one in `every` with a sample in it.
    fn sprinkle(&mut self, name: &str, pairs: Vec<(String, String)>, every: usize) -> Job {
        let Self { rng, prose, .. } = self;
        let lines = prose.iter().map(|line| match rng.usize(..every) {
            0 => format!("{line} {} ok", pairs[rng.usize(..pairs.len())].1),
            _ => line.clone(),
        });
        Job::new(name, pairs.iter().map(|pair| pair.0.clone()).collect(), lines)
    }

    /// Log events: a few words from a small vocabulary, between lazy fields.
    fn templates(&mut self, name: &str, count: usize) -> Job {
        let template = |_| {
            let part = |index| match self.rng.usize(..3) {
                0 if index != 1 => "@".to_owned(),
                _ => self.word(150),
            };
            Vec::from_iter((0..7).map(part)).join(" ").replace("@ @", "@")
        };
        let templates: Vec<String> = (0..count).map(template).collect();
        let rules =
            templates.iter().map(|one| format!("^{}$", one.replace('@', "(.*?)"))).collect();
        let lines = (0..5_000).map(|_| {
            let field = format!("/10.{}.0.{}:50010", self.rng.u8(..), self.rng.u8(..));
            templates[self.rng.usize(..count)].replace('@', &field)
        });
        Job::new(name, rules, lines)
    }

    fn ignoring_case(&mut self) -> Job {
        let pair = |index: usize| {
            let [a, b] = [self.word(usize::MAX), self.word(usize::MAX)];
            let (rule, sample) = match index % 3 {
                0 => (format!(r"\b{a}\s+{b}\b"), format!("{a}  {b}")),
                1 => (format!(r"{a}[-_ ]?id\s*=\s*(\w+)"), format!("{a}_id = {b}")),
                _ => (format!(r"(?:{a}|{b})\W+(\d+)"), format!("{b}: 17")),
            };
            (format!("(?i:{rule})"), sample.to_uppercase())
        };
        let pairs = (0..600).map(pair).collect();
        self.sprinkle("ignoring-case", pairs, 10)
    }

    /// Two or three letters, between classes.
    fn short_literals(&mut self) -> Job {
        let pair = |index: usize| {
            let [two, three] = [self.letters(2), self.letters(3)];
            let upper = two.to_uppercase();
            match index % 4 {
                0 => (format!(r"\b(\d+){two}\b"), format!("120{two}")),
                1 => (
                    format!(r"\b{upper}\d{{2}}[A-Z0-9]{{8,20}}\b"),
                    format!("{upper}44X1234567890"),
                ),
                2 => (format!(r"(\w+)_{three}_(\w+)"), format!("left_{three}_right")),
                _ => (format!(r"[a-z]+{upper}[a-z]+"), format!("left{upper}right")),
            }
        };
        let pairs = (0..300).map(pair).collect();
        self.sprinkle("short-literals", pairs, 10)
    }

    /// Serial numbers: runs of classes.
    fn without_literals(&mut self, name: &str, count: usize) -> Job {
        const CLASSES: [(&str, &str); 5] =
            [(r"\d", "7"), ("[A-Z]", "Q"), ("[a-f0-9]", "c"), ("[-/.]", "-"), ("[a-z]", "x")];

        let pair = |_| {
            let (mut rule, mut sample, mut kind) =
                (String::new(), String::new(), self.rng.usize(..2));
            for _ in 0..self.rng.usize(3..6) {
                let ((class, member), times) =
                    (CLASSES[kind], if kind == 3 { 1 } else { self.rng.usize(2..6) });
                rule += &format!("{class}{{{times},{}}}", times + self.rng.usize(..2));
                sample += &member.repeat(times);
                kind = (kind + self.rng.usize(1..5)) % 5;
            }
            (format!(r"\b({rule})"), sample)
        };
        let pairs = (0..count).map(pair).collect();
        self.sprinkle(name, pairs, 10)
    }

    /// Rules of several shapes that no line of the prose wakes.
    pub fn sleepers(&mut self, count: usize) -> Job {
        let rule = |index: usize| {
            let name = self.letters(7 + index % 3);
            match index % 4 {
                0 => format!(r"^(?:.+\.)?{name}\.test$"),
                1 => format!(r"\b{name}_[A-Za-z0-9]{{12,}}\b"),
                2 => format!(r"({name})/(\d+)\.(\d+)"),
                _ => format!(r"(?i:[\w.-]{{0,40}}?{name}\s*=\s*(\w+))"),
            }
        };
        Job::new("sleepers", (0..count).map(rule).collect(), self.prose.iter().cloned())
    }
}
