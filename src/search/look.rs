//! Lookaround that has choices or groups, and atomic groups.
//!
//! Its body is a search of its own, which may succeed many times in one text. So a place that the
//! memo has seen there need not have failed. While a body is searched, the *trail* holds the places
//! on the way that is being tried. If that way reaches the body's end they are *proved*: whoever
//! comes to one again goes straight to the end, and takes the groups that the way set from there on.
//!
//! An atomic group is a lookahead that keeps its end, so its proofs hold that too. In `(?>a*ab)c` on
//! `aaab`, the first start proves that the run leads from 0, 1 and 2 to the end 4. The later starts
//! go straight there.

use super::context::Context;
use super::paged::Paged;
use super::stack::Frame;
use super::{Meter, Search};
use crate::error::ErrorKind;
use crate::program::regex::RegexOp;
use crate::program::{Op, Pc};

#[derive(Debug, Default)]
pub(super) struct Proofs {
    /// Each step with the number of frames under it: going back to one of those drops the step.
    trail: Vec<(Step, usize)>,
    /// For a row of the memo and a position: 0, or the end of its proof's stretch of `writes`.
    tables: Vec<Option<Box<Paged<u32>>>>,
    /// Slots with their last values, in stretches that each start with `BREAK`.
    writes: Vec<(usize, usize)>,
    /// The furthest position that has a proof.
    reach: usize,
    /// The proof that the search has just come to.
    met: Option<u32>,
    /// For each slot, whether the stretch being made has it.
    is_written: Vec<bool>,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Visit { row: usize, first: usize, last: usize },
    Write { slot: usize, value: usize },
}

const BREAK: (usize, usize) = (usize::MAX, 0);

/// In place of a slot, for where an atomic group ended.
const END: usize = usize::MAX - 1;

/// A proof that sets no group.
const BARE: u32 = u32::MAX;

impl Proofs {
    pub fn forget_before(&mut self, floor: usize, meter: &mut Meter) {
        self.tables.iter_mut().flatten().for_each(|table| table.forget_before(floor, meter));
    }

    fn table(&mut self, row: usize, new: Paged<u32>, meter: &mut Meter) -> Option<&mut Paged<u32>> {
        while self.tables.len() <= row {
            meter.push(&mut self.tables, None)?;
        }
        Some(self.tables[row].get_or_insert_with(|| Box::new(new)))
    }
}

