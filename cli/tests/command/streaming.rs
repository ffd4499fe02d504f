//! Texts longer than the window that is held in memory, and pipes that stay open.

use std::io::{BufRead, BufReader, Write};

use aardio_pattern::Pattern;

use crate::support::{Folder, pipe, random_text, scaled};

/// What `-nb` prints, the plain way.
fn model(text: &str, pattern: &str, inverts: bool, before: usize, after: usize) -> String {
    let pattern = Pattern::new(pattern).unwrap();
    let selected: Vec<_> = text.lines().map(|line| pattern.is_match(line) != inverts).collect();
    let (mut output, mut offset, mut last) = (String::new(), 0, None);
    for (index, line) in text.split_inclusive('\n').enumerate() {
        let near = index.saturating_sub(after)..selected.len().min(index + before + 1);
        if selected[near].contains(&true) {
            if before + after > 0 && last.replace(index).is_some_and(|last| last + 1 < index) {
                output += "--\n";
            }
            let mark = if selected[index] { ':' } else { '-' };
            let line = line.strip_suffix('\n').unwrap_or(line);
            output += &format!("{}{mark}{offset}{mark}{line}\n", index + 1);
        }
        offset += line.len();
    }
    output
}

#[test]
fn agrees_with_a_plain_model_across_windows() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = ["a", "b", "Q", "7", " ", "some more words", "中", "\n", "\r\n"];
    let patterns = ["Q7Q", "^Q+$", "a", r"\d\d\d$", "^$", r"!\wb+Q!\W", r"\s\s\s", ".", "[^a]{70}"];
    for round in 0..scaled(36) {
        let pattern = patterns[round % patterns.len()];
        let text = random_text(&mut rng, &pieces, 110_000);
        let (inverts, before, after) = (rng.u8(..4) == 0, rng.usize(..3).pow(4), rng.usize(..3));
        let options = format!("-nb{}B{before}", if inverts { "v" } else { "" });
        let args = [&options, &format!("-A{after}"), pattern];
        let outcome = if rng.bool() {
            pipe(&text, &args)
        } else {
            Folder::new().with("f", &text).run(&[&args[..], &["f"]].concat())
        };
        assert!(outcome.stdout == model(&text, pattern, inverts, before, after), "{args:?}");
    }
}

#[test]
fn a_line_or_a_context_may_be_longer_than_the_window() {
    let long = format!("a\n{}X\nb\n", "-".repeat(1 << 20));
    pipe(&long, &["-nbo", "X"]).prints("2:1048578:X\n");
    let many = format!("{}X\n", "line\n".repeat(200_000));
    assert!(pipe(&many, &["-B", "200000", "X"]).stdout == many);
    assert!(pipe(&many, &["--passthru", "X"]).stdout == many);
}

#[test]
fn a_line_from_a_pipe_is_answered_before_the_next_arrives() {
    let folder = Folder::new();
    let mut child = folder.command(&["a"]).spawn().unwrap();
    let mut stdout = BufReader::new(child.stdout.take().unwrap());
    for line in ["a\n", "ab\n"] {
        child.stdin.as_mut().unwrap().write_all(line.as_bytes()).unwrap();
        let mut answer = String::new();
        stdout.read_line(&mut answer).unwrap();
        assert_eq!(answer, line);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn binary_data_late_in_a_file_is_not_passed_over_in_silence() {
    let folder = Folder::new().with("d/f", format!("key\n{}\0key\n", "line\n".repeat(100_000)));
    folder.run(&["-I", "key", "d"]).ends(0, "key\n", "binary data");
    folder.run(&["key", "d/f"]).prints("key\nd/f: binary file matches; -a shows the lines\n");
}
