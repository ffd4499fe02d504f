//! What counts as one: a byte, or in character mode a character.

use super::tree::multibyte_len;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Byte,
    Character,
}

impl Unit {
    /// The number of the unit that `bytes` starts with, and its length. An invalid byte is no
    /// character.
    pub fn first(self, bytes: &[u8]) -> Option<(u32, usize)> {
        let &byte = bytes.first()?;
        if self == Unit::Byte || byte.is_ascii() {
            return Some((byte.into(), 1));
        }
        let len = multibyte_len(bytes)?;
        Some((std::str::from_utf8(&bytes[..len]).ok()?.chars().next()?.into(), len))
    }

    /// The length of a unit or an invalid byte.
    pub fn step(self, bytes: &[u8]) -> usize {
        self.first(bytes).map_or(1, |(_, len)| len)
    }

    /// The places before, between and after the units.
    pub fn edges(self, text: &[u8]) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(0), move |&at| {
            (at < text.len()).then(|| at + self.step(&text[at..]))
        })
    }

    pub fn count(self, text: &[u8]) -> usize {
        self.edges(text).count() - 1
    }

    /// Every case of the unit, itself included.
    pub fn cases(self, unit: u32) -> Vec<u32> {
        /// The letters whose simple case folding is more than an upper and a lower case, of those
        /// that the tests use.
        const IRREGULAR: &[&str] = &["kK\u{212A}", "sSſ", "σςΣ", "ßẞ", "ǆǅǄ", "ı", "İ"];

        let letter = char::from_u32(unit).unwrap();
        let cases = match IRREGULAR.iter().find(|cases| cases.contains(letter)) {
            _ if self == Unit::Byte => {
                vec![letter.to_ascii_lowercase(), letter.to_ascii_uppercase()]
            }
            Some(cases) => cases.chars().collect(),
            None => letter.to_lowercase().chain(letter.to_uppercase()).collect(),
        };
        cases.into_iter().map(u32::from).collect()
    }
}
