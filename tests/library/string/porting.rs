//! The functions that aardio's own library code relies on.

use std::collections::HashMap;

use aardio_pattern::string::{self, ASSIGNMENT, LINE_BREAK, VARIABLE};
use aardio_pattern::{Budget, Captures, ErrorKind, Pattern};
use bstr::ByteSlice;

use super::{assert_replaced, failure};

fn table(text: &str, between: &str, separator: &str, comments: bool) -> String {
    let pairs = string::table(text, between, separator, comments).unwrap().map(Result::unwrap);
    pairs.map(|(key, value)| format!("[{}|{}]", key.as_bstr(), value.as_bstr())).collect()
}

#[test]
fn table_splits_each_line_once() {
    let read = |text, comments| table(text, ASSIGNMENT, LINE_BREAK, comments);
    assert_eq!(read("a = 1=2\r\nnone\n#b=2\n;c=3\nd:\t\n=e", false), "[a|1=2][d|][|e]");
    assert_eq!(read("a=x \t; y\nb=#fff\nc=u#v #w", false), "[a|x \t; y][b|#fff][c|u#v #w]");
    assert_eq!(read("a=x \t; y\nb=#fff\nc=u#v #w", true), "[a|x][b|#fff][c|u#v]");
    assert_eq!(table("a= #x&b=2", "=", "&", true), "[a|][b|2]");
    assert_eq!(read("", true), "");
}

#[test]
fn crlf_writes_each_break_alike() {
    assert_replaced(string::crlf("a\r\nb\nc\r\r\nd", "|", None), "a|b|c||d", 4);
    assert_replaced(string::crlf("a", "|", Some(1)), "a", 0);
    for (blank, expected) in [(0, "a|b|c| "), (1, "|a||b||c| "), (2, "||a|||b|||c| ")] {
        assert_replaced(string::crlf("\na\n\n \t\r\n\rb\n\nc\n ", "|", Some(blank)), expected, 8);
    }
    assert_replaced(string::crlf("a\n\nb", "", Some(usize::MAX)), "ab", 2);
    assert_eq!(failure(string::crlf("\n", "|", Some(usize::MAX))), Some(ErrorKind::OutOfMemory));
}

#[test]
fn expand_goes_on_until_nothing_matches() {
    let names =
        HashMap::from([("a", "%b%%b%"), ("b", "x"), ("self", "%self%"), ("more", "%more%.")]);
    let expand = |text| string::expand(text, VARIABLE, &names, 10, 100);
    assert_replaced(expand("%a%-%none%-50%"), "xx--50%", 4);
    assert_replaced(expand("%none%"), "", 1);
    assert!(expand("%self%").unwrap_err().to_string().contains("replaced by itself"));
    assert!(expand("%more%").unwrap_err().to_string().contains("after 10 rounds"));
    assert!(
        string::expand("a", "a", "aa", 99, 50).unwrap_err().to_string().contains("past 50 bytes")
    );
    let only_b = |found: &Captures| (&found[0] == b"b").then_some("-");
    assert_replaced(string::expand("abab", r"\a", only_b, 1, 9), "--", 4);
}

#[test]
fn expand_reads_the_environment() {
    // Cargo sets this for the tests that it runs.
    let expected = std::env::var("CARGO_PKG_NAME").unwrap_or_default();
    let text = "%CARGO_PKG_NAME%%a=b%%\0%";
    assert_replaced(string::expand(text, VARIABLE, string::environment, 9, 99), &expected, 3);
}

#[test]
fn by_priority_an_earlier_keep_pattern_wins_wherever_it_starts() {
    let dashes =
        |text, keep: &[&str]| string::replace_unmatched_by_priority(text, r"\d", "-", keep);
    assert_replaced(dashes("'1 (2') '3' 4", &["%()", "%''"]), "'- (2') '3' -", 2);
    assert_replaced(dashes("'1 (2') '3' 4", &["%''", "%()"]), "'1 (2') '3' -", 1);
    assert_replaced(dashes("12(3)45", &["%()", r"^\d"]), "1-(3)4-", 2);
    assert_replaced(dashes("1a2", &["x*", "a"]), "-a-", 2);
    assert_replaced(dashes("1(2)", &[]), "-(-)", 2);
    assert_replaced(dashes("", &["a"]), "", 0);
    assert_replaced(dashes("1", &vec!["a"; 20_000]), "-", 1);
}

#[test]
fn by_priority_is_linear_and_shares_each_budget() {
    let text = "'#'1".repeat(20_000);
    let replace = |steps| {
        let budget = Budget::new().steps(steps);
        let keep = ["%''", r"#\N*"].map(|keep| (Pattern::new(keep).unwrap(), budget.clone()));
        string::replace_unmatched_by_priority(&text, "1", "2", keep)
            .map(|replaced| replaced.count())
    };
    assert_eq!(replace(50 * text.len() as u64), Ok(20_000));
    assert_eq!(failure(replace(500)), Some(ErrorKind::OutOfSteps));
}
