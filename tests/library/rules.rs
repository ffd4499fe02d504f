//! Sets of many rules, against a loop over their patterns.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use aardio_pattern::hosting::SetCursor;
use aardio_pattern::internals::Tuning;
use aardio_pattern::{Budget, Captures, ErrorKind, Pattern, PatternBuilder, PatternSet, Syntax};
use fastrand::Rng;

use crate::regex_support::groups;

/// `A` and `B` stand for words. Each comes with a text that it matches, or nearly.
const AARDIO_SHAPES: &[(&str, &str)] = &[
    ("A", "A"),
    ("^A", "A"),
    ("A$", "A"),
    (r"^(.*?)A (.*?)B$", "1A 22B"),
    (r"(\w+)A\d{2}", "xA12"),
    (r"<A>|<B>\d", "B7"),
    (r"!\w(A)!\W", " A "),
    (r"(\d+)<A>?=", "12A"),
    (r"\d<A>?!", "1A"),
    (r"A%()B", "A(1(2))B"),
    (r"%<A><B>", "A 1 B"),
    (r"<A\d*>&<\w+B>", "A1B"),
    (r"<^A>{2}B", "12345678B"),
    (r"(A)-\1", "A-A"),
    (r"<A>{2,3}[-=]B", "AA-B"),
    (r"A.{0,12}B", "A 123 B"),
    (r"\d{3}[-=]\d+", "123-4"),
    (r"!<A>\w+", "1A1"),
];

const REGEX_SHAPES: &[(&str, &str)] = &[
    ("A", "A"),
    ("^A(?:B|)", "AB"),
    (r"(?:^|\.)A\d{1,3}\.(?:B|A)$", ".A12.B"),
    (r"(?<=A=)(\w+)", "A=12"),
    (r"(?<!A)B", "AB"),
    (r"(?<=(?=A)..)\d", "A1"),
    (r"(?=.*A)(?=.*B)", "B A"),
    (r"\d(?=\s*A)", "1   A"),
    (r"\bA\b", "-A-"),
    (r"(?:A|\d+B|-B-)+=", "A1B="),
    (r"[\w.-]{0,10}?A[ =]{0,3}(\d+)", "x.A = 5"),
    (r"(?:A)?B?\d{2}", "A11"),
    (r"(?:A.*)?B", "A - B"),
    (r"(?m:^)A[^=]*=", "\nA =\n"),
    (r"\b\d{2,3}[-=.][a-c]+\b", " 12-ab "),
    (r"^\d+ ?[-=]|[-=]{2}\d$", "--1"),
];

/// Few letters make words that overlap and contain each other.
const ALPHABETS: [&str; 5] = ["ab", "abcd", "abcdefghijklm", "sSſkK\u{212A}e", "яЯжЖσςΣ中"];

struct Case {
    sources: Vec<(String, bool)>,
    samples: Vec<String>,
    syntax: Syntax,
    unicode: bool,
}

impl Case {
    fn new(rng: &mut Rng, count: usize) -> Self {
        let (syntax, shapes) = match rng.bool() {
            true => (Syntax::Aardio, AARDIO_SHAPES),
            false => (Syntax::EcmaScript, REGEX_SHAPES),
        };
        let letters = Vec::from_iter(ALPHABETS[rng.usize(..ALPHABETS.len())].chars());
        let shapes =
            Vec::from_iter((0..rng.usize(1..12)).map(|_| shapes[rng.usize(..shapes.len())]));
        let shortest = rng.usize(1..6);
        let rule = |_| {
            let mut word = || {
                let length = shortest + rng.usize(..6);
                String::from_iter((0..length).map(|_| letters[rng.usize(..letters.len())]))
            };
            let (a, b) = (word(), word());
            let (source, sample) = shapes[rng.usize(..shapes.len())];
            let fill = |shape: &str| shape.replace('A', &a).replace('B', &b);
            ((fill(source), rng.usize(..3) == 0), fill(sample))
        };
        let (sources, samples) = (0..count).map(rule).unzip();
        Self { sources, samples, syntax, unicode: !letters.iter().all(char::is_ascii) }
    }

    fn patterns(&self, tuning: Tuning) -> Vec<Pattern> {
        let mut builder = PatternBuilder::new();
        builder.syntax(self.syntax).unicode(self.unicode).tuning(tuning);
        let build = |(source, fold): &(String, bool)| builder.case_insensitive(*fold).build(source);
        self.sources.iter().map(build).collect::<Result<_, _>>().unwrap()
    }

