//! The limits on a pattern, and what holds below them.

use aardio_pattern::internals::Tuning;
use aardio_pattern::{ErrorKind, Pattern, PatternBuilder};

const DEEPEST: usize = 150;

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn each_limit_is_exact_and_named() {
    type Spelling = fn(usize) -> String;
    let limits: [(Spelling, _, _, _); 5] = [
        (|n| "a".repeat(n), 1 << 20, ErrorKind::PatternTooLong, "max_length, is 1048576"),
        (|n| nested("<", "a", ">", n), 100, ErrorKind::NestingTooDeep, "max_nesting, is 100"),
        (|n| nested("(", "a", ")", n), 100, ErrorKind::NestingTooDeep, "max_nesting, is 100"),
        (|n| "(a)".repeat(n), 1_000, ErrorKind::TooManyGroups, "max_groups, is 1000"),
        (|n| format!("a{{1,{n}}}"), 1_000_000, ErrorKind::CountTooLarge, "max_count, is 1000000"),
    ];
    let mut raised = PatternBuilder::new();
    raised.max_length(2 << 20).max_nesting(101).max_groups(1_001).max_count(1_000_001);
    for (spell, most, kind, words) in limits {
        assert!(Pattern::new(spell(most)).unwrap().is_match(&"a".repeat(1 << 20)));
        let error = Pattern::new(spell(most + 1)).unwrap_err();
        assert_eq!(error.kind(), kind);
        assert!(error.to_string().contains(words) && error.to_string().len() < 500, "{error}");
        assert!(raised.build(spell(most + 1)).is_ok());
    }
}

#[test]
fn the_builder_stops_at_what_is_safe() {
    let mut builder = PatternBuilder::new();
    builder.max_nesting(usize::MAX).max_count(usize::MAX);
    let kind = |source: &str| builder.build(source).unwrap_err().kind();
    assert_eq!(kind(&nested("<", "a", ">", DEEPEST + 1)), ErrorKind::NestingTooDeep);
    assert_eq!(kind(&"<".repeat(1 << 20)), ErrorKind::NestingTooDeep);
    assert_eq!(kind("a{99999999999999999999999999}"), ErrorKind::CountTooLarge);
}

#[test]
fn the_deepest_patterns_fit_a_small_stack() {
    #[rustfmt::skip]
    let levels = [
        ("(", ")"), ("(a?", ")"), ("<", ">"), ("<", ">+"), (r"<\d|", ">"), ("<^", ">"), ("<^x", ">*"),
        (r"<^\d|", ">"), ("!<", ">"), ("!<^x", ">"), ("<", ">?="), ("%<", ">z"), ("%a<^", ">"), ("<%", ">"),
    ];
    for (open, close) in levels {
        for remember_after in [None, Some(0)] {
            for mut tuning in [Tuning::default(), Tuning::plain()] {
                tuning.remember_after = remember_after;
                let source = nested(open, r"<:*\w+%()>", close, DEEPEST - 1);
                on_a_small_stack(move || {
                    let pattern = PatternBuilder::new()
                        .max_nesting(DEEPEST)
                        .tuning(tuning)
                        .build(source)
                        .unwrap();
                    let budget = aardio_pattern::Budget::new().steps(200_000);
                    let text = "%".repeat(DEEPEST) + &"x".repeat(DEEPEST) + "a中a(b)z";
                    let outcome = pattern.with_budget(&budget).captures(&text);
                    assert!(
                        outcome.err().is_none_or(|error| error.kind() == ErrorKind::OutOfSteps)
                    );
                });
            }
        }
    }
}

