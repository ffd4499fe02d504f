//! The way from a caller who wants the next match to the strategy that finds it.

use std::ops::Range;

use super::general::General;
use super::{Engine, Found, Goal, Progress, State, Strategy};
use crate::search::{Cancel, FirstTry, Search, Slots};
use crate::simd::{Simd, with_simd};

impl Engine {
    /// [`Self::next`] for a match without its groups.
    #[inline(always)]
    pub fn next_span(
        &self,
        text: &[u8],
        progress: &mut Progress,
        cancel: Option<&Cancel>,
    ) -> Option<Range<usize>> {
        progress.heed(cancel);
        if let Some(span) = progress.state.pending.pop() {
            return Some(span);
        }
        (progress.state.at <= text.len()).then_some(())?;
        self.find_next_span(text, progress, cancel).map(Found::span)
    }

    #[inline(never)]
    fn find_next_span(
        &self,
        text: &[u8],
        progress: &mut Progress,
        cancel: Option<&Cancel>,
    ) -> Option<Found> {
        if !self.tries_next(text, progress) {
            // Most lines have no second match.
            if self.can_glance_on(text) && self.glance_on(text, progress.state.at).is_none() {
                progress.state.at = State::DONE;
            }
            return self.search(text, progress, Goal::Span, &mut [], cancel);
        }
        with_simd!(self.matcher.tuning.level, |simd| {
            match self.try_next(simd, text, progress, Goal::Span, &mut FirstTry::new()) {
                None => self.search(text, progress, Goal::Span, &mut [], cancel),
                found => found,
            }
        })
    }

    /// The next match. `slots` are unset, and get the groups that [`Self::record`] does not add.
    /// They may be empty for another goal. `None` also when the meter halts, which the caller must
    /// check for.
    #[inline(always)]
    pub fn next(
        &self,
        text: &[u8],
        progress: &mut Progress,
        goal: Goal,
        slots: &mut [usize],
        cancel: Option<&Cancel>,
    ) -> Option<Range<usize>> {
        progress.heed(cancel);
        if let Some(span) = progress.state.pending.pop() {
            return Some(span);
        }
        self.search(text, progress, goal, slots, cancel).map(Found::span)
    }

    #[inline(always)]
    fn goal(&self, wanted: Goal) -> Goal {
        match wanted {
            Goal::Existence => wanted,
            _ => self.goals[usize::from(wanted == Goal::Groups)],
        }
    }

    /// Adds what the matcher does not mark itself.
    #[inline(always)]
    pub fn record(&self, span: Range<usize>, slots: &mut [usize]) {
        let (whole, groups) = slots.split_at_mut(2);
        whole.copy_from_slice(&[span.start, span.end]);
        if self.whole_groups > 0 {
            for group in groups.chunks_exact_mut(2).take(self.whole_groups) {
                group.copy_from_slice(whole);
            }
        }
    }

    /// Sets up a search, and runs the strategy. `slots` are as for [`Self::next`].
    #[inline(always)]
    pub fn search(
        &self,
        text: &[u8],
        progress: &mut Progress,
        goal: Goal,
        slots: &mut [usize],
        cancel: Option<&Cancel>,
    ) -> Option<Found> {
        (progress.state.at <= text.len()).then_some(())?;
        match slots {
            [] if self.matcher.program.reads_slots => {
                self.search_with_own_slots(text, progress, goal, cancel)
            }
            slots => self.search_with(text, progress, goal, slots, cancel),
        }
    }

    #[inline(never)]
    fn search_with_own_slots(
        &self,
        text: &[u8],
        progress: &mut Progress,
        goal: Goal,
        cancel: Option<&Cancel>,
    ) -> Option<Found> {
        self.search_with(text, progress, goal, &mut Slots::new(self.matcher.program.slots), cancel)
    }

    #[inline(never)]
    fn search_with(
        &self,
        text: &[u8],
        Progress { state, scratch }: &mut Progress,
        goal: Goal,
        slots: &mut [usize],
        cancel: Option<&Cancel>,
    ) -> Option<Found> {
        macro_rules! run {
            (|$simd:ident, $search:ident, $from:ident| $find:expr) => {
                with_simd!(self.matcher.tuning.level, |$simd| {
                    let $from = std::mem::replace(&mut state.at, State::DONE);
                    let $search =
                        &mut Search::new(&self.matcher, text, scratch, slots, cancel, $from);
                    $find
                })
            };
        }
        match &self.strategy {
            Strategy::General(general) => {
                run!(|simd, search, from| self.find(simd, general, search, from, goal, state))
            }
            Strategy::Runs(runs) => run!(|simd, search, from| {
                runs.find(simd, search, from, state)
                    .inspect(|found| self.step_past(text, state, found.span()))
            }),
            Strategy::Literal(literal) => run!(|simd, search, from| {
                literal
                    .find(simd, search, from, state)
                    .inspect(|found| self.step_past(text, state, found.span()))
            }),
        }
    }

    #[inline(always)]
    fn find<S: Simd>(
        &self,
        simd: S,
        general: &General,
        search: &mut Search,
        from: usize,
        goal: Goal,
        state: &mut State,
    ) -> Option<Found> {
        let goal = self.goal(goal);
        if self.notes_matches {
            search.take_kept_start();
        }
        let found = general.find(simd, search, from, goal, state)?;
        state.note_gap(found.span().start - from);
        if self.notes_matches {
            return self.note_match(search, goal, state, found);
        }
        self.leave_match(search, goal, state, found)
    }
}
