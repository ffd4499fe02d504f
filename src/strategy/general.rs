//! The strategy for any pattern: the matcher tries the starts that the prefilters leave, and hands
//! over to the automaton where it does badly.

use std::ops::Range;

use super::waste::Waste;
use super::{Found, Goal, State};
use crate::analysis::frequency;
use crate::automaton::Automaton;
use crate::prefilter::{Plan, Prefilter};
use crate::search::{Matcher, Search, Starts};
use crate::simd::{Padding, Simd};
use crate::syntax::{self, Kind};
use crate::tuning::Taken;

#[derive(Debug)]
pub(super) struct General {
    pub anchor: Option<Anchor>,
    pub plan: Plan,
    pub automaton: Automaton,
    /// A backward scan from the text's end, or so many bytes before it, finds the leftmost match.
    pub end_margin: Option<usize>,
    /// The matcher can have a choice to go back to, and the first byte turns few texts away.
    fails_slowly: bool,
    /// A step in a subpattern takes longer than one of the machine, which matters where an
    /// automaton could save it whole.
    step_weight: i64,
}

/// The one place where a match can start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Anchor {
    /// `^`
    Origin,
    /// The same in a regular expression, where it holds only if that is the text's start.
    TextStart,
    /// The sticky flag: where the match before ended.
    EachSearch,
}

impl Anchor {
    /// Whether a match can start at `from` or later, for all that the anchor says.
    #[inline(always)]
    pub fn allows(anchor: Option<Self>, from: usize, origin: usize) -> bool {
        match anchor {
            Some(Self::Origin) => from == origin,
            Some(Self::TextStart) => from == 0,
            _ => true,
        }
    }
}

impl General {
    pub fn new(matcher: &Matcher, taken: &mut Taken) -> Self {
        let Matcher { analysis, program, tuning } = matcher;
        let anchor = match analysis.leading_anchor().map(|id| &analysis.tree[id]) {
            _ if analysis.tree.sticky => Some(Anchor::EachSearch),
            Some(Kind::Anchor(syntax::Anchor::TextStart)) => Some(Anchor::TextStart),
            _ => analysis.is_anchored_at_start().then_some(Anchor::Origin),
        };
        Self {
            anchor,
            plan: Plan::new(analysis, anchor.is_some(), tuning, taken),
            automaton: Automaton::new(analysis, tuning),
            end_margin: analysis.end_margin(),
            step_weight: 1 + i64::from(
                analysis.is_regular() && program.insts.iter().any(|inst| inst.op.needs_search()),
            ),
            fails_slowly: program.has_choices() && frequency(&analysis.whole().ahead()) > 0.5,
        }
    }

    /// The place to look for in a short text. One attempt with no choices is as quick as that.
    pub fn rarest_place(&self) -> Option<&Prefilter> {
        /// Most lines have a place that is commoner.
        const RARE: f32 = 0.03;

        let place = self.plan.required.as_ref().or(self.plan.main.as_ref());
        let is_bound = self.anchor.is_some() || self.end_margin.is_some();
        place.filter(|place| {
            (self.anchor.is_none() || self.fails_slowly) && (!is_bound || place.rate < RARE)
        })
    }

    #[inline(always)]
    pub fn find<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        mut from: usize,
        goal: Goal,
        state: &mut State,
    ) -> Option<Found> {
        Anchor::allows(self.anchor, from, search.scratch.origin).then_some(())?;
        if !self.automaton.is_on() {
            search.interruption = state.handover.interruption();
            let found = self.backtrack(simd, search, from..usize::MAX, goal, state);
            let Some(next) = state.handover.next.take() else { return found };
            from = next;
        }
        self.find_with_automaton(search, from, goal, state)
    }

    /// Gives the matcher a turn at these starts. If that ends before the text does, it sets
    /// `Handover::next`.
    #[inline(always)]
    pub fn backtrack<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        turn: Range<usize>,
        goal: Goal,
        State { candidates, handover, .. }: &mut State,
    ) -> Option<Found> {
        let (mut at, mut waste) = (turn.start, self.waste(turn.start, goal));
        let padding = Padding::new(simd, search.text);
        let text = padding.text();
        handover.next = loop {
            let starts = match self.anchor {
                Some(_) => Starts::one(at),
                None => match self.plan.next_starts(simd, search, at, candidates) {
                    Some(starts) if turn.end == usize::MAX => starts,
                    Some(starts) if starts.first() < Some(turn.end) => starts.before(turn.end),
                    later => break later.map_or(search.is_stopped().then_some(at), Starts::first),
                },
            };
            let end = waste.attempt(simd, text, search, starts);
            candidates.block.note_misses(starts.base, search.failures.0);
            if let Some(end) = end {
                self.automaton.report(waste.steps);
                return Some(Found::new(search.start..end));
            } else if search.is_stopped() {
                break Some(search.start);
            } else if self.anchor.is_some() {
                break None;
            }
            at = search.next_start;
            if waste.steps.abs() > Waste::WORTH_REPORTING {
                self.automaton.report(std::mem::take(&mut waste.steps));
                if turn.end == usize::MAX && self.automaton.is_on() && !handover.is_declined {
                    break Some(at);
                }
            }
        };
        self.automaton.report(waste.steps);
        if handover.next.is_some() {
            handover.was_interrupted |= search.end_turn();
        }
        None
    }

    #[inline(always)]
    fn waste(&self, from: usize, goal: Goal) -> Waste {
        let is_regular = self.automaton.is_regular;
        Waste::new(from, self.step_weight, is_regular, goal == Goal::Groups || !is_regular)
    }
}