#[test]
fn the_deepest_loops_in_a_boundary_fit_a_small_stack() {
    for (open, close) in [("<", ">+"), ("<^", ">*"), ("<^x?", ">+"), ("%<^", ">z")] {
        let source = format!("!<{}>", nested(open, "a", close, DEEPEST - 1));
        on_a_small_stack(move || {
            let pattern = PatternBuilder::new().max_nesting(DEEPEST).build(source).unwrap();
            let budget = aardio_pattern::Budget::new().steps(200_000);
            let outcome = pattern.with_budget(&budget).find_at(&"a".repeat(400), 400).err();
            assert!(outcome.is_none_or(|error| error.kind() == ErrorKind::OutOfSteps));
        });
    }
}

#[test]
fn the_stack_does_not_grow_with_the_text_or_the_length_of_the_pattern() {
    on_a_small_stack(|| {
        let text = "ab".repeat(200_000);
        for source in
            [r"^<<ab>|b>*ab$", r"^<ab>*?$", &"a?b?".repeat(200_000), &"<a>|<b>".repeat(100_000)]
        {
            assert!(Pattern::new(source).unwrap().is_match(&text));
        }
        let nest = "(".repeat(500_000) + &")".repeat(500_000);
        assert_eq!(Pattern::new("%()").unwrap().find(&nest).unwrap().range(), 0..1_000_000);
    });
}

#[test]
#[cfg_attr(windows, ignore = "it counts allocations")]
fn counts_are_not_unrolled() {
    let allocated = crate::heap::measure(|| {
        let pattern = Pattern::new("<<a{1000}>{1000}>{1000}").unwrap();
        assert!(!pattern.is_match("aaa"));
    });
    assert!(allocated.bytes_max < 20_000, "{allocated:?}");
    let huge = nested("<", "a?", ">{1000000}", 50);
    assert_eq!(Pattern::new(huge).unwrap().find("aab").unwrap().range(), 0..2);
}

#[test]
#[cfg_attr(windows, ignore = "it counts allocations")]
fn compiling_allocates_in_proportion_to_the_pattern() {
    for unit in [".", "a?", "<ab>|", "<a>|<bc>x", "[中]+", r"\w+x", ".*?ab", "%()", r"!\w"] {
        let [small, large] = [2_000, 20_000].map(|times| {
            let source = unit.repeat(times) + "<z>";
            crate::heap::measure(|| drop(Pattern::new(&source).unwrap())).bytes_total
        });
        // Vectors grow by doubling.
        assert!(
            large < 20 * small && large < 2_000 * 20_000 * unit.len() as u64,
            "{unit}: {small}, {large}"
        );
    }
}

#[test]
fn counts_of_alternatives_are_not_walked_through() {
    let text = "abcd".repeat(100);
    let sides = "<ab>|".repeat(5_000);
    for source in
        ["<<<@ab@>|<@cd@>>{1000000}>{1000000}".into(), format!("<{sides}<cd>>{{1000000}}")]
    {
        assert!(!Pattern::new(source).unwrap().is_match(&text));
    }
    assert_eq!(Pattern::new("<<ab>|<cd>>{150}").unwrap().find(&text).unwrap().range(), 0..300);
}

#[test]
fn many_sides_in_a_metasequence_keep_the_first_that_matches() {
    let others = "<xy>|".repeat(100);
    let find = |source: String, text| Some(Pattern::new(source).unwrap().find(text)?.range());
    assert_eq!(find(format!("<{others}<ab?>|<ac>>d"), "acd abd"), Some(4..7));
    assert_eq!(find(format!("<{others}<q?>|<ac>>d"), "acd"), Some(2..3));
    assert_eq!(find(format!("<{others}<abc>|<ab>>+"), "-xyabcab"), Some(1..8));
}

/// Bites without optimisation, where frames are largest.
#[test]
fn the_deepest_faults_fit_a_small_stack() {
    for (open, close) in [(r"\d|!<", ">"), (r"\d|%a<", ">"), (r"\d|%<", ">z")] {
        on_a_small_stack(move || {
            let source = nested(open, "a", close, DEEPEST);
            let error = PatternBuilder::new().max_nesting(DEEPEST).build(source).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::MisplacedOr);
        });
    }
}
