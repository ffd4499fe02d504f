//! Linear time, by counting steps: ten times the text may take at most twelve times the steps.

use crate::support::{generate, hostile};
use aardio_pattern::internals::{Shortcut, Tuning};
use aardio_pattern::{Cursor, PatternBuilder};
use bstr::ByteSlice;

/// The steps of a whole iteration, with groups.
fn steps(source: &[u8], tuning: Tuning, text: &[u8]) -> Option<u64> {
    let pattern = PatternBuilder::new().tuning(tuning).build(source).ok()?;
    let mut cursor = Cursor::new(pattern.is_linear().then_some(&pattern)?);
    let fail = |error| panic!("{:?} with {tuning:?}: {error}", source.as_bstr());
    while cursor.next_captures(text).unwrap_or_else(fail).is_some() {}
    Some(cursor.steps())
}

/// Whether the pattern has the guarantee, which it then must keep.
fn grows_linearly(
    source: &[u8],
    tuning: Tuning,
    length: usize,
    text: impl Fn(usize) -> Vec<u8>,
) -> bool {
    // For the few steps that do not depend on the length, and for repetitions cut short.
    const SLACK: u64 = 50;

    let [Some(small), Some(large)] = [length, 10 * length].map(|n| steps(source, tuning, &text(n)))
    else {
        return false;
    };
    let sample = text(60);
    assert!(
        large <= 12 * (small + SLACK),
        "{:?} on {:?} with {tuning:?}: {small} steps, then {large}",
        source.as_bstr(),
        sample.as_bstr(),
    );
    true
}

/// Everything on and everything off; and the automaton forced on, with room and without.
/// Those two have a trie for every `|`.
fn main_tunings() -> [Tuning; 4] {
    let (all, forced) = (Tuning::default(), Tuning::default().with_trie());
    [all, Tuning::plain(), forced.with_automaton(usize::MAX), forced.with_automaton(3)]
}

/// Those, and each shortcut alone on and alone off.
fn tunings() -> Vec<Tuning> {
    let alone =
        |shortcut| [Tuning::default().with(shortcut, false), Tuning::plain().with(shortcut, true)];
    main_tunings().into_iter().chain(Shortcut::ALL.into_iter().flat_map(alone)).collect()
}

#[test]
fn hostile_cases() {
    for (source, pieces) in hostile::CASES {
        for tuning in main_tunings() {
            assert!(grows_linearly(source.as_bytes(), tuning, 20_000, |n| hostile::text(
                pieces, n
            )));
        }
    }
}

#[test]
fn hostile_cases_with_each_shortcut_on_and_off() {
    for (index, (source, pieces)) in hostile::CASES.iter().enumerate() {
        for tuning in tunings().into_iter().skip(index % 3).step_by(3) {
            assert!(grows_linearly(source.as_bytes(), tuning, 5_000, |n| hostile::text(pieces, n)));
        }
    }
}

#[test]
fn more_ways_to_repeat_work() {
    let cases: &[hostile::Case] = &[
        (r":+:+\d", &["*中", " 中1"]),
        (r"[\w:]*[\w:]*!\d", &["*a中", " "]),
        (r"[^，]+[^。]*;\d", &["*中;"]),
        (r"<:+;>?=", &["*中", " ;"]),
        (r".*?.*?.*?x\d", &["*x"]),
        (r"<ab>*?<ab>*?<ab>+?a\d", &["*ab"]),
        (r"<<ab>|a>*<<ab>|b>*a\d", &["*ab"]),
        (r"<<<a+>+b?>+c>|a", &["*aab"]),
        (r"<%()>*x\d", &["*()", " x1"]),
        (r"<%()>|\(", &["*(()"]),
        (r"%<a+>b", &["*a", "*x"]),
        (r"%<\(%()?><\)>x\d", &["*(", "*)"]),
        (r"<^<.*x>y>+z\d", &["*a", " z1"]),
        (r"<.*x>&<.*y>|a", &["*a"]),
        (r"!<a<.*x>?!>b\d", &["*ab"]),
        (r"a{0,40}a{0,40}?a{0,40}b\d", &["*a", "b"]),
        (r"\s*(.*?)\s*x\s*$", &["* ", "y x"]),
        (r"^\s*(.*?)\s*$", &["x", "* ", "x"]),
        (r"<a>|<a?><a>|<a?><a>|<a?><a>|<a?><a>|<a?><a>|<a?>b\d", &["*aaaab"]),
    ];
    for (source, pieces) in cases {
        for tuning in main_tunings() {
            assert!(
                grows_linearly(source.as_bytes(), tuning, 10_000, |n| hostile::text(pieces, n)),
                "{source}"
            );
        }
    }
}

