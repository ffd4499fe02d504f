//! The state of a search or an iteration.

use std::sync::atomic::{AtomicBool, Ordering};

use super::handover::Handover;
use super::pending::{Pending, Queue};
use super::{Engine, Found, Opening};
use crate::error::{Error, ErrorKind};
use crate::prefilter::Candidates;
use crate::search::{Allowance, Scratch};

/// How far a search or an iteration has come. It borrows nothing.
#[derive(Debug)]
pub(crate) struct Progress {
    pub(super) course: Course,
    pub scratch: Scratch,
}

/// What the strategies keep from one match to the next.
#[derive(Debug)]
pub(super) struct Course {
    /// The next start to try; past the text's end when there is none.
    pub at: usize,
    pub pending: Pending,
    pub queue: Queue,
    pub candidates: Candidates,
    pub handover: Handover,
}

impl Course {
    pub const DONE: usize = usize::MAX;
}

impl Progress {
    #[inline(always)]
    pub fn new(engine: &Engine, text: &[u8], origin: usize, allowance: Allowance) -> Self {
        let opening = engine.glance(text, origin, allowance);
        let first = opening.and_then(|opening| engine.confirm(text, opening)).map(Found::span);
        let (pending, opening) = match first.filter(|first| first.len() <= Pending::REACH) {
            Some(first) => {
                let rest = Opening { from: first.end, is_candidate: false };
                (
                    Pending::one(first),
                    Some(rest).filter(|rest| engine.bounds.leave_room(text, rest.from)),
                )
            }
            None => (Pending::default(), opening),
        };
        Self::with(pending, opening, Scratch::new(&engine.matcher, origin, allowance))
    }

    /// [`Self::new`], for a caller who has had the glance.
    #[inline(always)]
    pub fn after(opening: Opening, scratch: Scratch) -> Self {
        Self::with(Pending::default(), Some(opening), scratch)
    }

    #[inline(always)]
    fn with(pending: Pending, opening: Option<Opening>, scratch: Scratch) -> Self {
        let Opening { from: at, is_candidate } =
            opening.unwrap_or(Opening { from: Course::DONE, is_candidate: false });
        let candidates = Candidates::before(if is_candidate { at + 1 } else { 0 });
        let course = Course {
            at,
            pending,
            queue: Queue::default(),
            candidates,
            handover: Handover::default(),
        };
        Self { course, scratch }
    }

    /// Ends the iteration with an error.
    #[cold]
    pub fn halt(&mut self, cause: ErrorKind) {
        self.move_to(Course::DONE);
        self.scratch.meter.halt(cause);
    }

    #[inline(always)]
    pub fn verdict(&self) -> Result<(), Error> {
        self.scratch.meter.halted().map_or(Ok(()), |cause| Err(Error::new(cause)))
    }

    #[inline(always)]
    pub(super) fn heed(&mut self, cancel: Option<&AtomicBool>) {
        if cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            self.halt(ErrorKind::Cancelled);
        }
    }

    /// Goes on from `at`, wherever that is.
    pub fn move_to(&mut self, at: usize) {
        let course = &mut self.course;
        if at < course.at {
            self.scratch.forget();
            course.candidates = Candidates::default();
        }
        (course.at, course.pending, course.queue) = (at, Pending::default(), Queue::default());
    }
}
