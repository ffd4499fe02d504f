//! A set with multibyte members.

use super::{ByteSet, utf8};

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
        Self { bytes, ranges, leads, negated }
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

    /// Whether it matches every multibyte character.
    pub fn takes_every_multibyte(&self) -> bool {
        !self.negated && self.has_every_multibyte()
    }

    /// Whether all that it matches are whole characters, so that UTF-8's own marks part them.
    pub fn takes_only_characters(&self) -> bool {
        !self.negated && !self.bytes.overlaps(!ByteSet::ASCII)
    }

    #[inline(always)]
    fn has(&self, code: u32) -> bool {
        let index = self.ranges.partition_point(|range| range.1 < code);
        self.ranges.get(index).is_some_and(|range| range.0 <= code)
    }
}
