//! One pattern working through one text: what every iterator and replacement is built on.

use crate::api::{Budget, Captures, Match, Pattern};
use crate::error::Error;
use crate::search::{Allowance, Cancel};
use crate::strategy::{Engine, Progress};

pub(crate) struct Searcher<'p, 'h> {
    engine: &'p Engine,
    cancel: Option<&'p Cancel>,
    pub text: &'h [u8],
    pub progress: Progress,
}

impl<'p, 'h> Searcher<'p, 'h> {
    #[inline(always)]
    pub fn unlimited(pattern: &'p Pattern, text: &'h [u8]) -> Self {
        Self::new(pattern, text, Allowance::UNLIMITED, None)
    }

    #[inline(always)]
    pub fn budgeted(pattern: &'p Pattern, text: &'h [u8], budget: &'p Budget) -> Self {
        Self::new(pattern, text, budget.allowance(text.len()), budget.flag())
    }

    #[inline(always)]
    pub fn new(
        pattern: &'p Pattern,
        text: &'h [u8],
        allowance: Allowance,
        cancel: Option<&'p Cancel>,
    ) -> Self {
        Self::of_engine(pattern.engine(), text, 0, allowance, cancel)
    }

    #[inline(always)]
    pub fn of_engine(
        engine: &'p Engine,
        text: &'h [u8],
        start: usize,
        allowance: Allowance,
        cancel: Option<&'p Cancel>,
    ) -> Self {
        Self { engine, cancel, text, progress: Progress::new(engine, text, start, allowance) }
    }

    /// `None` also when the budget ran out, which [`Self::verdict`] tells.
    #[inline(always)]
    pub fn next_match(&mut self) -> Option<Match<'h>> {
        Match::new(self.text, self.engine.next_span(self.text, &mut self.progress, self.cancel)?)
    }

    #[inline(always)]
    pub fn next_captures(&mut self) -> Option<Captures<'h>> {
        let Self { engine, text, cancel, ref mut progress } = *self;
        Captures::next(engine, text, progress, cancel)
    }

    /// What was found, unless the budget ran out on the way.
    #[inline(always)]
    pub fn verdict<T>(&self, found: T) -> Result<T, Error> {
        self.progress.verdict().map(|()| found)
    }

    #[inline(always)]
    pub fn try_next_match(&mut self) -> Result<Option<Match<'h>>, Error> {
        let found = self.next_match();
        self.verdict(found)
    }

    #[inline(always)]
    pub fn try_next_captures(&mut self) -> Result<Option<Captures<'h>>, Error> {
        let found = self.next_captures();
        self.verdict(found)
    }
}
