//! The one way in which the string functions replace: match by match, and round by round.

use std::borrow::Cow;
use std::mem::take;
use std::ops::Range;

use super::argument::Job;
use super::nested::Chain;
use super::parts::InParts;
use super::step::Step;
use crate::api::{Buffer, Sink, Splice, Substitute};
use crate::{Captures, Error, ErrorKind, Pattern, Replaced, Replacer};

/// Finds what is to be replaced in a text, from left to right. It is given the text at each step.
pub(super) enum Walk {
    InParts(Box<InParts>),
    Chain(Chain),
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
    splice: Splice<Buffer>,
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
            splice: Splice::default(),
            latest: 0..0,
            rounds,
            rounds_done: 0,
            in_this_round: 0,
            count: 0,
        };
        rewrite.splice = Splice::in_memory(text.len(), rewrite.longest_result());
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
            match &mut self.walk {
                Walk::InParts(parts) => {
                    *count = parts.replace(text, &mut self.splice, &mut with)?
                }
                walk => {
                    self.splice.run(usize::MAX, |splice| {
                        let Some((found, offset)) = walk.next_match(text, splice, count)? else {
                            return Ok(false);
                        };
                        with.substitute(&found, || splice.cut(text, found.range_from(offset)))
                            .map(|()| true)
                    })?;
                }
            }
            if !self.next_round()? {
                return Ok(self.finish());
            }
        }
    }

    /// Ends a round whose matches have all been given, and tells whether another one starts.
    pub fn next_round(&mut self) -> Result<bool, Error> {
        let matches = take(&mut self.in_this_round);
        let mut splice = take(&mut self.splice);
        splice.copy_the_rest(&self.text);
        let outgrown = splice.sink.is_over_cap() && self.longest_result() < self.cap;
        if let Some(Rounds { max_len, .. }) = self.rounds.filter(|_| outgrown) {
            return Err(not_stable(format!("the text grows past {max_len} bytes")));
        }
        let changed = match splice.try_finish(&self.text, matches)?.into_text() {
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
                self.splice = Splice::in_memory(self.text.len(), self.longest_result());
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
        let next = self.walk.next_match(&self.text, &mut self.splice, &mut self.in_this_round);
        Ok(next?.map(|(found, offset)| {
            self.latest = found.range_from(offset);
            found
        }))
    }

    /// Replaces the latest match, or with `None` declines it.
    #[inline]
    pub fn put(&mut self, bytes: Option<&[u8]>) {
        if bytes.is_some() || self.is_exhaustive() {
            self.splice.cut(&self.text, self.latest.clone()).write(bytes.unwrap_or_default());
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
    /// the sink has failed.
    #[inline]
    fn next_match<'t>(
        &mut self,
        text: &'t [u8],
        splice: &mut Splice<Buffer>,
        count: &mut usize,
    ) -> Result<Option<(Captures<'t>, usize)>, Error> {
        while !splice.sink.has_failed() {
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
                    splice.cut(text, span);
                }
                None => break,
            }
        }
        Ok(None)
    }
}

/// A replacer, and what becomes of a match that it declines.
struct With<W> {
    inner: W,
    drops_declined: bool,
}

impl<W: Substitute> Substitute for With<W> {
    type Error = W::Error;

    #[inline]
    fn constant(&self) -> Option<&[u8]> {
        self.inner.constant()
    }

    #[inline]
    fn substitute<'s, S: Sink + 's>(
        &mut self,
        found: &Captures,
        cut: impl FnOnce() -> &'s mut S,
    ) -> Result<(), W::Error> {
        let mut uncut = Some(cut);
        self.inner.substitute(found, || uncut.take().expect("it is called once")())?;
        if let (Some(cut), true) = (uncut, self.drops_declined) {
            cut();
        }
        Ok(())
    }
}

fn not_stable(detail: String) -> Error {
    Error::new(ErrorKind::NotStable).detail(detail)
}
