//! Long lists of alternatives: the trie and its prefilters, against the plain matcher.

use crate::regex_support::{builder, spans};
use aardio_pattern::internals::{Shortcut, Tuning};
use aardio_pattern::{Budget, Pattern, Syntax};
use fastrand::Rng;

const ALPHABETS: [&str; 7] =
    ["ab", "etaoins", "etaoinshr", "abAB", "kKsſ\u{212A}", "абрАБРё", "中文丁a"];

fn word(rng: &mut Rng, alphabet: &str, most: usize) -> String {
    let letters: Vec<char> = alphabet.chars().collect();
    (0..rng.usize(1..=most)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

/// Mostly a literal; else one with more around it, or no literal at all.
fn side(rng: &mut Rng, syntax: Syntax, word: &str, oddity: u8) -> String {
    let forms = match syntax {
        Syntax::Aardio => ["<W>", "<@@W@>", r"<W\d*>", r"<!\wW>", r"<\dW>", "<[aA]W>", "<W<W>?!>"],
        _ => ["W", "(W)", r"W\d*", r"\bW", r"\dW", "[aA]W", "W(?:W)??"],
    };
    forms[if rng.u8(..20) < oddity { rng.usize(..forms.len()) } else { 0 }].replace('W', word)
}

#[test]
fn lists_match_as_their_sides_in_order_do() {
    let (mut rng, mut with_trie, mut with_hashes, mut matches) = (Rng::with_seed(1), 0, 0, 0);
    for round in 0..900 {
        let (syntax, alphabet) = (
            [Syntax::Aardio, Syntax::EcmaScript, Syntax::Ox][round % 3],
            ALPHABETS[rng.usize(..7)],
        );
        let (stem, oddity) =
            (word(&mut rng, alphabet, 9).repeat(rng.usize(..2)), [0, 0, 1, 8][rng.usize(..4)]);
        let parts = rng.usize(1..6);
        let words = Vec::from_iter((0..rng.usize(20..120)).map(|_| {
            stem.clone() + &String::from_iter((0..parts).map(|_| word(&mut rng, alphabet, 4)))
        }));
        let list =
            Vec::from_iter(words.iter().map(|word| side(&mut rng, syntax, word, oddity))).join("|");
        let forms = match syntax {
            Syntax::Aardio => ["L", "(L)1", "<L>1", r"\d+L", "<L>+ "],
            _ => ["L", "(L)1", "(?<=L)1", r"\d+(?:L)", "(?:L){2} "],
        };
        let source = forms[rng.usize(..forms.len())].replace('L', &list);
        let mut builder = builder(syntax);
        builder.case_insensitive(rng.bool()).unicode(rng.bool());
        let pieces = (0..rng.usize(..40)).map(|_| match rng.u8(..4) {
            0 => ["1", " ", "a"][rng.usize(..3)].into(),
            1 => word(&mut rng, alphabet, 5),
            2 => words[rng.usize(..words.len())].to_uppercase(),
            _ => words[rng.usize(..words.len())].clone(),
        });
        let text = String::from_iter(pieces);
        let expected =
            spans(&builder.tuning(Tuning::plain()).build(&source).unwrap(), text.as_bytes(), 0)
                .unwrap();
        matches += expected.len();
        let all = Tuning::default();
        for tuning in [
            all,
            Tuning::plain().with(Shortcut::Trie, true),
            all.with_trie(),
            all.with_automaton(usize::MAX),
        ] {
            let pattern = builder.tuning(tuning).build(&source).unwrap();
            assert_eq!(
                spans(&pattern, text.as_bytes(), 0).unwrap(),
                expected,
                "{builder:?} {source} on {text}"
            );
            with_trie += usize::from(pattern.takes(Shortcut::Trie));
            with_hashes += usize::from(pattern.takes(Shortcut::Hashes));
        }
    }
    assert!(
        with_trie > 2_000 && with_hashes > 300 && matches > 1_500,
        "{with_trie} {with_hashes} {matches}"
    );
}

#[test]
fn steps_do_not_grow_with_the_list() {
    let text = String::from_iter(
        (0..20_000).map(|number| format!("GET https://www.example.com/{number:06}\n")),
    );
    for count in [100, 10_000] {
        let sides =
            (0..count).map(|number| format!("<@@https://WWW.example.com/{:06}@>", 2 * number));
        let (list, budget) =
            (Vec::from_iter(sides).join("|"), Budget::new().steps(text.len() as u64));
        for source in [list.clone(), format!("<{list}>"), format!(r"\u+ ({list})\n")] {
            let pattern = Pattern::new(source).unwrap();
            assert_eq!(
                pattern.with_budget(&budget).find_iter(&text).map(Result::unwrap).count(),
                count
            );
        }
    }
}
