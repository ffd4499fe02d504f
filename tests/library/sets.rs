//! `PatternSet`, against its patterns searched one at a time by the reference matcher.

use crate::support::compare::{groups, span, tuning_from};
use crate::support::reference::{Reference, Span};
use crate::support::{generate, hostile};
use aardio_pattern::internals::Tuning;
use aardio_pattern::{Budget, ErrorKind, Pattern, PatternBuilder, PatternSet, Syntax};
use fastrand::Rng;

type Found = (usize, Vec<Span>);

/// What an iteration must give. `at_start` is a pattern's match that starts exactly there.
fn merged<T>(
    count: usize,
    len: usize,
    at_start: impl Fn(usize, usize) -> Option<(Span, T)>,
) -> Vec<(usize, T)> {
    let (mut all, mut at, mut had_empty) = (Vec::new(), 0, false);
    while at <= len {
        let is_new = |(_, ((start, end), _)): &(usize, (Span, T))| start < end || !had_empty;
        match (0..count).filter_map(|index| Some((index, at_start(index, at)?))).find(is_new) {
            Some((index, ((start, end), groups))) => {
                all.push((index, groups));
                (at, had_empty) = (end, start == end);
            }
            None => (at, had_empty) = (at + 1, false),
        }
    }
    all
}

fn tunings(rng: &mut Rng) -> [Tuning; 8] {
    let all = Tuning::default();
    [
        all,
        Tuning::plain(),
        all.with_trie(),
        all.with_set_index(rng.usize(1..6)),
        tuning_from(rng.u64(..)).with_set_index(100),
        all.with_automaton(usize::MAX),
        all.with_automaton(rng.usize(..9)),
        tuning_from(rng.u64(..)),
    ]
}

#[test]
fn generated_sets_match_as_their_patterns_do() {
    let (mut rng, mut later_wins) = (Rng::with_seed(1), 0);
    'rounds: for round in 0..700 {
        let count = if round % 10 == 0 { rng.usize(9..24) } else { rng.usize(..5) };
        // From a start other than 0, the reference would let `^` hold there.
        let usable =
            std::iter::repeat_with(|| generate::pattern(&mut rng)).filter_map(|generated| {
                let reference = Reference::new(&generated.pattern, false).ok()?.with_fuel(20_000);
                let is_usable = !generated.pattern.starts_with(b"^|")
                    && Pattern::new(&generated.pattern).is_ok();
                is_usable.then_some((generated, reference))
            });
        let members: Vec<_> = usable.take(count).collect();
        let mut text: Vec<u8> =
            members.iter().take(3).flat_map(|member| member.0.text(&mut rng)).collect();
        text.drain(..text.len().saturating_sub(70));
        let mut table = Vec::new();
        for (generated, reference) in &members {
            let last = if generated.pattern.starts_with(b"^") { 0 } else { text.len() };
            let first = |at| {
                Some(
                    reference
                        .matches(&text, at)
                        .ok()?
                        .into_iter()
                        .next()
                        .filter(|spans| spans[0].0 == at),
                )
            };
            let Some(row) = (0..=last).map(first).collect::<Option<Vec<_>>>() else {
                continue 'rounds;
            };
            table.push(row);
        }
        let at_start = |index: usize, at: usize| {
            table[index].get(at).cloned().flatten().map(|spans| (spans[0], spans))
        };
        let expected: Vec<Found> = merged(count, text.len(), at_start);
        let which =
            Vec::from_iter((0..count).filter(|&index| table[index].iter().any(Option::is_some)));
        later_wins += expected.iter().filter(|found| found.0 > 0).count();
        for tuning in tunings(&mut rng) {
            let built = members.iter().map(|member| {
                PatternBuilder::new().tuning(tuning).build(&member.0.pattern).unwrap()
            });
            let set = PatternSet::from_patterns(built).unwrap();
            let about = format!("{set:?} on \"{}\" with {tuning:?}", text.escape_ascii());
            let found = Vec::from_iter(
                set.captures_iter(&text).map(|(index, found)| (index, groups(&found))),
            );
            assert_eq!(found, expected, "{about}");
            let spans = set.find_iter(&text).map(|(index, found)| (index, span(found)));
            assert!(
                spans.eq(expected.iter().map(|(index, groups)| (*index, groups[0]))),
                "{about}"
            );
            assert_eq!(
                (set.matches(&text), set.is_match(&text)),
                (which.clone(), !which.is_empty()),
                "{about}"
            );
            let first =
                |&index: &usize| Some((index, table[index].iter().flatten().next()?.clone()));
            let found = set.first(&text).map(|(index, found)| (index, groups(&found)));
            assert_eq!(found, which.first().and_then(first), "{about}");
        }
    }
    assert!(later_wins > 1_000, "{later_wins}");
}

