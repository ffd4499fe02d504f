//! The inner step of a sieve: the test of one vector of places.

use super::block::WORD;
use super::{LANES, Simd};
use crate::text::ByteSet;

/// What the test of a word of places may read.
pub(super) type Window = [u8; WORD + LANES];

/// A probe, as the kernels use it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lane {
    pub set: ByteSet,
    /// Its offset in a window.
    pub offset: u8,
    /// If it can be tested by comparing: the byte, with the `ignored` bit set.
    pub byte: u8,
    pub ignored: u8,
}

impl Lane {
    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, window: &Window, half: usize) -> S::Vector {
        // The remainder changes nothing, and shows the compiler that the bytes are there.
        let bytes = &window[half + usize::from(self.offset) % LANES..];
        simd.load(bytes.first_chunk().unwrap_or(&[0; LANES]))
    }
}

pub(super) trait Test: Copy {
    /// All ones for each place in the `half` of the window that passes.
    fn half<S: Simd>(self, simd: S, lanes: &[Lane; 3], window: &Window, half: usize) -> S::Vector;

    #[inline(always)]
    fn any<S: Simd>(self, simd: S, lanes: &[Lane; 3], window: &Window) -> bool {
        simd.bits(simd.or(self.half(simd, lanes, window, 0), self.half(simd, lanes, window, LANES)))
            != 0
    }

    /// [`Self::any`] for two words of places.
    #[inline(always)]
    fn any_of_two<S: Simd>(
        self,
        simd: S,
        lanes: &[Lane; 3],
        bytes: &[u8; 2 * WORD + LANES],
    ) -> bool {
        let mut passed = simd.splat(0);
        for window in [bytes.first_chunk(), bytes.last_chunk()].into_iter().flatten() {
            passed = simd.or(
                passed,
                simd.or(self.half(simd, lanes, window, 0), self.half(simd, lanes, window, LANES)),
            );
        }
        simd.bits(passed) != 0
    }

    #[inline(always)]
    fn word<S: Simd>(self, simd: S, lanes: &[Lane; 3], window: &Window) -> u64 {
        u64::from(simd.bits(self.half(simd, lanes, window, 0)))
            | u64::from(simd.bits(self.half(simd, lanes, window, LANES))) << LANES
    }
}

/// The first `ALL` lanes, of which the first `COMPARISONS` are tested by comparing.
#[derive(Clone, Copy)]
pub(super) struct Probes<const COMPARISONS: usize, const ALL: usize>;

impl<const COMPARISONS: usize, const ALL: usize> Test for Probes<COMPARISONS, ALL> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn half<S: Simd>(self, simd: S, lanes: &[Lane; 3], window: &Window, half: usize) -> S::Vector {
        let mut passed = simd.splat(0xFF);
        for (index, lane) in lanes[..ALL].iter().enumerate() {
            let bytes = lane.load(simd, window, half);
            let holds = if index < COMPARISONS {
                simd.eq(simd.or(bytes, simd.splat(lane.ignored)), simd.splat(lane.byte))
            } else {
                simd.members(&lane.set, bytes)
            };
            passed = simd.and(passed, holds);
        }
        passed
    }
}

/// Teddy's tables: for each of three probes and each nibble, the alternatives that allow it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Buckets([[[u8; 16]; 2]; 3]);

impl Buckets {
    /// Lets `set` pass `probe` in one of the eight buckets.
    pub fn allow(&mut self, probe: usize, bucket: usize, set: &ByteSet) {
        for byte in set.iter() {
            self.0[probe][0][usize::from(byte & 15)] |= 1 << bucket;
            self.0[probe][1][usize::from(byte >> 4)] |= 1 << bucket;
        }
    }
}

impl Test for Buckets {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn half<S: Simd>(self, simd: S, lanes: &[Lane; 3], window: &Window, half: usize) -> S::Vector {
        let mut alive = simd.splat(0xFF);
        for (lane, [low, high]) in lanes.iter().zip(&self.0) {
            let bytes = lane.load(simd, window, half);
            alive = simd.and(alive, simd.lookup(low, simd.and(bytes, simd.splat(15))));
            alive = simd.and(alive, simd.lookup(high, simd.high_nibbles(bytes)));
        }
        simd.xor(simd.eq(alive, simd.splat(0)), simd.splat(0xFF))
    }
}
