//! Which starts a scan need not try: sieves, a landmark, and the way back from the text's end.

use super::Landmark;
use super::probes::{ATTEMPT, Choice};
use crate::analysis::{Analysis, Columns, Retreat, frequency};
use crate::simd::{Block, Sieve, Simd};
use crate::syntax::{Anchor, Kind};
use crate::tuning::{Shortcut, Taken, Tuning};

/// Cycles for each byte of text. A sieve for starts that costs less is not worth trying to beat.
const GOOD_ENOUGH: f32 = 0.1;

/// A walk back over this many bytes costs no more than an attempt.
const SHORT_WALK: usize = 256;

/// Sieve and landmark can turn each other's places away for a whole text. After this many rounds a
/// start is tried anyway, which lets the meter look at the budget.
const MOST_ROUNDS: usize = 256;

#[derive(Debug)]
pub(super) struct Plan {
    min_len: usize,
    starts: Option<Sieve>,
    landmark: Option<Landmark>,
    /// For a `$` pattern, the way back from the text's end to the earliest start.
    from_end: Option<Retreat>,
    #[cfg_attr(not(feature = "internals"), allow(dead_code))]
    pub taken: Taken,
}

/// What the sieves have found so far in a text.
#[derive(Debug, Default)]
pub(super) struct Sifted {
    pub starts: Block,
    landmarks: Block,
    /// Starts before this have room for a match, and a landmark ahead of them.
    pub vouched: usize,
    /// The starts at which the matcher failed.
    pub misses: usize,
    /// How far the landmark is behind with earning its cost, in bytes not skipped.
    debt: usize,
}

impl Sifted {
    /// Rests the landmark for a while, if lately it has skipped too little to pay for itself.
    #[inline(always)]
    fn judge_landmark(&mut self, skipped: usize, last_start: usize) {
        const COST: usize = 12;
        const PATIENCE: usize = 16 * COST;
        const REST: usize = 8192;

        self.debt = (self.debt + COST).saturating_sub(skipped);
        if self.debt > PATIENCE {
            (self.debt, self.vouched) = (0, (self.vouched + REST).min(last_start + 1));
        }
    }

    /// Offers the next few starts, all of them, while there is no plan.
    pub fn pass_all(&mut self, text: &[u8], from: usize) -> Option<usize> {
        self.starts.pass_all(from);
        self.vouched = (from + 64).min(text.len() + 1);
        (from <= text.len()).then_some(from)
    }
}

impl Plan {
    /// For a small pattern this allocates nothing, since it may run inside a search.
    pub fn new(analysis: &Analysis, tuning: &Tuning) -> Self {
        let mut taken = Taken::default();
        let last = analysis.spine.last().map(|&item| &analysis.tree[item]);
        let ends = matches!(last, Some(Kind::Anchor(Anchor::TextEnd | Anchor::NonEmptyEnd)));
        let from_end = ends.then(|| Retreat::over(analysis, &analysis.spine)).flatten();
        let from_end = from_end.filter(|_| taken.take(tuning, Shortcut::FromEnd, true));

        let starts = (tuning.allows(Shortcut::Sieve))
            .then(|| Choice::best(analysis, &Columns::before_item(analysis, 0), -64..64, tuning))
            .flatten();
        let mut rival = starts.as_ref().map_or(ATTEMPT, |starts| starts.cost(ATTEMPT));
        if let Some(share) = leading_run_share(analysis) {
            // It is tried once for each run, not for each byte.
            rival = rival.min(ATTEMPT * share * (1.0 - share));
        }
        let landmark =
            (tuning.allows(Shortcut::Landmark) && from_end.is_none() && rival > GOOD_ENOUGH)
                .then(|| Landmark::inside(analysis, tuning, rival))
                .flatten();

        let sieves = starts.iter().flat_map(|starts| [Shortcut::Sieve, starts.shortcut]);
        let landmarks =
            landmark.iter().flat_map(|landmark| [Shortcut::Landmark, landmark.shortcut]);
        sieves
            .chain(landmarks)
            .filter(|&used| tuning.allows(used))
            .for_each(|used| taken.note(used));
        taken.take(
            tuning,
            Shortcut::Reserve,
            starts.as_ref().is_some_and(|starts| starts.sieve.has_reserve()),
        );
        Self {
            min_len: analysis.whole().min_len,
            starts: starts.map(|starts| starts.sieve),
            landmark,
            from_end,
            taken,
        }
    }

