//! Bytes that the library hands back.

use std::borrow::Cow;
use std::ffi::c_char;

use crate::argument::{bytes, required};
use crate::{APAT_OK, Error, Status, guard};

/// Bytes of any length, for results. A call that fills it replaces what it held.
pub struct Buffer {
    /// The contents, then a NUL.
    terminated: Vec<u8>,
    /// Some bytes could not be appended.
    is_incomplete: bool,
}

impl Default for Buffer {
    fn default() -> Self {
        Self { terminated: vec![0], is_incomplete: false }
    }
}

impl Buffer {
    pub(crate) fn holding(contents: Cow<[u8]>) -> Result<Self, Error> {
        let mut buffer = Self::default();
        match contents {
            Cow::Borrowed(bytes) => buffer.append(bytes)?,
            Cow::Owned(mut bytes) => {
                bytes.try_reserve_exact(1).map_err(|_| Error::no_memory())?;
                bytes.push(0);
                buffer.terminated = bytes;
            }
        }
        Ok(buffer)
    }

    pub(crate) fn append(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if self.terminated.try_reserve(bytes.len()).is_err() {
            self.is_incomplete = true;
            return Err(Error::no_memory());
        }
        self.terminated.pop();
        self.terminated.extend_from_slice(bytes);
        self.terminated.push(0);
        Ok(())
    }

    /// Its bytes, unless some of them were lost.
    pub(crate) fn into_contents(mut self) -> Result<Vec<u8>, Error> {
        self.terminated.pop();
        if self.is_incomplete { Err(Error::no_memory()) } else { Ok(self.terminated) }
    }
}

/// An empty buffer.
#[unsafe(no_mangle)]
pub extern "C" fn apat_buffer_new() -> Box<Buffer> {
    Box::default()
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

/// Adds bytes at its end. They must not be the buffer's own. After APAT_ERROR_MEMORY it is as it
/// was; if it is a callback's `replacement`, that whole call fails too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn apat_buffer_append(
    buffer: Option<&mut Buffer>,
    data: *const c_char,
    length: usize,
) -> Status {
    guard(None, || {
        // SAFETY: the crate's contract.
        let data = unsafe { bytes(data, length, "data") }?;
        required(buffer, "buffer")?.append(data)?;
        Ok(APAT_OK)
    })
}

/// Frees a buffer.
#[unsafe(no_mangle)]
pub extern "C" fn apat_buffer_free(buffer: Option<Box<Buffer>>) {
    drop(buffer);
}
