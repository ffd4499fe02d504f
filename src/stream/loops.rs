//! Quantifiers and balanced pairs, in the machine that can wait.

use super::machine::{Run, Step};
use super::program::{Loop, Pc};
use super::scan;
use crate::search::Slots;
use crate::simd::LANES;
use crate::text::ByteSet;

/// A loop that takes all it can is remembered once in this many bytes.
const BLOCK: usize = 32;

// Loops that give back.
impl Run<'_, '_> {
    pub(super) fn enter(&mut self, the_loop: &Loop) -> Step {
        self.write(the_loop.counter, 0);
        Step::Next
    }

    pub(super) fn fork(&mut self, the_loop: &Loop) -> Step {
        let &Loop { count, head, exit, is_lazy, .. } = the_loop;
        let done = self.machine.slots[the_loop.counter];
        if count.is_unbounded() && done >= count.min && !self.remembers(head) {
            self.skip_to(&the_loop.pause, self.text.len());
        }
        let next = self.text.get(self.machine.at);
        // The body would wait too, but with a choice left that the next byte may rule out.
        if next.is_none() && !is_lazy && the_loop.consumes && done < count.max {
            return Step::Wait;
        } else if !self.first_visit(head) {
            return Step::Fail;
        }
        let enters = done < count.max && next.is_none_or(|&byte| the_loop.enters.contains(byte));
        let exits = done >= count.min && next.is_none_or(|&byte| the_loop.exits.contains(byte));
        let (body, exit) = (enters.then_some(head + 1), exits.then_some(exit));
        let (first, second) = if is_lazy { (exit, body) } else { (body, exit) };
        if let (Some(_), Some(second)) = (first, second) {
            self.push(head, second);
        }
        first.or(second).map_or(Step::Fail, Step::Goto)
    }

    pub(super) fn begin(&mut self, the_loop: &Loop) -> Step {
        let (count, done) = (the_loop.count, self.machine.slots[the_loop.counter]);
        // Past the minimum of an unbounded loop, all counts behave alike.
        self.write(the_loop.counter, count.largest().min(done + 1));
        if !the_loop.consumes {
            let heeds_empty = match the_loop.is_pcre {
                true => count.is_unbounded() && done + 1 >= count.min,
                false => done >= count.min,
            };
            let began = if heeds_empty { self.machine.at } else { Slots::UNSET };
            self.write(the_loop.place, began);
        }
        self.account.charge(the_loop.groups.len());
        the_loop.groups.clone().for_each(|slot| self.write(slot, Slots::UNSET));
        Step::Next
    }

    pub(super) fn again(&mut self, the_loop: &Loop) -> Step {
        let is_empty = self.machine.slots[the_loop.place] == self.machine.at;
        match (is_empty, the_loop.is_pcre) {
            (false, _) => Step::Goto(the_loop.head),
            (true, false) => Step::Fail,
            (true, true) => Step::Goto(the_loop.exit),
        }
    }

    /// Moves to the first of these bytes, or to `limit`, and says how far that is.
    fn skip_to(&mut self, stop: &ByteSet, limit: usize) -> usize {
        let from = self.machine.at;
        if from < limit && !stop.contains(self.text[from]) {
            self.machine.at = scan::find(self.matcher.tuning.level, stop, self.text, from..limit);
            self.account.charge((self.machine.at - from) / LANES);
        }
        self.machine.at - from
    }
}

// Loops that take all they can. The machine never backtracks into one, so their registers need no
// undoing.
impl Run<'_, '_> {
    pub(super) fn enter_possessive(&mut self, the_loop: &Loop) -> Step {
        self.machine.slots[the_loop.counter] = 0;
        self.machine.slots[the_loop.place] = self.machine.at / BLOCK;
        Step::Next
    }

    pub(super) fn try_repetition(&mut self, the_loop: &Loop) -> Step {
        let &Loop { count, head, exit, counter, place, .. } = the_loop;
        let machine = &mut *self.machine;
        let (at, done) = (machine.at, machine.slots[counter]);
        let mut limit = self.text.len().min(at.saturating_add(count.max - done));
        if let Some(memo) =
            machine.memo.as_ref().filter(|_| count.is_unbounded() && the_loop.is_pure)
        {
            limit = limit.min((at / BLOCK + 1) * BLOCK);
            if done >= count.min && machine.slots[place] != at / BLOCK {
                if let Some(end) = memo.end(head, at) {
                    machine.at = end;
                    return Step::Goto(exit);
                }
                machine.slots[place] = at / BLOCK;
                machine.trail.push((head, at));
            }
        }
        let skipped = self.skip_to(&the_loop.pause, limit);
        self.machine.slots[counter] += skipped;
        match self.text.get(at) {
            _ if skipped > 0 => Step::Goto(head),
            _ if done == count.max => Step::Goto(exit),
            None => Step::Wait,
            Some(&byte) if !the_loop.enters.contains(byte) => Step::Goto(exit),
            Some(_) => {
                self.push(head, exit);
                Step::Next
            }
        }
    }

    /// An atomic body leaves no choice, so the loop's own is the latest.
    pub(super) fn end_repetition(&mut self, the_loop: &Loop) -> Step {
        let began = self.machine.frames.pop().map(|frame| frame.at);
        let done = &mut self.machine.slots[the_loop.counter];
        if began == Some(self.machine.at) {
            *done = the_loop.count.min;
            return Step::Goto(the_loop.exit);
        }
        *done += 1;
        Step::Goto(the_loop.head)
    }

    pub(super) fn leave_possessive(&mut self, the_loop: &Loop) -> Step {
        while self.is_inside(the_loop.head) {
            self.end_latest();
        }
        let is_enough = self.machine.slots[the_loop.counter] >= the_loop.count.min;
        if is_enough { Step::Next } else { Step::Fail }
    }
}

// Balanced pairs. The trail has the inside of each level that is open.
impl Run<'_, '_> {
    pub(super) fn seek(&mut self, starts: &ByteSet) -> Step {
        self.skip_to(starts, self.text.len());
        if self.machine.at < self.text.len() { Step::Next } else { Step::Wait }
    }

    pub(super) fn opened(&mut self, pair: Pc, exit: Pc, innermost: bool, is_pure: bool) -> Step {
        if innermost && self.is_inside(pair) {
            self.machine.trail.pop();
            return Step::Fail;
        }
        let memo = self.machine.memo.as_ref().filter(|_| is_pure);
        match memo.and_then(|memo| memo.end(pair, self.machine.at)) {
            Some(end) => {
                self.machine.at = end;
                Step::Goto(if self.is_inside(pair) { pair } else { exit })
            }
            None => {
                self.machine.trail.push((pair, self.machine.at));
                Step::Goto(pair)
            }
        }
    }

    pub(super) fn closed(&mut self, pair: Pc, exit: Pc) -> Step {
        self.end_latest();
        Step::Goto(if self.is_inside(pair) { pair } else { exit })
    }

    pub(super) fn no_token(&mut self, pair: Pc) -> Step {
        if !self.is_inside(pair) {
            return Step::Fail;
        }
        self.machine.at += 1;
        Step::Goto(pair)
    }

    fn is_inside(&self, owner: Pc) -> bool {
        self.machine.trail.last().is_some_and(|&(pc, _)| pc == owner)
    }

    /// What the trail has last ends here.
    fn end_latest(&mut self) {
        let machine = &mut *self.machine;
        if let (Some((owner, from)), Some(memo)) = (machine.trail.pop(), &mut machine.memo) {
            memo.note_end(owner, from, machine.at);
        }
    }
}