    fn text(&self, rng: &mut Rng, pieces: usize) -> String {
        let piece = |_| {
            let sample = &self.samples[rng.usize(..self.samples.len())];
            match rng.usize(..8) {
                0 => sample.to_uppercase(),
                1 => sample.chars().skip(1).collect(),
                2 => [" ", "\n", "1", "~"][rng.usize(..4)].repeat(rng.usize(..12 * pieces)),
                _ => sample.clone(),
            }
        };
        (0..pieces).map(piece).collect()
    }
}

fn plain((index, found): (usize, Captures)) -> (usize, Vec<Option<[usize; 2]>>) {
    (index, groups(&found))
}

#[test]
fn a_set_answers_as_the_loop_over_its_patterns() {
    let scale = std::env::var("APAT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (mut rng, mut matched) = (Rng::with_seed(scale), 0);
    for round in 0..300 * scale {
        let count = if round % 75 == 0 { 2_000 } else { rng.usize(1..40) };
        let case = Case::new(&mut rng, count);
        let each = case.patterns(Tuning::default());
        let forced = Tuning::default().with_set_index(rng.usize(1..40));
        let forced = case.patterns(forced.with_automaton(usize::MAX));
        let sets = [each.clone(), forced].map(|all| PatternSet::from_patterns(all).unwrap());
        // With the automaton forced on, the leftmost searches go to the union.
        let union = case.patterns(Tuning::default().with_automaton(usize::MAX));
        let union = PatternSet::from_patterns(union).unwrap();
        for pieces in [0, 1, 1, 2, 3, 5, 8, if count > 100 { 12 } else { 40 }] {
            let text = case.text(&mut rng, pieces);
            let found =
                |(index, one): (usize, &Pattern)| Some(plain((index, one.captures(&text)?)));
            let all = Vec::from_iter(each.iter().enumerate().filter_map(found));
            let which = Vec::from_iter(all.iter().map(|found| found.0));
            let start = text.char_indices().nth(rng.usize(..10)).map_or(0, |pair| pair.0);
            let found =
                |(index, one): (usize, &Pattern)| Some((index, one.captures_at(&text, start)?));
            let leftmost = each.iter().enumerate().filter_map(found);
            let leftmost = leftmost.min_by_key(|found| found.1.whole().start()).map(plain);
            let every = Vec::from_iter(union.captures_iter(&text).map(plain));
            matched += which.len().min(2);
            for set in &sets {
                let about =
                    || format!("round {round}: {:?} on {text:?} from {start}", case.sources);
                assert_eq!(set.matches(&text), which, "{}", about());
                assert_eq!(set.is_match(&text), !which.is_empty(), "{}", about());
                assert_eq!(set.first(&text).map(plain).as_ref(), all.first(), "{}", about());
                assert_eq!(set.captures_at(&text, start).map(plain), leftmost, "{}", about());
                assert_eq!(
                    Vec::from_iter(set.captures_iter(&text).map(plain)),
                    every,
                    "{}",
                    about()
                );
                let budget = Budget::new();
                let first = set.with_budget(&budget).first(&text).unwrap();
                assert_eq!(first.map(plain).as_ref(), all.first(), "{}", about());
                if let (Some(prefilter), Some((_, groups))) = (set.prefilter(), all.first()) {
                    assert!(prefilter.find_at(&text, 0).is_some(), "{groups:?} in {}", about());
                }
            }
        }
    }
    assert!(matched > 2_000, "{matched}");
}

/// Rules without a literal, in a text of which the scan skips most.
#[test]
fn a_match_may_lie_across_two_blocks_at_any_place() {
    let set = PatternSet::from_patterns([r"!\l\l{20}\u{2}\l{20}", r"\p\l+\d{3}\s"].map(|source| {
        let mut builder = PatternBuilder::new();
        builder.tuning(Tuning::default().with_set_index(64)).build(source).unwrap()
    }))
    .unwrap();
    let word = "w".repeat(20);
    for (rule, sample) in
        [format!("{word}AB{word}"), format!("-{}123 ", word.repeat(5))].iter().enumerate()
    {
        for before in 128..200 {
            let text = format!("{}{sample}", " ".repeat(before));
            assert_eq!(set.matches(&text), [rule], "{before}");
            assert_eq!(set.find(&text).unwrap().1.range(), before..text.len());
        }
    }
}

/// The fewest steps, to within a factor of 1.25, in which the search ends.
fn steps(search: impl Fn(&Budget) -> bool) -> u64 {
    let mut budgets = std::iter::successors(Some(8), |steps| Some(steps + steps / 4));
    budgets.find(|&steps| search(&Budget::new().steps(steps))).unwrap()
}

fn hosts(count: usize) -> PatternSet {
    PatternSet::new((0..count).map(|number| format!(r"^(\w+)\.site{number}\.example$"))).unwrap()
}

#[test]
fn rules_that_a_text_does_not_wake_cost_no_steps() {
    let text = "www.site321.example";
    let [few, many] = [500, 50_000].map(|count| {
        let set = hosts(count);
        let (index, found) = set.first(text).unwrap();
        assert_eq!((index, &found[1]), (321, &b"www"[..]));
        steps(|budget| set.with_budget(budget).matches(text).is_ok())
    });
    assert!(many <= 2 * few && many < 500, "{few} steps, then {many}");
}

#[test]
fn a_text_that_wakes_every_rule_everywhere_takes_linear_time_within_the_default_budget() {
    for shape in [r"aaaaaaaa\d{N}", r"[ab]{9}\d{N}", r"aaaa\a*\d{N}", "aaaa<b{N}>?"] {
        let set = PatternSet::new((1..=1_200).map(|n| shape.replace('N', &n.to_string()))).unwrap();
        let ends = |length: usize, budget: &Budget| {
            let (search, text) = (set.with_budget(budget), "a".repeat(length));
            search.matches(&text).is_ok()
                && search.first(&text).is_ok()
                && search.find_iter(&text).all(|found| found.is_ok())
        };
        let small = steps(|budget| ends(2_000, budget));
        // The default gives each byte 1,000 steps.
        let large = Budget::new().steps((13 * small).min(1_000 * 20_000));
        assert!(ends(20_000, &large), "{shape}: {small} steps for a tenth");
    }
}

#[test]
fn a_scan_heeds_the_budget_and_the_flag() {
    let set = PatternSet::new((0..200).map(|number| format!(r"key{number}=\d"))).unwrap();
    let budgets = [
        (Budget::new().steps(20), ErrorKind::OutOfSteps),
        (Budget::new().cancel_flag(Arc::new(AtomicBool::new(true))), ErrorKind::Cancelled),
    ];
    for ((budget, kind), length) in budgets.iter().flat_map(|one| [(one, 500), (one, 50_000)]) {
        let (search, text) = (set.with_budget(budget), &"a".repeat(length));
        let errors = [
            search.is_match(text).err(),
            search.first(text).err(),
            search.matches(text).err(),
            search.captures_at(text, 1).err(),
            search.find_iter(text).last().unwrap().err(),
        ];
        assert_eq!(errors.map(|error| error.map(|error| error.kind())), [Some(*kind); 5]);
    }
}

#[test]
fn threads_share_a_set() {
    let set = hosts(1_000);
    std::thread::scope(|scope| {
        for thread in 0..4 {
            let set = &set;
            scope.spawn(move || {
                for number in (thread..1_000).step_by(3) {
                    let text = format!("a.site{number}.example");
                    assert_eq!(set.first(&text).unwrap().0, number);
                    assert_eq!(set.find(&text).unwrap().0, number);
                }
            });
        }
    });
}

#[test]
fn a_set_past_the_limit_is_refused() {
    let error =
        PatternSet::from_patterns(std::iter::repeat(Pattern::new("a").unwrap())).unwrap_err();
    assert_eq!(error.to_string(), "the set has too many patterns: the limit is 10000000");
}

#[test]
fn an_error_names_its_rule() {
    let error = PatternSet::new(["a", "b", "(c"]).unwrap_err();
    assert_eq!((error.pattern_index(), error.span()), (Some(2), 0..1));
    assert!(error.to_string().contains("pattern at index 2"), "{error}");
    assert_eq!(Pattern::new("(c").unwrap_err().pattern_index(), None);
}

#[test]
fn a_cursor_of_a_set_notices_another_text() {
    let set = PatternSet::new([r"one(\d)", r"^two"]).unwrap();
    let mut cursor = SetCursor::new(&set, &Budget::new(), 1);
    let mut next = |text: &str| cursor.next_captures(text.as_bytes()).map(|found| found.map(plain));
    assert_eq!(next("-two one1").unwrap(), Some((1, vec![Some([1, 4])])));
    assert_eq!(next("-two").unwrap_err().kind(), ErrorKind::TextChanged);
}
