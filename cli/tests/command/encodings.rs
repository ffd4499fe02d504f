//! Files as people save them.

use crate::support::{Folder, gbk, pipe, utf16};

const TEXT: &str = "名字 one\nnone\n世界 two\n";
const ARGS: [&str; 2] = ["-no", r"^:+ \a+$"];
const FOUND: &str = "1:名字 one\n3:世界 two\n";

#[test]
fn marks_and_line_ends_change_nothing() {
    for text in [TEXT, TEXT.trim_end(), &TEXT.replace('\n', "\r\n")] {
        pipe(text, &ARGS).prints(FOUND);
        pipe(format!("\u{FEFF}{text}"), &ARGS).prints(FOUND);
        pipe(utf16(text, u16::to_le_bytes), &ARGS).prints(FOUND);
        pipe(utf16(text, u16::to_be_bytes), &ARGS).prints(FOUND);
    }
}

#[test]
fn lines_are_printed_with_their_own_ends() {
    pipe("a\r\na\na", &["a$"]).prints("a\r\na\na\n");
}

#[test]
fn lines_that_end_with_cr_alone_are_pointed_out() {
    pipe("a\rb\r", &["^b$"]).ends(1, "", "CR alone");
    pipe("a\rb\r", &["-Uo", "b"]).prints("b\n");
    pipe("10%\r99%\ndone\n", &["done"]).prints("done\n");
}

#[test]
fn other_encodings_are_named() {
    pipe(gbk(TEXT), &[ARGS[0], ARGS[1], "-E", "gbk"]).prints(FOUND);
    pipe(gbk(TEXT), &[ARGS[0], ARGS[1], "-E", "CP936"]).prints(FOUND);
    pipe(encoding_rs::BIG5.encode(TEXT).0, &[ARGS[0], ARGS[1], "-E", "big5"]).prints(FOUND);
    pipe(TEXT, &["a", "-E", "klingon"]).fails("unknown encoding");
}

#[test]
fn a_mark_outranks_the_option_unless_that_is_none() {
    pipe("\u{FEFF}世界\n", &["-E", "gbk", "^世界$"]).prints("世界\n");
    pipe("\u{FEFF}a\n", &["-E", "none", "-bo", "a"]).prints("3:a\n");
    pipe("\u{FEFF}a\n", &["-bo", "a"]).prints("0:a\n");
}

#[test]
fn characters_may_straddle_reads() {
    let text = "x世界😀\n".repeat(50_000);
    let folder = Folder::new().with("wide", utf16(&text, u16::to_le_bytes)).with("narrow", &text);
    folder.run(&["-c", "^x世界😀$", "wide", "narrow"]).prints("wide:50000\nnarrow:50000\n");
}

#[test]
fn says_when_the_pattern_needs_utf8_and_the_text_is_not() {
    pipe(gbk(TEXT), &["世界"]).ends(1, "", "-E gbk");
    pipe(gbk(TEXT), &["-U", "^:+ x"]).ends(1, "", "-E gbk");
    pipe(gbk(TEXT), &["世界", "-r", "x", "--diff"]).ends(1, "", "-E gbk");
    pipe(gbk(TEXT), &["-o", r"two\:?"]).prints("two\n");
    pipe(gbk(TEXT), &["<@a:b@>"]).finds_nothing();
    pipe(gbk(TEXT), &["-E", "none", "世界"]).finds_nothing();
    pipe(b"\0\xFF\n", &["世界"]).finds_nothing();
    pipe(b"\0\xFF\n", &["-a", "世界"]).finds_nothing();
}

#[test]
fn says_when_the_text_is_not_what_it_is_read_as() {
    pipe(b"a\x81\n", &["-E", "gbk", "a"]).ends(0, "a\u{FFFD}\n", "not GBK");
    pipe(b"\xFF\xFE\0\0a\0\0\0", &["a"]).fails("UTF-32");
    let unmarked = &utf16(TEXT, u16::to_be_bytes)[2..];
    pipe(unmarked, &["none"]).ends(1, "", "-E utf-16be");
    pipe(unmarked, &["none", "-E", "utf-16be"]).prints("none\n");
}
