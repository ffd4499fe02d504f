//! Bytes that the library hands back.

use std::ffi::c_char;

use crate::argument::{bytes, required};
use crate::{APAT_OK, Status, guard};

/// Bytes of any length, for results. A call that fills it replaces what it held.
pub struct Buffer {
    /// The contents, then a NUL.
    terminated: Vec<u8>,
}

impl Buffer {
    pub(crate) fn new(mut contents: Vec<u8>) -> Self {
        contents.push(0);
        Self { terminated: contents }
    }

    pub(crate) fn into_contents(mut self) -> Vec<u8> {
        self.terminated.pop();
        self.terminated
    }
}

/// An empty buffer.
#[unsafe(no_mangle)]
pub extern "C" fn apat_buffer_new() -> Box<Buffer> {
    Box::new(Buffer::new(Vec::new()))
}

/// Its bytes, followed by a NUL; valid until it is changed or freed. Null for null.
#[unsafe(no_mangle)]
pub extern "C" fn apat_buffer_data(buffer: Option<&Buffer>) -> *const c_char {
    buffer.map_or(std::ptr::null(), |buffer| buffer.terminated.as_ptr().cast())
}

/// Its length, without that NUL; 0 for null.
#[unsafe(no_mangle)]
pub extern "C" fn apat_buffer_length(buffer: Option<&Buffer>) -> usize {
    buffer.map_or(0, |buffer| buffer.terminated.len() - 1)
}

/// Adds bytes at its end. They must not be the buffer's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_buffer_append(
    buffer: Option<&mut Buffer>,
    data: *const c_char,
    length: usize,
) -> Status {
    guard(None, || {
        // SAFETY: the crate's contract.
        let data = unsafe { bytes(data, length, "data") }?;
        let terminated = &mut required(buffer, "buffer")?.terminated;
        terminated.reserve(data.len());
        terminated.pop();
        terminated.extend_from_slice(data);
        terminated.push(0);
        Ok(APAT_OK)
    })
}

/// Frees a buffer.
#[unsafe(no_mangle)]
pub extern "C" fn apat_buffer_free(buffer: Option<Box<Buffer>>) {
    drop(buffer);
}
