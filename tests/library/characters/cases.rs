//! The cases in `tests/cases/characters`, and the examples in the manual.

use aardio_pattern::internals::Tuning;

use super::builder;
use crate::support::cases::{self, Case, Expected};
use crate::support::compare::{Setup, kind_name, span};
use crate::support::manual;
use crate::support::reference::Unit;

#[test]
fn own_cases() {
    cases::check_all(&cases::in_folder("tests/cases/characters"), |case| {
        [Tuning::default(), Tuning::plain()].into_iter().for_each(|tuning| check(case, tuning));
    });
}

#[test]
fn ascii_cases_hold_in_character_mode_too() {
    let mut cases = cases::own();
    cases.retain(|case| case.pattern.is_ascii() && case.text.is_ascii());
    assert!(cases.len() > 300);
    cases::check_all(&cases, |case| check(case, Tuning::default()));
}

fn check(case: &Case, tuning: Tuning) {
    let setup = Setup { source: &case.pattern, ignore_case: case.ignore_case, tuning };
    let (both, text) = (setup.build_both_by(Unit::Character), &case.text);
    match &case.expected {
        Expected::Matches { start, spans } => {
            let (pattern, reference) = both.unwrap();
            assert_eq!(reference.matches(text, *start).as_ref(), Ok(spans));
            setup.check_matches(&pattern, text, *start, spans);
        }
        Expected::Replacement { template, limit, result, count } => {
            let replaced = both.unwrap().0.replacen(text, limit.unwrap_or(usize::MAX), template);
            let replaced = replaced.unwrap();
            assert_eq!((replaced.as_bytes(), replaced.count()), (&result[..], *count));
        }
        Expected::BadTemplate { template, kind } => {
            assert_eq!(&kind_name(&both.unwrap().0.replace(text, template).unwrap_err()), kind);
        }
        Expected::BadPattern { kind, span, suggestion } => {
            let error = setup.build_by(Unit::Character).unwrap_err();
            let offered = error.suggestion().map(ToString::to_string);
            assert_eq!(&kind_name(&error), kind);
            assert!(span.is_none_or(|(start, end)| error.span() == (start..end)), "{error}");
            assert!(suggestion.as_ref().is_none_or(|expected| *expected == offered), "{error}");
        }
    }
}

#[test]
fn the_manuals_examples_hold_and_are_quiet() {
    let mut checked = 0;
    for example in manual::examples() {
        let Some((text, matches)) = example.by_character else { continue };
        let pattern = builder().deny_warnings(true).build(&example.pattern).unwrap();
        assert_eq!(Vec::from_iter(pattern.find_iter(&text).map(span)), matches, "{pattern}");
        checked += 1;
    }
    assert!(checked >= 9);
}
