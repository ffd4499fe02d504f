//! A fixed sequence of bytes and ranges of them, such as `\d\d:\d\d`, tested in one comparison.

use super::column::{Comparison, Lane};
use super::{LANES, Simd};
use crate::text::ByteSet;

/// For each place, a byte with its `ignored` bits set and `shift` added must not be above `most`,
/// as signed numbers.
#[derive(Clone, Debug)]
pub(crate) struct Ranges {
    ignored: [u8; LANES],
    shift: [u8; LANES],
    most: [u8; LANES],
    len: usize,
}

impl Ranges {
    pub const EMPTY: Self =
        Self { ignored: [0; LANES], shift: [0; LANES], most: [0x7F; LANES], len: 0 };

    /// The same with more places, if each set is a range and there is room.
    pub fn then(mut self, sets: impl IntoIterator<Item = ByteSet>) -> Option<Self> {
        for set in sets {
            (self.len < LANES).then_some(())?;
            if set != ByteSet::ALL {
                let Lane { first, count, ignored, .. } =
                    Some(Lane::new(set, 0)).filter(|lane| lane.allows(Comparison::Range))?;
                self.ignored[self.len] = ignored;
                self.shift[self.len] = 0x80_u8.wrapping_sub(first);
                self.most[self.len] = 0x80 + (count - 1);
            }
            self.len += 1;
        }
        Some(self)
    }

    /// Where it ends when tried at `at`.
    #[inline(always)]
    pub fn end<S: Simd>(&self, simd: S, text: &[u8], at: usize) -> Option<usize> {
        let rest = text.get(at..).filter(|rest| rest.len() >= self.len)?;
        let [here] = match rest.first_chunk() {
            Some(bytes) => [simd.load(bytes)],
            None => simd.load_padded(rest),
        };
        let shifted = simd.add(simd.or(here, simd.load(&self.ignored)), simd.load(&self.shift));
        let outside = simd.greater(shifted, simd.load(&self.most));
        let fails = if S::BITS_ARE_DEAR { simd.any(outside) } else { simd.bits(outside) != 0 };
        (!fails).then_some(at + self.len)
    }
}
