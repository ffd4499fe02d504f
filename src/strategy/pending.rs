//! Matches that are found already, so that an iterator can hand them out without a call.

use std::ops::Range;

/// Matches within 64 bytes of `base`, as the bits of their first and last bytes.
#[derive(Debug, Default)]
pub(super) struct Pending {
    pub base: usize,
    pub firsts: u64,
    pub lasts: u64,
}

impl Pending {
    pub const REACH: usize = u64::BITS as usize;

    /// A match that is not empty, and no longer than [`Self::REACH`].
    #[inline(always)]
    pub fn one(span: Range<usize>) -> Self {
        Self { base: span.start, firsts: 1, lasts: 1 << (span.len() - 1) }
    }

    /// The runs of `members` that end where the next byte is among the `known` first ones.
    #[inline(always)]
    pub fn runs(base: usize, members: u64, known: usize) -> Self {
        let ended = (1 << known.saturating_sub(1)) - 1;
        Self { base, firsts: members & !(members << 1), lasts: members & !(members >> 1) & ended }
    }

    /// Adds a later match, unless it is empty or out of reach.
    #[inline(always)]
    pub fn push(&mut self, span: Range<usize>) -> bool {
        let fits = !span.is_empty() && span.end - self.base <= Self::REACH;
        if fits {
            self.firsts |= 1 << (span.start - self.base);
            self.lasts |= 1 << (span.end - 1 - self.base);
        }
        fits
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Range<usize>> {
        if self.lasts == 0 {
            return None;
        }
        let (first, last) =
            (self.firsts.trailing_zeros() as usize, self.lasts.trailing_zeros() as usize);
        self.firsts &= self.firsts.wrapping_sub(1);
        self.lasts &= self.lasts - 1;
        Some(self.base + first..self.base + last + 1)
    }

    /// Where the last of them ends.
    #[inline(always)]
    pub fn end(&self) -> Option<usize> {
        Some(self.base + self.lasts.checked_ilog2()? as usize + 1)
    }
}
