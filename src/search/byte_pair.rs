//! `%pq` where p and q are each one byte of a set, as brackets and quotes are.

use super::Search;
use super::balanced::Pair;
use super::paged::{Distance, Paged};
use crate::simd::{self, LANES, Simd, with_simd};
use crate::text::ByteSet;

/// Spare closers are counted from every `1 << BLOCK` bytes.
const BLOCK: u8 = 8;

impl Search<'_> {
    /// The end of the `q` that closes a pair whose inside starts at `at`.
    #[inline(never)]
    pub(super) fn close_bytes(&mut self, pair: Pair, at: usize) -> Option<usize> {
        self.scan_pair(pair, at, self.text.len()).ok()
    }

    /// The pair's end, or else its depth at `limit`.
    #[inline]
    fn scan_pair(&mut self, pair: Pair, at: usize, limit: usize) -> Result<usize, usize> {
        let (open, close) = (&self.facts(pair.open).first, &self.facts(pair.close).first);
        let text = &self.text[..limit];
        let (outcome, steps) = with_simd!(self.matcher.tuning.level, |simd| scan(
            simd,
            open,
            close,
            pair.innermost,
            text,
            at
        ));
        self.tally(steps);
        outcome
    }

    /// Ordinary text has openers that are never closed, and each costs a scan to its end. A search
    /// that remembers finds out within a block instead, from a table far smaller than the text.
    #[inline]
    pub(super) fn is_known_unclosed(&mut self, pair: Pair, inside: usize) -> bool {
        !pair.innermost
            && self.memo_for(pair.id).is_some()
            && self.outlasts_closers(pair, inside) == Some(true)
    }

    #[inline(never)]
    fn outlasts_closers(&mut self, pair: Pair, inside: usize) -> Option<bool> {
        if self.memo_for(pair.id)?.0.ends_of(pair.id, 0).spare_closers.is_none() {
            let table = self.count_spare_closers(pair)?;
            self.memo_for(pair.id)?.0.ends_of(pair.id, 0).spare_closers = Some(table);
        }
        let block_end = ((inside >> BLOCK) + 1) << BLOCK;
        let depth = self.scan_pair(pair, inside, block_end.min(self.text.len())).err()?;
        let table = self.memo_for(pair.id)?.0.ends_of(pair.id, 0).spare_closers.as_ref()?;
        Some(depth > table.get(block_end).get().unwrap_or(0))
    }

    /// For each block, how many levels the text from its start on closes without having opened them.
    fn count_spare_closers(&mut self, pair: Pair) -> Option<Paged<Distance>> {
        let (open, close) = (self.facts(pair.open).first, self.facts(pair.close).first);
        let (mut table, mut spare) = (Paged::new(BLOCK, self.start, self.text.len()), 0_usize);
        for (index, block) in
            self.text.chunks(1 << BLOCK).enumerate().skip((self.start >> BLOCK) + 1).rev()
        {
            for &byte in block.iter().rev() {
                spare = if close.contains(byte) {
                    spare + 1
                } else {
                    spare.saturating_sub(open.contains(byte).into())
                };
            }
            self.charge(block.len() / 4, index << BLOCK).then_some(())?;
            if spare > 0 {
                *table.entry(index << BLOCK, &mut self.scratch.meter)? = Distance::new(Some(spare));
            }
        }
        Some(table)
    }
}

/// The pair's end or else its depth at the text's end, and the steps that it took to tell.
#[inline(always)]
fn scan<S: Simd>(
    simd: S,
    open: &ByteSet,
    close: &ByteSet,
    innermost: bool,
    text: &[u8],
    from: usize,
) -> (Result<usize, usize>, usize) {
    let (mut depth, mut steps) = (1_usize, 0);
    for at in (from..text.len()).step_by(LANES) {
        let closes = simd::mask(simd, close, text, at);
        let opens = simd::mask(simd, open, text, at) & !closes;
        steps += 1;
        if !innermost && (closes.count_ones() as usize) < depth {
            depth = depth + opens.count_ones() as usize - closes.count_ones() as usize;
            continue;
        }
        let mut tokens = opens | closes;
        while tokens != 0 {
            let offset = tokens.trailing_zeros();
            depth = if closes >> offset & 1 == 1 { depth - 1 } else { depth + 1 };
            if depth == 0 {
                return (Ok(at + offset as usize + 1), steps);
            } else if innermost {
                return (Err(depth), steps);
            }
            (tokens, steps) = (tokens & (tokens - 1), steps + 1);
        }
    }
    (Err(depth), steps)
}
