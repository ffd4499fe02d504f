//! The general strategy: the matcher is tried from left to right, at the places that sieves leave.

use super::probes::{ATTEMPT, Choice};
use super::ready::Listed;
use super::{Found, Landmark, NOTHING};
use crate::analysis::{Analysis, Columns, Retreat};
use crate::search::{Attempt, Search};
use crate::simd::{Block, LANES, Sieve, Simd, apart, with_simd};
use crate::syntax::{Anchor, Kind};
use crate::tuning::{Shortcut, Taken, Tuning};

/// Cycles for each byte of text. A sieve for starts that costs less is not worth trying to beat.
const GOOD_ENOUGH: f32 = 0.1;

#[derive(Debug)]
pub(super) struct Scan {
    min_len: usize,
    starts: Option<Sieve>,
    landmark: Option<Landmark>,
    /// For a `$` pattern, the way back from the text's end to the earliest start.
    from_end: Option<Retreat>,
}

/// What the sieves have found so far in a text.
#[derive(Debug, Default)]
pub(super) struct Sifted {
    pub starts: Block,
    landmarks: Block,
    /// Starts before this have room for a match, and a landmark ahead of them.
    vouched: usize,
    /// The starts at which the matcher failed.
    misses: usize,
}

impl Scan {
    pub fn plan(analysis: &Analysis, tuning: &Tuning, taken: &mut Taken) -> Self {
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
        }
    }

    /// The first match from `from`. Given a list, it goes on after a match for as long as starts are
    /// at hand, and lists the others that it finds.
    #[inline(always)]
    pub fn find(
        &self,
        search: &mut Search,
        from: usize,
        sifted: &mut Sifted,
        listed: Option<&mut Listed>,
    ) -> Found {
        with_simd!(search.matcher.tuning.level, |simd| self
            .try_starts(simd, search, from, sifted, listed))
    }

    #[inline(always)]
    fn try_starts<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        mut at: usize,
        sifted: &mut Sifted,
        mut listed: Option<&mut Listed>,
    ) -> Found {
        let mut first = NOTHING;
        loop {
            let start = match sifted.starts.next(at) {
                Ok(start) if start < sifted.vouched => start,
                _ if first != NOTHING => return first,
                _ => {
                    let (search, sifted) = (&mut *search, &mut *sifted);
                    let Some(start) = apart!(simd, self.next_start(simd, search, at, sifted))
                    else {
                        return NOTHING;
                    };
                    start
                }
            };
            match search.attempt::<S, false>(simd, start) {
                Attempt::Match { end } => {
                    let Some(listed) = &mut listed else { return (start, end) };
                    let wants_more = if first == NOTHING {
                        first = (start, end);
                        listed.begin()
                    } else {
                        listed.push(start..end)
                    };
                    if !wants_more {
                        return first;
                    }
                    at = end;
                }
                Attempt::Fail { next } => (at, sifted.misses) = (next, sifted.misses + 1),
                Attempt::Halted => return NOTHING,
            }
        }
    }

    /// The first start from `from` that is worth trying.
    #[inline(always)]
    fn next_start<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        from: usize,
        sifted: &mut Sifted,
    ) -> Option<usize> {
        // The sieves were picked by a guess at the text. Many misses show that it was wrong.
        let keeps_missing = sifted.misses > 4 + from.saturating_sub(search.scratch.origin) / 128;
        let start = self.sift(simd, search.text, from, sifted, keeps_missing);
        let reached = start.unwrap_or(search.text.len());
        let affordable = search.charge(1 + reached.saturating_sub(from) / LANES, reached);
        start.filter(|_| affordable)
    }

    #[inline(always)]
    fn sift<S: Simd>(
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
