//! Building the text that a replacement gives.

use std::alloc::{Layout, handle_alloc_error};
use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::str::Utf8Error;

use bstr::{BStr, ByteSlice};

use super::Substitute;
use crate::api::Searcher;
use crate::error::{Error, ErrorKind};

/// The result of a replacement: the text, and the number of matches.
///
/// ```
/// # use aardio_pattern::Pattern;
/// let replaced = Pattern::new("a")?.replace("banana", "o")?;
/// assert_eq!((replaced.to_str(), replaced.count()), (Ok("bonono"), 3));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Replaced<'h> {
    pub(crate) text: Cow<'h, [u8]>,
    pub(crate) count: usize,
}

impl<'h> Replaced<'h> {
    /// The number of matches, those that a map or closure declined included.
    ///
    /// ```
    /// # use aardio_pattern::{Captures, Pattern};
    /// assert_eq!(Pattern::new("a")?.replace("aa", |_: &Captures| None::<&str>)?.count(), 2);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn count(&self) -> usize {
        self.count
    }

    /// The text.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("a")?.replace("ab", b"\xFF")?.as_bytes(), b"\xFFb");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn as_bytes(&self) -> &[u8] {
        &self.text
    }

    /// The text as a byte string, which prints and compares as text.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new("a")?.replace("ab", "c")?.as_bstr(), "cb");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn as_bstr(&self) -> &BStr {
        self.text.as_bstr()
    }

    /// The text as a string, if it is UTF-8.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// assert_eq!(Pattern::new(":")?.replace("中", "c")?.to_str(), Ok("c"));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn to_str(&self) -> Result<&str, Utf8Error> {
        std::str::from_utf8(&self.text)
    }

    /// The text, borrowed if nothing changed.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// use std::borrow::Cow;
    ///
    /// assert!(matches!(Pattern::new("x")?.replace("ab", "c")?.into_text(), Cow::Borrowed(_)));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn into_text(self) -> Cow<'h, [u8]> {
        self.text
    }
}

impl AsRef<[u8]> for Replaced<'_> {
    fn as_ref(&self) -> &[u8] {
        &self.text
    }
}

impl fmt::Debug for Replaced<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Replaced")
            .field("text", &self.as_bstr())
            .field("count", &self.count)
            .finish()
    }
}

/// A text being rewritten from left to right. Nothing is copied until something is cut.
#[derive(Default)]
pub struct Output<'h> {
    original: &'h [u8],
    /// The original before this offset is dealt with; `None` while it is untouched.
    done: Option<usize>,
    written: Vec<u8>,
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

impl<'h> Output<'h> {
    pub(crate) fn new(original: &'h [u8], cap: usize) -> Self {
        Self { original, done: None, written: Vec::new(), cap, failure: None }
    }

    /// The same work, borrowing this text instead. A holder of both can so put the work aside.
    #[inline]
    pub(crate) fn over(self, original: &[u8]) -> Output<'_> {
        let Self { done, written, cap, failure, .. } = self;
        Output { original, done, written, cap, failure }
    }

    #[inline]
    pub(crate) fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub(crate) fn is_over_cap(&self) -> bool {
        self.failure == Some(Failure::OverCap)
    }

    /// Replaces up to `limit` matches in the searcher's text, which is the original from `offset`
    /// on, and counts them.
    #[inline]
    pub(crate) fn replace<S: Substitute>(
        &mut self,
        searcher: &mut Searcher,
        offset: usize,
        limit: usize,
        with: &mut S,
    ) -> Result<usize, S::Error> {
        let mut count = 0;
        while count < limit && !self.has_failed() {
            if let Some(constant) = with.constant() {
                let Some(found) = searcher.next_match() else { break };
                self.cut(offset + found.start()..offset + found.end());
                self.write(constant);
            } else {
                let Some(found) = searcher.next_captures() else { break };
                with.substitute(&found, offset, self)?;
            }
            count += 1;
        }
        Ok(count)
    }

    /// Keeps the original up to the span, and drops the span.
    #[inline]
    pub(crate) fn cut(&mut self, span: Range<usize>) {
        if self.done.is_none() {
            // Only a guess at the length, and the result may fit where that does not.
            _ = self.written.try_reserve(self.original.len().min(self.cap));
        }
        self.write(&self.original[self.done.unwrap_or(0)..span.start]);
        self.done = Some(span.end);
    }

    /// [`Self::cut`], unless the span has just been cut.
    pub(crate) fn cut_unless_done(&mut self, span: Range<usize>) {
        if self.done != Some(span.end) {
            self.cut(span);
        }
    }

    #[inline]
    pub(crate) fn write(&mut self, bytes: &[u8]) {
        if self.make_room(bytes.len()) {
            self.written.extend_from_slice(bytes);
        }
    }

    pub(crate) fn write_times(&mut self, bytes: &[u8], times: usize) {
        if !bytes.is_empty() && self.make_room(bytes.len().saturating_mul(times)) {
            (0..times).for_each(|_| self.written.extend_from_slice(bytes));
        }
    }

    #[inline]
    fn make_room(&mut self, more: usize) -> bool {
        if more > self.cap - self.written.len() {
            self.failure.get_or_insert(Failure::OverCap);
        } else if self.written.try_reserve(more).is_err() {
            self.failure.get_or_insert(Failure::Refused(self.written.len() + more));
        }
        !self.has_failed()
    }

    /// For an output with no cap, whose caller has no way to fail: lack of memory ends the process,
    /// as it does for any `Vec`.
    pub(crate) fn finish(mut self, count: usize) -> Replaced<'h> {
        self.keep_the_rest();
        if let Some(Failure::Refused(bytes)) = self.failure {
            handle_alloc_error(Layout::array::<u8>(bytes).unwrap_or(Layout::new::<u8>()));
        }
        let changed = self.done.is_some() && self.written != self.original;
        Replaced { text: if changed { self.written.into() } else { self.original.into() }, count }
    }

    pub(crate) fn try_finish(mut self, count: usize) -> Result<Replaced<'h>, Error> {
        self.keep_the_rest();
        match self.failure {
            None => Ok(self.finish(count)),
            Some(Failure::Refused(_)) => Err(Error::no_memory_for("the replaced text")),
            Some(Failure::OverCap) => {
                let detail = format!("the replaced text would be longer than {} bytes", self.cap);
                Err(Error::new(ErrorKind::OutOfMemory).detail(detail))
            }
        }
    }

    pub(crate) fn keep_the_rest(&mut self) {
        if self.done.is_some() {
            self.cut(self.original.len()..self.original.len());
        }
    }
}
