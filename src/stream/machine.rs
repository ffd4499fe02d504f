//! A backtracker that can wait for more text.
//!
//! All its state is in [`Machine`], none on the call stack. An instruction that needs a byte past
//! the end notes how far it came, and runs again when there is more. So nothing that it learns
//! depends on where the text was cut.

use super::account::{Account, refused};
use super::memo::Memo;
use super::program::{Op, Pc, Program, Side, Then};
use crate::error::Error;
use crate::search::{LastMatch, Matcher, Slots};
use crate::syntax::Kind;

pub(super) enum Outcome {
    Match { end: usize },
    Fail,
    Undecided,
}

/// What comes after an instruction.
pub(super) enum Step {
    Next,
    Goto(Pc),
    Fail,
    Wait,
}

/// A choice left by the instruction at `pc`: `extra` is where to go on, or the next side of a
/// branch. With [`Frame::UNDO`] it is a slot, and `at` its old value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub pc: Pc,
    pub at: usize,
    pub extra: usize,
}

impl Frame {
    const UNDO: Pc = Pc::MAX;
}

#[derive(Debug)]
pub(super) struct Machine {
    pc: Pc,
    pub at: usize,
    /// How much of a literal or a backreference had matched when it had to wait.
    pub matched: usize,
    pub slots: Slots,
    pub frames: Vec<Frame>,
    /// The places that loops and pairs have passed, which will learn where those end.
    pub trail: Vec<(Pc, usize)>,
    /// There is none until the work is out of proportion to the text.
    pub memo: Option<Box<Memo>>,
    /// The steps taken in this window.
    pub work: u64,
    pub last_match: LastMatch,
}

/// A machine at work on the text so far.
pub(super) struct Run<'a, 'b> {
    pub machine: &'a mut Machine,
    pub matcher: &'a Matcher,
    pub program: &'a Program,
    pub text: &'a [u8],
    pub account: &'a mut Account<'b>,
}

/// The steps between two looks at the budget.
const INTERVAL: usize = 256;

impl Machine {
    pub fn new(program: &Program) -> Self {
        let (slots, frames, trail) = (Slots::new(program.slots), Vec::new(), Vec::new());
        Self {
            pc: 0,
            at: 0,
            matched: 0,
            slots,
            frames,
            trail,
            memo: None,
            work: 0,
            last_match: LastMatch::none_before(0),
        }
    }

    /// Sets out on an attempt, at an instruction outside any loop.
    pub fn begin(&mut self, pc: Pc, at: usize) {
        (self.pc, self.at, self.matched) = (pc, at, 0);
        self.trail.clear();
        for frame in self.frames.drain(..).filter(|frame| frame.pc == Frame::UNDO) {
            self.slots[frame.extra] = Slots::UNSET;
        }
    }

    fn memory(&self) -> usize {
        let remembered = self.memo.as_ref().map_or(0, |memo| memo.memory());
        size_of_val(&self.frames[..]) + size_of_val(&self.trail[..]) + remembered
    }
}

impl Run<'_, '_> {
    /// Goes on with the attempt.
    pub fn resume(&mut self) -> Result<Outcome, Error> {
        let (mut since, mut pc) = (*self.account.steps, self.machine.pc);
        let outcome = loop {
            self.account.charge(1);
            if *self.account.steps - since > INTERVAL as u64 {
                self.checkpoint(&mut since)?;
            }
            let op = &self.program.insts[pc].op;
            if matches!(op, Op::Match) {
                let end = self.machine.at;
                self.machine.memo.iter_mut().for_each(|memo| memo.reopen(end));
                break Outcome::Match { end };
            }
            pc = match self.step(op, pc)? {
                Step::Next => pc + 1,
                Step::Goto(target) => target,
                Step::Wait => break Outcome::Undecided,
                Step::Fail => match self.backtrack() {
                    Some(target) => target,
                    None => break Outcome::Fail,
                },
            };
        };
        self.machine.pc = pc;
        self.checkpoint(&mut since).map(|()| outcome)
    }

    fn checkpoint(&mut self, since: &mut u64) -> Result<(), Error> {
        /// More steps than this for each byte are no longer ordinary work.
        const ORDINARY: u64 = 24;

        let machine = &mut *self.machine;
        machine.work += *self.account.steps - std::mem::replace(since, *self.account.steps);
        let forced = self.matcher.tuning.remember_after.map(u64::from);
        if machine.work > forced.unwrap_or(ORDINARY * (self.text.len() as u64 + 64)) {
            machine.memo.get_or_insert_default().make_room(INTERVAL + machine.trail.len())?;
        }
        // What is large grows here, where that can fail.
        if machine.frames.len() + machine.trail.len() > INTERVAL {
            machine.frames.try_reserve(INTERVAL + self.program.slots).map_err(refused)?;
            machine.trail.try_reserve(INTERVAL).map_err(refused)?;
        }
        self.account.check(machine.memory())
    }

