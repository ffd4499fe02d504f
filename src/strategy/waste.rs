//! How much worse the matcher does than the automaton would, in steps.
//!
//! The automaton takes under a step for a byte. So 40 steps for a start that fails after 8 bytes
//! are about 35 wasted, and 6 steps for a match of 30 bytes are 30 saved.

use crate::search::{Search, Starts};
use crate::simd::{Padded, Simd};

pub(super) struct Waste {
    pub steps: i64,
    /// What a step of the matcher counts for.
    weight: i64,
    /// The automaton is exact, and does not only filter.
    is_regular: bool,
    /// The matcher would have to run for a match anyway.
    needs_matcher: bool,
    /// The automaton has been charged for the text before this.
    covered: usize,
}

impl Waste {
    /// What a scan of the automaton costs to start.
    const SET_UP: i64 = 6;

    /// A first try that takes no more has wasted nothing.
    pub const FEW_STEPS: isize = 24;

    /// So much is told to the automaton before the search is over.
    pub const WORTH_REPORTING: i64 = 256;

    #[inline(always)]
    pub fn new(from: usize, weight: i64, is_regular: bool, needs_matcher: bool) -> Self {
        Self { steps: -Self::SET_UP, weight, is_regular, needs_matcher, covered: from }
    }

    /// For a first try that took these steps to get past so many bytes, in place of so many searches.
    pub fn of_first_try(steps: isize, bytes: usize, searches: u32, is_regular: bool) -> i64 {
        steps as i64
            - 3 * Self::SET_UP * i64::from(searches)
            - bytes as i64 * if is_regular { 1 } else { 3 }
    }

    /// Has the matcher try the starts, and counts what that took.
    #[inline(always)]
    pub fn attempt<S: Simd>(
        &mut self,
        simd: S,
        text: Padded,
        search: &mut Search,
        starts: Starts,
    ) -> Option<usize> {
        let before = search.scratch.meter.steps();
        search.failures = (0, before);
        let end = search.attempt(simd, text, starts);
        let last_steps = (search.scratch.meter.steps() - search.failures.1) as i64;
        if search.failures.0 > 0 {
            let reach = if end.is_some() { search.start } else { search.scratch.meter.reach() };
            let steps = search.failures.1 - before + 2 * u64::from(search.failures.0);
            self.add_failures(steps as i64, starts, reach);
        }
        match end {
            Some(end) => {
                let saved = Self::SET_UP + (end - search.start) as i64;
                self.steps += if self.needs_matcher { 0 } else { self.weight * last_steps } - saved;
            }
            // An attempt that had to be broken off was only beginning.
            None if search.is_stopped() => self.steps = 64 * last_steps,
            None => {}
        }
        end
    }

    /// `reach` is how far the matcher has read.
    #[inline(always)]
    fn add_failures(&mut self, steps: i64, starts: Starts, reach: usize) {
        /// A prefilter skips a longer gap between starts for the automaton too.
        const NEAR: usize = 16;

        let first = starts.first().unwrap_or(reach);
        let bytes = reach.saturating_sub(self.covered.max(first.saturating_sub(NEAR))) as i64;
        // An automaton that only filters may save nothing.
        self.steps +=
            self.weight * steps - if self.is_regular { bytes - (bytes >> 2) } else { bytes * 3 };
        self.covered = reach;
    }
}
