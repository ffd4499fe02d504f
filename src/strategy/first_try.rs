//! When a search starts with a first try, and how far that may go.

use super::general::Anchor;
use super::waste::Waste;
use super::{Engine, Found, Goal, Progress, Strategy};
use crate::automaton::Automaton;
use crate::search::{FIRST_TRY_REACH, FirstTry, Matcher, Outcome, Starts};
use crate::simd::Simd;
use crate::text::ByteSet;
use crate::tuning::{Shortcut, Taken};

/// What a first try needs to know of a pattern.
#[derive(Debug)]
pub(super) struct Terms {
    steps: u64,
    /// It is tried only in a text that is shorter than this, and so in none if it would always give up.
    too_long: usize,
    /// It looks for starts by itself only in a rest that is shorter than this.
    too_far: usize,
    first: ByteSet,
    /// After so many such starts have failed, the prefilter finds better ones.
    misses: u32,
    /// An iteration uses it after so many matches in a row that were near the one before.
    streak: u32,
}

impl Terms {
    pub fn new(matcher: &Matcher, strategy: &Strategy, notes_matches: bool, taken: &mut Taken) -> Self {
        let Matcher { analysis, program, tuning } = matcher;
        let mut terms = Self { steps: 0, too_long: 0, too_far: 0, first: ByteSet::ALL, misses: 0, streak: u32::MAX };
        let Strategy::General(general) = strategy else { return terms };
        let is_passed = |node| analysis.spine.binary_search(node).is_ok();
        let applies = !analysis.tree.is_union
            && !notes_matches
            && analysis.tree.groups <= FirstTry::MOST_GROUPS
            && tuning.remember_after.is_none()
            && !program.insts.iter().any(|inst| inst.op.needs_search() && is_passed(&inst.node));
        if taken.take(tuning, Shortcut::FirstTry, applies) {
            terms.steps = 256 + 4 * program.insts.len().min(256) as u64;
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
        (starts.bits != 0 || text.len().wrapping_sub(starts.base) < self.terms.too_far) && self.may_try(text)
    }

    /// Whether to call [`Self::try_next`].
    #[inline(always)]
    pub fn tries_next(&self, text: &[u8], progress: &Progress) -> bool {
        progress.state.streak >= self.terms.streak && progress.state.at <= text.len() && self.may_try(text)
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
        match self.run_first_try(simd, text, starts, steps, goal, attempt) {
            Outcome::Match(span) => Ok(Some(Found::new(span))),
            Outcome::NoneBefore(at) if self.anchor.is_some() || at > text.len() => Ok(None),
            Outcome::NoneBefore(at) => Err(starts.from(at)),
            Outcome::GaveUp => Err(starts),
        }
    }

    /// The same in an iteration. With `None`, [`Self::next`] has to tell.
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
        let starts = match self.anchor {
            None => state.candidates.starts.from(from),
            anchor => Anchor::allows(anchor, from, scratch.origin).then_some(Starts::one(from))?,
        };
        let granted = scratch.steps_for_first_try()?;
        let mut left = granted;
        match self.run_first_try(simd, text, starts, &mut left, goal, attempt) {
            Outcome::Match(span) => {
                scratch.meter.spend_up_to(granted - left, span.end);
                state.note_gap(span.start - from);
                self.step_past(text, state, span.clone());
                return Some(Found::new(span));
            }
            Outcome::NoneBefore(at) => {
                scratch.meter.spend_up_to(granted - left, at);
                state.streak = 0;
                state.at = if self.anchor.is_some() { usize::MAX } else { at };
            }
            Outcome::GaveUp => {}
        }
        None
    }

    /// It takes no steps if it gives up, as a search will take them again.
    #[inline(always)]
    fn run_first_try<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        starts: Starts,
        steps: &mut u64,
        goal: Goal,
        attempt: &mut FirstTry,
    ) -> Outcome {
        let granted = self.terms.steps.min(*steps) as isize;
        // Setting out is a step.
        attempt.fuel = granted - 1;
        let outcome = attempt.run(simd, &self.matcher, text, starts, (&self.terms.first, self.terms.misses));
        let covered = match &outcome {
            Outcome::GaveUp => return outcome,
            Outcome::Match(_) if goal == Goal::Groups => None,
            Outcome::Match(span) => Some(span.end),
            Outcome::NoneBefore(at) => Some(*at),
        };
        let used = granted - attempt.fuel;
        let Some(left) = steps.checked_sub(used as u64) else { return Outcome::GaveUp };
        *steps = left;
        if let Some(end) = covered.filter(|_| used > Waste::FEW_STEPS) {
            self.report_first_try(used, end - starts.base);
        }
        outcome
    }

    #[inline(never)]
    fn report_first_try(&self, steps: isize, bytes: usize) {
        if let Some(automaton) = self.automaton() {
            automaton.report(Waste::of_first_try(steps, bytes, automaton.is_regular));
        }
    }

    #[inline(always)]
    fn automaton(&self) -> Option<&Automaton> {
        let Strategy::General(general) = &self.strategy else { return None };
        Some(&general.automaton)
    }
}
