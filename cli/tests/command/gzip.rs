//! `-z`.

use std::io::{BufRead, BufReader, Write};

use bstr::ByteSlice;

use crate::support::{Folder, gbk, gzip, pipe, utf16};

fn numbers(count: usize) -> String {
    (0..count).map(|number| format!("{number}\n")).collect()
}

#[test]
fn gzip_is_known_by_its_content_and_other_files_are_searched_as_they_are() {
    let folder = Folder::new()
        .with("d/a.gz", gzip("x\nkey 1\n"))
        .with("d/b.log.2", gzip("key 2"))
        .with("d/c.gz", "key 3\n")
        .with("d/empty", "")
        .with("d/empty.gz", gzip(""));
    let found = "d/a.gz:2:key 1\nd/b.log.2:1:key 2\nd/c.gz:1:key 3\n";
    folder.run(&["-zn", "key", "d"]).slashed().sorted().prints(found);
    pipe(gzip("key\n"), &["-z", "key"]).prints("key\n");
    pipe("\x1F", &["-zc", "."]).prints("1\n");
}

#[test]
fn members_are_one_text() {
    let members = [gzip("a\nk"), gzip(""), gzip("ey\n"), vec![0; 9], gzip("key"), vec![0; 99_000]];
    pipe(members.concat(), &["-zn", "key"]).prints("2:key\n3:key\n");
    pipe(members.concat(), &["-zUo", r"y\nk"]).prints("y\nk\n");
}

#[test]
fn the_text_may_have_any_encoding() {
    pipe(gzip(utf16("宽\r\n", u16::to_be_bytes)), &["-z", "^宽$"]).prints("宽\r\n");
    pipe(gzip(gbk("宽\n")), &["-z", "-E", "gbk", "宽"]).prints("宽\n");
}

#[test]
fn a_cut_file_is_an_error_after_its_whole_lines() {
    let (text, packed) = (numbers(40_000), gzip(numbers(40_000)));
    let mut printed = 0;
    for len in [0, 1, 2, 9, 500, packed.len() / 2, packed.len() - 8, packed.len() - 1] {
        let folder = Folder::new().with("f.gz", &packed[..len]).with("g", "7\n");
        for option in ["-zI", "-zIU"] {
            let outcome = folder.run(&[option, r"\d+", "f.gz", "g"]);
            let before = outcome.stdout.strip_suffix(b"7\n").unwrap();
            assert!(
                text.as_bytes().starts_with(before)
                    && before.len() >= printed.max(len - 9.min(len))
            );
            assert_eq!(outcome.stderr, "apat: f.gz: the gzip data is cut short\n");
            assert_eq!(outcome.code, Some(2));
            printed = before.len();
        }
    }
    assert_eq!(printed, text.len());
}

#[test]
fn damage_is_an_error_after_all_that_came_before() {
    let fails = |bytes: &[u8], before, cause| {
        let outcome = Folder::new().with("f.gz", bytes).run(&["-z", "key", "f.gz"]);
        outcome.ends(2, before, &format!("f.gz: the gzip data is damaged: {cause}"));
    };
    let mut packed = gzip("key\n");
    fails(&[&packed[..], b"rubbish"].concat(), "key\n", "");
    fails(&packed[1..], "", "it has no gzip header");
    // A stored block, and then one of a type that does not exist.
    fails(&[&packed[..10], b"\0\x04\0\xFB\xFFkey\n\x07more"].concat(), "key\n", "invalid block");
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    fails(&packed, "key\n", "incorrect data check");
}

#[test]
fn a_member_from_a_pipe_is_answered_before_the_next_arrives() {
    let folder = Folder::new();
    let mut child = folder.command(&["-z", "a"]).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(&gzip("a\n")).unwrap();
    let mut answer = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut answer).unwrap();
    assert_eq!(answer, "a\n");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_compressed_file_that_is_named_gets_a_hint() {
    let folder = Folder::new().with("d/f.gz", gzip(numbers(999))).with("d/f.xz", b"\xFD7zXZ\0\0");
    folder.run(&["998", "d/f.gz"]).ends(1, "", "f.gz: this is a gzip file; -z");
    folder.run(&["998", "d"]).finds_nothing();
    folder.run(&["-zI", "998", "d"]).ends(0, "998\n", "`xz -dc`");
    assert!(pipe(gzip("a"), &["b"]).stderr.contains_str("-z"));
}

#[test]
fn nothing_is_rewritten() {
    let folder = Folder::new().with("f.gz", gzip("a\n"));
    for option in ["--in-place", "--diff"] {
        folder.run(&["-z", "a", "-rb", option, "f.gz"]).fails("cannot be used with");
    }
    assert_eq!(folder.read("f.gz"), gzip("a\n"));
}
