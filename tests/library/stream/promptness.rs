//! A match is given at the byte that decides it, and no sooner.

use aardio_pattern::{Pattern, PatternBuilder};

use super::{drain, pattern};

/// `marked` is a text with a `¦` after each byte that decides a match. It comes after nothing and
/// after a long chunk, a byte at a time and in one piece up to each mark.
fn check(pattern: &Pattern, marked: &str) {
    for padding in [0, 5000] {
        for size in [1, usize::MAX] {
            let mut stream = pattern.stream();
            let pieces: Vec<_> = marked.split('¦').collect();
            for (index, piece) in pieces.iter().enumerate() {
                let is_padded = index == 0 && !pattern.source().starts_with(b"^");
                let piece = "~".repeat(if is_padded { padding } else { 0 }) + piece;
                let mut chunks = piece.as_bytes().chunks(size).peekable();
                while let Some(chunk) = chunks.next() {
                    stream.feed(chunk).unwrap();
                    let is_due = chunks.peek().is_none() && index + 1 < pieces.len();
                    assert_eq!(drain(&mut stream), Ok(is_due.into()), "{pattern:?} in {marked}");
                }
            }
        }
    }
}

#[test]
fn a_match_comes_with_the_byte_that_decides_it() {
    for (source, marked) in [
        ("abc", "ab abc¦abc¦ab"),
        (r"\d+", "12 ¦345x¦6"),
        (r"\d{1,3}", "123¦45 ¦6"),
        (r"\r\n\r\n", "a\r\nb\r\n\r\n¦"),
        (r"\w+%()", "f(a, (b))¦ g(h(x) "),
        ("%()?", "(a(b)¦c)"),
        ("%<begin><end>", "begin begin end end¦ begin"),
        ("a.*?b", "axxb¦xaxb¦ax"),
        ("a.*b", "axxbxb"),
        ("a$", "a a"),
        ("^a", "a¦a"),
        (r"!\wab!\W", "ab ¦abc ab"),
        ("a<bc>?=", "abd abc¦"),
        ("a<bc>?!", "abc abd¦"),
        ("<abc>|<a>", "abc¦abd¦"),
        ("<a>|<abc>", "a¦bc"),
        (r"(\a+)=\1", "ab=ab¦ c="),
        (":", "a中¦é¦"),
        (r#""<<\\.>|[^"]>*""#, r#""a\"b"¦ "c"#),
        (r"/(?<=a)b/", "bab¦"),
        (r"/a+$/m", "aa\n¦a"),
        (r"/(?:ab)+?c/", "ababc¦"),
        (r"/a\b/", "aa ¦a"),
    ] {
        check(&pattern(source), marked);
    }
}

#[test]
fn a_character_counts_once_it_is_whole() {
    for (source, marked) in [("好+", "好好奶¦好"), ("%“”", "“a“b””¦"), (r"é.", "É😀¦é")]
    {
        let mut builder = PatternBuilder::new();
        check(&builder.unicode(true).case_insensitive(true).build(source).unwrap(), marked);
    }
}

#[test]
fn a_match_waits_for_an_earlier_one_that_is_undecided() {
    let mut stream = pattern(r"\w+%()").stream();
    stream.feed(&format!("f({}", "g(x) ".repeat(1000))).unwrap();
    assert_eq!((drain(&mut stream), stream.settled()), (Ok(0), 0));
    stream.finish();
    assert_eq!(drain(&mut stream), Ok(1000));
}
