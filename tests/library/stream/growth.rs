//! Ten times the text takes at most about ten times the steps, in chunks of any size.

use aardio_pattern::internals::Tuning;
use aardio_pattern::{Budget, Pattern, PatternBuilder};

use super::{count, pattern};
use crate::support::{generate, hostile, rounds};

fn assert_linear(pattern: &Pattern, length: usize, size: usize, text: impl Fn(usize) -> Vec<u8>) {
    let steps = |length, most| {
        let (text, mut stream) =
            (text(length), pattern.stream().with_budget(&Budget::new().steps(most)));
        let about = format!(
            "{pattern:?} on {length} bytes of {}",
            text[..30.min(text.len())].escape_ascii()
        );
        let found = count(&mut stream, &text, size);
        assert_eq!(found, Ok(pattern.find_iter(&text).count()), "{about}, in chunks of {size}");
        stream.steps()
    };
    // A short text may be over before there is a reason to remember anything.
    let small = steps(length, 20_000_000).max(10 * length as u64);
    steps(10 * length, 15 * small);
}

#[test]
fn hostile_texts_are_linear() {
    for (source, pieces) in hostile::CASES {
        for size in [1, 100] {
            assert_linear(&pattern(source), 1500, size, |length| hostile::text(pieces, length));
        }
    }
}

#[test]
fn long_undecided_matches_are_linear() {
    let cases: &[hostile::Case] = &[
        (r"\w+%()", &["f(", "*(a) ", ")"]),
        (r"\<a\>(.*?)\</a\>", &["<a>", "*</b>", "</a>"]),
        (r#""<<\\.>|[^"]>*""#, &["\"", r#"*\"a"#, "\""]),
        (r"^(a+);\1", &["*a", ";", "*a"]),
        (r"\a+<\s*;>?=", &["a", "* ", ";"]),
        (r"/(a*)*b\d/", &["*a", "b!b1"]),
        (r"/(x+x+)+y\d/", &["*x", "y!y1"]),
        (r"/^(\w+\s?)*$/", &["*ab ", "!"]),
        (r"/(?:a*?)*?b\d/", &["*a", "b!b1"]),
        (r"/(.*){3}b\d/", &["*中", "b!\nb1"]),
        (r"/(?:(?:a|aa){2,4})+b\d/", &["*a", "b!b1"]),
        ("/(?:ab?)*;|a/", &["*a", "!;"]),
    ];
    for (source, pieces) in cases {
        for size in [1, 3, 100] {
            assert_linear(&pattern(source), 1500, size, |length| hostile::text(pieces, length));
        }
    }
}

#[test]
fn generated_patterns_are_linear() {
    let mut tuning = Tuning::default();
    tuning.remember_after = Some(0);
    for mut rng in rounds(44, 300) {
        let generated = generate::pattern(&mut rng);
        let built = PatternBuilder::new().tuning(tuning).build(&generated.pattern);
        let Some(pattern) = built.ok().filter(Pattern::is_linear) else { continue };
        let unit = [generated.text(&mut rng), b"a".into()].concat();
        let unit = &unit[..unit.len().min(rng.usize(1..8))];
        assert_linear(&pattern, 600, 1, |length| unit.repeat(length / unit.len()));
    }
}
