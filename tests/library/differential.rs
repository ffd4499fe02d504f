//! Compares the engine with the reference matcher on generated patterns and texts.
//!
//! `APAT_TEST_SCALE=50` tries fifty times as many. It is also the seed, so that each scale tries
//! other inputs and a failure can be repeated.

use aardio_pattern::internals::{Level, Shortcut, Tuning};
use aardio_pattern::{Pattern, escape};
use fastrand::Rng;

use crate::support::compare::{Setup, span, tuning_from};
use crate::support::generate::{self, Generated};
use crate::support::reference::{Reference, Span};
use crate::support::{rounds, scaled};

/// Enough for a pattern that is quadratic in a text, and little enough to stay quick.
const FUEL: u64 = 200_000;

fn setup<'a>(rng: &mut Rng, generated: &'a Generated) -> Setup<'a> {
    Setup { source: &generated.pattern, ignore_case: rng.u8(..4) == 0, tuning: Tuning::default() }
}

fn remembering(mut tuning: Tuning, after: u32) -> Tuning {
    tuning.remember_after = Some(after);
    tuning
}

/// Compares a few texts under each tuning, and tells how many of them had a match.
fn compare(
    rng: &mut Rng,
    generated: &Generated,
    make_text: fn(&Generated, &mut Rng) -> Vec<u8>,
    tunings: &[Tuning],
) -> usize {
    let setup = setup(rng, generated);
    let Some((_, reference)) = setup.build_both() else { return 0 };
    let reference = reference.with_fuel(FUEL);
    let mut searches: Vec<(Vec<u8>, usize, Vec<Vec<Span>>)> = Vec::new();
    for _ in 0..4 {
        let mut text = make_text(generated, rng);
        if setup.ignore_case {
            generate::mix_case(rng, &mut text);
        }
        let start = if rng.u8(..3) == 0 { rng.usize(..=text.len() + 1) } else { 0 };
        if let Ok(spans) = reference.matches(&text, start) {
            searches.push((text, start, spans));
        }
    }
    for &tuning in tunings {
        let setup = Setup { tuning, ..setup };
        let pattern = setup.build().unwrap();
        for (text, start, spans) in &searches {
            setup.check_matches(&pattern, text, *start, spans);
        }
    }
    searches.iter().filter(|(.., spans)| !spans.is_empty()).count()
}

/// Compares well-formed patterns, and checks that the comparison was not mostly of nothing.
fn compare_patterns(test: u64, count: usize, tunings: impl Fn(&mut Rng) -> Vec<Tuning>) {
    let rounds = rounds(test, count);
    let (patterns, mut with_match) = (rounds.len(), 0);
    for mut rng in rounds {
        let (generated, tunings) = (generate::pattern(&mut rng), tunings(&mut rng));
        with_match += compare(&mut rng, &generated, Generated::text, &tunings);
    }
    assert!(with_match > patterns * 3 / 2, "{with_match} texts matched {patterns} patterns");
}

#[test]
fn all_shortcuts_on_and_all_off() {
    compare_patterns(0, 6000, |_| vec![Tuning::default(), Tuning::plain()]);
}

#[test]
fn each_shortcut_alone_off_and_alone_on() {
    let off = Shortcut::ALL.map(|shortcut| Tuning::default().with(shortcut, false));
    let on = Shortcut::ALL.map(|shortcut| Tuning::plain().with(shortcut, true));
    compare_patterns(1, 1200, |_| [off, on].concat());
}

#[test]
fn any_mix_of_switches() {
    compare_patterns(2, 2000, |rng| (0..4).map(|_| tuning_from(rng.u64(..))).collect());
}

#[test]
fn the_automaton_forced_on_and_with_a_cache_that_thrashes() {
    compare_patterns(11, 6000, |rng| {
        let (all, plain) = (Tuning::default(), Tuning::plain());
        let roomy =
            [all, plain, remembering(all, 0)].map(|tuning| tuning.with_automaton(usize::MAX));
        [&roomy[..], &[all.with_automaton(rng.usize(..12))]].concat()
    });
}

#[test]
fn a_trie_for_every_choice() {
    compare_patterns(12, 4000, |_| {
        vec![Tuning::default().with_trie(), Tuning::plain().with_trie()]
    });
}

#[test]
fn each_instruction_set() {
    let at_level = |level| {
        let mut tuning = Tuning::default();
        tuning.level = level;
        tuning
    };
    compare_patterns(3, 2000, |_| Level::available().map(at_level).collect());
}

