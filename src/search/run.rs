//! Greedy quantifiers on a class. They remember as those of `repeat` do.

use std::ops::Range;

use super::Search;
use super::memo::Claim;
use super::scan::Places;
use super::stack::Frame;
use crate::program::{Pc, Run, Stride};
use crate::simd::{self, Padded, Simd, with_simd};
use crate::syntax::Count;
use crate::text::ByteSet;

// These four give the end of a run's single bytes.
impl Search<'_> {
    #[inline(always)]
    pub(super) fn short_run<S: Simd>(
        &mut self,
        simd: S,
        text: Padded,
        run: &Run,
        at: usize,
    ) -> usize {
        let is_member = |byte: u8| byte < 64 && run.low_members >> byte & 1 != 0;
        match text.window(at)[..Run::SHORT].iter().position(|&byte| !is_member(byte)) {
            Some(taken) => at + taken.min(run.count.max),
            None => self.counted_run(simd, text, run, at),
        }
    }

    #[inline(always)]
    pub(super) fn run_until<S: Simd>(
        &mut self,
        simd: S,
        text: Padded,
        run: &Run,
        byte: u8,
        at: usize,
    ) -> usize {
        match S::PREFERS_BYTES {
            true => self.long_run(simd, text, run, at, text.len()),
            false => self.first_place(simd, text, byte, at, text.len()),
        }
    }

    #[inline(always)]
    pub(super) fn long_run<S: Simd>(
        &mut self,
        simd: S,
        text: Padded,
        run: &Run,
        at: usize,
        limit: usize,
    ) -> usize {
        self.first_place(simd, text, &run.stop, at, limit)
    }

    #[inline(always)]
    pub(super) fn counted_run<S: Simd>(
        &mut self,
        simd: S,
        text: Padded,
        run: &Run,
        at: usize,
    ) -> usize {
        let limit = self.limit(at, run.count);
        self.long_run(simd, text, run, at, limit).min(limit)
    }
}

impl Search<'_> {
    /// Where the run ends first, given its single bytes.
    #[inline(always)]
    pub(super) fn ran<S: Simd>(
        &mut self,
        simd: S,
        text: Padded,
        run: &Run,
        pc: Pc,
        Range { start: at, end }: Range<usize>,
    ) -> Option<usize> {
        if end - at >= run.settled_from {
            return Some(end);
        }
        if run.chars.is_some() && text.bytes.get(end).is_some_and(|byte| !byte.is_ascii()) {
            return self.any_run(run, pc, at);
        }
        self.is_long_enough(run, end, end - at).then_some(())?;
        let (shortest, mut end) = (at + run.count.min, end);
        if run.needs_more && end == text.len() {
            end = self.last_exit(simd, text, run, shortest..end)?;
        }
        Some(self.leave_run(run, pc, shortest, end))
    }

    /// The same with nothing given, for a run of any kind.
    #[cold]
    #[inline(never)]
    pub(super) fn any_run(&mut self, run: &Run, pc: Pc, at: usize) -> Option<usize> {
        let (end, taken) = self.advance(run, at, self.text.len(), run.count.max);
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
        Some(self.leave_run(run, pc, shortest, end))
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
    fn leave_run(&mut self, run: &Run, pc: Pc, shortest: usize, end: usize) -> usize {
        if run.gives_back && end > shortest {
            self.push(pc, end, shortest);
        }
        end
    }

    /// The furthest that a run of single bytes from `at` may reach.
    #[inline(always)]
    pub(super) fn limit(&self, at: usize, count: Count) -> usize {
        self.text.len().min(at.saturating_add(count.max))
    }

    /// The end of up to `most` repetitions, and their number. It stops before `limit` only at the
    /// run's end; a last character may reach over it.
    #[inline]
    fn advance(&self, run: &Run, at: usize, limit: usize, most: usize) -> (usize, usize) {
        let furthest = limit.min(at.saturating_add(most));
        let end = match &run.chars {
            _ if at >= furthest => at,
            Some(class) => return self.characters(class, at, limit, most),
            None if run.stride == Stride::Any => furthest,
            None => self.find(&run.stop, at, furthest),
        };
        (end, end - at)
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
            let end = self.leave_run(run, pc, scanned, end);
            return (run.count.is_unbounded() || self.first_visit(pc, end)).then_some(end);
        }
        match self.claim(pc, scanned, |search, at, limit| search.advance(run, at, limit, max).0) {
            Claim::Whole(end) => {
                self.is_long_enough(run, end, min);
                Some(self.leave_run(run, pc, scanned, end))
            }
            Claim::Before(tried) => {
                self.leave_run(run, pc, scanned, tried);
                None
            }
        }
    }

    /// The frame holds the ends not yet tried: from `extra` up to `at`.
    #[inline(always)]
    pub(super) fn give_back<S: Simd>(
        &mut self,
        simd: S,
        text: Padded,
        run: &Run,
        frame: Frame,
    ) -> Option<usize> {
        let Frame { pc, at, extra: shortest } = frame;
        let end = self.last_exit(simd, text, run, shortest..at)?;
        #[cfg(feature = "regex-syntaxes")]
        if self.is_careful {
            self.retrace_to(end);
        }
        if end > shortest {
            self.push(pc, end, shortest);
        }
        (run.count.is_unbounded() || self.first_visit(pc, end)).then_some(end)
    }

    #[inline(always)]
    fn last_exit<S: Simd>(
        &mut self,
        simd: S,
        text: Padded,
        run: &Run,
        ends: Range<usize>,
    ) -> Option<usize> {
        self.last_place(simd, text, Places { set: &run.exits, hint: &run.hint }, ends)
    }

    /// [`simd::find`] for callers outside the vector loop.
    pub(super) fn find(&self, set: &ByteSet, from: usize, to: usize) -> usize {
        with_simd!(self.matcher.tuning.level, |simd| simd::find(simd, set, self.text, from, to))
    }
}
