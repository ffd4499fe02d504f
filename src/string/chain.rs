//! Chains of patterns, each searched in the first value of the one before.
//!
//! A first value that is a position, or a group that took no part, counts as an empty text.

use std::iter::FusedIterator;
use std::ops::Range;

use super::argument::{Job, jobs};
use super::rewrite::{Rewrite, Step, Walk};
use super::{IntoPattern, Values};
use crate::api::until_error;
use crate::{Captures, Cursor, Error, Replaced, Replacer};

/// Matches each pattern in the first value of the one before, and gives the last one's values.
/// There is no match if one fails, or if there are no patterns.
///
/// ```
/// # use aardio_pattern::string;
/// assert_eq!(string::reduce("1 (a 2)", ["%()", r"\d"])?.unwrap().first(), "2");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn reduce<'h, H: AsRef<[u8]> + ?Sized>(
    text: &'h H,
    patterns: impl IntoIterator<Item: IntoPattern>,
) -> Result<Option<Values<'h>>, Error> {
    let (mut text, mut last) = (text.as_ref(), None);
    for mut job in jobs(text, patterns)? {
        let Some(found) = job.first(text, 0)? else {
            return Ok(None);
        };
        text = &text[narrowed(&found)];
        last = Some(found.into());
    }
    Ok(last)
}

/// Like [`reduce`], but over all matches of every pattern: yields each match of the last.
///
/// ```
/// # use aardio_pattern::string;
/// let numbers = string::search("1 (2 3) 4 (5)", ["%()", r"\d"])?.map(|values| Ok(values?.first()));
/// assert_eq!(numbers.collect::<Result<Vec<_>, aardio_pattern::Error>>()?, ["2", "3", "5"]);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn search<'h, H: AsRef<[u8]> + ?Sized, I: IntoIterator<Item: IntoPattern>>(
    text: &'h H,
    patterns: I,
) -> Result<impl FusedIterator<Item = Result<Values<'h>, Error>> + use<'h, H, I>, Error> {
    let text = text.as_ref();
    let mut chain = Chain::new(jobs(text, patterns)?, text.len());
    Ok(until_error(move || {
        while let Some(step) = chain.step(text)? {
            if let Step::Match { found, .. } = step {
                return Ok(Some(found.into()));
            }
        }
        Ok(None)
    }))
}

/// Replaces each match of the first pattern by its first value, with the remaining patterns applied
/// to that in the same way; the last pattern's matches are replaced by `with`. The count is the
/// first pattern's.
///
/// ```
/// # use aardio_pattern::string;
/// let replaced = string::reduce_replace("f(a,(b))", [r"\w+(%())", r"\((.+)\)"], r"\1")?;
/// assert_eq!(replaced.as_bstr(), "a,(b)");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn reduce_replace<'h, H: AsRef<[u8]> + ?Sized, R: Replacer<Error: From<Error>>>(
    text: &'h H,
    patterns: impl IntoIterator<Item: IntoPattern>,
    with: R,
) -> Result<Replaced<'h>, R::Error> {
    let text = text.as_ref();
    match Rewrite::reducing(text, patterns)? {
        Some(rewrite) => rewrite.run(with),
        None => Ok(Replaced { text: text.into(), count: 0 }),
    }
}

impl<'h> Rewrite<'h> {
    /// For [`reduce_replace`], if there are any patterns.
    pub fn reducing(
        text: &'h [u8],
        patterns: impl IntoIterator<Item: IntoPattern>,
    ) -> Result<Option<Self>, Error> {
        let jobs = Some(jobs(text, patterns)?).filter(|jobs| !jobs.is_empty());
        Ok(jobs.map(|jobs| Self::new(text, Walk::Chain(Chain::new(jobs, text.len())), None)))
    }
}

/// The part of a match that the next pattern searches. A regular expression's group can lie outside
/// the match, in a lookaround; only what is inside counts.
fn narrowed(found: &Captures) -> Range<usize> {
    let whole = found.whole();
    let inside = |at: usize| at.clamp(whole.start(), whole.end());
    let value = found.get(found.first_value()).map_or(0..0, |value| value.range());
    inside(value.start)..inside(value.end)
}

/// Walks the matches of a chain depth first, without recursing. It gives the last pattern's
/// matches, and drops the bytes of the others' that are before or after their first values.
pub(super) struct Chain {
    jobs: Vec<Job>,
    /// One for each pattern that is at work.
    levels: Vec<Level>,
}

struct Level {
    cursor: Cursor,
    /// What it searches: the first value of a match one level out.
    part: Range<usize>,
    /// Where that match ends.
    outer_end: usize,
}

impl Chain {
    fn new(jobs: Vec<Job>, text_len: usize) -> Self {
        let level =
            |job: &Job| Level { cursor: job.cursor(0), part: 0..text_len, outer_end: text_len };
        Self { levels: jobs.first().map(level).into_iter().collect(), jobs }
    }

    /// It must have one.
    pub fn last_job(&self) -> &Job {
        &self.jobs[self.jobs.len() - 1]
    }

    #[inline]
    pub fn step<'t>(&mut self, text: &'t [u8]) -> Result<Option<Step<'t>>, Error> {
        let depth = self.levels.len();
        let Some(level) = self.levels.last_mut() else { return Ok(None) };
        let (offset, counts) = (level.part.start, depth == 1);
        let Some(found) = level.cursor.next_captures(&text[level.part.clone()])? else {
            self.jobs[depth - 1].retire(&level.cursor);
            let after = level.part.end..level.outer_end;
            self.levels.pop();
            return Ok((depth > 1).then_some(Step::Drop { span: after, counts: false }));
        };
        let Some(next) = self.jobs.get(depth) else {
            return Ok(Some(Step::Match { found, offset, counts }));
        };
        let (whole, value) = (found.whole(), narrowed(&found));
        let part = offset + value.start..offset + value.end;
        let before = offset + whole.start()..part.start;
        self.levels.push(Level { cursor: next.cursor(0), part, outer_end: offset + whole.end() });
        Ok(Some(Step::Drop { span: before, counts }))
    }
}
