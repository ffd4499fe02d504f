//! A test of the byte at a fixed offset from a place.

use super::{LANES, Simd};
use crate::text::ByteSet;

/// The byte `offset` away from a place must be in `set`, if the text has such a byte.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub offset: isize,
    pub set: ByteSet,
}

/// The ways to test a vector for a set, the cheapest first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Comparison {
    Equal,
    /// With the bit that tells a letter's case ignored, if need be. So is a range.
    Cased,
    Range,
    /// A look-up of the only member that has the same low nibble.
    Small,
    Set,
}

/// A column, as the vector loops use it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lane {
    pub set: ByteSet,
    /// Its offset in a window of the text.
    pub offset: u8,
    /// The cheapest that it allows.
    pub comparison: Comparison,
    /// For a range: the members are `count` bytes from `first`, with `ignored` set.
    pub first: u8,
    pub count: u8,
    pub ignored: u8,
    /// For a small set: its members by their low nibbles, and elsewhere a byte with another.
    by_nibble: Option<[u8; 16]>,
}

impl Comparison {
    pub(super) const CHEAP: [Self; 4] = [Self::Equal, Self::Cased, Self::Range, Self::Small];

    pub fn for_set(set: ByteSet) -> Self {
        if set.only().is_some() { Self::Equal } else { Lane::new(set, 0).comparison }
    }
}

impl Lane {
    pub const ANY: Self = Self {
        set: ByteSet::ALL,
        offset: 0,
        comparison: Comparison::Set,
        first: 0,
        count: 0,
        ignored: 0,
        by_nibble: None,
    };

    pub fn new(set: ByteSet, offset: u8) -> Self {
        let (len, mut lane) = (set.len(), Self { set, offset, ..Self::ANY });
        if len <= 1 || len <= 16 && set.nibbles()[0].count_ones() == len {
            let members = lane.by_nibble.insert(std::array::from_fn(|nibble| !(nibble as u8)));
            set.iter().for_each(|byte| members[usize::from(byte & 15)] = byte);
            lane.comparison = Comparison::Small;
        }
        if let Some(first) = set.only() {
            return Self { comparison: Comparison::Equal, first, count: 1, ..lane };
        }
        let Some((least, greatest)) = set.extremes() else { return lane };
        let range = |first: u8, count: u32, ignored| Self {
            comparison: if count == 1 { Comparison::Cased } else { Comparison::Range },
            first,
            count: count as u8,
            ignored,
            ..lane
        };
        let span = u32::from(greatest - least) + 1;
        let is_one_range_in_both_cases = span == 32 + len / 2
            && least & 0x20 == 0
            && (least | 0x20) >> 5 == greatest >> 5
            && set == ByteSet::range(least, greatest - 0x20).with(least | 0x20, greatest);
        match span {
            ..=128 if span == len => range(least, len, 0),
            _ if is_one_range_in_both_cases => range(least | 0x20, len / 2, 0x20),
            _ => lane,
        }
    }

    pub fn allows(&self, comparison: Comparison) -> bool {
        match comparison {
            Comparison::Small => self.by_nibble.is_some(),
            _ => self.comparison <= comparison,
        }
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, window: &[u8], half: usize) -> S::Vector {
        // The remainder changes nothing, and shows the compiler that the bytes are there.
        let bytes = &window[half + usize::from(self.offset) % LANES..];
        simd.load(bytes.first_chunk().unwrap_or(&[0; LANES]))
    }

    /// All ones where the bytes are members, by a comparison that the lane allows.
    #[inline(always)]
    pub fn test<S: Simd>(&self, simd: S, comparison: Comparison, bytes: S::Vector) -> S::Vector {
        match comparison {
            Comparison::Equal => simd.eq(bytes, simd.splat(self.first)),
            Comparison::Cased => {
                simd.eq(simd.or(bytes, simd.splat(self.ignored)), simd.splat(self.first))
            }
            Comparison::Range => {
                simd.within(simd.or(bytes, simd.splat(self.ignored)), self.first, self.count)
            }
            Comparison::Small => {
                let members = self.by_nibble.as_ref().unwrap_or(&[0; 16]);
                simd.eq(simd.lookup(members, simd.and(bytes, simd.splat(15))), bytes)
            }
            Comparison::Set => simd.members(&self.set, bytes),
        }
    }
}
