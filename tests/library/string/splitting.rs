use aardio_pattern::string::{self, LINE_BREAK};
use aardio_pattern::{PatternBuilder, string::IntoPattern};

/// The pieces, each in brackets; a separator piece in braces.
fn split(text: &str, separator: impl IntoPattern, max: Option<usize>, start: isize) -> String {
    let pieces = string::split_ex(text, separator, max, start).unwrap().map(Result::unwrap);
    pieces
        .map(|piece| match piece.is_separator() {
            true => format!("{{{}}}", piece.as_bstr()),
            false => format!("[{}]", piece.as_bstr()),
        })
        .collect()
}

#[test]
fn empty_pieces_are_kept_but_an_empty_text_has_none() {
    assert_eq!(split(",a,,b,", ",", None, 1), "[][a][][b][]");
    assert_eq!(split("a", ",", None, 1), "[a]");
    assert_eq!(split("ab", "", None, 1), "[][a][b][]");
    for separator in [",", "", "^(,)$"] {
        assert_eq!(split("", separator, None, 1), "");
    }
}

#[test]
fn the_default_separator_is_any_line_break() {
    assert_eq!(split("a\nb\r\nc\r\r\nd\re\r\rf\n", LINE_BREAK, None, 1), "[a][b][c][d][e][][f][]");
}

#[test]
fn anchors_are_flags() {
    let cases = [
        ("(;)", "[a][b][]"),
        ("(;)$", "[a;][b;][]"),
        ("^(;)", "[a][;b][;]"),
        ("^(;)$", "[a]{;}[b]{;}[]"),
        (";$", "[a;][b;][]"),
        ("^;$", "[a]{;}[b]{;}[]"),
        ("^();$", "[a]{}[b]{}[]"),
        (r";\$", "[a;b;]"),
        ("@;$", "[a;b;]"),
    ];
    for (separator, pieces) in cases {
        assert_eq!(split("a;b;", separator, None, 1), pieces, "at {separator}");
    }
}

#[test]
fn a_flag_keeps_only_group_one() {
    assert_eq!(split("a ; b", " (;)( )$", None, 1), "[a;][b]");
    assert_eq!(split("a ; b", "^ (;) ", None, 1), "[a][;b]");
    assert_eq!(split("a ; b", "^ (;) $", None, 1), "[a]{;}[b]");
}

#[test]
fn max_bounds_the_pieces_and_the_last_is_the_rest() {
    let cases = [
        (";", ["", "[a;b;c]", "[a][b;c]", "[a][b][c]", "[a][b][c]"]),
        ("(;)$", ["", "[a;b;c]", "[a;][b;c]", "[a;][b;][c]", "[a;][b;][c]"]),
        ("^(;)", ["", "[a;b;c]", "[a][;b;c]", "[a][;b][;c]", "[a][;b][;c]"]),
        ("^(;)$", ["[a;b;c]", "[a;b;c]", "[a]{;}[b;c]", "[a]{;}[b;c]", "[a]{;}[b]{;}[c]"]),
    ];
    for (separator, by_max) in cases {
        for (max, pieces) in by_max.into_iter().enumerate() {
            assert_eq!(split("a;b;c", separator, Some(max), 1), pieces, "{max} at {separator}");
        }
    }
}

#[test]
fn a_start_drops_what_is_before_it() {
    assert_eq!(split("a;b;c", ";", None, 3), "[b][c]");
    assert_eq!(split("a;b;c", "^(;)", None, -2), "[][;c]");
    assert_eq!(split("a;b;c", ";", None, -9), "[a][b][c]");
    assert_eq!(split("a;b;c", ";", None, 6), "");
    assert_eq!(split("a;b;c", ";", None, isize::MAX), "");
}

#[test]
fn a_compiled_separator_keeps_its_options_and_has_flags_too() {
    let separator = PatternBuilder::new().case_insensitive(true).build("(x)$").unwrap();
    assert_eq!(split("aXbxc", &separator, None, 1), "[aX][bx][c]");
    assert!(!separator.is_match("aXb"));
}

#[test]
fn lines_marks_separators() {
    let lines = string::lines("a;b;c", "^(;)$", Some(2)).unwrap().map(Result::unwrap);
    let lines: Vec<_> = lines.map(|line| (line.as_bytes().len(), line.is_separator())).collect();
    assert_eq!(lines, [(1, false), (1, true), (3, false)]);
}

#[test]
fn pieces_under_any_flag_add_up_to_the_text() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..2_000 {
        let text: String =
            (0..random.usize(..9)).filter_map(|_| random.choice(["a", ";", ","])).collect();
        let body = random.choice([";", "[;,]+", ";*", "a;", "!a"]).unwrap();
        let max = random.bool().then(|| random.usize(1..5));
        for separator in [format!("^({body})"), format!("({body})$"), format!("^({body})$")] {
            let joined = split(&text, &separator, max, 1).replace(['[', ']', '{', '}'], "");
            assert_eq!(joined, text, "{max:?} at {separator}");
        }
    }
}
