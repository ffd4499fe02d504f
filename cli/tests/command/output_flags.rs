//! Listing files, counting matches, columns, headings, long lines and statistics.

#![cfg(unix)] // The expected paths have `/` in them.

use bstr::ByteSlice;

use crate::json::objects;
use crate::support::{Folder, pipe};

fn project() -> Folder {
    Folder::new().with("a.aardio", "x key key\n").with("b.rs", "none\n").with("d/c.RS", "\tkey\n")
}

#[test]
fn lists_files_by_type_depth_and_glob() {
    let folder = project().with(".h", "").with("z", "key\0");
    let run = |args: &[&str]| folder.run(&[args, &["--sort", "path"]].concat());
    run(&["--files"]).prints("a.aardio\nb.rs\nd/c.RS\nz\n");
    run(&["--files", "-uu", "--max-depth", "1", "-Trust"]).prints(".h\na.aardio\nz\n");
    run(&["--files", "-taardio"]).prints("a.aardio\n");
    run(&["--files", "--iglob", "*.rs"]).prints("b.rs\nd/c.RS\n");
    run(&["--files", "-tpy"]).finds_nothing();
    run(&["--files", "-q"]).prints("");
    run(&["--files", "d", "missing"]).ends(2, "d/c.RS\n", "missing: ");
    run(&["--files", "-tklingon"]).fails("--type-list");
    run(&["--files-without-match", "key", "."]).prints("./b.rs\n");
    run(&["--files-without-match", "key", "d"]).finds_nothing();
    run(&["-uuu", "key.$", "."]).prints("./z: binary file matches; -a shows the lines\n");
    let types = run(&["--type-list"]).text(0);
    assert!(types.starts_with("aardio: *.aardio, *.aproj\n") && types.contains("\nrust: *.rs\n"));
}

#[test]
fn labels_and_headings() {
    let folder = project();
    let run = |option| folder.run(&["key", ".", "--sort", "path", option]);
    run("--count-matches").prints("./a.aardio:2\n./d/c.RS:1\n");
    run("--column").prints("./a.aardio:1:3:x key key\n./d/c.RS:1:2:\tkey\n");
    run("--vimgrep")
        .prints("./a.aardio:1:3:x key key\n./a.aardio:1:7:x key key\n./d/c.RS:1:2:\tkey\n");
    run("--heading").prints("./a.aardio\nx key key\n\n./d/c.RS\n\tkey\n");
    run("--trim").prints("./a.aardio:x key key\n./d/c.RS:key\n");
    run("-M5").prints("./a.aardio:[Omitted long matching line]\n./d/c.RS:\tkey\n");
}

#[test]
fn a_match_over_lines_has_its_column_in_its_first() {
    let text = "x(\r\n) ()\r\n";
    pipe(text, &["-UI", "--vimgrep", "%()"]).prints("1:2:x(\r\n2:3:) ()\r\n");
    pipe(text, &["-UI", "--vimgrep", "%()", "-r", "_"]).prints("1:2:x_ _\r\n2:4:x_ _\r\n");
    pipe(text, &["-Uo", "--column", r"\(\)"]).prints("2:3:()\n");
    pipe("a\n", &["-UI", "--vimgrep", "a", "-r", "\n"]).prints("1:1:\n");
}

#[test]
fn colour_leaves_line_ends_widths_and_characters_alone() {
    let run = |text, args: &[&str]| pipe(text, &[&["--color=always"], args].concat());
    run("a\r\nb\r\n", &["-U", r"a\r"]).prints("\x1B[1;31ma\x1B[0m\r\n");
    run("  ab\n", &["--trim", "-M3", " a"]).prints("\x1B[1;31ma\x1B[0mb\n");
    run("中\n", &[".", "-r", r"\0"]).prints("中\n");
    run("中\n", &["-e", "a*", "-e", ".$"]).prints("\x1B[1;31m中\x1B[0m\n");
    pipe(b"a\n\x80\n", &["--color=always", "-U", r"a\n"]).prints("\x1B[1;31ma\x1B[0m\n");
    run("中\n", &["."]).prints("\x1B[1;31m中\x1B[0m\n");
}

#[test]
fn statistics_cover_every_file_in_every_mode() {
    let counts = "\n3 matches\n2 matched lines\n2 files contained matches\n3 files searched\n";
    for args in [&["-q"][..], &["-l"], &[], &["-r", "x", "--diff"], &["-r", "x", "--in-place"]] {
        let printed = project().run(&[&["--stats", "key", "."], args].concat()).text(0);
        assert!(printed.contains(counts) && printed.contains("\n20 bytes searched\n"), "{printed}");
    }
    let summary = &objects("a a\nb\n", &["--stats", "a"])[1];
    assert_eq!(summary["type"], "summary");
    assert_eq!(summary["data"]["stats"]["matches"], 2);
}

#[test]
fn the_man_page_has_every_option_of_the_help() {
    let page = pipe("", &["--man"]).text(0);
    assert!(page.contains(".TH apat 1") && page.contains("a balanced pair"), "{page}");
    let help = pipe("", &["--help"]).stdout;
    for option in help
        .fields_with(|c| !c.is_ascii_alphabetic() && c != '-')
        .filter(|word| word.starts_with(b"--"))
    {
        assert!(
            page.contains(&option.as_bstr().to_string().replace('-', r"\-")),
            "{}",
            option.as_bstr()
        );
    }
}
