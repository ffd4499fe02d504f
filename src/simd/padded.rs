//! A text from which a whole vector can be loaded at any place.
#![allow(unsafe_code)]

use super::{LANES, Simd};

/// A text that seems to go on with zeros: near its end, loads come from a copy.
pub(crate) struct Padded<'a> {
    bytes: &'a [u8],
    /// Where the copy starts. A whole vector lies after each place before it.
    tail_start: usize,
    tail: [[u8; LANES]; 3],
}

impl<'a> Padded<'a> {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, bytes: &'a [u8]) -> Self {
        // Most lines are then wholly on one side of the test in `window`, which makes it easy to guess.
        let (tail_start, [first, second]) = match bytes.len() > 2 * LANES {
            true => (
                bytes.len() - LANES,
                [std::array::from_fn(|at| bytes[bytes.len() - LANES..][at]), [0; LANES]],
            ),
            false => (0, simd.padded(bytes)),
        };
        Self { bytes, tail_start, tail: [first, second, [0; LANES]] }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// The bytes from `at` on.
    #[inline(always)]
    pub fn window(&self, at: usize) -> &[u8; LANES] {
        if at < self.tail_start {
            // SAFETY: `new` leaves a vector of the text after a `tail_start` that is not 0.
            return unsafe { &*self.bytes.as_ptr().add(at).cast() };
        }
        let rest = self.tail.as_flattened().get(at - self.tail_start..);
        rest.and_then(<[u8]>::first_chunk).unwrap_or_else(zeros)
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, at: usize) -> S::Vector {
        simd.load(self.window(at))
    }
}

/// As a call, it keeps `window` a branch, which is cheaper than working out both sides.
#[cold]
#[inline(never)]
fn zeros<'a>() -> &'a [u8; LANES] {
    std::hint::black_box(&[0; LANES])
}
