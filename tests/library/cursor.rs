//! The iteration that borrows nothing between its steps.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use aardio_pattern::{Budget, Cursor, ErrorKind, Pattern};

fn cursor(pattern: &str) -> Cursor {
    Cursor::new(&Pattern::new(pattern).unwrap())
}

fn step(cursor: &mut Cursor, text: &str) -> Result<Option<Range<usize>>, ErrorKind> {
    cursor.next_match(text).map(|found| Some(found?.range())).map_err(|error| error.kind())
}

#[test]
fn it_finds_what_the_iterator_finds_though_the_text_moves() {
    let text = "f(a, (b)) = 12;  g() 中文 ";
    for source in [r"(\w+)(%())", r"\d*", "", "^.", r"(\s+)$", "():", r"!\w(.)", "<.*;>|a"] {
        let pattern = Pattern::new(source).unwrap();
        let (mut cursor, mut copies) = (Cursor::new(&pattern), Vec::new());
        for expected in pattern.captures_iter(text) {
            copies.push(text.to_owned());
            let found = cursor.next_captures(copies.last().unwrap()).unwrap().unwrap();
            assert!(found.iter().eq(expected.iter()), "{source}: {found:?} for {expected:?}");
        }
        assert_eq!([step(&mut cursor, text), step(&mut cursor, text)], [Ok(None), Ok(None)]);
    }
}

#[test]
fn steps_with_and_without_groups_can_alternate() {
    let (mut cursor, text) = (cursor(r"(\a)\d"), "a1 b2 c3");
    assert_eq!(step(&mut cursor, text), Ok(Some(0..2)));
    assert_eq!(&cursor.next_captures(text).unwrap().unwrap()[1], b"b");
    assert_eq!(step(&mut cursor, text), Ok(Some(6..8)));
}

#[test]
fn a_callback_may_search_with_the_same_pattern() {
    fn depth(pattern: &Pattern, text: &[u8]) -> usize {
        let (mut cursor, mut deepest) = (Cursor::new(pattern), 0);
        while let Some(found) = cursor.next_match(text).unwrap() {
            deepest = deepest.max(1 + depth(pattern, &text[found.start() + 1..found.end() - 1]));
        }
        deepest
    }
    assert_eq!(depth(&Pattern::new("%()").unwrap(), b"(a) (() (b (c))) (d)"), 3);
}

#[test]
fn it_can_go_on_in_another_thread() {
    let mut cursor = cursor(r"\d");
    assert_eq!(step(&mut cursor, "1 2"), Ok(Some(0..1)));
    let second = std::thread::spawn(move || step(&mut cursor, "1 2"));
    assert_eq!(second.join().unwrap(), Ok(Some(2..3)));
}

#[test]
fn a_start_is_where_a_caret_holds() {
    assert_eq!(step(&mut cursor("^b").starting_at(1), "ab"), Ok(Some(1..2)));
    assert_eq!(step(&mut cursor("").starting_at(2), "ab"), Ok(Some(2..2)));
    assert_eq!(step(&mut cursor("").starting_at(3), "ab"), Ok(None));
    assert_eq!(step(&mut cursor("").starting_at(usize::MAX), "ab"), Ok(None));
}

#[test]
fn another_length_is_an_error_until_it_starts_afresh() {
    for other in ["", "aaaa"] {
        let mut cursor = cursor("a");
        assert_eq!(step(&mut cursor, "aaa"), Ok(Some(0..1)));
        assert_eq!(step(&mut cursor, other), Err(ErrorKind::TextChanged));
        assert_eq!(step(&mut cursor, "aaa"), Err(ErrorKind::TextChanged));
        assert_eq!(step(&mut cursor.starting_at(0), "ba"), Ok(Some(1..2)));
    }
}

#[test]
fn other_bytes_of_the_same_length_do_no_harm() {
    const LEN: usize = 3_000;
    let mut random = fastrand::Rng::with_seed(5);
    let sources = ["<.*;>|a", "<%()>|.", r"(\w+)\s*;", r"(:*)(.)\2", r"<<a*;>|<a>>*\(", "(.*?)a"];
    for source in sources.repeat(5) {
        let (mut cursor, mut text, mut reached) = (cursor(source), vec![b'a'; LEN], 0);
        while let Some(found) = cursor.next_captures(&text).unwrap() {
            assert!(found.whole().start() >= reached, "{source} went backwards");
            reached = found.whole().end();
            if random.u8(..) < 8 {
                let unit = random.choice(["a", "(", ")", "a;", " ", "中"]).unwrap().bytes().cycle();
                text.iter_mut().skip(random.usize(..LEN)).zip(unit).for_each(|(b, new)| *b = new);
            }
        }
    }
}

#[test]
fn a_whole_iteration_is_linear_with_other_searches_between_its_steps() {
    for (source, unit) in [("<.*;>|a", "a"), (r"<%()>|\(", "("), (r"<\s+x>|\s", " ")] {
        let pattern = Pattern::new(source).unwrap();
        let steps = |len| {
            let (mut cursor, text, mut count) = (Cursor::new(&pattern), unit.repeat(len), 0);
            while let Some(found) = cursor.next_match(&text).unwrap() {
                count += pattern.find_iter(&found).count();
            }
            assert_eq!(count, len);
            cursor.steps()
        };
        let (short, long) = (steps(20_000), steps(200_000));
        assert!(long <= 12 * short, "{source}: {short} steps, then {long}");
    }
}

#[test]
fn one_budget_covers_all_steps_and_its_error_repeats() {
    let (mut cursor, text) =
        (cursor("a").with_budget(&Budget::new().steps(100)), "a".repeat(100_000));
    let found = std::iter::from_fn(|| step(&mut cursor, &text).ok()?).count();
    assert!((1..text.len()).contains(&found), "{found} matches");
    assert_eq!(step(&mut cursor, &text), Err(ErrorKind::OutOfSteps));
}

#[test]
fn it_can_be_cancelled_between_steps() {
    let stop = Arc::new(AtomicBool::new(false));
    let mut cursor = cursor("a").with_budget(&Budget::new().cancel_flag(stop.clone()));
    assert_eq!(step(&mut cursor, "aa"), Ok(Some(0..1)));
    stop.store(true, Ordering::Relaxed);
    assert_eq!(step(&mut cursor, "aa"), Err(ErrorKind::Cancelled));
}
