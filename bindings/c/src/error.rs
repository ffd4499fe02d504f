//! Status codes and errors.

use std::ffi::{CString, c_char, c_int};
use std::mem::MaybeUninit;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use aardio_pattern::ErrorKind;

/// How a call ended. Every error is negative; later versions may add errors.
pub type Status = c_int;

/// Success, from a call that is not a search.
pub const APAT_OK: Status = 0;
/// There is a match.
pub const APAT_MATCH: Status = 1;
/// There is no match. A search that met its budget never says this.
pub const APAT_NO_MATCH: Status = 2;
/// From a callback: leave this match as it is.
pub const APAT_KEEP: Status = 3;
/// A null pointer, or a value out of range.
pub const APAT_ERROR_ARGUMENT: Status = -1;
/// The pattern is wrong, or past a limit.
pub const APAT_ERROR_PATTERN: Status = -2;
/// The template is wrong, or has a warning that is denied.
pub const APAT_ERROR_TEMPLATE: Status = -3;
/// The budget's steps are used up.
pub const APAT_ERROR_STEPS: Status = -4;
/// The budget's memory cap was reached, or the system refused an allocation.
pub const APAT_ERROR_MEMORY: Status = -5;
/// The budget was cancelled.
pub const APAT_ERROR_CANCELLED: Status = -6;
/// A cursor was given a text of another length than before.
pub const APAT_ERROR_TEXT_CHANGED: Status = -7;
/// A callback ended the replacement.
pub const APAT_ERROR_CALLBACK: Status = -8;
/// A bug in this library.
pub const APAT_ERROR_INTERNAL: Status = -9;

/// Why a call failed.
pub struct Error {
    status: Status,
    message: CString,
    span: Range<usize>,
    pattern_index: Option<usize>,
}

impl Error {
    pub(crate) fn new(status: Status, message: &str) -> Self {
        let message = CString::new(message.replace('\0', r"\z")).unwrap_or_default();
        Self { status, message, span: 0..0, pattern_index: None }
    }

    pub(crate) fn in_set(self, index: usize) -> Self {
        let message = format!("pattern {index} of the set: {}", self.message.to_string_lossy());
        Self { span: self.span, pattern_index: Some(index), ..Self::new(self.status, &message) }
    }

    #[cold]
    pub(crate) fn argument(message: String) -> Self {
        Self::new(APAT_ERROR_ARGUMENT, &message)
    }

    #[cold]
    pub(crate) fn no_memory() -> Self {
        Self::new(APAT_ERROR_MEMORY, "not enough memory for a buffer")
    }

    /// For a call whose pattern is compiled already, so that a warning can only be the template's.
    pub(crate) fn of_replacement(error: aardio_pattern::Error) -> Self {
        match error.kind() {
            ErrorKind::DeniedWarning => Self { status: APAT_ERROR_TEMPLATE, ..error.into() },
            _ => error.into(),
        }
    }
}

impl From<aardio_pattern::Error> for Error {
    fn from(error: aardio_pattern::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::InvalidGroupReference => APAT_ERROR_TEMPLATE,
            ErrorKind::OutOfSteps => APAT_ERROR_STEPS,
            ErrorKind::OutOfMemory => APAT_ERROR_MEMORY,
            ErrorKind::Cancelled => APAT_ERROR_CANCELLED,
            ErrorKind::TextChanged => APAT_ERROR_TEXT_CHANGED,
            _ => APAT_ERROR_PATTERN,
        };
        let (span, pattern_index) = (error.span(), error.pattern_index());
        Self { span, pattern_index, ..Self::new(status, &error.to_string()) }
    }
}

/// Runs a function's body, and turns its failure or panic into a status and an error.
pub(crate) fn guard(
    out: Option<&mut MaybeUninit<Box<Error>>>,
    body: impl FnOnce() -> Result<Status, Error>,
) -> Status {
    let panicked = |_| Err(Error::new(APAT_ERROR_INTERNAL, "a bug in aardio-pattern: it panicked"));
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(panicked).unwrap_or_else(|error| {
        let status = error.status;
        if let Some(out) = out {
            out.write(Box::new(error));
        }
        status
    })
}

pub(crate) fn match_status(found: bool) -> Status {
    if found { APAT_MATCH } else { APAT_NO_MATCH }
}

/// The message, in UTF-8 and ending in NUL; valid until the error is freed. For a pattern it has
/// several lines, with a caret. For null it says that there is no error.
#[unsafe(no_mangle)]
pub extern "C" fn apat_error_message(error: Option<&Error>) -> *const c_char {
    error.map_or(c"no error", |error| &error.message).as_ptr()
}

/// Where the fault starts in the pattern or the template; 0 for other errors, and for null.
#[unsafe(no_mangle)]
pub extern "C" fn apat_error_offset(error: Option<&Error>) -> usize {
    error.map_or(0, |error| error.span.start)
}

/// The number of bytes at fault; 0 for other errors, and for null.
#[unsafe(no_mangle)]
pub extern "C" fn apat_error_length(error: Option<&Error>) -> usize {
    error.map_or(0, |error| error.span.len())
}

/// The index of the pattern at fault in a set; SIZE_MAX for other errors, and for null.
#[unsafe(no_mangle)]
pub extern "C" fn apat_error_pattern_index(error: Option<&Error>) -> usize {
    error.and_then(|error| error.pattern_index).unwrap_or(usize::MAX)
}

/// Frees an error.
#[unsafe(no_mangle)]
pub extern "C" fn apat_error_free(error: Option<Box<Error>>) {
    drop(error);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(None, || panic!("on purpose")), APAT_ERROR_INTERNAL);
    }
}
