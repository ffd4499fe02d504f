//! Letter case beyond ASCII.

use std::ops::Range;
use std::sync::LazyLock;

/// A rule for which characters are cases of one letter.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Folding {
    /// Unicode's simple case folding, which character mode and ECMAScript's `v` flag use.
    Simple,
    /// That of other regular expressions: the upper case, if that is one character and does not cross
    /// into ASCII.
    EcmaScript,
}

/// Where the letters with cases are. Reading all of Unicode would delay the first use.
const CASED: [Range<char>; 7] = [
    'A'..'\u{2E00}',
    '\u{A640}'..'\u{AC00}',
    '\u{FB00}'..'\u{FB10}',
    '\u{FF00}'..'\u{FF60}',
    '\u{10400}'..'\u{11900}',
    '\u{16E00}'..'\u{16F00}',
    '\u{1E900}'..'\u{1EA00}',
];

/// For each folding: each letter with each of its other cases, sorted.
static PAIRS: [LazyLock<Vec<(u32, u32)>>; 2] = [
    LazyLock::new(|| Folding::Simple.pairs_among(CASED.into_iter().flatten())),
    LazyLock::new(|| Folding::EcmaScript.pairs_among(CASED.into_iter().flatten())),
];

impl Folding {
    /// The character that stands for all cases of `c`.
    pub fn canonical(self, c: char) -> char {
        let upper = only(c.to_uppercase()).unwrap_or(c);
        match (self, c) {
            (Self::EcmaScript, _) if upper.is_ascii() && !c.is_ascii() => c,
            (Self::EcmaScript, _) => upper,
            // The dotless i is a case of `I` only in Turkish.
            (Self::Simple, 'ı') => c,
            // These share an upper case of several characters.
            (Self::Simple, '\u{1FD3}') => '\u{390}',
            (Self::Simple, '\u{1FE3}') => '\u{3B0}',
            (Self::Simple, '\u{FB05}') => '\u{FB06}',
            (Self::Simple, _) => only(upper.to_lowercase()).unwrap_or(c),
        }
    }

    /// The other cases of the code points from `first` to `last`, outside that range.
    pub fn others(self, first: u32, last: u32) -> impl Iterator<Item = u32> {
        let pairs = &PAIRS[self as usize];
        let pairs = &pairs[pairs.partition_point(|pair| pair.0 < first)..];
        let pairs = &pairs[..pairs.partition_point(|pair| pair.0 <= last)];
        pairs.iter().map(|pair| pair.1).filter(move |other| !(first..=last).contains(other))
    }

    fn pairs_among(self, chars: impl Iterator<Item = char>) -> Vec<(u32, u32)> {
        let changed = chars.map(|c| (self.canonical(c), c)).filter(|(chief, c)| chief != c);
        let mut letters: Vec<_> = changed.flat_map(|pair| [pair, (pair.0, pair.0)]).collect();
        letters.sort_unstable();
        letters.dedup();
        let mut pairs = Vec::new();
        for cases in letters.chunk_by(|a, b| a.0 == b.0) {
            for &(_, letter) in cases {
                let others = cases.iter().filter(|other| other.1 != letter);
                pairs.extend(others.map(|other| (letter.into(), other.1.into())));
            }
        }
        pairs.sort_unstable();
        pairs
    }
}

fn only(mut chars: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if chars.len() == 1 { chars.next() } else { None }
}

#[cfg(test)]
mod tests {
    use super::{Folding, PAIRS};

    #[test]
    fn no_letter_with_cases_is_left_out() {
        for folding in [Folding::Simple, Folding::EcmaScript] {
            let pairs = &*PAIRS[folding as usize];
            assert!(*pairs == folding.pairs_among('\0'..=char::MAX));
            let chiefs = pairs.iter().map(|pair| folding.canonical(pair.0.try_into().unwrap()));
            assert!(chiefs.into_iter().all(|chief| folding.canonical(chief) == chief));
            assert!(folding.others('σ'.into(), 'σ'.into()).eq(['Σ', 'ς'].map(u32::from)));
        }
    }
}
