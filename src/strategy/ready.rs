//! Matches that are found already, so that an iterator can hand them out without a call.

use std::ops::Range;

#[derive(Debug, Default)]
pub(super) struct Ready {
    pub masked: Masked,
    pub listed: Listed,
}

impl Ready {
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Range<usize>> {
        self.masked.pop().or_else(|| self.listed.pop())
    }

    /// Where the last of them ends.
    #[inline(always)]
    pub fn end(&self) -> Option<usize> {
        match self.masked.lasts.checked_ilog2() {
            Some(last) => Some(self.masked.base + last as usize + 1),
            None => Some(self.listed.spans[self.listed.len.checked_sub(1)? % Listed::MOST].1),
        }
    }
}

/// Matches within 64 bytes of `base`, as the bits of their first and last bytes.
#[derive(Debug, Default)]
pub(super) struct Masked {
    pub base: usize,
    pub firsts: u64,
    pub lasts: u64,
}

impl Masked {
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
}

/// Matches anywhere.
#[derive(Debug, Default)]
pub(super) struct Listed {
    spans: [(usize, usize); Self::MOST],
    len: usize,
    taken: usize,
    /// The lists begun. Each may hold one match more than the last, so that a caller who stops
    /// early has not paid for much more than they took.
    rounds: usize,
}

impl Listed {
    const MOST: usize = 8;

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Range<usize>> {
        (self.taken < self.len).then(|| {
            let (start, end) = self.spans[self.taken % Self::MOST];
            self.taken += 1;
            start..end
        })
    }

    /// Starts a new list, and says whether any match is wanted.
    #[inline(always)]
    pub fn begin(&mut self) -> bool {
        (self.len, self.taken, self.rounds) = (0, 0, self.rounds + 1);
        self.wants_more()
    }

    /// Adds a match, and says whether another is wanted.
    #[inline(always)]
    pub fn push(&mut self, span: Range<usize>) -> bool {
        self.spans[self.len % Self::MOST] = (span.start, span.end);
        self.len += 1;
        self.wants_more()
    }

    #[inline(always)]
    fn wants_more(&self) -> bool {
        self.len < Self::MOST.min(self.rounds - 1)
    }
}
