//! A set with multibyte members.

use std::sync::Arc;

use super::{ByteSet, Folding, utf8};

/// Single bytes and whole UTF-8 characters. A character that is a member wins over its first byte.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CharSet {
    /// Members of one byte.
    pub bytes: ByteSet,
    /// Sorted, disjoint, inclusive ranges of code points from U+0080.
    pub ranges: Vec<(u32, u32)>,
    /// The first bytes of `ranges`.
    pub leads: ByteSet,
    /// Consumes one byte wherever no member matches.
    pub negated: bool,
    /// If the ranges are many: a bit for each code point up to U+FFFF.
    bits: Option<Arc<[u64; 1 << 10]>>,
}

impl CharSet {
    pub const EVERY_MULTIBYTE: (u32, u32) = (0x80, 0x10_FFFF);

    /// `ranges` may overlap and come in any order.
    pub fn new(bytes: ByteSet, mut ranges: Vec<(u32, u32)>, negated: bool) -> Self {
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        let leads = (ranges.iter())
            .fold(ByteSet::EMPTY, |set, range| set.with(utf8::lead(range.0), utf8::lead(range.1)));
        let bits = (ranges.len() >= 64).then(|| Arc::new(bits(&ranges)));
        Self { bytes, ranges, leads, negated, bits }
    }

    /// The characters in these ranges, which may reach into ASCII.
    pub fn of_code_points(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let (mut ascii, mut wide) = (ByteSet::EMPTY, Vec::new());
        for (first, last) in ranges {
            if first < 0x80 {
                ascii = ascii.with(first as u8, last.min(0x7F) as u8);
            }
            if last >= 0x80 {
                wide.push((first.max(0x80), last));
            }
        }
        Self::new(ascii, wide, false)
    }

    /// Its bytes and then its code points, as sorted ranges.
    pub fn units(&self) -> Vec<(u32, u32)> {
        let mut bytes = Vec::from_iter(self.bytes.iter().map(u32::from));
        bytes.sort_unstable();
        let stretches = bytes.chunk_by(|a, b| a + 1 == *b).map(|all| (all[0], all[all.len() - 1]));
        stretches.chain(self.ranges.iter().copied()).collect()
    }

    /// Whether two sets of whole characters share one.
    #[cfg(feature = "regex-syntaxes")]
    pub fn overlaps(&self, other: &Self) -> bool {
        let is_met = |&(first, last): &(u32, u32)| {
            let index = other.ranges.partition_point(|range| range.1 < first);
            other.ranges.get(index).is_some_and(|range| range.0 <= last)
        };
        self.bytes.overlaps(other.bytes) || self.ranges.iter().any(is_met)
    }

    /// Every character that a set of whole characters lacks.
    pub fn complement(&self) -> Self {
        let (lowest, highest) = Self::EVERY_MULTIBYTE;
        let firsts = [lowest].into_iter().chain(self.ranges.iter().map(|range| range.1 + 1));
        let lasts = self.ranges.iter().map(|range| range.0 - 1).chain([highest]);
        let gaps = firsts.zip(lasts).filter(|(first, last)| first <= last);
        Self::new(ByteSet::ASCII & !self.bytes, gaps.collect(), false)
    }

    /// A set of whole characters, with their other cases by simple folding.
    pub fn folded(&self) -> Self {
        let ascii = self.bytes.iter().map(|byte| (byte.into(), byte.into()));
        Self::of_code_points(ascii.chain(self.ranges.iter().copied()).flat_map(|(first, last)| {
            Folding::Simple.others(first, last).map(|other| (other, other)).chain([(first, last)])
        }))
    }

    /// Where the set ends when tried at `at`.
    #[inline(always)]
    pub fn step(&self, text: &[u8], at: usize) -> Option<usize> {
        let byte = *text.get(at)?;
        let width = match utf8::multibyte_at(text, at) {
            Some((code, width)) if self.has(code) => Some(width),
            _ => self.bytes.contains(byte).then_some(1),
        };
        if self.negated { width.is_none().then_some(at + 1) } else { Some(at + width?) }
    }

    /// The bytes that it always matches alone, whatever follows them.
    pub fn sure_bytes(&self) -> ByteSet {
        (if self.negated { !self.bytes } else { self.bytes }) & !self.leads
    }

    pub fn has_every_multibyte(&self) -> bool {
        self.ranges == [Self::EVERY_MULTIBYTE]
    }

    /// Whether all that it matches are whole characters, so that UTF-8's own marks part them.
    pub fn takes_only_characters(&self) -> bool {
        !self.negated && !self.bytes.overlaps(!ByteSet::ASCII)
    }

    /// The number of its members.
    pub fn count(&self) -> u32 {
        self.bytes.len() + self.ranges.iter().map(|(first, last)| last - first + 1).sum::<u32>()
    }

    #[inline(always)]
    fn has(&self, code: u32) -> bool {
        if let Some(word) = self.bits.as_ref().and_then(|bits| bits.get(code as usize / 64)) {
            return word >> (code % 64) & 1 != 0;
        }
        let index = self.ranges.partition_point(|range| range.1 < code);
        self.ranges.get(index).is_some_and(|range| range.0 <= code)
    }

    /// Without the table that its copies share.
    pub fn heap_bytes(&self) -> usize {
        super::room_of(&self.ranges)
    }

    pub fn shared_bytes(&self) -> usize {
        self.bits.as_deref().map_or(0, size_of_val)
    }
}

fn bits(ranges: &[(u32, u32)]) -> [u64; 1 << 10] {
    let mut bits = [0; 1 << 10];
    for &(first, last) in ranges {
        for word in first / 64..=last.min(0xFFFF) / 64 {
            let (from, to) = (first.max(64 * word) % 64, last.min(64 * word + 63) % 64);
            bits[word as usize] |= u64::MAX << from & u64::MAX >> (63 - to);
        }
    }
    bits
}

#[test]
fn a_large_set_has_just_its_members() {
    let ranges = Vec::from_iter((1..200).map(|n| (128 + 3 * n * n, 128 + 3 * n * n + n)));
    let set = CharSet::new(ByteSet::EMPTY, ranges.clone(), false);
    for code in 0x80..0x2_0000 {
        let is_member = ranges.iter().any(|&(first, last)| (first..=last).contains(&code));
        assert_eq!(set.has(code), is_member, "{code:X}");
    }
}
