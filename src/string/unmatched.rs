//! Replacing around what is kept.

use std::ops::Range;

use super::IntoPattern;
use super::argument::{Job, jobs};
use super::keep::between_leftmost;
use super::parts::{InParts, Parts, non_empty};
use super::rewrite::{Rewrite, Walk};
use crate::{Cursor, Error, Replaced, Replacer};

/// [`replace`](super::replace()) only outside what the `keep` patterns match.
///
/// The text is read from the left: the keep pattern that matches first wins, or the earlier one in
/// the list, and the reading goes on after its match. Each stretch between is a text of its own.
///
/// Keep patterns that could share a [`PatternSet`](crate::PatternSet), and have equal budgets, are
/// searched as one, in linear time. Any other searches again when its match starts inside the
/// winner's, and then only the budget bounds the time.
///
/// ```
/// # use aardio_pattern::string;
/// assert_eq!(string::replace_unmatched("1(2)3", r"\d", "-", ["%()"])?.as_bstr(), "-(2)-");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn replace_unmatched<'h, H: AsRef<[u8]> + ?Sized, R: Replacer<Error: From<Error>>>(
    text: &'h H,
    pattern: impl IntoPattern,
    with: R,
    keep: impl IntoIterator<Item: IntoPattern>,
) -> Result<Replaced<'h>, R::Error> {
    Rewrite::unmatched(text.as_ref(), pattern, keep)?.run(with)
}

/// [`replace_unmatched`] in aardio's order: the first keep pattern is applied to the whole text,
/// the second only to each stretch between its matches, as a text of its own, and so on.
///
/// ```
/// # use aardio_pattern::string;
/// let (text, keep) = ("'1 (2') 3", ["%()", "%''"]);
/// assert_eq!(string::replace_unmatched_by_priority(text, r"\d", "-", keep)?.as_bstr(), "'- (2') -");
/// assert_eq!(string::replace_unmatched(text, r"\d", "-", keep)?.as_bstr(), "'1 (2') -");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn replace_unmatched_by_priority<
    'h,
    H: AsRef<[u8]> + ?Sized,
    R: Replacer<Error: From<Error>>,
>(
    text: &'h H,
    pattern: impl IntoPattern,
    with: R,
    keep: impl IntoIterator<Item: IntoPattern>,
) -> Result<Replaced<'h>, R::Error> {
    Rewrite::unmatched_by_priority(text.as_ref(), pattern, keep)?.run(with)
}

impl<'h> Rewrite<'h> {
    /// For [`replace_unmatched`].
    pub fn unmatched(
        text: &'h [u8],
        pattern: impl IntoPattern,
        keep: impl IntoIterator<Item: IntoPattern>,
    ) -> Result<Self, Error> {
        Self::between(text, pattern, between_leftmost(&jobs(text, keep)?)?)
    }

    /// For [`replace_unmatched_by_priority`].
    pub fn unmatched_by_priority(
        text: &'h [u8],
        pattern: impl IntoPattern,
        keep: impl IntoIterator<Item: IntoPattern>,
    ) -> Result<Self, Error> {
        Self::between(text, pattern, between_by_priority(jobs(text, keep)?, text.len()))
    }

    fn between(
        text: &'h [u8],
        pattern: impl IntoPattern,
        parts: impl Parts,
    ) -> Result<Self, Error> {
        let job = pattern.argument().job(text)?;
        Ok(Self::new(text, Walk::InParts(InParts::new(job, non_empty(parts), None)), None))
    }
}

/// A keep pattern at work in a stretch that those before it left.
struct Level {
    cursor: Cursor,
    stretch: Range<usize>,
    /// Where its next gap starts; `None` after the last.
    gap_start: Option<usize>,
}

impl Level {
    fn next_gap(&mut self, text: &[u8]) -> Result<Option<Range<usize>>, Error> {
        let Some(start) = self.gap_start.take() else { return Ok(None) };
        while let Some(kept) = self.cursor.next_match(&text[self.stretch.clone()])? {
            if !kept.is_empty() {
                self.gap_start = Some(self.stretch.start + kept.end());
                return Ok(Some(start..self.stretch.start + kept.start()));
            }
        }
        Ok(Some(start..self.stretch.end))
    }
}

/// Goes depth first, without recursing.
fn between_by_priority(mut keep: Vec<Job>, text_len: usize) -> impl Parts {
    let (mut levels, mut gap) = (Vec::<Level>::new(), Some(0..text_len));
    move |text: &[u8]| loop {
        if let Some(stretch) = gap.take().filter(|gap| !gap.is_empty()) {
            let Some(job) = keep.get(levels.len()) else { return Ok(Some(stretch)) };
            levels.push(Level { cursor: job.cursor(0), gap_start: Some(stretch.start), stretch });
        }
        let Some(level) = levels.last_mut() else { return Ok(None) };
        gap = level.next_gap(text)?;
        if let Some(finished) = gap.is_none().then(|| levels.pop()).flatten() {
            keep[levels.len()].retire(&finished.cursor);
        }
    }
}
