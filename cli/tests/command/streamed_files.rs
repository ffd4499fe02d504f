//! `-U` on a text that is not held whole.

use std::io::{BufRead, BufReader, Write};

use bstr::ByteSlice;

use crate::support::{Folder, pipe, random_text};

#[test]
fn gives_what_a_search_of_the_whole_text_does() {
    let mut rng = fastrand::Rng::with_seed(2);
    let pieces = ["a", "b", "Q", "7", " ", "some more words", "中", "\n", "\r\n", "(\n)", "(Q)"];
    let patterns =
        [r"(\w+)%()", r"Q\n", r"7\s+(a)", "Q7.*?7Q", r"^.|$", r"b*", r"\n<a+7>?=", r"Q7Q.*7\n"];
    let options: [&[&str]; 9] = [
        &["-nb"],
        &["-nbo"],
        &["-c"],
        &["-vn"],
        &["-n", "-B20", "-A1"],
        &["-m300", "-A900", "-n"],
        &["--json"],
        &["-n", "-r", r"<\1>"],
        &["--passthru", "-r", "_"],
    ];
    for round in 0..patterns.len() * options.len() {
        let (pattern, options) = (patterns[round % patterns.len()], options[round % options.len()]);
        let text = random_text(&mut rng, &pieces, 60_000) + ["", "\n"][rng.usize(..2)];
        let folder = Folder::new().with("f", &text);
        let is_piped = rng.bool();
        let run = |more: &[&str]| {
            let args = [&["-U", "--no-warnings", "-e", pattern], options, more].concat();
            if is_piped { pipe(&text, &args) } else { folder.run(&[&args[..], &["f"]].concat()) }
        };
        // Several patterns need the whole text, and a copy of the first never wins.
        let (streamed, whole) = (run(&[]).stdout, run(&["-e", pattern]).stdout);
        let untimed = |line: &&[u8]| !line.contains_str("elapsed");
        let is_same = streamed
            .lines_with_terminator()
            .filter(untimed)
            .eq(whole.lines_with_terminator().filter(untimed));
        let selects_nothing = pattern == "b*" && options == ["-vn"];
        assert!(is_same && whole.is_empty() == selects_nothing, "{pattern} {options:?}");
    }
}

#[test]
fn a_match_from_a_pipe_is_answered_before_more_arrives() {
    let folder = Folder::new();
    let mut child = folder.command(&["-U", r"f%()"]).spawn().unwrap();
    let mut stdout = BufReader::new(child.stdout.take().unwrap());
    for call in ["f(a,\nb)\n", "f(\n())\n"] {
        child.stdin.as_mut().unwrap().write_all(call.as_bytes()).unwrap();
        let mut answer = String::new();
        (0..2).for_each(|_| _ = stdout.read_line(&mut answer).unwrap());
        assert_eq!(answer, call);
    }
    assert!(child.wait().unwrap().success());
}
