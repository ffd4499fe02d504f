//! One file among several threads, which must print what one thread does.

use bstr::ByteSlice;

use crate::support::{Folder, Outcome, gzip, random_text, scaled, utf16};

/// Threads take over after the first window.
const FIRST_WINDOW: usize = 128 << 10;

/// Without what tells the time.
fn timeless(outcome: &Outcome) -> (Option<i32>, [Vec<&[u8]>; 2]) {
    let lines = [&outcome.stdout, &outcome.stderr].map(|text| {
        text.lines_with_terminator().filter(|line| !line.contains_str(" seconds")).collect()
    });
    (outcome.code, lines)
}

/// `piece` has effect only on a build with debug assertions.
#[track_caller]
fn assert_same(folder: &Folder, args: &[&str], piece: Option<usize>) -> Outcome {
    let [one, many] = ["-j1", "-j3"].map(|threads| -> Outcome {
        let mut command = folder.command(args);
        command.envs(piece.map(|len| ("APAT_TEST_PIECE", len.to_string())));
        command.arg(threads).output().unwrap().into()
    });
    assert!(timeless(&one) == timeless(&many), "{args:?} {piece:?}: {}{}", one.stderr, many.stderr);
    one
}

#[test]
fn any_options_give_the_same_output_wherever_the_pieces_end() {
    let mut rng = fastrand::Rng::with_seed(1);
    let words = ["a", "b", "Q", "7", " ", "some more words, \"", "中", "\n", "\r\n"];
    let patterns = ["Q7Q", "^(Q+)$", "a", r"(\d)(\d)\d$", "^$", "none", r"^[^Q]*$", "7(.)"];
    let layouts = ["", "-c", "-co", "-l", "-o", "--json", "--vimgrep", "-r<\\0>", "--passthru"];
    let extras = ["-n", "-b", "-H", "--heading", "--column", "--color=always", "-eQQ", "-zM40"];
    for round in 0..scaled(100) {
        let mut text = format!("{}\n", "Q.".repeat(400)).repeat(FIRST_WINDOW / 801);
        text += &random_text(&mut rng, &words, 4000);
        if rng.u8(..5) == 0 {
            text = text + "\0" + &random_text(&mut rng, &words, 500);
        }
        let mut args = vec![format!("-e{}", patterns[round % patterns.len()])];
        if rng.u8(..4) == 0 {
            args.extend(["--csv", "--stats", "-n"].map(String::from));
        } else {
            let (before, after) = (rng.usize(..3).pow(4), rng.usize(..3).pow(4));
            let layout = layouts[rng.usize(..layouts.len())];
            args.extend((!layout.is_empty() && rng.bool()).then(|| layout.into()));
            args.extend(rng.bool().then(|| format!("-B{before}")));
            args.extend(rng.bool().then(|| format!("-A{after}")));
            args.extend((rng.u8(..3) == 0).then(|| "-v".into()));
            args.extend((rng.bool() && layout != "--json").then(|| "--stats".into()));
            args.extend(extras.iter().filter(|_| rng.u8(..4) == 0).map(|&extra| extra.into()));
        }
        args.extend((rng.u8(..3) == 0).then(|| format!("-m{}", rng.usize(1..600))));
        let bytes = match rng.u8(..8) {
            0 => utf16(&text, u16::to_le_bytes),
            1 | 2 => {
                args.push("-z".into());
                let packed = gzip(&text);
                packed[..packed.len() - rng.usize(..2) * 999].into()
            }
            _ => text.into(),
        };
        args.push(if rng.bool() { "d" } else { "d/f" }.into());
        let args: Vec<_> = args.iter().map(String::as_str).collect();
        let piece = rng.usize(1..12).pow(3);
        let outcome = assert_same(&Folder::new().with("d/f", bytes), &args, Some(piece));
        assert!(!outcome.stderr.contains_str("Usage"), "{}", outcome.stderr);
    }
}

#[test]
fn an_error_comes_after_the_same_lines() {
    let lines = "b\nxx;\nb\nb\n".repeat(FIRST_WINDOW / 8);
    let folder = Folder::new().with("f", format!("{lines}{}?;\n{lines}", "x".repeat(3000)));
    for option in ["-n", "-nv", "-nA2", "-vm49152"] {
        let args = [option, "--budget=2000", r"(x+)\1;", "f"];
        let outcome = assert_same(&folder, &args, Some(999));
        assert_eq!(outcome.code, Some(if option.contains('m') { 0 } else { 2 }));
    }
}

#[test]
fn a_long_line_or_much_output_is_left_to_one_thread() {
    let lines = "a 1\n".repeat(FIRST_WINDOW / 3);
    let text = format!("{lines}{}2\n{lines}{}\n{lines}", "-".repeat(3 << 20), "3".repeat(6000));
    let (folder, wide) = (Folder::new().with("f", text), format!("-r{}", "x".repeat(999)));
    assert_same(&folder, &["-nbo", r"\d", "f"], Some(4000));
    assert_same(&folder, &["-nB300000", "[23]", "f"], Some(4000));
    assert!(assert_same(&folder, &["-o", "3", &wide, "f"], Some(99_000)).stdout.len() == 6_000_000);
}

#[test]
fn a_large_file_is_shared_as_it_is() {
    let line = |number: usize| format!("{number}={}\n", "x".repeat(number % 500));
    let folder = Folder::new().with("f", (0..40_000).map(line).collect::<String>());
    let table = assert_same(&folder, &["--csv", "-n", r"^(\d+)=<x>*?$", "f"], None).text(0);
    assert!(table.lines().skip(1).eq((0..40_000).map(|number| format!("{},{number}", number + 1))));
}

#[cfg(all(target_os = "linux", debug_assertions))]
#[test]
fn the_threads_wait_for_a_slow_reader_and_end_with_it() {
    use std::io::{Read, Seek};
    use std::time::Duration;

    let folder = Folder::new().with("f", format!("{}\n", "x".repeat(999)).repeat(40_000));
    // The command shares this file's position.
    let mut file = std::fs::File::open(folder.path("f")).unwrap();
    let mut child = folder
        .command(&["-j3", "x"])
        .env("APAT_TEST_PIECE", "524288")
        .stdin(file.try_clone().unwrap())
        .spawn()
        .unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut vec![0; 1 << 20]).unwrap();
    std::thread::sleep(Duration::from_millis(300));
    assert_eq!(std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count(), 4);
    assert!(file.stream_position().unwrap() < 6 << 20);
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success());
}
