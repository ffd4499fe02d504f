//! Character mode beside byte mode, on the jobs where both give the same result.

use aardio_pattern::{Pattern, PatternBuilder};

use crate::special::compare;
use crate::support::Job;
use crate::timing::{Work, best_of_passes};
use crate::wide;

/// More for the scripts that have few jobs: the job whose text is searched, and patterns.
const EXTRA: [(&str, &[&str]); 2] = [
    (
        "literal-zh",
        &[r"\N+", "“.*?”", r"\S+\s+我们", "为什么[^\n]*", r"<我们>|<你们>|<他们>", "%()"],
    ),
    (
        "cyrillic-suffix",
        &[r"\N+", r"\S+", ":+", r"[^ .]+\.", r"(\S+) (\S+)\n", "<что>|<это>|<она>", r"на.*?\n"],
    ),
];

pub fn report(shared: &[&Job], wide: &[wide::Job]) {
    let builders = || [true, false].map(|unicode| PatternBuilder::new().unicode(unicode).clone());
    let both = |source: &str| {
        let [characters, bytes] = builders().map(|builder| builder.build(source).ok());
        Some([characters?, bytes?])
    };
    let mut races: Vec<(String, [Work<usize>; 2])> = Vec::new();
    for &job in shared.iter().filter(|job| std::str::from_utf8(job.text).is_ok()) {
        let extra = EXTRA.iter().filter(|extra| extra.0 == job.name()).flat_map(|extra| extra.1);
        for (name, source) in extra
            .map(|&source| (format!("`{source}` on {}", job.name()), source))
            .chain([(job.name().into(), job.source())])
        {
            let work = |pattern: Pattern| Box::new(move || job.run(&pattern).bytes) as Work<usize>;
            races.extend(both(source).map(|patterns| {
                (name.replace('|', r"\|").replace('\n', r"\n"), patterns.map(work))
            }));
        }
    }
    for job in wide.iter().filter(|job| job.name().starts_with("aardio/")) {
        let patterns = builders().map(|mut builder| job.compile(&mut builder).unwrap());
        races.push((job.name().into(), patterns.map(|pattern| job.ours(pattern))));
    }
    races.retain_mut(|(_, [characters, bytes])| characters() == bytes());
    let (names, mut works): (Vec<_>, Vec<_>) =
        races.into_iter().map(|(name, works)| (name, works.into())).unzip();
    let rows = names.iter().map(String::as_str).zip(best_of_passes(&mut works));
    compare("Character mode, in µs", "byte mode", rows, |time| time * 1e6);
}
