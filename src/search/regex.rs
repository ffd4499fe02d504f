//! What a search adds for regular expressions: `\K`, lookaround, undoing, and the memo's rows in loops.

use super::Search;
use super::stack::Frame;
use crate::program::regex::{Loop, RegexOp};
use crate::program::{Inst, Op, Pc};
use crate::syntax::{Kind, NodeId};
use crate::text::utf8;

impl Search<'_> {
    /// Runs an instruction that the machine does not, and gives the position after it.
    #[inline(always)]
    pub(super) fn regex_step(&mut self, op: &RegexOp, inst: &Inst, at: usize) -> Option<usize> {
        match *op {
            RegexOp::Keep => {
                self.trail_write(inst.pc, 0, at);
                let old = std::mem::replace(&mut self.slots[0], at);
                if !self.is_undone_already(0) {
                    self.push(inst.pc, old, 0);
                }
            }
            RegexOp::Look { .. } => self.push(inst.pc, at, 0),
            RegexOp::LookEnd { start, rewinds } => {
                return self.leave_look(start as Pc, (!rewinds).then_some(at));
            }
            _ => return self.back(inst.node, at),
        }
        Some(at)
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
