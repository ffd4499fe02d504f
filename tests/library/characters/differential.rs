//! The engine against the reference matcher, and against byte mode where the two must agree.

use aardio_pattern::internals::Tuning;
use fastrand::Rng;

use super::script::Script;
use crate::support::compare::{Setup, groups, tuning_from};
use crate::support::generate::{self, Generated};
use crate::support::reference::Unit;
use crate::support::{rounds, scaled};

const FUEL: u64 = 200_000;

/// Compares a few texts under several tunings, and tells how many had a match beyond ASCII.
fn compare(rng: &mut Rng, generated: &Generated) -> usize {
    let script = Script::any(rng);
    let (source, ignore_case) = (&script.pattern(generated), rng.u8(..3) == 0);
    let setup = Setup { source, ignore_case, tuning: Tuning::default() };
    let Some((_, reference)) = setup.build_both_by(Unit::Character) else { return 0 };
    let reference = reference.with_fuel(FUEL);
    let tunings = [Tuning::default(), Tuning::plain(), tuning_from(rng.u64(..))];
    let tuned = tunings.map(|tuning| Setup { tuning, ..setup });
    let patterns = tuned.map(|setup| setup.build_by(Unit::Character).unwrap());
    let mut beyond_ascii = 0;
    for _ in 0..4 {
        let text = script.text(generated, rng, ignore_case);
        let start = if rng.u8(..3) == 0 { rng.usize(..=text.len() + 1) } else { 0 };
        let Ok(spans) = reference.matches(&text, start) else { continue };
        for (setup, pattern) in tuned.iter().zip(&patterns) {
            setup.check_matches(pattern, &text, start, &spans);
            let first = pattern.captures_at(&text, start).as_ref().map(groups);
            assert_eq!(first.as_ref(), spans.first(), "{setup} in \"{}\"", text.escape_ascii());
        }
        let mut matched = spans.iter().map(|groups| &text[groups[0].0..groups[0].1]);
        beyond_ascii += usize::from(matched.any(|bytes| !bytes.is_ascii()));
    }
    beyond_ascii
}

#[test]
fn generated_patterns_in_other_scripts() {
    let rounds = rounds(20, 8000);
    let (patterns, mut with_match) = (rounds.len(), 0);
    for mut rng in rounds {
        let generated = generate::pattern(&mut rng);
        with_match += compare(&mut rng, &generated);
    }
    assert!(with_match > patterns / 2, "{with_match} texts matched {patterns} patterns");
}

#[test]
fn soup_is_accepted_or_refused_alike() {
    for mut rng in rounds(21, 10_000) {
        let generated = generate::soup(&mut rng);
        compare(&mut rng, &generated);
        Setup { source: &generated.pattern, ignore_case: false, tuning: Tuning::default() }
            .build_both_by(Unit::Character);
    }
}

#[test]
fn replacement() {
    for mut rng in rounds(22, 2000) {
        let (generated, script) = (generate::pattern(&mut rng), Script::any(&mut rng));
        let source = &script.pattern(&generated);
        let setup = Setup { source, ignore_case: false, tuning: Tuning::default() };
        let Some((pattern, reference)) = setup.build_both_by(Unit::Character) else { continue };
        let (text, template) =
            (script.text(&generated, &mut rng, false), generate::template(&mut rng));
        setup.check_replacement(
            &(pattern, reference.with_fuel(FUEL)),
            &text,
            &template,
            usize::MAX,
        );
    }
}

#[test]
fn ascii_gives_the_same_in_both_modes() {
    let ascii = |bytes: &[u8]| Vec::from_iter(bytes.iter().copied().filter(u8::is_ascii));
    let mut compared = 0;
    for mut rng in rounds(23, 3000) {
        let generated = generate::pattern(&mut rng);
        let (source, mut text) = (&ascii(&generated.pattern), ascii(&generated.text(&mut rng)));
        let setup = Setup { source, ignore_case: rng.bool(), tuning: Tuning::default() };
        generate::mix_case(&mut rng, &mut text);
        let Some((_, by_byte)) = setup.build_both() else { continue };
        let Ok(spans) = by_byte.with_fuel(FUEL).matches(&text, 0) else { continue };
        setup.check_matches(&setup.build_by(Unit::Character).unwrap(), &text, 0, &spans);
        compared += usize::from(!spans.is_empty());
    }
    assert!(compared > scaled(500), "only {compared} texts matched");
}
