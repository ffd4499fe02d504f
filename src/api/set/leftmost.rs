//! The leftmost searches of a set: by a merge of its rules' matches, or by their union.

use std::ops::Range;

use super::Compiled;
use super::account::Account;
use super::merge::{Merge, Next};
use crate::api::{Captures, Match, Single};
use crate::error::Error;
use crate::search::{Allowance, Cancel};
use crate::set::List;
use crate::strategy::Progress;

/// How far an iteration has come. It borrows nothing.
#[allow(clippy::large_enum_variant, reason = "a lexer's iteration should allocate nothing")]
pub(super) enum Leftmost {
    Merge(Merging),
    Union(Progress),
}

pub(super) struct Merging {
    merge: Merge,
    origin: usize,
    left: Allowance,
    verdict: Result<(), Error>,
}

impl Leftmost {
    #[inline(always)]
    pub(super) fn new(
        set: &Compiled,
        text: &[u8],
        origin: usize,
        allowance: Allowance,
        cancel: Option<&Cancel>,
    ) -> Self {
        if set.prefers_union || origin > text.len() {
            return Self::Union(Progress::new(set.union().engine(), text, origin, allowance));
        }
        let mut account = Account::new(allowance, cancel);
        let merge = Merge::new(set, text, origin, &mut account);
        Self::Merge(Merging { merge, origin, left: account.left, verdict: account.verdict(()) })
    }

    /// `None` also when the budget ran out, which [`Self::verdict`] tells.
    #[inline(always)]
    pub(super) fn next_match<'h>(
        &mut self,
        set: &Compiled,
        text: &'h [u8],
        cancel: Option<&Cancel>,
    ) -> Option<(usize, Match<'h>)> {
        loop {
            let (rule, span) = match self {
                Self::Union(progress) => {
                    let engine = set.union().engine();
                    let span = engine.next_span(text, progress, cancel)?;
                    (progress.scratch.pattern, span)
                }
                Self::Merge(_) => match self.next_merged(set, text, cancel) {
                    None if matches!(self, Self::Union(_)) => continue,
                    found => found?,
                },
            };
            return Some((rule, Match::new(text, span)?));
        }
    }

    #[inline(always)]
    pub(super) fn next_captures<'h>(
        &mut self,
        set: &Compiled,
        text: &'h [u8],
        cancel: Option<&Cancel>,
    ) -> Option<(usize, Captures<'h>)> {
        let merged = self.next_merged(set, text, cancel);
        match self {
            Self::Union(progress) => {
                let engine = set.union().engine();
                let found = Captures::next(engine, text, progress, cancel)?;
                let rule = progress.scratch.pattern;
                Some((rule, found.of_pattern(&set.patterns[rule].engine().matcher.analysis.tree)))
            }
            Self::Merge(merging) => {
                let (rule, span) = merged?;
                let found = merging.pay(cancel, |_, account| set.groups(rule, text, span, account));
                Some((rule, found?))
            }
        }
    }

    /// What was found, unless the budget ran out on the way.
    #[inline(always)]
    pub(super) fn verdict<T>(&self, found: T) -> Result<T, Error> {
        match self {
            Self::Union(progress) => progress.verdict(),
            Self::Merge(merging) => merging.verdict.clone(),
        }
        .map(|()| found)
    }

    /// Ends the iteration with an error.
    #[cfg(feature = "hosting")]
    pub(super) fn halt(&mut self, cause: crate::ErrorKind) {
        match self {
            Self::Union(progress) => progress.halt(cause),
            Self::Merge(merging) => merging.verdict = Err(Error::new(cause)),
        }
    }

    /// `None` also if it is the union's turn, already or from now on.
    #[inline]
    fn next_merged(
        &mut self,
        set: &Compiled,
        text: &[u8],
        cancel: Option<&Cancel>,
    ) -> Option<(usize, Range<usize>)> {
        let Self::Merge(merging) = self else { return None };
        match merging.pay(cancel, |merge, account| Some(merge.next(set, text, account)))? {
            Next::Match(rule, span) => return Some((rule, span)),
            Next::End => {}
            Next::TooSlow => *self = Self::Union(merging.hand_over(set, text, cancel)),
        }
        None
    }
}

impl Merging {
    #[inline(always)]
    fn pay<T>(
        &mut self,
        cancel: Option<&Cancel>,
        work: impl FnOnce(&mut Merge, &mut Account<true>) -> Option<T>,
    ) -> Option<T> {
        self.verdict.as_ref().ok()?;
        let mut account = Account::new(self.left, cancel);
        let found = work(&mut self.merge, &mut account);
        (self.left, self.verdict) = (account.left, account.verdict(()));
        found.filter(|_| !account.is_halted())
    }

    #[cold]
    fn hand_over(&self, set: &Compiled, text: &[u8], cancel: Option<&Cancel>) -> Progress {
        let engine = set.union().engine();
        let mut progress = Progress::new(engine, text, self.origin, self.left);
        progress.move_to(self.merge.at);
        if self.merge.was_empty {
            // The union comes to that match again.
            engine.next_span(text, &mut progress, cancel);
        }
        progress
    }
}

impl Compiled {
    /// The leftmost match from `start` on, where there will be no second.
    #[inline(always)]
    pub fn captures_at<'h>(
        &self,
        text: &'h [u8],
        start: usize,
        allowance: Allowance,
        cancel: Option<&Cancel>,
    ) -> Result<Option<(usize, Captures<'h>)>, Error> {
        let Some(bytes) = text.len().checked_sub(start) else { return Ok(None) };
        let scans = self.index.pays(bytes);
        if self.prefers_union || !self.index.is_short(bytes) {
            let mut leftmost = match scans {
                true => Leftmost::new(self, text, start, allowance, cancel),
                // It stops at the first match, whatever the other rules would have to read.
                false => {
                    Leftmost::Union(Progress::new(self.union().engine(), text, start, allowance))
                }
            };
            let found = leftmost.next_captures(self, text, cancel);
            return leftmost.verdict(found);
        }
        let (mut account, mut woken) = (Account::new(allowance, cancel), List::default());
        let found = if scans {
            account.charge(self.index.wake(text, start, &mut woken));
            self.leftmost_of(woken.drain().map(|rule| rule.number()), text, start, &mut account)
        } else {
            self.leftmost_of(0..self.patterns.len(), text, start, &mut account)
        };
        account.verdict(found)
    }

    #[inline(always)]
    fn leftmost_of<'h>(
        &self,
        rules: impl Iterator<Item = usize>,
        text: &'h [u8],
        start: usize,
        account: &mut Account<true>,
    ) -> Option<(usize, Captures<'h>)> {
        let (mut best, mut best_start) = (None, usize::MAX);
        for rule in rules {
            let found = account.search(&self.patterns[rule], start, |single| single.captures(text));
            if let Some(found) = found.filter(|found| found.whole().start() < best_start) {
                best_start = found.whole().start();
                best = Some((rule, found));
                if best_start == start {
                    break;
                }
            }
        }
        best
    }

    /// The groups of a match that is known.
    fn groups<'h>(
        &self,
        rule: usize,
        text: &'h [u8],
        span: Range<usize>,
        account: &mut Account<true>,
    ) -> Option<Captures<'h>> {
        let pattern = &self.patterns[rule];
        if pattern.captures_len() == 1 {
            return Captures::of_span(pattern.engine(), text, span);
        }
        account.search(pattern, span.start, |single: &mut Single| single.captures(text))
    }
}
