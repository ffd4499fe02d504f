//! A search while the automaton is on: who runs when, it or the matcher.
//!
//! An exact automaton finds a match by itself. Otherwise, and for groups, it finds the first start
//! that is worth trying, and the matcher goes on from there.

use std::ops::Range;

use super::general::General;
use super::{Found, Goal, State};
use crate::automaton::{Dfas, Halt, Scan};
use crate::prefilter::Candidates;
use crate::search::{Interruption, Search};
use crate::simd::with_simd;

#[derive(Debug, Default)]
pub(super) struct Handover {
    /// Where the matcher left off.
    pub next: Option<usize>,
    /// Starts before this are the matcher's.
    matcher_until: usize,
    /// How many more starts than a filter asked for were last left to the matcher.
    rest: usize,
    /// The automaton's steps in reading the text, and in scans that came to nothing.
    steps: usize,
    /// The budget has been charged for the automaton's memory.
    has_reserved: bool,
    /// The last match was not near the one before, so a first try would likely be in vain.
    has_skipped: bool,
    pub was_interrupted: bool,
    /// This search or iteration does without the automaton.
    pub is_declined: bool,
}

impl Handover {
    /// A slow attempt is broken off once only, since the automaton may turn out not to help.
    #[inline(always)]
    pub fn interruption(&self) -> Interruption {
        if self.was_interrupted { Interruption::Never } else { Interruption::IfSlow }
    }

    /// A filter that skips next to nothing is asked less and less often.
    fn rest_after(&mut self, skipped: usize) -> usize {
        self.rest = if skipped < 32 { (2 * self.rest + 16).min(1 << 16) } else { 0 };
        self.rest
    }
}

impl General {
    #[inline(never)]
    pub(super) fn find_with_automaton(
        &self,
        search: &mut Search,
        mut at: usize,
        goal: Goal,
        state: &mut State,
    ) -> Option<Found> {
        /// The matcher has to run for a match anyway, so it gets these steps at the first start.
        const FIRST_TRY: u32 = 96;

        let tuning = &search.matcher.tuning;
        let mut is_first = !tuning.forces_automaton && !state.handover.has_skipped;
        loop {
            (search.scratch.meter.halted().is_none() && at <= search.text.len()).then_some(())?;
            let State { candidates, handover, .. } = state;
            let mut until = usize::MAX;
            if let Some(dfas) = self.dfas(search, at, handover) {
                let needs_matcher = goal == Goal::Groups || !dfas.is_exact;
                if needs_matcher && at < handover.matcher_until {
                    until = handover.matcher_until;
                } else if needs_matcher && std::mem::take(&mut is_first) {
                    at = self.first_start(search, at, candidates)?;
                    (until, search.interruption) = (at + 1, Interruption::AtCheckpoint);
                    search.scratch.meter.check_within(FIRST_TRY);
                } else {
                    let (any_will_do, before) =
                        (goal == Goal::Existence && !needs_matcher, search.scratch.meter.steps());
                    match self.locate(
                        dfas,
                        search,
                        at,
                        any_will_do,
                        candidates,
                        &mut handover.steps,
                    ) {
                        Ok(span) if !needs_matcher => return span.map(Found::new),
                        Ok(span) => {
                            let Range { start, end } = span?;
                            handover.has_skipped = start - at > 4;
                            let rest =
                                if dfas.is_exact { 0 } else { handover.rest_after(start - at) };
                            (at, until) = (start, end.max(start + 1 + rest));
                            handover.matcher_until = until;
                        }
                        Err(Halt::Budget) => return None,
                        Err(Halt::Emptied { filling }) => {
                            handover.steps += (search.scratch.meter.steps() - before) as usize;
                            self.automaton.back_off(filling, tuning);
                        }
                    }
                }
            }
            let found = {
                let (search, state) = (&mut *search, &mut *state);
                with_simd!(tuning.level, |simd| self.backtrack(
                    simd,
                    search,
                    at..until,
                    goal,
                    state
                ))
            };
            let Some(next) = state.handover.next.take() else { return found };
            at = next;
        }
    }

