//! Limits on a search.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::search::{Allowance, Cancel};

/// How much a search may do: steps, memory, and a flag that cancels it.
///
/// It is a setting, not an account: each search, and each whole iteration or replacement, gets all
/// of it. What is not set grows with the text, so that ordinary input of any size never meets it.
/// Running out is an [`Error`](crate::Error), never "no match", and the pattern stays usable.
///
/// ```
/// use aardio_pattern::{Budget, ErrorKind, Pattern};
///
/// let pattern = Pattern::new(r"(.*)(.*)\2\1\d")?;
/// let budget = Budget::new().steps(10_000);
/// let error = pattern.with_budget(&budget).find(&("a".repeat(500) + "b1")[..]).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::OutOfSteps);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Budget {
    steps: Option<u64>,
    memory: Option<usize>,
    cancel: Option<Cancel>,
}

impl Budget {
    /// The default: 300,000,000 steps and 1,000 more for each byte of text; 128 MiB, and 64 bytes
    /// more for each byte of text.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// assert!(Pattern::new(r"\s+$")?.with_budget(&Budget::new()).find("a b")?.is_none());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub const fn new() -> Self {
        Self { steps: None, memory: None, cancel: None }
    }

    /// The most steps. A step is about one item tried at one place, or 32 bytes scanned, and takes
    /// a few nanoseconds. The count for a given search may change between releases.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let text = "a".repeat(10_000);
    /// assert!(Pattern::new(r"\d")?.with_budget(&Budget::new().steps(10)).find(&text).is_err());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[must_use]
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// The most bytes that a search may allocate to work with. Unlike the default cap, one that is
    /// set here also limits the length of the text that a replacement builds.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, ErrorKind, Pattern};
    /// let (any, budget) = (Pattern::new(".")?, Budget::new().memory(8));
    /// let error = any.with_budget(&budget).replace("abc", r"\0\0\0").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::OutOfMemory);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// A flag that any thread can set to stop the search. It is read before each match, and after
    /// every few thousand steps or one vector pass over the text.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, ErrorKind, Pattern};
    /// use std::sync::{Arc, atomic::{AtomicBool, Ordering}};
    ///
    /// let stop = Arc::new(AtomicBool::new(false));
    /// let budget = Budget::new().cancel_flag(stop.clone());
    /// stop.store(true, Ordering::Relaxed);
    /// let error = Pattern::new("a")?.with_budget(&budget).find("a").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Cancelled);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[must_use]
    pub fn cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel: Some(Cancel { flag, hook: None }), ..self }
    }

    /// See [`crate::hosting::with_hook`].
    #[cfg(feature = "hosting")]
    pub(super) fn with_hook(self, hook: fn() -> bool) -> Self {
        let flag = self.cancel.map(|cancel| cancel.flag).unwrap_or_default();
        Self { cancel: Some(Cancel { flag, hook: Some(hook) }), ..self }
    }

    #[inline]
    pub(crate) fn allowance(&self, text_len: usize) -> Allowance {
        Allowance {
            steps: self
                .steps
                .unwrap_or((text_len as u64).saturating_mul(1_000).saturating_add(300_000_000)),
            memory: self.memory.unwrap_or(text_len.saturating_mul(64).saturating_add(128 << 20)),
        }
    }

    /// The longest result of a replacement.
    pub(crate) fn output_cap(&self) -> usize {
        self.memory.unwrap_or(usize::MAX)
    }

    pub(crate) fn equals(&self, other: &Self) -> bool {
        let parts = |budget: &Self| {
            (budget.steps, budget.memory, budget.flag().map(|cancel| Arc::as_ptr(&cancel.flag)))
        };
        parts(self) == parts(other)
    }

    #[inline]
    pub(crate) fn flag(&self) -> Option<&Cancel> {
        self.cancel.as_ref()
    }
}
