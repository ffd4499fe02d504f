//! Runs of multibyte characters.

use super::{LANES, Simd, find};
use crate::text::{ByteSet, CharSet};

/// The end of a run of a multibyte set; every byte that is not in `stop` is a repetition. It stops
/// before `limit` only at the run's end, and a last character may reach over it.
#[inline(always)]
pub(crate) fn chars_end<S: Simd>(
    simd: S,
    set: &CharSet,
    stop: &ByteSet,
    text: &[u8],
    mut at: usize,
    limit: usize,
) -> usize {
    let takes_every_character = !S::PREFERS_BYTES && set.takes_every_multibyte();
    while at < limit {
        if takes_every_character && let Some(block) = text[at..limit].first_chunk() {
            let (covered, known) =
                characters::<S, 1>(simd, &set.bytes, std::array::from_ref(block));
            let whole = covered.trailing_ones() as usize;
            at += whole;
            if whole < known {
                break;
            } else if whole > 0 {
                continue;
            }
        } else if !stop.contains(text[at]) {
            at = find(simd, stop, text, at, limit);
        }
        match set.step(text, at) {
            Some(next) if at < limit => at = next,
            _ => break,
        }
    }
    at
}

/// The bytes of one or two vectors that are in a well-formed character of two or three bytes, or in
/// `also`, a set of ASCII bytes. Then how far the zeros can be trusted: not from a character that is
/// longer, or may be cut off.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn characters<S: Simd, const N: usize>(
    simd: S,
    also: &ByteSet,
    blocks: &[[u8; LANES]; N],
) -> (u64, usize) {
    #[inline(always)]
    fn having<S: Simd>(simd: S, blocks: &[[u8; LANES]], under: u8, value: u8) -> u64 {
        let mut bits = 0;
        for (index, block) in blocks.iter().enumerate() {
            let lanes = simd.eq(simd.and(simd.load(block), simd.splat(under)), simd.splat(value));
            bits |= u64::from(simd.bits(lanes)) << (index * LANES);
        }
        bits
    }
    let continued = having(simd, blocks, 0xC0, 0x80) >> 1;
    let next_is_high = having(simd, blocks, 0x20, 0x20) >> 1;
    let overlong =
        having(simd, blocks, 0xFE, 0xC0) | having(simd, blocks, 0xFF, 0xE0) & !next_is_high;
    let surrogate = having(simd, blocks, 0xFF, 0xED) & next_is_high;
    let valid = continued & !(overlong | surrogate);
    let two = having(simd, blocks, 0xE0, 0xC0) & valid;
    let three = having(simd, blocks, 0xF0, 0xE0) & valid & continued >> 1;
    let mut covered = two | two << 1 | three | three << 1 | three << 2;
    for (index, block) in blocks.iter().enumerate() {
        covered |= u64::from(simd.bits(simd.members(also, simd.load(block)))) << (index * LANES);
    }
    let doubtful = having(simd, blocks, 0xF0, 0xF0) | 1 << (N * LANES - 2);
    (covered, doubtful.trailing_zeros() as usize)
}
