//! What a stream holds, and its budget.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use aardio_pattern::{Budget, ErrorKind};

use super::{count, drain, pattern};

const SOURCE: &str = "let x = max(a, (b + c)) /* \"<b>the\\\" end</b>\" */;\n";

#[test]
#[cfg_attr(windows, ignore = "it counts allocations")]
fn ordinary_text_is_not_held() {
    let text = SOURCE.repeat(20_000);
    for source in [
        r"\w+%()",
        "absent",
        r"(\a+)\s*$",
        r"^\d",
        r"!<\w+>\w",
        r"\<b\>(.*?)\</b\>",
        r#""<<\\.>|[^"]>*""#,
        r"%</\*><\*/>",
        r"/(?<=\w+\()a/",
    ] {
        let pattern = pattern(source);
        let expected = pattern.find_iter(&text).count();
        for size in [13, 4096] {
            let mut stream = pattern.stream().with_budget(&Budget::new().memory(4096));
            let allocated = crate::heap::measure(|| {
                assert_eq!(count(&mut stream, text.as_bytes(), size), Ok(expected), "{source}");
            });
            assert!(allocated.bytes_max < 32 << 10, "{source}: {allocated:?}");
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "it counts allocations")]
fn the_room_for_a_long_match_is_given_back() {
    let (mut stream, chunk) = (pattern("%()").stream(), "x".repeat(4096));
    let allocated = crate::heap::measure(|| {
        for (first, chunks) in [("(", 1000), (")", 3000)] {
            stream.feed(first).unwrap();
            for _ in 0..chunks {
                stream.feed(&chunk).unwrap();
                drain(&mut stream).unwrap();
            }
        }
    });
    assert!(allocated.bytes_max > 4_000_000 && allocated.bytes_current < 32 << 10, "{allocated:?}");
}

#[test]
fn to_hold_too_much_is_an_error_that_says_so() {
    let text = format!("f() g({}", "a".repeat(100_000));
    for (source, reason, given) in
        [(r"\w+%()", "not yet decided", 1), ("/(?<=b.*)c/", "look back", 0)]
    {
        let mut stream = pattern(source).stream().with_budget(&Budget::new().memory(10_000));
        let mut found = 0;
        let feed = |chunk| stream.feed(chunk).and_then(|()| drain(&mut stream)).map(|n| found += n);
        let error = text.as_bytes().chunks(100).try_for_each(feed).unwrap_err();
        assert_eq!((error.kind(), found), (ErrorKind::OutOfMemory, given));
        let message = error.to_string();
        assert!(message.contains("more than 10000 bytes") && message.contains(reason), "{message}");

        assert_eq!(stream.feed(")"), Err(error.clone()));
        stream.finish();
        assert_eq!(drain(&mut stream), Err(error));
    }
}

#[test]
fn a_chunk_may_be_larger_than_the_budget() {
    let mut stream = pattern(r"\w+%()").stream().with_budget(&Budget::new().memory(1000));
    assert_eq!(count(&mut stream, SOURCE.repeat(2000).as_bytes(), 50_000), Ok(2000));
}

#[test]
fn steps_run_out_and_a_flag_cancels() {
    let text = SOURCE.repeat(2000);
    for size in [1, 4096, usize::MAX] {
        let mut stream = pattern(r"\w+%()").stream().with_budget(&Budget::new().steps(5000));
        let error = count(&mut stream, text.as_bytes(), size).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutOfSteps);

        let stop = Arc::new(AtomicBool::new(false));
        let mut stream =
            pattern("max").stream().with_budget(&Budget::new().cancel_flag(stop.clone()));
        stream.feed(SOURCE).unwrap();
        assert_eq!(drain(&mut stream), Ok(1));
        stop.store(true, Ordering::Relaxed);
        let error = count(&mut stream, text.as_bytes(), size).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled);
    }
}

#[test]
fn many_alternatives_stay_within_the_default_budget() {
    let words: Vec<_> = (0..5000).map(|number| format!("<слово{number}x>")).collect();
    let text = "слово слово17x ".repeat(100);
    let mut stream = pattern(&words.join("|")).stream();
    assert_eq!(count(&mut stream, text.as_bytes(), 1), Ok(100));
    assert!(stream.steps() < 1000 * text.len() as u64, "{}", stream.steps());
}

#[test]
fn offsets_pass_four_gibibytes() {
    let (mut stream, chunk) = (pattern("a(b)").stream(), vec![0; 1 << 16]);
    for _ in 0..=1 << 16 {
        stream.feed(&chunk).unwrap();
        assert_eq!(drain(&mut stream), Ok(0));
    }
    stream.feed("ab").unwrap();
    let start = (1 << 32) + (1 << 16) + 1;
    assert_eq!(stream.next_match().unwrap().unwrap().group_range(1), Some(start..start + 1));
}

#[test]
fn nothing_can_be_fed_after_the_end() {
    let mut stream = pattern("a$").stream();
    stream.feed("a").unwrap();
    stream.finish();
    assert_eq!(stream.feed("b").unwrap_err().kind(), ErrorKind::StreamFinished);
    assert_eq!(drain(&mut stream), Ok(1));
}