    /// The automaton, if this search can use it.
    #[inline(always)]
    fn dfas(&self, search: &mut Search, at: usize, handover: &mut Handover) -> Option<&Dfas> {
        /// To find where one match ends, a scan may read far past it. An iteration in which that
        /// keeps happening is left to the matcher, whose memo keeps it linear.
        const SLACK: usize = 1 << 14;

        let meter = &mut search.scratch.meter;
        let covered = at.saturating_sub(search.scratch.origin);
        handover.is_declined |= handover.steps > SLACK + search.text.len() + 4 * covered
            || !handover.has_reserved && meter.left().memory < 2 * Dfas::MOST_BYTES;
        (self.automaton.is_on() && !handover.is_declined).then_some(())?;
        let dfas = self.automaton.dfas(search.matcher)?;
        if !std::mem::replace(&mut handover.has_reserved, true) {
            meter.reserve(dfas.bytes());
        }
        Some(dfas)
    }

    #[inline(always)]
    fn first_start(
        &self,
        search: &mut Search,
        at: usize,
        candidates: &mut Candidates,
    ) -> Option<usize> {
        if self.anchor.is_some() {
            return Some(at);
        }
        candidates.starts.from(at).first().or_else(|| {
            with_simd!(search.matcher.tuning.level, |simd| self
                .plan
                .next_starts(simd, search, at, candidates)?
                .first())
        })
    }

    /// The leftmost match of the pattern's twin.
    #[inline(always)]
    fn locate(
        &self,
        dfas: &Dfas,
        search: &mut Search,
        mut at: usize,
        any_will_do: bool,
        candidates: &mut Candidates,
        steps: &mut usize,
    ) -> Result<Option<Range<usize>>, Halt> {
        /// A return to the prefilter costs as much as reading this many bytes.
        const RETURN: usize = 16;
        const REST: usize = 4096;

        search.start = at;
        if self.end_margin.is_some() && self.anchor.is_none() {
            return self.locate_from_end(dfas, search, at, any_will_do, candidates, steps);
        }
        let (mut credit, mut stops_idle_from) =
            (4 * RETURN, if self.plan.skips_far { 0 } else { usize::MAX });
        let (from, end) = loop {
            let from = if self.plan.skips_far || self.plan.required.is_some() {
                self.first_start(search, at, candidates)
            } else {
                Some(at)
            };
            let Some(from) = from else { return Ok(None) };
            credit = (credit + (from - at)).min(REST) - RETURN;
            if credit < RETURN {
                (credit, stops_idle_from) = (4 * RETURN, stops_idle_from.max(from + REST));
            }
            let scan =
                Scan { from, to: search.text.len(), stops_at_match: any_will_do, stops_idle_from };
            let scanned = dfas.forward.scan::<false>(search, scan)?;
            *steps += scanned.steps;
            match scanned.found {
                Some(end) => break (from, end),
                None if scanned.is_idle => at = scanned.at,
                None => return Ok(None),
            }
            candidates.block.note_misses(from, 1);
        };
        let whole = search.matcher.analysis.whole();
        let start = if self.anchor.is_some() || any_will_do || end == from {
            Some(from)
        } else if dfas.is_exact && whole.min_len == whole.max_len {
            Some(end - whole.min_len)
        } else {
            dfas.backward.scan::<true>(search, Scan::between(end, from))?.found
        };
        Ok(start.map(|start| start..end))
    }

    /// Most such scans are over within a few bytes. Before a long one, the prefilters have their say.
    #[inline(always)]
    fn locate_from_end(
        &self,
        dfas: &Dfas,
        search: &mut Search,
        at: usize,
        any_will_do: bool,
        candidates: &mut Candidates,
        steps: &mut usize,
    ) -> Result<Option<Range<usize>>, Halt> {
        const GLIMPSE: usize = 256;

        let (len, mut leftmost) = (search.text.len(), None::<usize>);
        let margin = self.end_margin.filter(|_| search.text.ends_with(b"\n")).unwrap_or(0);
        for end in at.max(len - margin)..len + 1 {
            let back_to =
                |to: usize| Scan { stops_at_match: any_will_do, ..Scan::between(end, to.min(end)) };
            let near = at.max(end.saturating_sub(GLIMPSE));
            let mut scanned = dfas.backward.scan::<true>(search, back_to(near))?;
            if scanned.at == near && near > at {
                let Some(from) = self.first_start(search, at, candidates) else { return Ok(None) };
                scanned = dfas.backward.scan::<true>(search, back_to(from))?;
            }
            *steps += scanned.steps;
            leftmost = leftmost.into_iter().chain(scanned.found).min();
        }
        Ok(leftmost.map(|start| start..len))
    }
}
