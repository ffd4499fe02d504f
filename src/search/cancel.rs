//! What can stop a search from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Debug)]
pub(crate) struct Cancel {
    pub flag: Arc<AtomicBool>,
    /// A host's own test, which may take time.
    pub hook: Option<fn() -> bool>,
}

impl Cancel {
    /// Asked before each match.
    #[inline]
    pub fn is_flagged(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
    }

    /// Asked at each of the meter's checkpoints.
    pub fn is_due(&self) -> bool {
        self.is_flagged() || self.hook.is_some_and(|hook| hook())
    }
}
