//! A text from which a whole vector can be loaded at any place.
#![allow(unsafe_code)]

use super::{LANES, Simd};

/// A text, and a copy of its last vector with zeros after it.
pub(crate) struct Padding<'a> {
    bytes: &'a [u8],
    /// Where the copy starts. A whole vector lies after each place before it.
    tail_start: usize,
    tail: [[u8; LANES]; 3],
}

impl<'a> Padding<'a> {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, bytes: &'a [u8]) -> Self {
        let (tail_start, last) = match bytes.last_chunk() {
            Some(&last) => (bytes.len() - LANES, last),
            None => (0, simd.padded(bytes)),
        };
        Self { bytes, tail_start, tail: [last, [0; LANES], [0; LANES]] }
    }

    #[inline(always)]
    pub fn text(&self) -> Padded<'_> {
        let (main, main_places) = match self.tail_start {
            0 => (self.tail.as_flattened(), LANES + 1),
            tail_start => (self.bytes, tail_start),
        };
        Padded { main: main.as_ptr(), main_places, padding: self }
    }
}

/// A text that seems to go on with zeros. It is small enough to stay in registers.
#[derive(Clone, Copy)]
pub(crate) struct Padded<'a> {
    /// What most loads read: the text itself, or the copy if that is all of it.
    main: *const u8,
    /// A whole vector of that lies after each of so many places.
    main_places: usize,
    padding: &'a Padding<'a>,
}

impl<'a> Padded<'a> {
    #[inline(always)]
    pub fn bytes(self) -> &'a [u8] {
        self.padding.bytes
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.bytes().len()
    }

    /// The bytes from `at` on, which is not past the text's end.
    #[inline(always)]
    pub fn window(self, at: usize) -> &'a [u8; LANES] {
        if at < self.main_places {
            // SAFETY: `Padding::text` leaves a vector of `main` after each such place, and `padding`
            // borrows those bytes.
            return unsafe { &*self.main.add(at).cast() };
        }
        seldom();
        let Padding { tail_start, tail, .. } = self.padding;
        let rest = &tail.as_flattened()[(at - tail_start) % (2 * LANES)..];
        rest.first_chunk().unwrap_or(&[0; LANES])
    }

    /// The same, unless `at` is in the last vector.
    #[inline(always)]
    pub fn early_window(self, at: usize) -> Option<&'a [u8; LANES]> {
        // SAFETY: where `tail_start` is not 0, `main` is the text, with a vector after each such place.
        (at < self.padding.tail_start).then(|| unsafe { &*self.main.add(at).cast() })
    }

    /// A bit for each place from `at` on that passes the test. Past the text's end, a place has
    /// either no bit or that of a zero.
    ///
    /// Near the end it tests the last vector and shifts the bits. That need not wait for `at`, nor
    /// for a load across two stores to the copy.
    #[inline(always)]
    pub fn bits<S: Simd>(self, simd: S, at: usize, test: impl Fn(S::Vector) -> S::Vector) -> u32 {
        if let Some(window) = self.early_window(at) {
            return bits_of(simd, test(simd.load(window)));
        }
        seldom();
        let Padding { tail_start, tail: [last, ..], .. } = self.padding;
        let bits = u64::from(bits_of(simd, test(simd.load(last))));
        bits.wrapping_shr((at - tail_start) as u32) as u32
    }
}

#[inline(always)]
fn bits_of<S: Simd>(simd: S, lanes: S::Vector) -> u32 {
    if S::BITS_ARE_DEAR && !simd.any(lanes) { 0 } else { simd.bits(lanes) }
}

/// Marks the way that calls it as the rarer one.
#[cold]
#[inline(always)]
fn seldom() {}
