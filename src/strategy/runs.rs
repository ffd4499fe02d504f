//! A pattern that is one class, or a run of one with no maximum, has its matches read off a bit
//! mask, 64 bytes at a time.

use std::ops::Range;

use super::pending::Pending;
use super::{Found, State};
use crate::analysis::Analysis;
use crate::search::Search;
use crate::simd::{
    self, Block, CharClass, Column, LANES, Level, Members, Scanner, Simd, apart, with_simd,
};
use crate::syntax::{Count, Greed, Kind};
use crate::text::ByteSet;

#[derive(Debug)]
pub(super) struct Runs {
    /// The bytes that a match can start with.
    class: ByteSet,
    repeats: bool,
    /// The least length of a match.
    min: usize,
    /// The set, if it has multibyte characters.
    chars: Option<Box<CharClass>>,
    pub scanner: Scanner,
}

impl Runs {
    pub fn new(analysis: &Analysis) -> Option<Self> {
        let item = analysis.sole_item()?;
        let (body, min, repeats) = match analysis.tree[item] {
            Kind::Repeat {
                body,
                count: Count { min: min @ 1..=LANES, max: Count::UNBOUNDED },
                greed,
            } if greed != Greed::Lazy => (body, min, true),
            _ => (item, 1, false),
        };
        let class = analysis.facts[body].first;
        let chars = match &analysis.tree[body] {
            _ if analysis.facts[body].is_byte => None,
            // A scan for the members' own bytes finds a few characters sooner.
            Kind::Chars(set) if min == 1 && set.takes_only_characters() && set.count() > 16 => {
                Some(Box::new(CharClass::new(set, ByteSet::EMPTY)))
            }
            _ => return None,
        };
        let column = Column { offset: 0, set: class };
        let scanner = if min == 1 {
            Scanner::of_columns(&[column], 1)
        } else {
            Scanner::of_stretch(column, min)
        };
        Some(Self { class, repeats, min, chars, scanner })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        from: usize,
        state: &mut State,
    ) -> Option<Found> {
        let (text, block, pending) = (search.text, &mut state.candidates.block, &mut state.pending);
        let found = match &self.chars {
            None => self.next(simd, text, from, block, pending).map(Found::new),
            Some(chars) => apart!(
                simd,
                self.next_of_characters(simd, chars, text, from, block, pending).map(Found::new)
            ),
        };
        let reached = found.map_or(text.len(), |found| found.span().end);
        let steps = 1 + state.pending.lasts.count_ones() as usize + (reached - from) / LANES;
        if !search.charge_directly(steps) {
            state.pending = Pending::default();
            return None;
        }
        found
    }

    /// Where a match from `start` ends.
    #[inline]
    pub fn end_at(&self, level: Level, text: &[u8], start: usize) -> Option<usize> {
        let end = match &self.chars {
            Some(chars) if !self.repeats => chars.set.step(text, start)?,
            None if !self.repeats => start + usize::from(self.class.contains(*text.get(start)?)),
            None => {
                with_simd!(level, |simd| simd::find(simd, &!self.class, text, start, text.len()))
            }
            Some(chars) => {
                with_simd!(level, |simd| chars.run(simd, text, start, text.len(), usize::MAX).0)
            }
        };
        (end - start >= self.min).then_some(end)
    }

    #[inline(always)]
    fn next<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        from: usize,
        block: &mut Block,
        pending: &mut Pending,
    ) -> Option<Range<usize>> {
        let (mut base, mut members) = (from, simd::wide_mask(simd, &self.class, text, from));
        let mut stretches = self.stretches(members);
        if stretches == 0 {
            base = self.scanner.next(simd, text, text.len().min(from + 65 - self.min), block);
            members = simd::wide_mask(simd, &self.class, text, base);
            stretches = self.stretches(members);
        }
        *pending = Pending { base, firsts: members, lasts: members };
        if self.repeats {
            let Pending { firsts, lasts, .. } = Pending::runs(base, members, 64);
            (pending.firsts, pending.lasts) =
                (firsts & stretches, lasts & stretches << (self.min - 1));
        }
        if let Some(first) = pending.pop() {
            return Some(first);
        }
        (stretches != 0).then_some(())?;
        let start = base + stretches.trailing_zeros() as usize;
        Some(start..simd::find(simd, &!self.class, text, base + 64, text.len()))
    }

    #[inline(always)]
    fn stretches(&self, members: u64) -> u64 {
        if self.min == 1 { members } else { simd::stretches(members, self.min) }
    }

    #[inline(always)]
    fn next_of_characters<S: Simd>(
        &self,
        simd: S,
        chars: &CharClass,
        text: &[u8],
        mut at: usize,
        block: &mut Block,
        pending: &mut Pending,
    ) -> Option<Range<usize>> {
        let most = if self.repeats { usize::MAX } else { 1 };
        loop {
            let mut whole = 0;
            if let Some(Members { covered, tails, known }) = chars.members(simd, &text[at..]) {
                *pending = match self.repeats {
                    true => Pending::runs(at, covered, known),
                    false => {
                        let lasts = covered & !(tails >> 1) & ((1 << known) - 1);
                        Pending { base: at, firsts: covered & !tails, lasts }
                    }
                };
                if let Some(first) = pending.pop() {
                    return Some(first);
                }
                // One run, if any, starts in the part that is known, and goes on past it.
                let gap = known.min(covered.trailing_zeros() as usize);
                at += gap;
                whole = if self.repeats { (covered >> gap).trailing_ones() as usize } else { 0 };
            }
            let start = if whole > 0 { at } else { self.scanner.next(simd, text, at, block) };
            (start < text.len()).then_some(())?;
            match chars.run(simd, text, start + whole, text.len(), most).0 {
                end if end > start => return Some(start..end),
                _ => at = start + 1,
            }
        }
    }

    pub fn describe(&self) -> String {
        let more = if self.chars.is_some() { " and multibyte characters" } else { "" };
        format!(
            "a vector scan for {} of {:?}{more}",
            if self.repeats {
                "runs"
            } else if self.chars.is_some() {
                "one"
            } else {
                "bytes"
            },
            self.chars.as_ref().map_or(self.class, |chars| chars.set.bytes)
        )
    }

    pub fn heap_bytes(&self) -> usize {
        self.chars.as_deref().map_or(0, |class| size_of_val(class) + class.set.heap_bytes())
    }
}
