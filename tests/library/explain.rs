//! What `explain` and `explain_match` say.

use crate::support::generate;
use aardio_pattern::{ErrorKind, Pattern, PatternBuilder, Syntax};
use fastrand::Rng;

const DOCS: &str = include_str!("../../docs/warnings.md");

fn explain(pattern: &str) -> String {
    Pattern::new(pattern).unwrap().explain()
}

fn explain_match(pattern: &str, text: &str) -> String {
    Pattern::new(pattern).unwrap().explain_match(text).unwrap()
}

/// The characters above each line of carets, taking those beyond ASCII as two columns wide.
fn marked(explanation: &str) -> Vec<String> {
    let lines: Vec<_> = explanation.lines().collect();
    let under = |pair: &[&str]| {
        let is_carets = pair[1].contains('^') && pair[1].chars().all(|c| " ^".contains(c));
        let cells = pair[0].chars().flat_map(|c| [Some(c), (!c.is_ascii()).then_some('\0')]);
        let above = cells.flatten().zip(pair[1].chars()).filter(|&(_, mark)| mark == '^');
        is_carets.then(|| above.map(|(c, _)| c).filter(|&c| c != '\0').collect())
    };
    lines.windows(2).filter_map(under).collect()
}

#[test]
fn the_documented_explanations() {
    let start: Vec<_> = explain(r"(\a+)=<\d+>|<好>").lines().take(5).map(String::from).collect();
    assert!(DOCS.contains(&format!("```text\n{}\n```", start.join("\n"))), "{start:#?}");
    let miss = explain_match(r"\d+像素", "宽 12像点");
    assert!(DOCS.contains(&format!("```text\n{miss}```")), "{miss}");
}

#[test]
fn every_construct_has_its_words() {
    for (pattern, words) in [
        ("", "the empty text"),
        ("@@a.b", "the text `a.b` in either case"),
        ("好+", "the byte 0xBD, one or more times"),
        (".", "any byte\n"),
        (r"\D", "any byte but a digit"),
        ("[a-c]{2,3}?", "a byte of [a-c], 2 to 3 times, as few as will do"),
        ("[^,]*", "any byte but [,], any number of times"),
        (":{2}", "any multibyte character, exactly 2 times"),
        (r"[是否\d]", "a character of [否 是] or a digit"),
        ("[^”]", "one byte, unless it starts a character of [”]"),
        ("<a?>", "once or not at all, giving nothing back"),
        ("<ab>{2,}", "this, 2 or more times:"),
        ("<^ab>", "where they do not match:"),
        (r"a|\d", "one of these, tried in order:"),
        (r"<a|\d>", "the first of these that matches"),
        (r"\w&\D", "all of these at one place"),
        ("a?=", "this matches just ahead"),
        ("a?!", "this does not match just ahead"),
        (r"!\w", "a boundary"),
        ("%()", "a balanced pair"),
        ("%()?", "an innermost pair"),
        (r"(a)\1", "the text of group 1 again"),
        ("(a)()", "group 2, which captures the position"),
        ("^", "where the search starts"),
        ("$", "the end of the text"),
        ("!", "the end of a text that is not empty"),
    ] {
        let explanation = explain(pattern);
        assert!(explanation.contains(words), "{pattern}: {explanation}");
    }
}

#[test]
fn warnings_time_and_search_are_told() {
    let plain = explain("Holmes");
    assert!(plain.contains("Warnings:\n  none\n") && plain.contains("Time:\n  linear"), "{plain}");
    assert!(!plain.split_once("Search:\n").unwrap().1.contains("none"), "{plain}");

    let doubtful = explain(r"^时间12:(\d)\1!<a+>");
    assert_eq!(marked(doubtful.split_once("Warnings:").unwrap().1), [":"]);
    for words in ["not promised", r"`\1` is a backreference", "`!<a+>` is a boundary", "tried only"]
    {
        assert!(doubtful.contains(words), "{doubtful}");
    }
    assert!(explain(&"a:".repeat(25)).contains("and 5 more"));
}

#[test]
fn a_match_shows_its_groups() {
    let explanation = explain_match(r"(:+)=()(\d+)", "a 宽度=80;");
    assert_eq!(marked(&explanation), ["宽度=80", "宽度", "8", "80"]);
    assert!(explanation.starts_with("Match at bytes 2..11: `宽度=80`\n"), "{explanation}");
    assert!(explanation.contains("group 2 is the position at byte 9\n"), "{explanation}");
}

#[test]
fn a_miss_marks_the_text_and_the_item() {
    let long = "a literal that is longer than thirty-two bytes";
    for (pattern, text, in_text, item, agreed) in [
        (r"(\d+)-(\a+)", "中文 12-34 x", "3", r"\a+", None),
        ("12:30", "at 12:30", ":", ":", None),
        (r"^\d", "a1", "a", r"\d", None),
        (r"\d+$", "1 234x", "x", "$", None),
        (r"\d+px", "12", "", "px", None),
        ("a", "", "", "a", None),
        ("f%()", "f(x", "(", "%()", None),
        (r"(\a)=\1", "a=b", "b", r"\1", None),
        (r"<\a+\d>;", "ab-", "-", r"\d", None),
        ("hello", "he help", "p", "hello", Some("hel")),
        ("@@hello", "HELP", "P", "@@hello", Some("HEL")),
        ("你好，世界和平", "他说你好，世间", "间", "你好，世界和平", Some("你好，世")),
        ("x中文", "x中断", "断", "x中文", Some("x中")),
        (long, "a literal thaw", "w", long, Some("a literal tha")),
        ("<cat>|<dog>", "a cab", "b", "<cat>|<dog>", Some("ca")),
        ("<<cat>|<dog>>s", "a dot", "t", "<cat>|<dog>", Some("do")),
        (r"\d{4}-", "a 12b", "b", r"\d{4}", Some("12")),
    ] {
        let explanation = explain_match(pattern, text);
        assert_eq!(marked(&explanation), [in_text, item], "{explanation}");
        let told = explanation.split_once("as far as `").map(|(_, rest)| rest.trim_end());
        assert_eq!(told.and_then(|rest| rest.strip_suffix("`.")), agreed, "{explanation}");
    }
}