    #[inline]
    fn step(&mut self, op: &Op, pc: Pc) -> Result<Step, Error> {
        let (at, loops) = (self.machine.at, &self.program.loops);
        Ok(match *op {
            Op::Byte(ref set) => match self.text.get(at) {
                Some(&byte) => self.go_to(set.contains(byte).then_some(at + 1)),
                None => Step::Wait,
            },
            Op::Leaf(id) => self.leaf(id)?,
            Op::LeafBehind(id) => self.leaf_behind(id)?,
            Op::Skip(width) if width > self.text.len() - at => Step::Wait,
            Op::Skip(width) => self.go_to(Some(at + width)),
            Op::Save(slot) => {
                self.write(slot, at);
                Step::Next
            }
            Op::Jump(target) => Step::Goto(target),
            Op::Join if self.first_visit(pc) => Step::Next,
            Op::Join | Op::Fail | Op::Match => Step::Fail,
            Op::Branch(ref sides) => self.branch(sides, pc, 0).map_or(Step::Fail, Step::Goto),
            Op::Try(otherwise) => {
                self.push(pc, otherwise);
                Step::Next
            }
            Op::Commit { choice, then } => self.commit(choice, then),
            Op::FirstSide(registers) => {
                self.machine.slots[registers..registers + 2].fill(at);
                Step::Next
            }
            Op::NextSide(registers) | Op::LastSide(registers) => {
                let slots = &mut self.machine.slots;
                slots[registers + 1] = slots[registers + 1].max(at);
                self.machine.at = slots[registers + usize::from(matches!(op, Op::LastSide(_)))];
                Step::Next
            }
            Op::Enter(index) => self.enter(&loops[index]),
            Op::Fork(index) => self.fork(&loops[index]),
            Op::Begin(index) => self.begin(&loops[index]),
            Op::Again(index) => self.again(&loops[index]),
            Op::EnterPossessive(index) => self.enter_possessive(&loops[index]),
            Op::TryRepetition(index) => self.try_repetition(&loops[index]),
            Op::EndRepetition(index) => self.end_repetition(&loops[index]),
            Op::LeavePossessive(index) => self.leave_possessive(&loops[index]),
            Op::Seek(ref starts) => self.seek(starts),
            Op::Opened { pair, exit, innermost, is_pure } => {
                self.opened(pair, exit, innermost, is_pure)
            }
            Op::Closed { pair, exit } => self.closed(pair, exit),
            Op::NoToken(pair) => self.no_token(pair),
        })
    }

    /// Goes on at this position, if there is one.
    #[inline]
    pub fn go_to(&mut self, end: Option<usize>) -> Step {
        let Some(end) = end else { return Step::Fail };
        self.machine.at = end;
        Step::Next
    }

    #[inline]
    pub fn push(&mut self, pc: Pc, extra: usize) {
        self.machine.frames.push(Frame { pc, at: self.machine.at, extra });
    }

    /// Sets a slot until the machine backtracks.
    pub fn write(&mut self, slot: usize, value: usize) {
        let old = std::mem::replace(&mut self.machine.slots[slot], value);
        if old != value {
            self.machine.frames.push(Frame { pc: Frame::UNDO, at: old, extra: slot });
        }
    }

    /// Takes the latest choice that is left.
    fn backtrack(&mut self) -> Option<Pc> {
        loop {
            let Frame { pc, at, extra } = self.machine.frames.pop()?;
            let Some(inst) = self.program.insts.get(pc) else {
                self.machine.slots[extra] = at;
                continue;
            };
            self.machine.at = at;
            let Op::Branch(sides) = &inst.op else { return Some(extra) };
            if let Some(side) = self.branch(sides, pc, extra) {
                return Some(side);
            }
        }
    }

    /// The first side from `from` on that the text so far does not rule out.
    fn branch(&mut self, sides: &[Side], pc: Pc, from: usize) -> Option<Pc> {
        let rest = &self.text[self.machine.at..];
        let may_start = |side: &Side| {
            rest.first().is_none_or(|&byte| side.admits.contains(byte))
                && side.literal.is_none_or(|id| match &self.matcher.analysis.tree[id] {
                    Kind::Literal { bytes, .. } => {
                        bytes.iter().zip(rest).take(8).all(|(a, b)| a.eq_ignore_ascii_case(b))
                    }
                    _ => true,
                })
        };
        let skipped = sides[from..].iter().take_while(|side| !may_start(side)).count();
        self.account.charge(skipped / 64);
        let side = sides.get(from + skipped)?;
        self.push(pc, from + skipped + 1);
        Some(side.pc)
    }

    fn commit(&mut self, choice: Pc, then: Then) -> Step {
        let frames = &mut self.machine.frames;
        let Some(bottom) = frames.iter().rposition(|frame| frame.pc == choice) else {
            unreachable!("a commit comes after its choice")
        };
        let began = frames[bottom].at;
        if then == Then::InsistOnProgress && began == self.machine.at {
            return Step::Fail;
        }
        let mut kept = bottom;
        for index in bottom + 1..frames.len() {
            frames[kept] = frames[index];
            kept += usize::from(frames[index].pc == Frame::UNDO);
        }
        frames.truncate(kept);
        if then == Then::Rewind {
            self.machine.at = began;
        }
        Step::Next
    }
}
