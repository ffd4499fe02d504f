//! Greedy quantifiers on a class. They remember as those of `repeat` do.

use super::Search;
use super::memo::Claim;
use super::stack::Frame;
use crate::program::{Pc, Run, Stride};
use crate::simd::{self, Column, Simd, apart, with_simd};
use crate::syntax::Count;
use crate::text::ByteSet;

impl Search<'_> {
    #[inline(always)]
    pub(super) fn short_run<S: Simd>(
        &mut self,
        simd: S,
        run: &Run,
        pc: Pc,
        text: &[u8],
        at: usize,
    ) -> Option<usize> {
        let mut end = at;
        let near = &text[..text.len().min(at + run.count.max.min(Run::SHORT))];
        while near.get(end).is_some_and(|&byte| run.members.sets_with(byte) != 0) {
            end += 1;
        }
        if end - at == Run::SHORT {
            return apart!(simd, self.any_run(simd, run, pc, at));
        }
        self.ran(simd, run, pc, at, end)
    }

    #[inline(always)]
    pub(super) fn long_run<S: Simd>(
        &mut self,
        simd: S,
        run: &Run,
        pc: Pc,
        text: &[u8],
        at: usize,
    ) -> Option<usize> {
        let end = simd::find_to_end(simd, &run.stop, text, at);
        self.tally_scan(end - at);
        self.ran(simd, run, pc, at, end)
    }

    /// Where the run ends first, given that its single bytes reach from `at` to `end`.
    #[inline(always)]
    pub(super) fn ran<S: Simd>(
        &mut self,
        simd: S,
        run: &Run,
        pc: Pc,
        at: usize,
        end: usize,
    ) -> Option<usize> {
        if run.is_plain {
            return (end - at >= run.count.min).then_some(end);
        }
        if run.chars.is_some() && self.text.get(end).is_some_and(|byte| !byte.is_ascii()) {
            return apart!(simd, self.any_run(simd, run, pc, at));
        }
        self.is_long_enough(run, end, end - at).then_some(())?;
        self.leave_run(run, pc, at + run.count.min, end)
    }

    #[inline(always)]
    pub(super) fn any_run<S: Simd>(
        &mut self,
        simd: S,
        run: &Run,
        pc: Pc,
        at: usize,
    ) -> Option<usize> {
        let (end, taken) = self.run_end(simd, run, at, self.text.len(), run.count.max);
        // A wildcard jumps to its limit.
        self.tally_scan(if run.stride == Stride::Any { 0 } else { end - at });
        self.is_long_enough(run, end, taken).then_some(())?;
        // No exit lies inside a character, so one byte of the first does for all of it.
        let shortest = match run.count.min {
            least @ 2.. if run.gives_back && taken < end - at => {
                self.advance(run, at, end, least).0
            }
            least => at + least,
        };
        self.leave_run(run, pc, shortest, end)
    }

    /// Whether a scanned run has its minimum. A leading one also rules out the starts inside it.
    #[inline(always)]
    fn is_long_enough(&mut self, run: &Run, end: usize, taken: usize) -> bool {
        if let Some(offset) = run.leading.filter(|_| taken < run.count.max) {
            self.next_start = end - offset + 1;
        }
        taken >= run.count.min
    }

    /// Goes on from `end`, and keeps the ends from `shortest` up to it for later.
    #[inline(always)]
    fn leave_run(&mut self, run: &Run, pc: Pc, shortest: usize, end: usize) -> Option<usize> {
        if run.gives_back && end > shortest {
            self.push(pc, end, shortest);
        }
        (!run.needs_more || end < self.text.len()).then_some(end)
    }

    /// The furthest that a run of single bytes from `at` may reach.
    #[inline(always)]
    pub(super) fn limit(&self, at: usize, count: Count) -> usize {
        self.text.len().min(at.saturating_add(count.max))
    }

    /// The end of up to `most` repetitions, and their number. It stops before `limit` only at the
    /// run's end; a last character may reach over it.
    #[inline(always)]
    fn run_end<S: Simd>(
        &self,
        simd: S,
        run: &Run,
        at: usize,
        limit: usize,
        most: usize,
    ) -> (usize, usize) {
        let furthest = limit.min(at.saturating_add(most));
        let end = match &run.chars {
            _ if at >= furthest => at,
            Some(class) => return class.run(simd, self.text, at, limit, most),
            None if run.stride == Stride::Any => furthest,
            None => simd::find(simd, &run.stop, self.text, at, furthest),
        };
        (end, end - at)
    }

    /// [`Self::run_end`] for callers outside the vector loop.
    #[inline(never)]
    fn advance(&self, run: &Run, at: usize, limit: usize, most: usize) -> (usize, usize) {
        with_simd!(self.matcher.tuning.level, |simd| self.run_end(simd, run, at, limit, most))
    }

    #[inline(never)]
    pub(super) fn remembered_run(&mut self, run: &Run, pc: Pc, at: usize) -> Option<usize> {
        let (Count { min, max }, len) = (run.count, self.text.len());
        // A run of characters marks the bytes inside them, which says nothing about starting there.
        let inside_character = run.stride == Stride::Character
            && self.text.get(at).is_some_and(|&byte| ByteSet::CONTINUATION.contains(byte));
        let claims = run.count.is_unbounded() && self.remembers(pc) && !inside_character;
        let (scanned, taken) = self.advance(run, at, len, min);
        self.tally_scan(scanned - at);
        if taken < min {
            return None;
        }
        if !claims {
            let (end, _) = self.advance(run, scanned, len, max - min);
            self.tally_scan(end - scanned);
            let end = self.leave_run(run, pc, scanned, end)?;
            return (run.count.is_unbounded() || self.first_visit(pc, end)).then_some(end);
        }
        match self.claim(pc, scanned, |search, at, limit| search.advance(run, at, limit, max).0) {
            Claim::Whole(end) => {
                self.is_long_enough(run, end, min);
                self.leave_run(run, pc, scanned, end)
            }
            Claim::Before(tried) => {
                self.leave_run(run, pc, scanned, tried);
                None
            }
        }
    }

    /// The frame holds the ends not yet tried: from `extra` up to `at`.
    #[inline(always)]
    pub(super) fn give_back<S: Simd>(&mut self, simd: S, run: &Run, frame: Frame) -> Option<usize> {
        let (Frame { pc, at, extra: shortest }, text) = (frame, self.text);
        let end = match &run.hint {
            Some(hint) if !S::PREFERS_BYTES => simd::rfind_by(
                shortest,
                at,
                #[inline(always)]
                |at| hinted(simd, &run.exits, hint, text, at),
            ),
            _ => simd::rfind(simd, &run.exits, text, shortest, at),
        };
        self.tally_scan(at - end.unwrap_or(shortest));
        let end = end?;
        #[cfg(feature = "regex-syntaxes")]
        if self.is_careful {
            self.retrace_to(end);
        }
        if end > shortest {
            self.push(pc, end, shortest);
        }
        (run.count.is_unbounded() || self.first_visit(pc, end)).then_some(end)
    }

    /// [`simd::find`] for callers outside the vector loop.
    pub(super) fn find(&self, set: &ByteSet, from: usize, to: usize) -> usize {
        with_simd!(self.matcher.tuning.level, |simd| simd::find(simd, set, self.text, from, to))
    }
}

/// The places of a vector from `at` whose byte is in the set, less those where the text has the
/// hint's byte and it is wrong.
#[inline(always)]
pub(super) fn hinted<S: Simd>(
    simd: S,
    set: &ByteSet,
    hint: &Column,
    text: &[u8],
    at: usize,
) -> u32 {
    let hint_at = at.wrapping_add_signed(hint.offset);
    if simd::lacks_pair(simd, text, [(set, at), (&hint.set, hint_at)]) {
        return 0;
    }
    simd::mask(simd, set, text, at) & !simd::mask(simd, &!hint.set, text, hint_at)
}
