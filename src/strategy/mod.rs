//! Last stage: what a search does, from the first glance at a text to its match.
//!
//! [`Engine::glance`] turns most short texts away before any state is set up. Every other search
//! goes through [`Engine::next`] to one of three strategies, each in a file of its name.

mod bounds;
mod first_try;
mod general;
mod glance;
mod handover;
mod literal;
mod pending;
mod progress;
mod runs;
pub(crate) mod trace;
mod waste;

use std::num::NonZeroUsize;
use std::ops::Range;

pub(crate) use progress::Progress;

use crate::analysis::Analysis;
use crate::program;
use crate::search::{Cancel, FirstTry, LastMatch, Matcher, Search, Slots};
use crate::simd::{Simd, with_simd};
use crate::syntax::{Anchor, Tree};
use crate::text::utf8;
use crate::tuning::{Shortcut, Taken, Tuning};
use bounds::Bounds;
use first_try::Terms;
use general::General;
use glance::Glance;
use literal::Literal;
use progress::State;
use runs::Runs;

/// A match. Its end is stored plus one, so that an `Option` of it comes back in two registers.
#[derive(Clone, Copy)]
pub(crate) struct Found(usize, NonZeroUsize);

impl Found {
    #[inline(always)]
    fn new(span: Range<usize>) -> Self {
        Self(span.start, NonZeroUsize::MIN.saturating_add(span.end))
    }

    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        self.0..self.1.get() - 1
    }
}

/// How much the caller wants to know of a match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    /// That there is one; the span that comes back means nothing.
    Existence,
    Span,
    Groups,
}

#[derive(Debug)]
enum Strategy {
    Literal(Box<Literal>),
    Runs(Box<Runs>),
    General(Box<General>),
}

/// A compiled pattern.
#[derive(Debug)]
pub(crate) struct Engine {
    pub matcher: Matcher,
    bounds: Bounds,
    glance: Option<Glance>,
    anchor: Option<general::Anchor>,
    terms: Terms,
    strategy: Strategy,
    /// The groups that no matcher records, as none runs: each is the whole match.
    whole_groups: usize,
    /// The pattern has PCRE's `\K` or `\G`, or may follow an empty match with a longer one.
    notes_matches: bool,
    /// What it takes to give a span, and to give groups.
    goals: [Goal; 2],
    #[cfg_attr(not(feature = "internals"), allow(dead_code))]
    taken: Taken,
}

impl Strategy {
    fn choose(matcher: &Matcher, taken: &mut Taken) -> Self {
        let Matcher { analysis, tuning, .. } = matcher;
        let is_plain = !analysis.tree.sticky && !analysis.tree.moves_start;
        let mut allows = |shortcut| taken.take(tuning, shortcut, is_plain);
        if let Some(runs) = Runs::new(analysis).filter(|_| allows(Shortcut::Runs)) {
            Self::Runs(Box::new(runs))
        } else if let Some(literal) =
            Literal::new(analysis, tuning).filter(|_| allows(Shortcut::Literal))
        {
            Self::Literal(Box::new(literal))
        } else {
            Self::General(Box::new(General::new(matcher, taken)))
        }
    }
}

