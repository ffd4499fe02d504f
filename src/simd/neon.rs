//! NEON. It has no instruction that gathers a bit from each lane, but it tells cheaply whether any
//! lane is set, and it looks up in a table of 32 bytes at once.
#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::intrinsics::operations;
use super::{LANE_BITS, LANES, Simd};
use crate::text::{ByteSet, halves};

/// Proof that the CPU has NEON.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon(());

type Half = uint8x16_t;
type Pair = [Half; 2];

impl Neon {
    /// Every usual target has it, so nothing is left to find out at run time.
    pub fn detect() -> Option<Self> {
        cfg!(all(target_feature = "neon", target_endian = "little")).then_some(Self(()))
    }

    #[inline(always)]
    fn load_half(self, bytes: &[u8; 16]) -> Half {
        // SAFETY: reads the 16 bytes of the array; `self` proves that the CPU has NEON.
        unsafe { vld1q_u8(bytes.as_ptr()) }
    }

    operations! {
        fn weighted_sums(lanes: Pair, weights: Half) -> Half =
            vpaddq_u8(vandq_u8(lanes[0], weights), vandq_u8(lanes[1], weights));
        fn sums(a: Half, b: Half) -> Half = vpaddq_u8(a, b);
        fn low_word(bytes: Half) -> u64 = vgetq_lane_u64::<0>(vreinterpretq_u64_u8(bytes));
        fn maxima(a: Half, b: Half) -> Half = vpmaxq_u8(a, b);
        fn either(lanes: Pair) -> Half = vorrq_u8(lanes[0], lanes[1]);
        fn look_up(table: Half, indices: Half) -> Half = vqtbl1q_u8(table, indices);
        fn half_members(rows: Pair, bits: Half, bytes: Half) -> Half = {
            // The low nibble, with the top bit moved next to it.
            let row = vbslq_u8(vdupq_n_u8(15), bytes, vshrq_n_u8::<3>(bytes));
            let row = vqtbl2q_u8(uint8x16x2_t(rows[0], rows[1]), row);
            vtstq_u8(row, vqtbl1q_u8(bits, vshrq_n_u8::<4>(bytes)))
        };
    }
}

impl Simd for Neon {
    type Vector = Pair;

    const BITS_ARE_DEAR: bool = true;

    #[inline(never)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; LANES]) -> Pair {
        let [low, high] = halves(bytes);
        [self.load_half(low), self.load_half(high)]
    }

    operations! {
        fn splat(byte: u8) -> Pair = [vdupq_n_u8(byte); 2];
        fn and(a: Pair, b: Pair) -> Pair = [vandq_u8(a[0], b[0]), vandq_u8(a[1], b[1])];
        fn or(a: Pair, b: Pair) -> Pair = [vorrq_u8(a[0], b[0]), vorrq_u8(a[1], b[1])];
        fn eq(a: Pair, b: Pair) -> Pair = [vceqq_u8(a[0], b[0]), vceqq_u8(a[1], b[1])];
        fn greater(a: Pair, b: Pair) -> Pair = [
            vcgtq_s8(vreinterpretq_s8_u8(a[0]), vreinterpretq_s8_u8(b[0])),
            vcgtq_s8(vreinterpretq_s8_u8(a[1]), vreinterpretq_s8_u8(b[1])),
        ];
        fn add(a: Pair, b: Pair) -> Pair = [vaddq_u8(a[0], b[0]), vaddq_u8(a[1], b[1])];
        fn high_nibbles(bytes: Pair) -> Pair = [vshrq_n_u8::<4>(bytes[0]), vshrq_n_u8::<4>(bytes[1])];
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], nibbles: Pair) -> Pair {
        let table = self.load_half(table);
        [self.look_up(table, nibbles[0]), self.look_up(table, nibbles[1])]
    }

    #[inline(always)]
    fn members(self, set: &ByteSet, bytes: Pair) -> Pair {
        let [ascii, others] = set.tables();
        let (rows, bits) =
            ([self.load_half(ascii), self.load_half(others)], self.load_half(&LANE_BITS));
        [self.half_members(rows, bits, bytes[0]), self.half_members(rows, bits, bytes[1])]
    }

    /// Each lane keeps its own bit, and three rounds of adding neighbours join eight in a byte.
    #[inline(always)]
    fn bits(self, lanes: Pair) -> u32 {
        let twos = self.weighted_sums(lanes, self.load_half(&LANE_BITS));
        let fours = self.sums(twos, twos);
        self.low_word(self.sums(fours, fours)) as u32
    }

    /// The two vectors share the last two rounds.
    #[inline(always)]
    fn wide_bits(self, low: Pair, high: Pair) -> u64 {
        let weights = self.load_half(&LANE_BITS);
        let fours = self.sums(self.weighted_sums(low, weights), self.weighted_sums(high, weights));
        self.low_word(self.sums(fours, fours))
    }

    #[inline(always)]
    fn any(self, lanes: Pair) -> bool {
        let either = self.either(lanes);
        self.low_word(self.maxima(either, either)) != 0
    }
}
