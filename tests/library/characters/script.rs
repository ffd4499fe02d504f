//! Rewrites what the generators make in other scripts, so that every shape meets characters of
//! each width and each sort of case.

use fastrand::Rng;

use crate::support::generate::Generated;

/// Some ASCII characters, and what stands for each. Ranges such as `a-c` stay in order.
#[derive(Clone, Copy)]
pub struct Script(&'static str, &'static str);

const SCRIPTS: [Script; 8] = [
    Script("", ""),
    Script("abcABC", "абвАБВ"),
    Script("bcB,", "中文丁，"),
    Script("bcBe", "ksK\u{212A}"),
    Script("abcAB", "ςστΣſ"),
    Script("bcB ", "ß𐐨ẞ😀"),
    Script("bcBA", "ıǆİǅ"),
    Script("c,()", "é、“”"),
];

/// Letters that are one letter when case is ignored.
const CASES: [&str; 11] =
    ["aA", "bB", "аА", "бБ", "éÉ", "kK\u{212A}", "sSſ", "σςΣ", "ßẞ", "𐐨𐐀", "ǆǅǄ"];

impl Script {
    pub fn any(rng: &mut Rng) -> Self {
        SCRIPTS[rng.usize(..SCRIPTS.len())]
    }

    /// The pattern as UTF-8, with the letters of its classes left alone.
    pub fn pattern(self, generated: &Generated) -> Vec<u8> {
        let mut is_escaped = false;
        let rewrite = |c: char| {
            let is_class = std::mem::replace(&mut is_escaped, c == '\\') && c.is_ascii_alphabetic();
            if is_class { c } else { self.spell(c) }
        };
        String::from_utf8_lossy(&generated.pattern).chars().map(rewrite).collect::<String>().into()
    }

    /// A text for the pattern. Half of them keep their invalid bytes.
    pub fn text(self, generated: &Generated, rng: &mut Rng, mixes_case: bool) -> Vec<u8> {
        let mut plain = generated.text(rng);
        if rng.bool() {
            plain = String::from_utf8_lossy(&plain).into_owned().into();
        }
        let (mut text, kept_in_ten) = (Vec::new(), rng.u8(..3) * 3);
        for chunk in plain.utf8_chunks() {
            for c in chunk.valid().chars() {
                let c = if rng.u8(..10) < kept_in_ten { c } else { self.spell(c) };
                let c = if mixes_case { any_case(rng, c) } else { c };
                text.extend(c.encode_utf8(&mut [0; 4]).bytes());
            }
            text.extend(chunk.invalid());
        }
        text
    }

    fn spell(self, c: char) -> char {
        self.0.chars().zip(self.1.chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1)
    }
}

fn any_case(rng: &mut Rng, c: char) -> char {
    let cases = CASES.iter().find(|cases| cases.contains(c));
    cases.and_then(|cases| cases.chars().nth(rng.usize(..4))).unwrap_or(c)
}
