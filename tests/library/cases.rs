//! Runs each case through every entry point that applies to it, with shortcuts on and off.

use aardio_pattern::internals::Tuning;
use aardio_pattern::string::{self, IntoPattern, Value};
use aardio_pattern::{Budget, Captures, Error, Pattern, Replaced};

use crate::support::cases::{self, Case, Expected};
use crate::support::compare::{Setup, check_error, groups, kind_name, span};
use crate::support::reference::{Reference, Span};

#[test]
fn own_cases() {
    cases::check_all(&cases::own(), check);
}

#[needs_file::test("../shared/cases.jsonl")]
fn shared_cases() {
    cases::check_all(&cases::shared().unwrap(), check);
}

fn check(case: &Case) {
    let mut remembering = Tuning::default();
    remembering.remember_after = Some(0);
    for tuning in [Tuning::default(), Tuning::plain(), remembering] {
        let setup = Setup { source: &case.pattern, ignore_case: case.ignore_case, tuning };
        if let Expected::BadPattern { kind, span, suggestion } = &case.expected {
            let error = setup.build().unwrap_err();
            check_error(&case.pattern, &error);
            assert_eq!(&kind_name(&error), kind);
            if let Some((start, end)) = *span {
                assert_eq!(error.span(), start..end);
            }
            if let Some(suggestion) = suggestion {
                assert_eq!(&error.suggestion().map(ToString::to_string), suggestion);
            }
            check_refusals(&case.pattern, &error);
        } else {
            check_compiled(case, &setup);
        }
    }
}

fn check_compiled(case: &Case, setup: &Setup) {
    let (pattern, text) = (&setup.build().unwrap(), &case.text[..]);
    let budget = Budget::new();
    let budgeted = pattern.with_budget(&budget);
    // The source alone cannot say to ignore case.
    let source = (!case.ignore_case).then_some(&case.pattern);
    match &case.expected {
        Expected::Matches { start, spans } => {
            setup.check_matches(pattern, text, *start, spans);
            check_first(pattern, text, *start, spans.first());
            if *start == 0 {
                check_iterators(pattern, text, spans);
                check_splits(pattern, text, spans);
                check_callback(pattern, text, spans);
            }
            check_string_functions(case, pattern, *start, spans);
            check_string_functions(case, budgeted, *start, spans);
            if let Some(source) = source {
                check_string_functions(case, source, *start, spans);
            }
        }
        Expected::Replacement { template, limit, result, count } => {
            for replaced in replacements(pattern, source, text, template, *limit) {
                let replaced = replaced.unwrap();
                assert_eq!((replaced.as_bytes(), replaced.count()), (&result[..], *count));
            }
        }
        Expected::BadTemplate { template, kind } => {
            for replaced in replacements(pattern, source, text, template, None) {
                let error = replaced.unwrap_err();
                check_error(template, &error);
                assert_eq!(&kind_name(&error), kind);
            }
        }
        Expected::BadPattern { .. } => unreachable!("it does not compile"),
    }
}

fn check_refusals(source: &[u8], error: &Error) {
    let refusals = [
        Pattern::new(source).err(),
        string::find("", source, 1).err(),
        string::r#match("", source, 1).err(),
        string::gmatch("", source, 1).err(),
        string::replace("", source, "", None).err(),
    ];
    for refusal in refusals {
        assert_eq!(refusal.as_ref(), Some(error));
    }
    if let Ok(source) = std::str::from_utf8(source) {
        assert_eq!(&source.parse::<Pattern>().unwrap_err(), error);
    }
}

fn check_first(pattern: &Pattern, text: &[u8], start: usize, expected: Option<&Vec<Span>>) {
    let budget = Budget::new();
    let budgeted = pattern.with_budget(&budget);
    let mut matches = vec![pattern.find_at(text, start), budgeted.find_at(text, start).unwrap()];
    let mut captures =
        vec![pattern.captures_at(text, start), budgeted.captures_at(text, start).unwrap()];
    if start == 0 {
        assert_eq!(pattern.is_match(text), expected.is_some());
        assert_eq!(budgeted.is_match(text), Ok(expected.is_some()));
        matches.extend([pattern.find(text), budgeted.find(text).unwrap()]);
        captures.extend([pattern.captures(text), budgeted.captures(text).unwrap()]);
    }
    for found in matches {
        assert_eq!(found.map(span), expected.map(|groups| groups[0]));
    }
    for found in captures {
        assert_eq!(found.as_ref().map(groups).as_ref(), expected);
        for (group, &(start, end)) in expected.into_iter().flatten().enumerate() {
            assert_eq!(found.as_ref().unwrap()[group], text[start..end]);
        }
    }
}

