use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use aardio_pattern::string::{self, LINE_BREAK};
use aardio_pattern::{Budget, Budgeted, Error, ErrorKind, Pattern};

use super::failure;

fn drained<T>(items: Result<impl Iterator<Item = Result<T, Error>>, Error>) -> Option<ErrorKind> {
    let mut items = items.unwrap();
    let first = items.find_map(failure);
    assert!(items.next().is_none(), "an iterator ends after its error");
    first
}

/// How each function that searches more than once fails.
fn failures(text: &str, digit: Budgeted) -> [Option<ErrorKind>; 13] {
    let line = Pattern::new(r"\N+").unwrap();
    let chain = [line.with_budget(const { &Budget::new() }), digit];
    [
        drained(string::gfind(text, digit, 1)),
        drained(string::gmatch(text, digit, 1)),
        drained(string::split_ex(text, digit, None, 1)),
        drained(string::lines(text, digit, None)),
        drained(string::each(text, digit, LINE_BREAK)),
        drained(string::each(text, "a", digit)),
        drained(string::search(text, chain)),
        failure(string::replace(text, digit, "", None)),
        failure(string::repline(text, digit, "", None)),
        failure(string::replace_unmatched(text, digit, "", ["\n"])),
        failure(string::replace_unmatched(text, "a", "", [digit])),
        failure(string::replace_until_stable(text, digit, "", 9, usize::MAX)),
        failure(string::reduce_replace(text, chain, "")),
    ]
}

#[test]
fn all_searches_of_a_call_share_its_budget() {
    let (digit, budget) = (Pattern::new(r"(\d)").unwrap(), Budget::new().steps(500));
    let digit = digit.with_budget(&budget);
    assert_eq!(failures(&"a1\n".repeat(50_000), digit), [Some(ErrorKind::OutOfSteps); 13]);
    assert_eq!(failures("a1\n", digit), [None; 13], "the next call has all of it again");
}

#[test]
fn rounds_share_the_budget() {
    let (pair, budget) = (Pattern::new("(.)(.)").unwrap(), Budget::new().steps(500));
    let swaps = string::replace_until_stable("ab", (pair, budget), r"\2\1", usize::MAX, 9);
    assert_eq!(failure(swaps), Some(ErrorKind::OutOfSteps));
}

#[test]
fn every_function_can_be_cancelled() {
    let budget = Budget::new().cancel_flag(Arc::new(AtomicBool::new(true)));
    let digit = Pattern::new(r"\d").unwrap();
    let digit = digit.with_budget(&budget);
    assert_eq!(failures("a1\n", digit), [Some(ErrorKind::Cancelled); 13]);
    let single = [
        failure(string::find("1", digit, 1)),
        failure(string::r#match("1", digit, 1)),
        failure(string::cmp_match("1", digit)),
        failure(string::reduce("1", [digit])),
    ];
    assert_eq!(single, [Some(ErrorKind::Cancelled); 4]);
}

#[test]
fn a_memory_cap_bounds_the_replaced_text() {
    let (a, budget) = (Pattern::new("a").unwrap(), Budget::new().memory(7));
    let a = a.with_budget(&budget);
    let results = [
        string::replace("aaaa", a, "bb", None),
        string::repline("aaaa", a, "bb", None),
        string::replace_unmatched("aaaa", a, "bb", ["x"]),
        string::replace_until_stable("aaaa", a, "bb", 9, 99),
        string::reduce_replace("aaaa", [a], "bb"),
    ];
    assert_eq!(results.map(failure), [Some(ErrorKind::OutOfMemory); 5]);
}

#[test]
fn iterators_search_no_further_than_they_are_asked() {
    let (comma, budget) = (Pattern::new(",").unwrap(), Budget::new().steps(500));
    let (comma, text) = (comma.with_budget(&budget), "a,".repeat(100_000));
    assert!(string::gfind(&text, comma, 1).unwrap().next().unwrap().is_ok());
    assert!(string::lines(&text, comma, None).unwrap().next().unwrap().is_ok());
    assert!(string::each(&text, "a", comma).unwrap().next().unwrap().is_ok());
    assert!(string::search(&text, [comma, comma]).unwrap().next().unwrap().is_ok());
}

#[test]
fn keep_patterns_are_linear_even_if_one_keeps_starting_inside_another() {
    const UNITS: usize = 20_000;
    let replace = |text: &str| {
        let budget = Budget::new().steps(50 * text.len() as u64);
        let keep = ["%''", r"#\N*"].map(|keep| (Pattern::new(keep).unwrap(), budget.clone()));
        string::replace_unmatched(text, "1", "2", keep).map(|replaced| replaced.count())
    };
    assert_eq!(replace(&("'1'1".repeat(UNITS) + "#1")), Ok(UNITS));
    assert_eq!(replace(&"'#'1\n".repeat(UNITS)), Ok(UNITS));
    assert_eq!(replace(&"'#'1".repeat(UNITS)), Ok(UNITS));
}

#[test]
fn keep_patterns_keep_the_same_in_one_set_and_apart() {
    let mut rng = fastrand::Rng::with_seed(3);
    let sources = ["%()", "%''", r"#\N*", "a*", "^a", "(a)1\\1", r"!\w1", "1$", "<ab>|a", ""];
    for _ in 0..2_000 {
        let text: String = (0..rng.usize(..20))
            .flat_map(|_| rng.choice(Vec::from_iter("()'#ab1\n".chars())))
            .collect();
        let keep = [(); 3].map(|()| string::compile(rng.choice(sources).unwrap()).unwrap());
        let replace = |steps: [u64; 3]| {
            let budgets = steps.map(|steps| Budget::new().steps(steps << 20));
            let keep = keep.clone().into_iter().zip(budgets);
            string::replace_unmatched(&text, ".+", r"<\0>", keep).unwrap().as_bstr().to_owned()
        };
        assert_eq!(replace([1, 1, 1]), replace([1, 2, 3]), "{keep:?} on {text:?}");
    }
}
