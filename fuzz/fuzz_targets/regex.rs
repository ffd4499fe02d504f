//! Any bytes as a regular expression: its errors display well, and no tuning changes its matches.
//!
//! An input is eight bytes of tuning, a byte each of syntax, flags and start, the source, a LF and
//! the text.

#![no_main]

mod support;

use aardio_pattern::internals::Tuning;
use aardio_pattern::{Budget, Cursor, Pattern, PatternBuilder, Syntax};

use support::compare::tuning_from;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    compare(input);
});

fn compare(input: &[u8]) -> Option<()> {
    let (bits, rest) = input.split_first_chunk()?;
    let (&[syntax, flags, start], rest) = rest.split_first_chunk()?;
    let mut parts = rest.splitn(2, |&byte| byte == b'\n');
    let (source, text) = (parts.next()?, parts.next().unwrap_or_default());
    let flag = |bit: u8| flags >> bit & 1 == 1;
    // Repeating the text lets a short input cross vector widths.
    let text = text.repeat(if flag(6) { 8 } else { 1 });
    let start = if flag(7) { usize::from(start) } else { 0 };

    let mut builder = PatternBuilder::new();
    let syntax =
        [Syntax::EcmaScript, Syntax::Ox, Syntax::Pcre, Syntax::Pcre][usize::from(syntax % 4)];
    builder.syntax(syntax);
    builder.case_insensitive(flag(1)).multi_line(flag(2)).dot_all(flag(3)).unicode(flag(4));
    builder.whole_text(flag(5) && syntax == Syntax::Ox);
    builder.sticky(flag(5) && syntax == Syntax::EcmaScript);
    let mut build = |tuning| {
        let built = match source {
            [b'/', ..] => builder.tuning(tuning).build_literal(source),
            _ => builder.tuning(tuning).build(source),
        };
        built
            .inspect_err(|error| {
                assert!(source.get(error.span()).is_some() && error.to_string().contains('^'));
            })
            .ok()
    };

    let plain = build(Tuning::plain())?;
    for warning in plain.warnings().iter().chain(&plain.template_warnings(&text)).take(4) {
        assert!(warning.to_string().contains('^'));
    }
    let expected = matches(&plain, &text, start)?;
    for tuning in [Tuning::default(), tuning_from(u64::from_le_bytes(*bits))] {
        let found = matches(&build(tuning).expect("it compiled before"), &text, start)?;
        assert_eq!(found, expected, "{plain:?} on {} with {tuning:?}", text.escape_ascii());
    }

    // The text serves as a template too. Only bytes as the unit may split a character.
    let budget = Budget::new().steps(20_000).memory(1 << 20);
    let replaced = plain.with_budget(&budget).replace(&text, &text).ok()?;
    let by_code_point = syntax == Syntax::EcmaScript || flag(4);
    assert!(!by_code_point || str::from_utf8(&text).is_err() || replaced.to_str().is_ok());
    Some(())
}

/// The groups of every match, unless that takes long.
fn matches(pattern: &Pattern, text: &[u8], start: usize) -> Option<Vec<String>> {
    let budget = Budget::new().steps(20_000);
    let mut cursor = Cursor::new(pattern).starting_at(start).with_budget(&budget);
    let all = std::iter::from_fn(|| cursor.next_captures(text).transpose());
    all.map(|found| Some(format!("{:?}", found.ok()?))).collect()
}
