//! A search for the first match only.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Captures, Match, Pattern};
use crate::error::{Error, ErrorKind};
use crate::search::{Allowance, Marks, Meter, Scratch, Search, Slots};
use crate::strategy::Engine;

/// What [`Searcher`](super::Searcher) does in its first step, with less to set up.
pub(crate) struct Single<'p> {
    engine: &'p Engine,
    cancel: Option<&'p AtomicBool>,
    scratch: Scratch,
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
        let engine = pattern.engine();
        Self { engine, cancel, scratch: Scratch::new(&engine.matcher, start, allowance) }
    }

    /// `None` also when the budget ran out, which the meter tells.
    #[inline(always)]
    pub fn find<'h>(&mut self, text: &'h [u8]) -> Option<Match<'h>> {
        let program = &self.engine.matcher.program;
        let span = if program.reads_slots {
            self.search(text, Marks::wide(&mut Slots::new(program.slots)))
        } else {
            self.search(text, Marks::default())
        };
        Match::new(text, span?)
    }

    #[inline(always)]
    pub fn captures<'h>(&mut self, text: &'h [u8]) -> Option<Captures<'h>> {
        Captures::gather(self.engine, text, |marks| self.search(text, marks))
    }

    #[inline(always)]
    pub fn try_captures<'h>(&mut self, text: &'h [u8]) -> Result<Option<Captures<'h>>, Error> {
        match self.captures(text) {
            None => self.meter().verdict().map(|()| None),
            found => Ok(found),
        }
    }

    #[inline(always)]
    pub fn meter(&self) -> &Meter {
        &self.scratch.meter
    }

    #[inline(always)]
    fn search(&mut self, text: &[u8], marks: Marks) -> Option<Range<usize>> {
        if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            self.scratch.meter.halt(ErrorKind::Cancelled);
            return None;
        }
        let (matcher, start) = (&self.engine.matcher, self.scratch.origin);
        self.engine.first(&mut Search::new(
            matcher,
            text,
            &mut self.scratch,
            marks,
            self.cancel,
            start,
        ))
    }
}
