//! Ranges of code points as ranges of bytes.

use crate::text::{ByteSet, utf8};

/// Lists of byte sets that together match exactly the encodings of the code points in the ranges.
pub(crate) fn sequences(ranges: &[(u32, u32)]) -> Vec<Vec<ByteSet>> {
    let (mut pending, mut sequences) = (ranges.to_vec(), Vec::new());
    while let Some((first, last)) = pending.pop() {
        if let Some(cut) = cut(first, last) {
            pending.extend([(first, cut - 1), (cut, last)]);
        } else if let (Some(first), Some(last)) = (char::from_u32(first), char::from_u32(last)) {
            let (first, last) = (first.to_string(), last.to_string());
            sequences
                .push(first.bytes().zip(last.bytes()).map(|(a, b)| ByteSet::range(a, b)).collect());
        }
    }
    sequences
}

/// Such lists for all characters that start with one of these bytes.
pub(crate) fn led_by(leads: ByteSet) -> Vec<Vec<ByteSet>> {
    let of_width = |(first, last, width)| {
        let mut sets = vec![ByteSet::CONTINUATION; width];
        sets[0] = leads & ByteSet::range(first, last);
        sets
    };
    [(0xC2, 0xDF, 2), (0xE0, 0xEF, 3), (0xF0, 0xF4, 4)].map(of_width).into()
}

/// Where to cut a range whose encodings are not simply all bytes between those of its ends.
fn cut(first: u32, last: u32) -> Option<u32> {
    // The surrogates become a range of their own, which has no encoding.
    let borders = [0x800, 0xD800, 0xE000, 0x1_0000];
    let uneven = (1..utf8::width(first)).find_map(|continuations| {
        let low = (1 << (6 * continuations)) - 1;
        match (first & low, last & low) {
            _ if first | low == last | low => None,
            (1.., _) => Some((first | low) + 1),
            (0, end) => (end != low).then_some(last & !low),
        }
    });
    borders.into_iter().find(|border| (first + 1..=last).contains(border)).or(uneven)
}

#[test]
fn each_member_has_one_sequence_and_no_other_character_any() {
    let ranges =
        [(0x80, 0x81), (0xFF, 0x945), (0x4E00, 0x9FA5), (0xD700, 0x1_F600), (0x10_FFFF, 0x10_FFFF)];
    let sequences = sequences(&ranges);
    for c in '\0'..=char::MAX {
        let bytes = c.to_string().into_bytes();
        let spells = |sets: &&Vec<ByteSet>| {
            sets.len() == bytes.len()
                && sets.iter().zip(&bytes).all(|(set, &byte)| set.contains(byte))
        };
        let is_member = ranges.iter().any(|&(first, last)| (first..=last).contains(&c.into()));
        assert_eq!(sequences.iter().filter(spells).count(), usize::from(is_member), "{c:?}");
    }
}
