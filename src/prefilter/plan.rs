//! The prefilters of a search, and the starts that they leave.

use std::num::NonZeroU64;

use super::Prefilter;
use super::choice::ATTEMPT;
use super::places::{self, Place};
use crate::analysis::{Analysis, ReverseScan, frequency};
use crate::search::{Search, Starts};
use crate::simd::{self, Block, LANES, Level, Simd, apart, with_simd};
use crate::syntax::Kind;
use crate::text::ByteSet;
use crate::tuning::{Shortcut, Taken, Tuning};

#[derive(Debug)]
pub(crate) struct Plan {
    min_len: usize,
    /// The bytes that a match can start at.
    pub first: ByteSet,
    /// Leads to the starts.
    pub main: Option<Prefilter>,
    /// A rarer place, from which no start can be told. It shows when no match is left.
    pub required: Option<Prefilter>,
    /// Starts are likely to be far apart.
    pub skips_far: bool,
    /// For a `$` pattern, the way back from the text's end to the earliest start.
    from_end: Option<ReverseScan>,
    /// The starts of a word that are given at once: all, or the first.
    queued: u64,
}

/// What the prefilters have found so far in a text.
#[derive(Debug, Default)]
pub(crate) struct Candidates {
    pub block: Block,
    /// The last that were given.
    pub starts: Starts,
    /// Starts before this need no more scanning.
    window_end: usize,
    /// The required place need not be sought again before this.
    required_end: usize,
}

impl Candidates {
    #[inline(always)]
    pub fn starting_with(starts: Starts) -> Self {
        Self { starts, ..Self::default() }
    }
}

impl Plan {
    /// For an anchored pattern, only the required place is of any use.
    pub fn new(analysis: &Analysis, is_anchored: bool, tuning: &Tuning, taken: &mut Taken) -> Self {
        /// Cycles for each byte of text. A prefilter that costs less is not worth trying to beat.
        const GOOD_ENOUGH: f32 = 0.16;

        let from_end = (analysis.end_margin().is_some() && !is_anchored)
            .then(|| ReverseScan::new(analysis, &analysis.spine, &[]))
            .filter(|scan| taken.take(tuning, Shortcut::FromEnd, !scan.is_endless()));
        let has_prefilters = tuning.allows(Shortcut::Prefilter);
        let first = if has_prefilters { analysis.whole().ahead() } else { ByteSet::ALL };
        let mut plan = Self {
            min_len: analysis.whole().min_len,
            first,
            main: None,
            required: None,
            skips_far: false,
            from_end,
            queued: if taken.take(tuning, Shortcut::Queue, !is_anchored) { u64::MAX } else { 1 },
        };
        if !has_prefilters {
            return plan;
        }

        let starts = share_of_starts(analysis);
        let (mut all, mut main) = (Vec::new(), (ATTEMPT * 2.0 * starts + 0.1, None));
        for place in places::all(analysis, tuning, false) {
            let cost = cost_as_main(&place, starts);
            if cost < main.0 && !is_anchored && plan.from_end.is_none() {
                main = (cost, Some(all.len()));
            }
            all.push(place);
            if main.0 < GOOD_ENOUGH {
                break;
            }
        }
        let main = main.1.map(|index| all.swap_remove(index));
        let rival = main.as_ref().map_or(1.0, |main| main.choice.rate);
        plan.skips_far = rival.min(starts) < 0.05;
        let inner =
            all.into_iter().filter(|place| place.reverse.is_some() && place.choice.rate < rival);
        let required = inner.min_by(|a, b| a.choice.rate.total_cmp(&b.choice.rate));
        (plan.main, plan.required) =
            (main.map(Place::into_prefilter), required.map(Place::into_prefilter));
        for prefilter in plan.main.iter().chain(&plan.required) {
            taken.take(tuning, Shortcut::InnerLiteral, prefilter.reverse.is_some());
            [Shortcut::Prefilter, prefilter.shortcut].into_iter().for_each(|used| taken.note(used));
        }
        plan
    }

