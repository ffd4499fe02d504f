//! Quantifiers: entering one, and taking its next choice.
//!
//! An unbounded one remembers every position that it passes, and so never passes one twice. A
//! bounded one remembers only where it let the search go on.

use std::ops::Range;

use super::Search;
use super::memo::Claim;
use super::stack::Frame;
use crate::program::{LazyRun, Pc, Repeat, Run, Stride};
use crate::simd::{self, LANES, Simd, with_simd};
use crate::syntax::{Count, Kind, NodeId};
use crate::text::{ByteSet, CharSet};

impl Search<'_> {
    #[inline(always)]
    pub(super) fn span<S: Simd>(
        &mut self,
        simd: S,
        run: &Run,
        pc: Pc,
        at: usize,
        hopeless_through: &mut usize,
    ) -> Option<usize> {
        if self.scratch.memo.is_some() {
            return self.remembered_run(run, pc, at);
        }
        let end = simd::find(simd, &run.stop, self.text, at, self.limit(at, run.count));
        self.ran(run, at, end, hopeless_through).then_some(end)
    }

    #[inline(always)]
    pub(super) fn run<S: Simd>(
        &mut self,
        simd: S,
        run: &Run,
        pc: Pc,
        at: usize,
        hopeless_through: &mut usize,
    ) -> Option<usize> {
        if self.scratch.memo.is_some() {
            return self.remembered_run(run, pc, at);
        }
        let end = self.run_end(simd, run, at, self.limit(at, run.count));
        self.ran(run, at, end, hopeless_through)
            .then(|| self.leave_run(run, pc, at + run.count.min, end))
    }

    /// Accounts for a scanned run, and says whether it is long enough.
    #[inline(always)]
    fn ran(&mut self, run: &Run, at: usize, end: usize, hopeless_through: &mut usize) -> bool {
        self.tally_scan(end - at);
        if run.leading {
            *hopeless_through = end;
        }
        end - at >= run.count.min
    }

    #[inline(always)]
    fn leave_run(&mut self, run: &Run, pc: Pc, shortest: usize, end: usize) -> usize {
        if run.gives_back && end > shortest {
            self.push(pc, end, shortest);
        }
        end
    }

    #[inline(always)]
    fn limit(&self, at: usize, count: Count) -> usize {
        self.text.len().min(at.saturating_add(count.max))
    }

    /// Stops before `limit` only at the run's end; a last character may reach over it.
    #[inline(always)]
    fn run_end<S: Simd>(&self, simd: S, run: &Run, at: usize, limit: usize) -> usize {
        match run.stride {
            _ if at >= limit => at,
            Stride::Any => limit,
            Stride::Byte => simd::find(simd, &run.stop, self.text, at, limit),
            Stride::Guarded(id) | Stride::Character(id) => match &self.matcher.analysis.tree[id] {
                Kind::Chars(set) => chars_end(simd, set, &run.stop, self.text, at, limit),
                _ => at,
            },
        }
    }

    #[inline(never)]
    fn remembered_run(&mut self, run: &Run, pc: Pc, at: usize) -> Option<usize> {
        let advance = |search: &Self, at, limit| {
            with_simd!(search.matcher.tuning.level, |simd| search.run_end(simd, run, at, limit))
        };
        // A run of characters marks the bytes inside them, which says nothing about starting there.
        let inside_character = matches!(run.stride, Stride::Character(_))
            && self.text.get(at).is_some_and(|&byte| ByteSet::CONTINUATION.contains(byte));
        let claims = run.count.is_unbounded() && self.remembers(pc) && !inside_character;
        let count = Count { max: if claims { run.count.min } else { run.count.max }, ..run.count };
        let scanned = advance(self, at, self.limit(at, count));
        self.tally_scan(scanned - at);
        if scanned - at < run.count.min {
            return None;
        }
        if !claims {
            let end = self.leave_run(run, pc, at + run.count.min, scanned);
            return (run.count.is_unbounded() || self.first_visit(pc, end)).then_some(end);
        }
        match self.claim(pc, scanned, advance) {
            Claim::Whole(end) => Some(self.leave_run(run, pc, scanned, end)),
            Claim::Before(tried) => {
                self.leave_run(run, pc, scanned, tried);
                None
            }
        }
    }

    /// The frame holds the ends not yet tried: from `extra` up to `at`.
    #[inline(always)]
    pub(super) fn give_back<S: Simd>(&mut self, simd: S, run: &Run, frame: Frame) -> Option<usize> {
        let Frame { pc, at, extra: shortest } = frame;
        let end = simd::rfind(simd, &run.exits, self.text, shortest, at);
        self.tally_scan(at - end.unwrap_or(shortest));
        let end = self.leave_run(run, pc, shortest, end?);
        (run.count.is_unbounded() || self.first_visit(pc, end)).then_some(end)
    }

    #[inline(always)]
    pub(super) fn lazy_run<S: Simd>(
        &mut self,
        simd: S,
        run: &LazyRun,
        pc: Pc,
        at: usize,
        hopeless_through: &mut usize,
    ) -> Option<usize> {
        let (mut shortest, limit) = (at.saturating_add(run.count.min), self.limit(at, run.count));
        if shortest > limit {
            return None;
        }
        if let Some(tail) = &run.tail
            && self.scratch.memo.is_none()
        {
            shortest = tail.walk(simd, self.text, shortest, self.text.len());
            self.tally_scan(self.text.len() - shortest);
        }
        if shortest > at && !run.stop.is_empty() {
            let end = simd::find(simd, &run.stop, self.text, at, shortest);
            self.tally_scan(end - at);
            if end < shortest {
                return None;
            }
        }
        (shortest <= limit).then_some(())?;
        self.seek_exit(simd, run, pc, shortest..limit, hopeless_through)
    }

    /// The first of the `ends`, both included, at which what follows can start or the run cannot go on.
    #[inline(always)]
    pub(super) fn seek_exit<S: Simd>(
        &mut self,
        simd: S,
        run: &LazyRun,
        pc: Pc,
        ends: Range<usize>,
        hopeless_through: &mut usize,
    ) -> Option<usize> {
        let end = if run.count.is_unbounded() && self.remembers(pc) {
            self.claim_to_pause(&run.pause, pc, ends.start)?
        } else {
            simd::find(simd, &run.pause, self.text, ends.start, ends.end)
        };
        self.tally_scan(end - ends.start);
        if end < ends.end && !run.stop.contains(self.text[end]) {
            self.push(pc, end + 1, ends.end);
        } else if run.leading {
            *hopeless_through = end;
        }
        (run.count.is_unbounded() || self.first_visit(pc, end)).then_some(end)
    }

    #[inline(never)]
    fn claim_to_pause(&mut self, pause: &ByteSet, pc: Pc, from: usize) -> Option<usize> {
        match self.claim(pc, from, |search, at, limit| search.find(pause, at, limit)) {
            Claim::Whole(end) => Some(end),
            Claim::Before(_) => None,
        }
    }

    /// [`simd::find`] for callers outside the vector loop.
    pub(super) fn find(&self, set: &ByteSet, from: usize, to: usize) -> usize {
        with_simd!(self.matcher.tuning.level, |simd| simd::find(simd, set, self.text, from, to))
    }

    /// Takes the repetitions that `count` demands; gives their end, and how many more it allows.
    pub(super) fn least_repetitions(
        &mut self,
        body: NodeId,
        count: Count,
        mut at: usize,
    ) -> Option<(usize, usize)> {
        for _ in 0..count.min {
            let end = self.atom(body, at)?;
            if end == at {
                return Some((at, 0));
            }
            at = end;
        }
        Some((at, count.max - count.min))
    }

    /// One more repetition, if it consumes something.
    #[inline(always)]
    pub(super) fn another(&mut self, body: NodeId, at: usize) -> Option<usize> {
        self.atom(body, at).filter(|&end| end > at)
    }

    /// Each frame holds the ends in a stretch from `at`, as the bits of `extra`.
    #[inline(never)]
    pub(super) fn repeat(&mut self, repeat: &Repeat, pc: Pc, at: usize) -> Option<usize> {
        let (mut at, mut left) = self.least_repetitions(repeat.body, repeat.count, at)?;
        let unbounded = repeat.count.is_unbounded();
        let (mut stretch, mut ends) = (at, 0);
        let fresh = loop {
            if unbounded && !self.first_visit(pc, at) {
                break false;
            }
            let Some(next) = (left > 0).then(|| self.another(repeat.body, at)).flatten() else {
                break unbounded || self.first_visit(pc, at);
            };
            if repeat.gives_back && repeat.exits.contains(self.text[at]) {
                if at - stretch >= usize::BITS as usize {
                    self.push_ends(pc, stretch, ends);
                    (stretch, ends) = (at, 0);
                }
                ends |= 1 << (at - stretch);
            }
            (at, left) = (next, left - 1);
        };
        self.push_ends(pc, stretch, ends);
        fresh.then_some(at)
    }

    fn push_ends(&mut self, pc: Pc, stretch: usize, ends: usize) {
        if ends != 0 {
            self.push(pc, stretch, ends);
        }
    }

    pub(super) fn give_back_repetition(&mut self, repeat: &Repeat, frame: Frame) -> Option<usize> {
        let last = frame.extra.checked_ilog2()?;
        self.push_ends(frame.pc, frame.at, frame.extra ^ 1 << last);
        let end = frame.at + last as usize;
        (repeat.count.is_unbounded() || self.first_visit(frame.pc, end)).then_some(end)
    }

    #[inline(never)]
    pub(super) fn lazy_repeat(&mut self, repeat: &Repeat, pc: Pc, at: usize) -> Option<usize> {
        let (at, left) = self.least_repetitions(repeat.body, repeat.count, at)?;
        self.repeat_to_exit(repeat, pc, at, left)
    }

    /// The frame holds the last end tried, and in `extra` the repetitions still allowed.
    #[inline(never)]
    pub(super) fn repeat_once_more(&mut self, repeat: &Repeat, frame: Frame) -> Option<usize> {
        let at = self.another(repeat.body, frame.at)?;
        self.repeat_to_exit(repeat, frame.pc, at, frame.extra - 1)
    }

    fn repeat_to_exit(
        &mut self,
        repeat: &Repeat,
        pc: Pc,
        mut at: usize,
        mut left: usize,
    ) -> Option<usize> {
        let unbounded = repeat.count.is_unbounded();
        loop {
            if repeat.pause != ByteSet::ALL && !self.remembers(pc) {
                let pause = self.find(&repeat.pause, at, self.text.len());
                self.tally_scan(pause - at);
                at = pause;
            }
            if unbounded && !self.first_visit(pc, at) {
                return None;
            }
            if left == 0 || self.text.get(at).is_none_or(|&byte| repeat.exits.contains(byte)) {
                break;
            }
            (at, left) = (self.another(repeat.body, at)?, left - 1);
        }
        if left > 0 {
            self.push(pc, at, left);
        }
        (unbounded || self.first_visit(pc, at)).then_some(at)
    }
}

/// The end of a run of a multibyte set; every byte that is not in `stop` is a repetition.
#[inline(always)]
fn chars_end<S: Simd>(
    simd: S,
    set: &CharSet,
    stop: &ByteSet,
    text: &[u8],
    mut at: usize,
    limit: usize,
) -> usize {
    let takes_every_character = !S::PREFERS_BYTES && !set.negated && set.has_every_multibyte();
    while at < limit {
        if takes_every_character && let Some(block) = text[at..limit].first_chunk() {
            let whole = simd::whole_characters(simd, &set.bytes, block);
            at += whole;
            // A character may have been cut off by the block's end.
            if whole >= LANES - 2 {
                continue;
            }
        } else if !stop.contains(text[at]) {
            at = simd::find(simd, stop, text, at, limit);
        }
        match (at < limit).then(|| set.step(text, at)) {
            Some(Some(next)) => at = next,
            _ => break,
        }
    }
    at
}
