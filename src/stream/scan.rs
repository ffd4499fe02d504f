//! Scans by vector over what has arrived.

use std::ops::Range;

use crate::analysis::{Analysis, Columns, frequency};
use crate::simd::{self, LANES, Level, Simd, with_simd};
use crate::text::ByteSet;

/// The first place in the range whose byte is in the set, or else the range's end.
#[inline(never)]
pub(super) fn find(level: Level, set: &ByteSet, text: &[u8], range: Range<usize>) -> usize {
    with_simd!(level, |simd| simd::find(simd, set, text, range.start, range.end))
}

/// The last such place.
#[inline(never)]
pub(super) fn rfind(
    level: Level,
    set: &ByteSet,
    text: &[u8],
    range: Range<usize>,
) -> Option<usize> {
    with_simd!(level, |simd| simd::rfind(simd, set, text, range.start, range.end))
}

/// Rules places out by two bytes near them. A byte that has not arrived rules nothing out.
#[derive(Debug)]
pub(super) struct Filter {
    /// Offsets from the place, each with the bytes that cannot stand there.
    wrong: [(usize, ByteSet); 2],
}

impl Filter {
    /// For the places where this item of the spine, and all after it, can match.
    pub fn new(analysis: &Analysis, item: usize) -> Self {
        let columns = Columns::before_item(analysis, &analysis.spine, item);
        let mut rarest = [0, 1, 2, 3, 4, 5, 6, 7].map(|offset| (offset, columns.at(offset)));
        rarest.sort_by(|a, b| frequency(&a.1).total_cmp(&frequency(&b.1)));
        Self { wrong: [rarest[0], rarest[1]].map(|(offset, set)| (offset as usize, !set)) }
    }

    /// The first place from `from` on that passes. The text's end does.
    #[inline(never)]
    pub fn first(&self, level: Level, text: &[u8], from: usize) -> usize {
        with_simd!(level, |simd| simd::find_by(
            from,
            text.len(),
            #[inline(always)]
            |at| self.passing(simd, text, at)
        ))
    }

    #[inline(never)]
    pub fn last(&self, level: Level, text: &[u8], range: Range<usize>) -> Option<usize> {
        with_simd!(level, |simd| simd::rfind_by(
            range.start,
            range.end,
            #[inline(always)]
            |at| self.passing(simd, text, at)
        ))
    }

    #[inline(always)]
    fn passing<S: Simd>(&self, simd: S, text: &[u8], at: usize) -> u32 {
        let [(near, a), (far, b)] = &self.wrong;
        if simd::lacks_pair(simd, text, [(&!*a, at + near), (&!*b, at + far)]) {
            return 0;
        }
        !(simd::mask(simd, a, text, at + near) | simd::mask(simd, b, text, at + far))
    }
}

/// The first opener from `from` on that the text does not close, or else the text's end. A byte of
/// both sets closes, unless a pair starts with it.
#[inline(never)]
pub(super) fn first_unclosed(
    level: Level,
    tokens: [&ByteSet; 2],
    text: &[u8],
    from: usize,
) -> usize {
    with_simd!(level, |simd| first_unclosed_by(simd, tokens, text, from))
}

#[inline(always)]
fn first_unclosed_by<S: Simd>(
    simd: S,
    [open, close]: [&ByteSet; 2],
    text: &[u8],
    from: usize,
) -> usize {
    // `spare` counts the levels that the text from `end` on closes without having opened them.
    let (mut spare, mut end, mut earliest) = (0_usize, text.len(), None);
    while end > from {
        let start = from.max(end.saturating_sub(2 * LANES));
        let inside = u64::MAX >> (2 * LANES - (end - start));
        let block = Tokens {
            opens: simd::wide_mask(simd, open, text, start) & inside,
            closes: simd::wide_mask(simd, close, text, start) & inside,
        };
        let (stray, unclosed) = block.unpaired();
        let is_ambiguous = block.opens & block.closes != 0;
        if unclosed > spare || is_ambiguous && block.first_unclosed(spare).is_some() {
            earliest = Some((start, block, spare));
        }
        spare = spare.saturating_sub(unclosed) + stray;
        end = start;
    }
    let place =
        |(start, block, spare): (usize, Tokens, _)| Some(start + block.first_unclosed(spare)?);
    earliest.and_then(place).unwrap_or(text.len())
}

/// The openers and the closers among 64 bytes, as bits.
#[derive(Clone, Copy)]
struct Tokens {
    opens: u64,
    closes: u64,
}

impl Tokens {
    /// How many closers, and how many openers, have no partner here.
    #[inline(always)]
    fn unpaired(self) -> (usize, usize) {
        let opens = self.opens & !self.closes;
        let mut rest = Self { opens, ..self }.without_innermost().without_innermost();
        while rest.opens != 0 {
            rest = rest.without_innermost();
        }
        let stray = rest.closes.count_ones();
        (stray as usize, (opens.count_ones() + stray - self.closes.count_ones()) as usize)
    }

    /// Moves each opener onto the next token, by the carry of a sum. There it cancels a closer, or
    /// takes the place of another opener.
    #[inline(always)]
    fn without_innermost(self) -> Self {
        let moved = (self.opens << 1).wrapping_add(!(self.opens | self.closes));
        Self { opens: self.opens & moved, closes: self.closes & !moved }
    }

    /// The first opener that is not closed here, nor by `spare` closers after.
    fn first_unclosed(self, mut spare: usize) -> Option<usize> {
        let (mut tokens, mut first) = (self.opens | self.closes, None);
        while let Some(bit) = tokens.checked_ilog2() {
            if spare == 0 && self.opens >> bit & 1 == 1 {
                first = Some(bit as usize);
            }
            spare = if self.closes >> bit & 1 == 1 { spare + 1 } else { spare.saturating_sub(1) };
            tokens ^= 1 << bit;
        }
        first
    }
}
