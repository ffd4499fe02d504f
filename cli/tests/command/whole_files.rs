//! `-U`.

use crate::support::pipe;

const CODE: &str = "x\nf {\n  {a}\n} g {b}\ny\n{c}";

#[test]
fn a_match_spans_lines() {
    pipe(CODE, &["-Uo", "%{}"]).prints("{\n  {a}\n}\n{b}\n{c}\n");
    pipe(CODE, &["-Un", "%{}"]).prints("2:f {\n3:  {a}\n4:} g {b}\n6:{c}\n");
    pipe(CODE, &["-Unbo", "%{}"]).prints("2:4:{\n3:6:  {a}\n4:12:}\n4:16:{b}\n6:22:{c}\n");
    pipe(CODE, &["-Uc", "%{}"]).prints("3\n");
    pipe(CODE, &["-Uvn", "%{}"]).prints("1:x\n5:y\n");
    pipe(CODE, &["-UnC1", r"a}\n}"]).prints("2-f {\n3:  {a}\n4:} g {b}\n5-y\n");
}

#[test]
fn anchors_are_the_ends_of_the_file() {
    pipe("a\na\n", &["-Un", "^a"]).prints("1:a\n");
    pipe("a\na\n", &["-Un", r"a\n$"]).prints("2:a\n");
    pipe("a\nb\n", &["-Un", "$"]).prints("2:b\n");
    pipe("", &["-Uc", "^$"]).prints("1\n");
}

#[test]
fn a_match_that_ends_a_line_does_not_select_the_next() {
    pipe("a\nb\n", &["-U", r"a\n"]).prints("a\n");
}

#[test]
fn a_replacement_can_join_lines() {
    pipe("a,\nb,\nc\nd\n", &["-U", "--passthru", r",\n", "-r", "+"]).prints("a+b+c\nd\n");
    pipe(CODE, &["-U", "--passthru", "%{}", "-r", "_"]).prints("x\nf _ g _\ny\n_\n");
}
