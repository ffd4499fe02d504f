//! The vector scans of runs: for where they end, and for where what follows them can start.
//!
//! Most fields are shorter than a vector, so a scan is charged only once it needs a second.

use std::ops::Range;

use super::context::Context;
use super::machine::Machine;
use crate::simd::{Column, LANES, Padded, Simd};
use crate::text::ByteSet;

/// A test of places in a text.
pub(super) trait Test: Copy {
    /// All ones for each of a vector of places that passes.
    fn lanes<S: Simd>(self, simd: S, text: &Padded, at: usize) -> S::Vector;

    /// Whether a place that has this byte can pass.
    fn allows(self, byte: u8) -> bool;

    #[inline(always)]
    fn bits<S: Simd>(self, simd: S, text: &Padded, at: usize) -> u32 {
        let lanes = self.lanes(simd, text, at);
        if S::BITS_ARE_DEAR && !simd.any(lanes) { 0 } else { simd.bits(lanes) }
    }
}

impl Test for u8 {
    #[inline(always)]
    fn lanes<S: Simd>(self, simd: S, text: &Padded, at: usize) -> S::Vector {
        simd.eq(text.load(simd, at), simd.splat(self))
    }

    #[inline(always)]
    fn allows(self, byte: u8) -> bool {
        self == byte
    }
}

impl Test for &ByteSet {
    #[inline(always)]
    fn lanes<S: Simd>(self, simd: S, text: &Padded, at: usize) -> S::Vector {
        simd.members(self, text.load(simd, at))
    }

    #[inline(always)]
    fn allows(self, byte: u8) -> bool {
        self.contains(byte)
    }
}

/// The places that have a byte of the set, and a later one of the hint's.
#[derive(Clone, Copy)]
pub(super) struct Places<'a> {
    pub set: &'a ByteSet,
    pub hint: &'a Option<Column>,
}

impl Test for Places<'_> {
    #[inline(always)]
    fn lanes<S: Simd>(self, simd: S, text: &Padded, at: usize) -> S::Vector {
        let lanes = self.set.lanes(simd, text, at);
        let Some(Column { offset, set }) = self.hint else { return lanes };
        simd.and(lanes, set.lanes(simd, text, at.wrapping_add_signed(*offset)))
    }

    #[inline(always)]
    fn allows(self, byte: u8) -> bool {
        self.set.contains(byte)
    }
}

/// Those, and whatever the hint says the places that have a byte of `stop`, which is in their set.
#[derive(Clone, Copy)]
pub(super) struct Pauses<'a> {
    pub exits: Places<'a>,
    pub stop: &'a ByteSet,
}

impl Test for Pauses<'_> {
    #[inline(always)]
    fn lanes<S: Simd>(self, simd: S, text: &Padded, at: usize) -> S::Vector {
        let lanes = self.exits.lanes(simd, text, at);
        if self.exits.hint.is_none() {
            lanes
        } else {
            simd.or(lanes, self.stop.lanes(simd, text, at))
        }
    }

    #[inline(always)]
    fn allows(self, byte: u8) -> bool {
        self.exits.allows(byte)
    }
}

impl<S: Simd, C: Context> Machine<'_, S, C> {
    /// The first place from `from` on that passes, or else `limit`. A place less than a vector past
    /// `limit` may be given instead; for a test of one column, none past the text's end.
    #[inline(always)]
    pub(super) fn first_place(&mut self, test: impl Test, from: usize, limit: usize) -> usize {
        let (simd, text) = (self.simd, self.text);
        let place = if S::PREFERS_BYTES {
            (from..limit).find(|&at| test.allows(text.bytes()[at])).unwrap_or(limit)
        } else if let bits @ 1.. = test.bits(simd, text, from) {
            return from + bits.trailing_zeros() as usize;
        } else {
            let mut at = from + LANES;
            loop {
                if at >= limit {
                    break limit;
                } else if let bits @ 1.. = test.bits(simd, text, at) {
                    break at + bits.trailing_zeros() as usize;
                }
                at += LANES;
            }
        };
        self.context.tally_scan(place - from);
        place
    }

    /// The last of the places that passes.
    #[inline(always)]
    pub(super) fn last_place(&mut self, test: impl Test, places: Range<usize>) -> Option<usize> {
        let (simd, text) = (self.simd, self.text);
        let place = match S::PREFERS_BYTES {
            true => places.clone().rfind(|&at| test.allows(text.bytes()[at])),
            false => crate::simd::rfind_by(
                places.start,
                places.end,
                #[inline(always)]
                |at| test.bits(simd, text, at),
            ),
        };
        self.context.tally_scan(places.end - place.unwrap_or(places.start));
        place
    }
}

/// How many bytes are the same, in whole vectors unless all are.
#[inline(never)]
pub(super) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let same = a.chunks(LANES).zip(b.chunks(LANES)).take_while(|(a, b)| a == b);
    same.map(|(a, _)| a.len()).sum()
}
