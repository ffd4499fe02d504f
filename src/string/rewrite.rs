//! The one way in which the string functions replace: match by match, and round by round.

use std::borrow::Cow;
use std::mem::take;
use std::ops::Range;

use super::argument::Job;
use super::chain::Chain;
use super::parts::InParts;
use crate::api::{Output, Substitute};
use crate::{Captures, Error, ErrorKind, Pattern, Replaced, Replacer};

/// Finds what is to be replaced in a text, from left to right. It is given the text at each step.
pub(super) enum Walk {
    InParts(Box<InParts>),
    Chain(Chain),
}

pub(super) enum Step<'t> {
    /// A match in the part of the text from this offset, and whether it counts.
    Match { found: Captures<'t>, offset: usize, counts: bool },
    /// Bytes that the result loses, and whether they start a match that counts.
    Drop { span: Range<usize>, counts: bool },
}

/// The limits of a replacement that is made again and again.
#[derive(Clone, Copy)]
pub(super) struct Rounds {
    pub most: usize,
    pub max_len: usize,
    /// It goes on until nothing matches, and a match that is declined is dropped.
    pub is_exhaustive: bool,
}

/// A replacement under way. It holds all its state, so that a host can call out between two
/// matches and never come back.
pub struct Rewrite<'h> {
    text: Cow<'h, [u8]>,
    /// The pattern whose matches are replaced, and the longest result that its budget allows.
    pattern: Pattern,
    cap: usize,
    walk: Walk,
    /// Laid over the text only while it is written to.
    output: Output<'static>,
    latest: Range<usize>,
    rounds: Option<Rounds>,
    rounds_done: usize,
    in_this_round: usize,
    count: usize,
}

impl<'h> Rewrite<'h> {
    pub(super) fn new(text: &'h [u8], walk: Walk, rounds: Option<Rounds>) -> Self {
        let job = walk.job();
        let mut rewrite = Self {
            text: text.into(),
            pattern: job.pattern.clone(),
            cap: job.budget.output_cap(),
            walk,
            output: Output::default(),
            latest: 0..0,
            rounds,
            rounds_done: 0,
            in_this_round: 0,
            count: 0,
        };
        rewrite.output = Output::new(&[], rewrite.longest_result());
        rewrite
    }

    /// Makes the whole replacement, in place of [`Self::next_match`].
    pub fn run<R: Replacer<Error: From<Error>>>(
        mut self,
        with: R,
    ) -> Result<Replaced<'h>, R::Error> {
        let mut with =
            With { inner: with.prepare(&self.pattern)?, drops_declined: self.is_exhaustive() };
        loop {
            let (text, count) = (&*self.text, &mut self.in_this_round);
            let mut output = take(&mut self.output).over(text);
            if let Walk::InParts(parts) = &mut self.walk {
                *count = parts.replace(text, &mut output, &mut with)?;
            } else {
                while let Some((found, offset)) = self.walk.next_match(text, &mut output, count)? {
                    with.substitute(&found, offset, &mut output)?;
                }
            }
            self.output = output.over(&[]);
            if !self.next_round()? {
                return Ok(self.finish());
            }
        }
    }

    /// Ends a round whose matches have all been given, and tells whether another one starts.
    pub fn next_round(&mut self) -> Result<bool, Error> {
        let matches = take(&mut self.in_this_round);
        let mut output = take(&mut self.output).over(&self.text);
        output.keep_the_rest();
        let outgrown = output.is_over_cap() && self.longest_result() < self.cap;
        if let Some(Rounds { max_len, .. }) = self.rounds.filter(|_| outgrown) {
            return Err(not_stable(format!("the text grows past {max_len} bytes")));
        }
        let changed = match output.try_finish(matches)?.into_text() {
            Cow::Owned(text) => Some(text),
            Cow::Borrowed(_) => None,
        };
        let has_changed = changed.map(|text| self.text = text.into()).is_some();
        self.count += if has_changed || self.rounds.is_none() { matches } else { 0 };
        match self.rounds {
            Some(Rounds { most, .. }) if has_changed && self.rounds_done == most => {
                Err(not_stable(format!("the text still changes after {most} rounds")))
            }
            Some(_) if has_changed => {
                self.output = Output::new(&[], self.longest_result());
                self.rounds_done += 1;
                Ok(true)
            }
            _ if self.is_exhaustive() && matches > 0 => {
                Err(not_stable("a match is replaced by itself".into()))
            }
            _ => Ok(false),
        }
    }

    /// The result, after the last round.
    pub fn finish(self) -> Replaced<'h> {
        Replaced { text: self.text, count: self.count }
    }

    fn is_exhaustive(&self) -> bool {
        self.rounds.is_some_and(|rounds| rounds.is_exhaustive)
    }

    fn longest_result(&self) -> usize {
        self.rounds.map_or(self.cap, |rounds| rounds.max_len.max(self.text.len()).min(self.cap))
    }
}

#[cfg_attr(not(feature = "hosting"), allow(dead_code))]
impl Rewrite<'_> {
    /// The next match of this round.
    #[inline]
    pub fn next_match(&mut self) -> Result<Option<Captures<'_>>, Error> {
        let mut output = take(&mut self.output).over(&self.text);
        let next = self.walk.next_match(&self.text, &mut output, &mut self.in_this_round);
        self.output = output.over(&[]);
        Ok(next?.map(|(found, offset)| {
            self.latest = found.range_from(offset);
            found
        }))
    }

    /// Replaces the latest match, or with `None` declines it.
    #[inline]
    pub fn put(&mut self, bytes: Option<&[u8]>) {
        if bytes.is_some() || self.is_exhaustive() {
            let mut output = take(&mut self.output).over(&self.text);
            output.cut(self.latest.clone());
            output.write(bytes.unwrap_or_default());
            self.output = output.over(&[]);
        }
    }
}

impl Walk {
    /// That of the pattern whose matches are replaced.
    fn job(&self) -> &Job {
        match self {
            Self::InParts(parts) => &parts.job,
            Self::Chain(chain) => chain.last_job(),
        }
    }

    /// The next match and its offset, with all before it dropped that must be. There is none once
    /// the output has failed.
    #[inline]
    fn next_match<'t>(
        &mut self,
        text: &'t [u8],
        output: &mut Output,
        count: &mut usize,
    ) -> Result<Option<(Captures<'t>, usize)>, Error> {
        while !output.has_failed() {
            let step = match self {
                Self::InParts(parts) => parts.step(text),
                Self::Chain(chain) => chain.step(text),
            };
            match step? {
                Some(Step::Match { found, offset, counts }) => {
                    *count += usize::from(counts);
                    return Ok(Some((found, offset)));
                }
                Some(Step::Drop { span, counts }) => {
                    *count += usize::from(counts);
                    output.cut(span);
                }
                None => break,
            }
        }
        Ok(None)
    }
}

/// A replacer, and what becomes of a match that it declines.
struct With<S> {
    inner: S,
    drops_declined: bool,
}

impl<S: Substitute> Substitute for With<S> {
    type Error = S::Error;

    #[inline]
    fn constant(&self) -> Option<&[u8]> {
        self.inner.constant()
    }

    #[inline]
    fn substitute(
        &mut self,
        found: &Captures,
        offset: usize,
        output: &mut Output,
    ) -> Result<(), S::Error> {
        self.inner.substitute(found, offset, output)?;
        if self.drops_declined {
            output.cut_unless_done(found.range_from(offset));
        }
        Ok(())
    }
}

fn not_stable(detail: String) -> Error {
    Error::new(ErrorKind::NotStable).detail(detail)
}
