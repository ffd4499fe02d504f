//! Greedy quantifiers on a class, scanned by vector. They remember as those of `repeat` do.

use super::Search;
use super::memo::Claim;
use super::stack::Frame;
use crate::program::{Inst, Pc, Run, Span, Stride};
use crate::simd::{self, Column, LANES, Simd, apart, with_simd};
use crate::syntax::Count;
use crate::text::ByteSet;

impl Search<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn span<S: Simd>(
        &mut self,
        simd: S,
        span: &Span,
        pc: Pc,
        at: usize,
    ) -> Option<usize> {
        let text = self.text;
        let end = match self.short_run(simd, &span.class, span.count, at) {
            Some(end) => self.ran(span.count, span.leading, end, end - at)?,
            None => {
                let search = &mut *self;
                apart!(simd, search.any_span(simd, span, pc, at))?
            }
        };
        let Some((byte, mark)) = span.then else { return Some(end) };
        if mark != Inst::NO_MARK {
            self.marks.set(mark as usize, end);
        }
        (text.get(end) == Some(&byte)).then_some(end + 1)
    }

    /// The end of a run that ends within one vector, as most do: it needs no loop and no call.
    #[inline(always)]
    fn short_run<S: Simd>(
        &self,
        simd: S,
        class: &ByteSet,
        count: Count,
        at: usize,
    ) -> Option<usize> {
        if S::PREFERS_BYTES || self.scratch.memo.is_some() {
            return None;
        }
        let len = simd::mask(simd, class, self.text, at).trailing_ones() as usize;
        (len < LANES).then_some(at + len.min(count.max))
    }

    #[inline(always)]
    fn any_span<S: Simd>(&mut self, simd: S, span: &Span, pc: Pc, at: usize) -> Option<usize> {
        let (stop, &Span { count, leading, .. }) = (!span.class, span);
        if self.scratch.memo.is_some() {
            let (exits, stride) = (ByteSet::EMPTY, Stride::Byte);
            return self.remembered_run(
                &Run {
                    stop,
                    exits,
                    hint: None,
                    count,
                    stride,
                    chars: None,
                    gives_back: false,
                    needs_more: false,
                    leading,
                },
                pc,
                at,
            );
        }
        let end = simd::find(simd, &stop, self.text, at, self.limit(at, count));
        self.tally_scan(end - at);
        self.ran(count, leading, end, end - at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run<S: Simd>(&mut self, simd: S, run: &Run, pc: Pc, at: usize) -> Option<usize> {
        let is_settled =
            |&end: &usize| run.chars.is_none() || self.text.get(end).is_none_or(u8::is_ascii);
        let short = if run.stride == Stride::Any {
            None
        } else {
            self.short_run(simd, &!run.stop, run.count, at)
        };
        if let Some(end) = short.filter(is_settled) {
            self.ran(run.count, run.leading, end, end - at)?;
            return Some(self.leave_run(run, pc, at + run.count.min, end));
        }
        apart!(simd, self.any_run(simd, run, pc, at))
    }

    #[inline(always)]
    fn any_run<S: Simd>(&mut self, simd: S, run: &Run, pc: Pc, at: usize) -> Option<usize> {
        if self.scratch.memo.is_some() {
            return self.remembered_run(run, pc, at);
        }
        let (end, taken) = self.run_end(simd, run, at, self.text.len(), run.count.max);
        // A wildcard jumps to its limit.
        self.tally_scan(if run.stride == Stride::Any { 0 } else { end - at });
        self.ran(run.count, run.leading, end, taken)?;
        // No exit lies inside a character, so one byte of the first does for all of it.
        let shortest = match run.count.min {
            least @ 2.. if run.gives_back && taken < end - at => {
                self.advance(run, at, end, least).0
            }
            least => at + least,
        };
        if end == self.text.len() && run.needs_more {
            return self.give_back(simd, run, Frame { pc, at: end, extra: shortest });
        }
        Some(self.leave_run(run, pc, shortest, end))
    }

    /// The end of a scanned run, if it is long enough.
    #[inline(always)]
    fn ran(
        &mut self,
        count: Count,
        leading: Option<usize>,
        end: usize,
        taken: usize,
    ) -> Option<usize> {
        if let Some(offset) = leading.filter(|_| taken < count.max) {
            self.hopeless_through = end - offset;
        }
        (taken >= count.min).then_some(end)
    }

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
    fn remembered_run(&mut self, run: &Run, pc: Pc, at: usize) -> Option<usize> {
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
                self.ran(run.count, run.leading, end, min)?;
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
        #[cfg(feature = "regex-syntaxes")]
        self.retrace_to(end?);
        let end = self.leave_run(run, pc, shortest, end?);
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
