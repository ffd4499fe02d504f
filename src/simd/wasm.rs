//! WebAssembly's `simd128`. With that build flag it takes the place of `portable.rs`.
#![allow(unsafe_code)]

use std::arch::wasm32::*;

use super::{LANE_BITS, LANES, Simd};
use crate::text::{ByteSet, halves};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

type Pair = [v128; 2];

#[inline(always)]
fn load_half(bytes: &[u8; 16]) -> v128 {
    // SAFETY: reads the 16 bytes of the array, which need not be aligned.
    unsafe { v128_load(bytes.as_ptr().cast()) }
}

/// Defines methods that do the same to each half.
macro_rules! halfwise {
    ($($name:ident = $operation:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Pair, b: Pair) -> Pair {
            [$operation(a[0], b[0]), $operation(a[1], b[1])]
        }
    )*};
}

impl Simd for Portable {
    type Vector = Pair;

    #[inline(never)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; LANES]) -> Pair {
        let [low, high] = halves(bytes);
        [load_half(low), load_half(high)]
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Pair {
        [u8x16_splat(byte); 2]
    }

    halfwise! {
        and = v128_and;
        or = v128_or;
        eq = u8x16_eq;
        greater = i8x16_gt;
        add = u8x16_add;
    }

    #[inline(always)]
    fn high_nibbles(self, bytes: Pair) -> Pair {
        [u8x16_shr(bytes[0], 4), u8x16_shr(bytes[1], 4)]
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], nibbles: Pair) -> Pair {
        let table = load_half(table);
        [u8x16_swizzle(table, nibbles[0]), u8x16_swizzle(table, nibbles[1])]
    }

    /// A look-up gives 0 from index 16 on, so the top bit picks the table.
    #[inline(always)]
    fn members(self, set: &ByteSet, bytes: Pair) -> Pair {
        let ([ascii, others], index) = (set.tables(), self.and(bytes, self.splat(0x8F)));
        let flipped = self.add(index, self.splat(0x80));
        let row = self.or(self.lookup(ascii, index), self.lookup(others, flipped));
        let bit = self.lookup(&LANE_BITS, self.high_nibbles(bytes));
        self.eq(self.and(row, bit), bit)
    }

    #[inline(always)]
    fn bits(self, lanes: Pair) -> u32 {
        u32::from(u8x16_bitmask(lanes[0])) | u32::from(u8x16_bitmask(lanes[1])) << 16
    }

    #[inline(always)]
    fn any(self, lanes: Pair) -> bool {
        v128_any_true(v128_or(lanes[0], lanes[1]))
    }
}
