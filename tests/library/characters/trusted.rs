//! Patterns for a host whose texts are all UTF-8.

use std::ops::Range;

use aardio_pattern::internals::Tuning;
use aardio_pattern::{Captures, Cursor, Pattern, PatternBuilder, Syntax, hosting};

use crate::support::compare::tuning_from;
use crate::support::rounds;

fn build(source: &str, syntax: Syntax, tuning: Tuning, trusts: bool) -> Option<Pattern> {
    let mut builder = PatternBuilder::new();
    builder.syntax(syntax).unicode(true).dot_all(syntax != Syntax::Aardio).tuning(tuning);
    hosting::trust_utf8(&mut builder, trusts);
    builder.build(source).ok()
}

fn spans(found: Captures) -> Vec<Option<Range<usize>>> {
    found.iter().map(|group| Some(group?.range())).collect()
}

#[test]
fn they_find_what_the_plain_matcher_does() {
    const COMMON: &str = r"(.*) (.+) (\S+) ([^a]*) \D+ .{2,} (.+?) .*? . a a? 中 é ^ $ \1 \s";
    const OWN: [(Syntax, &str); 3] = [
        (Syntax::Aardio, r"() !\w ![^a] a?! 中?= <.+> <\S*> :+ <a>|<.*> .&[^a]"),
        (Syntax::EcmaScript, r"\b \B (?<!a) (?<=[^a]) (?!中) (?=(.*)) | (?:a|.+)"),
        (Syntax::Ox, r"\b \B (?!中) |"),
    ];
    let mut matches = 0;
    for mut rng in rounds(25, 6000) {
        let (syntax, own) = OWN[rng.usize(..OWN.len())];
        let items = Vec::from_iter(COMMON.split(' ').chain(own.split(' ')));
        let source: String = (0..rng.u8(1..5)).map(|_| items[rng.usize(..items.len())]).collect();
        let Some(plain) = build(&source, syntax, Tuning::plain(), false) else { continue };
        let tunings = [Tuning::default(), tuning_from(rng.u64(..))];
        let trusting = tunings.map(|tuning| build(&source, syntax, tuning, true).unwrap());
        for longest in [3, 5, 8, 40] {
            let letters =
                (0..rng.u8(..longest)).map(|_| rng.choice(['a', ' ', 'é', 'è', '中', '😀']));
            let text: String = letters.flatten().collect();
            let all = |one: &Pattern| Vec::from_iter(one.captures_iter(&text).map(spans));
            let expected = all(&plain);
            for pattern in &trusting {
                assert_eq!(all(pattern), expected, "{syntax:?} {source} in {text:?}");
            }
            matches += usize::from(!expected.is_empty());
        }
    }
    assert!(matches > 5000, "only {matches} texts matched");
}

#[test]
fn a_wildcard_jumps_to_the_end() {
    for (source, syntax) in [(".*", Syntax::EcmaScript), (r"^(\a) (.*)$", Syntax::Aardio)] {
        let pattern = build(source, syntax, Tuning::default(), true).unwrap();
        let [short, long] = [1_000, 100_000].map(|count| {
            let (mut cursor, text) = (Cursor::new(&pattern), "a 中".repeat(count));
            assert_eq!(cursor.next_captures(&text).unwrap().unwrap().whole().len(), text.len());
            cursor.steps()
        });
        assert_eq!(short, long, "{source}");
    }
}
