//! The same flags given to the real `rg`, on a folder. Skipped where that is not installed.

#![cfg(unix)]

use std::io::Write;
use std::process::{Command, Stdio};

use bstr::{BString, ByteSlice};

use crate::support::{Folder, Outcome};

const MAIN: &str = "\
fn main() {
    let foo = foo_bar(foo, Foo::new());
\t// FOO a.b axb 1+1 -2 x-2

    foo
foo
}
";

fn project() -> Folder {
    Folder::new()
        .with(".git/HEAD", "")
        .with(".gitignore", "built\n")
        .with("main.rs", MAIN)
        .with(
            "README.MD",
            "# Foo\n\nfoo, food and “foo”\ncafé caf\nкот котёнок\nÉCOLE école\nkey=12",
        )
        .with("src/lib.rs", format!("// {}foo\nbar 12 345\nbar\n", "long ".repeat(30)))
        .with("src/deep/er/tool.py", "import foo\n\n\n\n  foo = 1\n")
        .with("src/none.txt", "nothing\n")
        .with("NOTES", "nothing\n")
        .with("src/empty.txt", "")
        .with("built/out.rs", "foo\n")
        .with(".hidden", "foo\n")
        .with(".words", "food\nbar\na.b\n")
        .with("zero.bin", "foo\0\n")
}

/// `None` if ripgrep is missing.
fn peer(folder: &Folder, args: &[&str]) -> Option<Outcome> {
    let mut command = Command::new("rg");
    command.env("HOME", folder.path("")).env_remove("XDG_CONFIG_HOME").stdin(Stdio::null());
    let output = command.current_dir(folder.path("")).arg("--no-config").args(args).output();
    output.ok().map(Outcome::from)
}

/// The output without the times of `--stats`.
fn timeless(outcome: &Outcome) -> BString {
    let lines = outcome.stdout.lines_with_terminator();
    lines.flat_map(|line| line.find(" seconds").map_or(line, |at| &line[at..])).copied().collect()
}

/// Runs each set of flags with each pair of our pattern and ripgrep's.
#[track_caller]
fn agrees(flag_sets: &[&str], patterns: &[(&str, &str)]) {
    let folder = project();
    for flags in flag_sets {
        for &(our_pattern, their_pattern) in patterns {
            let args = |pattern| {
                let pattern = ["-e", pattern].into_iter().filter(move |_| !pattern.is_empty());
                flags
                    .split_whitespace()
                    .chain(pattern)
                    .chain(["--sort", "path", "."])
                    .collect::<Vec<_>>()
            };
            let Some(theirs) = peer(&folder, &args(their_pattern)) else {
                assert!(std::env::var_os("APAT_TEST_RG").is_none(), "rg is not installed");
                // Past the harness, which hides what a passing test prints.
                return std::io::stderr().write_all(b"skipped: rg is not installed\n").unwrap();
            };
            let ours = folder.run(&args(our_pattern));
            let case = format!("{flags} {our_pattern}: {}", ours.stderr);
            assert_eq!(timeless(&ours), timeless(&theirs), "{case}");
            assert_eq!(ours.code, theirs.code, "{case}");
        }
    }
}

const FOO: (&str, &str) = ("foo", "foo");
const NO_PATTERN: (&str, &str) = ("", "");
const SEVERAL: [(&str, &str); 4] =
    [FOO, (r"\d+", "[0-9]+"), ("<bar>|<main>", "bar|main"), ("absent", "absent")];

#[test]
fn whole_words_and_lines() {
    let patterns = [
        FOO,
        ("^foo", "^foo"),
        ("foo$", "foo$"),
        ("^bar$", "^bar$"),
        ("(f)(o+)", "(f)(o+)"),
        ("<foo>|<food>", "foo|food"),
        ("fo+?", "fo+?"),
        (r"\-2", "-2"),
        ("caf", "caf"),
        ("кот", "кот"),
        (r"\a+=\d+", "[a-zA-Z]+=[0-9]+"),
    ];
    agrees(&["-wn", "-xn", "-wc", "-wvc", "-w -x", "-x -w", "-wi", "-wo", "-w -r X"], &patterns);
    agrees(&["-Uxn", "-Uwn"], &[FOO, (r"foo\n}", r"foo\n\}")]);
}