#[test]
fn remembering_from_the_first_step_and_from_part_way() {
    compare_patterns(4, 3000, |rng| {
        let steps = [0, rng.u32(1..30), rng.u32(30..600)];
        let both = [Tuning::default(), Tuning::plain()];
        both.iter().flat_map(|&tuning| steps.map(|after| remembering(tuning, after))).collect()
    });
}

/// These cross the memo's pages, and can make the engine start remembering by itself.
#[test]
fn long_texts() {
    let long_text = |generated: &Generated, rng: &mut Rng| {
        let parts = (0..rng.usize(1..12)).map(|_| generated.text(rng).repeat(rng.usize(1..8)));
        parts.flatten().collect()
    };
    let mut with_match = 0;
    for mut rng in rounds(5, 300) {
        let generated = generate::pattern(&mut rng);
        let on = Tuning::default();
        let tunings =
            [on, remembering(on, 0), on.with_automaton(usize::MAX), tuning_from(rng.u64(..))];
        with_match += compare(&mut rng, &generated, long_text, &tunings);
    }
    assert!(with_match > scaled(300), "only {with_match} texts matched");
}

#[test]
fn soup_is_accepted_or_refused_alike() {
    let (mut refused, mut with_match) = (0, 0);
    for mut rng in rounds(6, 20_000) {
        let generated = generate::soup(&mut rng);
        refused += usize::from(Pattern::new(&generated.pattern).is_err());
        with_match += compare(&mut rng, &generated, Generated::text, &[Tuning::default()]);
    }
    assert!(
        refused.min(with_match) > scaled(2000),
        "{refused} refused, {with_match} texts matched"
    );
}

#[test]
fn replacement() {
    let mut replaced = 0;
    for mut rng in rounds(7, 4000) {
        let generated = generate::pattern(&mut rng);
        let setup = setup(&mut rng, &generated);
        let Some((pattern, reference)) = setup.build_both() else { continue };
        let (text, template) = (generated.text(&mut rng), generate::template(&mut rng));
        let limit = if rng.bool() { usize::MAX } else { rng.usize(..4) };
        let both = (pattern, reference.with_fuel(FUEL));
        replaced += usize::from(setup.check_replacement(&both, &text, &template, limit) > 0);
    }
    assert!(replaced > scaled(400), "only {replaced} texts had a match replaced");
}

#[test]
fn a_prefilter_skips_no_slice_that_matches() {
    let mut checked = 0;
    for mut rng in rounds(8, 3000) {
        let generated = generate::pattern(&mut rng);
        let setup = setup(&mut rng, &generated);
        let Some((pattern, reference)) = setup.build_both() else { continue };
        let Some(prefilter) = pattern.prefilter() else { continue };
        let [before, slice, after] = [(); 3].map(|()| generated.text(&mut rng));
        if reference.with_fuel(FUEL).matches(&slice, 0).is_ok_and(|spans| !spans.is_empty()) {
            let place = prefilter.find_at(&[&before[..], &slice, &after].concat(), before.len());
            let is_in_time = place.is_some_and(|place| place <= before.len() + slice.len());
            assert!(is_in_time, "{setup}: {place:?} for \"{}\"", slice.escape_ascii());
            checked += 1;
        }
    }
    assert!(checked > scaled(300), "only {checked} slices matched");
}

#[test]
fn an_escaped_text_matches_just_itself() {
    for mut rng in rounds(9, 3000) {
        let text = generate::soup(&mut rng).pattern;
        let (escaped, twice) = (escape(&text), text.repeat(2));
        let expected = [(0, text.len()), (text.len(), twice.len())];
        let found = Vec::from_iter(Pattern::new(&escaped).unwrap().find_iter(&twice).map(span));
        assert_eq!(found, expected, "{escaped}");

        let wrapped = [b"<", &escaped[..], b">"].concat();
        let found = Reference::new(&wrapped, false).unwrap().matches(&twice, 0).unwrap();
        assert_eq!(found.concat(), expected, "<{escaped}>");
    }
}

#[test]
fn the_generators_reach_every_shortcut() {
    let rounds = rounds(10, 5000);
    let fair_share = rounds.len() / 100;
    let mut uses = Shortcut::ALL.map(|shortcut| (shortcut, 0));
    for mut rng in rounds {
        let generated = generate::pattern(&mut rng);
        let tuning = Tuning::default().with_automaton(usize::MAX);
        let Ok(pattern) = Setup { tuning, ..setup(&mut rng, &generated) }.build() else { continue };
        if (0..4).any(|_| pattern.is_match(&generated.text(&mut rng))) {
            for (shortcut, count) in &mut uses {
                *count += usize::from(pattern.takes(*shortcut));
            }
        }
    }
    println!("{uses:?}");
    assert!(uses.iter().all(|&(_, count)| count >= fair_share), "{uses:?}");
}
