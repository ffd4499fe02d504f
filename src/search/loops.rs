//! The instructions of a regular expression's counted loops, and of the groups inside loops.
//!
//! These may run many times in one attempt, so a write to a slot leaves a frame that undoes it.

use super::Slots;
use super::context::{Context, Next};
use super::machine::Machine;
use super::stack::Frame;
use crate::program::regex::{Loop, RegexOp};
use crate::program::{Inst, Pc};
use crate::simd::Simd;

impl<S: Simd, C: Context> Machine<'_, S, C> {
    /// Runs the instruction, and gives the next one with its position.
    #[inline(always)]
    pub(super) fn regex_step(
        &mut self,
        op: &RegexOp,
        inst: &Inst,
        at: usize,
    ) -> Option<(Pc, usize)> {
        let (loops, pc) = (&self.matcher.program.loops, inst.pc);
        match *op {
            RegexOp::Save(slot) => self.context.write_group(pc, slot, at),
            RegexOp::Clear(ref groups) => {
                let slots = 2 * groups.start as usize..2 * groups.end as usize;
                self.context.tally(slots.len() / 2);
                slots.for_each(|slot| self.context.write_group(pc, slot, Slots::UNSET));
            }
            RegexOp::Enter(index) => match loops[index] {
                Loop { counter: Some(counter), .. } => self.context.write(pc, counter, 0),
                Loop { count, body, .. } if count.min > 0 => return Some((body, at)),
                _ => {}
            },
            RegexOp::Fork(index) => return self.loop_fork(&loops[index], at),
            RegexOp::Begin(register) => self.context.write(pc, register, at),
            RegexOp::Again(index) => return self.again(&loops[index], inst, at),
            _ => return self.context.run_other(inst, pc, at).map(Next::parts),
        }
        Some((inst.next, at))
    }

    #[inline(always)]
    pub(super) fn regex_resume(&mut self, op: &RegexOp, frame: Frame) -> Option<(Pc, usize)> {
        match *op {
            RegexOp::Fork(_) => Some((frame.extra, frame.at)),
            RegexOp::Look { negated, end } => {
                negated.then(|| (self.matcher.program.insts[end as usize].next, frame.at))
            }
            _ => {
                self.context.mark(frame.extra as u32, frame.at);
                None
            }
        }
    }

    #[inline(always)]
    fn loop_fork(&mut self, the_loop: &Loop, at: usize) -> Option<(Pc, usize)> {
        let &Loop { count, lazy, fork, body, .. } = the_loop;
        let exit = self.matcher.program.insts[fork].next;
        (self.context.charge(4, at) && self.context.first_visit(fork, at)).then_some(())?;
        let done = the_loop.counter.map_or(count.min, |counter| self.context.slot(counter));
        let next = self.text.bytes().get(at);
        let enters = done < count.max && next.is_none_or(|&byte| the_loop.enters.contains(byte));
        let exits = done >= count.min && next.is_none_or(|&byte| the_loop.exits.contains(byte));
        let (body, exit) = (enters.then_some(body), exits.then_some(exit));
        let (first, second) = if lazy { (exit, body) } else { (body, exit) };
        if let (Some(_), Some(second)) = (first, second) {
            self.context.push(fork, at, second);
        }
        Some((first.or(second)?, at))
    }

    #[inline(always)]
    fn again(&mut self, the_loop: &Loop, inst: &Inst, at: usize) -> Option<(Pc, usize)> {
        let &Loop { count, counter, began, fork, .. } = the_loop;
        let done = counter.map_or(count.min, |counter| self.context.slot(counter));
        if the_loop.heeds_empty_after(done)
            && began.is_some_and(|began| self.context.slot(began) == at)
        {
            return the_loop.ends_when_empty.then_some((inst.next, at));
        }
        match counter {
            None if count.max == 1 => return Some((inst.next, at)),
            // Past the minimum of an unbounded loop, all counts behave alike.
            Some(counter) if done < count.largest() => {
                self.context.write(inst.pc, counter, done + 1)
            }
            _ => {}
        }
        Some((fork, at))
    }
}
