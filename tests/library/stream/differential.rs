//! However a text is cut, a stream finds what a search of the whole text does.

use std::ops::Range;

use aardio_pattern::internals::Tuning;
use aardio_pattern::{Budget, Error, Pattern, PatternBuilder, Stream, Syntax};
use fastrand::Rng;

use crate::characters::script::Script;
use crate::regex_support::generate::{ASCII, ASTRAL, Generator, ODD, WIDE};
use crate::support::compare::tuning_from;
use crate::support::{generate, rounds};

/// Each group's offsets and bytes, and whether it is a position.
type Groups = Vec<Option<(Range<u64>, Vec<u8>, bool)>>;

/// More are taken only by a pattern that is not linear.
const MOST_STEPS: u64 = 2_000_000;

/// A stream does not remember its work inside the lookaround of a regular expression.
fn is_linear(pattern: &Pattern) -> bool {
    let has = |opening: &str| pattern.source().to_string().contains(opening);
    pattern.is_linear() && !["(?=", "(?!", "(?<=", "(?<!"].into_iter().any(has)
}

/// `None` for the few that take too long.
fn in_whole(pattern: &Pattern, text: &[u8]) -> Option<Vec<Groups>> {
    let budget = Budget::new().steps(MOST_STEPS);
    let all = pattern.with_budget(&budget).captures_iter(text).map(|found| {
        let found = found.ok()?;
        let group = |index| {
            let group = found.get(index)?;
            let range = group.start() as u64..group.end() as u64;
            Some((range, group.as_bytes().to_vec(), found.position(index).is_some()))
        };
        Some((0..found.len()).map(group).collect())
    });
    all.collect()
}

fn take(
    stream: &mut Stream,
    groups: usize,
    most: usize,
    all: &mut Vec<Groups>,
) -> Result<(), Error> {
    for _ in 0..most {
        let settled = stream.settled();
        let Some(found) = stream.next_match()? else { break };
        assert!(found.range().start >= settled);
        let found = if all.len() % 2 == 0 { found.into_owned() } else { found };
        let group = |index| {
            let is_position = found.position(index).is_some();
            Some((found.group_range(index)?, found.group(index)?.to_vec(), is_position))
        };
        all.push((0..groups).map(group).collect());
    }
    Ok(())
}

fn in_chunks(
    rng: &mut Rng,
    pattern: &Pattern,
    mut text: &[u8],
    cuts: &[usize],
) -> Result<Vec<Groups>, Error> {
    let budget = if is_linear(pattern) { Budget::new() } else { Budget::new().steps(MOST_STEPS) };
    let (mut stream, mut found) = (pattern.stream().with_budget(&budget), Vec::new());
    for &len in cuts {
        stream.feed(&text[..len])?;
        text = &text[len..];
        // A caller need not take all that is decided.
        let most = if rng.u8(..8) == 0 { rng.usize(..3) } else { usize::MAX };
        take(&mut stream, pattern.captures_len(), most, &mut found)?;
    }
    stream.finish();
    take(&mut stream, pattern.captures_len(), usize::MAX, &mut found).map(|()| found)
}

/// Cuts the text in several ways, and says whether it has a match.
fn compare(rng: &mut Rng, pattern: &Pattern, text: &[u8]) -> bool {
    let Some(expected) = in_whole(pattern, text) else { return false };
    for lengths in [1..=1, 0..=7, 0..=90, 0..=text.len()] {
        let (mut cuts, mut left) = (Vec::new(), text.len());
        while left > 0 {
            cuts.push(rng.usize(lengths.clone()).min(left));
            left -= cuts[cuts.len() - 1];
        }
        let found = match in_chunks(rng, pattern, text, &cuts) {
            Ok(found) => found,
            Err(_) if !is_linear(pattern) => return false,
            Err(error) => panic!("{pattern:?} in \"{}\": {error}", text.escape_ascii()),
        };
        let wrong = (0..=expected.len()).find(|&index| found.get(index) != expected.get(index));
        if let Some(index) = wrong {
            let (found, expected, text) =
                (found.get(index), expected.get(index), text.escape_ascii());
            panic!("{pattern:?} in \"{text}\" cut as {cuts:?}: {found:?}, not {expected:?}");
        }
    }
    !expected.is_empty()
}

/// One text, or now and then enough of them to make the stream drop its first bytes.
fn some_text(rng: &mut Rng, mut text: impl FnMut(&mut Rng) -> Vec<u8>) -> Vec<u8> {
    let (mut all, least) = (text(rng), if rng.u8(..60) == 0 { 9000 } else { 0 });
    while all.len() < least {
        all.extend(text(rng));
        all.push(rng.choice(*b" \na").unwrap());
    }
    all
}