#[test]
fn explanations_agree_with_the_search() {
    let mut rng = Rng::with_seed(6);
    for round in 0..4_000 {
        let generated =
            if round % 4 == 0 { generate::soup(&mut rng) } else { generate::pattern(&mut rng) };
        let Ok(pattern) = Pattern::new(&generated.pattern) else { continue };
        assert_eq!(pattern.explain().contains("Time:\n  linear"), pattern.is_linear());
        let text = generated.text(&mut rng);
        let explanation = match pattern.explain_match(&text) {
            Err(_) if !pattern.is_linear() => continue,
            explanation => explanation.unwrap(),
        };
        let start = match pattern.find(&text) {
            Some(found) => format!("Match at bytes {:?}:", found.range()),
            None => "No match.".to_string(),
        };
        assert!(explanation.starts_with(&start), "{pattern:?}: {explanation}");
    }
}

#[test]
fn tracing_a_long_text_stays_within_the_budget() {
    let text = " ".repeat(200_000) + "x";
    for pattern in [r"\s+$", r".*.*=\d", r"<\s+>y", r"<\s\s>+y"] {
        let explanation = explain_match(pattern, &text);
        assert!(explanation.starts_with("No match.") && explanation.len() < 1_000);
        assert!(!explanation.contains("budget"), "{pattern}: {explanation}");
    }
}

#[test]
#[ignore = "slow: it uses up the default budget"]
fn a_budget_that_runs_out_is_told() {
    let pattern = Pattern::new(r"(.*)(.*)(.*)\3\2\1\d").unwrap();
    let error = pattern.explain_match(&("a".repeat(500) + "b1")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfSteps);
    // The search sees at once that there is no `needle`; only the trace is slow.
    let explanation = explain_match(r"(a*)(a*)(a*)\3\2\1needle", &"a".repeat(500));
    assert!(explanation.contains("The budget ran out"), "{explanation}");
}

#[test]
fn regular_expressions_are_explained_and_get_none_of_aardios_warnings() {
    let regex = |source: &str| {
        PatternBuilder::new().syntax(Syntax::EcmaScript).deny_warnings(true).build(source).unwrap()
    };
    let habits = regex(r"(?:a)(^b)12:30\b%d+<b>好+\x41done!");
    assert!(habits.warnings().is_empty() && habits.template_warnings("$1").is_empty());
    for (source, words) in [
        ("^a", "the start of the text"),
        (r"\b", "the start or end of a word"),
        (r"\B", "neither start nor end"),
        ("(?<!a)", "does not match just behind"),
        ("(?<year>a)", "group 1 (year)"),
        ("(?:ab?)*?", "any number of times, as few as will do"),
        ("(?=(a))", "linear in the text"),
    ] {
        let explanation = regex(source).explain();
        assert!(explanation.contains(words), "{source}: {explanation}");
    }
    let lines =
        PatternBuilder::new().syntax(Syntax::EcmaScript).build_literal("/^a$/m").unwrap().explain();
    assert!(
        lines.contains("the start of a line") && lines.contains("the end of a line"),
        "{lines}"
    );
    assert!(regex("(a)|(b)").explain_match("b").unwrap().contains("group 1 took no part"));
    let miss = regex(r"(中|ab)+\d").explain_match("x中ab文").unwrap();
    assert_eq!(marked(&miss), ["文", r"\d"], "{miss}");
}

#[test]
fn deep_nesting_fits_a_small_stack() {
    const DEPTH: usize = 150;

    let nests = [("(", ")"), ("<", ">"), ("<", ">+"), ("<a|", ">"), ("!<", ">"), ("%<", ">b")];
    for (open, close) in nests {
        let source = format!("{}<c>:d.*e{}", open.repeat(DEPTH - 1), close.repeat(DEPTH - 1));
        let pattern = PatternBuilder::new().max_nesting(DEPTH).build(source).unwrap();
        let advise = move || {
            assert!(pattern.warnings().iter().any(|warning| warning.suggestion().is_some()));
            assert!(pattern.explain().lines().count() >= DEPTH);
            assert!(pattern.explain_match("cx").unwrap().contains('^'));
        };
        std::thread::Builder::new().stack_size(256 << 10).spawn(advise).unwrap().join().unwrap();
    }
}

#[test]
fn says_which_letters_may_differ_in_case() {
    let mut builder = aardio_pattern::PatternBuilder::new();
    let in_bytes = builder.case_insensitive(true).build("école").unwrap().explain();
    assert!(in_bytes.contains("`école`, where only ASCII letters may differ"), "{in_bytes}");
    assert!(builder.unicode(true).build("école").unwrap().explain().contains("in either case"));
}
