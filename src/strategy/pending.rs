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

/// Matches anywhere, without their groups.
#[derive(Debug, Default)]
pub(super) struct Queue {
    spans: Option<[(usize, usize); Self::MOST]>,
    len: u8,
    taken: u8,
    /// The searches so far, up to [`Self::MOST`]. Each may find one match more than the last, so that
    /// a caller who stops early has not paid for much more than they took.
    rounds: u8,
}

impl Queue {
    const MOST: usize = 8;

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Range<usize>> {
        let (start, end) = self.spans.as_ref().filter(|_| self.taken < self.len)?
            [usize::from(self.taken) % Self::MOST];
        self.taken += 1;
        Some(start..end)
    }

    /// Starts afresh, and says whether any match is wanted.
    #[inline(always)]
    pub fn begin(&mut self) -> bool {
        (self.len, self.taken, self.rounds) = (0, 0, (self.rounds + 1).min(Self::MOST as u8 + 1));
        self.rounds > 1
    }

    /// Adds a match, and says whether another is wanted.
    #[inline(always)]
    pub fn push(&mut self, span: Range<usize>) -> bool {
        self.spans.get_or_insert_default()[usize::from(self.len) % Self::MOST] =
            (span.start, span.end);
        self.len += 1;
        self.len + 1 < self.rounds
    }

    /// Where the last of them ends.
    #[inline(always)]
    pub fn end(&self) -> Option<usize> {
        Some(
            self.spans.as_ref().filter(|_| self.taken < self.len)?
                [usize::from(self.len - 1) % Self::MOST]
                .1,
        )
    }
}
