//! Searches for a byte of any set, forwards and backwards. None reads outside the text.

use super::block::WORD;
use super::{LANES, Simd};
use crate::text::ByteSet;

/// Bit i says whether `text[at + i]` is in the set; bits past the text's end are 0.
// An unoptimised build gives every inlined copy a stack frame of its own.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn mask<S: Simd>(simd: S, set: &ByteSet, text: &[u8], at: usize) -> u32 {
    let Some(last) = text.len().checked_sub(LANES) else {
        let [bytes] = simd.load_padded(text);
        let bits = simd.bits(simd.members(set, bytes)) & ((1 << text.len()) - 1);
        return (u64::from(bits) >> at.min(LANES)) as u32;
    };
    // Near the end, load earlier and shift: a branch here would often be guessed wrong.
    let from = at.min(last);
    let Some(block) = text[from..].first_chunk() else { return 0 };
    let bits = simd.bits(simd.members(set, simd.load(block)));
    (u64::from(bits) >> (at - from).min(LANES)) as u32
}

/// [`mask`] for 64 bytes.
#[inline(always)]
pub(crate) fn wide_mask<S: Simd>(simd: S, set: &ByteSet, text: &[u8], at: usize) -> u64 {
    let word = text.get(at..).and_then(<[u8]>::first_chunk::<WORD>).filter(|_| S::BITS_ARE_DEAR);
    if let Some((low, high)) = word.and_then(|word| word.first_chunk().zip(word.last_chunk())) {
        let (low, high) = (simd.members(set, simd.load(low)), simd.members(set, simd.load(high)));
        return if simd.any(simd.or(low, high)) { simd.wide_bits(low, high) } else { 0 };
    }
    u64::from(mask(simd, set, text, at)) | u64::from(mask(simd, set, text, at + LANES)) << LANES
}

/// Where bits are dear, a cheaper proof that no place of a vector passes two [`mask`]s, each given as
/// its set and its start. Elsewhere, and near the text's ends, it is false.
#[inline(always)]
pub(crate) fn lacks_pair<S: Simd>(simd: S, text: &[u8], masks: [(&ByteSet, usize); 2]) -> bool {
    let [(first, first_at), (second, second_at)] = masks;
    let block = |at: usize| text.get(at..).and_then(<[u8]>::first_chunk);
    match (block(first_at), block(second_at)) {
        (Some(a), Some(b)) if S::BITS_ARE_DEAR => !simd
            .any(simd.and(simd.members(first, simd.load(a)), simd.members(second, simd.load(b)))),
        _ => false,
    }
}

/// The first place in `from..to` whose byte is in the set, or else `to`.
#[inline(always)]
pub(crate) fn find<S: Simd>(simd: S, set: &ByteSet, text: &[u8], from: usize, to: usize) -> usize {
    if S::PREFERS_BYTES {
        return (from..to).find(|&at| set.contains(text[at])).unwrap_or(to);
    }
    let mut rest = text.get(from..to).filter(|_| S::BITS_ARE_DEAR).unwrap_or_default();
    let mut from = from;
    while let Some((block, later)) = rest.split_first_chunk() {
        let members = simd.members(set, simd.load(block));
        if simd.any(members) {
            return from + simd.bits(members).trailing_zeros() as usize;
        }
        (rest, from) = (later, from + LANES);
    }
    find_by(
        from,
        to,
        #[inline(always)]
        |at| mask(simd, set, text, at),
    )
}

/// [`find`] for any test that gives a vector of places as bits.
#[inline(always)]
pub(crate) fn find_by(from: usize, to: usize, test: impl Fn(usize) -> u32) -> usize {
    let mut at = from;
    loop {
        let bits = test(at);
        if bits != 0 || at + LANES >= to {
            return to.min(at + bits.trailing_zeros() as usize);
        }
        at += LANES;
    }
}

/// The last place in `from..to` whose byte is in the set.
#[inline(always)]
pub(crate) fn rfind<S: Simd>(
    simd: S,
    set: &ByteSet,
    text: &[u8],
    from: usize,
    to: usize,
) -> Option<usize> {
    if S::PREFERS_BYTES {
        return (from..to).rfind(|&at| set.contains(text[at]));
    }
    let mut rest = text.get(from..to).filter(|_| S::BITS_ARE_DEAR).unwrap_or_default();
    let mut to = to;
    while let Some((earlier, block)) = rest.split_last_chunk() {
        let members = simd.members(set, simd.load(block));
        if simd.any(members) {
            return Some(to - 1 - simd.bits(members).leading_zeros() as usize);
        }
        (rest, to) = (earlier, to - LANES);
    }
    rfind_by(
        from,
        to,
        #[inline(always)]
        |at| mask(simd, set, text, at),
    )
}

/// [`rfind`] for any test that gives a vector of places as bits.
#[inline(always)]
pub(crate) fn rfind_by(from: usize, to: usize, test: impl Fn(usize) -> u32) -> Option<usize> {
    let mut end = to;
    while end > from {
        let start = end.saturating_sub(LANES);
        let bits = test(start) << (LANES - (end - start));
        if bits != 0 {
            return Some(end - 1 - bits.leading_zeros() as usize).filter(|&at| at >= from);
        }
        end = start;
    }
    None
}

/// The bits at which `length` ones in a row start, for a length of at most a vector.
#[inline(always)]
pub(crate) fn stretches(mut bits: u64, length: usize) -> u64 {
    // Each shift doubles the length that is known, until one adds what is missing.
    for known in [1, 2, 4, 8, 16] {
        bits &= bits >> length.saturating_sub(known).min(known);
    }
    bits
}
