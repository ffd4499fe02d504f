//! Ten times the text takes a linear regular expression at most twelve times the steps.

use crate::regex_support::builder;
use crate::regex_support::generate::{ASCII, Generator, WIDE};
use aardio_pattern::internals::Tuning;
use aardio_pattern::{Budget, Cursor, Pattern, Syntax};
use fastrand::Rng;

/// The steps of a whole iteration, if they are at most `most`.
fn steps(pattern: &Pattern, text: &str, most: u64) -> Option<u64> {
    let mut cursor = Cursor::new(pattern).with_budget(&Budget::new().steps(most).memory(1 << 30));
    while cursor.next_captures(text).ok()?.is_some() {}
    Some(cursor.steps())
}

fn assert_linear(source: &str, tuning: Tuning, size: usize, text: impl Fn(usize) -> String) {
    assert_linear_in(Syntax::EcmaScript, source, tuning, size, text);
}

fn assert_linear_in(
    syntax: Syntax,
    source: &str,
    tuning: Tuning,
    size: usize,
    text: impl Fn(usize) -> String,
) {
    let pattern = builder(syntax).tuning(tuning).build(source).unwrap();
    assert!(pattern.is_linear(), "{source}");
    let about = format!("{source} on {:?} with {tuning:?}", text(3));
    let small = steps(&pattern, &text(size), 50_000_000).unwrap_or_else(|| panic!("{about}"));
    // Where next to nothing is done, one vector more or less would decide.
    let most = 12 * small.max(100);
    assert!(steps(&pattern, &text(10 * size), most).is_some(), "{about}: {small} at first");
}

#[test]
fn the_classic_explosions_are_linear() {
    // The ends hold what each pattern requires, so that no prefilter hides the work.
    for (source, unit, end) in [
        (r"(a*)*b\d", "a", "b!b1"),
        (r"(a*)*b\d", "a", "!b1"),
        (r"(x+x+)+y\d", "x", "y!y1"),
        (r"(x+x+)+y\d", "x", "!xxy1"),
        ("(a|aa)+$", "a", "!a"),
        ("(a|aa)+$", "a", "!"),
        (r"^(\w+\s?)*$", "ab ", "!"),
        (r"(?:a*?)*?b\d", "a", "b!b1"),
        (r"(.*){3}b\d", "中", "b!\nb1"),
        (r"(?:(?:a|aa){2,4})+b\d", "a", "b!b1"),
        (r"(?:(?!b)\S|a)+b\d", "a", "b!b1"),
        (r"(?:(?<!\sb{2})a|a)+b\d", "a", "b!b1"),
        ("(?:a|b)*;|a", "a", "!;"),
        ("(?:ab?)*;|a", "a", "!;"),
    ] {
        let all = Tuning::default();
        for tuning in [all, Tuning::plain(), all.with_automaton(usize::MAX), all.with_automaton(3)]
        {
            assert_linear(source, tuning, 3_000, |size| unit.repeat(size) + end);
        }
    }
}

#[test]
fn lookaround_is_linear_whether_it_holds_or_not() {
    for (source, unit, end) in [
        (r#",(?=(?:[^"]*"[^"]*")*[^"]*$)"#, r#""a,b",12,"#, ""),
        ("(?=.*10x)(?=.*dog)", "10 ", "\n10x dog"),
        ("(?=.*10x)(?=.*dog)", "1 ", "dog 10x"),
        (r"(?=(a|aa)+b\d)", "a", "b!b1"),
        (r"(?=(a|aa)+b\d)", "a", "b1"),
        (r"(?!.*?;\d)\w", "中a;", "1"),
        ("(?=((?:(a)|(b))*))", "ab", ""),
        (r"(?<=\d(a|aa)+)[ab]", "a", "b1ab"),
        ("(?<=^(.*))a", "ab", ""),
        (r"(?<=(?=(\w+);)\w+)\w", "ab", ";"),
        ("(?:(?=[^;]*;)a)+!", "a", ";a!"),
    ] {
        let all = Tuning::default();
        for tuning in [all, Tuning::plain(), all.with_automaton(usize::MAX)] {
            assert_linear(source, tuning, 3_000, |size| unit.repeat(size) + end);
        }
    }
}

#[test]
fn what_pcre_adds_is_linear() {
    for (source, unit, end) in [
        (r"(?>a*a)b\d", "a", "b!b1"),
        (r"(?>(a|aa)+)b\d", "a", "b!b1"),
        (r"(?>(a|aa)+b)\d", "a", "!b1"),
        (r"(?:(a)|ab?)*+;\d", "ab", ";!;1"),
        (r"(?:ab|a)++;\d", "ab", ";!;1"),
        (r"(?>.*?;)\d", "a", ";!\n;1"),
        (r"(?:(?>[ab]*b)c|a)+;\d", "a", "b;!;1"),
        (r"(?>(?>a+a)?(?=(\w+);)\w+\w)\d", "a", ";1"),
        (r"(a*)*b\d", "a", "b!b1"),
        (r"((|a)*)+?b\d", "a", "b!b1"),
        (r"(?:a\K|aa)+b\d", "a", "b!b1"),
        (r"(?:\G|b)(?:a*;|a)", "a", "!;"),
        ("|a*;", "a", "!;"),
        (r"(\w+\s?)+$", "ab ", "!\n"),
    ] {
        let all = Tuning::default();
        for tuning in [all, Tuning::plain(), all.with_automaton(usize::MAX)] {
            assert_linear_in(Syntax::Pcre, source, tuning, 3_000, |size| unit.repeat(size) + end);
        }
    }
}

#[test]
fn generated_regexes_are_linear() {
    let seed = std::env::var("REGEX_SEED").map_or(7, |seed| seed.parse().unwrap());
    let (mut rng, alphabets) = (Rng::with_seed(seed), [&ASCII[..], &WIDE].concat());
    for round in 0..600 {
        let mut generator = Generator::new(&mut rng, alphabets[round % alphabets.len()]);
        generator.linear = true;
        let (source, unit, end) = (generator.regex(), generator.word(2) + "a", generator.word(4));
        // Rows of the memo are as many as the counts allow, and need a longer text to fill.
        let source =
            format!("(?:{}){}", source.replace("{1,35}", "{1,3}"), ["", "$", "#"][round % 3]);
        let text = |size| unit.repeat(size) + &end + "!#";
        let mut tuning = if round % 5 == 0 { Tuning::plain() } else { Tuning::default() };
        tuning.remember_after = Some(0);
        assert_linear(&source, tuning, 400, text);
    }
}

#[test]
fn nested_loops_do_not_multiply_the_work() {
    for (open, close) in [("(?:a?", ")+"), ("(?:a?", ")*"), ("(b|", "a*)+?")] {
        let work = |depth: usize| {
            let source = format!(r"{}{}\d", open.repeat(depth), close.repeat(depth));
            let pattern = builder(Syntax::EcmaScript).build(source).unwrap();
            steps(&pattern, "aaaaaaaa!1", 10_000_000).expect(open)
        };
        assert!(work(40) <= 10 * work(20), "{open}{close}");
    }
}
