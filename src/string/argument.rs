//! The pattern argument of the string functions.

use super::cache;
use crate::api::{Options, Searcher, Single};
use crate::search::Allowance;
use crate::{Budget, Budgeted, Captures, Cursor, Error, Pattern};

/// What the string functions take as a pattern: a reference to its source, a `&`[`Pattern`], a
/// [`Budgeted`] one, or a pattern and a [`Budget`] by value, for an iterator that must outlive them.
/// It cannot be implemented outside this crate.
///
/// ```
/// use aardio_pattern::{Budget, Pattern, string};
///
/// let (digit, budget) = (Pattern::new(r"\d")?, Budget::new().steps(1_000));
/// assert!(string::find("a1", r"\d", 1)?.is_some());
/// assert!(string::find("a1", &digit, 1)?.is_some());
/// assert!(string::find("a1", digit.with_budget(&budget), 1)?.is_some());
/// assert_eq!(string::gmatch("a1", (digit, budget), 1)?.count(), 1);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub trait IntoPattern {
    #[doc(hidden)]
    fn argument(&self) -> Argument<'_>;
}

pub struct Argument<'a> {
    pub(super) source: &'a [u8],
    compiled: Option<&'a Pattern>,
    budget: Option<&'a Budget>,
}

impl<H: AsRef<[u8]> + ?Sized> IntoPattern for &H {
    fn argument(&self) -> Argument<'_> {
        Argument { source: (*self).as_ref(), compiled: None, budget: None }
    }
}

impl IntoPattern for &Pattern {
    fn argument(&self) -> Argument<'_> {
        Argument { source: self.source(), compiled: Some(self), budget: None }
    }
}

impl IntoPattern for Budgeted<'_> {
    fn argument(&self) -> Argument<'_> {
        Argument {
            budget: Some(self.budget),
            compiled: Some(self.pattern),
            source: self.pattern.source(),
        }
    }
}

impl IntoPattern for (Pattern, Budget) {
    fn argument(&self) -> Argument<'_> {
        Argument { source: self.0.source(), compiled: Some(&self.0), budget: Some(&self.1) }
    }
}

/// [`Pattern::new`] through this thread's cache, for a host that is handed a source at every call.
///
/// ```
/// # use aardio_pattern::{Cursor, string};
/// let mut cursor = Cursor::new(&string::compile(r"\d")?);
/// assert!(cursor.next_match("a1")?.is_some());
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
#[inline]
pub fn compile(source: impl AsRef<[u8]>) -> Result<Pattern, Error> {
    cache::compile(source.as_ref(), &Options::default())
}

impl Argument<'_> {
    /// The first match, for a call that makes no other search.
    #[inline(always)]
    pub(super) fn first<'h>(
        &self,
        text: &'h [u8],
        start: usize,
    ) -> Result<Option<Captures<'h>>, Error> {
        static DEFAULT: Budget = Budget::new();

        let budget = self.budget.unwrap_or(&DEFAULT);
        match self.compiled {
            Some(pattern) => pattern.with_budget(budget).captures_at(text, start),
            None => cache::lend(self.source, |pattern| {
                pattern.with_budget(budget).captures_at(text, start)
            })?,
        }
    }

    /// The pattern, with the budget for a call on this text.
    #[inline]
    pub(super) fn job(&self, text: &[u8]) -> Result<Job, Error> {
        match self.compiled {
            Some(pattern) => Ok(self.job_with(pattern.clone(), text)),
            None => self.adjusted_job(text, |_| {}),
        }
    }

    /// The same, compiled with other options.
    #[inline]
    pub(super) fn adjusted_job(
        &self,
        text: &[u8],
        adjust: impl FnOnce(&mut Options),
    ) -> Result<Job, Error> {
        let mut options = self.compiled.map_or_else(Options::default, |pattern| *pattern.options());
        adjust(&mut options);
        Ok(self.job_with(cache::compile(self.source, &options)?, text))
    }

    #[inline]
    fn job_with(&self, pattern: Pattern, text: &[u8]) -> Job {
        let budget = self.budget.cloned().unwrap_or_default();
        Job { left: budget.allowance(text.len()), pattern, budget }
    }
}

pub(super) fn jobs(
    text: &[u8],
    patterns: impl IntoIterator<Item: IntoPattern>,
) -> Result<Vec<Job>, Error> {
    patterns.into_iter().map(|pattern| pattern.argument().job(text)).collect()
}

/// A pattern, and what is left of its budget for one call.
pub(super) struct Job {
    pub pattern: Pattern,
    pub budget: Budget,
    pub left: Allowance,
}

impl Job {
    /// The first match in a text or a part of it, charged to the call.
    #[inline(always)]
    pub fn first<'h>(
        &mut self,
        text: &'h [u8],
        start: usize,
    ) -> Result<Option<Captures<'h>>, Error> {
        let mut single = Single::new(&self.pattern, start, self.left, self.budget.flag());
        let found = single.captures(text);
        self.left = single.allowance;
        single.verdict(found)
    }

    /// Runs an iteration in a text or a part of it, and charges it to the call.
    #[inline(always)]
    pub fn search<'h, T>(
        &mut self,
        text: &'h [u8],
        work: impl FnOnce(&mut Searcher<'_, 'h>) -> T,
    ) -> Result<T, Error> {
        let mut searcher = Searcher::new(&self.pattern, text, self.left, self.budget.flag());
        let found = work(&mut searcher);
        self.left.steps = self.left.steps.saturating_sub(searcher.progress.scratch.meter.steps());
        searcher.verdict(found)
    }

    /// A cursor that may take all the steps that are left.
    pub fn cursor(&self, start: usize) -> Cursor {
        let budget = self.budget.clone().steps(self.left.steps);
        Cursor::new(&self.pattern).starting_at(start).with_budget(&budget)
    }

    /// Charges a cursor that has come to its end.
    pub fn retire(&mut self, cursor: &Cursor) {
        self.left.steps = self.left.steps.saturating_sub(cursor.steps());
    }
}

/// The offset of a position that counts from 1, or from the end if negative.
#[inline]
pub(crate) fn offset(text: &[u8], position: isize) -> usize {
    if position < 0 {
        text.len().saturating_add_signed(position)
    } else {
        position.max(1) as usize - 1
    }
}