#[test]
fn plain_text_and_pattern_files() {
    let texts = ["a.b", "1+1", "Foo::new()", "main() {", "“foo”", "-2"].map(|text| (text, text));
    agrees(&["-Fn", "-Fo", "-Fw", "-Fic"], &texts);
    agrees(&["-f .words", "-Ff .words -o", "-xf .words", "-vcf .words"], &[NO_PATTERN, FOO]);
}

#[test]
fn case() {
    let patterns = [FOO, ("Foo", "Foo"), (r"foo\S", r"foo\S"), ("[A-Z]oo", "[A-Z]oo")];
    agrees(&["-S", "-i -s", "-s -i", "-S -s", "-i -S", "-S -i"], &patterns);
}

#[test]
fn choosing_files() {
    let filters = [
        "",
        "-t rust",
        "-t rust -t py",
        "-T rust",
        "-t py -T py",
        "-u",
        "-uu",
        "-u -u -t rust",
        "--max-depth 0",
        "--max-depth 1",
        "--max-depth 2",
        "--iglob *.md",
        "-g *.md",
        "--iglob !*.RS",
        "-g *.rs --iglob !LIB*",
    ];
    for filter in filters {
        agrees(&[&format!("--files {filter}"), &format!("--files -0 {filter}")], &[NO_PATTERN]);
        agrees(&[&format!("-n {filter}"), &format!("--files-without-match {filter}")], &[FOO]);
    }
    agrees(&["-uuu -l", "-uuu -c"], &[FOO]);
}

#[test]
fn summaries() {
    let flags = [
        "--count-matches",
        "--count-matches -v",
        "--count-matches -I",
        "--count-matches -m1",
        "--count-matches -c",
        "--files-without-match -v",
        "--files-without-match -l",
        "--heading -c",
    ];
    agrees(&flags, &SEVERAL);
}

#[test]
fn columns_and_headings() {
    let flags = [
        "--column",
        "--column -N",
        "--column -o",
        "--column -b",
        "--column -C1",
        "--column -v",
        "--column -r XYZWV",
        "--column -o -r XYZWV",
        "--vimgrep",
        "--vimgrep -o",
        "--vimgrep -A1",
        "--vimgrep -r XYZWV",
        "--vimgrep -v",
        "--vimgrep -NI",
        "--vimgrep -b",
        "--vimgrep --heading",
        "--heading",
        "--heading -nC1",
        "--heading -I",
        "--heading -0",
        "--heading -o --column",
        "--heading --no-heading",
        "--no-heading --heading",
    ];
    agrees(&flags, &SEVERAL);
    agrees(&["-U --column", "-U --vimgrep", "-U --heading -n"], &[(r"foo\nfoo", r"foo\nfoo")]);
}

#[test]
fn long_lines_and_trimming() {
    let flags = [
        "-M0",
        "-M3",
        "-M4",
        "-M20",
        "-M8 -C1",
        "-M20 --column",
        "-M2 -o",
        "-M35 -r X",
        "-M20 --vimgrep",
        "-M20 -v",
        "--trim",
        "--trim -C1",
        "--trim --column -b",
        "--trim --vimgrep",
        "--trim -r X",
    ];
    agrees(&flags, &SEVERAL);
}

#[test]
fn statistics() {
    let flags = ["", "-n", "-o", "-c", "-l", "-q", "-v", "--files-without-match", "--heading -A1"];
    for flags in flags {
        agrees(&[&format!("--stats {flags}")], &SEVERAL);
    }
}
