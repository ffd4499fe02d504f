//! A new text in memory, whose growth may be refused.

use std::alloc::{Layout, handle_alloc_error};

use super::replaced::Replaced;
use super::splice::{Sink, Splice};
use crate::error::{Error, ErrorKind};

/// A sink that keeps its bytes, up to a cap.
#[derive(Default)]
pub(crate) struct Buffer {
    written: Vec<u8>,
    /// A guess at the length, which is reserved at the first write.
    expected: usize,
    cap: usize,
    failure: Option<Failure>,
}

/// Why some bytes could not be written.
#[derive(Clone, Copy, PartialEq)]
enum Failure {
    OverCap,
    /// The system had no room for so many.
    Refused(usize),
}

impl Sink for Buffer {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        if self.make_room(bytes.len()) {
            self.written.extend_from_slice(bytes);
        }
    }

    #[inline(always)]
    fn has_failed(&self) -> bool {
        self.failure.is_some()
    }
}

impl Buffer {
    pub(crate) fn is_over_cap(&self) -> bool {
        self.failure == Some(Failure::OverCap)
    }

    pub(crate) fn write_times(&mut self, bytes: &[u8], times: usize) {
        if !bytes.is_empty() && self.make_room(bytes.len().saturating_mul(times)) {
            (0..times).for_each(|_| self.written.extend_from_slice(bytes));
        }
    }

    #[inline(always)]
    fn make_room(&mut self, more: usize) -> bool {
        more <= self.written.capacity().min(self.cap) - self.written.len() || self.grow(more)
    }

    #[inline(never)]
    fn grow(&mut self, more: usize) -> bool {
        // The result may fit where the guess does not.
        _ = self.written.try_reserve(std::mem::take(&mut self.expected));
        if more > self.cap - self.written.len() {
            self.failure.get_or_insert(Failure::OverCap);
        } else if self.written.try_reserve(more).is_err() {
            self.failure.get_or_insert(Failure::Refused(self.written.len() + more));
        }
        !self.has_failed()
    }
}

impl Splice<Buffer> {
    /// For a text of `len` bytes, and a result of at most `cap`.
    #[inline]
    pub(crate) fn in_memory(len: usize, cap: usize) -> Self {
        Self::new(Buffer { written: Vec::new(), expected: len.min(cap), cap, failure: None }, 0)
    }

    /// For a caller who has no way to fail, and so set no cap: lack of memory ends the process, as
    /// it does for any `Vec`.
    #[inline]
    pub(crate) fn finish(mut self, text: &[u8], count: usize) -> Replaced<'_> {
        self.copy_the_rest(text);
        if let Some(Failure::Refused(bytes)) = self.sink.failure {
            handle_alloc_error(Layout::array::<u8>(bytes).unwrap_or(Layout::new::<u8>()));
        }
        let is_changed = self.is_cut() && self.sink.written != text;
        Replaced { text: if is_changed { self.sink.written.into() } else { text.into() }, count }
    }

    /// The result, which borrows the text if that is unchanged.
    #[inline]
    pub(crate) fn try_finish(mut self, text: &[u8], count: usize) -> Result<Replaced<'_>, Error> {
        self.copy_the_rest(text);
        match self.sink.failure {
            None => Ok(self.finish(text, count)),
            Some(Failure::Refused(_)) => Err(Error::no_memory_for("the replaced text")),
            Some(Failure::OverCap) => {
                let cap = self.sink.cap;
                let detail = format!("the replaced text would be longer than {cap} bytes");
                Err(Error::new(ErrorKind::OutOfMemory).detail(detail))
            }
        }
    }

    #[inline]
    pub(crate) fn copy_the_rest(&mut self, text: &[u8]) {
        if self.is_cut() {
            self.copy_up_to(text, text.len());
        }
    }
}
