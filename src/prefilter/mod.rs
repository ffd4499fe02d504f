//! Which starts the matcher need not try.
//!
//! A prefilter is a vector scan for bytes that every match has: at its start, or at a place inside
//! it, an *inner literal*. `places` lists the places to choose from, `choice` finds the quickest
//! scanner for each, and `plan` picks those that a search uses.

mod choice;
mod places;
mod plan;

pub(crate) use choice::Choice;
pub(crate) use plan::{Candidates, Plan};

use crate::analysis::{Analysis, ReverseScan};
use crate::simd::{Block, Scanner, Simd};
use crate::tuning::{Shortcut, Tuning};

/// A scan for one place that every match has.
#[derive(Clone, Debug)]
pub(crate) struct Prefilter {
    pub scanner: Scanner,
    /// The kind of scanner.
    shortcut: Shortcut,
    /// A guess at the share of places that pass.
    pub rate: f32,
    /// The least that a match consumes before the place, and after it.
    pub before: usize,
    pub after: usize,
    /// The way back from the place to the earliest start, unless that is always `before` away.
    pub reverse: Option<ReverseScan>,
}

impl Prefilter {
    /// The best one that reads only bytes of the match. It holds for a match in any slice of a
    /// text, such as a line.
    pub fn within_match(analysis: &Analysis, tuning: &Tuning) -> Option<Self> {
        let all = places::all(analysis, tuning, true);
        let best =
            all.min_by(|a, b| a.choice.cost_if_inner().total_cmp(&b.choice.cost_if_inner()))?;
        Some(best.into_prefilter())
    }

    /// The first place for a match that starts at `from` or later.
    #[inline(always)]
    pub fn next_place<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        from: usize,
        block: &mut Block,
    ) -> Option<usize> {
        let last = text.len().checked_sub(self.after)?;
        let from = from.checked_add(self.before).filter(|&from| from <= last)?;
        Some(self.scanner.next(simd, text, from, block)).filter(|&place| place <= last)
    }
}
