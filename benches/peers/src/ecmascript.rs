//! The jobs' regular expressions as ECMAScript, beside the `regress` crate.

use aardio_pattern::{PatternBuilder, Syntax};

use crate::special::{compare, per};
use crate::support::{Job, Model, Tally};
use crate::timing::{Work, checked_race, megabytes_per_second};

pub fn report(jobs: &[Job]) {
    let rows = jobs.iter().filter_map(|job| {
        // Both engines read UTF-8, so patterns over its bytes and binary texts are left out.
        let source = job.field("regex").filter(|source| !source.contains(r"\xE"))?;
        let text = str::from_utf8(job.text).ok()?;
        let (source, flags) =
            source.strip_prefix("(?i)").map_or((source, "s"), |rest| (rest, "is"));
        let source = source.replace(r"\z", "$").replace("[:punct:]", r"!-\/:-@\[-`{-~");
        let mut builder = PatternBuilder::new();
        builder.syntax(Syntax::EcmaScript).dot_all(true).case_insensitive(flags.contains('i'));
        let ours = builder.build(&source).unwrap();
        let theirs = regress::Regex::with_flags(&source, flags).unwrap();
        let lines: Vec<&str> = text.split('\n').collect();
        let length = |found: regress::Match| found.range().len();
        let works: &mut [Work<Tally>] = &mut [
            Box::new(|| job.run(&ours)),
            Box::new(|| match job.model {
                Model::Lines => {
                    lines.iter().filter_map(|line| theirs.find(line)).map(length).collect()
                }
                _ => theirs.find_iter(text).map(length).collect(),
            }),
        ];
        Some((job.name(), per(text.len(), checked_race(job.name(), works))))
    });
    compare("ECMAScript, in MB/s", "regress", rows, |time| megabytes_per_second(1, time));
}
