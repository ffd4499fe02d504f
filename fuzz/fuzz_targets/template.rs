//! Any bytes as a template: the result or the error is the reference's.

#![no_main]

mod support;

use aardio_pattern::internals::Tuning;

use support::compare::Setup;

/// No group, one, positions, more than a template can name, plain text, empty matches, no match.
const PATTERNS: &[&str] =
    &[r"\d+", r"(\a)\d", r"()(\a+)()", "(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)", "@1", r"(\d*)", "(x)(y)"];

libfuzzer_sys::fuzz_target!(|template: &[u8]| {
    for source in PATTERNS {
        let setup =
            Setup { source: source.as_bytes(), ignore_case: false, tuning: Tuning::default() };
        let both = setup.build_both().expect("the pattern is right");
        setup.check_replacement(&both, "ab12 中 c1,d".as_bytes(), template, usize::MAX);
    }
});
