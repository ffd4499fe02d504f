//! AVX2 and SSSE3.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86")]
use std::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use super::intrinsics::operations;
use super::{LANE_BITS, LANES, Simd};
use crate::text::{ByteSet, halves};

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

#[inline(always)]
fn load_half(bytes: &[u8; 16]) -> __m128i {
    // SAFETY: reads the 16 bytes of the array, unaligned; either proof implies SSE2.
    unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) }
}

/// Here a look-up takes any byte: it heeds the low nibble, and gives 0 if the top bit is set.
#[inline(always)]
fn members<S: Simd>(simd: S, set: &ByteSet, bytes: S::Vector) -> S::Vector {
    let [ascii, others] = set.tables();
    let flipped = simd.add(bytes, simd.splat(0x80));
    let row = simd.or(simd.lookup(ascii, bytes), simd.lookup(others, flipped));
    let bit = simd.lookup(&LANE_BITS, simd.high_nibbles(bytes));
    simd.eq(simd.and(row, bit), bit)
}

impl Avx2 {
    operations! {
        fn first_four(bytes: i32) -> __m256i = _mm256_setr_epi32(bytes, 0, 0, 0, 0, 0, 0, 0);
    }
}

impl Simd for Avx2 {
    type Vector = __m256i;

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        unsafe fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves that the CPU has these features.
        unsafe { with_avx2(work) }
    }

    #[inline(always)]
    fn enter_seldom<R>(self, work: impl FnOnce() -> R) -> R {
        #[cold]
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        unsafe fn seldom_with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: as in `enter`.
        unsafe { seldom_with_avx2(work) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; LANES]) -> __m256i {
        // SAFETY: reads the 32 bytes of the array, unaligned; `self` proves that the CPU has AVX2.
        unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
    }

    /// Lines differ in length, so that a branch on it would often be guessed wrong. The CPU can
    /// mask a load by fours of bytes; the one to three bytes after those come from the last four.
    #[inline(always)]
    fn load_padded<const N: usize>(self, bytes: &[u8]) -> [__m256i; N] {
        let bytes = &bytes[..bytes.len().min(N * LANES)];
        let mut vectors = [self.splat(0); N];
        let Some(&last) = bytes.last_chunk() else {
            let few = bytes.iter().rfold(0, |few, &byte| few << 8 | i32::from(byte));
            vectors[0] = self.first_four(few);
            return vectors;
        };
        let odd = u64::from(u32::from_le_bytes(last)) >> (32 - bytes.len() % 4 * 8);
        for (index, vector) in vectors.iter_mut().enumerate() {
            // SAFETY: `self` proves that the CPU has AVX2. The mask lets the load read only the
            // whole fours of `bytes`; it touches no other memory.
            *vector = unsafe {
                let fours = _mm256_set1_epi32((bytes.len() / 4) as i32);
                let first = _mm256_set1_epi32(8 * index as i32);
                let numbers = _mm256_add_epi32(first, _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
                let address = bytes.as_ptr().wrapping_add(index * LANES).cast();
                let whole = _mm256_maskload_epi32(address, _mm256_cmpgt_epi32(fours, numbers));
                let next = _mm256_cmpeq_epi32(fours, numbers);
                _mm256_or_si256(whole, _mm256_and_si256(next, _mm256_set1_epi32(odd as i32)))
            };
        }
        vectors
    }

    #[inline(always)]
    fn padded(self, bytes: &[u8]) -> [u8; LANES] {
        // SAFETY: the two have one size, and any bits are bytes.
        unsafe { std::mem::transmute(self.load_padded::<1>(bytes)) }
    }

    #[inline(always)]
    fn lookup_ascii(self, table: &[u8; 16], bytes: __m256i) -> __m256i {
        self.lookup(table, bytes)
    }

    #[inline(always)]
    fn members(self, set: &ByteSet, bytes: __m256i) -> __m256i {
        members(self, set, bytes)
    }

    operations! {
        fn splat(byte: u8) -> __m256i = _mm256_set1_epi8(byte as i8);
        fn and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        fn or(a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);
        fn eq(a: __m256i, b: __m256i) -> __m256i = _mm256_cmpeq_epi8(a, b);
        fn greater(a: __m256i, b: __m256i) -> __m256i = _mm256_cmpgt_epi8(a, b);
        fn add(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi8(a, b);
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
        unsafe fn with_ssse3<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves that the CPU has SSSE3.
        unsafe { with_ssse3(work) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; LANES]) -> Pair {
        let [low, high] = halves(bytes);
        [load_half(low), load_half(high)]
    }

    #[inline(always)]
    fn lookup_ascii(self, table: &[u8; 16], bytes: Pair) -> Pair {
        self.lookup(table, bytes)
    }

    #[inline(always)]
    fn members(self, set: &ByteSet, bytes: Pair) -> Pair {
        members(self, set, bytes)
    }

    operations! {
        fn splat(byte: u8) -> Pair = [_mm_set1_epi8(byte as i8); 2];
        fn and(a: Pair, b: Pair) -> Pair = [_mm_and_si128(a[0], b[0]), _mm_and_si128(a[1], b[1])];
        fn or(a: Pair, b: Pair) -> Pair = [_mm_or_si128(a[0], b[0]), _mm_or_si128(a[1], b[1])];
        fn eq(a: Pair, b: Pair) -> Pair = [_mm_cmpeq_epi8(a[0], b[0]), _mm_cmpeq_epi8(a[1], b[1])];
        fn greater(a: Pair, b: Pair) -> Pair =
            [_mm_cmpgt_epi8(a[0], b[0]), _mm_cmpgt_epi8(a[1], b[1])];
        fn add(a: Pair, b: Pair) -> Pair = [_mm_add_epi8(a[0], b[0]), _mm_add_epi8(a[1], b[1])];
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
