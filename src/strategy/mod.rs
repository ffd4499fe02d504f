//! Last stage: what a search does, from the first glance at a text to its match.
//!
//! [`Engine::glance`] turns most short texts away before any state is set up. Every other search
//! goes through [`Engine::next`] to one of three strategies, each in a file of its name.

mod bounds;
mod general;
mod glance;
mod handover;
mod literal;
mod pending;
mod progress;
mod runs;
pub(crate) mod trace;
mod which;

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::atomic::AtomicBool;

pub(crate) use glance::Opening;
pub(crate) use progress::Progress;
pub(crate) use which::{Suspect, Verdict, Which};

use crate::analysis::Analysis;
use crate::program;
use crate::search::{Marks, Matcher, Search, Slots};
use crate::simd::{Simd, with_simd};
use crate::syntax::Tree;
use crate::text::utf8;
use crate::tuning::{Shortcut, Taken, Tuning};
use bounds::Bounds;
use general::General;
use glance::Glance;
use literal::Literal;
use progress::Course;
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
    strategy: Strategy,
    /// The groups that no matcher records, as none runs: each is the whole match.
    whole_groups: usize,
    /// What it takes to give a span, and to give groups.
    goals: [Goal; 2],
    #[cfg_attr(not(feature = "internals"), allow(dead_code))]
    taken: Taken,
}

impl Strategy {
    fn choose(matcher: &Matcher, taken: &mut Taken) -> Self {
        let Matcher { analysis, tuning, .. } = matcher;
        let mut allows = |shortcut| taken.take(tuning, shortcut, !analysis.tree.sticky);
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
        let (bounds, glance) = match taken.take(&tuning, Shortcut::Glance, true) {
            true => (
                Bounds::new(&matcher.analysis),
                Glance::new(&strategy, matcher.analysis.whole().min_len, tuning.level),
            ),
            false => (Bounds::OPEN, None),
        };
        let goals = match matcher.analysis.tree {
            // Only the matcher can tell which pattern matched.
            Tree { is_union: true, .. } => [Goal::Groups; 2],
            Tree { groups: 0, .. } => [Goal::Span; 2],
            _ => [Goal::Span, Goal::Groups],
        };
        Self { goals, matcher, bounds, glance, strategy, whole_groups, taken }
    }

    /// The next match. With [`Goal::Groups`] it marks the groups that [`Self::record`] does not add.
    /// `None` also when the meter halts, which the caller must check for.
    #[inline(always)]
    pub fn next(
        &self,
        text: &[u8],
        progress: &mut Progress,
        goal: Goal,
        marks: Marks,
        cancel: Option<&AtomicBool>,
    ) -> Option<Range<usize>> {
        progress.heed(cancel);
        let course = &mut progress.course;
        if let Some(span) = course.pending.pop().or_else(|| course.queue.pop()) {
            return Some(span);
        }
        (course.at <= text.len()).then_some(())?;
        let goal = if goal == Goal::Existence {
            goal
        } else {
            self.goals[usize::from(goal == Goal::Groups)]
        };
        let found = match marks {
            Marks::Nowhere if self.matcher.program.reads_slots => {
                self.search_with_own_slots(text, progress, goal, cancel)
            }
            marks => self.search(text, progress, goal, marks, cancel),
        };
        found.map(Found::span)
    }

    /// Adds what the matcher does not mark itself.
    #[inline(always)]
    pub fn record(&self, span: Range<usize>, mut marks: Marks) {
        let mut set = |group: usize| {
            marks.set(2 * group, span.start);
            marks.set(2 * group + 1, span.end);
        };
        set(0);
        (1..self.whole_groups + 1).for_each(set);
    }

    #[inline(never)]
    fn search_with_own_slots(
        &self,
        text: &[u8],
        progress: &mut Progress,
        goal: Goal,
        cancel: Option<&AtomicBool>,
    ) -> Option<Found> {
        self.search(
            text,
            progress,
            goal,
            Marks::Wide(&mut Slots::new(self.matcher.program.slots)),
            cancel,
        )
    }

    #[inline(never)]
    fn search(
        &self,
        text: &[u8],
        Progress { course, scratch }: &mut Progress,
        goal: Goal,
        marks: Marks,
        cancel: Option<&AtomicBool>,
    ) -> Option<Found> {
        let search = &mut Search::new(&self.matcher, text, scratch, marks, cancel, course.at);
        with_simd!(self.matcher.tuning.level, |simd| self.search_by(simd, search, goal, course))
    }

    #[inline(always)]
    fn search_by<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        goal: Goal,
        course: &mut Course,
    ) -> Option<Found> {
        let from = std::mem::replace(&mut course.at, Course::DONE);
        let found = match &self.strategy {
            Strategy::Literal(literal) => literal.find(simd, search, from, course),
            Strategy::Runs(runs) => runs.find(simd, search, from, course),
            Strategy::General(general) => general.find(simd, search, from, goal, course),
        }?;
        let text = search.text;
        let Range { start, end } = found.span();
        if start == end && self.matcher.analysis.tree.is_union {
            return self.after_empty_match(search, goal, course, found);
        }
        let at = match (start == end, self.matcher.analysis.tree.by_code_point) {
            (false, _) => course.pending.end().or(course.queue.end()).unwrap_or(end),
            (true, false) => end + 1,
            (true, true) => end + utf8::width_at(text, end),
        };
        if self.bounds.leave_room(text, at) {
            course.at = at;
        }
        Some(found)
    }

    /// A union's later patterns may still match at the same place, if they take something.
    #[cold]
    fn after_empty_match(
        &self,
        search: &mut Search,
        goal: Goal,
        course: &mut Course,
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
                course.at = end;
                return Some(found);
            }
            search.marks.clear();
            let (search, course) = (&mut *search, &mut *course);
            found = general.find_with_automaton(search, start, goal, course)?;
        }
    }

    /// Whether a match of the pattern's regular twin is one of the pattern.
    pub fn equals_its_twin(&self) -> bool {
        match &self.strategy {
            Strategy::General(general) => general.automaton.is_regular,
            _ => self.matcher.analysis.is_regular(),
        }
    }

    #[cfg(feature = "internals")]
    pub fn takes(&self, shortcut: Shortcut) -> bool {
        self.taken.contains(shortcut)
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
