//! Making and freeing a match object is a third of a short search. So, as CPython does with the
//! tuples of `zip`, one that the caller has let go of is filled again.

use std::cell::UnsafeCell;
use std::ops::Deref;

use pyo3::prelude::*;
use pyo3::pyclass::boolean_struct::True;
use pyo3::{PyClass, ffi};

/// A value that changes only while one thread, which has the GIL, is alone in reaching it.
pub struct Refillable<T>(UnsafeCell<T>);

// SAFETY: only `Spares::fill` writes, under the GIL and while there is no other reference.
unsafe impl<T: Send + Sync> Sync for Refillable<T> {}

impl<T> Refillable<T> {
    pub const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }
}

impl<T> Deref for Refillable<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: whoever borrows it has a reference to its object, and then it is not refilled.
        unsafe { &*self.0.get() }
    }
}

/// A class whose objects each own their contents.
pub trait Recyclable: PyClass<Frozen = True> + Sync {
    type Contents;

    fn contents(&self) -> &Refillable<Self::Contents>;
}

/// Two objects, since in `m = search(...)` the last match lives until the next is made.
pub struct Spares<T>(Refillable<[Option<Py<T>>; 2]>);

impl<T: Recyclable> Spares<T> {
    pub const fn new() -> Self {
        Self(Refillable::new([None, None]))
    }

    /// An unused object with these contents, or else one from `make`.
    #[inline(always)]
    pub fn fill(
        &self,
        py: Python,
        contents: T::Contents,
        make: impl FnOnce(T::Contents) -> PyResult<Py<T>>,
    ) -> PyResult<Py<T>> {
        // SAFETY: the object is alive.
        let is_unused = |spare: &&Py<T>| unsafe { ffi::Py_REFCNT(spare.as_ptr()) } == 1;
        let unused = self.0.iter().flatten().find(is_unused).map(|spare| spare.clone_ref(py));
        if let Some(object) = unused {
            // SAFETY: no one else has the object. The old contents are dropped after the write.
            drop(unsafe { object.get().contents().0.get().replace(contents) });
            return Ok(object);
        }
        let object = make(contents)?;
        // SAFETY: the GIL is held, and no Python code runs while the spares are borrowed, here or
        // above. The oldest is dropped after the write.
        let _oldest = unsafe {
            let [oldest, newest] = &mut *self.0.0.get();
            std::mem::replace(oldest, newest.replace(object.clone_ref(py)))
        };
        Ok(object)
    }
}