    /// The first start from `at` that is worth trying.
    #[inline(always)]
    pub fn sift<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        mut at: usize,
        sifted: &mut Sifted,
        keeps_missing: bool,
    ) -> Option<usize> {
        let last_start = text.len().checked_sub(self.min_len)?;
        // Whether `at` has yet to pass the sieve for starts. While landmarks lead to matches, they
        // go first, and the walk back usually ends at the match's start, which needs no sieve.
        let mut sieves = at < sifted.vouched || keeps_missing;
        for _ in 0..MOST_ROUNDS {
            (at <= last_start).then_some(())?;
            if sieves {
                match &self.starts {
                    Some(starts) => {
                        at = next_place(starts, simd, text, at, &mut sifted.starts, keeps_missing)
                    }
                    None => sifted.starts.pass_all(at),
                }
                if at < sifted.vouched {
                    return Some(at);
                } else if at > last_start {
                    return None;
                }
            }
            sifted.vouched = last_start + 1;
            if let Some(from_end) = &self.from_end {
                at = from_end.walk(simd, text, at, text.len());
                return (at <= last_start).then_some(at);
            }
            if let Some(landmark) = &self.landmark {
                let from = at + landmark.before;
                let place = next_place(
                    &landmark.sieve,
                    simd,
                    text,
                    from,
                    &mut sifted.landmarks,
                    keeps_missing,
                );
                sifted.vouched =
                    (place <= text.len() - landmark.after).then(|| place - landmark.before + 1)?;
                // The walks to near landmarks overlap, so a long one must have as many starts to save.
                if let Some(retreat) = &landmark.retreat
                    && landmark.before <= SHORT_WALK + (sifted.vouched - at)
                {
                    let earliest = retreat.walk(simd, text, at, place);
                    sifted.judge_landmark(earliest - at, last_start);
                    at = earliest;
                }
                if at < sifted.vouched && !keeps_missing {
                    return Some(at);
                }
            }
            sieves = at < sifted.vouched || keeps_missing;
        }
        (at <= last_start).then_some(at)
    }

    pub fn describe(&self) -> Vec<String> {
        let mut measures = Vec::new();
        if self.from_end.is_some() {
            measures.push("walks back from the text's end to the earliest possible start".into());
        }
        if let Some(Landmark { sieve, retreat, .. }) = &self.landmark {
            let then = if retreat.is_some() { ", and walks back to its start" } else { "" };
            measures
                .push(format!("scans for a place inside the match ({}){then}", sieve.describe()));
        }
        measures.push(match &self.starts {
            Some(sieve) => format!("tries the starts that have {}", sieve.describe()),
            None => "tries each start".into(),
        });
        measures
    }
}

#[inline(always)]
fn next_place<S: Simd>(
    sieve: &Sieve,
    simd: S,
    text: &[u8],
    from: usize,
    block: &mut Block,
    strictly: bool,
) -> usize {
    if strictly && sieve.has_reserve() {
        sieve.next_strictly(simd, text, from, block)
    } else {
        sieve.next(simd, text, from, block)
    }
}

/// How much of a text the run that the pattern starts with is likely to cover.
fn leading_run_share(analysis: &Analysis) -> Option<f32> {
    match analysis.tree[*analysis.spine.first()?] {
        Kind::Repeat { body, count, .. }
            if count.is_unbounded() && analysis.facts[body].is_byte =>
        {
            // A `.*` skips everything at once, but a landmark may still show that there is no need to.
            Some(frequency(&analysis.facts[body].first)).filter(|&share| share < 1.0)
        }
        _ => None,
    }
}
