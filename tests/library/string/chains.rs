use aardio_pattern::Captures;
use aardio_pattern::string::{reduce, reduce_replace, search};

use super::{all, assert_replaced, spelled};

const NO_PATTERNS: [&str; 0] = [];

#[test]
fn reduce_narrows_to_the_first_value_of_the_first_match() {
    let reduced = |text, chain: &[&str]| reduce(text, chain.iter()).unwrap().map(spelled);
    assert_eq!(reduced("0 f(a=1) g(b=2)", &[r"\a(%())", r"(\a)=(\d)"]).unwrap(), "a,1");
    assert_eq!(reduced("ab=cd", &[r"(\a+)=(\a+)", ".$"]).unwrap(), "b");
    assert_eq!(reduced("(a) (1)", &["%()", r"\d"]), None);
    assert_eq!(reduced("ab", &["a()b", "^.*$"]).unwrap(), "");
    assert_eq!(reduced("ab", &NO_PATTERNS), None);
}

#[test]
fn search_gives_every_innermost_match_in_order() {
    let chain = ["%{}", r"\((.*?)\)", r"(\a)(\d)"];
    assert_eq!(all(search("(x0) {(a1 b2) y0 ()} {} {(c3)}", chain)), ["a,1", "b,2", "c,3"]);
    assert_eq!(all(search("ab cd", [r"\a+", "^."])), ["a", "c"]);
    assert_eq!(all(search("", ["", ""])), [""]);
    assert!(all(search("ab", NO_PATTERNS)).is_empty());
}

#[test]
fn reduce_replace_keeps_only_first_values_and_counts_the_first_pattern() {
    assert_replaced(reduce_replace("f(a,(b))", [r"\w+(%())", r"\((.+)\)"], r"\1"), "a,(b)", 1);
    assert_replaced(reduce_replace("1 (2 3) 4 (x)", ["%()", r"\d"], "-"), "1 (- -) 4 (x)", 2);
    assert_replaced(reduce_replace("a'1'b'x'c", ["'(.*?)'", r"\d"], "-"), "a-bxc", 2);
    assert_replaced(reduce_replace("x{a[1]b}y", ["{(.*)}", r"\[(.)\]", "."], "-"), "xa-by", 1);
    assert_replaced(reduce_replace("a1", [r"\d"], "-"), "a-", 1);
    assert_replaced(reduce_replace("a1", NO_PATTERNS, "-"), "a1", 0);
    assert_replaced(reduce_replace("a'1'b", ["'(.)'", "."], |_: &Captures| None::<&str>), "a1b", 1);
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let walk = || {
        let chain = || std::iter::repeat_n(".", 20_000);
        assert_eq!(all(search("ab", chain())), ["a", "b"]);
        assert_replaced(reduce_replace("ab", chain(), "-"), "--", 2);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(walk).unwrap().join().unwrap();
}
