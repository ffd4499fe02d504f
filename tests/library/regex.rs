//! Regular expressions: the fixed cases, the builder's flags, and the limits.

use crate::regex_support::generate::{ASCII, Generator, WIDE};
use crate::regex_support::{Spans, builder, groups, spans, tunings};
use aardio_pattern::internals::{Shortcut, Tuning};
use aardio_pattern::{Budget, Error, ErrorKind, Pattern, PatternBuilder, Syntax, string};
use fastrand::Rng;
use serde_json::Value;

fn ecmascript(source: &str) -> Pattern {
    builder(Syntax::EcmaScript).build(source).unwrap()
}

fn bytes(case: &Value, key: &str) -> Vec<u8> {
    let Some(hex) = case[format!("{key}_hex")].as_str() else {
        return case[key].as_str().unwrap().into();
    };
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

fn check_error(case: &Value, error: &Error) {
    assert_eq!(case["error"], format!("{:?}", error.kind()), "{case}: {error}");
    assert_eq!(case["span"], Value::from([error.span().start, error.span().end]), "{case}");
    let says = case["says"].as_str().unwrap_or_default();
    assert!(error.to_string().contains(says), "{case}: {error}");
}

fn check_matches(case: &Value, pattern: &Pattern) {
    assert!(case["error"].is_null(), "{case} compiles");
    let text = bytes(case, "text");
    if let Some(template) = case["template"].as_str() {
        let replaced = pattern.replace(&text, template).unwrap();
        return assert_eq!(case["result"], replaced.to_str().unwrap(), "{case}");
    }
    let expected: Spans = serde_json::from_value(case["spans"].clone()).unwrap();
    let start = case["start"].as_u64().unwrap_or(0) as usize;
    assert_eq!(spans(pattern, &text, start).unwrap(), expected, "{case}");
    let first = pattern.captures_at(&text, start);
    assert_eq!(first.as_ref().map(groups).as_ref(), expected.first(), "{case}");
    if start == 0 {
        assert!(pattern.captures_iter(&text).map(|found| groups(&found)).eq(expected), "{case}");
        assert_eq!(pattern.is_match(&text), first.is_some(), "{case}");
    }
}

fn run(syntax: Syntax, cases: &str) {
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        for tuning in tunings(5) {
            match builder(syntax).tuning(tuning).build_literal(bytes(&case, "literal")) {
                Ok(pattern) => check_matches(&case, &pattern),
                Err(error) => check_error(&case, &error),
            }
        }
    }
}

#[test]
fn ecmascript_cases() {
    run(Syntax::EcmaScript, include_str!("../regex_cases/ecmascript.jsonl"));
}

#[test]
fn properties() {
    run(Syntax::EcmaScript, include_str!("../regex_cases/properties.jsonl"));
}

#[test]
fn sets_of_the_v_flag() {
    run(Syntax::EcmaScript, include_str!("../regex_cases/nested_sets.jsonl"));
}

#[test]
fn modifiers_and_names() {
    run(Syntax::EcmaScript, include_str!("../regex_cases/groups.jsonl"));
}

#[test]
fn differences_from_javascript() {
    run(Syntax::EcmaScript, include_str!("../regex_cases/differences.jsonl"));
}

#[test]
fn errors() {
    run(Syntax::EcmaScript, include_str!("../regex_cases/errors.jsonl"));
}

#[test]
fn ox_cases() {
    run(Syntax::Ox, include_str!("../regex_cases/ox.jsonl"));
}

#[test]
fn pcre_cases() {
    run(Syntax::Pcre, include_str!("../regex_cases/pcre.jsonl"));
    run(Syntax::Pcre, include_str!("../regex_cases/pcre_own.jsonl"));
}

#[test]
fn split_gives_only_the_pieces() {
    assert!(ecmascript("(,)").split("a,b").eq([b"a", b"b"]));
    assert!(ecmascript("").split("ab").eq([&b""[..], b"a", b"b", b""]));
}

