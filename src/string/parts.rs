//! Searching the parts of a text, each as a text of its own.

use std::ops::Range;

use super::argument::Job;
use super::step::Step;
use crate::api::{Buffer, Splice, Substitute};
use crate::{Cursor, Error};

/// Gives the next part of a text, or `None` after the last.
pub(super) trait Parts:
    FnMut(&[u8]) -> Result<Option<Range<usize>>, Error> + 'static
{
}

impl<F: FnMut(&[u8]) -> Result<Option<Range<usize>>, Error> + 'static> Parts for F {}

/// The whole text as the one part of each round.
pub(super) fn whole() -> impl Parts {
    let mut is_due = false;
    move |text: &[u8]| {
        is_due = !is_due;
        Ok(is_due.then_some(0..text.len()))
    }
}

pub(super) fn non_empty(mut parts: impl Parts) -> impl Parts {
    move |text: &[u8]| loop {
        match parts(text)? {
            Some(part) if part.is_empty() => {}
            part => return Ok(part),
        }
    }
}

/// The matches in each part, up to a limit for each.
pub(super) struct InParts {
    pub job: Job,
    parts: Box<dyn Parts>,
    limit: usize,
    /// The part being searched, and how many more matches it may give.
    current: Option<(Cursor, Range<usize>, usize)>,
}

impl InParts {
    pub fn new(job: Job, parts: impl Parts, limit: Option<usize>) -> Box<Self> {
        let (parts, limit) = (Box::new(parts), limit.unwrap_or(usize::MAX));
        Box::new(Self { job, parts, limit, current: None })
    }

    /// Replaces in every part, and counts the matches. It is several times as fast as stepping.
    #[inline]
    pub fn replace<S: Substitute<Error: From<Error>>>(
        &mut self,
        text: &[u8],
        splice: &mut Splice<Buffer>,
        with: &mut S,
    ) -> Result<usize, S::Error> {
        let mut count = 0;
        while let Some(part) = (self.parts)(text)? {
            count += self.job.search(&text[part.clone()], |searcher| {
                splice.replace((text, part.start), searcher, self.limit, with)
            })??;
        }
        Ok(count)
    }

    #[inline]
    pub fn step<'t>(&mut self, text: &'t [u8]) -> Result<Option<Step<'t>>, Error> {
        loop {
            if let Some((cursor, part, left)) = &mut self.current {
                let next =
                    if *left > 0 { cursor.next_captures(&text[part.clone()])? } else { None };
                if let Some(found) = next {
                    *left -= 1;
                    return Ok(Some(Step::Match { found, offset: part.start, counts: true }));
                }
                self.job.retire(cursor);
                self.current = None;
            }
            let Some(part) = (self.parts)(text)? else { return Ok(None) };
            self.current = Some((self.job.cursor(0), part, self.limit));
        }
    }
}
