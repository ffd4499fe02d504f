//! Vector code: a few operations for each instruction set, and the routines written once over them.
//!
//! A value of a [`Simd`] type proves that the CPU has its instructions, which is what makes the
//! routines safe to call. Only `x86`, `neon`, `wasm` and `padded` have `unsafe`.

mod block;
mod chars;
mod column;
mod edge;
mod few;
mod hashes;
#[cfg(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"))]
mod intrinsics;
mod kernel;
#[cfg(target_arch = "aarch64")]
mod neon;
mod padded;
// What any CPU of the target has. A WebAssembly module has `simd128` or not as a whole.
#[cfg_attr(all(target_arch = "wasm32", target_feature = "simd128"), path = "wasm.rs")]
mod portable;
mod ranges;
mod scan;
mod scanner;
mod short;
#[cfg(test)]
mod tests;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod x86;

pub(crate) use block::Block;
use chars::members;
pub(crate) use chars::{CharClass, Members};
pub(crate) use column::{Column, Comparison};
pub(crate) use few::{Few, QuickSet};
pub(crate) use hashes::{Hashes, Prefix};
pub(crate) use kernel::Teddy;
pub(crate) use padded::{Padded, Padding};
pub(crate) use portable::Portable;
pub(crate) use ranges::Ranges;
pub(crate) use scan::{find, find_by, lacks_pair, mask, rfind, rfind_by, stretches, wide_mask};
pub(crate) use scanner::Scanner;
pub(crate) use short::ShortTest;

use crate::text::ByteSet;

/// The bytes in one vector, whatever the width of the CPU's own.
pub(crate) const LANES: usize = 32;

/// For each of 16 lanes, or each nibble, its bit in a byte.
#[allow(dead_code, reason = "the portable version has no use for it")]
const LANE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

pub(crate) trait Simd: Copy {
    type Vector: Copy;

    /// Looking at one byte at a time is faster than emulating a vector.
    const PREFERS_BYTES: bool = false;

    /// [`Self::bits`] takes several instructions, so a loop asks [`Self::any`] first.
    const BITS_ARE_DEAR: bool = false;

    /// Calls `work` from a function of its own, compiled for these instructions. To use them,
    /// `work` and what it calls must be `#[inline(always)]`.
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;

    /// The same where the caller seldom gets to it.
    #[inline(always)]
    fn enter_seldom<R>(self, work: impl FnOnce() -> R) -> R {
        self.enter(work)
    }

    fn load(self, bytes: &[u8; LANES]) -> Self::Vector;
    fn splat(self, byte: u8) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones in the lanes that are equal.
    fn eq(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones in the lanes where `a` is greater, as a signed number.
    fn greater(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn high_nibbles(self, bytes: Self::Vector) -> Self::Vector;
    /// `table[nibble]` in each lane.
    fn lookup(self, table: &[u8; 16], nibbles: Self::Vector) -> Self::Vector;
    /// All ones in the lanes whose byte is in the set.
    fn members(self, set: &ByteSet, bytes: Self::Vector) -> Self::Vector;
    /// A bit for each lane, which must be all ones or zero.
    fn bits(self, lanes: Self::Vector) -> u32;

    /// [`Self::lookup`] of the low nibbles. Where a byte is not ASCII, it may give 0 instead.
    #[inline(always)]
    fn lookup_ascii(self, table: &[u8; 16], bytes: Self::Vector) -> Self::Vector {
        self.lookup(table, self.and(bytes, self.splat(15)))
    }

    /// [`Self::bits`] of two vectors.
    #[inline(always)]
    fn wide_bits(self, low: Self::Vector, high: Self::Vector) -> u64 {
        u64::from(self.bits(low)) | u64::from(self.bits(high)) << LANES
    }

    /// Whether any lane is not zero.
    #[inline(always)]
    fn any(self, lanes: Self::Vector) -> bool {
        self.bits(self.eq(lanes, self.splat(0))) != u32::MAX
    }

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

    /// [`Self::load_padded`], as bytes.
    #[inline(always)]
    fn padded(self, bytes: &[u8]) -> [u8; LANES] {
        let mut padded = [0; LANES];
        let len = bytes.len().min(LANES);
        padded[..len].copy_from_slice(&bytes[..len]);
        padded
    }
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub struct Level(pub(crate) Instructions);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Instructions {
    Portable(Portable),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Ssse3(x86::Ssse3),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(neon::Neon),
}

impl Level {
    /// Every level that this CPU has, the best first.
    pub fn available() -> impl Iterator<Item = Self> {
        let levels = [
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            x86::Avx2::detect().map(Instructions::Avx2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            x86::Ssse3::detect().map(Instructions::Ssse3),
            #[cfg(target_arch = "aarch64")]
            neon::Neon::detect().map(Instructions::Neon),
            Some(Instructions::Portable(Portable)),
        ];
        levels.into_iter().flatten().map(Self)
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
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Instructions::Ssse3($simd) => $simd.enter(
                #[inline(always)]
                move || $work,
            ),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Instructions::Avx2($simd) => $simd.enter(
                #[inline(always)]
                move || $work,
            ),
            #[cfg(target_arch = "aarch64")]
            Instructions::Neon($simd) => $simd.enter(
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

/// [`apart`] for work off the usual way, so that the caller saves its registers only on getting there.
macro_rules! aside {
    ($simd:expr, $work:expr) => {
        $simd.enter_seldom(
            #[inline(always)]
            move || $work,
        )
    };
}
pub(crate) use aside;
