//! `-r`, `--passthru` and `--diff`.

use aardio_pattern::Pattern;

use crate::support::{Folder, pipe, random_text, scaled};

#[test]
fn prints_replaced_lines() {
    let text = "a=1, b=2\nnone\n";
    pipe(text, &[r"(\a)=(\d)", "-r", r"\2=\1"]).prints("1=a, 2=b\n");
    pipe(text, &[r"(\a)=(\d)", "-or", r"\2"]).prints("1\n2\n");
    pipe(text, &[r"\d", "-r", "", "--passthru"]).prints("a=, b=\nnone\n");
    pipe(text, &[r"\d", "-r", "-", "-n", "--passthru"]).prints("1:a=-, b=-\n2-none\n");
    pipe(text, &["z", "-r", "", "--passthru"]).ends(1, text, "");
    pipe("a\0\n", &["a", "-r", "b", "--passthru"]).fails("add -a");
}

#[test]
fn a_missing_group_is_an_error_before_any_file_is_read() {
    pipe("", &["(a)", "-r", r"\2"]).fails("names a group");
}

#[test]
fn templates_mean_what_they_do_in_the_library() {
    let mut rng = fastrand::Rng::with_seed(3);
    let text = "ab 12 中 b";
    for source in [r"\a+", r"(\a)(\a?)", r"()(\d)", "@b", r"\d*"].repeat(12) {
        let template = random_text(&mut rng, &["\\", "\\", "0", "1", "2", "n", "中"], 5);
        let outcome = pipe(text, &[source, "-r", &template]);
        match Pattern::new(source).unwrap().replace(text, &template) {
            Ok(replaced) => assert_eq!(outcome.stdout, [replaced.as_bytes(), b"\n"].concat()),
            Err(error) => outcome.fails(&error.to_string()),
        }
    }
}

#[test]
fn a_diff_shows_hunks_and_writes_nothing() {
    let text = "1\nx\nx\n4\n5\n6\n7\nx";
    let folder = Folder::new().with("f", text).with("g", "none\n");
    folder.run(&["x", "-r", "y\nz", "--diff", "-C1", "f", "g"]).prints(
        "--- f\n+++ f\n@@ -1,4 +1,6 @@\n 1\n-x\n-x\n+y\n+z\n+y\n+z\n 4\n\
         @@ -7,2 +9,3 @@\n 7\n-x\n\\ No newline at end of file\n+y\n+z\n\\ No newline at end of file\n",
    );
    assert_eq!(folder.read("f"), text);
    folder.run(&["x", "-r", "x", "--diff", "f"]).prints("");
    folder.run(&["w", "-r", "x", "--diff", "f"]).finds_nothing();
}

/// Applies a unified diff, and checks all that it says of the old text.
fn patch(old: &str, diff: &str) -> String {
    let old: Vec<_> = old.split_inclusive('\n').collect();
    let diff = diff.replace("\n\\ No newline at end of file\n", "\0");
    let (mut new, mut next) = (Vec::new(), 0);
    for line in diff.split_inclusive(['\n', '\0']).skip(2) {
        let (sign, content) = line.trim_end_matches('\0').split_at(1);
        if sign == "@" {
            let numbers = content.split([' ', '@', '-', '+', ',']).filter_map(|n| n.parse().ok());
            let numbers: Vec<usize> = numbers.collect();
            let start = |side: usize| numbers[side] - numbers[side + 1].min(1);
            new.extend(&old[next..start(0)]);
            next = start(0);
            assert_eq!(new.len(), start(2));
            continue;
        }
        if sign != "+" {
            assert_eq!(old[next], content);
            next += 1;
        }
        if sign != "-" {
            new.push(content);
        }
    }
    new.concat() + &old[next..].concat()
}

#[test]
fn a_diff_and_a_write_both_give_the_replacement_of_the_library() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..scaled(100) {
        let len = rng.usize(..60);
        let old = random_text(&mut rng, &["a", "b", "c", "\n", "\n"], len);
        let source = ["ab", r"a\n", r"\nb", r"b\n+c", "^", "$", "c.*", "a*"][rng.usize(..8)];
        let template = ["", "x", "\n", "x\ny", r"\0\0"][rng.usize(..5)];
        let new = Pattern::new(source).unwrap().replace(&old, template).unwrap();
        let folder = Folder::new().with("f", &old);
        let args = |mode| ["-U", source, "-r", template, mode, "f"];
        let diff = folder.run(&args("--diff")).stdout.to_string();
        assert_eq!(patch(&old, &diff), new.as_bstr(), "{source} {template:?} {old:?}");
        folder.run(&args("--in-place"));
        assert_eq!(folder.read("f"), new.as_bstr(), "{source} {template:?} {old:?}");
    }
}
