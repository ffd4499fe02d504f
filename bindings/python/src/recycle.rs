//! Making and freeing a match object is a third of a short search. So, as CPython does with the
//! tuples of `zip`, one that the caller has let go of is filled again.

use std::cell::UnsafeCell;
use std::ops::Deref;

use pyo3::ffi;
use pyo3::prelude::*;

use crate::matched::{Fields, Match};

/// A value that changes only while one thread, which has the GIL, is alone in reaching it.
pub struct Refillable<T>(UnsafeCell<T>);

// SAFETY: only `recycled` writes, under the GIL and while there is no other reference.
unsafe impl<T: Send + Sync> Sync for Refillable<T> {}

impl<T> Refillable<T> {
    pub const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }
}

impl Deref for Match {
    type Target = Fields;

    #[inline(always)]
    fn deref(&self) -> &Fields {
        // SAFETY: whoever borrows a match has a reference to its object, and then it is not refilled.
        unsafe { &*self.0.0.get() }
    }
}

/// Two, since in `m = search(...)` the last match lives until the next is made.
static SPARE: Refillable<[Option<Py<Match>>; 2]> = Refillable::new([None, None]);

/// The match as an object. It may stay alive after its last use, so its text must be short and inert.
#[inline(always)]
pub fn recycled(py: Python, fields: Fields) -> PyResult<Py<Match>> {
    // SAFETY: the GIL is held, and no Python code runs while `spare` is in use.
    let spare = unsafe { &*SPARE.0.get() };
    // SAFETY: the object is alive.
    let is_unused = |found: &&Py<Match>| unsafe { ffi::Py_REFCNT(found.as_ptr()) } == 1;
    if let Some(found) = spare.iter().flatten().find(is_unused).map(|found| found.clone_ref(py)) {
        // SAFETY: no one else has the object. The old fields are dropped after the write.
        drop(unsafe { found.get().0.0.get().replace(fields) });
        return Ok(found);
    }
    let found = Py::new(py, Match::from(fields))?;
    // SAFETY: as for `spare`. The oldest is dropped after the write.
    let _oldest = unsafe {
        let [oldest, newest] = &mut *SPARE.0.get();
        std::mem::replace(oldest, newest.replace(found.clone_ref(py)))
    };
    Ok(found)
}
