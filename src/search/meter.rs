//! Counts steps and memory, stops a search at its budget, and decides when to start remembering.

use std::sync::atomic::Ordering;

use super::{Memo, Search};
use crate::error::ErrorKind;
use crate::simd::LANES;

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
    /// Steps until the next checkpoint; always negative once halted.
    fuel: i64,
    /// The steps spent by the time `fuel` is 0.
    granted: i64,
    /// All the steps, and what is left of the memory.
    allowance: Allowance,
    /// The furthest position at which steps were charged.
    reach: usize,
    halt: Option<ErrorKind>,
}

impl Meter {
    #[inline]
    pub(super) fn new(allowance: Allowance, first_checkpoint: Option<u32>) -> Self {
        let fuel = first_checkpoint.map_or(INTERVAL, u64::from).min(allowance.steps) as i64;
        Self { fuel, granted: fuel, allowance, reach: 0, halt: None }
    }

    pub fn steps(&self) -> u64 {
        (self.granted - self.fuel) as u64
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

    fn grant(&mut self, fuel: i64) {
        self.granted += fuel - self.fuel;
        self.fuel = fuel;
    }

    /// Takes memory from the allowance, or halts.
    pub(super) fn reserve(&mut self, bytes: usize) -> bool {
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
    /// Counts steps taken near `at`. False means that the search is halted: give up at once.
    #[inline(always)]
    pub fn charge(&mut self, steps: usize, at: usize) -> bool {
        let meter = &mut self.scratch.meter;
        meter.fuel -= steps as i64;
        meter.reach = meter.reach.max(at);
        meter.fuel >= 0 || self.checkpoint()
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

    #[cold]
    #[inline(never)]
    fn checkpoint(&mut self) -> bool {
        let meter = &mut self.scratch.meter;
        if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            meter.halt(ErrorKind::Cancelled);
        }
        match meter.allowance.steps.checked_sub(meter.steps()) {
            Some(left) if meter.halt.is_none() => meter.grant(left.min(INTERVAL) as i64),
            _ => meter.halt(ErrorKind::OutOfSteps),
        }
        if self.scratch.memo.is_none() && self.work_is_disproportionate() {
            let text = self.uncut.unwrap_or(self.text);
            self.scratch.memo = Memo::new(self.matcher, text.len(), &mut self.scratch.meter);
        }
        if let Some(memo) = &mut self.scratch.memo {
            memo.forget_before(self.start, &mut self.scratch.meter);
        }
        self.scratch.meter.halt.is_none()
    }

    /// Ordinary work is a few steps for each instruction at each start, a few for each byte that an
    /// attempt walks, and a few vector passes over the text. All three are linear.
    fn work_is_disproportionate(&self) -> bool {
        /// Far below what the default budget gives a byte, or a large pattern would run out of
        /// steps before it started to remember.
        const MOST_FOR_A_START: u64 = 200;

        let (meter, origin) = (&self.scratch.meter, self.scratch.origin);
        let size =
            (self.matcher.program.insts.len() + self.matcher.analysis.facts.len() / 4) as u64;
        let starts = self.start.saturating_sub(origin) as u64;
        let walked = meter.reach.saturating_sub(origin) as u64;
        let passes = (4 * self.text.len().saturating_sub(origin) / LANES) as u64;
        let ordinary = (12 + size)
            .min(MOST_FOR_A_START)
            .saturating_mul(starts + 64)
            .saturating_add(size + (1 + size / 3).min(5) * walked + passes);
        self.matcher.tuning.remember_after.is_some() || meter.steps() > ordinary
    }
}
