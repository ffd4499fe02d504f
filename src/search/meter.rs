//! Counts steps and memory, stops a search at its budget, and decides when to start remembering.

use super::{Cancel, Memo, Search};
use crate::error::ErrorKind;
use crate::simd::LANES;
use crate::tuning::Shortcut;

/// The steps between two looks at the budget and the cancellation flag.
const INTERVAL: u64 = 1 << 14;

/// How much a search may use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub steps: u64,
    pub memory: usize,
}

impl Allowance {
    pub const UNLIMITED: Self = Self { steps: u64::MAX, memory: usize::MAX };
}

#[derive(Debug)]
pub(crate) struct Meter {
    /// Steps until the next checkpoint; negative once that is due, and once halted.
    fuel: i64,
    /// The steps spent by the time `fuel` is 0.
    granted: i64,
    /// All the steps, and what is left of the memory.
    allowance: Allowance,
    /// The furthest position at which steps were charged.
    reach: usize,
    halt: Option<ErrorKind>,
}

/// When a checkpoint may break an attempt off, so that the automaton can take over.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Interruption {
    Never,
    IfSlow,
    AtCheckpoint,
    /// It has happened, and no result since means anything.
    Happened,
}

impl Meter {
    #[inline]
    pub(super) fn new(allowance: Allowance, first_checkpoint: Option<u32>) -> Self {
        let fuel = first_checkpoint.map_or(INTERVAL, u64::from).min(allowance.steps) as i64;
        // Setting out is a step.
        Self { fuel: fuel - 1, granted: fuel, allowance, reach: 0, halt: None }
    }

    #[inline]
    pub fn steps(&self) -> u64 {
        (self.granted - self.fuel) as u64
    }

    #[inline]
    pub fn reach(&self) -> usize {
        self.reach
    }

    /// Why the search stopped, if it did. No result after that means anything.
    #[inline]
    pub fn halted(&self) -> Option<ErrorKind> {
        self.halt
    }

    pub fn halt(&mut self, cause: ErrorKind) {
        self.halt.get_or_insert(cause);
        self.grant(-1);
    }

    /// Brings the next checkpoint forward.
    #[inline]
    pub fn check_within(&mut self, steps: u32) {
        self.grant(self.fuel.min(steps.into()));
    }

    #[cold]
    fn refuel(&mut self, cancel: Option<&Cancel>) -> bool {
        if cancel.is_some_and(Cancel::is_due) {
            self.halt(ErrorKind::Cancelled);
        }
        match self.allowance.steps.checked_sub(self.steps()) {
            Some(left) if self.halt.is_none() => self.grant(left.min(INTERVAL) as i64),
            _ => self.halt(ErrorKind::OutOfSteps),
        }
        self.halt.is_none()
    }

    fn grant(&mut self, fuel: i64) {
        self.granted += fuel - self.fuel;
        self.fuel = fuel;
    }

    #[inline]
    pub fn left(&self) -> Allowance {
        Allowance { steps: self.allowance.steps.saturating_sub(self.steps()), ..self.allowance }
    }

    /// Counts steps that another meter has allowed.
    #[inline]
    pub fn spend(&mut self, steps: u64) {
        self.fuel -= steps as i64;
    }

    /// The same for steps that reached this position.
    #[inline(always)]
    pub fn spend_up_to(&mut self, steps: u64, at: usize) {
        self.spend(steps);
        self.reach = self.reach.max(at);
    }

    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.fuel < 0
    }

    /// Takes memory from the allowance, or halts.
    pub fn reserve(&mut self, bytes: usize) -> bool {
        match self.allowance.memory.checked_sub(bytes) {
            Some(left) => self.allowance.memory = left,
            None => self.halt(ErrorKind::OutOfMemory),
        }
        self.halt.is_none()
    }

    pub(super) fn release(&mut self, bytes: usize) {
        self.allowance.memory = self.allowance.memory.saturating_add(bytes);
    }
}

