//! Any number of patterns, searched as one: the leftmost match wins, and then the first given.

use std::ops::Range;

use aardio_pattern::{Budget, Captures, Error, Pattern, PatternSet, Prefilter};
use either::Either;

pub struct Set {
    patterns: Patterns,
    prefilter: Option<Prefilter>,
    budget: Budget,
}

/// One pattern has ways to search that a set lacks.
enum Patterns {
    One(Pattern),
    Many(PatternSet),
}

impl Set {
    pub fn new(patterns: Vec<Pattern>, budget: Budget) -> Result<Self, Error> {
        let (prefilter, patterns) = match <[_; 1]>::try_from(patterns) {
            Ok([only]) => (only.prefilter(), Patterns::One(only)),
            Err(patterns) => {
                let set = PatternSet::from_patterns(patterns)?;
                (set.prefilter(), Patterns::Many(set))
            }
        };
        Ok(Self { patterns, prefilter, budget })
    }

    pub fn patterns(&self) -> &[Pattern] {
        match &self.patterns {
            Patterns::One(only) => std::slice::from_ref(only),
            Patterns::Many(set) => set.patterns(),
        }
    }

    /// A line in which it finds no place cannot match.
    pub fn prefilter(&self) -> Option<&Prefilter> {
        self.prefilter.as_ref()
    }

    #[inline(always)]
    pub fn is_match(&self, text: &[u8]) -> Result<bool, Error> {
        match &self.patterns {
            Patterns::One(only) => only.with_budget(&self.budget).is_match(text),
            Patterns::Many(set) => set.with_budget(&self.budget).is_match(text),
        }
    }

    /// Each match, with the index of its pattern.
    #[inline]
    pub fn matches<'a>(
        &'a self,
        text: &'a [u8],
    ) -> impl Iterator<Item = Result<(usize, Captures<'a>), Error>> {
        match &self.patterns {
            Patterns::One(only) => Either::Left(
                only.with_budget(&self.budget).captures_iter(text).map(|found| Ok((0, found?))),
            ),
            Patterns::Many(set) => Either::Right(set.with_budget(&self.budget).captures_iter(text)),
        }
    }

    /// The same with spans alone, which is quicker.
    #[inline]
    pub fn each_span(&self, text: &[u8], mut found: impl FnMut(Range<usize>)) -> Result<(), Error> {
        match &self.patterns {
            Patterns::One(only) => (only.with_budget(&self.budget).find_iter(text))
                .try_for_each(|next| next.map(|next| found(next.range()))),
            Patterns::Many(set) => (set.with_budget(&self.budget).find_iter(text))
                .try_for_each(|next| next.map(|(_, next)| found(next.range()))),
        }
    }
}
