//! Linear time and a small stack, as in byte mode.

use aardio_pattern::internals::Tuning;
use aardio_pattern::{Budget, Cursor, ErrorKind, Pattern};
use bstr::ByteSlice;

use super::builder;
use super::script::Script;
use crate::support::{generate, hostile, rounds, scaled};

/// The steps of a whole iteration, with groups.
fn steps(pattern: &Pattern, text: &[u8]) -> u64 {
    let mut cursor = Cursor::new(pattern);
    while cursor.next_captures(text).unwrap_or_else(|e| panic!("{pattern:?}: {e}")).is_some() {}
    cursor.steps()
}

fn assert_linear(pattern: &Pattern, length: usize, text: impl Fn(usize) -> Vec<u8>) {
    let [small, large] = [length, 10 * length].map(|length| steps(pattern, &text(length)));
    let sample = text(60);
    let context = format!("{pattern:?} on {:?}", sample.as_bstr());
    assert!(pattern.is_linear(), "{context}");
    assert!(large <= 12 * (small + 50), "{context}: {small} steps, then {large}");
}

#[test]
fn hostile_cases() {
    const BEYOND_ASCII: &[hostile::Case] = &[
        (r".*.*.*=\d", &["*中="]),
        (r"好+好*好+\d", &["*好", " 好1"]),
        (r"[一-龥]{2,}[^，]*?\D+;\d", &["*中;"]),
        (r"%“”x\d", &["*“", "*”", " x1"]),
        (r"%“”", &["*“中"]),
        (r"<^<.*x>好>+z\d", &["*中", " z1"]),
        (r"<@@я@>+<@@ks@>*\d", &["*яЯ", "*\u{212A}ſ", " 1"]),
        (r"!<.{1,9}>.*;\d", &["*中é;"]),
        (r"<.*;>|中", &["*中"]),
    ];
    for (source, pieces) in hostile::CASES.iter().chain(BEYOND_ASCII) {
        for tuning in [Tuning::default(), Tuning::plain()] {
            let pattern = builder().tuning(tuning).build(source).unwrap();
            assert_linear(&pattern, 10_000, |length| hostile::text(pieces, length));
        }
    }
}

#[test]
fn generated_patterns_on_repetitive_texts() {
    let mut linear = 0;
    for mut rng in rounds(24, 300) {
        let (generated, script) = (generate::pattern(&mut rng), Script::any(&mut rng));
        let built = builder().case_insensitive(rng.bool()).build(script.pattern(&generated));
        let [mut unit, end] = [(); 2].map(|()| script.text(&generated, &mut rng, true));
        unit.truncate(rng.usize(1..16));
        if let Some(pattern) = built.ok().filter(|built| built.is_linear() && !unit.is_empty()) {
            let text = |length| [&unit.repeat(length / unit.len())[..], &end].concat();
            assert_linear(&pattern, 12_000, text);
            linear += 1;
        }
    }
    assert!(linear > scaled(150), "only {linear} patterns had the guarantee");
}

#[test]
fn the_deepest_patterns_fit_a_small_stack() {
    const DEEPEST: usize = 150;
    #[rustfmt::skip]
    const LEVELS: [(&str, &str); 9] = [
        ("(", ")"), ("<", ">+"), ("<^", ">"), ("<^x", ">*"), ("<^x?", ">+"), (r"<^\d|", ">"),
        ("!<^x", ">"), ("%<^", ">z"), ("%a<^", ">"),
    ];
    for (open, close) in LEVELS {
        let nested = format!("{}<@@ké@>{}", open.repeat(DEEPEST - 2), close.repeat(DEEPEST - 2));
        for source in [format!("!<{nested}>"), nested] {
            let search = move || {
                let pattern = builder().max_nesting(DEEPEST).build(source).unwrap();
                let (budget, text) = (Budget::new().steps(200_000), "x".repeat(400) + "a中aKÉz");
                for start in [0, 400] {
                    let error = pattern.with_budget(&budget).captures_at(&text, start).err();
                    assert!(error.is_none_or(|error| error.kind() == ErrorKind::OutOfSteps));
                }
            };
            let thread = std::thread::Builder::new().name(open.into()).stack_size(256 << 10);
            thread.spawn(search).unwrap().join().unwrap();
        }
    }
}
