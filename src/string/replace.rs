//! Replacing: everywhere, by line, around what is kept, and until nothing changes.

use std::borrow::Cow;
use std::ops::Range;

use super::argument::Job;
use super::split::Splitter;
use super::{IntoPattern, LINE_BREAK};
use crate::api::{Output, Searcher, Substitute};
use crate::{Error, ErrorKind, Replaced, Replacer};

/// Replaces every match, or the first `limit` of them.
///
/// ```
/// # use aardio_pattern::string;
/// assert_eq!(string::replace("hello", "(.)(.)", r"\2\1", None)?.as_bstr(), "ehllo");
/// assert_eq!(string::replace("abcd", ".", "k", Some(1))?.as_bstr(), "kbcd");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn replace<'h, H: AsRef<[u8]> + ?Sized, R: Replacer<Error: From<Error>>>(
    text: &'h H,
    pattern: impl IntoPattern,
    with: R,
    limit: Option<usize>,
) -> Result<Replaced<'h>, R::Error> {
    let job = pattern.argument().job(text.as_ref())?;
    job.pattern.with_budget(&job.budget).replacen(text, limit.unwrap_or(usize::MAX), with)
}

/// [`replace`] within each line that is not empty, at most `limit` times in a line. The line
/// breaks stay as they are.
///
/// ```
/// # use aardio_pattern::string;
/// assert_eq!(string::repline("a\r\n\nb", "^", "> ", None)?.as_bstr(), "> a\r\n\n> b");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn repline<'h, H: AsRef<[u8]> + ?Sized, R: Replacer<Error: From<Error>>>(
    text: &'h H,
    pattern: impl IntoPattern,
    with: R,
    limit: Option<usize>,
) -> Result<Replaced<'h>, R::Error> {
    let text = text.as_ref();
    let mut lines = Splitter::new(text, LINE_BREAK, None, 0)?;
    let next_line = || Ok(lines.next(text)?.map(|line| line.stretch()));
    replace_in_parts(text, pattern, with, limit.unwrap_or(usize::MAX), next_line)
}

/// [`replace`] only outside what the `keep` patterns match.
///
/// The text is read from the left: the keep pattern that matches first wins, or the earlier one in
/// the list, and the reading goes on after its match. Each stretch between is a text of its own.
///
/// A keep pattern whose match starts inside the winner's searches again. If that happens often, to
/// matches that reach far, only the budget bounds the time.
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
    let text = text.as_ref();
    let jobs =
        keep.into_iter().map(|keep| keep.argument().job(text)).collect::<Result<Vec<Job>, _>>()?;
    let mut keepers: Vec<Keeper> = (jobs.iter())
        .map(|job| Keeper {
            searcher: Searcher::budgeted(&job.pattern, text, &job.budget),
            next: Some(0..0),
        })
        .collect();
    let mut at = 0;
    replace_in_parts(text, pattern, with, usize::MAX, || {
        keepers.iter_mut().try_for_each(|keeper| keeper.advance_to(at))?;
        let kept =
            keepers.iter().filter_map(|keeper| keeper.next.clone()).min_by_key(|kept| kept.start);
        let kept = kept.unwrap_or(text.len()..text.len());
        let start = std::mem::replace(&mut at, kept.end);
        Ok((start < text.len()).then_some(start..kept.start))
    })
}

/// A keep pattern, and its next match that is not empty.
struct Keeper<'p, 'h> {
    searcher: Searcher<'p, 'h>,
    next: Option<Range<usize>>,
}

impl Keeper<'_, '_> {
    fn advance_to(&mut self, at: usize) -> Result<(), Error> {
        if self.next.as_ref().is_some_and(|next| next.start < at) {
            self.searcher.progress.move_to(at);
        }
        while self.next.as_ref().is_some_and(|next| next.start < at || next.is_empty()) {
            self.next = self.searcher.try_next_match()?.map(|found| found.range());
        }
        Ok(())
    }
}

/// Replaces in each part that is not empty, as in a text of its own.
fn replace_in_parts<'h, R: Replacer<Error: From<Error>>>(
    text: &'h [u8],
    pattern: impl IntoPattern,
    with: R,
    limit: usize,
    mut next_part: impl FnMut() -> Result<Option<Range<usize>>, Error>,
) -> Result<Replaced<'h>, R::Error> {
    let mut job = pattern.argument().job(text)?;
    let mut with = with.prepare(&job.pattern)?;
    let (mut output, mut count) = (Output::new(text, job.budget.output_cap()), 0);
    while let Some(part) = next_part()? {
        if !part.is_empty() {
            count += job.search(&text[part.clone()], |searcher| {
                output.replace(searcher, part.start, limit, &mut with)
            })??;
        }
    }
    Ok(output.try_finish(count)?)
}

/// Replaces again and again, until a round changes nothing. The count is of the matches in the
/// rounds that changed the text.
///
/// It fails with [`ErrorKind::NotStable`] if more than `max_rounds` rounds change the text, or one
/// makes it longer than `max_len` bytes.
///
/// ```
/// # use aardio_pattern::{ErrorKind, string};
/// assert_eq!(string::replace_until_stable("a((()))b", r"\(\)", "", 100, 1_000)?.as_bstr(), "ab");
/// let endless = string::replace_until_stable("a", "a", "aa", 100, 1_000);
/// assert_eq!(endless.unwrap_err().kind(), ErrorKind::NotStable);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn replace_until_stable<'h, H: AsRef<[u8]> + ?Sized, R: Replacer<Error: From<Error>>>(
    text: &'h H,
    pattern: impl IntoPattern,
    with: R,
    max_rounds: usize,
    max_len: usize,
) -> Result<Replaced<'h>, R::Error> {
    let mut result = Replaced { text: text.as_ref().into(), count: 0 };
    let mut job = pattern.argument().job(&result.text)?;
    let mut with = with.prepare(&job.pattern)?;
    for _ in 0..=max_rounds {
        let Some((text, count)) = one_round(&result.text, &mut job, &mut with, max_len)? else {
            return Ok(result);
        };
        result = Replaced { text: text.into(), count: result.count + count };
    }
    Err(not_stable(format!("the text still changes after {max_rounds} rounds")).into())
}

/// The new text and the number of matches, if the text changed.
fn one_round<S: Substitute<Error: From<Error>>>(
    text: &[u8],
    job: &mut Job,
    with: &mut S,
    max_len: usize,
) -> Result<Option<(Vec<u8>, usize)>, S::Error> {
    let (own_cap, budget_cap) = (max_len.max(text.len()), job.budget.output_cap());
    let mut output = Output::new(text, own_cap.min(budget_cap));
    let count = job.search(text, |searcher| output.replace(searcher, 0, usize::MAX, with))??;
    match output.try_finish(count).map(Replaced::into_text) {
        Ok(Cow::Borrowed(_)) => Ok(None),
        Ok(Cow::Owned(text)) => Ok(Some((text, count))),
        Err(error) if budget_cap < own_cap => Err(error.into()),
        Err(_) => Err(not_stable(format!("the text grows past {max_len} bytes")).into()),
    }
}

fn not_stable(detail: String) -> Error {
    Error::new(ErrorKind::NotStable).detail(detail)
}