impl Search<'_> {
    /// Ends the lookaround that began at `start`. It is atomic: its choices go, and only what undoes
    /// its groups stays. Gives the `end` of an atomic group, or else the position where it began,
    /// unless it is negated and so fails.
    pub(super) fn leave_look(&mut self, start: Pc, end: Option<usize>) -> Option<usize> {
        let insts = &self.matcher.program.insts;
        let top = self.stack.len;
        let (bottom, Frame { at, .. }) = self.innermost_look()?;
        self.stack.len = bottom;
        for index in bottom + 1..top {
            let frame = *self.frame(index)?;
            if self.undoes(frame) && !self.is_undone_already(frame.extra) {
                *self.frame(self.stack.len)? = frame;
                self.stack.len += 1;
            }
        }
        self.tally(top - bottom);
        if self.remembers(start) {
            self.prove_trail(bottom, end, insts[start].in_lookaround)?;
        }
        matches!(insts[start].op, Op::Regex(RegexOp::Look { negated: false, .. }))
            .then_some(end.unwrap_or(at))
    }

    /// The frame of the lookaround that the search is in, with its index.
    fn innermost_look(&mut self) -> Option<(usize, Frame)> {
        let insts = &self.matcher.program.insts;
        (0..self.stack.len).rev().find_map(|index| {
            let frame = *self.frame(index)?;
            matches!(insts[frame.pc].op, Op::Regex(RegexOp::Look { .. })).then_some((index, frame))
        })
    }

    /// Notes positions that the instruction has come to for the first time.
    pub(super) fn trail_visit(&mut self, pc: Pc, row: usize, first: usize, last: usize) {
        self.extend_trail(pc, Step::Visit { row, first, last });
    }

    /// Notes a write to a group, whether or not this search wants the groups: a later one may.
    pub(super) fn trail_write(&mut self, pc: Pc, slot: usize, value: usize) {
        if self.remembers(pc) {
            self.extend_trail(pc, Step::Write { slot, value });
        }
    }

    fn extend_trail(&mut self, pc: Pc, step: Step) {
        let is_inside = self.matcher.program.insts[pc].in_lookaround;
        let Some(memo) = self.scratch.memo.as_mut().filter(|_| is_inside) else { return };
        match (memo.proofs.trail.last_mut(), step) {
            (
                Some((Step::Visit { row, last, .. }, depth)),
                Step::Visit { row: next_row, first, last: next_last },
            ) if (*row, *last + 1, *depth) == (next_row, first, self.stack.len) => {
                *last = next_last
            }
            _ => _ = self.scratch.meter.push(&mut memo.proofs.trail, (step, self.stack.len)),
        }
    }

    /// Drops the steps that came after the frame just taken off the stack.
    #[inline]
    pub(super) fn retrace(&mut self) {
        let Some(memo) = &mut self.scratch.memo else { return };
        while memo.proofs.trail.last().is_some_and(|&(_, depth)| depth > self.stack.len) {
            memo.proofs.trail.pop();
        }
    }

    /// Drops the positions after `end` of the quantifier whose frame was just taken off the stack.
    #[inline]
    pub(super) fn retrace_to(&mut self, end: usize) {
        let Some(memo) = &mut self.scratch.memo else { return };
        while let Some((Step::Visit { first, last, .. }, depth)) = memo.proofs.trail.last_mut() {
            if *depth < self.stack.len {
                break;
            } else if *first <= end {
                *last = end.min(*last);
                break;
            }
            memo.proofs.trail.pop();
        }
    }

    /// The instruction has come to a position again, and fails. If that is proved,
    /// [`Self::follow_proof`] goes on instead of the backtracking.
    pub(super) fn look_for_proof(&mut self, row: usize, at: usize) {
        let Some(memo) = &mut self.scratch.memo else { return };
        let table = memo.proofs.tables.get(row).and_then(Option::as_deref);
        memo.proofs.met = table.map(|table| table.get(at)).filter(|&proof| proof != 0);
    }

    /// The end of the lookaround, if the search has just come to a proof.
    #[inline]
    pub(super) fn follow_proof(&mut self) -> Option<(Pc, usize)> {
        let proof = self.scratch.memo.as_mut()?.proofs.met.take()?;
        self.take_groups_of(proof)
    }

    #[inline(never)]
    fn take_groups_of(&mut self, proof: u32) -> Option<(Pc, usize)> {
        let (_, Frame { pc, mut at, .. }) = self.innermost_look()?;
        let Op::Regex(RegexOp::Look { end, .. }) = self.matcher.program.insts[pc].op else {
            return None;
        };
        let end = end as Pc;
        for index in (0..if proof == BARE { 0 } else { proof as usize }).rev() {
            match self.scratch.memo.as_ref()?.proofs.writes[index] {
                BREAK => break,
                (END, group_end) => at = group_end,
                (slot, value) => self.write_group(end, slot, value),
            }
            self.tally(1);
        }
        Some((end, at))
    }

    /// Proves the steps above the frame at `bottom`. A lookaround around this one inherits the writes.
    fn prove_trail(&mut self, bottom: usize, end: Option<usize>, is_nested: bool) -> Option<()> {
        let (memo, meter) = (self.scratch.memo.as_deref_mut()?, &mut self.scratch.meter);
        let (floor, text_len) = (memo.floor, memo.text_len);
        let proofs = &mut memo.proofs;
        if proofs.reach < self.start && !self.matcher.program.looks_behind {
            proofs.writes.clear();
        }
        proofs.is_written.resize(self.matcher.program.slots, false);
        let (stretch, mut used) = (proofs.writes.len(), proofs.writes.len());
        meter.push(&mut proofs.writes, BREAK)?;
        if let Some(end) = end {
            meter.push(&mut proofs.writes, (END, end))?;
        }
        let first_write = proofs.writes.len();
        while let Some(&(step, _)) = proofs.trail.last().filter(|(_, depth)| *depth > bottom) {
            proofs.trail.pop();
            meter.spend(1);
            match step {
                Step::Write { slot, .. } if proofs.is_written[slot] => {}
                Step::Write { slot, value } => {
                    proofs.is_written[slot] = true;
                    meter.push(&mut proofs.writes, (slot, value))?;
                }
                Step::Visit { row, first, last } => {
                    let proof = match proofs.writes.len() {
                        end if end == stretch + 1 => BARE,
                        end if end >= BARE as usize => {
                            meter.halt(ErrorKind::OutOfMemory);
                            return None;
                        }
                        end => {
                            used = end;
                            end as u32
                        }
                    };
                    let table = proofs.table(row, Paged::new(0, floor, text_len), meter)?;
                    table.fill(first, last, proof, meter)?;
                    proofs.reach = proofs.reach.max(last);
                    meter.spend((last - first) as u64 / 16);
                }
            }
        }
        for &(slot, value) in &proofs.writes[first_write..] {
            proofs.is_written[slot] = false;
            if is_nested {
                meter.push(&mut proofs.trail, (Step::Write { slot, value }, bottom))?;
            }
        }
        proofs.writes.truncate(used);
        Some(())
    }
}
