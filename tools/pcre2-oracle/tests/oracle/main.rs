//! The PCRE syntax against PCRE2: what is accepted, and every group of every match.
//!
//! `PCRE_SCALE=20` runs twenty times as many, and `PCRE_SEED` gives others.

mod generate;
mod peer;
#[path = "../../../../tests/regex_support/mod.rs"]
mod regex_support;

use aardio_pattern::internals::Tuning;
use aardio_pattern::{Error, ErrorKind, Pattern, PatternBuilder, Syntax};
use fastrand::Rng;

use generate::Generator;
use peer::Peer;
use regex_support::{Spans, groups, spans, tunings};

fn setting(name: &str) -> u64 {
    std::env::var(name).map_or(1, |value| value.parse().unwrap())
}

fn builder(unicode: bool) -> PatternBuilder {
    regex_support::builder(Syntax::Pcre).unicode(unicode).clone()
}

#[derive(Debug, Default)]
struct Tally {
    /// Of an expression and a text, compared.
    pairs: u64,
    pairs_that_match: u64,
    accepted: u64,
    /// By name, though PCRE2 accepts them.
    refused: u64,
    wrong_for_both: u64,
    differences: Vec<String>,
}

impl Tally {
    fn compare(&mut self, source: &str, unicode: bool, texts: &[String], rng: &mut Rng) {
        let about = format!("{source:?}, unicode {unicode}");
        let (ours, peer) = match (builder(unicode).build(source), Peer::new(source, unicode)) {
            (Ok(ours), Ok(peer)) => (ours, peer),
            (Err(_), Err(_)) => return self.wrong_for_both += 1,
            (Err(error), _) if error.kind() == ErrorKind::Unsupported => return self.refused += 1,
            (Err(error), _) => {
                return self.differences.push(format!("{about}: only we say {error}"));
            }
            // Ours may be of any length.
            (_, Err(error)) if error.to_string().contains("lookbehind") => return,
            (_, Err(error)) => return self.differences.push(format!("{about}: {error}")),
        };
        self.accepted += 1;
        assert_eq!(Vec::from_iter(ours.group_names()), peer.names(), "{about}");
        let tuned =
            |tuning: Tuning| (tuning, builder(unicode).tuning(tuning).build(source).unwrap());
        let all = Vec::from_iter(tunings(rng.u32(..40)).map(tuned));
        for text in texts {
            let start = if rng.u8(..6) == 0 {
                rng.choice(Vec::from_iter(text.char_indices()))
            } else {
                None
            };
            let (start, bytes) = (start.map_or(0, |start| start.0), text.as_bytes());
            let Some(expected) = peer.spans(bytes, start) else { continue };
            self.pairs += 1;
            self.pairs_that_match += u64::from(!expected.is_empty());
            let first = ours.captures_at(bytes, start).as_ref().map(groups);
            let mut results = Vec::from_iter(
                all.iter().map(|(tuning, one)| (Some(tuning), spans(one, bytes, start))),
            );
            results
                .extend((start == 0).then(|| (None, streamed(&all[rng.usize(..4)].1, bytes, rng))));
            let differs = |(tuning, found): &(Option<_>, Result<Spans, Error>)| match found {
                Ok(found) => *found != expected,
                Err(_) => ours.is_linear() && tuning.is_some(),
            };
            if let Some((tuning, found)) = results.into_iter().find(differs) {
                let how = tuning.map_or("a stream".into(), |tuning| format!("{tuning:?}"));
                let results = format!("{found:?}\n  for {expected:?}\n  by {how}");
                return self
                    .differences
                    .push(format!("{about} on {text:?} from {start}:\n  {results}"));
            }
            assert_eq!(first.as_ref(), expected.first(), "{about} on {text:?} from {start}");
        }
    }

    #[track_caller]
    fn finish(mut self, least_pairs: u64) {
        let mut differences = std::mem::take(&mut self.differences);
        println!("{self:?}");
        differences.sort_by_key(String::len);
        let shortest = differences[..differences.len().min(12)].join("\n");
        assert!(differences.is_empty(), "{} differ, such as\n{shortest}", differences.len());
        assert!(self.pairs >= least_pairs && self.pairs_that_match >= self.pairs / 8, "{self:?}");
    }
}

fn streamed(pattern: &Pattern, mut text: &[u8], rng: &mut Rng) -> Result<Spans, Error> {
    let (mut stream, mut all, longest) = (pattern.stream(), Vec::new(), [1, 5, 70][rng.usize(..3)]);
    loop {
        let chunk;
        (chunk, text) = text.split_at(rng.usize(1..=longest).min(text.len()));
        if chunk.is_empty() {
            stream.finish()
        } else {
            stream.feed(chunk)?
        }
        while let Some(found) = stream.next_match()? {
            let span =
                |n| found.group_range(n).map(|span| [span.start as usize, span.end as usize]);
            all.push((0..pattern.captures_len()).map(span).collect());
        }
        if chunk.is_empty() {
            return Ok(all);
        }
    }
}

