//! The vector scans of runs: for where they end, and for where what follows them can start.
//!
//! Most fields are shorter than a vector, so a scan is charged only once it needs a second.

use std::ops::Range;

use super::context::Context;
use super::machine::Machine;
use crate::program::Hint;
use crate::simd::{Few, LANES, Padded, QuickSet, Simd};
use crate::text::ByteSet;

/// A test of places in a text.
pub(super) trait Test: Copy {
    /// A bit for each of a vector of places that passes.
    fn bits<S: Simd>(self, simd: S, text: Padded, at: usize) -> u32;

    /// Whether a place that has this byte can pass.
    fn allows(self, byte: u8) -> bool;
}

/// Defines the test of a place for a byte of some kind of set.
macro_rules! test_of_one_column {
    ($($kind:ty: |$simd:ident, $set:ident, $bytes:ident| $lanes:expr, |$byte:ident| $allows:expr;)*) => {$(
        impl Test for &$kind {
            #[inline(always)]
            fn bits<S: Simd>(self, $simd: S, text: Padded, at: usize) -> u32 {
                let $set = self;
                text.bits($simd, at, #[inline(always)] |$bytes| $lanes)
            }

            #[inline(always)]
            fn allows(self, $byte: u8) -> bool {
                let $set = self;
                $allows
            }
        }
    )*};
}

test_of_one_column! {
    u8: |simd, only, bytes| simd.eq(bytes, simd.splat(*only)), |byte| byte == *only;
    Few: |simd, few, bytes| few.members(simd, bytes), |byte| few.contains(byte);
    ByteSet: |simd, set, bytes| simd.members(set, bytes), |byte| set.contains(byte);
    QuickSet: |simd, quick, bytes| quick.members(simd, bytes), |byte| quick.set.contains(byte);
}

/// The places that have a byte of the set, and a later one of the hint's.
#[derive(Clone, Copy)]
pub(super) struct Places<'a> {
    pub set: &'a QuickSet,
    pub hint: &'a Option<Hint>,
}

impl Test for Places<'_> {
    #[inline(always)]
    fn bits<S: Simd>(self, simd: S, text: Padded, at: usize) -> u32 {
        let bits = self.set.bits(simd, text, at);
        let Some(Hint { offset, set }) = self.hint else { return bits };
        bits & set.bits(simd, text, at + offset)
    }

    #[inline(always)]
    fn allows(self, byte: u8) -> bool {
        self.set.allows(byte)
    }
}

/// Those, and whatever the hint says the places that have a byte of `stop`, which is in their set.
#[derive(Clone, Copy)]
pub(super) struct Pauses<'a> {
    pub exits: Places<'a>,
    pub stop: &'a QuickSet,
}

impl Test for Pauses<'_> {
    #[inline(always)]
    fn bits<S: Simd>(self, simd: S, text: Padded, at: usize) -> u32 {
        let bits = self.exits.bits(simd, text, at);
        if self.exits.hint.is_none() { bits } else { bits | self.stop.bits(simd, text, at) }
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
        from + self.distance(test, from, limit)
    }

    /// How far that is from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn distance(&mut self, test: impl Test, from: usize, limit: usize) -> usize {
        let (simd, text) = (self.simd, self.text);
        let place = if S::PREFERS_BYTES {
            (from..limit).find(|&at| test.allows(text.bytes()[at])).unwrap_or(limit)
        } else if let bits @ 1.. = test.bits(simd, text, from) {
            return bits.trailing_zeros() as usize;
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
        place - from
    }

    /// The last of the places that passes.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
