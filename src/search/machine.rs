//! The backtracking loop.
//!
//! Most texts that match do so by the first way that is tried. So the loop has the common operations
//! in line, counts its steps in a register, and settles them when it fails or ends. What is rare is
//! a call, which leaves the registers to that way.

use super::Matcher;
use super::anchor::{self, is_amid_ascii, is_edge};
use super::context::{Context, Next};
use super::stack::Frame;
use crate::program::{Ahead, Inst, Op, Pc};
use crate::simd::{Padded, Simd, aside};
use crate::syntax::Anchor;

/// What an instruction costs: it takes about two items of the pattern.
const STEPS: usize = 2;

/// What it costs to go back to a choice.
pub(super) const RETURN: usize = 3;

/// A loop may go round for long without failing, and settles after so many steps.
const MOST_UNSETTLED: usize = 128;

/// Where an instruction goes on, and at which position. The CPU guesses that it falls through, and
/// need not wait for a target.
enum Flow {
    Falls(usize),
    Jumps((Pc, usize)),
}

/// Runs a program on a text. Its operations are in `run`, `lazy_run`, `choice` and `loops`.
pub(super) struct Machine<'a, S, C> {
    pub simd: S,
    pub matcher: &'a Matcher,
    pub text: Padded<'a>,
    pub context: &'a mut C,
}

