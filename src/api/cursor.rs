//! An iteration that borrows nothing between its steps.

use std::fmt;

use super::{Budget, Captures, Match, Pattern};
use crate::error::{Error, ErrorKind};
use crate::strategy::Progress;

/// An iteration over the matches in one text that keeps no reference to it, for hosts whose texts
/// live in a garbage collector or whose loops are turned inside out.
///
/// Between two steps the host may run callbacks, search with the same pattern, yield or raise; the
/// whole iteration still takes linear time, under one [`Budget`]. Each step must be given the same
/// bytes, though they may have moved. A text of another length is [`ErrorKind::TextChanged`]; other
/// changes give meaningless matches, and do no other harm. After an error, every step repeats it.
///
/// ```
/// use aardio_pattern::{Cursor, Pattern};
///
/// let mut cursor = Cursor::new(&Pattern::new(r"\d+")?);
/// assert_eq!(cursor.next_match("1 22")?.unwrap().range(), 0..1);
/// assert_eq!(cursor.next_match(&String::from("1 22"))?.unwrap().range(), 2..4);
/// assert!(cursor.next_match("1 22")?.is_none());
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub struct Cursor {
    pattern: Pattern,
    budget: Budget,
    start: usize,
    /// From the first step on: the text's length, and how far the search has come.
    begun: Option<(usize, Progress)>,
}

impl Cursor {
    /// A cursor at the text's start, with the default budget.
    ///
    /// ```
    /// # use aardio_pattern::{Cursor, Pattern};
    /// assert!(Cursor::new(&Pattern::new("a")?).next_match("a")?.is_some());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn new(pattern: &Pattern) -> Self {
        Self { pattern: pattern.clone(), budget: Budget::new(), start: 0, begun: None }
    }

    /// Starts afresh at this offset, which is also where `^` holds.
    ///
    /// ```
    /// # use aardio_pattern::{Cursor, Pattern};
    /// let mut cursor = Cursor::new(&Pattern::new("^a")?).starting_at(1);
    /// assert_eq!(cursor.next_match("aa")?.unwrap().start(), 1);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[must_use]
    pub fn starting_at(self, start: usize) -> Self {
        Self { start, begun: None, ..self }
    }

    /// Starts afresh under this budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Cursor, Pattern};
    /// let mut cursor = Cursor::new(&Pattern::new("a")?).with_budget(&Budget::new().steps(0));
    /// assert!(cursor.next_match("a").is_err());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[must_use]
    pub fn with_budget(self, budget: &Budget) -> Self {
        Self { budget: budget.clone(), begun: None, ..self }
    }

    /// The next match.
    ///
    /// ```
    /// # use aardio_pattern::{Cursor, Pattern};
    /// let mut cursor = Cursor::new(&Pattern::new(r"\a+")?);
    /// assert_eq!(cursor.next_match("12ab")?.unwrap().as_bstr(), "ab");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn next_match<'h, H: AsRef<[u8]> + ?Sized>(
        &mut self,
        text: &'h H,
    ) -> Result<Option<Match<'h>>, Error> {
        let text = text.as_ref();
        let (pattern, budget, progress) = self.resume(text);
        let span = pattern.engine().next_span(text, progress, budget.flag());
        progress.verdict().map(|()| Match::new(text, span?))
    }

    /// The next match, with its groups.
    ///
    /// ```
    /// # use aardio_pattern::{Cursor, Pattern};
    /// let mut cursor = Cursor::new(&Pattern::new(r"(\a)\d")?);
    /// assert_eq!(&cursor.next_captures("a1")?.unwrap()[1], b"a");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn next_captures<'h, H: AsRef<[u8]> + ?Sized>(
        &mut self,
        text: &'h H,
    ) -> Result<Option<Captures<'h>>, Error> {
        let text = text.as_ref();
        let (pattern, budget, progress) = self.resume(text);
        let engine = pattern.engine();
        let found = Captures::next(engine, text, progress, budget.flag());
        progress.verdict().map(|()| found)
    }

    /// The steps taken so far, as [`Budget::steps`] counts them.
    ///
    /// ```
    /// # use aardio_pattern::{Cursor, Pattern};
    /// let mut cursor = Cursor::new(&Pattern::new("a")?);
    /// cursor.next_match("a")?;
    /// assert!(cursor.steps() > 0);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn steps(&self) -> u64 {
        self.begun.as_ref().map_or(0, |(_, progress)| progress.scratch.meter.steps())
    }

    /// Goes on from `at`, wherever that is, under what is left of the budget.
    pub(crate) fn move_to(&mut self, at: usize) {
        match &mut self.begun {
            Some((_, progress)) => progress.move_to(at),
            None => self.start = at,
        }
    }

    #[inline]
    fn resume(&mut self, text: &[u8]) -> (&Pattern, &Budget, &mut Progress) {
        let (len, progress) = self.begun.get_or_insert_with(|| {
            (
                text.len(),
                Progress::new(
                    self.pattern.engine(),
                    text,
                    self.start,
                    self.budget.allowance(text.len()),
                ),
            )
        });
        if *len != text.len() {
            progress.halt(ErrorKind::TextChanged);
        }
        (&self.pattern, &self.budget, progress)
    }
}

impl fmt::Debug for Cursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").field("pattern", &self.pattern).finish_non_exhaustive()
    }
}