#[test]
fn sets_of_regular_expressions_match_as_their_patterns_do() {
    use crate::regex_support::generate::{ASCII, Generator, WIDE};

    let (mut rng, alphabets) = (Rng::with_seed(2), [&ASCII[..], &WIDE].concat());
    for round in 0..1_500 {
        let mut generator = Generator::new(&mut rng, alphabets[round % alphabets.len()]);
        let sources = Vec::from_iter((0..round % 5 + 1).map(|_| generator.regex()));
        let text = generator.text();
        let build = |tuning, sticky| {
            let mut builder = crate::regex_support::builder(Syntax::EcmaScript);
            sources
                .iter()
                .map(|source| builder.tuning(tuning).sticky(sticky).build(source))
                .collect::<Result<Vec<_>, _>>()
        };
        let (Ok(each), budget) = (build(Tuning::plain(), true), Budget::new().steps(20_000)) else {
            continue;
        };
        let attempt = |index: usize, at| each[index].with_budget(&budget).captures_at(&text, at);
        if (0..each.len()).any(|index| (0..=text.len()).any(|at| attempt(index, at).is_err())) {
            continue;
        }
        let at_start = |index, at| {
            attempt(index, at)
                .unwrap()
                .map(|found| (span(found.whole()), crate::regex_support::groups(&found)))
        };
        let expected = merged(each.len(), text.len(), at_start);
        let which = Vec::from_iter(
            (0..each.len())
                .filter(|&index| (0..=text.len()).any(|at| at_start(index, at).is_some())),
        );
        for tuning in tunings(&mut rng) {
            let set = PatternSet::from_patterns(build(tuning, false).unwrap()).unwrap();
            let found = Vec::from_iter(
                set.captures_iter(&text)
                    .map(|(index, found)| (index, crate::regex_support::groups(&found))),
            );
            assert_eq!(
                (found, set.matches(&text)),
                (expected.clone(), which.clone()),
                "{set:?} on {text:?} with {tuning:?}"
            );
        }
    }
}

#[test]
fn each_pattern_keeps_its_names() {
    let builder = crate::regex_support::builder(Syntax::EcmaScript);
    let set = PatternSet::from_patterns(
        [r"(?<word>[a-z]+)", r"(-)?(?<number>\d+)"].map(|source| builder.build(source).unwrap()),
    )
    .unwrap();
    let (index, found) = set.captures("12").unwrap();
    assert_eq!(
        (index, found.name("number").unwrap().range(), found.name("word"), found.get(1)),
        (1, 0..2, None, None)
    );
}

#[test]
fn patterns_that_read_a_text_differently_are_refused() {
    let mixed =
        [Pattern::new("a").unwrap(), PatternBuilder::new().unicode(true).build("b").unwrap()];
    let error = PatternSet::from_patterns(mixed).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Unsupported && error.to_string().contains("patterns 0 and 1"),
        "{error}"
    );
}

#[test]
fn a_long_list_tells_which_words_are_there() {
    let words = (0..3_000).map(|number| format!("w{number}")).chain([
        r"\d;".into(),
        r"w1\a".into(),
        "q+".into(),
    ]);
    let set = PatternSet::new(words).unwrap();
    assert_eq!(set.matches("w2999 w17;"), [1, 2, 17, 29, 299, 2999, 3000]);
    assert_eq!(set.find("-w2999").map(|(index, found)| (index, found.range())), Some((2, 1..3)));
}

/// The fewest steps, to within a tenth, in which an iteration ends.
fn steps(set: &PatternSet, text: &[u8]) -> u64 {
    let ends_within = |&steps: &u64| {
        let fresh = PatternSet::from_patterns(set.patterns().to_vec()).unwrap();
        fresh.with_budget(&Budget::new().steps(steps)).find_iter(text).all(|found| found.is_ok())
    };
    let enough =
        std::iter::successors(Some(1_000), |steps| Some(steps * 2)).find(ends_within).unwrap();
    (11..=20).map(|tenths| enough / 20 * tenths).find(ends_within).unwrap_or(enough)
}

#[test]
fn long_matches_that_keep_being_overlapped_take_linear_time() {
    let cases: [(&[&str], &[&str]); 4] = [
        (&["ab", "b.*"], &["*ab"]),
        (&["aa", r"a\w*;", "%ab"], &["*a"]),
        (&[r"\(\(", "%()x", r"<\(+;>"], &["*(", "*)", " x"]),
        (&["", "x*", r"a+\d", "a"], &["*a", " 1"]),
    ];
    for (sources, pieces) in cases {
        let set = PatternSet::new(sources).unwrap();
        let [small, large] =
            [6_000, 60_000].map(|length| steps(&set, &hostile::text(pieces, length)));
        assert!(large <= 13 * small, "{sources:?}: {small} steps, then {large}");
    }
}

#[test]
fn every_search_of_a_set_reports_exhaustion() {
    let (set, budget) = (PatternSet::new([r"\d", "b"]).unwrap(), Budget::new().steps(100));
    let (search, text) = (set.with_budget(&budget), &"a".repeat(100_000));
    let errors = [
        search.is_match(text).err(),
        search.matches(text).err(),
        search.captures_at(text, 1).err(),
        search.find_iter(text).last().unwrap().err(),
        search.captures_iter(text).last().unwrap().err(),
    ];
    assert_eq!(
        errors.map(|error| error.map(|error| error.kind())),
        [Some(ErrorKind::OutOfSteps); 5]
    );
}
