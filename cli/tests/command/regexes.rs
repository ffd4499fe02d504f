//! `--syntax` and `--flags`.

use aardio_pattern::{PatternBuilder, Syntax};

use crate::json::objects;
use crate::support::{Outcome, gbk, pipe, random_text};

fn ecmascript(input: impl AsRef<[u8]>, args: &[&str]) -> Outcome {
    pipe(input, &[&["--syntax", "ecmascript"], args].concat())
}

#[test]
fn each_syntax_has_its_own_spelling() {
    let text = "aabab 12:30\n";
    pipe(text, &["--syntax", "aardio", "-o", "<ab>+"]).prints("abab\n");
    pipe(text, &["--syntax", "ox", "-o", "(:ab)+"]).prints("abab\n");
    ecmascript(text, &["-o", r"(?:ab)+|\d+:\d+"]).prints("abab\n12:30\n");
    ecmascript(text, &["-o", r"\p{L}+"]).prints("aabab\n");
    ecmascript("AB\n", &["-S", r"a\p{L}"]).prints("AB\n");
    ecmascript(text, &["--flags", "v", "-o", r"[\p{N}--[12]]+"]).prints("30\n");
}

#[test]
fn flags_are_an_option_and_slashes_are_characters() {
    ecmascript("/a/i\nA\n", &["/a/i"]).prints("/a/i\n");
    ecmascript("A/b\n", &["--flags", "i", "a/B"]).prints("A/b\n");
    ecmascript("x\na\nb\n", &["-Uo", "--flags", "ms", "^a.b$"]).prints("a\nb\n");
    ecmascript("12 3\n", &["-o", "--flags", "y", r"\d"]).prints("1\n2\n");
    pipe("中\n中文\n", &["--syntax", "ox", "--flags", "up", "."]).prints("中\n");
    ecmascript("", &["--flags", "p", "a"]).fails("no flag `p`");
    pipe("", &["--flags", "i", "a"]).fails("--syntax");
}

#[test]
fn several_patterns_keep_their_anchors() {
    ecmascript("aaaa\n", &["-o", "-e", "a", "-e", "^aa"]).prints("a\na\na\na\n");
    ecmascript("abbb\n", &["-o", "-e", "ab", "-e", "^x|b+"]).prints("ab\nbb\n");
}

#[test]
fn text_that_is_not_utf8_is_pointed_out() {
    ecmascript(gbk("中\n"), &["^.$"]).ends(1, "", "-E gbk");
}

#[test]
fn a_group_that_took_no_part_is_null() {
    let found = objects("b\n", &["--syntax", "ecmascript", "(a)|(b)"]);
    let groups = &found[0]["data"]["submatches"][0]["groups"];
    assert!(groups[0].is_null() && groups[1]["match"]["text"] == "b", "{groups}");
}

#[test]
fn templates_mean_what_they_do_in_the_library() {
    let mut rng = fastrand::Rng::with_seed(5);
    let pieces = ["$", "$", "$", "&", "`", "'", "0", "1", "2", "<n>", "<", ">", "\\"];
    let text = "xaby b";
    for source in ["b", "(a)?(b)", "(?<n>a)(b)", "()()()()()()()()()(a)(b)"].repeat(40) {
        let template = random_text(&mut rng, &pieces, 8);
        let pattern = PatternBuilder::new().syntax(Syntax::EcmaScript).build(source).unwrap();
        let replaced = pattern.replace(text, &template).unwrap();
        ecmascript(text, &["--no-warnings", source, "-r", &template])
            .prints([replaced.as_bytes(), b"\n"].concat());
    }
}

#[test]
fn pcre_reads_what_ecmascript_would_misread() {
    let misread = [
        ("^[[:alpha:]]+$", "Hello\n", "Hello\n"),
        (r"\[([^]]+)\]", "a [x y]\n", "[x y]\n"),
        (r"\d{,2}-", "12-ab\n", "12-\n"),
    ];
    for (source, text, found) in misread {
        pipe(text, &["-oP", source]).prints(found);
        ecmascript(text, &["-o", source]).ends(1, "", "`pcre`");
    }
    pipe(
        "Port = 80\n",
        &["--syntax", "pcre", r"(?i)(?P<key>port)\h*=\h*\K\d++", "-r", r"${key}\t\1"],
    )
    .prints("Port = Port\tPort\n");
    pipe("ab\n", &["-P", "--flags", "x", "a b # two letters"]).prints("ab\n");
    pipe("AB\n", &["-SP", r"\A(?P<Name>a)\x{42}\Z"]).prints("AB\n");
    pipe("AB\n", &["-SP", r"\QAb"]).finds_nothing();
    pipe("a1\n", &["-P", "--syntax", "aardio", "-o", r"\a"]).prints("a\n");
    pipe("", &["-P", r"\((?R)*\)"]).fails("%()");
}

#[test]
fn pcre_is_translated_and_compared() {
    pipe("", &["-P", "--from-regex", r"\Afoo\z"]).prints("^foo$\n");
    pipe("", &["--from-regex", r"\Afoo\z"]).ends(0, "Afooz\n", "`pcre`");
    pipe("", &["-P", "--other-syntax", "aardio", "--compare", "[[:alpha:]]++", r"\a+"])
        .prints("they match the same whole texts\n");
}
