//! The backtracking loop.
//!
//! Most texts that match do so by the first way that is tried. So the loop has only the common
//! operations in line, counts its steps in a register, and settles with the meter when it fails or
//! ends. All else is a call marked as cold, which leaves the registers to that way.

use std::num::NonZeroUsize;

use super::anchor::{is_amid_ascii, is_edge};
use super::stack::Frame;
use super::{Search, Slots, Starts};
use crate::program::{Ahead, Inst, Op, Pc};
use crate::simd::{Padded, Simd, Tail, apart, with_simd};

/// What an instruction costs: it takes about two items of the pattern.
const STEPS: usize = 2;

/// A loop may go round for long without failing, and settles after so many steps.
const MOST_UNSETTLED: usize = 128;

impl Search<'_> {
    /// Tries the starts in turn, and gives the end of the first match, which began at [`Self::start`].
    /// Otherwise either the search [is stopped](Self::is_stopped) at that start, or none of the
    /// starts before [`Self::next_start`] matches.
    #[inline(always)]
    pub fn attempt(&mut self, starts: Starts) -> Option<usize> {
        self.starts = starts;
        with_simd!(self.matcher.tuning.level, |simd| self.attempt_each(simd))
    }

    #[inline(always)]
    fn attempt_each<S: Simd>(&mut self, simd: S) -> Option<usize> {
        let (insts, tail) = (&self.matcher.program.insts[..], &mut [0; size_of::<Tail>()]);
        let text = Padded::new(simd, self.text, tail);
        let (mut pc, mut at) = self.begin(self.starts)?;
        let mut steps = 0;
        while let Some(inst) = insts.get(pc) {
            steps += STEPS;
            self.mark(inst.open, at);
            if let Some(next) = self.run_inst(simd, text, (inst, pc), at, &mut steps) {
                (pc, at) = next;
                continue;
            }
            self.charge(std::mem::take(&mut steps), at).then_some(())?;
            if self.is_careful {
                self.note_failure(pc, at);
            }
            let search = &mut *self;
            let resumed =
                (search.stack.len > 0).then(|| apart!(simd, search.backtrack(simd, text)));
            (pc, at) = match resumed.flatten() {
                Some(next) => next.parts(),
                None => self.begin_again()?,
            };
        }
        self.stack.len = 0;
        if self.is_careful {
            self.reopen(at);
        }
        self.charge(steps, at).then_some(at)
    }

    #[cold]
    #[inline(never)]
    fn note_failure(&mut self, pc: Pc, at: usize) {
        self.furthest = self.furthest.max(Some((at, pc)));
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
    fn run_inst<S: Simd>(
        &mut self,
        simd: S,
        text: Padded,
        (inst, pc): (&Inst, Pc),
        at: usize,
        steps: &mut usize,
    ) -> Option<(Pc, usize)> {
        let end = 'op: {
            if self.is_careful {
                if let Some(end) = self.consult_memo(inst, pc, at)? {
                    break 'op end;
                }
            }
            let (run, end) = match &inst.op {
                Op::ShortRun(run) => (run, self.short_run(simd, text, run, at)),
                Op::RunUntil(run, byte) => (run, self.run_until(simd, text, run, *byte, at)),
                Op::LongRun(run) => (run, self.long_run(simd, text, run, at, text.len())),
                Op::CountedRun(run) => (run, self.counted_run(simd, text, run, at)),
                Op::Rest(run) => (run, text.len()),
                Op::Pass => break 'op at,
                Op::Byte(set) => break 'op set.contains(*text.bytes.get(at)?).then_some(at + 1)?,
                Op::Ranges(ranges) => break 'op ranges.end_in(simd, text, at)?,
                Op::LazyRun(run) => break 'op self.lazy_run(simd, text, run, pc, at)?,
                Op::Edge { set, only_ascii } if !only_ascii || is_amid_ascii(text.bytes, at) => {
                    break 'op is_edge(set, text.bytes, at).then_some(at)?;
                }
                Op::Peek { set, negated, behind } => {
                    let byte = text.bytes.get(at.wrapping_sub(usize::from(*behind)));
                    let holds = byte.is_some_and(|&byte| set.contains(byte)) != *negated;
                    break 'op holds.then_some(at)?;
                }
                Op::Anchor(anchor) => break 'op self.is_at(*anchor, at).then_some(at)?,
                Op::Fork(fork) => {
                    if *steps > MOST_UNSETTLED {
                        self.charge(std::mem::take(steps), at).then_some(())?;
                    }
                    return self.fork(fork, pc, at, Ahead::new(text, at));
                }
                _ => {
                    *steps -= STEPS;
                    return self.run_rare(inst, pc, at).map(Next::parts);
                }
            };
            self.ran(simd, text, run, pc, at..end)?
        };
        self.finish(text, inst, end)
    }

    /// The memo's say: `None` if the instruction has failed here before, and else a run's end.
    #[cold]
    #[inline(never)]
    fn consult_memo(&mut self, inst: &Inst, pc: Pc, at: usize) -> Option<Option<usize>> {
        self.first_arrival(inst, pc, at).then_some(())?;
        inst.op.run().map_or(Some(None), |run| self.remembered_run(run, pc, at).map(Some))
    }

    /// [`Self::run_inst`] for the operations that are not in line.
    #[cold]
    #[inline(never)]
    fn run_rare(&mut self, inst: &Inst, pc: Pc, at: usize) -> Option<Next> {
        self.charge(STEPS, at).then_some(())?;
        let end = match &inst.op {
            Op::Repeat(repeat) => self.repeat(repeat, pc, at),
            Op::LazyRepeat(repeat) => self.lazy_repeat(repeat, pc, at),
            Op::Chars(set) => set.step(self.text, at),
            Op::Backreference { group } => self.literal(self.captured(*group)?, false, at),
            Op::Balanced => self.balanced(inst.node, at),
            Op::Branch(branch) => return self.branch(branch, pc, at, 0).map(Next::new),
            Op::Union(branch) => return self.union(branch, pc, at, None).map(Next::new),
            #[cfg(feature = "regex-syntaxes")]
            Op::Regex(op) => return self.regex_step(op, inst, pc, at).map(Next::new),
            Op::Run(run) => self.any_run(run, pc, at),
            _ => self.atom(inst.node, at),
        }?;
        self.mark(inst.close, end);
        Some(Next::new((inst.next, inst.then.end(self.text, end)?)))
    }

    /// What an instruction does once its operation has come to `end`.
    #[inline(always)]
    fn finish(&mut self, text: Padded, inst: &Inst, end: usize) -> Option<(Pc, usize)> {
        self.mark(inst.close, end);
        inst.then.starts(Ahead::new(text, end)).then_some((inst.next, end + inst.then.len))
    }

    #[inline(always)]
    fn mark(&mut self, slot: u32, at: usize) {
        if let Some(slot) = self.slots.get_mut(slot as usize) {
            *slot = at;
        }
    }

    /// Takes the latest choice that is left.
    #[inline(always)]
    fn backtrack<S: Simd>(&mut self, simd: S, text: Padded) -> Option<Next> {
        while self.stack.len > 0 {
            #[cfg(feature = "regex-syntaxes")]
            if let Some(look_end) = self.is_careful.then(|| self.follow_proof()).flatten() {
                return Some(Next::new(look_end));
            }
            let frame = self.pop()?;
            #[cfg(feature = "regex-syntaxes")]
            if self.is_careful {
                self.retrace();
            }
            self.charge(1, self.start).then_some(())?;
            if let Some(resumed) = self.resume(simd, text, frame) {
                return Some(Next::new(resumed));
            }
        }
        None
    }

    /// Takes the frame's next choice, if it has one.
    #[inline(always)]
    fn resume<S: Simd>(&mut self, simd: S, text: Padded, frame: Frame) -> Option<(Pc, usize)> {
        let Frame { pc, at, extra } = frame;
        let inst = &self.matcher.program.insts[pc];
        self.clear_marks_from(inst.later_slots);
        let end = match &inst.op {
            Op::LazyRun(run) => self.seek_exit(simd, text, run, frame),
            Op::Repeat(repeat) => self.give_back_repetition(repeat, frame),
            Op::LazyRepeat(repeat) => self.repeat_once_more(repeat, frame),
            Op::Fork(fork) => return self.resume_fork(text, fork, frame),
            Op::Branch(branch) => return self.branch(branch, pc, at, extra),
            Op::Union(branch) => return self.union(branch, pc, at, Some(extra)),
            #[cfg(feature = "regex-syntaxes")]
            Op::Regex(op) => return self.regex_resume(op, frame),
            other => self.give_back(simd, text, other.run()?, frame),
        };
        self.finish(text, inst, end?)
    }

    /// Notes that slots before `end` may be marked on a way that a match need not take.
    #[inline(always)]
    pub(super) fn may_mark(&mut self, end: usize) {
        self.marked_end = self.marked_end.max(end);
    }

    #[inline(always)]
    pub(super) fn clear_marks_from(&mut self, first: usize) {
        if first < self.marked_end {
            self.clear_marks(first);
        }
    }

    #[inline(never)]
    fn clear_marks(&mut self, first: usize) {
        let marked = first..self.marked_end;
        self.tally(marked.len() / 8);
        self.slots.get_mut(marked).unwrap_or_default().fill(Slots::UNSET);
    }
}

/// An instruction and a position. That is stored plus one, so that an `Option` of both comes back
/// in two registers.
struct Next(Pc, NonZeroUsize);

impl Next {
    #[inline(always)]
    fn new((pc, at): (Pc, usize)) -> Self {
        Self(pc, NonZeroUsize::MIN.saturating_add(at))
    }

    #[inline(always)]
    fn parts(self) -> (Pc, usize) {
        (self.0, self.1.get() - 1)
    }
}