impl Engine {
    pub fn new(tree: Tree, tuning: Tuning) -> Self {
        let mut taken = Taken::default();
        let analysis = Analysis::new(tree, &tuning);
        let program = program::compile(&analysis, &tuning, &mut taken);
        let matcher = Matcher { analysis, program, tuning };
        let strategy = Strategy::choose(&matcher, &mut taken);
        let whole_groups = match strategy {
            Strategy::General(_) => 0,
            _ => matcher.analysis.tree.groups,
        };
        let (bounds, glance) = match tuning.allows(Shortcut::Glance) {
            true => (
                Bounds::new(&matcher.analysis),
                Glance::new(&strategy, matcher.analysis.whole().min_len, tuning.level),
            ),
            false => (Bounds::OPEN, None),
        };
        taken.take(&tuning, Shortcut::Glance, glance.is_some());
        let goals = match matcher.analysis.tree {
            // Only the matcher can tell which pattern matched, or where a `\K` was.
            Tree { is_union: true, .. } | Tree { moves_start: true, .. } => [Goal::Groups; 2],
            Tree { groups: 0, .. } => [Goal::Span; 2],
            _ => [Goal::Span, Goal::Groups],
        };
        let tree = &matcher.analysis.tree;
        let notes_matches = tree.is_pcre
            && (tree.moves_start
                || tree.retries_empty
                || tree.nodes.iter().any(|node| node.kind.is(Anchor::Resumed)));
        let terms = Terms::new(&matcher, &strategy, notes_matches, &mut taken);
        let anchor = if let Strategy::General(general) = &strategy { general.anchor } else { None };
        Self {
            anchor,
            terms,
            notes_matches,
            goals,
            matcher,
            bounds,
            glance,
            strategy,
            whole_groups,
            taken,
        }
    }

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

    #[inline(always)]
    fn leave_match(
        &self,
        search: &mut Search,
        goal: Goal,
        state: &mut State,
        found: Found,
    ) -> Option<Found> {
        if found.span().is_empty() && self.matcher.analysis.tree.is_union {
            return self.after_empty_match(search, goal, state, found);
        }
        self.step_past(search.text, state, found.span());
        Some(found)
    }

    /// Sets where the next search starts.
    #[inline(always)]
    fn step_past(&self, text: &[u8], state: &mut State, Range { start, end }: Range<usize>) {
        let at = match (start == end, self.matcher.analysis.tree.by_code_point) {
            (false, _) => state.pending.end().unwrap_or(end),
            (true, false) => end + 1,
            (true, true) => end + utf8::width_at(text, end),
        };
        state.at = if self.bounds.leave_room(text, at) { at } else { State::DONE };
    }

    /// [`Self::leave_match`], which also tells the next search of this match, and moves its start.
    #[inline(never)]
    fn note_match(
        &self,
        search: &mut Search,
        goal: Goal,
        state: &mut State,
        found: Found,
    ) -> Option<Found> {
        let tree = &self.matcher.analysis.tree;
        let Range { start: attempt, end } = self.leave_match(search, goal, state, found)?.span();
        let start = search.take_kept_start().unwrap_or(attempt);
        let was_empty = start == end && !tree.is_union;
        search.scratch.last_match = LastMatch { attempt, end, was_empty };
        if was_empty && tree.retries_empty {
            state.at = end;
        }
        Some(Found::new(start..end))
    }

    /// A union's later patterns may still match at the same place, if they take something.
    #[cold]
    fn after_empty_match(
        &self,
        search: &mut Search,
        goal: Goal,
        state: &mut State,
        mut found: Found,
    ) -> Option<Found> {
        let Strategy::General(general) = &self.strategy else { return Some(found) };
        loop {
            let Range { start, end } = found.span();
            let earlier = search.scratch.empty_match.filter(|empty| empty.0 == start);
            if start == end {
                search.scratch.empty_match = Some((start, search.scratch.pattern));
            }
            if start < end || earlier.is_none() {
                state.at = end;
                return Some(found);
            }
            search.slots.fill(Slots::UNSET);
            let (search, state) = (&mut *search, &mut *state);
            found = general.find_with_automaton(search, start, goal, state)?;
        }
    }

    #[cfg(feature = "internals")]
    pub fn takes(&self, shortcut: Shortcut) -> bool {
        match (&self.strategy, shortcut) {
            (Strategy::General(general), Shortcut::Automaton) => general.automaton.is_built(),
            _ => self.taken.contains(shortcut),
        }
    }

    /// How a text is searched, in words: a sentence for each measure taken.
    pub fn describe(&self) -> Vec<String> {
        match &self.strategy {
            Strategy::Literal(literal) => vec![literal.describe()],
            Strategy::Runs(runs) => vec![runs.describe()],
            Strategy::General(general) => general.describe(),
        }
    }
}
