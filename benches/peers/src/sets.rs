//! A `PatternSet` of 100 mixed patterns, beside `regex`'s `RegexSet`.

use aardio_pattern::{PatternBuilder, PatternSet, Syntax};
use regex::bytes::{RegexBuilder, RegexSetBuilder};

use crate::special::{compare, per};
use crate::support::Job;
use crate::timing::{Work, checked_race, megabytes_per_second};

/// Each is used ten times, with a word for `W` and a small number for `N`.
const SHAPES: [&str; 10] = [
    "W",
    r"\bW\b",
    r"W\s+\w+",
    r"[A-Z][a-z]+ W",
    r"W[_-]?[0-9a-f]{N}",
    r"^W",
    r"W[.!?]$",
    r"(?:un|re|de)W(?:s|ed|ing)?",
    r"\d{N}[,.]\d+",
    r"\b[A-Z]{N}\b",
];

/// On the text of the first job.
pub fn report(jobs: &[Job]) {
    let Some(Job { text, lines, .. }) = jobs.first() else { return };
    let words = text.split(|byte| !byte.is_ascii_lowercase()).filter(|word| word.len() >= 4);
    let words = words.step_by(101).cycle().map(String::from_utf8_lossy);
    let source = |(index, word): (usize, std::borrow::Cow<str>)| {
        SHAPES[index % 10].replace('N', &(2 + index / 10).to_string()).replace('W', &word)
    };
    let sources: Vec<String> = (0..100).zip(words).map(source).collect();
    let ours = sources
        .iter()
        .map(|source| PatternBuilder::new().syntax(Syntax::Ox).build(source).unwrap());
    let ours = PatternSet::from_patterns(ours).unwrap();
    let set = RegexSetBuilder::new(&sources).unicode(false).build().unwrap();
    // A `RegexSet` gives no positions; the nearest thing is one expression.
    let joined = RegexBuilder::new(&sources.join("|")).unicode(false).build().unwrap();
    let races: [(_, [Work<usize>; 2]); 4] = [
        (
            "which match, in the whole text",
            [Box::new(|| ours.matches(text).len()), Box::new(|| set.matches(text).iter().count())],
        ),
        (
            "which match, on each line",
            [
                Box::new(|| lines.iter().map(|line| ours.matches(line).len()).sum()),
                Box::new(|| lines.iter().map(|line| set.matches(line).iter().count()).sum()),
            ],
        ),
        (
            "whether any matches, on each line",
            [
                Box::new(|| lines.iter().filter(|line| ours.is_match(line)).count()),
                Box::new(|| lines.iter().filter(|line| set.is_match(line)).count()),
            ],
        ),
        (
            "every match with its index, beside one `Regex` of all without it",
            [
                Box::new(|| ours.find_iter(text).count()),
                Box::new(|| joined.find_iter(text).count()),
            ],
        ),
    ];
    let rows = races
        .into_iter()
        .map(|(name, mut works)| (name, per(text.len(), checked_race(name, &mut works))));
    compare("100 mixed patterns, in MB/s", "RegexSet", rows, |time| megabytes_per_second(1, time));
}
