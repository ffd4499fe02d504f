//! Greedy quantifiers on a class. They remember as those of `repeat` do.

use std::ops::Range;

use super::Search;
use super::context::Context;
use super::machine::Machine;
use super::memo::Claim;
use super::scan::{Places, Test};
use super::stack::Frame;
use crate::program::{Inst, Pc, Run, ShortClass, Stride};
use crate::simd::{self, Simd, apart, with_simd};
use crate::syntax::Count;
use crate::text::ByteSet;

impl<S: Simd, C: Context> Machine<'_, S, C> {
    // These give the number of a run's single bytes.
    #[inline(always)]
    pub(super) fn short_run(&mut self, run: &Run, class: &ShortClass, at: usize) -> usize {
        match self.few_bytes(class, at) {
            Some(taken) => taken,
            None => self.run_until(&run.stop, at),
        }
    }

    #[inline(always)]
    pub(super) fn short_counted_run(&mut self, run: &Run, class: &ShortClass, at: usize) -> usize {
        match self.few_bytes(class, at) {
            Some(taken) if taken <= run.count.max => taken,
            _ => self.counted_run(run, at),
        }
    }

    /// The bytes of the class, if they are few. In the last vector, one test is quicker than any loop.
    #[inline(always)]
    fn few_bytes(&self, class: &ShortClass, at: usize) -> Option<usize> {
        let window = match self.text.early_window(at) {
            Some(window) => window,
            None if S::PREFERS_BYTES => self.text.window(at),
            None => return Some(class.set.bits(self.simd, self.text, at).trailing_ones() as usize),
        };
        window[..Run::SHORT].iter().position(|&byte| class.table.sets_with(byte) == 0)
    }

    #[inline(always)]
    pub(super) fn run_until(&mut self, stop: impl Test, at: usize) -> usize {
        self.distance(stop, at, self.text.len())
    }

    #[inline(always)]
    pub(super) fn counted_run(&mut self, run: &Run, at: usize) -> usize {
        let limit = run.count.limit(self.text.len(), at);
        self.distance(&run.stop, at, limit).min(limit - at)
    }

    /// Where the instruction's run ends first, given the number of its single bytes.
    #[inline(always)]
    pub(super) fn ran(&mut self, inst: &Inst, at: usize, mut taken: usize) -> Option<usize> {
        let run = inst.op.run()?;
        let (mut end, mut shortest) = (at + taken, at + run.count.min);
        if run.chars.is_some() && self.text.bytes().get(end).is_some_and(|byte| !byte.is_ascii()) {
            (end, taken, shortest) = self.aside(
                #[inline(always)]
                move |machine| machine.ran_on(run, at, end),
            );
        }
        is_long_enough(self.context, run, end, taken).then_some(())?;
        if !run.gives_back {
            return Some(end);
        } else if if end == self.text.len() { run.needs_more } else { run.overshoots } {
            end = self.last_exit(run, shortest..end)?;
        }
        Some(leave(self.context, run, inst.pc, shortest, end))
    }

    /// Goes on from a multibyte character. It gives the end, the repetitions, and the shortest end.
    #[inline(always)]
    fn ran_on(&mut self, run: &Run, at: usize, from: usize) -> (usize, usize, usize) {
        let (simd, text, bytes) = (self.simd, self.text.bytes(), from - at);
        let (end, more) = advance(simd, run, text, from..text.len(), run.count.max - bytes);
        self.context.tally_scan(end - from);
        // No exit lies inside a character, so one byte of the first does for all of it.
        let shortest = match run.count.min {
            least if run.gives_back && least > bytes.max(1) => {
                apart!(simd, advance(simd, run, text, from..end, least - bytes)).0
            }
            least => at + least,
        };
        (end, bytes + more, shortest)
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
