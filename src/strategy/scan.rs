//! The general strategy: the matcher is tried from left to right, at the places that sieves leave.

use std::ops::Range;

use super::Landmark;
use super::probes::{ATTEMPT, Choice};
use crate::analysis::{Analysis, Columns, Retreat};
use crate::search::{Attempt, Search};
use crate::simd::{Block, Sieve, Simd, with_simd};
use crate::syntax::{Anchor, Kind};
use crate::tuning::{Shortcut, Taken, Tuning};

#[derive(Debug)]
pub(super) struct Scan {
    min_len: usize,
    starts: Option<Sieve>,
    landmark: Option<Landmark>,
    /// For a `$` pattern, the way back from the text's end to the earliest start.
    from_end: Option<Retreat>,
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
        let landmark = (tuning.allows(Shortcut::Landmark) && from_end.is_none())
            .then(|| Landmark::inside(analysis, tuning, rival))
            .flatten();

        let sieves = starts.iter().flat_map(|starts| [Shortcut::Sieve, starts.shortcut]);
        let landmarks =
            landmark.iter().flat_map(|landmark| [Shortcut::Landmark, landmark.shortcut]);
        sieves
            .chain(landmarks)
            .filter(|&used| tuning.allows(used))
            .for_each(|used| taken.note(used));
        Self {
            min_len: analysis.whole().min_len,
            starts: starts.map(|starts| starts.sieve),
            landmark,
            from_end,
        }
    }

    #[inline(always)]
    pub fn find(
        &self,
        search: &mut Search,
        from: usize,
        blocks: &mut [Block; 2],
    ) -> Option<Range<usize>> {
        with_simd!(search.matcher.tuning.level, |simd| self.find_with(simd, search, from, blocks))
    }

    #[inline(always)]
    fn find_with<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        mut at: usize,
        blocks: &mut [Block; 2],
    ) -> Option<Range<usize>> {
        let text = search.text;
        let last_start = text.len().checked_sub(self.min_len)?;
        if let Some(from_end) = &self.from_end {
            at = from_end.walk(simd, text, at, text.len());
            search.tally_scan(text.len() - at);
        }
        // Starts before this have a landmark ahead of them.
        let mut vouched = if self.landmark.is_some() { 0 } else { usize::MAX };
        while at <= last_start {
            let from = at;
            if at >= vouched
                && let Some(landmark) = &self.landmark
            {
                let place = landmark.sieve.next(simd, text, at + landmark.before, &mut blocks[1]);
                search.tally_scan(place.min(text.len()) - from);
                if place > text.len() - landmark.after {
                    break;
                }
                vouched = place - landmark.before + 1;
                if let Some(retreat) = &landmark.retreat {
                    at = retreat.walk(simd, text, at, place);
                }
            } else if let Some(starts) = &self.starts {
                at = starts.next(simd, text, at, &mut blocks[0]);
                search.tally_scan(at.min(text.len()) - from);
            }
            if at < vouched && at <= last_start {
                match search.attempt::<S, false>(simd, at) {
                    Attempt::Match { end } => return Some(at..end),
                    Attempt::Fail { next } => at = next,
                    Attempt::Halted => return None,
                }
            }
        }
        search.charge(0, at);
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
