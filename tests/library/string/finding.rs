use aardio_pattern::string::{self, LINE_BREAK, Value};
use aardio_pattern::{ErrorKind, Pattern};

use super::{all, failure, spelled};

fn span(text: &str, pattern: &str, start: isize) -> Option<(usize, usize)> {
    string::find(text, pattern, start).unwrap().map(|found| (found.start(), found.end()))
}

#[test]
fn a_start_counts_from_one_or_from_the_end() {
    let starts = [(1, 1), (2, 2), (3, 3), (0, 1), (-1, 3), (-3, 1), (-4, 1), (isize::MIN, 1)];
    for (start, position) in starts {
        assert_eq!(span("abc", ".", start), Some((position, position)), "from {start}");
    }
    assert_eq!(span("abc", ".", 4), None);
    assert_eq!(span("abc", "", 4), Some((4, 3)));
    assert_eq!(span("abc", "", 5), None);
    assert_eq!(span("abc", "", isize::MAX), None);
    assert_eq!(span("", "", -1), Some((1, 0)));
}

#[test]
fn a_caret_holds_at_the_start_and_a_boundary_looks_behind_it() {
    assert_eq!(span("ab", "^b", 2), Some((2, 2)));
    assert_eq!(span("ab", "^b", 1), None);
    assert_eq!(span("ab c", r"!\w.", 2), Some((4, 4)));
}

#[test]
fn find_gives_groups_only_if_there_are_some() {
    assert_eq!(string::find("ab", "b", 1).unwrap().unwrap().groups().len(), 0);
    let found = string::find("xab", "(a)()(b)", 2).unwrap().unwrap();
    let groups: Vec<_> = found.groups().collect();
    assert_eq!(groups, [Value::Text(b"a"), Value::Position(3), Value::Text(b"b")]);
}

#[test]
fn positions_in_characters() {
    let chars = |text: &[u8], pattern: &[u8]| {
        string::find(text, pattern, 1).unwrap().unwrap().char_positions()
    };
    let text = "é中😀x".as_bytes();
    assert_eq!(chars(text, b":+"), (1, 3));
    assert_eq!(chars(text, b"x"), (4, 4));
    assert_eq!(chars(text, b"$"), (5, 4));
    assert_eq!(chars(text, b"\xB8"), (2, 2), "the middle byte of a character");
    assert_eq!(chars(text, b"\xAD\xF0"), (2, 3), "parts of two characters");
    assert_eq!(chars(b"\xE4\xB8x", b"x"), (3, 3), "a cut character is its bytes");
    assert_eq!(chars(b"", b""), (1, 0));
}

#[test]
fn match_gives_the_groups_or_else_the_match() {
    let matched = |pattern| string::r#match("k=12", pattern, 1).unwrap().map(spelled);
    assert_eq!(matched(r"\d+").unwrap(), "12");
    assert_eq!(matched(r"((\a)=)(\d+)()").unwrap(), "k=,k,12,5");
    assert_eq!(matched("x"), None);
    let values = string::r#match("ab", "(a)(b)", 1).unwrap().unwrap();
    assert_eq!((values.get(2), values.get(usize::MAX)), (None, None));
}

#[test]
fn gfind_and_gmatch_iterate_from_a_start() {
    let found = string::gfind("a1 b22 c3", r"\a(\d+)", -6).unwrap().map(Result::unwrap);
    let found: Vec<_> = found.map(|f| (f.start(), f.end(), f.groups().next().unwrap())).collect();
    assert_eq!(found, [(4, 6, Value::Text(b"22")), (8, 9, Value::Text(b"3"))]);
    assert_eq!(all(string::gmatch("a=1 b=2", r"(\a)=(\d)", 1)), ["a,1", "b,2"]);
    assert_eq!(all(string::gmatch("a1", r"\d*", 1)), ["", "1", ""]);
    assert_eq!(all(string::gmatch("aaa", "^a", 2)), ["a"]);
    assert_eq!(all(string::gmatch("", "()", 1)), ["1"]);
    assert!(all(string::gmatch("a", "", 3)).is_empty());
}

#[test]
fn each_matches_once_in_each_line() {
    assert_eq!(all(string::each("1 2\r\nx\n3\r4", r"\d", LINE_BREAK)), ["1", "3", "4"]);
    assert_eq!(all(string::each("a=1;#;b=2", r"^(\a)=(\d)$", ";")), ["a,1", "b,2"]);
    assert_eq!(all(string::each("a\n\nb", "^.*$", LINE_BREAK)), ["a", "", "b"]);
    assert_eq!(all(string::each("a;b", ".+", "(;)$")), ["a;", "b"]);
    assert_eq!(all(string::each("xa\nxxa", "()a", LINE_BREAK)), ["2", "3"]);
    assert!(all(string::each("", "", LINE_BREAK)).is_empty());
}

#[test]
fn cmp_match_ignores_ascii_case_only() {
    let cases = [
        ("Hello", "^hel+O$", true),
        ("A+B", "a+b", true),
        ("[A", "[a", true),
        ("", "", true),
        ("É", "é", false),
        ("a", r"\u", false),
        ("abc", "d", false),
    ];
    for (text, pattern, expected) in cases {
        assert_eq!(string::cmp_match(text, pattern), Ok(expected), "{pattern} in {text}");
    }
    assert_eq!(string::cmp_match("xAB", &Pattern::new("ab").unwrap()), Ok(true));
}

#[test]
fn a_wrong_pattern_fails_at_the_call_even_for_an_empty_text() {
    let failures = [
        failure(string::compile("[")),
        failure(string::find("", "[", 9)),
        failure(string::r#match("", "[", 1)),
        failure(string::gfind("", "[", 1)),
        failure(string::gmatch("", "[", 1)),
        failure(string::cmp_match("", "[")),
        failure(string::split_ex("", "[", Some(0), 1)),
        failure(string::lines("", "[", None)),
        failure(string::each("", "[", ",")),
        failure(string::each("", "a", "[")),
        failure(string::replace("", "[", "", Some(0))),
        failure(string::repline("", "[", "", None)),
        failure(string::replace_unmatched("", "[", "", ["a"])),
        failure(string::replace_unmatched("", "a", "", ["["])),
        failure(string::replace_until_stable("", "[", "", 1, 1)),
        failure(string::reduce("", ["a", "["])),
        failure(string::search("", ["a", "["])),
        failure(string::reduce_replace("", ["a", "["], "")),
    ];
    assert_eq!(failures, failures.map(|_| Some(ErrorKind::UnclosedSet)));
}