fn check_iterators(pattern: &Pattern, text: &[u8], spans: &[Vec<Span>]) {
    let budget = Budget::new();
    let budgeted = pattern.with_budget(&budget);
    let wholes: Vec<_> = spans.iter().map(|groups| groups[0]).collect();
    assert_eq!(Vec::from_iter(pattern.find_iter(text).map(span)), wholes);
    assert_eq!(Vec::from_iter(budgeted.find_iter(text).map(|found| span(found.unwrap()))), wholes);
    assert_eq!(Vec::from_iter(pattern.captures_iter(text).map(|found| groups(&found))), spans);
    let found = budgeted.captures_iter(text).map(|found| groups(&found.unwrap()));
    assert_eq!(Vec::from_iter(found), spans);
}

/// The text before, between and after the matches.
fn pieces<'t>(text: &'t [u8], spans: &[Vec<Span>]) -> Vec<&'t [u8]> {
    let starts = [0].into_iter().chain(spans.iter().map(|groups| groups[0].1));
    let ends = spans.iter().map(|groups| groups[0].0).chain([text.len()]);
    starts.zip(ends).map(|(start, end)| &text[start..end]).collect()
}

fn check_splits(pattern: &Pattern, text: &[u8], spans: &[Vec<Span>]) {
    let budget = Budget::new();
    let budgeted = pattern.with_budget(&budget);
    assert_eq!(Vec::from_iter(pattern.split(text)), pieces(text, spans));
    assert_eq!(Vec::from_iter(budgeted.split(text).map(Result::unwrap)), pieces(text, spans));
    for most in 0..4 {
        let mut expected = pieces(text, &spans[..spans.len().min(most.max(1) - 1)]);
        expected.truncate(most);
        assert_eq!(Vec::from_iter(pattern.splitn(text, most)), expected);
        assert_eq!(Vec::from_iter(budgeted.splitn(text, most).map(Result::unwrap)), expected);
    }
}

fn check_callback(pattern: &Pattern, text: &[u8], spans: &[Vec<Span>]) {
    let mut seen = Vec::new();
    let replaced = pattern.replace(text, |found: &Captures| {
        seen.push(groups(found));
        "#"
    });
    assert_eq!(replaced.unwrap().as_bytes(), pieces(text, spans).join(&b'#'));
    assert_eq!(seen, spans);

    let declined = pattern.replace(text, |_: &Captures| None::<&str>).unwrap();
    assert_eq!((declined.as_bytes(), declined.count()), (text, spans.len()));
}

fn check_string_functions(
    case: &Case,
    pattern: impl IntoPattern + Copy,
    start: usize,
    spans: &[Vec<Span>],
) {
    let text = &case.text[..];
    let reference = Reference::new(&case.pattern, case.ignore_case).unwrap();
    let slice = |&(start, end): &Span| Value::Text(&text[start..end]);
    let group_values = |groups: &Vec<Span>| -> Vec<Value> {
        let value = |(span, &is_position): (&Span, _)| {
            if is_position { Value::Position(span.0 + 1) } else { slice(span) }
        };
        groups[1..].iter().zip(reference.positions()).map(value).collect()
    };
    let values = spans.iter().map(|groups| match &groups[..] {
        [whole] => vec![slice(whole)],
        _ => group_values(groups),
    });
    let values = Vec::from_iter(values);
    let places = spans.iter().map(|groups| (groups[0].0 + 1, groups[0].1, group_values(groups)));
    let places = Vec::from_iter(places);

    let from_the_end = (start < text.len()).then(|| start as isize - text.len() as isize);
    for position in [start as isize + 1].into_iter().chain(from_the_end) {
        let found = string::find(text, pattern, position).unwrap();
        let found = found.map(|found| (found.start(), found.end(), found.groups().collect()));
        assert_eq!(found.as_ref(), places.first());

        let found = string::gfind(text, pattern, position).unwrap().map(Result::unwrap);
        let found = found.map(|found| (found.start(), found.end(), found.groups().collect()));
        assert_eq!(Vec::from_iter(found), places);

        let found = string::r#match(text, pattern, position).unwrap();
        assert_eq!(found.map(|found| found.iter().collect()).as_ref(), values.first());

        let found = string::gmatch(text, pattern, position).unwrap().map(Result::unwrap);
        assert_eq!(Vec::from_iter(found.map(|found| Vec::from_iter(found.iter()))), values);
    }
}

/// The same replacement, made in every way there is.
fn replacements<'t>(
    pattern: &Pattern,
    source: Option<&Vec<u8>>,
    text: &'t [u8],
    template: &[u8],
    limit: Option<usize>,
) -> Vec<Result<Replaced<'t>, Error>> {
    let budget = Budget::new();
    let budgeted = pattern.with_budget(&budget);
    let mut all = vec![
        pattern.replacen(text, limit.unwrap_or(usize::MAX), template),
        budgeted.replacen(text, limit.unwrap_or(usize::MAX), template),
        string::replace(text, pattern, template, limit),
    ];
    all.extend(source.map(|source| string::replace(text, source, template, limit)));
    if limit.is_none() {
        all.extend([pattern.replace(text, template), budgeted.replace(text, template)]);
    }
    all
}
