//! Greedy quantifiers on a class. They remember as those of `repeat` do.

use std::ops::Range;

use super::Search;
use super::context::Context;
use super::machine::Machine;
use super::memo::Claim;
use super::scan::Places;
use super::stack::Frame;
use crate::program::{Pc, Run, Stride};
use crate::simd::{self, Simd, apart, with_simd};
use crate::syntax::Count;
use crate::text::ByteSet;

impl<S: Simd, C: Context> Machine<'_, S, C> {
    // These three give the end of a run's single bytes.
    #[inline(always)]
    pub(super) fn short_run(&mut self, run: &Run, at: usize) -> usize {
        let is_member = |byte: u8| byte < 64 && run.low_members >> byte & 1 != 0;
        match self.text.window(at)[..Run::SHORT].iter().position(|&byte| !is_member(byte)) {
            Some(taken) => at + taken.min(run.count.max),
            None => self.counted_run(run, at),
        }
    }

    #[inline(always)]
    pub(super) fn run_until(&mut self, run: &Run, byte: u8, at: usize) -> usize {
        match S::PREFERS_BYTES {
            true => self.first_place(&run.stop, at, self.text.len()),
            false => self.first_place(byte, at, self.text.len()),
        }
    }

    #[inline(always)]
    pub(super) fn counted_run(&mut self, run: &Run, at: usize) -> usize {
        let limit = run.count.limit(self.text.len(), at);
        self.first_place(&run.stop, at, limit).min(limit)
    }

    /// Where the run ends first, given the end of its single bytes.
    #[inline(always)]
    pub(super) fn ran(&mut self, run: &Run, pc: Pc, at: usize, end: usize) -> Option<usize> {
        if end - at >= run.settled_from {
            return Some(end);
        }
        let next = self.text.bytes().get(end);
        if next.map_or(run.needs_more, |byte| !byte.is_ascii() && run.chars.is_some()) {
            return self.aside(#[inline(always)] move |machine| machine.ran_on(run, pc, at, end));
        }
        is_long_enough(self.context, run, end, end - at).then_some(())?;
        Some(leave(self.context, run, pc, at + run.count.min, end))
    }

    /// The same before a multibyte character, or at the text's end.
    #[inline(always)]
    fn ran_on(&mut self, run: &Run, pc: Pc, at: usize, mut end: usize) -> Option<usize> {
        let (simd, text) = (self.simd, self.text.bytes());
        let (mut taken, mut shortest) = (end - at, at + run.count.min);
        if end < text.len() {
            let (further, more) = advance(simd, run, text, end..text.len(), run.count.max - taken);
            self.context.tally_scan(further - end);
            // No exit lies inside a character, so one byte of the first does for all of it.
            if run.gives_back && run.count.min > taken.max(1) {
                let least = run.count.min - taken;
                shortest = apart!(simd, advance(simd, run, text, end..further, least)).0;
            }
            (end, taken) = (further, taken + more);
        }
        is_long_enough(self.context, run, end, taken).then_some(())?;
        if run.needs_more && end == text.len() {
            end = self.last_exit(run, shortest..end)?;
        }
        Some(leave(self.context, run, pc, shortest, end))
    }

    /// The frame holds the ends not yet tried: from `extra` up to `at`.
    #[inline(always)]
    pub(super) fn give_back(&mut self, run: &Run, frame: Frame) -> Option<usize> {
        let Frame { pc, at, extra: shortest } = frame;
        let end = self.last_exit(run, shortest..at)?;
        self.context.gave_back(end);
        if end > shortest {
            self.context.push(pc, end, shortest);
        }
        (run.count.is_unbounded() || self.context.first_visit(pc, end)).then_some(end)
    }

    #[inline(always)]
    fn last_exit(&mut self, run: &Run, ends: Range<usize>) -> Option<usize> {
        self.last_place(Places { set: &run.exits, hint: &run.hint }, ends)
    }
}

/// Whether a scanned run has its minimum. A leading one also rules out the starts inside it.
#[inline(always)]
fn is_long_enough(context: &mut impl Context, run: &Run, end: usize, taken: usize) -> bool {
    if let Some(offset) = run.leading.filter(|_| taken < run.count.max) {
        context.rule_out_starts(end - offset + 1);
    }
    taken >= run.count.min
}

/// Goes on from `end`, and keeps the ends from `shortest` up to it for later.
#[inline(always)]
fn leave(context: &mut impl Context, run: &Run, pc: Pc, shortest: usize, end: usize) -> usize {
    if run.gives_back && end > shortest {
        context.push(pc, end, shortest);
    }
    end
}

/// The end of up to `most` repetitions, and their number. It stops before `limit` only at the
/// run's end; a last character may reach over it.
#[inline(always)]
fn advance<S: Simd>(
    simd: S,
    run: &Run,
    text: &[u8],
    Range { start: at, end: limit }: Range<usize>,
    most: usize,
) -> (usize, usize) {
    let furthest = limit.min(at.saturating_add(most));
    let end = match &run.chars {
        _ if at >= furthest => at,
        Some(class) => return class.run(simd, text, at, limit, most),
        None if run.stride == Stride::Any => furthest,
        None => simd::find(simd, &run.stop, text, at, furthest),
    };
    (end, end - at)
}

impl Search<'_> {
    #[inline(never)]
    pub(super) fn remembered_run(&mut self, run: &Run, pc: Pc, at: usize) -> Option<usize> {
        let (Count { min, max }, text, level) = (run.count, self.text, self.matcher.tuning.level);
        let advance =
            |at, limit, most| with_simd!(level, |simd| advance(simd, run, text, at..limit, most));
        // A run of characters marks the bytes inside them, which says nothing about starting there.
        let inside_character = run.stride == Stride::Character
            && text.get(at).is_some_and(|&byte| ByteSet::CONTINUATION.contains(byte));
        let claims = run.count.is_unbounded() && self.remembers(pc) && !inside_character;
        let (scanned, taken) = advance(at, text.len(), min);
        self.tally_scan(scanned - at);
        if taken < min {
            return None;
        }
        if !claims {
            let (end, _) = advance(scanned, text.len(), max - min);
            self.tally_scan(end - scanned);
            let end = leave(self, run, pc, scanned, end);
            return (run.count.is_unbounded() || self.first_visit(pc, end)).then_some(end);
        }
        match self.claim(pc, scanned, |_, at, limit| advance(at, limit, max).0) {
            Claim::Whole(end) => {
                is_long_enough(self, run, end, min);
                Some(leave(self, run, pc, scanned, end))
            }
            Claim::Before(tried) => {
                leave(self, run, pc, scanned, tried);
                None
            }
        }
    }

    /// [`simd::find`] for callers outside the vector loop.
    pub(super) fn find(&self, set: &ByteSet, from: usize, to: usize) -> usize {
        with_simd!(self.matcher.tuning.level, |simd| simd::find(simd, set, self.text, from, to))
    }
}
