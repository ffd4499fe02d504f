//! The automaton's cache, and the kinds of pattern that need the automaton or a reverse scan.

use aardio_pattern::internals::{Shortcut, Tuning};
use aardio_pattern::{Budget, Cursor, Pattern, PatternBuilder, Syntax};
use fastrand::Rng;

/// Its automaton has millions of states, and its matcher no shortcut.
const EXPLODING: &str = "[ab]*a[ab]{20}[bc]";

const MOST_BYTES: u64 = 5 << 20;

fn build(source: &str, tuning: Tuning) -> Pattern {
    PatternBuilder::new().tuning(tuning).build(source).unwrap()
}

fn random_text(seed: u64, alphabet: &[u8], length: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(seed);
    (0..length).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

/// The matches of a whole iteration, and its steps.
fn count(pattern: &Pattern, text: &[u8]) -> (usize, u64) {
    let mut cursor = Cursor::new(pattern);
    (std::iter::from_fn(|| cursor.next_match(text).unwrap()).count(), cursor.steps())
}

#[test]
#[cfg_attr(windows, ignore = "it counts allocations")]
fn the_cache_keeps_its_bound_and_is_charged_to_the_budget() {
    let text = random_text(1, b"aaaaaaaaaaaaaaaaaaaabbbbbbbbbbbbbbbbbbbb ", 300_000);
    let expected = build(EXPLODING, Tuning::default().with(Shortcut::Automaton, false))
        .find_iter(&text)
        .count();
    let peak = |budget: Budget| {
        let pattern = build(EXPLODING, Tuning::default().with_automaton(usize::MAX));
        let search = || {
            assert_eq!(
                pattern.with_budget(&budget).find_iter(&text).map(Result::unwrap).count(),
                expected
            )
        };
        crate::heap::measure(search).bytes_max
    };
    assert!((500_000..MOST_BYTES).contains(&peak(Budget::new())));
    assert!(peak(Budget::new().memory(400_000)) <= 400_000);
}

#[test]
#[cfg_attr(windows, ignore = "it counts allocations")]
fn it_is_built_for_bad_cases_only_and_then_reused() {
    let pattern = Pattern::new(r"\w*a\w*e\w*i\w*\d").unwrap();
    let allocations =
        |text: &[u8]| crate::heap::measure(|| _ = pattern.find_iter(text).count()).count_total;
    let hard = random_text(2, b"aaeeiioo1", 40)
        .repeat(3)
        .iter()
        .chain(b" aeaeaeaeaeaeaeaeaeaeaeae1 ")
        .cycle()
        .take(200_000)
        .copied()
        .collect::<Vec<_>>();
    assert_eq!(allocations(&b"an aei1 and then some more words ".repeat(5_000)), 0);
    assert!(allocations(&hard) > 0);
    allocations(&hard);
    assert_eq!(allocations(&hard), 0);
}

#[test]
#[cfg_attr(windows, ignore = "it counts allocations")]
fn memory_usage_is_near_what_is_allocated() {
    fn check<T>(make: impl FnOnce() -> T, usage: impl FnOnce(&T) -> usize) -> usize {
        let mut made = None;
        let held = crate::heap::measure(|| made = Some(make())).bytes_current as usize;
        let told = usage(&made.unwrap());
        assert!(
            told * 4 > held * 3 && told * 3 < held * 4,
            "{told} bytes were told, and {held} held"
        );
        told
    }
    let words = Vec::from_iter((0..500).map(|number| format!("<word{}>", number * 7919)));
    for source in ["plain", r"\w+", r"^(\d+)-(\d?) (.*?)<ab>*[中文]+%()$", &words.join("|")] {
        check(|| Pattern::new(source).unwrap(), Pattern::memory_usage);
    }
    let rules = words.iter().map(|word| format!(r"{word}=(\d+)")).chain([r"\u\d{3}".into()]);
    check(|| aardio_pattern::PatternSet::new(rules).unwrap(), |set| set.memory_usage());

    let (text, tuning) =
        (random_text(1, b"aabb ", 20_000), Tuning::default().with_automaton(usize::MAX));
    let searched =
        || Some(build(EXPLODING, tuning)).inspect(|pattern| _ = count(pattern, &text)).unwrap();
    assert!(check(searched, Pattern::memory_usage) > 4 * build(EXPLODING, tuning).memory_usage());
}

#[test]
fn threads_get_right_results_while_they_empty_each_others_cache() {
    let source = "[ab]*a[ab]{5}[bc]";
    let plain = build(source, Tuning::plain());
    for most_states in [20, 90, usize::MAX] {
        let shared = build(source, Tuning::default().with_automaton(most_states));
        let work = |thread: u64| {
            for seed in 0..1_500 {
                let text = random_text(seed << 2 | thread, b"aaabbbc ", 60);
                assert!(
                    shared.find_iter(&text).eq(plain.find_iter(&text)),
                    "{}",
                    text.escape_ascii()
                );
            }
        };
        std::thread::scope(|scope| (0..4).for_each(|thread| _ = scope.spawn(move || work(thread))));
    }
}

/// Each took the matcher dozens of steps for a byte.
#[test]
fn overlapping_loops_and_inner_literals_take_few_steps() {
    let text = "Holmes said that a well-known man, who saw Watson at the door of the house,\n"
        .repeat(4_000);
    for (syntax, source, matches) in [
        (Syntax::Aardio, r"<\w+\@\w+>|<\a+\://\S+>|<\w+\-k\w+>", 4_000),
        (Syntax::Aardio, r"\w*\s*\w*\s*\w*\s*\w*\s*\w*\s*\w*[,!]\s\u", 3_999),
        (Syntax::Aardio, r"\s*(.+)\-([^-]+)x,\n$", 0),
        (Syntax::Ox, r"Holmes(?:\s*.+\s*){0,10}Watson!", 0),
        (Syntax::Ox, r"(?:[a-z]+\s?)*[,.]\sH", 3_999),
        (Syntax::EcmaScript, r"(?:\S+\s+){2,9}\S+,\n[A-Z]", 3_999),
    ] {
        let pattern = crate::regex_support::builder(syntax).build(source).unwrap();
        count(&pattern, text.as_bytes());
        let (found, steps) = count(&pattern, text.as_bytes());
        assert!(
            found == matches && steps < 2 * text.len() as u64,
            "{source}: {found} in {steps} steps"
        );
    }
}

#[test]
fn a_counted_run_before_a_literal_costs_no_more_than_its_length() {
    for unit in ["x", "中", "é-"] {
        let text = unit.repeat(10_000) + "KEY";
        for count in [150, 1_500, 6_000] {
            let mut characters = PatternBuilder::new();
            characters.unicode(true);
            for pattern in [
                Pattern::new(format!("<:|.>{{0,{count}}}KEY")),
                characters.build(format!(".{{0,{count}}}KEY")),
                crate::regex_support::builder(Syntax::EcmaScript)
                    .build(format!(r"[^\n]{{0,{count}}}KEY")),
            ] {
                let (pattern, budget) =
                    (pattern.unwrap(), Budget::new().steps(1_500 + count as u64));
                let found = pattern.with_budget(&budget).find(&text).unwrap().unwrap();
                let taken = found.to_str().map_or(count + 3, |found| found.chars().count());
                assert_eq!((found.end(), taken), (text.len(), count + 3), "{pattern:?}");
            }
        }
    }
}
