//! A fixed sequence of bytes and ranges of them, such as `\d\d:\d\d[T ]`, tested in one comparison.

use super::column::{Comparison, Lane};
use super::{LANES, Padded, Simd};
use crate::text::ByteSet;

/// For each place, a byte with its `ignored` bits set and `shift` added must not be above `most`,
/// as signed numbers. Or else it must be the `other` byte.
#[derive(Clone, Debug)]
pub(crate) struct Ranges {
    ignored: [u8; LANES],
    shift: [u8; LANES],
    most: [u8; LANES],
    other: [u8; LANES],
    len: usize,
}

impl Ranges {
    pub const EMPTY: Self = Self {
        ignored: [0; LANES],
        shift: [0; LANES],
        most: [0x7F; LANES],
        other: [0; LANES],
        len: 0,
    };

    /// The same with more places, if there is room and each set is a range and at most one byte more.
    pub fn then(mut self, sets: impl IntoIterator<Item = ByteSet>) -> Option<Self> {
        let mut last = None;
        for set in sets {
            (self.len < LANES).then_some(())?;
            let column = match last {
                Some((known, column)) if known == set => column,
                _ => column(set)?,
            };
            let at = self.len;
            [self.ignored[at], self.shift[at], self.most[at], self.other[at]] = column;
            (self.len, last) = (at + 1, Some((set, column)));
        }
        Some(self)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Where it ends when tried at `at`.
    #[inline(always)]
    pub fn end<S: Simd>(&self, simd: S, text: &[u8], at: usize) -> Option<usize> {
        let rest = text.get(at..).filter(|rest| rest.len() >= self.len)?;
        let fits = match rest.first_chunk() {
            _ if S::PREFERS_BYTES => self.fits_bytes(rest),
            Some(bytes) => self.fits(simd, simd.load(bytes)),
            None => self.fits(simd, simd.load_padded::<1>(rest)[0]),
        };
        fits.then_some(at + self.len)
    }

    #[inline(always)]
    pub fn end_in<S: Simd>(&self, simd: S, text: Padded, at: usize) -> Option<usize> {
        let fits = match S::PREFERS_BYTES {
            true => self.fits_bytes(text.window(at)),
            false => self.fits(simd, simd.load(text.window(at))),
        };
        Some(at + self.len).filter(|&end| fits && end <= text.len())
    }

    fn fits_bytes(&self, bytes: &[u8]) -> bool {
        bytes.iter().take(self.len.min(LANES)).enumerate().all(|(at, &byte)| {
            (byte | self.ignored[at]).wrapping_add(self.shift[at]) as i8 <= self.most[at] as i8
                || byte == self.other[at]
        })
    }

    #[inline(always)]
    fn fits<S: Simd>(&self, simd: S, here: S::Vector) -> bool {
        let shifted = simd.add(simd.or(here, simd.load(&self.ignored)), simd.load(&self.shift));
        let outside = simd.greater(shifted, simd.load(&self.most));
        // All ones is less than zero, so this is "outside, and not the other byte".
        let wrong = simd.greater(simd.eq(here, simd.load(&self.other)), outside);
        if S::BITS_ARE_DEAR { !simd.any(wrong) } else { simd.bits(wrong) == 0 }
    }
}

/// A place's `ignored`, `shift`, `most` and `other`.
fn column(set: ByteSet) -> Option<[u8; 4]> {
    if let Some(byte) = set.only() {
        return Some([0, 0x80_u8.wrapping_sub(byte), 0x80, byte]);
    } else if set == ByteSet::ALL {
        return Some([0, 0, 0x7F, 0]);
    } else if let Some(excluded) = (!set).only() {
        return Some([0, 0x7F_u8.wrapping_sub(excluded), 0x7E, !excluded]);
    }
    let (least, greatest) = set.extremes()?;
    let ways = [
        (set, least),
        (set & !ByteSet::of(least), least),
        (set & !ByteSet::of(greatest), greatest),
    ];
    ways.into_iter().find_map(|(range, other)| {
        let Lane { first, count, ignored, .. } =
            Some(Lane::new(range, 0)).filter(|lane| lane.allows(Comparison::Range))?;
        Some([ignored, 0x80_u8.wrapping_sub(first), 0x80 + (count - 1), other])
    })
}
