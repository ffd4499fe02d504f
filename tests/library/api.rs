//! Promises of the API that no case file can state.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use crate::support::generate;
use aardio_pattern::internals::Tuning;
use aardio_pattern::{Budget, Captures, Cursor, Error, Pattern, PatternBuilder, escape};

fn pattern(source: &str) -> Pattern {
    source.parse().unwrap()
}

#[test]
fn what_threads_share_is_send_and_sync() {
    fn check<T: Send + Sync + 'static>() {}
    check::<(Pattern, PatternBuilder, Budget, Cursor, Error, Captures<'static>)>();
}

#[test]
#[cfg_attr(windows, ignore = "it counts allocations")]
fn ordinary_searches_allocate_nothing() {
    use std::hint::black_box;

    use aardio_pattern::string;

    let text =
        "Mr Sherlock Holmes (of 221b, [Baker] Street) said: \"说, 12.5.3.4 a,b,c,d,e,f,g,h,i,j\"\n"
            .repeat(300);
    let jobs: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../../benches/workloads.json")).unwrap();
    let ten_groups = "([^,]*?),".repeat(5) + &"(.{1,9}),".repeat(5);
    let sources =
        jobs.iter().map(|job| job["pattern"].as_str().unwrap()).chain([&*ten_groups, "<<ab>|:>+."]);
    for pattern in sources.map(pattern) {
        let allocated = crate::heap::measure(|| {
            black_box(pattern.find_iter(&text).count() + pattern.captures_iter(&text).count());
            for line in text.lines() {
                black_box((pattern.captures(line), pattern.split(line).count()));
                black_box(pattern.with_budget(&Budget::new()).find(line).unwrap());
                black_box(string::r#match(line, &pattern, 1).unwrap());
            }
        });
        assert_eq!(allocated.count_total, 0, "{pattern:?}");
    }
}

#[test]
fn a_start_past_the_end_is_no_match() {
    for pattern in ["", "a*", "$", "^", "a", r"\w+"].map(pattern) {
        assert!([3, usize::MAX].iter().all(|&start| pattern.captures_at("aa", start).is_none()));
    }
    assert_eq!(pattern("$").find_at("aa", 2).unwrap().range(), 2..2);
}

#[test]
fn maps_are_looked_up_by_the_first_value() {
    let by_text = HashMap::from([("a".to_string(), "1"), ("3".to_string(), "third")]);
    let by_bytes = BTreeMap::from([(b"\xFF".to_vec(), b"ff")]);
    assert_eq!(pattern(r"(\a)=(\a)").replace("a=b b=a", &by_text).unwrap().as_bstr(), "1 b=a");
    assert_eq!(pattern("()x").replace("x x", &by_text).unwrap().as_bstr(), "x third");
    assert_eq!(pattern(".").replace(b"a\xFF", &by_text).unwrap().as_bytes(), b"1\xFF");
    let replaced = pattern(".").replace(b"a\xFF", &by_bytes).unwrap();
    assert_eq!((replaced.as_bytes(), replaced.count()), (&b"aff"[..], 2));
}

#[test]
fn a_closure_may_decline_fail_and_search_again() {
    let word = pattern(r"\w+");
    let declined = word.replace("a b", |_: &Captures| None::<String>).unwrap();
    assert!(declined.count() == 2 && matches!(declined.into_text(), Cow::Borrowed(_)));

    let mut calls = 0;
    let failed = word.replace("a b c", |found: &Captures| {
        calls += 1;
        if &found[0] == b"b" { Err("no b") } else { Ok("x") }
    });
    assert_eq!((failed.unwrap_err(), calls), ("no b", 2));

    let again = word.replace("ab", |found: &Captures| {
        word.replace(&found[0], r"\0\0").map(|r| r.as_bytes().to_vec())
    });
    assert_eq!(again.unwrap().as_bstr(), "abab");
}

#[test]
fn splitn_keeps_the_rest_in_its_last_piece() {
    let comma = pattern(",");
    let pieces = |n| {
        comma.splitn("a,,b", n).map(|piece| std::str::from_utf8(piece).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!([0, 1, 2, 9].map(pieces), [&[][..], &["a,,b"], &["a", ",b"], &["a", "", "b"]]);
}

#[test]
fn escaped_text_matches_itself_in_any_setting() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..5_000 {
        let text = generate::soup(&mut rng).pattern;
        for (before, after) in [("", ""), ("<", ">"), (r"\z?", "$"), ("^(", ")")] {
            let source = [before.as_bytes(), &escape(&text), after.as_bytes()].concat();
            let pattern = Pattern::new(source).unwrap();
            assert_eq!(
                pattern.find(&text).map(|found| found.range()),
                Some(0..text.len()),
                "{pattern:?}"
            );
        }
    }
}

#[test]
fn a_prefilter_never_skips_a_slice_that_matches() {
    let (mut rng, mut skips) = (fastrand::Rng::with_seed(4), 0);
    for _ in 0..10_000 {
        let generated = generate::pattern(&mut rng);
        let Some(pattern) = Pattern::new(&generated.pattern).ok().filter(Pattern::is_linear) else {
            continue;
        };
        let Some(prefilter) = pattern.prefilter() else { continue };
        let text = generated.text(&mut rng);
        let start = rng.usize(..=text.len());
        let place = prefilter.find_at(&text, start).unwrap_or(text.len() + 1);
        for _ in (0..8).filter(|_| place > start) {
            let from = rng.usize(start..place);
            let end = if rng.bool() { place - 1 } else { rng.usize(from..place) };
            assert!(
                !pattern.is_match(&text[from..end]),
                "{pattern:?} in {from}..{end} of {text:?}"
            );
            skips += 1;
        }
    }
    assert!(skips > 10_000);
}

/// A pattern plans its search once it has met enough text, which may be in the middle of an iteration.
#[test]
fn results_are_the_same_before_while_and_after_planning() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..5_000 {
        let generated = generate::pattern(&mut rng);
        let Some(pattern) = Pattern::new(&generated.pattern).ok().filter(Pattern::is_linear) else {
            continue;
        };
        let plain =
            PatternBuilder::new().tuning(Tuning::plain()).build(&generated.pattern).unwrap();
        for _ in 0..3 {
            let text = generated.text(&mut rng);
            assert!(pattern.find_iter(&text).eq(plain.find_iter(&text)), "{pattern:?} in {text:?}");
        }
    }
}

#[test]
fn captures_stay_small_enough_to_move_cheaply() {
    assert!(size_of::<Result<Option<Captures>, Error>>() <= 128);
}

#[test]
#[cfg(target_pointer_width = "64")]
#[ignore = "slow: the allocator that counts writes all 4 GiB"]
fn offsets_past_four_gibibytes_are_kept() {
    let far = u32::MAX as usize;
    let text = vec![0; far + 10];
    let found = pattern(r"()(\z\z)").captures_at(&text, far).unwrap();
    assert_eq!((found.position(1), found.get(2).unwrap().range()), (Some(far), far..far + 2));
}
