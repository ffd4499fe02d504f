//! The machine at work for a [`Search`], which meters it, remembers for it and runs its rarer
//! instructions.

use super::context::{Context, Next};
use super::machine::{Machine, RETURN};
use super::stack::Frame;
use super::{Search, Slots, Starts};
use crate::program::{Inst, LazyRun, Op, Pc};
use crate::simd::{Padded, Simd};

impl Search<'_> {
    /// Tries the starts in turn, and gives the end of the first match, which began at [`Self::start`].
    /// Otherwise either the search [is stopped](Self::is_stopped) at that start, or none of the
    /// starts before [`Self::next_start`] matches.
    #[inline(always)]
    pub fn attempt<S: Simd>(&mut self, simd: S, text: Padded, mut starts: Starts) -> Option<usize> {
        let matcher = self.matcher;
        loop {
            self.start = starts.first()?;
            (self.next_start, self.marked_end) = (self.start + 1, 0);
            let start = self.start;
            if let Some(end) = (Machine { simd, matcher, text, context: self }).attempt(start) {
                self.stack.len = 0;
                if self.is_careful {
                    self.reopen(end);
                }
                return (!self.is_stopped()).then_some(end);
            }
            (!self.is_stopped()).then_some(())?;
            self.clear_marks_from(2);
            self.failures = (self.failures.0 + 1, self.scratch.meter.steps());
            starts = starts.from(self.next_start);
        }
    }

    #[inline(never)]
    fn clear_marks(&mut self, first: usize) {
        let marked = first..self.marked_end;
        self.tally(marked.len() / 8);
        self.slots.get_mut(marked).unwrap_or_default().fill(Slots::UNSET);
    }

    #[cold]
    #[inline(never)]
    fn recall_arrival(&mut self, inst: &Inst, pc: Pc, at: usize) -> Option<Option<usize>> {
        self.first_arrival(inst, pc, at).then_some(())?;
        inst.op.run().map_or(Some(None), |run| self.remembered_run(run, pc, at).map(Some))
    }

    fn finish(&mut self, inst: &Inst, end: usize) -> Option<Next> {
        self.mark(inst.close, end);
        Some(Next::new((inst.next, inst.then.end(self.text, end)?)))
    }
}

impl Context for Search<'_> {
    #[inline(always)]
    fn mark(&mut self, slot: u32, at: usize) {
        if let Some(slot) = self.slots.get_mut(slot as usize) {
            *slot = at;
        }
    }

    #[inline(always)]
    fn may_mark(&mut self, end: usize) {
        self.marked_end = self.marked_end.max(end);
    }

    #[inline(always)]
    fn clear_marks_from(&mut self, first: usize) {
        if first < self.marked_end {
            self.clear_marks(first);
        }
    }

    #[inline(always)]
    fn slot(&self, index: usize) -> usize {
        self.slots.get(index).copied().unwrap_or(Slots::UNSET)
    }

    #[cfg(feature = "regex-syntaxes")]
    #[inline(always)]
    fn write(&mut self, pc: Pc, slot: usize, value: usize) {
        let old = self.slots.get_mut(slot).map_or(value, |slot| std::mem::replace(slot, value));
        if old != value && self.stack.len > 0 && !self.is_undone_already(slot) {
            self.push(pc, old, slot);
        }
    }

    #[cfg(feature = "regex-syntaxes")]
    #[inline(always)]
    fn write_group(&mut self, pc: Pc, slot: usize, value: usize) {
        if self.is_careful {
            self.trail_write(pc, slot, value);
        }
        self.may_mark(slot + 1);
        self.write(pc, slot, value);
    }

    #[inline(always)]
    fn push(&mut self, pc: Pc, at: usize, extra: usize) {
        Search::push(self, pc, at, extra);
    }

    #[inline(always)]
    fn has_choices(&self) -> bool {
        self.stack.len > 0
    }

    #[inline(always)]
    fn top(&mut self) -> Option<&mut Frame> {
        self.frame(self.stack.len.wrapping_sub(1))
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Result<Frame, Next>> {
        (self.stack.len > 0).then_some(())?;
        #[cfg(feature = "regex-syntaxes")]
        if let Some(look_end) = self.is_careful.then(|| self.follow_proof()).flatten() {
            return Some(Err(Next::new(look_end)));
        }
        let frame = Search::pop(self)?;
        #[cfg(feature = "regex-syntaxes")]
        if self.is_careful {
            self.retrace();
        }
        self.charge(RETURN, self.start).then_some(Ok(frame))
    }

    #[inline(always)]
    fn rule_out_starts(&mut self, end: usize) {
        self.next_start = end;
    }

    #[inline(always)]
    fn charge(&mut self, steps: usize, at: usize) -> bool {
        Search::charge(self, steps, at)
    }

    #[inline(always)]
    fn tally(&mut self, steps: usize) {
        Search::tally(self, steps);
    }

    #[cold]
    #[inline(never)]
    fn run_other(&mut self, inst: &Inst, pc: Pc, at: usize) -> Option<Next> {
        self.charge(0, at).then_some(())?;
        let end = match &inst.op {
            Op::Repeat(repeat) => self.repeat(repeat, pc, at),
            Op::LazyRepeat(repeat) => self.lazy_repeat(repeat, pc, at),
            Op::Balanced => self.balanced(inst.node, at),
            Op::Union(branch) => return self.union(branch, pc, at, None).map(Next::new),
            #[cfg(feature = "regex-syntaxes")]
            Op::Regex(op) => self.regex_step(op, inst, at),
            _ => self.atom(inst.node, at),
        };
        self.finish(inst, end?)
    }

    #[inline(never)]
    fn resume_other(&mut self, inst: &Inst, frame: Frame) -> Option<Next> {
        let Frame { pc, at, extra } = frame;
        let end = match &inst.op {
            Op::Repeat(repeat) => self.give_back_repetition(repeat, frame),
            Op::LazyRepeat(repeat) => self.repeat_once_more(repeat, frame),
            Op::Union(branch) => return self.union(branch, pc, at, Some(extra)).map(Next::new),
            _ => None,
        };
        self.finish(inst, end?)
    }

    #[inline(always)]
    fn consult_memo(&mut self, inst: &Inst, at: usize) -> Option<Option<usize>> {
        if self.is_careful { self.recall_arrival(inst, inst.pc, at) } else { Some(None) }
    }

    #[inline(always)]
    fn has_memo(&self) -> bool {
        self.scratch.memo.is_some()
    }

    #[inline(always)]
    fn recall_pause(&mut self, run: &LazyRun, pc: Pc, from: usize) -> Option<Option<usize>> {
        match self.remembers(pc) && run.count.is_unbounded() {
            true => self.claim_to_pause(run, pc, from).map(Some),
            false => Some(None),
        }
    }

    #[inline(always)]
    fn first_visit(&mut self, pc: Pc, at: usize) -> bool {
        Search::first_visit(self, pc, at)
    }

    #[cfg(feature = "regex-syntaxes")]
    #[inline(always)]
    fn gave_back(&mut self, end: usize) {
        if self.is_careful {
            self.retrace_to(end);
        }
    }

    #[inline(always)]
    fn note_failure(&mut self, pc: Pc, at: usize) {
        if self.is_careful {
            self.furthest = self.furthest.max(Some((at, pc)));
        }
    }
}
