//! Checking what the caller passed.

use std::ffi::c_char;

use crate::Error;

pub fn required<T>(argument: Option<T>, name: &str) -> Result<T, Error> {
    argument.ok_or_else(|| Error::argument(format!("`{name}` is null")))
}

/// # Safety
///
/// `start` is null, or `len` bytes from it stay readable and unchanged for `'a`.
pub unsafe fn bytes<'a>(start: *const c_char, len: usize, name: &str) -> Result<&'a [u8], Error> {
    required((!start.is_null()).then_some(()), name)?;
    if isize::try_from(len).is_err() {
        return Err(Error::argument(format!("the length of `{name}` is negative or too large")));
    }
    // SAFETY: it is not null, and the caller promises the rest.
    Ok(unsafe { std::slice::from_raw_parts(start.cast(), len) })
}
