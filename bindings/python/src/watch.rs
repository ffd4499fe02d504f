//! Lets go of the GIL once a search turns out to be long, and lets a signal end it.
//!
//! Letting go at every call would cost more than a short search does, and milliseconds where
//! another thread is busy. So it happens at the engine's checkpoints.

use std::cell::Cell;
use std::ptr;
use std::time::{Duration, Instant};

use aardio_pattern::{Budget, Error, ErrorKind, hosting};
use pyo3::ffi;
use pyo3::prelude::*;

use crate::errors;
use crate::text::Text;

const HOLD: Duration = Duration::from_millis(1);
pub const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

/// A vector pass has no checkpoint, and over so many bytes may outlast `HOLD`.
const LONG_PASS: usize = 4 << 20;

#[derive(Clone, Copy)]
struct Watch {
    /// Otherwise a long search is cancelled.
    may_release: bool,
    due: Option<Instant>,
    /// Not null while the GIL is released.
    thread: *mut ffi::PyThreadState,
    /// A signal's handler has raised.
    has_raised: bool,
}

thread_local!(static WATCH: Cell<Option<Watch>> = const { Cell::new(None) });

/// The budget for a search that [`run`] watches.
pub fn hooked(budget: Budget) -> Budget {
    hosting::with_hook(budget, checkpoint)
}

/// Runs a search that may scan `reach` bytes, all of them [steady](Text::is_steady). Being `Send`
/// keeps it from using Python.
#[inline(always)]
pub fn run<T>(
    py: Python,
    reach: usize,
    search: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    watched(py, true, reach, search)?.map_err(errors::of_search)
}

/// What a search of a short text is first given, with no watch. A text that is not steady is safe
/// then, as no Python code runs.
pub const BRIEF_STEPS: u64 = 50_000;

/// Whether a search that may scan so many bytes is likely to be over within [`BRIEF_STEPS`].
#[inline(always)]
pub fn is_short(reach: usize) -> bool {
    reach <= 4096
}

/// [`run`] for any text. One that is not steady is copied if the search turns out to be long.
#[inline(never)]
pub fn run_on<T>(
    text: &Text,
    reach: usize,
    search: impl Fn(&[u8]) -> Result<T, Error> + Sync,
) -> PyResult<T> {
    let (is_steady, bytes) = (text.is_steady()?, text.bytes());
    match watched(text.py(), is_steady, reach, || search(bytes))? {
        Err(error) if error.kind() == ErrorKind::Cancelled && !is_steady => {
            run_on(&text.clone().steadied()?, reach, search)
        }
        outcome => outcome.map_err(errors::of_search),
    }
}

#[inline(always)]
fn watched<T>(
    py: Python,
    may_release: bool,
    reach: usize,
    search: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    /// Takes the GIL back, also after a panic.
    struct Guard<'a> {
        current: &'a Cell<Option<Watch>>,
        /// A signal's handler may search too.
        outer: Option<Watch>,
    }

    impl Drop for Guard<'_> {
        #[inline(always)]
        fn drop(&mut self) {
            self.current.replace(self.outer).as_mut().map(Watch::acquire);
        }
    }

    WATCH.with(|current| {
        let mut watch =
            Watch { may_release, due: None, thread: ptr::null_mut(), has_raised: false };
        if may_release && reach >= LONG_PASS {
            watch.release();
        }
        let guard = Guard { current, outer: current.replace(Some(watch)) };
        let outcome = search();
        let has_raised = current.get().is_some_and(|watch| watch.has_raised);
        drop(guard);
        if has_raised { Err(PyErr::fetch(py)) } else { Ok(outcome) }
    })
}

fn checkpoint() -> bool {
    // It stays taken while a signal's handler runs.
    let Some(mut watch) = WATCH.take() else { return false };
    let is_cancelled = watch.has_raised || watch.look();
    WATCH.set(Some(watch));
    is_cancelled
}

impl Watch {
    /// Whether to cancel the search.
    fn look(&mut self) -> bool {
        let now = Instant::now();
        let first_wait = if self.thread.is_null() { HOLD } else { BETWEEN_SIGNAL_CHECKS };
        if now < *self.due.get_or_insert(now + first_wait) {
            return false;
        } else if !self.may_release {
            return true;
        }
        self.acquire();
        // SAFETY: the GIL is held. An exception stays set until `watched` fetches it.
        self.has_raised = unsafe { ffi::PyErr_CheckSignals() } != 0;
        if !self.has_raised {
            self.release();
        }
        self.due = Some(Instant::now() + BETWEEN_SIGNAL_CHECKS);
        self.has_raised
    }

    fn release(&mut self) {
        // SAFETY: both callers hold the GIL, and only the search runs until `acquire`.
        self.thread = unsafe { ffi::PyEval_SaveThread() };
    }

    #[inline(always)]
    fn acquire(&mut self) {
        if !self.thread.is_null() {
            // SAFETY: it is this thread's own state, from `release`.
            unsafe {
                ffi::PyEval_RestoreThread(std::mem::replace(&mut self.thread, ptr::null_mut()))
            };
        }
    }
}
