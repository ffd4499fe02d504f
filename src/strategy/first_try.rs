//! When a search starts with a first try, and how far that may go.

use std::ops::Range;

use super::general::Anchor;
use super::pending::Pending;
use super::waste::Waste;
use super::{Engine, Found, Goal, Progress, State, Strategy};
use crate::automaton::Automaton;
use crate::search::{FIRST_TRY_REACH, FirstTry, Matcher, Outcome, Starts};
use crate::simd::{Padding, Simd};
use crate::text::ByteSet;
use crate::tuning::{Shortcut, Taken};

/// What a first try needs to know of a pattern.
#[derive(Debug)]
pub(super) struct Terms {
    steps: isize,
    /// It is tried only in a text that is shorter than this, and so in none if it would always give up.
    too_long: usize,
    /// It looks for starts by itself only in a rest that is shorter than this.
    too_far: usize,
    first: ByteSet,
    /// After so many such starts have failed, the prefilter finds better ones.
    misses: u32,
    /// An iteration uses it after so many matches in a row that were near the one before.
    streak: u32,
    queues: bool,
}

impl Terms {
    pub fn applies(&self) -> bool {
        self.too_long > 0
    }

    pub fn new(
        matcher: &Matcher,
        strategy: &Strategy,
        notes_matches: bool,
        taken: &mut Taken,
    ) -> Self {
        let Matcher { analysis, program, tuning } = matcher;
        let mut terms = Self {
            steps: 0,
            too_long: 0,
            too_far: 0,
            first: ByteSet::ALL,
            misses: 0,
            streak: u32::MAX,
            queues: false,
        };
        let Strategy::General(general) = strategy else { return terms };
        let is_passed = |node| analysis.spine.binary_search(node).is_ok();
        let applies = !analysis.tree.is_union
            && !notes_matches
            && program.slots <= FirstTry::MOST_SLOTS
            && tuning.remember_after.is_none()
            && !program.insts.iter().any(|inst| inst.op.needs_search() && is_passed(&inst.node));
        if taken.take(tuning, Shortcut::FirstTry, applies) {
            terms.steps = 256 + 4 * program.insts.len().min(256) as isize;
            terms.queues = taken.take(
                tuning,
                Shortcut::Queue,
                general.anchor.is_none() && !program.reads_slots,
            );
            (terms.too_long, terms.first) = (FirstTry::UNSET as usize, general.plan.first);
            (terms.too_far, terms.misses, terms.streak) = match general.plan.tries_each_start() {
                true => (usize::MAX, u32::MAX, 0),
                false => (FIRST_TRY_REACH, 3, 4),
            };
        }
        terms
    }
}

impl Engine {
    /// Whether to call [`Self::try_first`] with the starts that a glance has left.
    #[inline(always)]
    pub fn tries_first(&self, text: &[u8], starts: Starts) -> bool {
        (starts.bits != 0 || text.len().wrapping_sub(starts.base) < self.terms.too_far)
            && self.may_try(text)
    }

    /// Whether to call [`Self::try_next`].
    #[inline(always)]
    pub fn tries_next(&self, text: &[u8], progress: &Progress) -> bool {
        (progress.state.streak >= self.terms.streak
            || self.anchor.is_some()
            || text.len() < FIRST_TRY_REACH)
            && progress.state.at <= text.len()
            && self.may_try(text)
    }

    /// Goes back to the first match in a first try's queue, which has no groups.
    #[inline(always)]
    pub fn drop_queue(&self, progress: &mut Progress) {
        if self.terms.queues && progress.state.pending.end().is_some() {
            progress.return_to_pending();
        }
    }

    #[inline(always)]
    fn may_try(&self, text: &[u8]) -> bool {
        text.len() < self.terms.too_long && !self.automaton().is_some_and(Automaton::is_on)
    }

