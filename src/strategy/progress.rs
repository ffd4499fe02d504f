//! The state of a search or an iteration.

use std::sync::atomic::{AtomicBool, Ordering};

use super::Engine;
use super::plan::Sifted;
use super::ready::Ready;
use crate::error::{Error, ErrorKind};
use crate::search::{Allowance, Scratch};

/// How far a search or an iteration has come. It borrows nothing.
#[derive(Debug)]
pub(crate) struct Progress {
    /// The next start to try; past the text's end when there is none.
    pub(super) at: usize,
    pub(super) ready: Ready,
    pub(super) sifted: Sifted,
    pub scratch: Scratch,
}

impl Progress {
    pub(super) const DONE: usize = usize::MAX;

    #[inline]
    pub fn new(engine: &Engine, origin: usize, allowance: Allowance) -> Self {
        let scratch = Scratch::new(&engine.matcher, origin, allowance);
        Self { at: origin, ready: Ready::default(), sifted: Sifted::default(), scratch }
    }

    /// Ends the iteration with an error.
    #[cold]
    pub fn halt(&mut self, cause: ErrorKind) {
        (self.at, self.ready) = (Self::DONE, Ready::default());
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
        if at < self.at {
            self.scratch.forget();
            self.sifted = Sifted::default();
        }
        (self.at, self.ready) = (at, Ready::default());
    }
}
