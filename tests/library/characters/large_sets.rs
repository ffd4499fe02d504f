//! Sets of many ranges, which are tested by vector where they can be, and by table elsewhere.

use aardio_pattern::internals::{Level, Tuning};
use fastrand::Rng;

/// Where some letters of each width start.
const SCRIPTS: [u32; 5] = [0x61, 0xC0, 0x400, 0x4E00, 0x1_F600];

fn letter(rng: &mut Rng, script: u32) -> char {
    char::from_u32(script + rng.u32(..if script < 0x80 { 26 } else { 200 })).unwrap()
}

#[test]
fn a_large_set_matches_as_on_the_plain_matcher() {
    let mut rng = Rng::with_seed(5);
    for round in 0..400 {
        let mut set = ["", "Ѐ-ѿ", "一-龥", "a-z"][round % 4].to_string();
        for _ in 0..rng.usize(17..400) {
            let script = rng.choice(SCRIPTS).unwrap();
            set.push(letter(&mut rng, script));
        }
        let mut text = Vec::new();
        for _ in 0..60 {
            let script = rng.choice(&SCRIPTS[..2 + round % 4]).unwrap();
            let word: String = (0..rng.usize(..12)).map(|_| letter(&mut rng, *script)).collect();
            text.extend(word.bytes().chain(rng.choice(*b"  a\xD0\xE4\x80").filter(|_| rng.bool())));
        }
        let source = format!("[{set}]{}", rng.choice(["", "+", "{3}", "+ "]).unwrap());
        let spans = |tuning| {
            let pattern = super::builder().tuning(tuning).build(&source).unwrap();
            Vec::from_iter(pattern.find_iter(&text).map(|found| found.range()))
        };
        let expected = spans(Tuning::plain());
        for level in Level::available() {
            let mut tuning = Tuning::default();
            tuning.level = level;
            for tuning in [tuning, tuning.with_automaton(usize::MAX)] {
                assert_eq!(spans(tuning), expected, "{source} on {}", text.escape_ascii());
            }
        }
    }
}
