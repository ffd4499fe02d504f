//! Budgets: running out is an error on every path, and ordinary input never does.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::support::{generate, hostile};
use aardio_pattern::{Budget, Budgeted, Captures, Cursor, Error, ErrorKind, Pattern};

/// Takes practically for ever on [`endless_text`].
const ENDLESS: &str = r"(a*)(a*)(a*)(a*)(a*)(a*)(a*)(a*)(a*)\1\9\d";

fn endless_text() -> String {
    "a".repeat(2_000) + "-1"
}

/// What each budgeted method fails with; an iterator must yield one error, and then end.
fn errors(search: Budgeted, text: &str) -> Vec<Option<ErrorKind>> {
    fn last<T>(items: impl Iterator<Item = Result<T, Error>>) -> Option<Error> {
        let mut from_first_error = items.skip_while(Result::is_ok);
        let error = from_first_error.next()?.err();
        assert!(from_first_error.next().is_none());
        error
    }
    let errors = [
        search.is_match(text).err(),
        search.find(text).err(),
        search.find_at(text, 1).err(),
        search.captures(text).err(),
        search.captures_at(text, 1).err(),
        last(search.find_iter(text)),
        last(search.captures_iter(text)),
        last(search.split(text)),
        last(search.splitn(text, 2)),
        search.replace(text, "x").err(),
        search.replacen(text, 1, r"\0").err(),
        search.replace(text, |_: &Captures| "x").err(),
    ];
    errors.map(|error| error.map(|error| error.kind())).into()
}

#[test]
fn every_method_reports_exhaustion_and_the_pattern_stays_usable() {
    let (pattern, budget) = (Pattern::new(ENDLESS).unwrap(), Budget::new().steps(50_000));
    assert_eq!(
        errors(pattern.with_budget(&budget), &endless_text()),
        [Some(ErrorKind::OutOfSteps); 12]
    );
    assert_eq!(errors(pattern.with_budget(&budget), "aa1"), [None; 12]);
}

#[test]
#[ignore = "slow: it uses up the default budget"]
fn the_default_budget_stops_what_would_never_end() {
    let error = Pattern::new(ENDLESS)
        .unwrap()
        .with_budget(&Budget::new())
        .find(&endless_text())
        .unwrap_err();
    assert_eq!(error.to_string(), "the search used up its step budget");
}

#[test]
fn every_strategy_is_charged_for_scanning() {
    let (text, budget) = ("a".repeat(100_000), Budget::new().steps(100));
    for source in ["xy", r"\d", r"\d+", r"\d\w", r"^a*\d", r"\w+xy", r"a+$", "%ab", r"^.*?\d"] {
        let pattern = Pattern::new(source).unwrap();
        assert_eq!(
            errors(pattern.with_budget(&budget), &text),
            [Some(ErrorKind::OutOfSteps); 12],
            "{source}"
        );
    }
}

#[test]
#[cfg_attr(windows, ignore = "it counts allocations")]
fn the_memory_cap_holds() {
    let text = hostile::text(&["*(", "*)", " x1"], 200_000);
    let (pattern, budget) = (Pattern::new(r"%()x\d").unwrap(), Budget::new().memory(50_000));
    let allocated = crate::heap::measure(|| {
        assert_eq!(
            pattern.with_budget(&budget).find(&text).unwrap_err().kind(),
            ErrorKind::OutOfMemory
        );
    });
    assert!(allocated.bytes_max < 52_000, "{allocated:?}");
    assert!(pattern.with_budget(&Budget::new()).find(&text).unwrap().is_none());
}

#[test]
fn a_flag_that_is_set_cancels_every_method() {
    let budget = Budget::new().cancel_flag(Arc::new(AtomicBool::new(true)));
    for source in ["a", r"\w+", "^a", r"(a)\w"] {
        let pattern = Pattern::new(source).unwrap();
        assert_eq!(errors(pattern.with_budget(&budget), "aaa"), [Some(ErrorKind::Cancelled); 12]);
    }
}

