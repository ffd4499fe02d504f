//! The searches of [`PatternSet`], under a [`Budget`].

use std::iter::FusedIterator;

use super::set::next_match;
use super::{Budget, Captures, Match, PatternSet, Searcher, Single, until_error};
use crate::error::Error;

/// A set with a budget, from [`PatternSet::with_budget`].
///
/// Each method is the one of [`PatternSet`], but fails when the budget runs out. An iterator yields
/// that error once, and ends.
///
/// ```
/// use aardio_pattern::{Budget, ErrorKind, PatternSet};
///
/// let (set, budget) = (PatternSet::new([r"\d", "b"])?, Budget::new().steps(10));
/// let error = set.with_budget(&budget).is_match(&"a".repeat(10_000)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::OutOfSteps);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct BudgetedSet<'p> {
    pub(super) set: &'p PatternSet,
    pub(super) budget: &'p Budget,
}

impl<'p> BudgetedSet<'p> {
    /// [`PatternSet::is_match`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, PatternSet};
    /// assert!(!PatternSet::new(["a", "b"])?.with_budget(&Budget::new()).is_match("c")?);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn is_match<H: AsRef<[u8]> + ?Sized>(self, text: &H) -> Result<bool, Error> {
        let allowance = self.budget.allowance(text.as_ref().len());
        let mut single = Single::of_engine(self.set.engine(), 0, allowance, self.budget.flag());
        let is_match = single.is_match(text.as_ref());
        single.verdict(is_match)
    }

    /// [`PatternSet::matches`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, PatternSet};
    /// assert_eq!(PatternSet::new(["a", "b"])?.with_budget(&Budget::new()).matches("b")?, [1]);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn matches<H: AsRef<[u8]> + ?Sized>(self, text: &H) -> Result<Vec<usize>, Error> {
        self.set.matches_within(
            text.as_ref(),
            self.budget.allowance(text.as_ref().len()),
            self.budget,
        )
    }

    /// [`PatternSet::find_iter`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, PatternSet};
    /// let (set, budget) = (PatternSet::new(["a", "b"])?, Budget::new());
    /// assert_eq!(set.with_budget(&budget).find_iter("ba").next().unwrap()?.0, 1);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn find_iter<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
    ) -> impl FusedIterator<Item = Result<(usize, Match<'h>), Error>> {
        let mut searcher = self.searcher(text.as_ref(), 0);
        until_error(move || {
            let found = next_match(&mut searcher);
            searcher.verdict(found)
        })
    }

    /// [`PatternSet::captures_at`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, PatternSet};
    /// let (set, budget) = (PatternSet::new(["a", "(b)"])?, Budget::new());
    /// assert_eq!(&set.with_budget(&budget).captures_at("ab", 1)?.unwrap().1[1], b"b");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn captures_at<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
        start: usize,
    ) -> Result<Option<(usize, Captures<'h>)>, Error> {
        let mut searcher = self.searcher(text.as_ref(), start);
        let found = self.set.next_captures(&mut searcher);
        searcher.verdict(found)
    }

    /// [`PatternSet::captures_iter`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, PatternSet};
    /// let (set, budget) = (PatternSet::new(["a", "(b)"])?, Budget::new());
    /// assert_eq!(set.with_budget(&budget).captures_iter("ab").last().unwrap()?.1.len(), 2);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn captures_iter<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
    ) -> impl FusedIterator<Item = Result<(usize, Captures<'h>), Error>> {
        let mut searcher = self.searcher(text.as_ref(), 0);
        until_error(move || {
            let found = self.set.next_captures(&mut searcher);
            searcher.verdict(found)
        })
    }

    #[inline(always)]
    fn searcher<'h>(self, text: &'h [u8], start: usize) -> Searcher<'p, 'h> {
        Searcher::of_engine(
            self.set.engine(),
            text,
            start,
            self.budget.allowance(text.len()),
            self.budget.flag(),
        )
    }
}