fn any_options(rng: &mut Rng) -> PatternBuilder {
    let mut tuning = if rng.bool() { Tuning::default() } else { tuning_from(rng.u64(..)) };
    if rng.u8(..3) == 0 {
        tuning.remember_after = Some(rng.u32(..40));
    }
    let mut builder = PatternBuilder::new();
    builder.tuning(tuning).case_insensitive(rng.u8(..4) == 0);
    builder.whole_words(rng.u8(..16) == 0).whole_lines(rng.u8(..24) == 0);
    builder
}

/// `round` gives the number of its texts that had a match.
fn check_rounds(test: u64, count: usize, round: impl Fn(&mut Rng) -> usize) {
    let rounds = rounds(test, count);
    let patterns = rounds.len();
    let with_match: usize = rounds.map(|mut rng| round(&mut rng)).sum();
    assert!(with_match > patterns / 2, "{with_match} texts matched {patterns} patterns");
}

fn compare_texts(
    rng: &mut Rng,
    pattern: &Pattern,
    mut text: impl FnMut(&mut Rng) -> Vec<u8>,
) -> usize {
    let has_match = |_: &u8| {
        let text = some_text(rng, &mut text);
        compare(rng, pattern, &text)
    };
    (0..3).filter(has_match).count()
}

#[test]
fn generated_patterns() {
    check_rounds(40, 3000, |rng| {
        let generated = if rng.u8(..8) == 0 { generate::soup(rng) } else { generate::pattern(rng) };
        let Ok(pattern) = any_options(rng).build(&generated.pattern) else { return 0 };
        compare_texts(rng, &pattern, |rng| generated.text(rng))
    });
}

#[test]
fn generated_patterns_in_character_mode() {
    check_rounds(41, 2000, |rng| {
        let (generated, script) = (generate::pattern(rng), Script::any(rng));
        let built = any_options(rng).unicode(true).build(script.pattern(&generated));
        let (Ok(pattern), mixes_case) = (built, rng.bool()) else { return 0 };
        compare_texts(rng, &pattern, |rng| script.text(&generated, rng, mixes_case))
    });
}

#[test]
fn generated_regular_expressions() {
    let alphabets = [&ASCII[..], &WIDE, &ODD, &ASTRAL].concat();
    check_rounds(42, 3000, |rng| {
        let alphabet = alphabets[rng.usize(..alphabets.len())];
        let mut builder = any_options(rng);
        builder.syntax(if rng.u8(..4) == 0 { Syntax::Ox } else { Syntax::EcmaScript });
        builder.multi_line(rng.bool()).dot_all(rng.bool()).sticky(rng.u8(..10) == 0);
        let Ok(pattern) = builder.build(Generator::new(rng, alphabet).regex()) else { return 0 };
        compare_texts(rng, &pattern, |rng| {
            let pieces = 0..rng.usize(1..6);
            pieces.flat_map(|_| Generator::new(rng, alphabet).text().into_bytes()).collect()
        })
    });
}

#[test]
fn dense_brackets() {
    for mut rng in rounds(46, 200) {
        let bytes = rng.choice([&b"()"[..], b"(()) a|", b"()aaaaaaaaaaaa"]).unwrap();
        let text: Vec<_> = (0..600).map(|_| *rng.choice(bytes).unwrap()).collect();
        for source in ["%()", "a%()?", r"%[(|][)|]a", "%||"] {
            compare(&mut rng, &super::pattern(source), &text);
        }
    }
}

#[test]
fn a_look_back_survives_the_dropping_of_old_bytes() {
    let text = ("b".to_owned() + &"a".repeat(300) + "c " + &"ac ".repeat(30)).repeat(30);
    for source in
        ["/(?<=(ba+))c/", "/(?<!ba*)c/", "/^b|c/", r"^|c", r"c?=!<<ba+>|<c>>", r"/\bc|\Ba/"]
    {
        assert!(
            compare(&mut Rng::with_seed(43), &super::pattern(source), text.as_bytes()),
            "{source}"
        );
    }
}

#[test]
fn the_deepest_nesting_fits_a_small_stack() {
    let nested = |open: &str, close: &str| open.repeat(149) + "a" + &close.repeat(149);
    let sources = [
        (Syntax::Aardio, nested(r"<\d|", "b+>")),
        (Syntax::Aardio, nested("<!", ">")),
        (Syntax::Aardio, nested("<%", "b>")),
        (Syntax::EcmaScript, nested("(b|c?", ")+")),
        (Syntax::EcmaScript, nested("(?<=b|a", ")")),
    ];
    let search = move || {
        for (syntax, source) in sources {
            let pattern =
                PatternBuilder::new().syntax(syntax).max_nesting(150).build(source).unwrap();
            let text = "ab c".repeat(20);
            let expected = pattern.find_iter(&text).count();
            for size in [1, 50] {
                assert_eq!(
                    super::count(&mut pattern.stream(), text.as_bytes(), size),
                    Ok(expected)
                );
            }
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(search).unwrap().join().unwrap();
}
