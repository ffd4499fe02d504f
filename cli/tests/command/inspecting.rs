//! `--compare` and `--from-regex`.

use crate::support::pipe;

const SAME: &str = "they match the same whole texts\n";

#[test]
fn comparing() {
    pipe("", &["--compare", "(a|b)*", "(a*b*)*", "--syntax", "ecmascript"]).prints(SAME);
    pipe("", &["--compare", r"\d+", r"\x+"]).ends(1, "only the second matches \"a\"\n", "");
    pipe("", &["--compare", r"-?\n", r"-\n"]).ends(1, "only the first matches \"\\n\"\n", "");
    pipe("", &["-i", "--compare", "a", "A"]).prints(SAME);
    let mixed = ["--compare", "[aA]+", "a+", "--other-syntax", "ecmascript", "--flags", "im"];
    pipe("", &mixed).prints(SAME);
    pipe("", &["--unicode", "--compare", ".", r"\i|:"]).prints(SAME);
}

#[test]
fn what_cannot_be_compared_is_an_error() {
    pipe("", &["--compare", "a", "a%()"]).fails("nested pairs\n    a%()\n     ^^^\n");
    pipe("", &["--compare", "a", "(a"]).fails("the second pattern: this group has no closing");
    pipe("", &["--compare", "a"]).fails("2 values required");
    pipe("", &["--compare", "a", "b", "file"]).fails("cannot be used with");
    pipe("", &["--compare", "a", "b", "--flags", "m"]).fails("--flags needs");
}

#[test]
fn translating() {
    pipe("", &["--from-regex", r"\b(jpe?g|png)\b"]).prints("!\\w(<jpe?g>|<png>)!\\W\n");
    pipe("", &["--from-regex", "-?ab", "--flags", "i"]).prints("-?<@@ab@>\n");
    pipe("", &["--no-warnings", "--from-regex", "[^a]"]).ends(0, "[^a]\n", "needs character mode");
    pipe("", &["--from-regex", "^.+"]).ends(
        0,
        "^[^\\n\\r\u{2028}\u{2029}]+\n",
        "\n    ^[^\\n\\r]+\n",
    );
    pipe("", &["--from-regex", r"\x1B"]).ends(0, "\x1B\n", "invisible characters");
    pipe("", &["--from-regex", "/a/i"]).ends(0, "/a/i\n", "slashes are taken as text");
    pipe("", &["--from-regex", "x(ab)+"]).fails("or none\n    x(ab)+\n     ^^^^\n");
}
