//! A text from which a whole vector can be loaded at any place.
#![allow(unsafe_code)]

use super::{LANES, Simd};

/// A text's last bytes, and zeros after them.
pub(crate) type Tail = [u8; 3 * LANES];

/// A text that seems to go on with zeros: near its end, loads come from a copy.
#[derive(Clone, Copy)]
pub(crate) struct Padded<'a> {
    pub bytes: &'a [u8],
    /// Where the copy starts. A whole vector lies after each place before it.
    tail_start: usize,
    tail: &'a Tail,
}

impl<'a> Padded<'a> {
    /// `tail` must hold zeros.
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, bytes: &'a [u8], tail: &'a mut Tail) -> Self {
        // Most lines are then wholly on one side of the test in `window`, which makes it easy to guess.
        let tail_start = match bytes.last_chunk::<LANES>().filter(|_| bytes.len() > 2 * LANES) {
            Some(last) => {
                tail[..LANES].copy_from_slice(last);
                bytes.len() - LANES
            }
            None => {
                tail[..2 * LANES].copy_from_slice(simd.padded(bytes).as_flattened());
                0
            }
        };
        Self { bytes, tail_start, tail }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.bytes.len()
    }

    /// The bytes from `at` on.
    #[inline(always)]
    pub fn window(self, at: usize) -> &'a [u8; LANES] {
        if at < self.tail_start {
            // SAFETY: `new` leaves a vector of the text after a `tail_start` that is not 0.
            return unsafe { &*self.bytes.as_ptr().add(at).cast() };
        }
        let rest = &self.tail[(at - self.tail_start).min(2 * LANES)..];
        rest.first_chunk().unwrap_or(&[0; LANES])
    }

    #[inline(always)]
    pub fn load<S: Simd>(self, simd: S, at: usize) -> S::Vector {
        simd.load(self.window(at))
    }
}
