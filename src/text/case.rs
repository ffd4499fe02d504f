//! Letter case beyond ASCII, which only regular expressions heed.

/// The character that stands for all cases of `c`, by ECMAScript's rule: its upper case, if that
/// is one character and does not cross into ASCII.
pub(crate) fn canonical(c: char) -> char {
    let mut upper = c.to_uppercase();
    match (upper.next(), upper.next()) {
        (Some(upper), None) if c.is_ascii() || !upper.is_ascii() => upper,
        _ => c,
    }
}

#[cfg(feature = "regex-syntaxes")]
pub(crate) use table::others;

#[cfg(feature = "regex-syntaxes")]
mod table {
    use std::ops::Range;
    use std::sync::LazyLock;

    use super::canonical;

    /// Where the letters with cases are. Reading all of Unicode would delay the first use.
    const CASED: [Range<char>; 6] = [
        '\u{80}'..'\u{2E00}',
        '\u{A640}'..'\u{AC00}',
        '\u{FF00}'..'\u{FF60}',
        '\u{10400}'..'\u{11900}',
        '\u{16E00}'..'\u{16F00}',
        '\u{1E900}'..'\u{1EA00}',
    ];

    /// Each letter with each of its other cases, sorted.
    static PAIRS: LazyLock<Vec<(u32, u32)>> =
        LazyLock::new(|| pairs_among(CASED.into_iter().flatten()));

    /// The other cases of the code points from `first` to `last`, beyond ASCII and that range.
    pub(crate) fn others(first: u32, last: u32) -> impl Iterator<Item = u32> {
        let pairs = &PAIRS[PAIRS.partition_point(|pair| pair.0 < first)..];
        let pairs = &pairs[..pairs.partition_point(|pair| pair.0 <= last)];
        pairs.iter().map(|pair| pair.1).filter(move |other| !(first..=last).contains(other))
    }

    fn pairs_among(chars: impl Iterator<Item = char>) -> Vec<(u32, u32)> {
        let changed = chars.map(|c| (canonical(c), c)).filter(|(upper, c)| upper != c);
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

    #[test]
    fn no_letter_with_cases_is_left_out() {
        assert!(*PAIRS == pairs_among('\u{80}'..=char::MAX));
        assert!(PAIRS.iter().all(|&(letter, _)| {
            char::from_u32(letter).is_some_and(|c| canonical(canonical(c)) == canonical(c))
        }));
        assert!(others('σ'.into(), 'σ'.into()).eq(['Σ', 'ς'].map(u32::from)));
    }
}
