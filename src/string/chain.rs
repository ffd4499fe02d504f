//! Chains of patterns, each searched in the first value of the one before.
//!
//! A first value that is a position, or a group that took no part, counts as an empty text.

use std::iter::FusedIterator;

use super::argument::jobs;
use super::nested::{Chain, narrowed};
use super::rewrite::{Rewrite, Walk};
use super::step::Step;
use super::{IntoPattern, Values};
use crate::api::until_error;
use crate::{Error, Replaced, Replacer};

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
