//! AVX2 and SSSE3.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{LANES, Simd};

/// Proof that the CPU has AVX2, and the bit instructions that came with it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

/// Proof that the CPU has SSSE3.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ssse3(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }
}

impl Ssse3 {
    pub fn detect() -> Option<Self> {
        is_x86_feature_detected!("ssse3").then_some(Self(()))
    }
}

/// Defines methods that only compute on registers.
macro_rules! operations {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` proves that the CPU has the instructions, and none touches memory.
            unsafe { $body }
        }
    )*};
}

#[inline(always)]
fn load_half(bytes: &[u8; 16]) -> __m128i {
    // SAFETY: reads the 16 bytes of the array, unaligned; every x86-64 has SSE2.
    unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) }
}

impl Simd for Avx2 {
    type Vector = __m256i;

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves that the CPU has these features.
        unsafe { with_avx2(work) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; LANES]) -> __m256i {
        // SAFETY: reads the 32 bytes of the array, unaligned; `self` proves that the CPU has AVX2.
        unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
    }

    operations! {
        fn halves(low: &[u8; 16], high: &[u8; 16]) -> __m256i =
            _mm256_set_m128i(load_half(high), load_half(low));
        fn splat(byte: u8) -> __m256i = _mm256_set1_epi8(byte as i8);
        fn and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        fn or(a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);
        fn xor(a: __m256i, b: __m256i) -> __m256i = _mm256_xor_si256(a, b);
        fn eq(a: __m256i, b: __m256i) -> __m256i = _mm256_cmpeq_epi8(a, b);
        fn high_nibbles(bytes: __m256i) -> __m256i =
            _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(15));
        fn lookup(table: &[u8; 16], indices: __m256i) -> __m256i =
            _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(load_half(table)), indices);
        fn bits(lanes: __m256i) -> u32 = _mm256_movemask_epi8(lanes) as u32;
    }
}

type Pair = [__m128i; 2];

impl Simd for Ssse3 {
    type Vector = Pair;

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "ssse3")]
        fn with_ssse3<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves that the CPU has SSSE3.
        unsafe { with_ssse3(work) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; LANES]) -> Pair {
        let halves = bytes.as_chunks().0;
        self.halves(&halves[0], &halves[1])
    }

    #[inline(always)]
    fn halves(self, low: &[u8; 16], high: &[u8; 16]) -> Pair {
        [load_half(low), load_half(high)]
    }

    operations! {
        fn splat(byte: u8) -> Pair = [_mm_set1_epi8(byte as i8); 2];
        fn and(a: Pair, b: Pair) -> Pair = [_mm_and_si128(a[0], b[0]), _mm_and_si128(a[1], b[1])];
        fn or(a: Pair, b: Pair) -> Pair = [_mm_or_si128(a[0], b[0]), _mm_or_si128(a[1], b[1])];
        fn xor(a: Pair, b: Pair) -> Pair = [_mm_xor_si128(a[0], b[0]), _mm_xor_si128(a[1], b[1])];
        fn eq(a: Pair, b: Pair) -> Pair = [_mm_cmpeq_epi8(a[0], b[0]), _mm_cmpeq_epi8(a[1], b[1])];
        fn high_nibbles(bytes: Pair) -> Pair = [
            _mm_and_si128(_mm_srli_epi16(bytes[0], 4), _mm_set1_epi8(15)),
            _mm_and_si128(_mm_srli_epi16(bytes[1], 4), _mm_set1_epi8(15)),
        ];
        fn lookup(table: &[u8; 16], indices: Pair) -> Pair = [
            _mm_shuffle_epi8(load_half(table), indices[0]),
            _mm_shuffle_epi8(load_half(table), indices[1]),
        ];
        fn bits(lanes: Pair) -> u32 =
            _mm_movemask_epi8(lanes[0]) as u32 | (_mm_movemask_epi8(lanes[1]) as u32) << 16;
    }
}