#[test]
fn another_thread_cancels_a_running_search() {
    let flag = Arc::new(AtomicBool::new(false));
    let budget = Budget::new().steps(u64::MAX).cancel_flag(flag.clone());
    let search = std::thread::spawn(move || {
        Pattern::new(ENDLESS).unwrap().with_budget(&budget).is_match(&endless_text())
    });
    std::thread::sleep(std::time::Duration::from_millis(20));
    flag.store(true, Ordering::Relaxed);
    assert_eq!(search.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
}

/// Wherever a search is cut off, what it has yielded is right, and it never claims to be complete.
#[test]
fn a_short_budget_gives_an_error_and_never_a_wrong_answer() {
    let (mut rng, mut cut_off) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..20_000 {
        let generated = generate::pattern(&mut rng);
        let Some(pattern) = Pattern::new(&generated.pattern).ok().filter(Pattern::is_linear) else {
            continue;
        };
        let text = generated.text(&mut rng);
        let budget = Budget::new().steps(rng.u64(..60)).memory(rng.usize(..4_000));
        let mut all = pattern.find_iter(&text);
        let complete = pattern.with_budget(&budget).find_iter(&text).all(|found| {
            found.is_ok_and(|found| {
                assert_eq!(Some(found), all.next(), "{pattern:?}");
                true
            })
        });
        assert!(!complete || all.next().is_none(), "{pattern:?}");
        cut_off += usize::from(!complete);
    }
    assert!(cut_off > 2_000);
}

#[test]
fn ordinary_input_is_far_from_the_default_budget() {
    let text = "Call Mr Holmes (at 221b), said Watson, waiting.\n".repeat(20_000);
    let budget = Budget::new().steps(30 * text.len() as u64).memory(0);
    for source in
        [r"\w+", r"(\w+)\s+\1", r"\w*\d", "(.)", r"<\a+>|<\d+>|.", r"(.*?),\s*(.*?)\n", ""]
    {
        let pattern = Pattern::new(source).unwrap();
        assert!(
            pattern.with_budget(&budget).captures_iter(&text).all(|found| found.is_ok()),
            "{source}"
        );
    }
}

#[test]
fn a_large_pattern_remembers_before_it_meets_the_default_budget() {
    let pattern = Pattern::new(format!(r"<\w*;>|<a>|<b{}>", "x?y?".repeat(2_000))).unwrap();
    let (text, budget) = ("a".repeat(200_000) + " ;", Budget::new());
    assert_eq!(pattern.with_budget(&budget).replace(&text, "").unwrap().count(), 200_001);
}

#[test]
fn passing_over_many_sides_is_charged() {
    let pattern = Pattern::new("<zzz>|".repeat(6_400) + "<a>").unwrap();
    let (text, budget) = ("a".repeat(1_000), Budget::new().steps(50_000));
    let error = pattern.with_budget(&budget).replace(&text, "").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfSteps);
}

#[test]
fn sifting_stops_soon_after_the_budget_ends() {
    let (pattern, text) = (Pattern::new(r"(\S+)\:\s*(\S+)").unwrap(), "a :".repeat(500_000));
    let mut cursor = Cursor::new(&pattern).with_budget(&Budget::new().steps(100));
    assert_eq!(cursor.next_match(&text).unwrap_err().kind(), ErrorKind::OutOfSteps);
    assert!(cursor.steps() < 1_000, "{}", cursor.steps());
}

#[test]
fn a_word_list_in_a_metasequence_is_far_from_the_default_budget() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut word = || String::from_iter((0..6).map(|_| rng.lowercase()));
    let words: Vec<_> = (0..3_000).map(|_| word()).collect();
    let pattern = Pattern::new(format!("<<{}>>", words.join(">|<"))).unwrap();
    let text: String =
        words.iter().flat_map(|listed| [listed.clone(), word()]).map(|word| word + " ").collect();
    let budget = Budget::new().steps(100 * text.len() as u64);
    assert_eq!(pattern.with_budget(&budget).replace(&text, "").unwrap().count(), 3_000);
}

#[test]
fn a_possessive_wildcard_needs_no_scan_and_no_memory() {
    let (pattern, text) = (Pattern::new("<.*;>|a").unwrap(), "a".repeat(100_000));
    let budget = Budget::new().memory(0);
    assert_eq!(pattern.with_budget(&budget).find_iter(&text).map(Result::unwrap).count(), 100_000);
}

#[test]
fn openers_that_are_never_closed_cost_little_memory() {
    let text = "f(a, (b)) :( and so on\n".repeat(40_000) + &")".repeat(10);
    let (pattern, budget) = (Pattern::new("%()").unwrap(), Budget::new().memory(text.len() / 20));
    let found =
        pattern.with_budget(&budget).find_iter(&text).collect::<Result<Vec<_>, _>>().unwrap();
    // The tenth opener from the end is the first to be closed, and takes all the rest.
    assert_eq!((found.len(), found.last().unwrap().end()), (39_992, text.len()));
}
