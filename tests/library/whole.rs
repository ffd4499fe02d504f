//! `whole_words` and `whole_lines`.

use aardio_pattern::{Pattern, PatternBuilder, Syntax};

fn words(source: &str) -> Pattern {
    PatternBuilder::new().whole_words(true).build(source).unwrap()
}

fn lines(source: &str) -> Pattern {
    PatternBuilder::new().whole_lines(true).build(source).unwrap()
}

fn marked(pattern: &Pattern, text: &str) -> String {
    pattern.replace(text, r"[\0]").unwrap().as_bstr().to_string()
}

#[test]
fn a_whole_word_has_no_word_character_on_either_side() {
    for (source, text, expected) in [
        ("cat", "cat cats _cat cat9 (cat)", "[cat] cats _cat cat9 ([cat])"),
        (r"\-2", "-2 1-2 (-2)", "[-2] 1-2 ([-2])"),
        ("кот", "кот котёнок «кот»", "[кот] котёнок «[кот]»"),
        ("cafe", "cafe\u{301} 你cafe cafe。", "cafe\u{301} 你cafe [cafe]。"),
        (".", "a — 中", "[a] — 中"),
        ("<@a.b@>", "a.b a.bc", "[a.b] a.bc"),
        ("", "a  b", "a [] b"),
        ("^a", "a a", "[a] a"),
        ("^a", "ab a", "ab a"),
        ("a$", "a ba", "a ba"),
        ("a$", "a b a", "a b [a]"),
        (r"(\a)\1", "aa aab", "[aa] aab"),
        // The matcher goes back into the pattern for an end that is whole.
        ("<ab>|<abc>", "abc", "[abc]"),
        (r"\a+?", "abc", "[abc]"),
        ("a.*b", "a b bc", "[a b] bc"),
    ] {
        assert_eq!(marked(&words(source), text), expected, "{source}");
    }
}

#[test]
fn a_whole_line_ends_before_lf_or_crlf() {
    assert_eq!(marked(&lines("a"), "a\nab\nba\na\r\na\rb\na"), "[a]\nab\nba\n[a]\r\na\rb\n[a]");
    assert_eq!(marked(&lines(r"^\a+?$"), "abc"), "[abc]");
    assert_eq!(marked(&lines(r"a\nb"), "a\nb\na\nbc"), "[a\nb]\na\nbc");
    assert_eq!(&lines(r"(\a+)=(\d)").captures("a=12\nb=3").unwrap()[1], b"b");
}

#[test]
fn an_explanation_has_the_tests_in_it() {
    assert!(words("a").explain().contains("no letter, digit or `_` just behind"));
    assert!(words("a").explain_match("ab").unwrap().contains("no letter, digit or `_` just ahead"));
    assert!(lines("a").explain_match("ab").unwrap().contains("reached byte 1"));
}

#[test]
fn agrees_with_lookaround_in_a_regular_expression() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut builder = PatternBuilder::new();
    builder.syntax(Syntax::EcmaScript);
    // Each means the same in both syntaxes, on texts without a line break under `.`.
    let items = ["a", "b", " ", "a+", "b*", "[ab]+?", r"\w+", r"\s", r"\W?", "(ab)", r"\S{2,}"];
    for _ in 0..400 {
        let source: String =
            (0..rng.usize(1..4)).map(|_| items[rng.usize(..items.len())]).collect();
        let pieces = ["a", "b", "ab", " ", "-", "\n", "\r\n"];
        let text: String = (0..rng.usize(..300)).map(|_| pieces[rng.usize(..7)]).collect();
        let spans = |pattern: Pattern| -> Vec<_> {
            pattern.find_iter(&text).map(|found| found.range()).collect()
        };
        let expected = spans(builder.build(format!(r"(?<!\w){source}(?!\w)")).unwrap());
        assert_eq!(spans(words(&source)), expected, "{source} in {text:?}");
        assert_eq!(spans(builder.clone().whole_words(true).build(&source).unwrap()), expected);
        let expected = spans(builder.build(format!(r"(?<![^\n]){source}(?=\r?\n|$)")).unwrap());
        assert_eq!(spans(lines(&source)), expected, "{source} in {text:?}");
        assert_eq!(spans(builder.clone().whole_lines(true).build(&source).unwrap()), expected);
    }
}
