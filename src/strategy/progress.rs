//! The state of a search or an iteration.

use super::handover::Handover;
use super::pending::Pending;
use super::{Engine, Found};
use crate::error::{Error, ErrorKind};
use crate::prefilter::Candidates;
use crate::search::{Allowance, Cancel, LastMatch, Scratch, Starts};

/// How far a search or an iteration has come. It borrows nothing.
#[derive(Debug)]
pub(crate) struct Progress {
    pub(super) state: State,
    pub scratch: Scratch,
}

/// What the strategies keep from one match to the next.
#[derive(Debug)]
pub(super) struct State {
    /// The next start to try; past the text's end when there is none.
    pub at: usize,
    pub pending: Pending,
    pub candidates: Candidates,
    pub handover: Handover,
    /// How many matches in a row were near the one before.
    pub streak: u32,
}

impl State {
    pub const DONE: usize = usize::MAX;

    /// Notes how far a match started from where it was sought.
    #[inline(always)]
    pub fn note_gap(&mut self, gap: usize) {
        const NEAR: usize = 8;

        self.streak = if gap < NEAR { self.streak.saturating_add(1) } else { 0 };
    }

    /// With these starts to try first.
    #[inline(always)]
    pub fn new(starts: Starts) -> Self {
        Self {
            at: starts.base,
            pending: Pending::default(),
            candidates: Candidates::starting_with(starts),
            handover: Handover::default(),
            streak: 0,
        }
    }
}

impl Progress {
    #[inline(always)]
    pub fn new(engine: &Engine, text: &[u8], origin: usize, allowance: Allowance) -> Self {
        let starts = engine.glance(text, origin, allowance);
        let starts = starts.unwrap_or(Starts { base: State::DONE, bits: 0 });
        let mut state = State::new(starts);
        let first = engine.confirm(text, starts).map(Found::span);
        if let Some(first) = first.filter(|first| first.len() <= Pending::REACH) {
            state.at =
                if engine.bounds.leave_room(text, first.end) { first.end } else { State::DONE };
            state.pending = Pending::one(first);
        }
        Self { state, scratch: Scratch::new(&engine.matcher, origin, allowance) }
    }

    /// With no glance at the text, and these starts to try first.
    #[inline(always)]
    pub fn at(starts: Starts, scratch: Scratch) -> Self {
        Self { state: State::new(starts), scratch }
    }

    /// Ends the iteration with an error.
    #[cold]
    pub fn halt(&mut self, cause: ErrorKind) {
        self.move_to(State::DONE);
        self.scratch.meter.halt(cause);
    }

    #[inline(always)]
    pub fn verdict(&self) -> Result<(), Error> {
        self.scratch.meter.halted().map_or(Ok(()), |cause| Err(Error::new(cause)))
    }

    #[inline(always)]
    pub fn heed(&mut self, cancel: Option<&Cancel>) {
        if cancel.is_some_and(Cancel::is_flagged) {
            self.halt(ErrorKind::Cancelled);
        }
    }

    #[cold]
    pub(super) fn return_to_pending(&mut self) {
        if let Some(first) = self.state.pending.pop() {
            self.move_to(first.start);
        }
    }

    /// Goes on from `at`, wherever that is.
    pub fn move_to(&mut self, at: usize) {
        let state = &mut self.state;
        if at < state.at {
            self.scratch.forget();
            state.candidates = Candidates::default();
        }
        self.scratch.last_match = LastMatch::none_before(at);
        (state.at, state.pending) = (at, Pending::default());
    }
}
