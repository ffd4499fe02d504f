//! Line by line, as grep.

use bstr::ByteSlice;

use crate::support::{Folder, pipe};

const TEXT: &str = "one 1\ntwo\nthree 33 4\n";

#[test]
fn prints_the_lines_that_match() {
    pipe(TEXT, &[r"\d"]).prints("one 1\nthree 33 4\n");
    pipe(TEXT, &[r"\d", "-"]).prints("one 1\nthree 33 4\n");
    pipe(TEXT, &["four"]).finds_nothing();
    pipe("", &[""]).finds_nothing();
    pipe(TEXT, &[""]).prints(TEXT);
    pipe(TEXT, &["-v", r"\d"]).prints("two\n");
    pipe(TEXT, &["-i", "TWO"]).prints("two\n");
    pipe("a -x\n", &["-e", "-x"]).prints("a -x\n");
}

#[test]
fn each_line_is_a_text_of_its_own() {
    pipe(TEXT, &["1.two"]).finds_nothing();
    pipe(TEXT, &["-o", "t[^x]*"]).prints("two\nthree 33 4\n");
    pipe(TEXT, &["^two$"]).prints("two\n");
    pipe("a\n\nb\n", &["-n", "^$"]).prints("2:\n");
    pipe("aaa\n", &["-o", "^a"]).prints("a\n");
}

#[test]
fn only_matching_leaves_out_empty_matches() {
    pipe(TEXT, &["-o", r"\d*"]).prints("1\n33\n4\n");
}

#[test]
fn labels_lines_and_matches() {
    pipe(TEXT, &["-nb", r"\d"]).prints("1:0:one 1\n3:10:three 33 4\n");
    pipe(TEXT, &["-Hnbo", r"\d+"]).prints("<stdin>:1:4:1\n<stdin>:3:16:33\n<stdin>:3:19:4\n");
    pipe(TEXT, &["-nN", "two"]).prints("two\n");
}

#[test]
fn summaries() {
    pipe(TEXT, &["-c", r"\d+"]).prints("2\n");
    pipe(TEXT, &["-co", r"\d+"]).prints("3\n");
    pipe(TEXT, &["-cv", r"\d+"]).prints("1\n");
    pipe(TEXT, &["-c", "four"]).ends(1, "0\n", "");
    pipe(TEXT, &["-l", "t"]).prints("<stdin>\n");
    pipe(TEXT, &["-q", "two"]).prints("");
    pipe(TEXT, &["-q", "four"]).finds_nothing();
}

#[test]
fn context_and_its_gaps() {
    let text = "a\nb\nX\nc\nd\ne\nX\nf\n";
    pipe(text, &["-nC1", "X"]).prints("2-b\n3:X\n4-c\n--\n6-e\n7:X\n8-f\n");
    pipe(text, &["-A3", "X"]).prints("X\nc\nd\ne\nX\nf\n");
    pipe(text, &["-C9", "-A0", "X"]).prints("a\nb\nX\nc\nd\ne\nX\n");
    pipe(text, &["-m1", "-A1", "X"]).prints("X\nc\n");
    pipe(text, &["-C", &usize::MAX.to_string(), "X"]).prints(text);
    let folder = Folder::new().with("a", "X\n1\n").with("b", "X\n2\n");
    folder.run(&["-A1", "X", "a", "b"]).prints("a:X\na-1\n--\nb:X\nb-2\n");
}

#[test]
fn binary_files_need_the_text_option() {
    let folder = Folder::new().with("d/data", b"key\0\xFF\n");
    folder.run(&["key", "d"]).finds_nothing();
    folder.run(&["key", "d/data"]).prints("d/data: binary file matches; -a shows the lines\n");
    folder.run(&["lock", "d/data"]).finds_nothing();
    folder.run(&["-c", "key", "d/data"]).prints("1\n");
    folder.run(&["-aI", r"y\z", "d"]).prints(b"key\0\xFF\n");
}

#[test]
fn help_and_completions() {
    let help = pipe("", &["--help"]);
    assert!(help.code == Some(0) && help.stdout.contains_str("a balanced pair"), "{help:?}");
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = pipe("", &["--completions", shell]);
        assert!(script.code == Some(0) && script.stdout.contains_str("in-place"), "{script:?}");
    }
}

#[test]
fn the_manual_names_every_option() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/cli.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    let help = pipe("", &["--help"]).stdout.to_string();
    let words = help.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
    let options: Vec<_> = words.filter(|word| word.starts_with("--")).collect();
    assert!(options.len() > 30);
    for option in options {
        assert!(manual.contains(option), "{option}");
    }
}
