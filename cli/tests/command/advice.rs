//! Warnings and `--explain`.

use aardio_pattern::Pattern;

use crate::support::pipe;

#[test]
fn warnings_go_to_standard_error_unless_switched_off() {
    let warning = Pattern::new("12:30").unwrap().warnings()[0].to_string();
    pipe("12:30\n", &["12:30"]).ends(1, "", &format!("apat: warning: {warning}\n"));
    pipe("12:30\n", &["12:30", "--no-warnings"]).finds_nothing();
    pipe("12:30\n", &["12:30", "--deny-warnings"]).fails(r"12\:30");
    pipe("12:30\n", &[r"12\:30", "--deny-warnings"]).prints("12:30\n");
}

#[test]
fn a_template_has_warnings_too() {
    pipe("a\n", &["(a)", "-r", "$1"]).ends(0, "$1\n", r"\1");
    pipe("a\n", &["(a)", "-r", "$1", "--deny-warnings"]).fails(r"\1");
}

#[test]
fn a_line_end_in_a_pattern_that_finds_nothing_suggests_whole_files() {
    pipe("a\nb\n", &[r"a\nb"]).ends(1, "", "try -U");
    pipe("a\nb\n", &[r"c[^\n]"]).finds_nothing();
    pipe("a\nb\n", &[r"c\\n"]).finds_nothing();
    pipe("a\nb\n", &["-U", r"b\na"]).finds_nothing();
}

#[test]
fn explains_a_pattern_with_its_warnings() {
    pipe("", &["--explain", "12:30"]).prints(Pattern::new("12:30").unwrap().explain());
    pipe("", &["--explain", "(a"]).fails("no closing");
    pipe("", &["--explain", "a", "b", "c"]).fails("one text");
}

#[test]
fn explains_a_match_or_the_lack_of_one() {
    let source = r"(\d+)px";
    let pattern = Pattern::new(source).unwrap();
    for (text, code) in [("宽 12px", 0), ("宽 12em", 1)] {
        let expected = format!("{}\n{}", pattern.explain(), pattern.explain_match(text).unwrap());
        assert_eq!(pipe("", &["--explain", source, text]).text(code), expected);
    }
}
