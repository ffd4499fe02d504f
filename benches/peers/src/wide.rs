//! The wide set: jobs that other people wrote, and the shapes that aardio's own library uses most.

use std::hint::black_box;
use std::path::Path;

use aardio_pattern::{Captures, Error, Pattern, PatternBuilder, Syntax};
use serde_json::Value;

use crate::timing::Work;

#[derive(Clone, Copy)]
enum Model {
    /// The matches in the whole text.
    Count,
    /// Their bytes.
    CountSpans,
    /// Their groups that took part.
    CountCaptures,
    /// The lines that match.
    Grep,
    /// The groups that took part, line by line.
    GrepCaptures,
    /// One search with groups on each line; a match adds its length and 1.
    FirstCaptures,
}

pub struct Job {
    fields: Value,
    model: Model,
    text: Vec<u8>,
}

/// The jobs in a list that lies beside the folder of texts.
pub fn load(folder: &Path, list: &str) -> Vec<Job> {
    let read = |path: &Path| {
        std::fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
    };
    let list: Vec<Value> =
        serde_json::from_slice(&read(&folder.join("..").join(list))).expect("the job list is JSON");
    let job = |fields: Value| Job {
        model: match fields["model"].as_str() {
            Some("count") => Model::Count,
            Some("count-spans") => Model::CountSpans,
            Some("count-captures") => Model::CountCaptures,
            Some("grep") => Model::Grep,
            Some("grep-captures") => Model::GrepCaptures,
            Some("first-captures") => Model::FirstCaptures,
            other => panic!("unknown model {other:?}"),
        },
        text: read(&folder.join(fields["haystack"].as_str().expect("a job has a haystack"))),
        fields,
    };
    list.into_iter().map(job).collect()
}

impl Job {
    pub fn name(&self) -> &str {
        self.fields["name"].as_str().expect("a job has a name")
    }

    /// Whether it is in aardio's syntax, with no `|` and no repeated metasequence.
    pub fn is_flat(&self) -> bool {
        let operators = ["|", ">*", ">+", ">?", ">{"];
        self.fields["pattern"]
            .as_str()
            .is_some_and(|source| !operators.iter().any(|operator| source.contains(operator)))
    }

    /// The count by Node, where it differs: in ECMAScript each repetition clears its groups.
    pub fn count_in_ecmascript(&self) -> Option<usize> {
        (self.name() == "wild/bibleref/short").then_some(25)
    }

    /// The total that every contender must give, if the job records one.
    pub fn count(&self) -> Option<usize> {
        self.fields["count"].as_u64().map(|count| count as usize)
    }

    pub fn compile(&self, builder: &mut PatternBuilder) -> Result<Pattern, Error> {
        builder.case_insensitive(self.flag("casei"));
        if let Some(source) = self.fields["pattern"].as_str() {
            return builder.build(source);
        }
        builder.syntax(if self.flag("unicode") { Syntax::EcmaScript } else { Syntax::Ox });
        builder.multi_line(self.flag("multi")).dot_all(self.flag("dotall"));
        match self.source_for("regex").expect("a job has a pattern or a regex") {
            // The one job in a spelling that only `regex` reads.
            r"[\p{math}&&\u{10000}-\u{10FFFF}]{10,}" => {
                builder.build_literal(r"/[\p{Math}&&[\u{10000}-\u{10FFFF}]]{10,}/v")
            }
            source => builder.build(source),
        }
    }

