//! The strategy for any pattern: the matcher tries the starts that the prefilters leave, and hands
//! over to the automaton where it does badly.

use std::ops::Range;

use super::{Course, Found, Goal};
use crate::automaton::Automaton;
use crate::prefilter::{Plan, Prefilter};
use crate::search::{Attempt, Matcher, Search};
use crate::simd::Simd;
use crate::tuning::{Shortcut, Taken};

#[derive(Debug)]
pub(super) struct General {
    pub anchor: Option<Anchor>,
    pub plan: Plan,
    pub automaton: Automaton,
    /// A backward scan from the text's end finds the leftmost match.
    pub is_anchored_at_end: bool,
    /// The matcher can have a choice to go back to.
    has_choices: bool,
    /// A match that no one asked for yet is cheap to find, and needs no room but its span.
    queues: bool,
}

/// The one place where a match can start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Anchor {
    /// `^`
    Origin,
    /// The sticky flag: where the match before ended.
    EachSearch,
}

/// The matcher's steps in one search, less those that the automaton would have taken.
struct Debt {
    steps: i64,
    /// The automaton has been credited with the text before this.
    covered: usize,
}

impl General {
    pub fn new(Matcher { analysis, program, tuning }: &Matcher, taken: &mut Taken) -> Self {
        let anchor = match analysis.tree.sticky {
            true => Some(Anchor::EachSearch),
            false => analysis.is_anchored_at_start().then_some(Anchor::Origin),
        };
        let (plan, whole) =
            (Plan::new(analysis, anchor.is_some(), tuning, taken), analysis.whole());
        let can_queue = whole.is_linear
            && whole.min_len > 0
            && program.slots == 2
            && plan.main.is_some()
            && !analysis.tree.is_union;
        taken.take(tuning, Shortcut::Automaton, true);
        Self {
            anchor,
            plan,
            automaton: Automaton::new(analysis, tuning),
            is_anchored_at_end: analysis.is_anchored_at_end(),
            has_choices: program.has_choices(),
            queues: taken.take(tuning, Shortcut::Queue, can_queue),
        }
    }

    /// The place to look for in a short text. One attempt with no choices is as quick as that.
    pub fn rarest_place(&self) -> Option<&Prefilter> {
        let place = self.plan.required.as_ref().or(self.plan.main.as_ref());
        place.filter(|_| self.anchor.is_none() || self.has_choices)
    }

    #[inline(always)]
    pub fn find<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        mut from: usize,
        goal: Goal,
        course: &mut Course,
    ) -> Option<Found> {
        if self.anchor == Some(Anchor::Origin) && from != search.scratch.origin {
            return None;
        }
        if !self.automaton.is_on() {
            search.interruption = course.handover.interruption();
            let found = self.backtrack(simd, search, from..usize::MAX, goal, course);
            let Some(next) = course.handover.next.take() else { return found };
            from = next;
        }
        self.find_with_automaton(search, from, goal, course)
    }

    /// Gives the matcher a turn at these starts. If that ends before the text does, it sets
    /// `Handover::next`.
    #[inline(always)]
    pub fn backtrack<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        starts: Range<usize>,
        goal: Goal,
        course: &mut Course,
    ) -> Option<Found> {
        let Course { candidates, handover, queue, .. } = course;
        let needs_matcher = goal == Goal::Groups || !self.automaton.is_regular;
        let (mut at, mut found) = (starts.start, None);
        let mut debt = Debt { steps: -Debt::SET_UP, covered: at };
        loop {
            let start = match self.anchor {
                Some(_) => at,
                // Only starts that are at hand are tried for the queue.
                None if found.is_some() && !self.plan.has_start_at_hand(at, candidates) => break,
                None => match self.plan.next_start(simd, search, at, candidates) {
                    Some(start) if start < starts.end => start,
                    next => {
                        handover.next = next.or(search.is_stopped().then_some(at));
                        break;
                    }
                },
            };
            let before = search.scratch.meter.steps();
            let attempt = search.attempt::<S, false>(simd, start);
            let steps = (search.scratch.meter.steps() - before) as i64;
            match attempt {
                Attempt::Match { end } => {
                    debt.steps +=
                        if needs_matcher { 0 } else { steps } - Debt::SET_UP - (end - start) as i64;
                    let wants_more = match found {
                        Some(_) => queue.push(start..end),
                        None => self.queues && queue.begin(),
                    };
                    (at, found) = (end, found.or(Some(Found::new(start..end))));
                    if !wants_more {
                        break;
                    }
                }
                Attempt::Fail { next } => {
                    debt.add_failure(
                        steps,
                        start,
                        search.scratch.meter.reach(),
                        self.automaton.is_regular,
                    );
                    if self.anchor.is_some() {
                        break;
                    }
                    at = next;
                    candidates.block.note_miss(start);
                    if debt.steps.abs() > Debt::WORTH_REPORTING {
                        self.automaton.report(std::mem::take(&mut debt.steps));
                        if starts.end == usize::MAX
                            && self.automaton.is_on()
                            && !handover.is_declined
                        {
                            handover.next = Some(at);
                            break;
                        }
                    }
                }
                Attempt::Halted => {
                    (handover.next, debt.steps) = (Some(start), Debt::OF_INTERRUPTION * steps);
                    break;
                }
            }
        }
        self.automaton.report(debt.steps);
        if handover.next.is_some() {
            handover.was_interrupted |= search.end_turn();
            // The next search comes to the same place again.
            handover.next = handover.next.filter(|_| found.is_none());
        }
        found
    }

    pub fn describe(&self) -> Vec<String> {
        let mut measures = match self.anchor {
            Some(_) => vec!["tried only where the search starts".into()],
            None => self.plan.describe(),
        };
        let task =
            if self.automaton.is_regular { "finds the matches" } else { "skips what cannot match" };
        measures.push(format!("where that is slow, an automaton {task}"));
        measures
    }
}

impl Debt {
    /// What a scan of the automaton costs to start.
    const SET_UP: i64 = 6;
    /// An attempt that had to be broken off was only beginning.
    const OF_INTERRUPTION: i64 = 64;
    const WORTH_REPORTING: i64 = 256;

    /// `reach` is how far the matcher has read.
    #[inline(always)]
    fn add_failure(&mut self, steps: i64, start: usize, reach: usize, is_regular: bool) {
        /// A prefilter skips a longer gap between starts for the automaton too.
        const NEAR: usize = 16;

        let bytes = reach.saturating_sub(self.covered.max(start.saturating_sub(NEAR))) as i64;
        // An automaton that only filters may save nothing.
        self.steps += steps + 2 - if is_regular { bytes - (bytes >> 2) } else { bytes * 3 };
        self.covered = reach;
    }
}
