//! A search for the first match only.

use crate::api::{CaptureLocations, Captures, Match, Pattern};
use crate::error::{Error, ErrorKind};
use crate::search::{Allowance, Cancel, FirstTry, Scratch, Slots, Starts};
use crate::simd::with_simd;
use crate::strategy::{Engine, Found, Goal, Progress};

/// What [`Searcher`](super::Searcher) does in its first step, with no state unless a glance at the
/// text leaves the matter open.
pub(crate) struct Single<'p> {
    engine: &'p Engine,
    start: usize,
    /// What the search may use, and afterwards what it has left.
    pub allowance: Allowance,
    cancel: Option<&'p Cancel>,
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
        cancel: Option<&'p Cancel>,
    ) -> Self {
        Self::of_engine(pattern.engine(), start, allowance, cancel)
    }

    #[inline(always)]
    pub fn of_engine(
        engine: &'p Engine,
        start: usize,
        allowance: Allowance,
        cancel: Option<&'p Cancel>,
    ) -> Self {
        let halt = cancel.is_some_and(Cancel::is_flagged).then_some(ErrorKind::Cancelled);
        Self { engine, start, allowance, cancel, halt }
    }

    /// False also when the budget ran out, which [`Self::verdict`] tells. So it is with `None` below.
    #[inline(always)]
    pub fn is_match(&mut self, text: &[u8]) -> bool {
        self.glance(text).is_some_and(|starts| self.span(text, starts, Goal::Existence).is_some())
    }

    #[inline(always)]
    pub fn find<'h>(&mut self, text: &'h [u8]) -> Option<Match<'h>> {
        let starts = self.glance(text)?;
        Match::new(text, self.span(text, starts, Goal::Span)?.span())
    }

    #[inline(always)]
    pub fn captures<'h>(&mut self, text: &'h [u8]) -> Option<Captures<'h>> {
        let starts = self.glance(text)?;
        self.groups(&(text, starts))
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
    pub fn captures_read<'h>(
        &mut self,
        text: &'h [u8],
        locations: &mut CaptureLocations,
    ) -> Option<Match<'h>> {
        let slots = locations.cleared_for(self.engine);
        let starts = self.glance(text)?;
        let Some(found) = self.read_groups(text, starts, slots) else {
            slots.fill(Slots::UNSET);
            return None;
        };
        self.engine.record(found.span(), slots);
        Match::new(text, found.span())
    }

    #[inline(always)]
    fn glance(&self, text: &[u8]) -> Option<Starts> {
        self.halt.is_none().then_some(())?;
        self.engine.glance(text, self.start, self.allowance)
    }

    // These three stay out of line, so that a caller who finds nothing pays for no stack frame.
    #[inline(never)]
    fn span(&mut self, text: &[u8], starts: Starts, goal: Goal) -> Option<Found> {
        if !self.engine.tries_first(text, starts) {
            return self.search(text, starts, goal, &mut []);
        }
        with_simd!(self.engine.matcher.tuning.level, |simd| {
            let (steps, attempt) = (&mut self.allowance.steps, &mut FirstTry::new());
            match self.engine.try_first(simd, text, starts, steps, goal, attempt) {
                Ok(found) => found,
                Err(starts) => self.search(text, starts, goal, &mut []),
            }
        })
    }

    #[inline(never)]
    fn groups<'h>(&mut self, call: &(&'h [u8], Starts)) -> Option<Captures<'h>> {
        if !self.engine.tries_first(call.0, call.1) {
            return self.search_groups(call.0, call.1);
        }
        with_simd!(self.engine.matcher.tuning.level, |simd| {
            let (text, starts) = *call;
            let (engine, steps, attempt) =
                (self.engine, &mut self.allowance.steps, &mut FirstTry::new());
            match engine.try_first(simd, text, starts, steps, Goal::Groups, attempt) {
                Ok(None) => None,
                Ok(Some(_)) => Captures::of_first_try(engine, text, attempt),
                Err(starts) => self.search_groups(text, starts),
            }
        })
    }

    #[inline(never)]
    fn read_groups(&mut self, text: &[u8], starts: Starts, slots: &mut [usize]) -> Option<Found> {
        if !self.engine.tries_first(text, starts) {
            return self.search(text, starts, Goal::Groups, slots);
        }
        with_simd!(self.engine.matcher.tuning.level, |simd| {
            let (steps, attempt) = (&mut self.allowance.steps, &mut FirstTry::new());
            match self.engine.try_first(simd, text, starts, steps, Goal::Groups, attempt) {
                Ok(found) => found.inspect(|_| attempt.widen(slots)),
                Err(starts) => self.search(text, starts, Goal::Groups, slots),
            }
        })
    }

    #[inline(never)]
    fn search_groups<'h>(&mut self, text: &'h [u8], starts: Starts) -> Option<Captures<'h>> {
        match self.confirm(text, starts) {
            Some(found) => Captures::of_span(self.engine, text, found.span()),
            None => Captures::gather(self.engine, text, |slots| {
                self.search_with_state(text, starts, Goal::Groups, slots).map(Found::span)
            }),
        }
    }

    #[inline(always)]
    fn search(
        &mut self,
        text: &[u8],
        starts: Starts,
        goal: Goal,
        slots: &mut [usize],
    ) -> Option<Found> {
        self.confirm(text, starts).or_else(|| self.search_with_state(text, starts, goal, slots))
    }

    #[inline(always)]
    fn confirm(&mut self, text: &[u8], starts: Starts) -> Option<Found> {
        let found = self.engine.confirm(text, starts)?;
        self.allowance.steps = self.allowance.steps.checked_sub(1)?;
        Some(found)
    }

    #[inline(never)]
    fn search_with_state(
        &mut self,
        text: &[u8],
        starts: Starts,
        goal: Goal,
        slots: &mut [usize],
    ) -> Option<Found> {
        let scratch = Scratch::new(&self.engine.matcher, self.start, self.allowance);
        let progress = &mut Progress::at(starts, scratch);
        let found = self.engine.search(text, progress, goal, slots, self.cancel);
        self.allowance.steps = progress.scratch.meter.left().steps;
        self.halt = progress.scratch.meter.halted();
        found
    }
}
