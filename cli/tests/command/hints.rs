//! Warnings about text that is misread or damaged, and hints when nothing is found.

use bstr::ByteSlice;

use crate::support::{Folder, gbk, pipe};

#[test]
fn a_backslash_that_a_template_drops() {
    let folder = Folder::new().with("f", "DIR\n");
    let args = ["DIR", "-r", r"C:\Users\new", "--in-place", "f"];
    folder.run(&[&args[..], &["--deny-warnings"]].concat()).fails(r"C:\\Users\\new");
    folder.run(&args).ends(0, "", r"try:  C:\\Users\\new");
    assert_eq!(folder.read("f"), "C:Usersnew\n");
    pipe("a\n", &["a", "-r", r"\t"]).ends(0, "t\n", "for a tab give a real one");
}

#[test]
fn valid_text_that_comes_out_invalid() {
    let splitting: [&[&str]; 7] = [
        &[r"\s*", "-r", " "],
        &["-o", "^."],
        &["-Uo", "-e", "x", "-e", "^."],
        &["^(.).+", "-r", r"\1"],
        &["--json", "^(.).+"],
        &["--vimgrep", "^.", "-r", ""],
        &["--syntax", "ox", "-o", "."],
    ];
    for args in splitting {
        let outcome = pipe("你好\n你好\n", args);
        assert_eq!(outcome.stderr.find_iter("--unicode").count(), 1, "{args:?}");
        pipe("你好\n", &[args, &["--unicode"]].concat()).text(0);
        pipe("你好\n", &[args, &["-E", "none"]].concat()).text(0);
        pipe(b"\xE4\xBD\xA0\xFF\n", args).text(0);
    }
    pipe("你好\n", &[".", "-r", r"\0"]).prints("你好\n");
    pipe("你好\n", &["-co", "."]).prints("6\n");
    let folder = Folder::new().with("f", "你\0");
    folder.run(&["-a", "^.", "-r", "", "--in-place", "f"]).ends(0, "", "--unicode");
}

#[test]
fn case_that_is_not_ignored() {
    for args in
        [&["-i", "école"][..], &["-S", "école"], &["@@école"], &["<@@école@>"], &["-iF", "école"]]
    {
        pipe("ÉCOLE\n", args).ends(1, "", "`é`; --unicode");
        pipe("ÉCOLE\n", &[args, &["--deny-warnings"]].concat()).fails("--unicode");
        pipe("ÉCOLE\n", &[args, &["--unicode"]].concat()).prints("ÉCOLE\n");
    }
    pipe("中A\n", &["-i", "中a"]).prints("中A\n");
    pipe("éA\n", &["é<@@a@>"]).prints("éA\n");
    let explained = pipe("", &["--explain", "-i", "école"]).text(0);
    assert!(explained.contains("--unicode") && !explained.contains("either case"), "{explained}");
}

#[test]
fn gbk_that_happens_to_be_valid_utf8() {
    for word in ["小说", "学校", "模式", "平台", "图片", "目录"] {
        let text = gbk(&format!("name={word}\n"));
        assert!(text.is_utf8(), "{word}");
        pipe(&text, &[word]).ends(1, "", "-E gbk");
    }
    let run =
        |args: &[&str]| Folder::new().with("g", gbk("name=小说\n")).run(&[args, &["g"]].concat());
    run(&["name", "-r", "名字", "--in-place"]).ends(0, "", "-E gbk");
    run(&["name", "-or", "名字"]).ends(0, "名字\n", "-E gbk");
    run(&["name", "-r", "名字", "--in-place", "-E", "gbk"]).prints("");
    run(&["name", "-r", "名字", "--in-place", "-E", "utf-8"]).prints("");
    run(&["name", "-r", "title", "--in-place"]).prints("");
}

#[test]
fn ordinary_utf8_is_not_taken_for_gbk() {
    for text in ["café", "Hawaiʻi", "5 °C ±1", "«да»", "она", "α β", "žába", "中学", "½", "שם", "à"]
    {
        pipe(format!("x {text}\n"), &["x", "-or", "名"]).prints("名\n");
    }
}

#[test]
fn a_template_that_would_mix_encodings() {
    pipe(gbk("x 世界\n"), &["x", "-or", "名"]).ends(0, "名\n", "-E gbk");
}

#[cfg(unix)]
#[test]
fn an_input_that_is_a_device() {
    use crate::support::Outcome;

    let folder = Folder::new().with("f", "hit\n");
    let run = |args| {
        Outcome::from(folder.command(args).stdin(std::process::Stdio::null()).output().unwrap())
    };
    run(&["hit"]).ends(1, "", "`.` is the current folder");
    run(&["hit", "-"]).finds_nothing();
    run(&["miss", "f"]).finds_nothing();
    pipe("", &["hit"]).finds_nothing();
}

#[test]
fn the_escapes_of_grep() {
    pipe("foo\n", &[r"foo\|bar"]).ends(1, "", "<foo>|<bar>");
    pipe("foo\n", &["foo|bar"]).fails("<foo>|<bar>");
    pipe("foo\n", &["--syntax", "ecmascript", r"foo\|bar"]).ends(1, "", "`foo|bar`");
    pipe("12\n", &[r"[0-9]\+"]).ends(1, "", "leave out the backslashes");
    pipe("aa\n", &[r"a\{2\}"]).ends(1, "", "leave out the backslashes");
    pipe("foo|bar\n", &[r"foo\|bar"]).prints("foo|bar\n");
    for quiet in [&["-F", "foo|bar"][..], &[r"\|"], &[r"a[\|]b"], &[r"c\+\+"], &["<@a\\|b@>"]] {
        pipe("foo\n", quiet).finds_nothing();
    }
}

#[test]
fn a_line_feed_where_the_text_has_crlf() {
    pipe("a\r\nb\r\n", &["-U", r"a\nb"]).ends(1, "", r"try `\r?\n`");
    pipe("a\r\nb\r\n", &["-U", r"a\nb", "-r", "", "--diff"]).ends(1, "", r"try `\r?\n`");
    pipe("a\r\nb\r\n", &["-U", r"a\r?\nc"]).finds_nothing();
    pipe("a\r\nb\r\n", &["-Uc", r"\nb"]).prints("1\n");
}