#[test]
fn generated_expressions_match_alike() {
    let (mut rng, mut tally) = (Rng::with_seed(setting("PCRE_SEED")), Tally::default());
    let rounds = 5_000 * setting("PCRE_SCALE");
    for round in 0..rounds {
        let mut generator = Generator::new(&mut rng);
        let (source, texts) = (generator.regex(), [(); 6].map(|()| generator.text()));
        tally.compare(&source, round % 3 == 0, &texts, &mut rng);
    }
    tally.finish(4 * rounds);
}

#[test]
fn odd_spellings_are_read_alike() {
    let (mut rng, mut tally) = (Rng::with_seed(setting("PCRE_SEED")), Tally::default());
    let rounds = 20_000 * setting("PCRE_SCALE");
    for round in 0..rounds {
        let (source, text) = Generator::new(&mut rng).soup();
        tally.compare(&source, round % 3 == 0, &[text], &mut rng);
    }
    tally.finish(rounds / 8);
}

#[test]
fn classes_have_the_same_members() {
    const POSIX: &str =
        "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";
    const PROPERTIES: &str = "Any L& Lc Lu Lt M Nd P S Z Cf Xan Xsp Xps Xwd Xuc Han Greek sc=Greek \
                              script:Latin Hira Common Inherited white-space AHex Ideographic";

    // Unicode 17, which we have, changed these; and PCRE2 10.46 has Unicode 16.
    let is_unchanged =
        Peer::new(r"[^\p{Cn}\x{295}\x{300}-\x{36F}\x{1CD0}-\x{1CFF}]", true).unwrap();
    let assigned = |c: &char| is_unchanged.spans(c.to_string().as_bytes(), 0) != Some(Vec::new());
    let characters = ('\0'..'\u{3400}').chain(('\u{3400}'..'\u{20000}').step_by(7));
    let text = String::from_iter(characters.chain('\u{FE00}'..'\u{FFFF}').filter(assigned));
    let posix = POSIX.split(' ').map(|name| format!("[[:{name}:]]"));
    let properties = PROPERTIES.split(' ').map(|name| format!(r"\p{{{name}}}"));
    let others = r"\d \s \w \h \v \b. [a-z] [^k] [\x{80}-\xFF]".split(' ').map(String::from);
    let mut differences = Vec::new();
    for class in posix.chain(properties).chain(others) {
        for (flags, unicode) in [("", true), ("i", true), ("a", true), ("", false), ("i", false)] {
            let source = format!("(?{flags})(?:{class})++");
            let (ours, peer) =
                (builder(unicode).build(&source).unwrap(), Peer::new(&source, unicode).unwrap());
            // PCRE2 checks all the rest of a text at each search.
            let pieces: Vec<Vec<u8>> = match unicode {
                true => Vec::from_iter(text.chars())
                    .chunks(256)
                    .map(|piece| String::from_iter(piece).into())
                    .collect(),
                false => vec![(0..=255).collect()],
            };
            for piece in pieces {
                let (found, expected) =
                    (spans(&ours, &piece, 0).unwrap(), peer.spans(&piece, 0).unwrap());
                let members = |all: &Spans| {
                    let runs = all.iter().map(|groups| groups[0].unwrap());
                    String::from_iter(
                        runs.map(|[start, end]| String::from_utf8_lossy(&piece[start..end])),
                    )
                };
                if found != expected {
                    let (a, b) = (members(&found), members(&expected));
                    let odd =
                        a.chars().chain(b.chars()).filter(|&c| a.contains(c) != b.contains(c));
                    differences.push(format!(
                        "{source} {unicode}: {}",
                        String::from_iter(odd).escape_unicode()
                    ));
                }
            }
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

/// The results that `cargo test` checks without PCRE2 are PCRE2's.
#[test]
fn the_fixed_cases_are_its_results() {
    for line in include_str!("../../../../tests/regex_cases/pcre.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let (source, flags) = case["literal"].as_str().unwrap()[1..].rsplit_once('/').unwrap();
        let peer =
            Peer::new(&format!("(?{}){source}", flags.replace('u', "")), flags.contains('u'));
        let (text, start) = (case["text"].as_str().unwrap(), case["start"].as_u64().unwrap_or(0));
        let found = peer.unwrap().spans(text.as_bytes(), start as usize);
        assert_eq!(serde_json::json!(found), case["spans"], "{case}");
    }
}
