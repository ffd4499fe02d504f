//! The backtracking loop.
//!
//! Most texts that match do so by the first way that is tried. So the loop keeps what that way
//! needs in line, counts its steps in a register, and settles with the meter only when it fails or ends.

use super::stack::Frame;
use super::{Search, Slots, Starts};
use crate::program::{Inst, Op, Pc};
use crate::simd::{Simd, apart, with_simd};
use crate::text::ByteSet;

/// What an instruction costs: it takes about two items of the pattern.
const STEPS: usize = 2;

impl Search<'_> {
    /// Tries the starts in turn, and gives the end of the first match, which began at [`Self::start`].
    /// Otherwise either the search [is stopped](Self::is_stopped) at that start, or none of the
    /// starts before [`Self::next_start`] matches.
    #[inline(always)]
    pub fn attempt(&mut self, starts: Starts) -> Option<usize> {
        let Starts { base, bits } = starts;
        with_simd!(self.matcher.tuning.level, |simd| self.attempt_each(simd, Starts { base, bits }))
    }

    #[inline(always)]
    fn attempt_each<S: Simd>(&mut self, simd: S, starts: Starts) -> Option<usize> {
        let (insts, text) = (&self.matcher.program.insts[..], self.text);
        let (mut pc, mut at) = self.begin(starts)?;
        let mut steps = 0;
        while let Some(inst) = insts.get(pc) {
            steps += STEPS;
            self.mark(inst.open, at);
            if let Some(next) = self.step_by(simd, inst, pc, text, at) {
                (pc, at) = next;
                continue;
            }
            self.charge(std::mem::take(&mut steps), at).then_some(())?;
            if self.is_careful {
                self.furthest = self.furthest.max(Some((at, pc)));
            }
            (pc, at) = match self.backtrack(simd) {
                Some(resumed) => resumed,
                None => self.begin_again()?,
            };
        }
        self.stack.len = 0;
        if let Some(memo) = &mut self.scratch.memo {
            steps += memo.reopen(at);
        }
        self.charge(steps, at).then_some(at)
    }

    /// The instruction and the position for the first of these starts.
    #[inline(always)]
    fn begin(&mut self, starts: Starts) -> Option<(Pc, usize)> {
        let start = starts.first()?;
        (self.starts, self.start, self.next_start) = (starts, start, start + 1);
        Some((self.matcher.program.entry, start))
    }

    /// The same for the next start, after one has failed.
    #[inline(always)]
    fn begin_again(&mut self) -> Option<(Pc, usize)> {
        (!self.is_stopped()).then_some(())?;
        self.clear_marks_from(2);
        self.marked_end = 0;
        self.failures = (self.failures.0 + 1, self.scratch.meter.steps());
        self.begin(self.starts.from(self.next_start))
    }

    /// Runs the instruction, and gives the next one with its position.
    #[inline(always)]
    fn step_by<S: Simd>(
        &mut self,
        simd: S,
        inst: &Inst,
        pc: Pc,
        text: &[u8],
        at: usize,
    ) -> Option<(Pc, usize)> {
        if self.is_careful {
            self.first_arrival(inst, pc, at).then_some(())?;
            if let Some(run) = inst.op.run() {
                let end = self.remembered_run(run, pc, at)?;
                return self.finish(inst, text, end);
            }
        }
        let search = &mut *self;
        let end = match &inst.op {
            Op::Pass => at,
            Op::Byte(set) => set.contains(*text.get(at)?).then_some(at + 1)?,
            Op::Ranges(ranges) => ranges.end(simd, text, at)?,
            Op::ShortRun(run) => search.short_run(simd, run, pc, text, at)?,
            Op::LongRun(run) => search.long_run(simd, run, pc, text, at)?,
            Op::Rest(run) => search.ran(simd, run, pc, at, text.len())?,
            Op::Run(run) => apart!(simd, search.any_run(simd, run, pc, at))?,
            Op::LazyRun(run) => search.lazy_run(simd, run, inst, pc, at)?,
            Op::Repeat(repeat) => search.repeat(repeat, pc, at)?,
            Op::LazyRepeat(repeat) => search.lazy_repeat(repeat, pc, at)?,
            Op::Edge { only_ascii: true, .. } if !is_amid_ascii(text, at) => {
                search.atom(inst.node, at)?
            }
            Op::Edge { set, .. } => is_edge(set, text, at).then_some(at)?,
            Op::Peek { set, negated, behind } => {
                let byte = text.get(at.wrapping_sub(usize::from(*behind)));
                (byte.is_some_and(|&byte| set.contains(byte)) != *negated).then_some(at)?
            }
            Op::Anchor(anchor) => search.is_at(*anchor, at).then_some(at)?,
            Op::Chars(set) => set.step(text, at)?,
            Op::Backreference { group } => search.literal(search.captured(*group), false, at)?,
            Op::Balanced => search.balanced(inst.node, at)?,
            Op::Atom => search.atom(inst.node, at)?,
            Op::Fork(fork) => return search.fork(fork, pc, text, at),
            Op::Branch(branch) => return search.branch(branch, pc, at, 0),
            Op::Union(branch) => return search.union(branch, pc, at, None),
            #[cfg(feature = "regex-syntaxes")]
            Op::Regex(op) => return search.regex_step(op, inst, pc, at),
        };
        self.finish(inst, text, end)
    }

    /// What an instruction does once its operation has come to `end`.
    #[inline(always)]
    fn finish(&mut self, inst: &Inst, text: &[u8], end: usize) -> Option<(Pc, usize)> {
        self.mark(inst.close, end);
        Some((inst.next, inst.then.end(text, end)?))
    }

    #[inline(always)]
    fn mark(&mut self, slot: u32, at: usize) {
        if let Some(slot) = self.slots.get_mut(slot as usize) {
            *slot = at;
        }
    }

    /// Takes the latest choice that is left: the instruction to go on with, and the position.
    #[inline(always)]
    fn backtrack<S: Simd>(&mut self, simd: S) -> Option<(Pc, usize)> {
        while self.stack.len > 0 {
            #[cfg(feature = "regex-syntaxes")]
            if let Some(look_end) = self.is_careful.then(|| self.follow_proof()).flatten() {
                return Some(look_end);
            }
            let frame = self.pop()?;
            #[cfg(feature = "regex-syntaxes")]
            if self.is_careful {
                self.retrace();
            }
            self.charge(1, self.start).then_some(())?;
            if let Some(resumed) = self.resume(simd, frame) {
                return Some(resumed);
            }
        }
        None
    }

    /// Takes the frame's next choice, if it has one.
    #[inline(always)]
    fn resume<S: Simd>(&mut self, simd: S, frame: Frame) -> Option<(Pc, usize)> {
        let (Frame { pc, at, extra }, text) = (frame, self.text);
        let inst = &self.matcher.program.insts[pc];
        self.clear_marks_from(inst.later_slots);
        let end = match &inst.op {
            Op::LazyRun(run) => self.seek_exit(simd, run, inst, frame),
            Op::Repeat(repeat) => self.give_back_repetition(repeat, frame),
            Op::LazyRepeat(repeat) => self.repeat_once_more(repeat, frame),
            Op::Fork(fork) => return self.resume_fork(fork, frame),
            Op::Branch(branch) => return self.branch(branch, pc, at, extra),
            Op::Union(branch) => return self.union(branch, pc, at, Some(extra)),
            #[cfg(feature = "regex-syntaxes")]
            Op::Regex(op) => return self.regex_resume(op, frame),
            other => self.give_back(simd, other.run()?, frame),
        };
        self.finish(inst, text, end?)
    }

    /// Notes that slots before `end` may be marked on a way that a match need not take.
    #[inline(always)]
    pub(super) fn may_mark(&mut self, end: usize) {
        self.marked_end = self.marked_end.max(end);
    }

    #[inline(always)]
    pub(super) fn clear_marks_from(&mut self, first: usize) {
        if first < self.marked_end {
            let marked = first..self.marked_end;
            self.tally(marked.len() / 8);
            self.slots.get_mut(marked).unwrap_or_default().fill(Slots::UNSET);
        }
    }
}

#[inline(always)]
fn is_edge(set: &ByteSet, text: &[u8], at: usize) -> bool {
    match (text.get(at.wrapping_sub(1)), text.get(at)) {
        (None, None) => false,
        (before, here) => {
            here.is_none_or(|&byte| set.contains(byte))
                && before.is_none_or(|&byte| !set.contains(byte))
        }
    }
}

#[inline(always)]
fn is_amid_ascii(text: &[u8], at: usize) -> bool {
    [at.wrapping_sub(1), at].iter().all(|&at| text.get(at).is_none_or(u8::is_ascii))
}