#[test]
fn generated_patterns_on_repetitive_texts() {
    let rounds = std::env::var("APAT_GROWTH_ROUNDS").map_or(500, |rounds| rounds.parse().unwrap());
    let (mut rng, tunings, mut linear) = (fastrand::Rng::with_seed(11), tunings(), 0);
    for round in 0..rounds {
        let generated = generate::pattern(&mut rng);
        let [mut unit, end] = [(); 2].map(|()| generated.text(&mut rng));
        unit.truncate(rng.usize(1..12));
        if !unit.is_empty() {
            let tuning = if round % 2 == 0 {
                tunings[[0, 0, 2, 3][round / 2 % 4]]
            } else {
                tunings[rng.usize(..tunings.len())]
            };
            let text = |length| [&unit.repeat(length / unit.len())[..], &end].concat();
            linear += usize::from(grows_linearly(&generated.pattern, tuning, 12_000, text));
        }
    }
    assert!(linear > rounds / 2, "only {linear} patterns had the guarantee");
}

#[test]
fn nested_boundaries_are_not_exponential() {
    let cost = |depth: usize| {
        let source = format!("{}b{}", "!<a?a?".repeat(depth), ">".repeat(depth));
        steps(source.as_bytes(), Tuning::default(), &b"a".repeat(300)).unwrap()
    };
    assert!(cost(40) < 30 * cost(20));
}

#[test]
fn nested_loops_in_a_boundary_are_not_exponential() {
    for (open, close) in [("<<", ">|a>*b"), ("%<<", ">|a>b")] {
        let cost = |depth: usize| {
            let source =
                format!("!<<{}a*b{}>?!a{{1,40}}c>", open.repeat(depth), close.repeat(depth));
            steps(source.as_bytes(), Tuning::default(), &b"a".repeat(100)).unwrap()
        };
        assert!(cost(20) < 4 * cost(10), "{open}");
    }
}

/// Otherwise the tests above could pass without counting anything.
#[test]
fn steps_show_quadratic_work_where_there_is_no_guarantee() {
    let pattern = PatternBuilder::new().build(r"(\w*)\1[^a]\d").unwrap();
    let [small, large] = [100, 1_000].map(|length| {
        let mut cursor = Cursor::new(&pattern);
        assert!(cursor.next_match(&("a".repeat(length) + "bb1")).unwrap().is_some());
        cursor.steps()
    });
    assert!(!pattern.is_linear() && large > 50 * small, "{small} steps, then {large}");
}

#[test]
fn a_pattern_tells_whether_it_has_the_guarantee() {
    let is_linear = |source: &str| PatternBuilder::new().build(source).unwrap().is_linear();
    assert!([r"%()", r"<a+>?=", r"!<a{1,9}>", r"!<a<b+>?=>", r"!:"].into_iter().all(is_linear));
    assert!(![r"(a)\1", r"(a)<\1>?=", r"!<a+>", r"<!<%()>>"].into_iter().any(is_linear));
}

#[test]
fn a_match_is_charged_for_the_rows_in_use_and_no_others() {
    let mut tuning = Tuning::default();
    tuning.remember_after = Some(0);
    let source = format!("<a>|<b{}>", "<xy>?".repeat(400));
    let [idle, used] = ["a", "b"].map(|first| {
        let text = first.to_string() + &"a".repeat(1_000);
        steps(source.as_bytes(), tuning.with(Shortcut::Queue, false), text.as_bytes()).unwrap()
    });
    assert!(idle < 10_000 && used > 100_000, "{idle} steps, and {used}");
}

/// Scanning back from each `;` would read a terabyte.
#[test]
fn long_scans_back_from_inner_literals_do_not_overlap() {
    let pattern = PatternBuilder::new().build(r"<..>?![\w;]{1000000}b*;\d").unwrap();
    assert!(!pattern.is_match(&"a;1".repeat(1_500_000)));
    let pattern = PatternBuilder::new().build(r"\w{300}b*;\d").unwrap();
    let text = ["a".repeat(299), "a".repeat(1_000), "a".repeat(300), String::new()].join(";1 ");
    let found: Vec<_> = pattern.find_iter(&text).map(|found| found.range()).collect();
    assert_eq!(found, [1_002..1_304, 1_305..1_607]);
}
