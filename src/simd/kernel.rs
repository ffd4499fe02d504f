//! The inner step of a scanner: the test of one vector of places.

use super::block::WORD;
use super::column::{Comparison, Lane};
use super::{LANES, Scanner, Simd};
use crate::text::ByteSet;

/// What the test of a word of places may read.
pub(super) type Window = [u8; WORD + LANES];

pub(super) trait Kernel: Copy {
    /// Whether [`Self::half`] gives all ones for a place that passes, and not just any bits.
    const GIVES_ONES: bool;

    /// Zero for each place in the `half` of the window that fails.
    fn half<S: Simd>(self, simd: S, window: &Window, half: usize) -> S::Vector;

    /// Whether any of two words of places passes.
    #[inline(always)]
    fn any_of_two<S: Simd>(self, simd: S, bytes: &[u8; 2 * WORD + LANES]) -> bool {
        let mut passed = simd.splat(0);
        for window in [bytes.first_chunk(), bytes.last_chunk()].into_iter().flatten() {
            let both = simd.or(self.half(simd, window, 0), self.half(simd, window, LANES));
            passed = simd.or(passed, both);
        }
        if Self::GIVES_ONES && !S::BITS_ARE_DEAR {
            simd.bits(passed) != 0
        } else {
            simd.any(passed)
        }
    }

    #[inline(always)]
    fn word<S: Simd>(self, simd: S, window: &Window) -> u64 {
        let (low, high) = (self.half(simd, window, 0), self.half(simd, window, LANES));
        if Self::GIVES_ONES {
            simd.wide_bits(low, high)
        } else {
            !simd.wide_bits(simd.eq(low, simd.splat(0)), simd.eq(high, simd.splat(0)))
        }
    }
}

pub(super) type Lanes = [Lane; Scanner::MOST_COLUMNS];

/// The first `ALL` lanes: `CHEAP` of them by the [`Comparison`] with this number, and then sets.
#[derive(Clone, Copy)]
pub(super) struct Few<'a, const COMPARISON: u8, const CHEAP: usize, const ALL: usize>(
    pub &'a [Lane; Scanner::MOST_USUAL],
);

impl<const COMPARISON: u8, const CHEAP: usize, const ALL: usize> Kernel
    for Few<'_, COMPARISON, CHEAP, ALL>
{
    const GIVES_ONES: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn half<S: Simd>(self, simd: S, window: &Window, half: usize) -> S::Vector {
        let mut passed = simd.splat(0xFF);
        for (index, lane) in self.0[..ALL].iter().enumerate() {
            let cheap = Comparison::CHEAP[usize::from(COMPARISON)];
            let comparison = if index < CHEAP { cheap } else { Comparison::Set };
            passed = simd.and(passed, lane.test(simd, comparison, lane.load(simd, window, half)));
        }
        passed
    }
}

/// The tables of Teddy, a test for several alternatives at once. Each is in one of eight buckets;
/// for each column and each nibble, a table has a bit for every bucket that allows it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Teddy([[[u8; 16]; 2]; Scanner::MOST_COLUMNS]);

impl Teddy {
    pub const BUCKETS: usize = 8;

    /// Lets `set` pass `column` in one bucket.
    pub fn allow(&mut self, column: usize, bucket: usize, set: &ByteSet) {
        for (table, nibbles) in self.0[column].iter_mut().zip(set.nibbles()) {
            for (nibble, buckets) in table.iter_mut().enumerate() {
                *buckets |= ((nibbles >> nibble & 1) as u8) << bucket;
            }
        }
    }
}

/// Teddy on the first `ALL` lanes. Only the first `WHOLE` have their high nibble tested too, which
/// costs more and, among letters, tells less.
#[derive(Clone, Copy)]
pub(super) struct Buckets<'a, const WHOLE: usize, const ALL: usize>(pub &'a Lanes, pub &'a Teddy);

impl<const WHOLE: usize, const ALL: usize> Kernel for Buckets<'_, WHOLE, ALL> {
    const GIVES_ONES: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn half<S: Simd>(self, simd: S, window: &Window, half: usize) -> S::Vector {
        let mut alive = simd.splat(0xFF);
        for (index, (lane, [low, high])) in self.0[..ALL].iter().zip(&self.1.0).enumerate() {
            let bytes = lane.load(simd, window, half);
            alive = simd.and(alive, simd.lookup(low, simd.and(bytes, simd.splat(15))));
            if index < WHOLE {
                alive = simd.and(alive, simd.lookup(high, simd.high_nibbles(bytes)));
            }
        }
        alive
    }
}