    pub fn ours(&self, pattern: Pattern) -> Work<'_, usize> {
        let (text, lines) = (&self.text[..], self.lines());
        let groups = |found: Captures| found.iter().flatten().count();
        let length = |found: &Captures| black_box(found).whole().range().len() + 1;
        Box::new(move || match self.model {
            Model::Count => pattern.find_iter(text).count(),
            Model::CountSpans => pattern.find_iter(text).map(|found| found.range().len()).sum(),
            Model::CountCaptures => pattern.captures_iter(text).map(groups).sum(),
            Model::Grep => lines.iter().filter(|line| pattern.is_match(line)).count(),
            Model::GrepCaptures => lines
                .iter()
                .map(|line| pattern.captures_iter(line).map(groups).sum::<usize>())
                .sum(),
            Model::FirstCaptures => {
                lines.iter().filter_map(|line| pattern.captures(line).as_ref().map(length)).sum()
            }
        })
    }

    pub fn with_regex(&self) -> Option<Work<'_, usize>> {
        let regex = regex::bytes::RegexBuilder::new(self.source_for_peer("regex")?)
            .unicode(self.flag("unicode"))
            .case_insensitive(self.flag("casei"))
            .multi_line(self.flag("multi"))
            .dot_matches_new_line(self.flag("dotall"))
            .size_limit(1 << 30)
            .build()
            .unwrap();
        Some(self.with_peer((regex.capture_locations(), regex)))
    }

    pub fn with_pcre2(&self) -> Option<Work<'_, usize>> {
        let regex = pcre2::bytes::RegexBuilder::new()
            .utf(self.flag("unicode"))
            .ucp(self.flag("unicode"))
            .caseless(self.flag("casei"))
            .multi_line(self.flag("multi"))
            .dotall(self.flag("dotall"))
            .jit(true)
            .max_jit_stack_size(Some(10 << 20))
            .build(self.source_for_peer("pcre2")?)
            .unwrap();
        Some(self.with_peer((regex.capture_locations(), regex)))
    }

    fn with_peer<'a>(&'a self, mut peer: impl Peer + 'a) -> Work<'a, usize> {
        let (text, lines) = (&self.text[..], self.lines());
        Box::new(move || match self.model {
            Model::Count => peer.lengths(text).count(),
            Model::CountSpans => peer.lengths(text).sum(),
            Model::CountCaptures => peer.groups_of_all(text),
            Model::Grep => lines.iter().filter(|line| peer.is_match(line)).count(),
            Model::GrepCaptures => lines.iter().map(|line| peer.groups_of_all(line)).sum(),
            Model::FirstCaptures => {
                let spans = lines.iter().filter_map(|line| peer.captures_at(line, 0));
                spans.map(|(start, end)| end - start + 1).sum()
            }
        })
    }

    fn flag(&self, key: &str) -> bool {
        self.fields[key].as_bool() == Some(true)
    }

    fn source_for(&self, engine: &str) -> Option<&str> {
        self.fields[engine].as_str().or(self.fields["regex"].as_str())
    }

    /// The source, if this peer gives the right total.
    fn source_for_peer(&self, peer: &str) -> Option<&str> {
        let peers = self.fields["peers"].as_array()?;
        self.source_for(peer).filter(|_| peers.iter().any(|name| name == peer))
    }

    fn lines(&self) -> Vec<&[u8]> {
        let lines = self.text.split_inclusive(|&byte| byte == b'\n');
        let lines = lines
            .map(|line| line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line));
        lines.collect()
    }
}

/// A peer's compiled pattern, with a capture buffer that it reuses.
trait Peer {
    fn is_match(&self, text: &[u8]) -> bool;
    fn lengths(&self, text: &[u8]) -> impl Iterator<Item = usize>;
    fn captures_at(&mut self, text: &[u8], at: usize) -> Option<(usize, usize)>;
    fn groups_of_last(&self) -> usize;

    fn groups_of_all(&mut self, text: &[u8]) -> usize {
        let (mut at, mut groups) = (0, 0);
        while let Some((start, end)) =
            (at <= text.len()).then(|| self.captures_at(text, at)).flatten()
        {
            (at, groups) = (end + usize::from(start == end), groups + self.groups_of_last());
        }
        groups
    }
}

/// The two crates have the same methods, but only PCRE2 can fail. Where it meets its match limit
/// that counts as no match, and the total shows whether that was right.
macro_rules! peer {
    ($name:ident, $ok:path) => {
        impl Peer for ($name::bytes::CaptureLocations, $name::bytes::Regex) {
            fn is_match(&self, text: &[u8]) -> bool {
                $ok(self.1.is_match(text)) == Some(true)
            }

            fn lengths(&self, text: &[u8]) -> impl Iterator<Item = usize> {
                self.1.find_iter(text).map_while($ok).map(|found| found.end() - found.start())
            }

            fn captures_at(&mut self, text: &[u8], at: usize) -> Option<(usize, usize)> {
                let found = $ok(self.1.captures_read_at(black_box(&mut self.0), text, at))??;
                Some((found.start(), found.end()))
            }

            fn groups_of_last(&self) -> usize {
                (0..self.0.len()).filter(|&group| self.0.get(group).is_some()).count()
            }
        }
    };
}

peer!(regex, Some);
peer!(pcre2, Result::ok);
