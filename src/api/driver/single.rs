//! A search for the first match only.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::api::{Captures, Match, Pattern};
use crate::error::{Error, ErrorKind};
use crate::search::{Allowance, Marks, Meter, Scratch};
use crate::strategy::{Engine, Goal, Opening, Progress};

/// What [`Searcher`](super::Searcher) does in its first step, with no state unless a glance at the
/// text leaves the matter open.
pub(crate) struct Single<'p> {
    engine: &'p Engine,
    start: usize,
    /// What the search may use, and afterwards what it has left.
    pub allowance: Allowance,
    cancel: Option<&'p AtomicBool>,
    halt: Option<ErrorKind>,
}

impl<'p> Single<'p> {
    #[inline(always)]
    pub fn unlimited(pattern: &'p Pattern, start: usize) -> Self {
        Self::new(pattern, start, Allowance::UNLIMITED, None)
    }

    #[inline(always)]
    pub fn new(
        pattern: &'p Pattern,
        start: usize,
        allowance: Allowance,
        cancel: Option<&'p AtomicBool>,
    ) -> Self {
        Self::of_engine(pattern.engine(), start, allowance, cancel)
    }

    #[inline(always)]
    pub fn of_engine(
        engine: &'p Engine,
        start: usize,
        allowance: Allowance,
        cancel: Option<&'p AtomicBool>,
    ) -> Self {
        let halt =
            cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)).then_some(ErrorKind::Cancelled);
        Self { engine, start, allowance, cancel, halt }
    }

    /// False also when the budget ran out, which [`Self::verdict`] tells. So it is with `None` below.
    #[inline(always)]
    pub fn is_match(&mut self, text: &[u8]) -> bool {
        self.glance(text).is_some_and(|opening| self.span(text, opening, Goal::Existence).is_some())
    }

    /// [`Self::is_match`], as a part of a larger search.
    pub fn is_match_charging(&mut self, text: &[u8], meter: &mut Meter) -> bool {
        let (before, is_match) = (self.allowance.steps, self.is_match(text));
        meter.spend(before - self.allowance.steps);
        self.halt.inspect(|&cause| meter.halt(cause));
        is_match
    }

    #[inline(always)]
    pub fn find<'h>(&mut self, text: &'h [u8]) -> Option<Match<'h>> {
        let opening = self.glance(text)?;
        Match::new(text, self.span(text, opening, Goal::Span)?)
    }

    #[inline(always)]
    pub fn captures<'h>(&mut self, text: &'h [u8]) -> Option<Captures<'h>> {
        let opening = self.glance(text)?;
        self.groups(text, opening)
    }

    /// What was found, unless the budget ran out on the way.
    #[inline(always)]
    pub fn verdict<T>(&self, found: T) -> Result<T, Error> {
        match self.halt {
            None => Ok(found),
            Some(cause) => Err(Error::new(cause)),
        }
    }

    #[inline(always)]
    fn glance(&self, text: &[u8]) -> Option<Opening> {
        self.halt.is_none().then_some(())?;
        self.engine.glance(text, self.start, self.allowance)
    }

    // These two stay out of line, so that a caller who finds nothing pays for no stack frame.
    #[inline(never)]
    fn span(&mut self, text: &[u8], opening: Opening, goal: Goal) -> Option<Range<usize>> {
        self.search(text, opening, goal, Marks::Nowhere)
    }

    #[inline(never)]
    fn groups<'h>(&mut self, text: &'h [u8], opening: Opening) -> Option<Captures<'h>> {
        Captures::gather(self.engine, text, |marks| self.search(text, opening, Goal::Groups, marks))
    }

    #[inline(always)]
    fn search(
        &mut self,
        text: &[u8],
        opening: Opening,
        goal: Goal,
        marks: Marks,
    ) -> Option<Range<usize>> {
        if let Some(found) = self.engine.confirm(text, opening) {
            self.allowance.steps -= 1;
            return Some(found.span());
        }
        let mut progress = Progress::after(
            opening,
            Scratch::new(&self.engine.matcher, self.start, self.allowance),
        );
        let span = self.engine.next(text, &mut progress, goal, marks, self.cancel);
        self.allowance.steps = self.allowance.steps.saturating_sub(progress.scratch.meter.steps());
        self.halt = progress.scratch.meter.halted();
        span
    }
}
