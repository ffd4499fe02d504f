use std::borrow::Cow;
use std::collections::HashMap;

use aardio_pattern::string::{self, replace, replace_unmatched, replace_until_stable, repline};
use aardio_pattern::{Captures, Error, ErrorKind};

use super::{assert_replaced, failure};

#[test]
fn replace_stops_at_its_limit() {
    for (limit, text, count) in [(0, "aaa", 0), (1, "baa", 1), (2, "bba", 2), (9, "bbb", 3)] {
        assert_replaced(replace("aaa", "a", "b", Some(limit)), text, count);
    }
    assert_replaced(replace("", "", "x", None), "x", 1);
    assert_replaced(replace("ab", "", "-", None), "-a-b-", 3);
}

#[test]
fn a_map_or_a_closure_may_decline() {
    assert_replaced(replace("a b", r"\a", &HashMap::from([("a", "1")]), None), "1 b", 2);
    let only_b = |found: &Captures| (&found[0] == b"b").then_some(r"\0");
    assert_replaced(replace("a b", r"\a", only_b, None), r"a \0", 2);
    assert_replaced(repline("a\nb", r"\a", only_b, None), "a\n\\0", 2);
}

#[test]
fn repline_works_within_lines_that_are_not_empty() {
    assert_replaced(repline("aa\r\n\naa\raa", "a", "b", Some(1)), "ba\r\n\nba\rba", 3);
    assert_replaced(repline("a\n\nb\n", "$", ";", None), "a;\n\nb;\n", 2);
    assert_replaced(repline("a \n b", r"\s+", "_", None), "a_\n_b", 2);
    assert_replaced(repline("xa\nxxa", "()a", r"\1", None), "x2\nxx3", 2);
    assert_replaced(repline("a", "a", "b", Some(0)), "a", 0);
    assert_replaced(repline("", "", "b", None), "", 0);
}

#[test]
fn replace_unmatched_leaves_what_is_kept() {
    let dashes = |text, keep: &[&str]| replace_unmatched(text, r"\d", "-", keep.iter());
    assert_replaced(dashes("1(2)3", &["%()"]), "-(2)-", 2);
    assert_replaced(dashes("(1)(2)", &["%()"]), "(1)(2)", 0);
    assert_replaced(dashes("1(2)3", &[]), "-(-)-", 3);
    assert_replaced(dashes("", &["%()"]), "", 0);
    assert_replaced(dashes("1a2", &["x*"]), "-a-", 2);
    assert_replaced(dashes("12", &[r"^\d"]), "1-", 1);
    assert_replaced(dashes("1'2'3(4)5", &["%()", "%''"]), "-'2'-(4)-", 3);
}

#[test]
fn the_keep_pattern_that_matches_first_wins() {
    let dashes = |text, keep: [&str; 2]| replace_unmatched(text, r"\d", "-", keep);
    assert_replaced(dashes("'(' 1 (2) 3)", ["%()", "%''"]), "'(' - (2) -)", 2);
    assert_replaced(dashes("a12", ["a1", "a12"]), "a1-", 1);
    assert_replaced(dashes("a12", ["a12", "a1"]), "a12", 0);
}

#[test]
fn a_match_never_reaches_into_what_is_kept() {
    assert_replaced(replace_unmatched("a(b)c", ".+", r"<\0>", ["%()"]), "<a>(b)<c>", 2);
}

#[test]
fn replace_until_stable_counts_the_rounds_that_change_the_text() {
    let unwrap = |rounds| replace_until_stable("((()))", r"\(\)", "", rounds, 100);
    assert_replaced(unwrap(3), "", 3);
    assert_replaced(unwrap(usize::MAX), "", 3);
    assert_eq!(failure(unwrap(2)), Some(ErrorKind::NotStable));
    assert_replaced(replace_until_stable("aa", "a", "a", 0, 0), "aa", 0);
    let swaps = replace_until_stable("ab", "(.)(.)", r"\2\1", 50, 100).unwrap_err();
    assert!(swaps.to_string().contains("after 50 rounds"), "{swaps}");
}

#[test]
fn replace_until_stable_limits_growth_only() {
    let grow = |max_len| replace_until_stable("aa", "a", "bb", 9, max_len);
    assert_replaced(grow(4), "bbbb", 2);
    assert!(grow(3).unwrap_err().to_string().contains("past 3 bytes"));
    assert_replaced(replace_until_stable("aaaa", "aa", "a", 9, 0), "a", 3);
}

/// Each replacing function on `aa`, with a fresh replacer.
macro_rules! every_replacement {
    ($pattern:expr, $with:expr) => {
        [
            replace("aa", $pattern, $with, None),
            repline("aa", $pattern, $with, None),
            replace_unmatched("aa", $pattern, $with, ["y"]),
            replace_until_stable("aa", $pattern, $with, 9, 9),
            string::reduce_replace("aa", [".+", $pattern], $with),
        ]
    };
}

#[test]
fn an_unchanged_text_is_borrowed() {
    for result in every_replacement!("x", "y") {
        assert!(matches!(result.unwrap().into_text(), Cow::Borrowed(b"aa")));
    }
}

#[test]
fn a_wrong_template_fails_even_without_a_match() {
    for result in every_replacement!("(x)", r"\2") {
        assert_eq!(failure(result), Some(ErrorKind::InvalidGroupReference));
    }
}

#[test]
fn a_closure_that_fails_is_not_called_again() {
    let mut calls = 0;
    let results = every_replacement!("a", |_: &Captures| -> Result<&str, Error> {
        calls += 1;
        string::compile("(").map(|_| "")
    });
    assert_eq!(calls, results.len());
    assert_eq!(results.map(failure), [Some(ErrorKind::UnclosedGroup); 5]);
}