#[test]
fn a_flag_of_another_syntax_is_refused_by_name() {
    type Setter = fn(&mut PatternBuilder, bool) -> &mut PatternBuilder;
    use Syntax::{Aardio, EcmaScript, Ox};

    let flags: [(_, Setter, &[_]); 6] = [
        ("multi_line", PatternBuilder::multi_line, &[EcmaScript, Ox]),
        ("dot_all", PatternBuilder::dot_all, &[EcmaScript, Ox]),
        ("unicode", PatternBuilder::unicode, &[Aardio, EcmaScript, Ox]),
        ("sticky", PatternBuilder::sticky, &[EcmaScript]),
        ("unicode_sets", PatternBuilder::unicode_sets, &[EcmaScript]),
        ("whole_text", PatternBuilder::whole_text, &[Ox]),
    ];
    for (name, set, owners) in flags {
        for syntax in [Aardio, EcmaScript, Ox] {
            assert!(set(&mut builder(syntax), false).build("a").is_ok());
            let error = set(&mut builder(syntax), true).build("a").err();
            let refusal = error.map(|error| (error.kind(), error.to_string().contains(name)));
            let expected = (!owners.contains(&syntax)).then_some((ErrorKind::Unsupported, true));
            assert_eq!(refusal, expected, "{name} in {syntax:?}");
        }
    }
    assert_eq!(builder(Aardio).build_literal("/a/").unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_literal_adds_to_the_flags_and_shows_errors_in_place() {
    let mut builder = builder(Syntax::EcmaScript);
    let pattern = builder.dot_all(true).build_literal("/a./i").unwrap();
    assert!(pattern.is_match("A\n") && pattern.source() == "a.");
    assert!(!builder.build("a.").unwrap().is_match("A\n"));
    let message = builder.build_literal("/a**/i").unwrap_err().to_string();
    assert!(message.contains("    /a**/i\n       ^"), "{message}");
}

#[test]
fn compiling_again_keeps_the_syntax_and_flags() {
    let [plain, dotted] = ["/a.|b/", "/a.|b/s"]
        .map(|literal| builder(Syntax::EcmaScript).build_literal(literal).unwrap());
    assert!(!string::cmp_match("A\n", &plain).unwrap());
    assert!(string::cmp_match("A\n", &dotted).unwrap());
    assert!(!string::cmp_match("A", "a.|b").unwrap());
}

#[test]
fn each_limit_applies() {
    let mut builder = builder(Syntax::EcmaScript);
    builder.max_length(12).max_nesting(2).max_groups(2).max_count(9);
    assert!(builder.build("((a)){9,9}..").is_ok());
    for (source, kind, span) in [
        ("aaaaaaaaaaaaa", ErrorKind::PatternTooLong, 12..13),
        ("(?:(?=(a)))", ErrorKind::NestingTooDeep, 6..7),
        ("()()(?<a>)", ErrorKind::TooManyGroups, 4..5),
        ("a{1,10}", ErrorKind::CountTooLarge, 1..7),
    ] {
        let error = builder.build(source).unwrap_err();
        assert_eq!((error.kind(), error.span()), (kind, span), "{source}");
    }
}

#[test]
fn what_is_not_linear_meets_the_budget() {
    let (text, budget) = ("a".repeat(60) + "b!b1", Budget::new().steps(100_000));
    for source in [r"(a*)*\1b\d", r"(?=(a|aa)+\1b\d)", r"(?<=\d\1(a|aa)+)b"] {
        let pattern = ecmascript(source);
        let error = pattern.with_budget(&budget).find(&text).unwrap_err();
        assert!(!pattern.is_linear() && error.kind() == ErrorKind::OutOfSteps, "{source}");
    }
    let budget = Budget::new().memory(10_000);
    let error = ecmascript("(a|ab)*").with_budget(&budget).captures(&"a".repeat(9_000)).err();
    assert_eq!(error.map(|error| error.kind()), Some(ErrorKind::OutOfMemory));
}

#[test]
fn remembering_lookaround_changes_no_match() {
    const ROUNDS: usize = 3_000;
    let (mut rng, alphabets) = (Rng::with_seed(11), [&ASCII[..], &WIDE].concat());
    let (mut forgetful, mut compared) = (Tuning::plain(), 0);
    forgetful.remember_after = Some(u32::MAX);
    for round in 0..ROUNDS {
        let mut generator = Generator::new(&mut rng, alphabets[round % alphabets.len()]);
        generator.linear = true;
        let (body, text) = (generator.regex(), generator.text());
        let (open, close) = [
            ("(?=(", "))"),
            ("(?=(", ")+$)."),
            ("(?<=(", ")*)"),
            ("(?!(?:", ")+?$)"),
            ("(?=(?:(?=(", "))(.))+)"),
            ("(?<=(?:(?=(", ")+).)+)"),
            ("(?:(?=(.*?)(?:", ")).){2,}"),
        ][round % 7];
        let source = format!("{open}{body}{close}");
        let build = |tuning| builder(Syntax::EcmaScript).tuning(tuning).build(&source).unwrap();
        let plain = build(forgetful);
        if plain.with_budget(&Budget::new().steps(50_000)).replace(&text, "").is_ok() {
            let expected = spans(&plain, text.as_bytes(), 0);
            for tuning in tunings(rng.u32(1..200)) {
                let found = spans(&build(tuning), text.as_bytes(), 0);
                assert_eq!(found, expected, "{source} on {text:?} with {tuning:?}");
            }
            compared += 1;
        }
    }
    assert!(compared > ROUNDS / 4 * 3, "{compared}");
}

#[test]
fn a_greedy_loop_keeps_its_ends_in_less_memory_than_the_text() {
    let text = "ab".repeat(10_000) + "ac";
    let mut tuning = Tuning::default().with(Shortcut::Automaton, false);
    tuning.remember_after = Some(u32::MAX);
    let pattern =
        builder(Syntax::EcmaScript).tuning(tuning).build("^(?:ab|(?:cd)+e)*[a-z]+$").unwrap();
    let found = pattern.with_budget(&Budget::new().memory(text.len())).find(&text).unwrap();
    assert_eq!(found.unwrap().len(), text.len());
}

#[test]
fn a_loop_that_leaves_no_choice_keeps_nothing() {
    let (text, budget) =
        (format!(r#""{}""#, r#"a\"中"#.repeat(5_000)), Budget::new().memory(5_000));
    for source in [
        r#""([^"\\]|\\.)*""#,
        r#""(?:([^"\\])|\\(.)){1,99999}""#,
        r#""(?:(?=([^"]))(?:\\.|[^\\]))*""#,
    ] {
        let mut tuning = Tuning::default();
        tuning.remember_after = Some(u32::MAX);
        let pattern = builder(Syntax::EcmaScript).tuning(tuning).build(source).unwrap();
        let found = pattern.with_budget(&budget).captures(&text).unwrap().unwrap();
        assert_eq!((found[0].len(), &found[1]), (text.len(), "中".as_bytes()), "{source}");
    }
}

#[test]
fn the_default_budget_admits_everyday_searches() {
    let count = |source: &str, text: &str| {
        let pattern = builder(Syntax::EcmaScript).multi_line(true).build(source).unwrap();
        pattern.with_budget(&Budget::new()).replace(text, "").unwrap().count()
    };
    let numbers = |last, gap| Vec::from_iter((1..=last).map(|n: u32| n.to_string())).join(gap);
    assert_eq!(count(r#",(?=(?:[^"]*"[^"]*")*[^"]*$)"#, &[r#""a,b",12"#; 1_000].join(",")), 1_999);
    assert_eq!(count("(?=.*10x)(?=.*dog)", &numbers(3_000, " ")), 0);
    assert_eq!(count(r"^(.*)\n(?=[\s\S]*^\1$)", &(numbers(1_500, "th line\n") + "th line")), 0);
}

/// Only an unoptimised build is a real trial: `CARGO_PROFILE_TEST_OPT_LEVEL=0`.
#[test]
fn the_deepest_nesting_fits_a_small_stack() {
    let levels = [
        ("(", ")"),
        ("(b|a?", "c?){1}"),
        ("(?:b|a?", ")+?"),
        ("(?:x{0}", "){2}"),
        (r"(?=\b", "c{0}){2}"),
        (r"(?<=\b", "c{0})"),
        ("(?=b|a?", ")+"),
        ("(?<=b|a?", ")"),
        ("(?:b|", ")"),
    ];
    for (open, close) in levels {
        let source = format!("{}^{}", open.repeat(150), close.repeat(150));
        let work = move || {
            for tuning in tunings(5) {
                let mut builder = builder(Syntax::EcmaScript);
                let pattern = builder.max_nesting(150).tuning(tuning).build(&source).unwrap();
                assert!(pattern.captures("aa").is_some(), "{source}");
                assert!(pattern.explain_match("aa").is_ok() && !pattern.explain().is_empty());
            }
        };
        let thread = std::thread::Builder::new().name(open.into()).stack_size(256 << 10);
        thread.spawn(work).unwrap().join().unwrap();
    }
}

#[test]
fn long_patterns_compile() {
    for piece in [r"[\0-\u{10FFFF}]", "[é-ⴀ]", "é", "a|", "(?:a|b.)*", r"\k<n>", "{1"] {
        let source = piece.repeat(100_000 / piece.len()) + "(?<n>)";
        let pattern = builder(Syntax::EcmaScript).case_insensitive(true).build(source).unwrap();
        assert_eq!(pattern.captures_len(), 2);
    }
}