impl<S: Simd, C: Context> Machine<'_, S, C> {
    /// The end of the match at `start`. `None` also if the context has stopped it.
    #[inline(always)]
    pub fn attempt(&mut self, start: usize) -> Option<usize> {
        // In a debug build, one copy keeps the callers' stack frames small, and is quicker to compile.
        match cfg!(debug_assertions) {
            true => self.aside(
                #[inline(always)]
                move |machine| machine.run(start),
            ),
            false => self.run(start),
        }
    }

    #[inline(always)]
    fn run(&mut self, start: usize) -> Option<usize> {
        let program = &self.matcher.program;
        let (insts, mut pc, mut at, mut steps) = (&program.insts[..], program.entry, start, 0);
        loop {
            'failed: {
                'jumped: while pc < insts.len() {
                    for inst in &insts[pc..] {
                        steps += STEPS;
                        self.context.mark(inst.open, at);
                        match self.run_inst(inst, at, &mut steps) {
                            Some(Flow::Falls(end)) => at = end,
                            Some(Flow::Jumps(next)) => {
                                (pc, at) = next;
                                continue 'jumped;
                            }
                            None => {
                                self.context.note_failure(inst.pc, at);
                                break 'failed;
                            }
                        }
                    }
                    break;
                }
                if self.may_end_at(at) {
                    return self.context.accept(steps, at).then_some(at);
                }
            }
            self.context.charge(std::mem::take(&mut steps), at).then_some(())?;
            self.context.has_choices().then_some(())?;
            (pc, at) = self
                .aside(
                    #[inline(always)]
                    |machine| machine.backtrack().map(Next::new),
                )?
                .parts();
        }
    }

    #[inline(always)]
    fn may_end_at(&self, at: usize) -> bool {
        let text = self.text.bytes();
        match self.matcher.program.last_anchor {
            Some(Anchor::TextEnd) => at == text.len(),
            Some(_) => matches!(text.get(at..), Some([] | [b'\n'])),
            None => true,
        }
    }

    /// Does the work in a function of its own.
    #[inline(always)]
    pub(super) fn aside<R>(&mut self, work: impl FnOnce(&mut Machine<S, C>) -> R) -> R {
        let Self { simd, matcher, text, .. } = *self;
        let context = &mut *self.context;
        aside!(simd, work(&mut Machine { simd, matcher, text, context }))
    }

    /// Runs the instruction, and gives the next one with its position.
    #[inline(always)]
    fn run_inst(&mut self, inst: &Inst, at: usize, steps: &mut usize) -> Option<Flow> {
        let text = self.text;
        let end = 'op: {
            if let Some(end) = self.context.consult_memo(inst, at)? {
                break 'op end;
            }
            let taken = match &inst.op {
                Op::ShortRun(run, class) => self.short_run(run, class, at),
                Op::ShortCountedRun(run, class) => self.short_counted_run(run, class, at),
                Op::Maybe(_, class) => class.sets_with(text.window(at)[0]) as usize,
                Op::RunUntil(_, byte) => self.run_until(byte, at),
                Op::RunUntilAny(_, few) => self.run_until(few, at),
                Op::LongRun(run) => self.run_until(&run.stop, at),
                Op::CountedRun(run) => self.counted_run(run, at),
                Op::Rest(_) => text.len() - at,
                Op::AnyBytes(run) => run.count.max.min(text.len() - at),
                Op::MultibyteRun(_) => 0,
                Op::Pass => break 'op at,
                Op::Byte(set) => {
                    break 'op set.contains(*text.bytes().get(at)?).then_some(at + 1)?;
                }
                Op::Ranges(ranges) => break 'op ranges.end_in(self.simd, text, at)?,
                Op::Edge { set, only_ascii } if !only_ascii || is_amid_ascii(text.bytes(), at) => {
                    break 'op is_edge(set, text.bytes(), at).then_some(at)?;
                }
                Op::Peek { set, negated, behind } => {
                    let byte = text.bytes().get(at.wrapping_sub(usize::from(*behind)));
                    let holds = byte.is_some_and(|&byte| set.contains(byte)) != *negated;
                    break 'op holds.then_some(at)?;
                }
                Op::Anchor(kind) => {
                    break 'op anchor::holds(*kind, text.bytes(), at).then_some(at)?;
                }
                Op::Fork(fork) => {
                    self.settle(steps, at)?;
                    return self.fork(fork, inst.pc, at).map(Flow::Jumps);
                }
                Op::LazyRun(run) if run.is_plain => {
                    break 'op self.plain_lazy_run(run, inst.pc, at)?;
                }
                Op::LazyRun(run) => {
                    break 'op self.aside(
                        #[inline(always)]
                        move |machine| machine.lazy_run(run, inst.pc, at),
                    )?;
                }
                Op::Chars(set) => break 'op set.step(text.bytes(), at)?,
                Op::Backreference { group } => break 'op self.backreference(*group, at)?,
                Op::Edge { .. }
                | Op::Branch(_)
                | Op::Repeat(_)
                | Op::LazyRepeat(_)
                | Op::Balanced
                | Op::Atom
                | Op::Union(_) => {
                    self.settle(steps, at)?;
                    return self.run_aside(inst, at).map(Flow::Jumps);
                }
                #[cfg(feature = "regex-syntaxes")]
                Op::Regex(_) => return self.run_aside(inst, at).map(Flow::Jumps),
            };
            if taken >= inst.settled_from { at + taken } else { self.ran(inst, at, taken)? }
        };
        let next = self.finish(inst, end)?;
        Some(if inst.falls_through { Flow::Falls(next.1) } else { Flow::Jumps(next) })
    }

    /// The same for the rarer operations.
    #[inline(always)]
    fn run_aside(&mut self, inst: &Inst, at: usize) -> Option<(Pc, usize)> {
        let next = self.aside(
            #[inline(always)]
            move |machine| {
                let next = match &inst.op {
                    Op::Branch(branch) => machine.branch(branch, inst.pc, at, 0),
                    #[cfg(feature = "regex-syntaxes")]
                    Op::Regex(op) => machine.regex_step(op, inst, at),
                    _ => return machine.context.run_other(inst, inst.pc, at),
                };
                next.map(Next::new)
            },
        );
        next.map(Next::parts)
    }

    #[inline(always)]
    fn settle(&mut self, steps: &mut usize, at: usize) -> Option<()> {
        (*steps <= MOST_UNSETTLED || self.context.charge(std::mem::take(steps), at)).then_some(())
    }

    /// What an instruction does once its operation has come to `end`.
    #[inline(always)]
    fn finish(&mut self, inst: &Inst, end: usize) -> Option<(Pc, usize)> {
        self.context.mark(inst.close, end);
        inst.then.starts(Ahead::new(self.text, end)).then_some((inst.next, end + inst.then.len))
    }

    #[inline(always)]
    fn backreference(&mut self, group: usize, at: usize) -> Option<usize> {
        let text = self.text.bytes();
        let wanted = text.get(self.context.slot(2 * group)..self.context.slot(2 * group + 1));
        let Some(wanted @ [first, more @ ..]) = wanted else {
            // A group that took no part is empty, except in PCRE.
            return (wanted.is_some() || !self.matcher.analysis.tree.is_pcre).then_some(at);
        };
        let here = text.get(at..at + wanted.len()).filter(|here| here[0] == *first)?;
        if !more.is_empty() {
            let same = super::scan::common_prefix(here, wanted);
            self.context.tally_scan(same);
            (same == wanted.len()).then_some(())?;
        }
        Some(at + wanted.len())
    }

    /// Takes the latest choice that is left.
    #[inline(always)]
    fn backtrack(&mut self) -> Option<(Pc, usize)> {
        loop {
            let resumed = match self.context.pop()? {
                Ok(frame) => self.resume(frame),
                Err(next) => Some(next.parts()),
            };
            if resumed.is_some() {
                return resumed;
            }
        }
    }

    /// Takes the frame's next choice, if it has one.
    #[inline(always)]
    fn resume(&mut self, frame: Frame) -> Option<(Pc, usize)> {
        let inst = self.matcher.program.insts.get(frame.pc)?;
        self.context.clear_marks_from(inst.later_slots);
        let end = match &inst.op {
            Op::LazyRun(run) => self.seek_exit(run, frame),
            Op::Fork(fork) => return self.resume_fork(fork, frame),
            Op::Branch(branch) => return self.branch(branch, frame.pc, frame.at, frame.extra),
            #[cfg(feature = "regex-syntaxes")]
            Op::Regex(op) => return self.regex_resume(op, frame),
            other => match other.run() {
                Some(run) => self.give_back(run, frame),
                None => return self.context.resume_other(inst, frame).map(Next::parts),
            },
        };
        self.finish(inst, end?)
    }
}
