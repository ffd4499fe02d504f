//! Runs every example in `PATTERNS.md`, and keeps the Chinese pages in step with the English ones.

use std::collections::BTreeSet;

use aardio_pattern::string::Values;
use aardio_pattern::{Pattern, PatternBuilder};

use crate::support::cases::{self, Expected};
use crate::support::compare::{kind_name, span};
use crate::support::manual::{self, Example, Role};

fn check(example: &Example) {
    let place = format!("line {}: {}", example.line, example.pattern);
    let built = PatternBuilder::new().case_insensitive(example.ignore_case).build(&example.pattern);
    if example.role == Role::Refused {
        assert_eq!(Some(kind_name(&built.expect_err(&place))), example.error, "{place}");
        return;
    }
    let (pattern, text) = (built.expect(&place), example.text.as_ref().expect(&place));
    if let Some(template) = &example.template {
        let replaced = pattern.replace(text, template.as_str()).expect(&place);
        assert_eq!(replaced.to_str().ok(), example.result.as_deref(), "{place}");
    } else {
        assert_eq!(Some(pattern.find_iter(text).map(span).collect()), example.matches, "{place}");
    }
    if let Some(groups) = &example.groups {
        let values = Values::from(pattern.captures(text).expect(&place));
        assert_eq!(
            &Vec::from_iter(values.iter().map(|value| value.to_string())),
            groups,
            "{place}"
        );
    }
}

#[test]
fn every_example_holds() {
    [manual::TEXT, manual::CHINESE]
        .into_iter()
        .flat_map(manual::examples_in)
        .for_each(|one| check(&one));
}

#[test]
fn both_manuals_have_the_same_examples() {
    let [english, chinese] = [manual::TEXT, manual::CHINESE].map(manual::examples_in);
    assert_eq!(english.len(), chinese.len());
    for (english, chinese) in english.into_iter().zip(chinese) {
        assert_eq!(Example { line: chinese.line, ..english }, chinese);
    }
}

#[test]
fn both_readmes_have_the_same_code_figures_and_pages() {
    let parts = |readme: &str| {
        let all = |source| {
            Vec::from_iter(
                Pattern::new(source).unwrap().find_iter(readme).map(|found| found.to_string()),
            )
        };
        let without_comments = |block: String| {
            Pattern::new(r" +# \N*").unwrap().replace(&block, "").unwrap().as_bstr().to_string()
        };
        let blocks = Vec::from_iter(all("```.*?```").into_iter().map(without_comments));
        [blocks, all(r"\d+<[.,]\d+>*"), all(r"docs/\w+\.md")].map(BTreeSet::from_iter)
    };
    assert_eq!(parts(include_str!("../../README.md")), parts(include_str!("../../README.zh.md")));
}

/// A mistyped heading would otherwise leave a table unchecked.
#[test]
fn every_table_row_has_an_example() {
    let examples = manual::examples();
    let mut in_body = false;
    for (row, line) in manual::TEXT.lines().zip(1..) {
        in_body &= row.starts_with('|');
        let has_example = examples.iter().any(|example| example.line == line);
        assert_eq!(has_example, in_body, "PATTERNS.md:{line}");
        in_body |= row.starts_with("| ---");
    }
}

#[test]
fn every_kind_of_wrong_pattern_has_an_example() {
    let examples = manual::examples();
    for case in cases::own() {
        if let Expected::BadPattern { kind, .. } = case.expected {
            assert!(examples.iter().any(|example| example.error.as_ref() == Some(&kind)), "{kind}");
        }
    }
}