impl Search<'_> {
    /// Counts steps taken near `at`. False means that the search is stopped: give up at once.
    #[inline(always)]
    pub fn charge(&mut self, steps: usize, at: usize) -> bool {
        let meter = &mut self.scratch.meter;
        meter.fuel -= steps as i64;
        meter.reach = meter.reach.max(at);
        meter.fuel >= 0 || self.checkpoint()
    }

    /// [`Self::charge`] for a search that runs no matcher, and so has nothing to remember.
    #[inline(always)]
    pub fn charge_directly(&mut self, steps: usize) -> bool {
        self.tally(steps);
        self.scratch.meter.fuel >= 0 || self.scratch.meter.refuel(self.cancel)
    }

    /// Counts steps, and leaves the verdict to the next [`Self::charge`].
    #[inline(always)]
    pub fn tally(&mut self, steps: usize) {
        self.scratch.meter.fuel -= steps as i64;
    }

    /// Counts a scan by vector over `bytes`.
    #[inline(always)]
    pub fn tally_scan(&mut self, bytes: usize) {
        self.tally(bytes / LANES);
    }

    #[inline(always)]
    pub fn is_stopped(&self) -> bool {
        self.scratch.meter.halt.is_some() || self.interruption == Interruption::Happened
    }

    #[cold]
    #[inline(never)]
    fn checkpoint(&mut self) -> bool {
        if !self.scratch.meter.refuel(self.cancel) {
            return false;
        }
        // The memo would take what an unfinished attempt has tried for failures.
        if self.scratch.memo.is_none() && self.is_due_for_interruption() {
            self.interruption = Interruption::Happened;
            self.scratch.meter.grant(-1);
            return false;
        }
        if self.scratch.memo.is_none() && self.work_is_disproportionate() {
            let text = self.uncut.unwrap_or(self.text);
            self.scratch.memo = Memo::new(self.matcher, text.len(), &mut self.scratch.meter);
            self.is_careful = true;
        }
        if let Some(memo) =
            self.scratch.memo.as_mut().filter(|_| !self.matcher.program.looks_behind)
        {
            memo.forget_before(self.start, &mut self.scratch.meter);
        }
        self.scratch.meter.halt.is_none()
    }

    fn is_due_for_interruption(&self) -> bool {
        /// The automaton takes about half a step for a byte.
        const SLOW: u64 = 4;

        match self.interruption {
            Interruption::Never => false,
            Interruption::IfSlow if !self.matcher.tuning.allows(Shortcut::Automaton) => false,
            Interruption::IfSlow => {
                self.scratch.meter.steps() > SLOW * self.walked() + self.passes()
                    || self.work_is_disproportionate()
            }
            Interruption::AtCheckpoint | Interruption::Happened => true,
        }
    }

    /// Ordinary work is a few steps for each instruction at each start, a few for each byte that an
    /// attempt walks, and a few vector passes over the text. All three are linear.
    fn work_is_disproportionate(&self) -> bool {
        /// Far below what the default budget gives a byte, or a large pattern would run out of
        /// steps before it started to remember.
        const MOST_FOR_A_START: u64 = 200;

        let size =
            (2 * self.matcher.program.insts.len() + self.matcher.analysis.facts.len() / 4) as u64;
        let starts = self.start.saturating_sub(self.scratch.origin) as u64;
        let ordinary = (12 + size)
            .min(MOST_FOR_A_START)
            .saturating_mul(starts + 64)
            .saturating_add(size + (1 + size / 3).min(5) * self.walked() + self.passes());
        self.matcher.tuning.remember_after.is_some() || self.scratch.meter.steps() > ordinary
    }

    fn walked(&self) -> u64 {
        self.scratch.meter.reach.saturating_sub(self.scratch.origin) as u64
    }

    fn passes(&self) -> u64 {
        4 * (self.text.len().saturating_sub(self.scratch.origin) / LANES) as u64
    }
}
