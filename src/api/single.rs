//! A search for the first match only.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Captures, Match, Pattern};
use crate::error::{Error, ErrorKind};
use crate::search::{Allowance, Marks, Scratch, Search, Slots};
use crate::strategy::Engine;

/// What [`Searcher`](super::Searcher) does in its first step, with less to set up.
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
        let halt =
            cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)).then_some(ErrorKind::Cancelled);
        Self { engine: pattern.engine(), start, allowance, cancel, halt }
    }

    /// `None` also when the budget ran out, which [`Self::verdict`] tells.
    #[inline(always)]
    pub fn find<'h>(&mut self, text: &'h [u8]) -> Option<Match<'h>> {
        let program = &self.engine.matcher.program;
        self.admits(text).then_some(())?;
        let span = if program.reads_slots {
            self.search(text, Marks::wide(&mut Slots::new(program.slots)))
        } else {
            self.search(text, Marks::default())
        };
        Match::new(text, span?)
    }

    #[inline(always)]
    pub fn captures<'h>(&mut self, text: &'h [u8]) -> Option<Captures<'h>> {
        self.admits(text).then_some(())?;
        Captures::gather(self.engine, text, |marks| self.search(text, marks))
    }

    /// What was found, unless the budget ran out on the way.
    #[inline(always)]
    pub fn verdict<T>(&self, found: Option<T>) -> Result<Option<T>, Error> {
        match self.halt {
            None => Ok(found),
            Some(cause) => Err(Error::new(cause)),
        }
    }

    #[inline(always)]
    fn admits(&self, text: &[u8]) -> bool {
        self.halt.is_none() && self.engine.admits(text, self.start)
    }

    #[inline(always)]
    fn search(&mut self, text: &[u8], marks: Marks) -> Option<Range<usize>> {
        let matcher = &self.engine.matcher;
        let mut scratch = Scratch::new(matcher, self.start, self.allowance);
        let span = self.engine.first(&mut Search::new(
            matcher,
            text,
            &mut scratch,
            marks,
            self.cancel,
            self.start,
        ));
        self.allowance.steps = self.allowance.steps.saturating_sub(scratch.meter.steps());
        self.halt = scratch.meter.halted();
        span
    }
}
