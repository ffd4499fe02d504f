use aardio_pattern::{Captures, ErrorKind, Pattern, PatternBuilder, string};

use super::{assert_replaced, failure, spelled};

/// Uses far more patterns than the cache holds.
fn flood() {
    for number in 0..1_000 {
        let found = string::r#match("7 42 999", &format!(r"!\d{number}!\D"), 1).unwrap();
        let expected = [7, 42, 999].contains(&number).then(|| number.to_string());
        assert_eq!(found.map(spelled), expected);
    }
}

fn is_same(a: &Pattern, b: &Pattern) -> bool {
    std::ptr::eq(a.source(), b.source())
}

#[test]
fn a_pattern_is_reused_until_others_push_it_out() {
    let first = string::compile("a+").unwrap();
    assert!(is_same(&first, &string::compile("a+").unwrap()));
    flood();
    flood();
    assert!(!is_same(&first, &string::compile("a+").unwrap()));
}

#[test]
fn a_long_pattern_is_not_kept() {
    let long = "a".repeat(5_000);
    assert!(!is_same(&string::compile(&long).unwrap(), &string::compile(&long).unwrap()));
    assert_eq!(string::find(&long, &long, 1).unwrap().unwrap().end(), long.len());
}

#[test]
fn a_pattern_in_use_survives_eviction() {
    let flooding = |_: &Captures| {
        flood();
        "-"
    };
    assert_replaced(string::replace("a1b2", r"\d", flooding, None), "a-b-", 2);
}

#[test]
fn one_source_with_other_options_is_another_pattern() {
    let folding = PatternBuilder::new().case_insensitive(true).build("^x").unwrap();
    for _ in 0..2 {
        assert!(string::cmp_match("Xa", "^x").unwrap());
        assert!(string::find("Xax", "^x", 1).unwrap().is_none());
        assert_eq!(string::lines("aXbxc", "^x", None).unwrap().count(), 2);
        assert_eq!(string::lines("aXbxc", &folding, None).unwrap().count(), 3);
    }
    let roomy = PatternBuilder::new().max_count(2_000_000).build("a{2000000}").unwrap();
    assert!(string::lines("a", &roomy, None).is_ok());
    assert_eq!(failure(string::lines("a", "a{2000000}", None)), Some(ErrorKind::CountTooLarge));
}

#[test]
fn it_works_while_a_thread_ends() {
    struct SearchesWhenDropped;
    impl Drop for SearchesWhenDropped {
        fn drop(&mut self) {
            assert!(string::find("a", "a", 1).unwrap().is_some());
        }
    }
    thread_local!(static LAST: SearchesWhenDropped = const { SearchesWhenDropped });
    std::thread::spawn(|| LAST.with(|_| flood())).join().unwrap();
}
