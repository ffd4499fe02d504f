//! Vector code: a few operations for each instruction set, and the routines written once over them.
//!
//! A value of a [`Simd`] type proves that the CPU has its instructions, which is what makes the
//! routines safe to call. Only `x86` has `unsafe`.

mod block;
mod chars;
mod column;
mod edge;
mod hashes;
mod kernel;
mod portable;
mod ranges;
mod scan;
mod scanner;
mod short;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use block::Block;
use chars::members;
pub(crate) use chars::{CharClass, Members};
pub(crate) use column::{Column, Comparison};
pub(crate) use hashes::{Hashes, Prefix};
pub(crate) use kernel::Teddy;
pub(crate) use portable::Portable;
pub(crate) use ranges::Ranges;
pub(crate) use scan::{find, find_by, mask, rfind, rfind_by, stretches, wide_mask};
pub(crate) use scanner::Scanner;
pub(crate) use short::ShortTest;

use crate::text::ByteSet;

/// The bytes in one vector, whatever the width of the CPU's own.
pub(crate) const LANES: usize = 32;

pub(crate) trait Simd: Copy {
    type Vector: Copy;

    /// Looking at one byte at a time is faster than emulating a vector.
    const PREFERS_BYTES: bool = false;

    /// Calls `work` from a function of its own, compiled for these instructions. To use them,
    /// `work` and what it calls must be `#[inline(always)]`.
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;

    fn load(self, bytes: &[u8; LANES]) -> Self::Vector;
    fn splat(self, byte: u8) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones in the lanes that are equal.
    fn eq(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones in the lanes where `a` is greater, as a signed number.
    fn greater(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn high_nibbles(self, bytes: Self::Vector) -> Self::Vector;
    /// `table[index & 15]` in each lane, or 0 where the index has its top bit set.
    fn lookup(self, table: &[u8; 16], indices: Self::Vector) -> Self::Vector;
    /// The top bit of each lane.
    fn bits(self, lanes: Self::Vector) -> u32;

    /// All ones in the lanes that hold one of the `count` values from `first`, at most 128.
    #[inline(always)]
    fn within(self, bytes: Self::Vector, first: u8, count: u8) -> Self::Vector {
        let shifted = self.add(bytes, self.splat(0x80_u8.wrapping_sub(first)));
        self.greater(self.splat(count.wrapping_add(0x80)), shifted)
    }

    /// The first bytes, and zeros where there are no more.
    #[inline(always)]
    fn load_padded<const N: usize>(self, bytes: &[u8]) -> [Self::Vector; N] {
        let mut vectors = [self.splat(0); N];
        for (vector, bytes) in vectors.iter_mut().zip(bytes.chunks(LANES)) {
            let mut padded = [0; LANES];
            padded[..bytes.len()].copy_from_slice(bytes);
            *vector = self.load(&padded);
        }
        vectors
    }

    /// All ones in the lanes whose byte is in the set.
    #[inline(always)]
    fn members(self, set: &ByteSet, bytes: Self::Vector) -> Self::Vector {
        const BIT: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let ascii = self.lookup(set.tables()[0], bytes);
        let others = self.lookup(set.tables()[1], self.xor(bytes, self.splat(0x80)));
        let bit = self.lookup(&BIT, self.high_nibbles(bytes));
        self.eq(self.and(self.or(ascii, others), bit), bit)
    }
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub struct Level(pub(crate) Instructions);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Instructions {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Ssse3(x86::Ssse3),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
}

impl Level {
    /// Every level that this CPU has, the best first.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector = [
            x86::Avx2::detect().map(Instructions::Avx2),
            x86::Ssse3::detect().map(Instructions::Ssse3),
        ];
        #[cfg(not(target_arch = "x86_64"))]
        let vector = [None];
        vector.into_iter().flatten().chain([Instructions::Portable(Portable)]).map(Self)
    }

    pub(crate) fn best() -> Self {
        Self::available().next().unwrap_or(Self(Instructions::Portable(Portable)))
    }
}

/// Evaluates `$work` with `$simd` bound to the level's [`Simd`], compiled for its instructions.
macro_rules! with_simd {
    ($level:expr, |$simd:ident| $work:expr) => {{
        use $crate::simd::{Instructions, Simd as _};
        match $level.0 {
            Instructions::Portable($simd) => $simd.enter(
                #[inline(always)]
                move || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            Instructions::Ssse3($simd) => $simd.enter(
                #[inline(always)]
                move || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2($simd) => $simd.enter(
                #[inline(always)]
                move || $work,
            ),
        }
    }};
}
pub(crate) use with_simd;

/// Evaluates `$work` out of line, still compiled for `$simd`'s instructions. It keeps rare or long
/// work from taking the registers of a hot loop.
macro_rules! apart {
    ($simd:expr, $work:expr) => {
        $simd.enter(
            #[inline(always)]
            move || $work,
        )
    };
}
pub(crate) use apart;
