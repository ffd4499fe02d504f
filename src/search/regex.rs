//! The instructions that only regular expressions use.
//!
//! These may run many times in one attempt, so a write to a slot leaves a frame that undoes it.

use super::context::Context;
use super::stack::Frame;
use super::{Search, Slots};
use crate::program::regex::{Loop, RegexOp};
use crate::program::{Inst, Op, Pc};
use crate::syntax::{Kind, NodeId};
use crate::text::utf8;

impl Search<'_> {
    /// Runs the instruction, and gives the next one with its position.
    #[inline(always)]
    pub(super) fn regex_step(
        &mut self,
        op: &RegexOp,
        inst: &Inst,
        pc: Pc,
        at: usize,
    ) -> Option<(Pc, usize)> {
        let program = &self.matcher.program;
        match *op {
            RegexOp::Save(slot) => self.write_group(pc, slot, at),
            RegexOp::Keep => {
                self.trail_write(pc, 0, at);
                let old = std::mem::replace(&mut self.slots[0], at);
                if !self.is_undone_already(0) {
                    self.push(pc, old, 0);
                }
            }
            RegexOp::Clear(ref groups) => {
                let slots = 2 * groups.start as usize..2 * groups.end as usize;
                self.tally(slots.len());
                slots.for_each(|slot| self.write_group(pc, slot, Slots::UNSET));
            }
            RegexOp::Enter(index) => match program.loops[index] {
                Loop { counter: Some(counter), .. } => self.write(pc, counter, 0),
                Loop { count, body, .. } if count.min > 0 => return Some((body, at)),
                _ => {}
            },
            RegexOp::Fork(index) => return self.loop_fork(&program.loops[index], at),
            RegexOp::Begin(register) => self.write(pc, register, at),
            RegexOp::Again(index) => return self.again(&program.loops[index], inst, pc, at),
            RegexOp::Look { .. } => self.push(pc, at, 0),
            RegexOp::LookEnd { start, rewinds } => {
                return Some((inst.next, self.leave_look(start as Pc, (!rewinds).then_some(at))?));
            }
            RegexOp::Back => return Some((inst.next, self.back(inst.node, at)?)),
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
                self.slots[frame.extra] = frame.at;
                None
            }
        }
    }

    pub(super) fn write_group(&mut self, pc: Pc, slot: usize, value: usize) {
        self.trail_write(pc, slot, value);
        self.may_mark(slot + 1);
        self.write(pc, slot, value);
    }

    #[inline(always)]
    fn write(&mut self, pc: Pc, slot: usize, value: usize) {
        let Some(old) = self.slots.get_mut(slot).map(|slot| std::mem::replace(slot, value)) else {
            return;
        };
        if old != value && self.stack.len > 0 && !self.is_undone_already(slot) {
            self.push(pc, old, slot);
        }
    }

    /// Whether a frame since the last choice restores the slot. So a loop that leaves no choice
    /// keeps nothing for its repetitions.
    pub(super) fn is_undone_already(&mut self, slot: usize) -> bool {
        /// Enough for a loop that sets a hundred groups.
        const FURTHEST: usize = 256;
        /// Up to here a frame costs less than the look for one.
        const FEW: usize = 64;

        let top = self.stack.len;
        if top < FEW {
            return false;
        }
        for index in (top.saturating_sub(FURTHEST)..top).rev() {
            self.tally(usize::from(index % 8 == 7));
            match self.frame(index).copied().filter(|&frame| self.undoes(frame)) {
                Some(frame) if frame.extra == slot => return true,
                Some(_) => {}
                None => break,
            }
        }
        false
    }

    /// Whether the frame undoes a write, and is no choice.
    pub(super) fn undoes(&self, frame: Frame) -> bool {
        matches!(
            &self.matcher.program.insts[frame.pc].op,
            Op::Regex(op) if !matches!(op, RegexOp::Fork(_) | RegexOp::Look { .. })
        )
    }

    fn loop_fork(&mut self, the_loop: &Loop, at: usize) -> Option<(Pc, usize)> {
        let &Loop { count, lazy, fork, body, .. } = the_loop;
        let exit = self.matcher.program.insts[fork].next;
        (self.charge(4, at) && self.first_visit(fork, at)).then_some(())?;
        let done = the_loop.counter.map_or(count.min, |counter| self.slots[counter]);
        let next = self.text.get(at);
        let enters = done < count.max && next.is_none_or(|&byte| the_loop.enters.contains(byte));
        let exits = done >= count.min && next.is_none_or(|&byte| the_loop.exits.contains(byte));
        let (body, exit) = (enters.then_some(body), exits.then_some(exit));
        let (first, second) = if lazy { (exit, body) } else { (body, exit) };
        if let (Some(_), Some(second)) = (first, second) {
            self.push(fork, at, second);
        }
        Some((first.or(second)?, at))
    }

    fn again(&mut self, the_loop: &Loop, inst: &Inst, pc: Pc, at: usize) -> Option<(Pc, usize)> {
        let &Loop { count, counter, began, fork, .. } = the_loop;
        let done = counter.map_or(count.min, |counter| self.slots[counter]);
        if the_loop.heeds_empty_after(done) && began.is_some_and(|began| self.slots[began] == at) {
            return the_loop.ends_when_empty.then_some((inst.next, at));
        }
        match counter {
            None if count.max == 1 => return Some((inst.next, at)),
            // Past the minimum of an unbounded loop, all counts behave alike.
            Some(counter) if done < count.largest() => self.write(pc, counter, done + 1),
            _ => {}
        }
        Some((fork, at))
    }

    /// Where the node starts if it is to end at `at`. It is one with no choice of length.
    fn back(&mut self, id: NodeId, at: usize) -> Option<usize> {
        let analysis = &self.matcher.analysis;
        let characters = match analysis.tree[id] {
            Kind::Chars(_) => 1,
            Kind::Backreference { group, fold: true } if analysis.tree.folds_characters() => {
                bstr::ByteSlice::chars(self.captured(group)?).count()
            }
            ref other => {
                let length = match *other {
                    Kind::Backreference { group, .. } => self.captured(group)?.len(),
                    _ => analysis.facts[id].min_len,
                };
                return at.checked_sub(length).filter(|&start| self.atom(id, start) == Some(at));
            }
        };
        self.tally(characters);
        let start = (0..characters)
            .try_fold(at, |at, _| Some(utf8::floor(self.text, at.checked_sub(1)?)))?;
        (self.atom(id, start) == Some(at)).then_some(start)
    }

    /// The memo's row for an instruction. Inside loops, what happens next also depends on their
    /// counts, and on whether a repetition has yet to consume. States that behave alike must share
    /// a row, or each nested `+` would double the rows.
    #[inline]
    pub(super) fn row(&mut self, pc: Pc, plain_row: usize, at: usize) -> usize {
        match self.matcher.program.insts[pc].within {
            None => plain_row,
            within => self.row_in_loops(pc, plain_row, at, within).unwrap_or(plain_row),
        }
    }

    fn row_in_loops(
        &mut self,
        pc: Pc,
        plain_row: usize,
        at: usize,
        mut within: Option<u32>,
    ) -> Option<usize> {
        const ROW_BYTES: usize = 200;

        let memo = self.scratch.memo.as_mut()?;
        memo.key.clear();
        memo.key.push(plain_row);
        let mut must_consume = false;
        while let Some(index) = within {
            let the_loop = &self.matcher.program.loops[index as usize];
            let &Loop { count, counter, began, fork, .. } = the_loop;
            let done = counter.map_or(count.min, |counter| self.slots[counter]);
            let is_empty = pc != fork && began.is_some_and(|began| self.slots[began] == at);
            // Once the innermost repetition that must consume does, all around it have too.
            let matters = is_empty && the_loop.heeds_empty_after(done) && !must_consume;
            must_consume |= matters && !the_loop.ends_when_empty;
            let done_at_fork = (done + usize::from(pc != fork)).min(count.largest());
            memo.key.push(2 * done_at_fork + usize::from(matters));
            within = the_loop.within;
        }
        let depth = memo.key.len();
        self.tally(depth);
        let memo = self.scratch.memo.as_mut()?;
        if let Some(&row) = memo.rows_in_loops.get(&memo.key) {
            return Some(row);
        }
        self.scratch.meter.reserve(ROW_BYTES + size_of_val(&memo.key[..])).then_some(())?;
        memo.add_row(&mut self.scratch.meter)
    }
}
