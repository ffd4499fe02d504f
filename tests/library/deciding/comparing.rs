use aardio_pattern::hosting::anchored;
use aardio_pattern::{ErrorKind, Pattern, PatternBuilder, Syntax};
use bstr::ByteSlice;
use fastrand::Rng;

use super::all_texts;
use super::translating::regex;
use crate::regex_support::generate::Generator;
use crate::support::{generate, rounds};

fn bytes(source: &str) -> Pattern {
    Pattern::new(source).unwrap()
}

fn characters(source: &str) -> Pattern {
    PatternBuilder::new().unicode(true).build(source).unwrap()
}

#[test]
fn equal_patterns() {
    let pairs = [
        (regex("(a|b)*", ""), regex("(a*b*)*", "")),
        (bytes("<ab>*a"), regex("a(?:ba)*", "")),
        (bytes("<<a>|<ab>>c"), bytes("ac")),
        (bytes("<a*>a"), bytes(r"[^\i\I]")),
        (bytes(r"\p&[^_]"), bytes(r"\_?!\p")),
        (bytes("<^ab>"), bytes("<ab>?!..")),
        (bytes(r"a{2000}"), bytes(r"<a{40}>{50}")),
        (characters("!中.+"), regex("中[^]*", "")),
        (regex(r"\p{L}+", "u"), regex(r"(?:\p{LC}|[\p{Lm}\p{Lo}])+", "u")),
        (regex(r"^a$[^]^b", "m"), regex("a[\\n\\r\u{2028}\u{2029}]b", "")),
        (bytes("<:|\\i>*"), characters(".*")),
    ];
    for (first, second) in pairs {
        assert_eq!(first.compare(&second), Ok(None), "{first} and {second}");
    }
}

#[test]
fn shortest_differences() {
    let cases: [(_, _, &[u8], _); 5] = [
        (bytes(r"\d+"), bytes(r"\x+"), b"a", false),
        (bytes("a{0,70}"), bytes("a*"), &[b'a'; 71], false),
        (bytes("."), characters("."), b"\x80", true),
        (characters("..?"), characters(r"\i\i?"), "一".as_bytes(), true),
        (bytes(r"\s"), regex(r"\s", ""), "\u{A0}".as_bytes(), false),
    ];
    for (first, second, text, first_matches) in cases {
        let difference = first.compare(&second).unwrap().unwrap();
        assert_eq!((difference.text(), difference.first_matches()), (text.into(), first_matches));
    }
}

#[test]
fn refusals_point_at_the_part() {
    let cases = [
        (bytes(r"(a)\1"), 3..5),
        (bytes("a%()"), 1..4),
        (bytes("!<ab>."), 0..5),
        (bytes("<a+>&<.b?>"), 0..10),
        (regex("ab(?<=ab)", ""), 2..9),
    ];
    for (pattern, span) in cases {
        let error = bytes("a").compare(&pattern).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::NotComparable, span), "{error}");
    }
    for source in ["<<a{1000}>{1000}>{1000}", "[ab]{40}a[ab]*"] {
        assert_eq!(
            bytes(source).compare(&bytes(source)).unwrap_err().kind(),
            ErrorKind::TooManyStates
        );
    }
}

/// `None` if it refuses, else whether they are equal.
fn check(
    first: &Pattern,
    second: &Pattern,
    texts: &[Vec<u8>],
    len: fn(&[u8]) -> usize,
) -> Option<bool> {
    let difference = first.compare(second).ok()?;
    let (whole, other) = (anchored(first, true), anchored(second, true));
    let differs = |text: &[u8]| whole.is_match(text) != other.is_match(text);
    let shortest = texts.iter().filter(|text| differs(text)).map(|text| len(text)).min();
    match &difference {
        None => assert_eq!(shortest, None, "{first} and {second}"),
        Some(found) => {
            assert!(differs(found.text()), "{first} and {second}: {found:?}");
            assert_eq!(found.first_matches(), whole.is_match(found.text()));
            assert!(
                shortest.is_none_or(|least| len(found.text()) <= least),
                "{first} and {second}"
            );
        }
    }
    Some(difference.is_none())
}

/// The source with one small change, which often keeps its meaning.
fn neighbour(rng: &mut Rng, source: &str, pieces: &str) -> String {
    let mut characters: Vec<String> = source.chars().map(String::from).collect();
    let (at, piece) =
        (rng.usize(..=characters.len()), rng.choice(pieces.split(' ').collect::<Vec<_>>()));
    characters.splice(at..characters.len().min(at + rng.usize(..2)), piece.map(String::from));
    characters.concat()
}

fn assert_both_are_common(verdicts: &[bool], rounds: usize) {
    let equal = verdicts.iter().filter(|&&is_equal| is_equal).count();
    assert!(equal.min(verdicts.len() - equal) > rounds / 20, "{equal} of {}", verdicts.len());
}

#[test]
fn generated_patterns() {
    let (rounds, mut verdicts) = (rounds(60, 2500), Vec::new());
    let count = rounds.len();
    for mut rng in rounds {
        let generated = generate::free_pattern(&mut rng);
        let source = generated.pattern.to_str_lossy();
        let sample = [generated.text(&mut rng), b"a".into()].concat();
        let sample: Vec<&[u8]> =
            sample.char_indices().map(|(start, end, _)| &sample[start..end]).collect();
        let texts = all_texts(&[(); 3].map(|()| sample[rng.usize(..sample.len())]), 5);
        let (unicode, fold) = ([rng.bool(), rng.bool()], rng.u8(..4) == 0);
        let sources = [source.to_string(), neighbour(&mut rng, &source, " * + ? a . <a*> ?! ?=")];
        let build = |side: usize| {
            PatternBuilder::new()
                .unicode(unicode[side])
                .case_insensitive(fold)
                .build(&sources[side])
        };
        let len =
            if unicode == [true; 2] { |text: &[u8]| text.chars().count() } else { <[u8]>::len };
        if let (Ok(first), Ok(second)) = (build(0), build(1)) {
            verdicts.extend(check(&first, &second, &texts, len));
        }
    }
    assert_both_are_common(&verdicts, count);
}

#[test]
fn generated_regular_expressions() {
    let (rounds, mut verdicts) = (rounds(61, 2500), Vec::new());
    let (count, texts) = (rounds.len(), all_texts(&["a", "b", "\n"], 5));
    for mut rng in rounds {
        let mut generator = Generator::new(&mut rng, "aab\n");
        generator.linear = true;
        let source = generator.regex();
        let mut builder = PatternBuilder::new();
        builder
            .syntax(if rng.bool() { Syntax::EcmaScript } else { Syntax::Ox })
            .multi_line(rng.bool());
        if let Ok(second) = builder.build(neighbour(&mut rng, &source, r" * + ? a | \b ^ $")) {
            let first = builder.build(&source).unwrap();
            verdicts.extend(check(&first, &second, &texts, |text| text.chars().count()));
        }
    }
    assert_both_are_common(&verdicts, count);
}
