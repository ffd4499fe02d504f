//! Limits on a search.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::argument::required;
use crate::{APAT_OK, Status, guard};

/// How much a search may do. Each search, whole iteration or replacement gets all of it.
pub struct Budget {
    limits: aardio_pattern::Budget,
    cancelled: Arc<AtomicBool>,
}

pub(crate) fn limits(budget: Option<&Budget>) -> &aardio_pattern::Budget {
    static DEFAULT: aardio_pattern::Budget = aardio_pattern::Budget::new();
    budget.map_or(&DEFAULT, |budget| &budget.limits)
}

/// The default budget, which grows with the text so that ordinary input never meets it.
#[unsafe(no_mangle)]
pub extern "C" fn apat_budget_new() -> Box<Budget> {
    let cancelled = Arc::<AtomicBool>::default();
    let limits = aardio_pattern::Budget::new().cancel_flag(cancelled.clone());
    Box::new(Budget { limits, cancelled })
}

/// Sets the most steps. A step takes a few nanoseconds.
#[unsafe(no_mangle)]
pub extern "C" fn apat_budget_set_steps(budget: Option<&mut Budget>, steps: u64) -> Status {
    change(budget, |limits| limits.steps(steps))
}

/// Sets the most bytes that a search may allocate, and the longest result of a replacement.
#[unsafe(no_mangle)]
pub extern "C" fn apat_budget_set_memory(budget: Option<&mut Budget>, bytes: usize) -> Status {
    change(budget, |limits| limits.memory(bytes))
}

/// With true, stops all searches under this budget, running or to come, until it is called with
/// false. Any thread, or a signal handler, may call it while others search.
#[unsafe(no_mangle)]
pub extern "C" fn apat_budget_set_cancelled(budget: Option<&Budget>, cancelled: bool) -> Status {
    guard(None, || {
        required(budget, "budget")?.cancelled.store(cancelled, Ordering::Relaxed);
        Ok(APAT_OK)
    })
}

/// Frees a budget.
#[unsafe(no_mangle)]
pub extern "C" fn apat_budget_free(budget: Option<Box<Budget>>) {
    drop(budget);
}

fn change(
    budget: Option<&mut Budget>,
    how: impl FnOnce(aardio_pattern::Budget) -> aardio_pattern::Budget,
) -> Status {
    guard(None, || {
        let limits = &mut required(budget, "budget")?.limits;
        *limits = how(limits.clone());
        Ok(APAT_OK)
    })
}
