//! More than one `-e`.

use crate::support::{Folder, pipe, random_text, scaled};

#[test]
fn a_line_is_selected_if_any_pattern_matches() {
    let folder = Folder::new().with("f", "cat\ndog\neel\n");
    folder.run(&["-e", "dog", "-e", "^c", "f"]).prints("cat\ndog\n");
    folder.run(&["-v", "-e", "dog", "-e", "^c", "f"]).prints("eel\n");
    folder.run(&["-e", "dog", "-e", "", "f"]).prints("cat\ndog\neel\n");
}

#[test]
fn the_leftmost_match_wins_and_then_the_first_pattern() {
    pipe("b a b\n", &["-o", "-e", "a", "-e", "b"]).prints("b\na\nb\n");
    pipe("abc\n", &["-o", "-e", "a", "-e", "abc"]).prints("a\n");
    pipe("abbb\n", &["-o", "-e", "ab", "-e", "b+"]).prints("ab\nbb\n");
    pipe("ab\n", &["-r", "-", "-e", "x*", "-e", "y*"]).prints("-a-b-\n");
}

#[test]
fn the_start_anchor_stays_at_the_start() {
    pipe("aaaa\n", &["-o", "-e", "a", "-e", "^aa"]).prints("a\na\na\na\n");
    pipe("abb,b\n", &["-o", "-e", "a", "-e", r"^|,\a+"]).prints("a\n,b\n");
}

#[test]
fn each_pattern_has_its_own_groups() {
    pipe("a=1 [b]\n", &["-r", r"<\1>", "-e", r"\a=(\d)", "-e", r"\[(\a)\]"]).prints("<1> <b>\n");
}

#[test]
fn agrees_with_one_chain_of_the_same_patterns() {
    let mut rng = fastrand::Rng::with_seed(2);
    let patterns = ["a", "ab", "b+", "[ab]+c", "ba+", "c[ab]*", "aa", r"!\wb"];
    for _ in 0..scaled(30) {
        let text = random_text(&mut rng, &["a", "a", "b", "b", "c", " ", "\n"], 2_000);
        let [p, q, r] = [(); 3].map(|()| patterns[rng.usize(..patterns.len())]);
        let chained = pipe(&text, &["-bo", &format!("<{p}>|<{q}>|<{r}>")]);
        pipe(&text, &["-bo", "-e", p, "-e", q, "-e", r]).prints(chained.stdout);
    }
}

/// Searching the other pattern afresh for each match would exhaust the budget on these.
#[test]
fn a_long_line_is_not_searched_again_for_each_match() {
    let line = "a".repeat(300_000);
    pipe(&line, &["-co", "-e", "a", "-e", r"\a\d"]).prints("300000\n");
    pipe(&line, &["-co", "-e", "a", "-e", r"\a+"]).prints("300000\n");
}

#[test]
fn an_error_says_which_pattern_is_wrong() {
    pipe("a\n", &["-e", "a", "-e", "(b"]).fails("-e #2: this group has no closing");
}

#[test]
fn an_empty_line_of_a_file_matches_everything_with_a_warning() {
    let folder = Folder::new().with("rules", "cat\r\n\r\ndog\n\n\n").with("f", "eel\n");
    let warning = "rules:2: this empty line is a pattern that matches everywhere, as do 2 more";
    folder.run(&["-f", "rules", "f"]).ends(0, "eel\n", warning);
    folder.run(&["--no-warnings", "-f", "rules", "-r", "-", "f"]).prints("-e-e-l-\n");
}

#[test]
fn thousands_of_rules_select_and_replace() {
    let rules: String =
        (0..3_000).map(|number| format!("!\\w(\\a+)\\.site{number}!\\W\n")).collect();
    let folder = Folder::new().with("rules", rules).with("f", "a.site3000\nb.site7 c.site2999\n");
    folder.run(&["-f", "rules", "-r", r"<\1>", "f"]).prints("<b> <c>\n");
    folder.run(&["-n", "-f", "rules", "f"]).prints("2:b.site7 c.site2999\n");
}
