//! A pattern that is one byte class, a run of one with no maximum, or `+` of a set with `:`, has its
//! matches read off a bit mask, 64 bytes at a time.

use std::ops::Range;

use super::ready::Masked;
use crate::analysis::Analysis;
use crate::search::Search;
use crate::simd::{self, Block, LANES, Probe, Sieve, Simd, with_simd};
use crate::syntax::{Count, Greed, Kind};
use crate::text::{ByteSet, CharSet};

#[derive(Debug)]
pub(super) struct Runs {
    /// The bytes that a match can start with.
    class: ByteSet,
    repeats: bool,
    /// The least length of a match.
    min: usize,
    /// The set, if it has every multibyte character.
    chars: Option<Box<CharSet>>,
    sieve: Sieve,
}

impl Runs {
    pub fn plan(analysis: &Analysis) -> Option<Self> {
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
            Kind::Chars(set)
                if repeats
                    && min == 1
                    && set.takes_every_multibyte()
                    && set.takes_only_characters() =>
            {
                Some(set.clone())
            }
            _ => return None,
        };
        let probe = Probe { offset: 0, set: class };
        let sieve =
            if min == 1 { Sieve::of_probes(&mut [probe]) } else { Sieve::of_streak(probe, min) };
        Some(Self { class, repeats, min, chars, sieve })
    }

    #[inline(always)]
    pub fn find(
        &self,
        search: &mut Search,
        from: usize,
        block: &mut Block,
        ready: &mut Masked,
    ) -> Option<Range<usize>> {
        let (text, pending) = (search.text, &mut *ready);
        let found = with_simd!(search.matcher.tuning.level, |simd| match &self.chars {
            None => self.next(simd, text, from, block, pending),
            Some(set) => self.next_of_characters(simd, set, text, from, block, pending),
        });
        let reached = found.as_ref().map_or(text.len(), |found| found.end);
        if !search.charge(1 + ready.lasts.count_ones() as usize + (reached - from) / LANES, reached)
        {
            *ready = Masked::default();
            return None;
        }
        found
    }

    #[inline(always)]
    fn next<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        from: usize,
        block: &mut Block,
        ready: &mut Masked,
    ) -> Option<Range<usize>> {
        let (mut base, mut members) = (from, simd::wide_mask(simd, &self.class, text, from));
        let mut streaks = self.streaks(members);
        if streaks == 0 {
            base = self.sieve.next(simd, text, text.len().min(from + 65 - self.min), block);
            members = simd::wide_mask(simd, &self.class, text, base);
            streaks = self.streaks(members);
        }
        *ready = Masked { base, firsts: members, lasts: members };
        if self.repeats {
            let Masked { firsts, lasts, .. } = Masked::runs(base, members, 64);
            (ready.firsts, ready.lasts) = (firsts & streaks, lasts & streaks << (self.min - 1));
        }
        if let Some(first) = ready.pop() {
            return Some(first);
        }
        (streaks != 0).then_some(())?;
        let start = base + streaks.trailing_zeros() as usize;
        Some(start..simd::find(simd, &!self.class, text, base + 64, text.len()))
    }

    #[inline(always)]
    fn streaks(&self, members: u64) -> u64 {
        if self.min == 1 { members } else { simd::streaks(members, self.min) }
    }

    #[inline(always)]
    fn next_of_characters<S: Simd>(
        &self,
        simd: S,
        set: &CharSet,
        text: &[u8],
        mut at: usize,
        block: &mut Block,
        ready: &mut Masked,
    ) -> Option<Range<usize>> {
        loop {
            let mut whole = 0;
            if let Some(blocks) = text[at..].as_chunks().0.first_chunk() {
                let (covered, known) = simd::characters::<S, 2>(simd, &set.bytes, blocks);
                *ready = Masked::runs(at, covered, known);
                if let Some(first) = ready.pop() {
                    return Some(first);
                }
                // One run, if any, starts in the part that is known, and goes on past it.
                let gap = known.min(covered.trailing_zeros() as usize);
                (at, whole) = (at + gap, (covered >> gap).trailing_ones() as usize);
            }
            let start = if whole > 0 { at } else { self.sieve.next(simd, text, at, block) };
            (start < text.len()).then_some(())?;
            match simd::chars_end(simd, set, &!set.bytes, text, start + whole, text.len()) {
                end if end > start => return Some(start..end),
                _ => at = start + 1,
            }
        }
    }

    pub fn describe(&self) -> String {
        let more = if self.chars.is_some() { " and multibyte characters" } else { "" };
        format!(
            "a vector scan for {} of {:?}{more}",
            if self.repeats { "runs" } else { "bytes" },
            self.chars.as_ref().map_or(self.class, |set| set.bytes)
        )
    }
}
