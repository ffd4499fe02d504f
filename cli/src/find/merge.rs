//! Any number of patterns, searched as one: the leftmost match wins, and then the first given.
//!
//! [`Set`] is all that the rest of the command knows of this.

use std::ops::Range;

use aardio_pattern::{
    Budget, Budgeted, Captures, Cursor, Error, Pattern, PatternBuilder, Prefilter,
};
use bstr::ByteSlice;
use either::Either;

use crate::args::{Language, Limit, Matching};

pub struct Set {
    patterns: Vec<Pattern>,
    /// The same from the middle of a text, where `^` must not hold; `None` if it cannot match there.
    resumed: Vec<Option<Pattern>>,
    prefilters: Vec<Prefilter>,
    limit: Option<Limit>,
    budget: Budget,
}

impl Set {
    /// The patterns are those that `builder` built.
    pub fn new(
        patterns: Vec<Pattern>,
        builder: &PatternBuilder,
        flags: &Matching,
    ) -> Result<Self, Error> {
        let resume = |pattern: &Pattern| match flags.syntax {
            Language::Aardio => without_start(pattern, builder),
            Language::Ecmascript | Language::Ox => Ok(Some(pattern.clone())),
        };
        Ok(Self {
            resumed: patterns.iter().map(resume).collect::<Result<_, _>>()?,
            prefilters: patterns
                .iter()
                .map(Pattern::prefilter)
                .collect::<Option<_>>()
                .unwrap_or_default(),
            limit: flags.budget,
            budget: flags.budget.map_or(Budget::new(), Limit::to_budget),
            patterns,
        })
    }

    pub fn patterns(&self) -> &[Pattern] {
        &self.patterns
    }

    /// A line in which none of these finds a place cannot match. There are none if any line may.
    pub fn prefilters(&self) -> &[Prefilter] {
        &self.prefilters
    }

    #[inline(always)]
    pub fn is_match(&self, text: &[u8]) -> Result<bool, Error> {
        for pattern in &self.patterns {
            if pattern.with_budget(&self.budget).is_match(text)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Each match, with the index of its pattern.
    #[inline]
    pub fn matches<'a>(
        &'a self,
        text: &'a [u8],
    ) -> impl Iterator<Item = Result<(usize, Captures<'a>), Error>> {
        match self.only() {
            Some(only) => Either::Left(only.captures_iter(text).map(|found| Ok((0, found?)))),
            None => {
                let mut merge = Merge::new(self, text);
                Either::Right(std::iter::from_fn(move || merge.next_match().transpose()))
            }
        }
    }

    /// The same with spans alone, which is quicker.
    #[inline]
    pub fn each_span(&self, text: &[u8], mut found: impl FnMut(Range<usize>)) -> Result<(), Error> {
        match self.only() {
            Some(only) => {
                only.find_iter(text).try_for_each(|next| next.map(|next| found(next.range())))
            }
            None => self
                .matches(text)
                .try_for_each(|next| next.map(|(_, next)| found(next.whole().range()))),
        }
    }

    #[inline]
    fn only(&self) -> Option<Budgeted<'_>> {
        match &self.patterns[..] {
            [only] => Some(only.with_budget(&self.budget)),
            _ => None,
        }
    }
}

/// The pattern with a `^` that never holds; `None` if that leaves nothing that can match.
fn without_start(pattern: &Pattern, builder: &PatternBuilder) -> Result<Option<Pattern>, Error> {
    Ok(match pattern.source().as_bytes() {
        [b'^', rest @ ..] if rest.starts_with(b"|") => {
            Some(builder.clone().deny_warnings(false).build([br"[^\s\S]", rest].concat())?)
        }
        [b'^', ..] => None,
        _ => Some(pattern.clone()),
    })
}

/// Each pattern has one iteration, whose next match waits until it is the leftmost. Only a match
/// that another overlaps makes its pattern start again.
struct Merge<'p, 'h> {
    text: &'h [u8],
    lanes: Vec<Lane<'p, 'h>>,
    /// The end of the last match, and whether that was empty.
    at: usize,
    was_empty: bool,
}

struct Lane<'p, 'h> {
    resumed: Option<&'p Pattern>,
    budget: &'p Budget,
    /// `None` once there are no more matches.
    cursor: Option<Cursor>,
    waiting: Option<Captures<'h>>,
    /// All of a lane's iterations share one budget, so that starting again cannot go quadratic.
    steps_left: u64,
}

impl<'p, 'h> Merge<'p, 'h> {
    fn new(set: &'p Set, text: &'h [u8]) -> Self {
        // What `Budget::new` allows, unless the user says otherwise.
        let steps_left = set.limit.map_or(10_000_000 + 1_000 * text.len() as u64, Limit::steps);
        let lane = |(pattern, resumed): (&Pattern, &'p Option<Pattern>)| Lane {
            resumed: resumed.as_ref(),
            budget: &set.budget,
            cursor: Some(Cursor::new(pattern).with_budget(&set.budget)),
            waiting: None,
            steps_left,
        };
        let lanes = set.patterns.iter().zip(&set.resumed).map(lane).collect();
        Self { text, lanes, at: 0, was_empty: false }
    }

    /// The next match, and the index of its pattern.
    fn next_match(&mut self) -> Result<Option<(usize, Captures<'h>)>, Error> {
        let mut leftmost: Option<(usize, usize)> = None;
        for (index, lane) in self.lanes.iter_mut().enumerate() {
            let Some(start) = lane.next_start(self.text, self.at, self.was_empty)? else {
                continue;
            };
            if leftmost.is_none_or(|(_, best)| start < best) {
                leftmost = Some((index, start));
            }
            if start == self.at {
                break;
            }
        }
        Ok(leftmost.and_then(|(index, _)| {
            let found = self.lanes[index].waiting.take()?;
            (self.at, self.was_empty) = (found.whole().end(), found.whole().range().is_empty());
            Some((index, found))
        }))
    }
}

impl<'h> Lane<'_, 'h> {
    /// Leaves its first match from `at` on waiting, and says where that starts.
    fn next_start(
        &mut self,
        text: &'h [u8],
        at: usize,
        was_empty: bool,
    ) -> Result<Option<usize>, Error> {
        while let Some(cursor) = &mut self.cursor {
            if self.waiting.is_none() {
                self.waiting = cursor.next_captures(text)?;
            }
            match self.waiting.as_ref().map(|found| found.whole().range()) {
                None => self.cursor = None,
                Some(span) if was_empty && span == (at..at) => self.waiting = None,
                Some(span) if span.start >= at => return Ok(Some(span.start)),
                // The iteration goes on from before `at`, and so misses nothing.
                Some(span) if span.end <= at => self.waiting = None,
                Some(_) => {
                    self.steps_left = self.steps_left.saturating_sub(cursor.steps());
                    let budget = self.budget.clone().steps(self.steps_left);
                    let resume =
                        |pattern| Cursor::new(pattern).with_budget(&budget).starting_at(at);
                    (self.cursor, self.waiting) = (self.resumed.map(resume), None);
                }
            }
        }
        Ok(None)
    }
}