    /// Whether it knows no more of a start than its byte.
    pub fn tries_each_start(&self) -> bool {
        self.main.is_none() && self.from_end.is_none() && self.required.is_none()
    }

    /// The first starts from `at` that are worth trying. `None` also when the search is halted.
    #[inline(always)]
    pub fn next_starts<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        at: usize,
        candidates: &mut Candidates,
    ) -> Option<Starts> {
        let left = candidates.starts.from(at);
        if left.bits != 0 {
            return Some(left);
        }
        let (base, bits) = self.scan(simd, search, at, candidates)?;
        candidates.starts = Starts { base, bits: bits.get() & self.queued };
        Some(candidates.starts)
    }

    /// The first such start, and a bit for it and for near ones. So they come back in two registers.
    #[inline(always)]
    fn scan<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        mut at: usize,
        candidates: &mut Candidates,
    ) -> Option<(usize, NonZeroU64)> {
        let text = search.text;
        let before =
            |end, base, bits| (base, NonZeroU64::MIN | Starts { base, bits }.before(end).bits);
        loop {
            if at < candidates.window_end {
                if text.get(at).is_none_or(|&byte| self.first.contains(byte)) {
                    let near =
                        if S::PREFERS_BYTES { 1 } else { simd::mask(simd, &self.first, text, at) };
                    return Some(before(candidates.window_end, at, near.into()));
                }
                let start = simd::find(simd, &self.first, text, at, text.len());
                search.charge(1 + (start - at) / LANES, start).then_some(())?;
                at = start;
                continue;
            }
            let Some(main) = &self.main else {
                let (search, candidates) = (&mut *search, &mut *candidates);
                at = apart!(simd, self.open_window(simd, search, at, candidates))?;
                continue;
            };
            let place = match candidates.block.next(at.saturating_add(main.before)) {
                Ok(place) => place,
                Err(unknown) => self.scan_on(simd, main, search, (at, unknown), candidates)?,
            };
            (place.saturating_add(main.after) <= text.len()).then_some(())?;
            let latest = place - main.before;
            let Some(reverse) = &main.reverse else {
                let end = text.len() - main.after - main.before + 1;
                return Some(before(end, latest, candidates.block.passed_from(place)));
            };
            candidates.window_end = latest + 1;
            // The scans back from near places overlap, so a long one must have as many starts to save.
            if main.before <= 8 * LANES + (latest - at) {
                at = reverse.earliest(simd, text, at, place);
                search.charge(1 + (place - at) / LANES, place).then_some(())?;
            }
        }
    }

    /// The main prefilter's next place for a start from `at`; none lies before `from`.
    #[inline(always)]
    fn scan_on<S: Simd>(
        &self,
        simd: S,
        main: &Prefilter,
        search: &mut Search,
        (at, from): (usize, usize),
        candidates: &mut Candidates,
    ) -> Option<usize> {
        let text = search.text;
        (from <= text.len()).then_some(())?;
        if self.required.is_some() && at >= candidates.required_end {
            let (search, candidates) = (&mut *search, &mut *candidates);
            apart!(simd, self.seek_required(simd, search, at, candidates))?;
        }
        let place = main.scanner.fill(simd, text, from, &mut candidates.block);
        search.charge(1 + (place - from) / LANES, place).then_some(place)
    }

    /// Offers all starts for a while, where there is no main prefilter, and gives the first.
    #[inline(always)]
    fn open_window<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        mut at: usize,
        candidates: &mut Candidates,
    ) -> Option<usize> {
        let text = search.text;
        candidates.window_end =
            text.len().checked_sub(self.min_len).filter(|&last| at <= last)? + 1;
        if let Some(from_end) = &self.from_end {
            at = from_end.earliest(simd, text, at, text.len());
            search.charge(1 + (text.len() - at) / LANES, at).then_some(())?;
        } else if self.required.is_some() {
            if at >= candidates.required_end {
                self.seek_required(simd, search, at, candidates)?;
            }
            candidates.window_end = candidates.window_end.min(candidates.required_end);
        }
        Some(at)
    }

    #[inline(always)]
    fn seek_required<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        at: usize,
        candidates: &mut Candidates,
    ) -> Option<()> {
        /// Where the place is common, looking for it all the time would not pay.
        const REST: usize = 1 << 12;

        let place = self.required.as_ref()?.next_place(simd, search.text, at, &mut Block::strict());
        let reached = place.unwrap_or(search.text.len());
        search.charge(1 + reached.saturating_sub(at) / LANES, at).then_some(())?;
        candidates.required_end = place?.max(at + REST) + 1;
        Some(())
    }

    /// The earliest start in a short text, in which the main prefilter has no place before `place`.
    #[inline(always)]
    pub fn earliest_start(
        &self,
        level: Level,
        text: &[u8],
        from: usize,
        place: Option<usize>,
    ) -> usize {
        let back = match (&self.from_end, &self.main, place) {
            (Some(scan), ..) => Some((scan, text.len())),
            // Trying a few starts is quicker than ruling them out.
            (_, Some(main), Some(place)) if place > from + main.before + 2 => {
                main.reverse.as_ref().map(|scan| (scan, place))
            }
            _ => None,
        };
        back.map_or(from, |(scan, place)| {
            with_simd!(level, |simd| scan.earliest(simd, text, from, place))
        })
    }

    /// A sentence for each measure.
    pub fn describe(&self) -> Vec<String> {
        let from_end = self
            .from_end
            .as_ref()
            .map(|_| "scans back from the text's end to the earliest possible start".into());
        let required = (self.required.as_ref()).map(|required| {
            format!("stops where the text has no more of {}", required.scanner.describe())
        });
        let main = match &self.main {
            Some(Prefilter { scanner, reverse: Some(_), .. }) => {
                format!(
                    "scans for a place inside the match ({}), and back to its start",
                    scanner.describe()
                )
            }
            Some(Prefilter { scanner, before: 0, .. }) => {
                format!("tries the starts that have {}", scanner.describe())
            }
            Some(Prefilter { scanner, before, .. }) => {
                format!(
                    "tries the starts {before} bytes before a place with {}",
                    scanner.describe()
                )
            }
            None => "tries each start".into(),
        };
        from_end.into_iter().chain(required).chain([main]).collect()
    }

    pub fn heap_bytes(&self) -> usize {
        let prefilters = || self.main.iter().chain(&self.required);
        let scans = prefilters().flat_map(|one| &one.reverse).chain(&self.from_end);
        prefilters()
            .map(|one| one.scanner.heap_bytes())
            .chain(scans.map(ReverseScan::heap_bytes))
            .sum()
    }
}

/// The attempts for each byte of text, with no prefilter.
fn share_of_starts(analysis: &Analysis) -> f32 {
    let share = frequency(&analysis.whole().ahead());
    match analysis.spine.first().map(|&item| &analysis.tree[item]) {
        // A leading run is tried once, not for each of its bytes.
        Some(&Kind::Repeat { body, count, .. })
            if count.is_unbounded() && count.min > 0 && analysis.facts[body].is_byte =>
        {
            share * (1.0 - share)
        }
        _ => share,
    }
}

/// Cycles for each byte of text.
fn cost_as_main(place: &Place, starts: f32) -> f32 {
    let choice = &place.choice;
    match &place.reverse {
        None => choice.scanning + choice.rate.min(starts) * ATTEMPT,
        Some(reverse) if reverse.is_endless() => f32::INFINITY,
        Some(reverse) => {
            choice.cost_if_inner()
                + (choice.rate * reverse.likely_length()).min(1.0) * starts * ATTEMPT
        }
    }
}
