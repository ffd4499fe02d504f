//! Comparing and translating, against brute force.

mod comparing;
mod translating;

/// Every text of up to `longest` letters, the shorter first.
fn all_texts<T: AsRef<[u8]>>(letters: &[T], longest: usize) -> Vec<Vec<u8>> {
    let (mut all, mut last) = (vec![Vec::new()], 0..1);
    for _ in 0..longest {
        for text in last.clone() {
            for letter in letters {
                all.push([&all[text], letter.as_ref()].concat());
            }
        }
        last = last.end..all.len();
    }
    all
}

#[test]
fn the_deepest_patterns_fit_a_small_stack() {
    let work = || {
        let nested =
            |open: &str, close: &str, depth| open.repeat(depth) + "a" + &close.repeat(depth);
        let deep = aardio_pattern::Pattern::new(nested("<", "b?>?", 100)).unwrap();
        assert_eq!(deep.compare(&deep), Ok(None));
        for (open, close) in [("(", ")"), ("(?=", ")"), ("(?:a", "|bc)"), ("(?:b", ")+")] {
            let translate = |depth| translating::regex(&nested(open, close, depth), "").to_aardio();
            assert!(translate(30).is_ok() && translate(100).is_err(), "{open}");
            _ = translate(63);
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
