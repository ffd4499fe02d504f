//! `-w`, `-x`, `-F`, `-f`, `-S`, `--unicode` and `--budget`.

use crate::support::{Folder, gbk, pipe, utf16};

#[test]
fn whole_words_and_lines_work_with_anchors_groups_and_raw_text() {
    let text = "ab abc\r\nabc\r\nab\r\n";
    pipe(text, &["-wno", "^ab"]).prints("1:ab\n3:ab\n");
    pipe(text, &["-wn", "(a)(b)", "-r", r"\2\1"]).prints("1:ba abc\r\n3:ba\r\n");
    pipe(text, &["-xn", "@ab"]).prints("3:ab\r\n");
    pipe(text, &["-Uxno", "<ab>|<abc>"]).prints("2:abc\n3:ab\n");
    pipe(text, &["-xc", "--syntax", "ecmascript", "ab|abc"]).prints("2\n");
    pipe(text, &["-wo", "-e", "^a", "-e", "abc"]).prints("abc\nabc\n");
}

#[test]
fn plain_text_has_no_operators_and_no_warnings_in_any_syntax() {
    let punctuation: String =
        (b'!'..=b'~').map(char::from).filter(char::is_ascii_punctuation).collect();
    for syntax in ["aardio", "ecmascript", "ox"] {
        for text in [&punctuation, "@a", "12:30", r"\b%d<b>(?:好+)", "a|b"] {
            let args = ["-Fo", "--deny-warnings", "--syntax", syntax, "-e", text];
            pipe(format!("x{text}x\n"), &args).prints(format!("{text}\n"));
        }
    }
    pipe("a.b\n", &["-F", ".", "-r", r"[\0]"]).prints("a[.]b\n");
}

#[test]
fn a_file_of_patterns_is_read_as_people_save_it() {
    let run = |list: &[u8], options: &[&str]| {
        let folder = Folder::new().with("list", list).with("f", "\u{FEFF}猫\ndog\neel\n");
        folder.run(&[&["-f", "list", "f"], options].concat())
    };
    for list in ["猫\n^e", "猫\r\n^e\r\n", "\u{FEFF}猫\n^e\n"] {
        run(list.as_bytes(), &[]).prints("猫\neel\n");
        run(list.as_bytes(), &["-E", "gbk"]).prints("猫\neel\n");
    }
    run(&utf16("猫\r\n", u16::to_le_bytes), &["-e", "dog"]).prints("猫\ndog\n");
    run(&gbk("猫咪\n"), &[]).fails("-f list: patterns must be UTF-8");
    run(&gbk("猫咪\ndog"), &["-E", "none"]).prints("dog\n");
    run(&utf16("dog\n", u16::to_le_bytes)[2..], &[]).fails("byte-order mark");
    run(&gbk("小说\n"), &[]).ends(1, "", "look like GBK");
    run(b"dog\reel\r", &[]).fails("CR alone");
    run(b"dog\n(a\n", &[]).fails("list:2: ");
    run(b"", &[]).finds_nothing();
    run(b"\n", &["-c"]).prints("3\n");
    pipe("", &["-f", "missing"]).fails("-f missing: ");
}

#[test]
fn standard_input_gives_either_the_patterns_or_the_text() {
    pipe("a\n", &["-f", "-", "-"]).fails("both the patterns and the text");
    pipe("a\n", &["-f", "-"]).finds_nothing();
    pipe("a\n", &["-f", "-", "--explain", "b"]).text(1);
}

#[test]
fn smart_case_looks_at_the_letters_that_are_text() {
    let count = |args: &[&str]| pipe("ab1\nAB1\n", &[&["-Sc"], args].concat());
    for pattern in ["ab", r"ab\S", "[a-z]b", "@ab"] {
        count(&[pattern]).prints("2\n");
    }
    for pattern in ["AB", "[A-Z]b?", "<@AB@>", r"\u\u"] {
        count(&[pattern]).prints("1\n");
    }
    count(&["-e", "ab", "-e", "Z"]).prints("1\n");
    count(&["--syntax", "ecmascript", r"(?<Name>a)b\x31|\u00C9"]).prints("2\n");
    count(&["-s", "ab"]).prints("1\n");
    pipe("É\né\n", &["-Sc", "--unicode", "é"]).prints("2\n");
    pipe("É\né\n", &["-Sc", "--unicode", "É"]).prints("1\n");
}

#[test]
fn unicode_matches_whole_characters() {
    pipe("你好\n", &["--unicode", r"\s*", "-r", " "]).prints(" 你 好 \n");
    pipe("你好好\n", &["--unicode", "-bo", "好+"]).prints("3:好好\n");
    pipe("ÉCOLE\n", &["--unicode", "-i", "école"]).prints("ÉCOLE\n");
    pipe("中\n", &["--unicode", "-o", "-e", "x*", "-e", "[一-龥]"]).prints("中\n");
    pipe("中文\n", &["--unicode", "--syntax", "ox", "-o", "^."]).prints("中\n");
    pipe(gbk("中\n"), &["--unicode", "^.$"]).ends(1, "", "-E gbk");
    let explained = pipe("", &["--unicode", "--explain", "^.$", "中"]).text(0);
    assert!(explained.contains("Match at bytes 0..3"), "{explained}");
    let folder = Folder::new().with("f", "中文\n");
    folder.run(&["--unicode", "^.", "-r", "", "--in-place", "f"]).prints("");
    assert_eq!(folder.read("f"), "文\n");
}

#[test]
fn the_budget_can_be_set_and_lifted() {
    let costly = r"(a*)(a*)(a*)(a*)(a*)\1\2\3\4\5b\d";
    let text = format!("{}b1\n", "a".repeat(55));
    for args in [&[costly][..], &["-U", costly], &["-o", "-e", "z", "-e", costly]] {
        let run = |more: &[&str]| pipe(&text, &[&["-c"], args, more].concat());
        run(&["--budget", "1000000"]).fails("--budget none");
        run(&["--budget", "none"]).prints("1\n");
    }
    pipe(&text, &["-c", "--budget", "10000000000", costly]).prints("1\n");
    pipe(&text, &["--budget", "10", costly]).fails("step budget");
    pipe(&text, &["--budget", "much", "a"]).fails("a number of steps");
}
