//! Which starts a scan need not try: sieves, a landmark, and the way back from the text's end.

use super::Landmark;
use super::probes::{ATTEMPT, Choice};
use crate::analysis::{Analysis, Columns, Retreat};
use crate::simd::{Block, Sieve, Simd};
use crate::syntax::{Anchor, Kind};
use crate::tuning::{Shortcut, Taken, Tuning};

/// Cycles for each byte of text. A sieve for starts that costs less is not worth trying to beat.
const GOOD_ENOUGH: f32 = 0.1;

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
}

impl Sifted {
    /// Offers the next few starts, all of them, while there is no plan.
    pub fn pass_all(&mut self, text: &[u8], from: usize) -> Option<usize> {
        self.starts.pass_all(from);
        self.vouched = (from + 64).min(text.len() + 1);
        (from <= text.len()).then_some(from)
    }
}

impl Plan {
    /// This allocates nothing, since it may run inside a search.
    pub fn new(analysis: &Analysis, tuning: &Tuning) -> Self {
        let mut taken = Taken::default();
        let last = analysis.spine.last().map(|&item| &analysis.tree[item]);
        let ends = matches!(last, Some(Kind::Anchor(Anchor::TextEnd | Anchor::NonEmptyEnd)));
        let from_end = ends.then(|| Retreat::over(analysis, &analysis.spine)).flatten();
        let from_end = from_end.filter(|_| taken.take(tuning, Shortcut::FromEnd, true));

        let starts = (tuning.allows(Shortcut::Sieve))
            .then(|| Choice::best(analysis, &Columns::before_item(analysis, 0), -64..64, tuning))
            .flatten();
        let rival = starts.as_ref().map_or(ATTEMPT, |starts| starts.cost(ATTEMPT));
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
        while at <= last_start {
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
                    break;
                }
            }
            sifted.vouched = last_start + 1;
            if let Some(from_end) = &self.from_end {
                at = from_end.walk(simd, text, at, text.len());
            } else if let Some(landmark) = &self.landmark {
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
                if let Some(retreat) = &landmark.retreat {
                    at = retreat.walk(simd, text, at, place);
                }
                if at < sifted.vouched && !keeps_missing {
                    return Some(at);
                }
            }
            sieves = at < sifted.vouched || keeps_missing;
        }
        None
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
