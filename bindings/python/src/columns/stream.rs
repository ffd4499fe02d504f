//! Arrow's C stream interface, in both directions. The crate that has it too, `arrow-array`, takes
//! longer to compile than all our other dependencies, and its streams are only of tables.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr;

use arrow_data::ArrayData;
use arrow_data::ffi::FFI_ArrowArray;
use arrow_schema::Field;
use arrow_schema::ffi::FFI_ArrowSchema;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

type Getter<T> = Option<unsafe extern "C" fn(*mut Stream, *mut T) -> c_int>;

/// `struct ArrowArrayStream`. By default it is a released one.
#[repr(C)]
pub struct Stream {
    get_schema: Getter<FFI_ArrowSchema>,
    get_next: Getter<FFI_ArrowArray>,
    get_last_error: Option<unsafe extern "C" fn(*mut Stream) -> *const c_char>,
    release: Option<unsafe extern "C" fn(*mut Stream)>,
    private_data: *mut c_void,
}

// SAFETY: the interface lets any thread use a stream, one at a time.
unsafe impl Send for Stream {}

impl Default for Stream {
    fn default() -> Self {
        let private_data = ptr::null_mut();
        Self { get_schema: None, get_next: None, get_last_error: None, release: None, private_data }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: the stream is live, and is not used again.
            unsafe { release(self) }
        }
    }
}

impl Stream {
    pub fn schema(&mut self) -> PyResult<FFI_ArrowSchema> {
        self.get(self.get_schema, FFI_ArrowSchema::empty())
    }

    pub fn next(&mut self) -> PyResult<Option<FFI_ArrowArray>> {
        let array = self.get(self.get_next, FFI_ArrowArray::empty())?;
        Ok((!array.is_released()).then_some(array))
    }

    fn get<T>(&mut self, getter: Getter<T>, mut value: T) -> PyResult<T> {
        let Some(getter) = getter.filter(|_| self.release.is_some()) else {
            return Err(PyOSError::new_err("the column's stream was read already"));
        };
        // SAFETY: the stream is live, and `value` is a released one, which may be written over.
        let code = unsafe { getter(self, &mut value) };
        if code == 0 {
            return Ok(value);
        }
        // SAFETY: the last call failed. Its message is null, or valid until the next.
        let cause = unsafe {
            let message = self.get_last_error.map_or(ptr::null(), |get| get(self));
            if message.is_null() { c"no cause is given" } else { CStr::from_ptr(message) }
        };
        Err(PyOSError::new_err(format!("cannot read the column: {}", cause.to_string_lossy())))
    }
}

struct Source {
    field: Field,
    chunks: std::vec::IntoIter<ArrayData>,
}

impl Stream {
    pub fn of(field: Field, chunks: Vec<ArrayData>) -> Self {
        let source = Box::new(Source { field, chunks: chunks.into_iter() });
        Self {
            get_schema: Some(give_schema),
            get_next: Some(give_next),
            get_last_error: Some(give_no_message),
            release: Some(release),
            private_data: Box::into_raw(source).cast(),
        }
    }
}

unsafe extern "C" fn give_schema(stream: *mut Stream, to: *mut FFI_ArrowSchema) -> c_int {
    const EINVAL: c_int = 22;

    // SAFETY: the consumer gives a live stream of ours, and room for a schema.
    unsafe {
        let source = &*(*stream).private_data.cast::<Source>();
        FFI_ArrowSchema::try_from(&source.field)
            .map(|schema| to.write(schema))
            .map_or(EINVAL, |()| 0)
    }
}

unsafe extern "C" fn give_next(stream: *mut Stream, to: *mut FFI_ArrowArray) -> c_int {
    // SAFETY: the consumer gives a live stream of ours, and room for an array.
    unsafe {
        let next = (*(*stream).private_data.cast::<Source>()).chunks.next();
        to.write(next.as_ref().map_or_else(FFI_ArrowArray::empty, FFI_ArrowArray::new));
    }
    0
}

extern "C" fn give_no_message(_: *mut Stream) -> *const c_char {
    ptr::null()
}

unsafe extern "C" fn release(stream: *mut Stream) {
    // SAFETY: the consumer gives a live stream of ours, and this marks it as released.
    unsafe {
        drop(Box::from_raw((*stream).private_data.cast::<Source>()));
        (*stream).release = None;
    }
}
