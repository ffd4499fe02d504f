//! Lines with more matches than are kept, which are found again for printing.

use aardio_pattern::Pattern;

use crate::json::objects;
use crate::support::{Folder, gbk, pipe};

/// Long lines between short ones, each with this many matches of `\d+`.
const COUNTS: [usize; 6] = [2, 9_000, 1, 4_096, 4_097, 3];

fn text() -> String {
    let line = |count| (0..count).map(|n| format!("中{n} ")).collect::<String>() + "\n";
    COUNTS.map(line).concat()
}

#[test]
fn are_all_printed_counted_and_replaced() {
    let (text, pattern) = (text(), Pattern::new(r"(\d+)").unwrap());
    let replaced = |template| pattern.replace(&text, template).unwrap().as_bstr().to_string();
    let matches: String = pattern
        .find_iter(&text)
        .map(|found| format!("{}:{}\n", found.start(), found.as_bstr()))
        .collect();
    for patterns in [&["-e", r"(\d+)"][..], &["-e", "z", "-e", r"(\d+)"]] {
        for scope in ["-N", "-U"] {
            let args = |more: &[&'static str]| [patterns, &[scope], more].concat();
            let printed = |more| pipe(&text, &args(more)).text(0);
            assert!(printed(&["-bo"]) == matches);
            assert_eq!(printed(&["-co"]).trim(), COUNTS.iter().sum::<usize>().to_string());
            assert!(printed(&["-r", r"<\1>"]) == replaced(r"<\1>"));
            assert!(printed(&["--color=always"]) == replaced("\x1B[1;31m\\1\x1B[0m"));
            let folder = Folder::new().with("f", &text);
            folder.run(&args(&["-r", r"\1\1", "--in-place", "f"])).prints("");
            assert!(folder.read("f") == replaced(r"\1\1"));
        }
    }
}

#[test]
fn are_all_in_one_json_object() {
    for scope in ["-N", "-U"] {
        let found = objects(text(), &[scope, r"中(\d+)"]);
        assert_eq!(found.len(), COUNTS.len());
        for (object, count) in found.iter().zip(COUNTS) {
            let submatches = object["data"]["submatches"].as_array().unwrap();
            let numbers = submatches
                .iter()
                .map(|one| one["groups"][0]["match"]["text"].as_str().unwrap().parse());
            assert!(numbers.eq((0..count).map(Ok)));
        }
    }
}

#[test]
fn a_long_line_that_is_not_utf8_is_all_in_base64() {
    let found = objects([&[0xFF; 300_000][..], b"abc"].concat(), &["abc"]);
    assert!(found[0]["data"]["lines"]["bytes"] == "/".repeat(400_000) + "YWJj");
}

#[test]
fn a_long_file_is_written_in_its_encoding_and_checked_to_its_end() {
    let (old, new) = ("x世界".repeat(50_000), "yz世界".repeat(50_000));
    let jis = |text: &str| encoding_rs::ISO_2022_JP.encode(text).0.into_owned();
    for (label, encode) in [("gbk", gbk as fn(&str) -> Vec<u8>), ("iso-2022-jp", jis)] {
        let folder = Folder::new().with("f", encode(&old));
        folder.run(&["-E", label, "x", "-r", "yz", "--in-place", "f"]).prints("");
        assert!(folder.read("f") == encode(&new));
    }
    let old = "a\n".repeat(100_000) + "中\n";
    let folder = Folder::new().with("f", &old);
    folder.run(&["^.", "-r", "b", "--in-place", "f"]).fails("line 100001; --unicode");
    assert!(folder.read("f") == old);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}