    /// The first match, if a first try can tell. An error gives the starts that are left. `steps`
    /// are what it may take, and afterwards what is left.
    #[inline(always)]
    pub fn try_first<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        starts: Starts,
        steps: &mut u64,
        goal: Goal,
        attempt: &mut FirstTry,
    ) -> Result<Option<Found>, Starts> {
        let outcome = self.run_first_try(simd, text, starts, attempt, |_| false);
        let Some(left) = steps.checked_sub(self.settle(attempt, &outcome, starts.base, goal, 0))
        else {
            return Err(starts);
        };
        match outcome {
            Outcome::GaveUp => Err(starts),
            Outcome::Match(span) => {
                *steps = left;
                Ok(Some(Found::new(span)))
            }
            Outcome::NoneBefore(at) => {
                *steps = left;
                if self.anchor.is_some() || at > text.len() {
                    Ok(None)
                } else {
                    Err(starts.from(at))
                }
            }
        }
    }

    /// The same in an iteration, where it queues the near matches after that if no one wants their
    /// groups. With `None`, [`Self::next`] has to tell.
    #[inline(always)]
    pub fn try_next<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        Progress { state, scratch }: &mut Progress,
        goal: Goal,
        attempt: &mut FirstTry,
    ) -> Option<Found> {
        let from = state.at;
        let mut starts = match self.anchor {
            None => state.candidates.starts.from(from),
            anchor => Anchor::allows(anchor, from, scratch.origin).then_some(Starts::one(from))?,
        };
        let allowed = scratch.steps_for_first_try()?;
        if starts.bits == 0 && self.can_glance_on(text) {
            let Some(later) = self.glance_on(text, from) else {
                state.at = State::DONE;
                return None;
            };
            (starts, state.candidates.starts) = (later, later);
        }
        // Many iterations end at their first match.
        let queues = goal == Goal::Span && self.terms.queues && from != scratch.origin;
        let mut queue = Pending { base: from, ..Pending::default() };
        let outcome = self.run_first_try(
            simd,
            text,
            starts,
            attempt,
            #[inline(always)]
            |span| queues && span.end - from < Pending::REACH - 16 && queue.push(span),
        );
        let used = self.settle(attempt, &outcome, from, goal, queue.firsts.count_ones());
        (used <= allowed).then_some(())?;
        if let Some(end) = queue.end() {
            state.streak = if queue.firsts.count_ones() > 2 { state.streak } else { 0 };
            let is_queued = matches!(outcome, Outcome::Match(span) if queue.push(span.clone()));
            let end = if is_queued { queue.end()? } else { end };
            scratch.meter.spend_up_to(used, end);
            state.pending = queue;
            self.step_past(text, state, from..end);
            return state.pending.pop().map(Found::new);
        }
        match outcome {
            Outcome::Match(span) => {
                scratch.meter.spend_up_to(used, span.end);
                state.note_gap(span.start - from);
                self.step_past(text, state, span.clone());
                return Some(Found::new(span));
            }
            Outcome::NoneBefore(at) => {
                scratch.meter.spend_up_to(used, at);
                (state.streak, state.at) =
                    (0, if self.anchor.is_some() { State::DONE } else { at });
            }
            Outcome::GaveUp => {}
        }
        None
    }

    #[inline(always)]
    fn run_first_try<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        mut starts: Starts,
        attempt: &mut FirstTry,
        mut wants_more: impl FnMut(Range<usize>) -> bool,
    ) -> Outcome {
        let Terms { steps, ref first, misses, .. } = self.terms;
        attempt.fuel = steps;
        let padding = Padding::new(simd, text);
        loop {
            match attempt.run(
                simd,
                &self.matcher,
                padding.text(),
                starts,
                (first, misses),
                &mut wants_more,
            ) {
                Outcome::NoneBefore(at) if at <= text.len() && self.can_glance_on(text) => {
                    match self.glance_on(text, at) {
                        Some(later) => starts = later,
                        None => return Outcome::NoneBefore(text.len() + 1),
                    }
                }
                outcome => return outcome,
            }
        }
    }

    /// The steps that it took. They are charged only if it told something: what it gave up on, a
    /// search does again.
    #[inline(always)]
    fn settle(
        &self,
        attempt: &FirstTry,
        outcome: &Outcome,
        from: usize,
        goal: Goal,
        queued: u32,
    ) -> u64 {
        // Setting out is a step.
        let used = 1 + self.terms.steps - attempt.fuel;
        let covered = match outcome {
            Outcome::Match(span) if goal != Goal::Groups => Some(span.end),
            Outcome::NoneBefore(at) => Some(*at),
            _ => None,
        };
        if let Some(end) = covered.filter(|_| used > Waste::FEW_STEPS) {
            self.report_first_try(used, end - from, 1 + queued);
        }
        used as u64
    }

    #[inline(never)]
    fn report_first_try(&self, steps: isize, bytes: usize, searches: u32) {
        if let Some(automaton) = self.automaton() {
            automaton.report(Waste::of_first_try(steps, bytes, searches, automaton.is_regular));
        }
    }

    #[inline(always)]
    fn automaton(&self) -> Option<&Automaton> {
        let Strategy::General(general) = &self.strategy else { return None };
        Some(&general.automaton)
    }
}
