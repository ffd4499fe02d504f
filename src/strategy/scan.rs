//! The general strategy: the matcher is tried from left to right, at the starts that a plan leaves.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::plan::{Plan, Sifted};
use super::ready::Listed;
use super::{Found, NOTHING};
use crate::search::{Attempt, Matcher, Search};
use crate::simd::{LANES, Simd, apart, with_simd};

/// Planning costs about as much as trying every start in this many bytes, so it waits until the
/// pattern has met them. A fresh pattern on one short text never pays for it.
const BYTES_BEFORE_PLANNING: usize = 128;

#[derive(Debug, Default)]
pub(super) struct Scan {
    plan: OnceLock<Plan>,
    bytes_met: AtomicUsize,
}

impl Scan {
    pub fn plan(&self, matcher: &Matcher) -> &Plan {
        self.plan.get_or_init(|| Plan::new(&matcher.analysis, &matcher.tuning))
    }

    /// Only the one search that crosses the threshold plans, so no other ever waits for it.
    #[cold]
    #[inline(never)]
    fn plan_if_worthwhile(&self, matcher: &Matcher, bytes: usize) -> Option<&Plan> {
        let before = self.bytes_met.fetch_add(bytes.min(BYTES_BEFORE_PLANNING), Ordering::Relaxed);
        let crosses = (1..=bytes).contains(&BYTES_BEFORE_PLANNING.saturating_sub(before));
        crosses.then(|| self.plan(matcher))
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
        let text = search.text;
        let start =
            match self.plan.get().or_else(|| {
                self.plan_if_worthwhile(search.matcher, text.len().saturating_sub(from))
            }) {
                Some(plan) => plan.sift(simd, text, from, sifted, keeps_missing),
                None => sifted.pass_all(text, from),
            };
        let reached = start.unwrap_or(search.text.len());
        let affordable = search.charge(1 + reached.saturating_sub(from) / LANES, reached);
        start.filter(|_| affordable)
    }
}
