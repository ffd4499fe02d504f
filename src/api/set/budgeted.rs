//! The searches of [`PatternSet`], under a [`Budget`].

use std::iter::FusedIterator;

use super::{Account, Leftmost, PatternSet};
use crate::api::{Budget, Captures, Match, until_error};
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
        let mut account = Account::of(self.budget, text.as_ref());
        let is_match = self.set.0.is_match(text.as_ref(), &mut account);
        account.verdict(is_match)
    }

    /// [`PatternSet::first`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, PatternSet};
    /// let (set, budget) = (PatternSet::new(["(b)", "a"])?, Budget::new());
    /// assert_eq!(set.with_budget(&budget).first("ab")?.unwrap().0, 0);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    #[inline]
    pub fn first<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
    ) -> Result<Option<(usize, Captures<'h>)>, Error> {
        let mut account = Account::of(self.budget, text.as_ref());
        let found = self.set.0.first(text.as_ref(), &mut account);
        account.verdict(found)
    }

    /// [`PatternSet::matches`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, PatternSet};
    /// assert_eq!(PatternSet::new(["a", "b"])?.with_budget(&Budget::new()).matches("b")?, [1]);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn matches<H: AsRef<[u8]> + ?Sized>(self, text: &H) -> Result<Vec<usize>, Error> {
        let mut account = Account::of(self.budget, text.as_ref());
        let indices = self.set.0.matches(text.as_ref(), &mut account);
        account.verdict(indices)
    }

    /// [`PatternSet::find`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, PatternSet};
    /// assert_eq!(PatternSet::new(["a", "b"])?.with_budget(&Budget::new()).find("ba")?.unwrap().0, 1);
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn find<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
    ) -> Result<Option<(usize, Match<'h>)>, Error> {
        Ok(self.captures(text)?.map(|(index, found)| (index, found.whole())))
    }

    /// [`PatternSet::captures`], under the budget.
    ///
    /// ```
    /// # use aardio_pattern::{Budget, PatternSet};
    /// let (set, budget) = (PatternSet::new(["a", "(b)"])?, Budget::new());
    /// assert_eq!(&set.with_budget(&budget).captures("ba")?.unwrap().1[1], b"b");
    /// # Ok::<(), aardio_pattern::Error>(())
    /// ```
    pub fn captures<'h, H: AsRef<[u8]> + ?Sized>(
        self,
        text: &'h H,
    ) -> Result<Option<(usize, Captures<'h>)>, Error> {
        self.captures_at(text, 0)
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
        let (text, mut leftmost) = (text.as_ref(), self.leftmost(text.as_ref()));
        until_error(move || {
            let found = leftmost.next_match(&self.set.0, text, self.budget.flag());
            leftmost.verdict(found)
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
        let allowance = self.budget.allowance(text.as_ref().len());
        self.set.0.captures_at(text.as_ref(), start, allowance, self.budget.flag())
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
        let (text, mut leftmost) = (text.as_ref(), self.leftmost(text.as_ref()));
        until_error(move || {
            let found = leftmost.next_captures(&self.set.0, text, self.budget.flag());
            leftmost.verdict(found)
        })
    }

    #[inline(always)]
    fn leftmost(self, text: &[u8]) -> Leftmost {
        Leftmost::new(&self.set.0, text, 0, self.budget.allowance(text.len()), self.budget.flag())
    }
}
