//! One budget for all the searches that a call on a set makes.

use crate::api::{Budget, Pattern, Single};
use crate::error::{Error, ErrorKind};
use crate::search::{Allowance, Cancel};

/// Once it has halted, every search finds nothing. Unless `LIMITED`, it does not keep count.
pub(super) struct Account<'b, const LIMITED: bool> {
    pub left: Allowance,
    pub cancel: Option<&'b Cancel>,
    halt: Option<ErrorKind>,
    /// The flag is read again when fewer steps than this are left.
    next_check: u64,
}

const STEPS_BETWEEN_CHECKS: u64 = 1 << 14;

impl Account<'static, false> {
    #[inline(always)]
    pub fn unlimited() -> Self {
        Self { left: Allowance::UNLIMITED, cancel: None, halt: None, next_check: 0 }
    }
}

impl<'b> Account<'b, true> {
    #[inline]
    pub fn new(left: Allowance, cancel: Option<&'b Cancel>) -> Self {
        let is_set = cancel.is_some_and(Cancel::is_flagged);
        let next_check = left.steps.saturating_sub(STEPS_BETWEEN_CHECKS);
        Self { left, cancel, halt: is_set.then_some(ErrorKind::Cancelled), next_check }
    }

    #[inline]
    pub fn of(budget: &'b Budget, text: &[u8]) -> Self {
        Self::new(budget.allowance(text.len()), budget.flag())
    }
}

impl<const LIMITED: bool> Account<'_, LIMITED> {
    /// Lets `search` look for one rule, from `start`.
    #[inline(always)]
    pub fn search<T>(
        &mut self,
        rule: &Pattern,
        start: usize,
        search: impl FnOnce(&mut Single) -> Option<T>,
    ) -> Option<T> {
        if !LIMITED {
            return search(&mut Single::unlimited(rule, start));
        }
        self.charge(1).then_some(())?;
        let mut single = Single::new(rule, start, self.left, self.cancel);
        let found = search(&mut single);
        self.left.steps = single.allowance.steps;
        single.verdict(found).unwrap_or_else(|error| {
            self.halt(error.kind());
            None
        })
    }

    /// False if the call must give up.
    #[inline(always)]
    pub fn charge(&mut self, steps: usize) -> bool {
        if LIMITED {
            match self.left.steps.checked_sub(steps as u64) {
                Some(left) => self.left.steps = left,
                None => self.halt(ErrorKind::OutOfSteps),
            }
            if self.left.steps < self.next_check {
                self.check();
            }
        }
        !self.is_halted()
    }

    /// Halts unless the call may hold so much memory.
    #[inline(always)]
    pub fn hold(&mut self, bytes: usize) {
        if LIMITED && bytes > self.left.memory {
            self.halt(ErrorKind::OutOfMemory);
        }
    }

    #[cold]
    fn check(&mut self) {
        self.next_check = self.left.steps.saturating_sub(STEPS_BETWEEN_CHECKS);
        if self.cancel.is_some_and(Cancel::is_flagged) {
            self.halt(ErrorKind::Cancelled);
        }
    }

    pub fn halt(&mut self, cause: ErrorKind) {
        self.halt.get_or_insert(cause);
    }

    #[inline(always)]
    pub fn is_halted(&self) -> bool {
        LIMITED && self.halt.is_some()
    }

    /// What was found, unless the budget ran out on the way.
    #[inline(always)]
    pub fn verdict<T>(&self, found: T) -> Result<T, Error> {
        self.halt.map_or(Ok(found), |cause| Err(Error::new(cause)))
    }
}
