//! Warnings and explanations speak of characters.

use aardio_pattern::utf8::Pattern;
use aardio_pattern::{Warning, WarningKind};

use super::builder;
use super::script::Script;
use crate::support::{generate, rounds, scaled};

fn kinds(source: &str, ignore_case: bool) -> Vec<WarningKind> {
    let pattern = builder().case_insensitive(ignore_case).build(source).unwrap();
    pattern.warnings().iter().map(Warning::kind).collect()
}

#[test]
fn what_is_right_by_characters_is_quiet() {
    let right = ["好+", "%“”", "%「」?", r"\d|好", "!好.", "!好好+", "é?", "[一-龥]{2}", "<а-я>+"];
    for source in right.into_iter().chain(include_str!("../../warnings/correct.txt").lines()) {
        assert_eq!(kinds(source, false), [], "{source}");
    }
}

#[test]
fn mistakes_are_still_found() {
    for (source, mended) in [
        ("50%的人", r"50\%的人"),
        ("50%，好", r"50\%，好"),
        ("你好!世界", r"你好\!世界"),
        ("!你好", r"\!你好"),
        ("姓名:(.+)", r"姓名\:(.+)"),
        (r"\u4e00+", "一+"),
        (r"[\u4e00-\u9fa5]+", "[一-龥]+"),
        (r"caf\xE9", "café"),
        ("<“.+”>", "<“[^”]+”>"),
        ("<.|好>", "<好|.>"),
    ] {
        let warnings = Pattern::new(source).unwrap().warnings();
        assert_eq!(warnings.first().and_then(Warning::suggestion), Some(mended.into()), "{source}");
        assert!(
            !warnings[0].meaning().contains("byte ") || source.contains([':', '\\']),
            "{source}"
        );
    }
    assert_eq!(kinds("<pro-tip>", true), [WarningKind::AccidentalRange]);
}

#[test]
fn proofs_heed_the_cases_of_every_script() {
    for (source, kind) in
        [("я?=Я", WarningKind::NeverMatches), (r"<\a|k>", WarningKind::NeverReached)]
    {
        assert_eq!((kinds(source, false), kinds(source, true)), (vec![kind], vec![]), "{source}");
    }
}

#[test]
fn explanations_name_what_was_written() {
    for (source, words) in [
        (".", "any character\n"),
        (r"\D", "any character but a digit"),
        ("好+", "the text `好`, one or more times"),
        ("[^”]", "one character, unless it is a character of [”]"),
        ("<^ab>", "as many characters as these need"),
        ("<@@école@>", "the text `école` in either case"),
    ] {
        let pattern = Pattern::new(source).unwrap();
        assert!(pattern.explain().starts_with("Pattern, in character mode:"));
        assert!(pattern.explain().contains(words), "{}", pattern.explain());
    }
    for (source, text, words) in [
        ("中.", "中", "It needs any character."),
        ("中<^ab>", "中ab", "It needs as many characters"),
        ("中<@@école@>", "中ÉCRU", "It needs the text `école` in either case."),
    ] {
        let why = Pattern::new(source).unwrap().explain_match(text).unwrap();
        assert!(why.contains(words), "{why}");
    }
}

#[test]
fn any_pattern_can_be_advised_on() {
    let mut cured = 0;
    for mut rng in rounds(25, 4000) {
        let generated = if rng.bool() { generate::soup } else { generate::pattern }(&mut rng);
        let (script, mut builder) = (Script::any(&mut rng), builder());
        builder.case_insensitive(rng.bool());
        let Ok(pattern) = builder.build(script.pattern(&generated)) else { continue };
        let mut text = script.text(&generated, &mut rng, true);
        text.truncate(20);
        let why = pattern.explain_match(&text).unwrap();
        assert_eq!(why.starts_with("Match"), pattern.is_match(&text), "{pattern}: {why}");
        assert!(pattern.explain().contains("Search:"));
        for warning in pattern.warnings() {
            assert_ne!(warning.kind(), WarningKind::SplitCharacter, "{warning}");
            let Some(mended) = warning.suggestion() else { continue };
            let left = builder.build(mended).unwrap().warnings();
            assert!(left.iter().all(|other| other.kind() != warning.kind()), "{warning}");
            cured += 1;
        }
    }
    assert!(cured > scaled(50), "{cured}");
}
