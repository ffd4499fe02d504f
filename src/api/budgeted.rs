//! The searches of [`Pattern`], under a [`Budget`].

use std::iter::FusedIterator;

use super::{
    Budget, CaptureLocations, Captures, Match, Pattern, Replaced, Replacer, Searcher, Single,
    Splice, Split, until_error,
};
use crate::error::Error;

/// A pattern with a budget, from [`Pattern::with_budget`].
///
/// Each method is the one of [`Pattern`], but fails when the budget runs out. An iterator yields
/// that error once, and ends. A closure's own error type must be able to hold an [`Error`].
///
/// ```
/// use aardio_pattern::{Budget, Pattern};
///
/// let (pattern, budget) = (Pattern::new(r"\w+")?, Budget::new().steps(1_000));
/// for word in pattern.with_budget(&budget).find_iter("one two") {
///     assert_eq!(word?.as_bytes().len(), 3);
/// }
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Budgeted<'p> {
    pub(crate) pattern: &'p Pattern,
    pub(crate) budget: &'p Budget,
}

impl<'p> Budgeted<'p> {
    /// [`Pattern::is_match`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("a")?, Budget::new());
    /// assert!(pattern.with_budget(&budget).is_match("cat")?);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn is_match<H: AsRef<[u8]> + ?Sized>(self, text: &H) -> Result<bool, Error> {
        let mut single = self.single(text.as_ref(), 0);
        let is_match = single.is_match(text.as_ref());
        single.verdict(is_match)
    }

    /// [`Pattern::is_match_at`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("a")?, Budget::new());
    /// assert!(!pattern.with_budget(&budget).is_match_at("cat", 2)?);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn is_match_at<H: AsRef<[u8]> + ?Sized>(
        self,
        text: &H,
        start: usize,
    ) -> Result<bool, Error> {
        Ok(self.find_at(text, start)?.is_some())
    }

    /// [`Pattern::find`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("a")?, Budget::new());
    /// assert_eq!(pattern.with_budget(&budget).find("cat")?.unwrap().start(), 1);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn find<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
    ) -> Result<Option<Match<'h>>, Error> {
        self.find_at(text, 0)
    }

    /// [`Pattern::find_at`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("a")?, Budget::new());
    /// assert!(pattern.with_budget(&budget).find_at("cat", 2)?.is_none());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn find_at<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
        start: usize,
    ) -> Result<Option<Match<'h>>, Error> {
        let mut single = self.single(text.as_ref(), start);
        let found = single.find(text.as_ref());
        single.verdict(found)
    }

    /// [`Pattern::find_iter`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("a")?, Budget::new());
    /// assert_eq!(pattern.with_budget(&budget).find_iter("aa").collect::<Result<Vec<_>, _>>()?.len(), 2);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn find_iter<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
    ) -> impl FusedIterator<Item = Result<Match<'h>, Error>> {
        let mut searcher = self.searcher(text.as_ref());
        until_error(move || searcher.try_next_match())
    }

    /// [`Pattern::captures`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("c(.)")?, Budget::new());
    /// assert_eq!(&pattern.with_budget(&budget).captures("cat")?.unwrap()[1], b"a");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn captures<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
    ) -> Result<Option<Captures<'h>>, Error> {
        self.captures_at(text, 0)
    }

    /// [`Pattern::captures_at`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("(.)")?, Budget::new());
    /// assert_eq!(&pattern.with_budget(&budget).captures_at("cat", 2)?.unwrap()[1], b"t");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures_at<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
        start: usize,
    ) -> Result<Option<Captures<'h>>, Error> {
        let mut single = self.single(text.as_ref(), start);
        let found = single.captures(text.as_ref());
        single.verdict(found)
    }

    /// [`Pattern::captures_read`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("(a)t")?, Budget::new());
    /// let mut locations = pattern.capture_locations();
    /// pattern.with_budget(&budget).captures_read(&mut locations, "cat")?;
    /// assert_eq!(locations.get(1), Some((1, 2)));
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures_read<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        locations: &mut CaptureLocations,
        text: &'h H,
    ) -> Result<Option<Match<'h>>, Error> {
        self.captures_read_at(locations, text, 0)
    }

    /// [`Pattern::captures_read_at`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("(a)t")?, Budget::new());
    /// let locations = &mut pattern.capture_locations();
    /// assert!(pattern.with_budget(&budget).captures_read_at(locations, "cat", 2)?.is_none());
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures_read_at<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        locations: &mut CaptureLocations,
        text: &'h H,
        start: usize,
    ) -> Result<Option<Match<'h>>, Error> {
        let mut single = self.single(text.as_ref(), start);
        let found = single.captures_read(text.as_ref(), locations);
        single.verdict(found)
    }

    /// [`Pattern::captures_iter`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("(.)")?, Budget::new());
    /// assert_eq!(&pattern.with_budget(&budget).captures_iter("cat").last().unwrap()?[1], b"t");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures_iter<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
    ) -> impl FusedIterator<Item = Result<Captures<'h>, Error>> {
        let mut searcher = self.searcher(text.as_ref());
        until_error(move || searcher.try_next_captures())
    }

    /// [`Pattern::replace`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("a")?, Budget::new());
    /// assert_eq!(pattern.with_budget(&budget).replace("cat", "u")?.as_bstr(), "cut");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn replace<'h, H: AsRef<[u8]> + ?Sized, R: Replacer<Error: From<Error>>>(
        self,
        text: &'h H,
        with: R,
    ) -> Result<Replaced<'h>, R::Error> {
        self.replacen(text, usize::MAX, with)
    }

    /// [`Pattern::replacen`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new("a")?, Budget::new());
    /// assert_eq!(pattern.with_budget(&budget).replacen("aa", 1, "b")?.as_bstr(), "ba");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn replacen<'h, H: AsRef<[u8]> + ?Sized, R: Replacer<Error: From<Error>>>(
        self,
        text: &'h H,
        n: usize,
        with: R,
    ) -> Result<Replaced<'h>, R::Error> {
        let (text, with) = (text.as_ref(), &mut with.prepare(self.pattern)?);
        let mut splice = Splice::in_memory(text.len(), self.budget.output_cap());
        let mut searcher = self.searcher(text);
        let count = splice.replace((text, 0), &mut searcher, n, with)?;
        Ok(splice.try_finish(text, searcher.verdict(count)?)?)
    }

    /// [`Pattern::split`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new(",")?, Budget::new());
    /// assert_eq!(pattern.with_budget(&budget).split("a,b").last().unwrap()?, b"b");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn split<H: AsRef<[u8]> + ?Sized>(
        self,
        text: &H,
    ) -> impl FusedIterator<Item = Result<&[u8], Error>> {
        self.splitn(text, usize::MAX)
    }

    /// [`Pattern::splitn`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, Pattern};
    /// let (pattern, budget) = (Pattern::new(",")?, Budget::new());
    /// assert_eq!(pattern.with_budget(&budget).splitn("a,b,c", 2).last().unwrap()?, b"b,c");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn splitn<H: AsRef<[u8]> + ?Sized>(
        self,
        text: &H,
        n: usize,
    ) -> impl FusedIterator<Item = Result<&[u8], Error>> {
        let mut split = Split::new(self.searcher(text.as_ref()), n);
        until_error(move || {
            let piece = split.next();
            split.searcher.verdict(piece)
        })
    }

    #[inline(always)]
    fn single(self, text: &[u8], start: usize) -> Single<'p> {
        Single::new(self.pattern, start, self.budget.allowance(text.len()), self.budget.flag())
    }

    #[inline(always)]
    pub(super) fn searcher<'h>(self, text: &'h [u8]) -> Searcher<'p, 'h> {
        Searcher::budgeted(self.pattern, text, self.budget)
    }
}
