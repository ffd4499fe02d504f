//! The reference matcher judges the engine, so it is held to the cases too.

use crate::support::cases::{self, Case, Expected};
use crate::support::reference::{Failure, Reference};

fn check(case: &Case) {
    let Case { origin, text, .. } = case;
    let reference = Reference::new(&case.pattern, case.ignore_case);
    let compiled = || reference.as_ref().expect(origin);
    let is = |failure, kind: &str| matches!(failure, Some(Failure::Refused(name)) if name == kind);
    match &case.expected {
        Expected::Matches { start, spans } => {
            assert_eq!(compiled().matches(text, *start).as_ref(), Ok(spans), "{origin}");
        }
        Expected::Replacement { template, limit, result, count } => {
            let replaced = compiled().replace(text, template, limit.unwrap_or(usize::MAX));
            assert_eq!(replaced, Ok((result.clone(), *count)), "{origin}");
        }
        Expected::BadPattern { kind, .. } => {
            assert!(is(reference.clone().err(), kind), "{origin}: {reference:?}");
        }
        Expected::BadTemplate { template, kind } => {
            let replaced = compiled().replace(text, template, usize::MAX);
            assert!(is(replaced.err(), kind), "{origin}");
        }
    }
}

#[test]
fn own_cases() {
    cases::check_all(&cases::own(), check);
}

#[needs_file::test("../shared/cases.jsonl")]
fn shared_cases() {
    cases::check_all(&cases::shared().unwrap(), check);
}

#[test]
fn running_out_of_fuel_is_not_an_answer() {
    let pattern = "a?".repeat(40) + "a{40}";
    let reference = Reference::new(pattern.as_bytes(), false).unwrap();
    assert_eq!(reference.matches(&[b'a'; 40], 0), Err(Failure::GaveUp));
}
