//! The steps and the memory that a stream has used, against its budget.

use std::collections::TryReserveError;

use super::window::Window;
use crate::error::{Error, ErrorKind};
use crate::search::{Allowance, Cancel};

/// What a stream may use.
pub(crate) trait Limits {
    /// For a text of this length.
    fn for_text(&self, len: usize) -> Allowance;
    fn cancel(&self) -> Option<&Cancel>;
}

pub(super) struct Account<'a> {
    pub steps: &'a mut u64,
    /// For the whole stream so far.
    pub allowance: Allowance,
    pub cancel: Option<&'a Cancel>,
}

impl<'a> Account<'a> {
    /// The steps grow with all that was fed, the memory only with what is held.
    pub fn new(steps: &'a mut u64, window: &Window, limits: &'a impl Limits) -> Self {
        let held = window.bytes().len();
        let fed = usize::try_from(window.offset + held as u64).unwrap_or(usize::MAX);
        let allowance = Allowance { steps: limits.for_text(fed).steps, ..limits.for_text(held) };
        Self { steps, allowance, cancel: limits.cancel() }
    }

    #[inline]
    pub fn charge(&mut self, steps: usize) {
        *self.steps += steps as u64;
    }

    /// What is left for a search by the engine.
    pub fn rest(&self) -> Allowance {
        Allowance { steps: self.allowance.steps.saturating_sub(*self.steps), ..self.allowance }
    }

    pub fn check(&self, memory: usize) -> Result<(), Error> {
        Err(Error::new(match () {
            _ if self.cancel.is_some_and(Cancel::is_due) => ErrorKind::Cancelled,
            _ if *self.steps > self.allowance.steps => ErrorKind::OutOfSteps,
            _ if memory > self.allowance.memory => ErrorKind::OutOfMemory,
            _ => return Ok(()),
        }))
    }
}

pub(super) fn check_held(bytes: usize, limits: &impl Limits, reason: &str) -> Result<(), Error> {
    let most = limits.for_text(0).memory;
    if bytes <= most {
        return Ok(());
    }
    let detail = format!("the stream would have to hold more than {most} bytes for {reason}");
    Err(Error::new(ErrorKind::OutOfMemory).detail(detail))
}

pub(super) fn refused(_: TryReserveError) -> Error {
    Error::new(ErrorKind::OutOfMemory).detail("the system has no more memory".to_owned())
}
