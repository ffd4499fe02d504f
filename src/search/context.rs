//! What the [machine](super::machine) works on, apart from the text.

use std::num::NonZeroUsize;

use super::stack::Frame;
use crate::program::{Inst, LazyRun, Pc};
use crate::simd::LANES;

/// Keeps an attempt's marks, choices and steps. A [`Search`](super::Search) can do all that a
/// pattern needs. A [first try](super::first_try) costs nothing to set up, and may give up.
pub(super) trait Context {
    /// Does nothing for a slot past the last.
    fn mark(&mut self, slot: u32, at: usize);

    /// Notes that slots before `end` may be marked on a way that a match need not take.
    fn may_mark(&mut self, end: usize);

    fn clear_marks_from(&mut self, first: usize);

    /// One that is not set lies past the text's end.
    fn slot(&self, index: usize) -> usize;

    /// Marks a slot, and leaves a frame that undoes it.
    #[cfg(feature = "regex-syntaxes")]
    fn write(&mut self, pc: Pc, slot: usize, value: usize);

    /// The same for a slot of a group.
    #[cfg(feature = "regex-syntaxes")]
    #[inline(always)]
    fn write_group(&mut self, pc: Pc, slot: usize, value: usize) {
        self.may_mark(slot + 1);
        self.write(pc, slot, value);
    }

    fn push(&mut self, pc: Pc, at: usize, extra: usize);

    fn has_choices(&self) -> bool;

    fn top(&mut self) -> Option<&mut Frame>;

    /// The latest choice. An error gives a place to go on from instead.
    fn pop(&mut self) -> Option<Result<Frame, Next>>;

    /// If this attempt fails, so do those at all starts before `end`.
    fn rule_out_starts(&mut self, end: usize);

    /// Counts steps taken near `at`. False means that the search is stopped: give up at once.
    fn charge(&mut self, steps: usize, at: usize) -> bool;

    /// The same for the last steps of a match.
    #[inline(always)]
    fn accept(&mut self, steps: usize, end: usize) -> bool {
        self.charge(steps, end)
    }

    /// Counts steps, and leaves the verdict to the next [`Self::charge`].
    fn tally(&mut self, steps: usize);

    /// Counts a scan by vector over `bytes`.
    #[inline(always)]
    fn tally_scan(&mut self, bytes: usize) {
        self.tally(bytes / LANES);
    }

    /// Runs an instruction that [needs a search](crate::program::Op::needs_search).
    fn run_other(&mut self, inst: &Inst, pc: Pc, at: usize) -> Option<Next>;

    /// Takes the next choice of such an instruction.
    fn resume_other(&mut self, inst: &Inst, frame: Frame) -> Option<Next>;

    // The rest is for a context that remembers or traces.

    /// `None` if the instruction has failed here before, and else where a run ends first.
    #[inline(always)]
    fn consult_memo(&mut self, _: &Inst, _: usize) -> Option<Option<usize>> {
        Some(None)
    }

    #[inline(always)]
    fn has_memo(&self) -> bool {
        false
    }

    /// The same for a lazy run with no maximum, which gives where it pauses next.
    #[inline(always)]
    fn recall_pause(&mut self, _: &LazyRun, _: Pc, _: usize) -> Option<Option<usize>> {
        Some(None)
    }

    /// Whether to go on after the instruction at this position: not if that was done before.
    #[inline(always)]
    fn first_visit(&mut self, _: Pc, _: usize) -> bool {
        true
    }

    /// A run has given back all after this position.
    #[inline(always)]
    fn gave_back(&mut self, _: usize) {}

    #[inline(always)]
    fn note_failure(&mut self, _: Pc, _: usize) {}
}

/// An instruction and a position. That is stored plus one, so that an `Option` of both comes back
/// in two registers.
pub(super) struct Next(Pc, NonZeroUsize);

impl Next {
    #[inline(always)]
    pub fn new((pc, at): (Pc, usize)) -> Self {
        Self(pc, NonZeroUsize::new(at.wrapping_add(1)).unwrap_or(NonZeroUsize::MAX))
    }

    #[inline(always)]
    pub fn parts(self) -> (Pc, usize) {
        (self.0, self.1.get() - 1)
    }
}
