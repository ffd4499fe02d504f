//! Searching a text that arrives in chunks, or does not fit in memory.

mod found;
mod read;

use std::fmt;

pub use found::StreamMatch;
pub use read::StreamMatches;

use super::{Budget, Pattern};
use crate::error::Error;
use crate::search::{Allowance, Cancel};
use crate::stream::{Limits, StreamSearch};

/// An iteration over the matches in a text that is given in chunks, from [`Pattern::stream`].
///
/// The matches are those of [`Pattern::captures_iter`] on the whole text, however it is cut. Each
/// is given once later bytes cannot change it, and the time is linear whenever the pattern's is,
/// except inside the lookaround of a regular expression.
/// Of the text it holds only what an undecided match or a look back can need. After an error of
/// its [`Budget`], every step repeats it.
///
/// ```
/// use aardio_pattern::Pattern;
///
/// let mut stream = Pattern::new(r"(\w+)%()")?.stream();
/// stream.feed("x = max(a, (b")?;
/// assert!(stream.next_match()?.is_none());
/// stream.feed("));")?;
/// let call = stream.next_match()?.unwrap();
/// assert_eq!((call.range(), call.group(1)), (4..15, Some(&b"max"[..])));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub struct Stream {
    pattern: Pattern,
    budget: Budget,
    pub(super) search: StreamSearch,
}

impl Pattern {
    /// A search that is fed its text in chunks, or reads it from an [`io::Read`](std::io::Read).
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let numbers = Pattern::new(r"\d+")?.stream().matches(&b"1 22 333"[..]);
    /// assert_eq!(numbers.count(), 3);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn stream(&self) -> Stream {
        let search = StreamSearch::new(self.engine());
        Stream { pattern: self.clone(), budget: Budget::new(), search }
    }
}

impl Stream {
    /// Goes on under this budget, which is for the whole stream. Its memory also limits the bytes
    /// that are held for an undecided match, or for a look back: 128 MiB unless it is set.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, ErrorKind, Pattern};
    /// let mut stream = Pattern::new("%()")?.stream().with_budget(&Budget::new().memory(1000));
    /// stream.feed(&format!("({:2000}", "never closed"))?;
    /// assert_eq!(stream.next_match().unwrap_err().kind(), ErrorKind::OutOfMemory);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[must_use]
    pub fn with_budget(self, budget: &Budget) -> Self {
        Self { budget: budget.clone(), ..self }
    }

    /// Adds a copy of the text's next bytes, of any length. Take the matches before feeding more:
    /// bytes that have not been searched are all held. After [`Stream::finish`] it is
    /// [`ErrorKind::StreamFinished`](crate::ErrorKind::StreamFinished).
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let mut stream = Pattern::new(":")?.stream();
    /// stream.feed(b"\xE4\xB8")?;
    /// stream.feed(b"\xAD")?;
    /// assert_eq!(stream.next_match()?.unwrap().as_bstr(), "中");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn feed<H: AsRef<[u8]> + ?Sized>(&mut self, chunk: &H) -> Result<(), Error> {
        self.search.feed(self.pattern.engine(), &self.budget, chunk.as_ref())
    }

    /// Says that the text has ended, which decides the matches that are left.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let mut stream = Pattern::new(r"\d+")?.stream();
    /// stream.feed("12")?;
    /// assert!(stream.next_match()?.is_none());
    /// stream.finish();
    /// assert_eq!(stream.next_match()?.unwrap().as_bstr(), "12");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn finish(&mut self) {
        self.search.has_ended = true;
    }

    /// The next match that is decided. `None` asks for more text or, after [`Stream::finish`],
    /// says that there are no more.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let mut stream = Pattern::new(r"\d+")?.stream();
    /// stream.feed("1 2")?;
    /// assert_eq!(stream.next_match()?.unwrap().range(), 0..1);
    /// assert!(stream.next_match()?.is_none());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline(always)]
    pub fn next_match(&mut self) -> Result<Option<StreamMatch<'_>>, Error> {
        let engine = self.pattern.engine();
        let span = self.search.next(engine, &self.budget)?;
        Ok(span.map(|span| StreamMatch::new(engine, &self.search, span)))
    }

    /// An offset before which no further match starts. What lies before it and in no match can be
    /// passed on, or forgotten.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let mut stream = Pattern::new("secret")?.stream();
    /// stream.feed("top sec")?;
    /// assert!(stream.next_match()?.is_none());
    /// assert_eq!(stream.settled(), 4);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn settled(&self) -> u64 {
        self.search.window().1 + self.search.settled() as u64
    }

    /// The steps taken so far, as [`Budget::steps`] counts them.
    ///
    /// ```
    /// # use aardio_pattern::Pattern;
    /// let mut stream = Pattern::new("a")?.stream();
    /// stream.feed("a")?;
    /// stream.next_match()?;
    /// assert!(stream.steps() > 0);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn steps(&self) -> u64 {
        self.search.steps()
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("pattern", &self.pattern).finish_non_exhaustive()
    }
}

impl Limits for Budget {
    fn for_text(&self, len: usize) -> Allowance {
        self.allowance(len)
    }

    #[inline]
    fn cancel(&self) -> Option<&Cancel> {
        self.flag()
    }
}
