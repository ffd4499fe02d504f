//! Finding and matching.

use std::iter::FusedIterator;
use std::marker::PhantomData;

use super::argument::offset;
use super::{Found, IntoPattern, Values};
use crate::{Captures, Cursor, Error};

/// Where the pattern first matches, from the position `start` on.
///
/// ```
/// # use aardio_pattern::string;
/// let found = string::find("a1 b2", r"\a(\d)", -2)?.unwrap();
/// assert_eq!((found.start(), found.end()), (4, 5));
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn find<'h, H: AsRef<[u8]> + ?Sized>(
    text: &'h H,
    pattern: impl IntoPattern,
    start: isize,
) -> Result<Option<Found<'h>>, Error> {
    first(text.as_ref(), pattern, start)
}

/// The values of the first match, from the position `start` on.
///
/// ```
/// # use aardio_pattern::string;
/// assert_eq!(string::r#match("a1 b2", r"\a(\d)", 2)?.unwrap().first(), "2");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn r#match<'h, H: AsRef<[u8]> + ?Sized>(
    text: &'h H,
    pattern: impl IntoPattern,
    start: isize,
) -> Result<Option<Values<'h>>, Error> {
    first(text.as_ref(), pattern, start)
}

/// [`find`] for each match in turn.
///
/// ```
/// # use aardio_pattern::string;
/// let starts = string::gfind("a1 b2", r"\d", 1)?.map(|found| Ok(found?.start()));
/// assert_eq!(starts.collect::<Result<Vec<_>, aardio_pattern::Error>>()?, [2, 5]);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn gfind<'h, H: AsRef<[u8]> + ?Sized, P: IntoPattern>(
    text: &'h H,
    pattern: P,
    start: isize,
) -> Result<impl FusedIterator<Item = Result<Found<'h>, Error>> + use<'h, H, P>, Error> {
    every(text.as_ref(), pattern, start)
}

/// [`match`](fn@match) for each match in turn.
///
/// ```
/// # use aardio_pattern::string;
/// for values in string::gmatch("a=1, b=1", r"(\a)=(\d)", 1)? {
///     assert_eq!(values?.get(1).unwrap(), "1");
/// }
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn gmatch<'h, H: AsRef<[u8]> + ?Sized, P: IntoPattern>(
    text: &'h H,
    pattern: P,
    start: isize,
) -> Result<impl FusedIterator<Item = Result<Values<'h>, Error>> + use<'h, H, P>, Error> {
    every(text.as_ref(), pattern, start)
}

/// Whether the text is the pattern's source, or the pattern matches in it, ignoring ASCII case.
///
/// ```
/// # use aardio_pattern::string;
/// assert!(string::cmp_match("README.TXT", r"\.txt$")?);
/// assert!(string::cmp_match("F(X", "f(x")?);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub fn cmp_match<H: AsRef<[u8]> + ?Sized>(
    text: &H,
    pattern: impl IntoPattern,
) -> Result<bool, Error> {
    let (text, pattern) = (text.as_ref(), pattern.argument());
    if text.eq_ignore_ascii_case(pattern.source) {
        return Ok(true);
    }
    let mut job = pattern.adjusted_job(text, |options| options.mode.fold = true)?;
    Ok(job.first(text, 0)?.is_some())
}

#[inline(always)]
fn first<'h, T: From<Captures<'h>>>(
    text: &'h [u8],
    pattern: impl IntoPattern,
    start: isize,
) -> Result<Option<T>, Error> {
    pattern.argument().first(text, offset(text, start)).map(|found| found.map(T::from))
}

fn every<'h, T: From<Captures<'h>>, P: IntoPattern>(
    text: &'h [u8],
    pattern: P,
    start: isize,
) -> Result<impl FusedIterator<Item = Result<T, Error>> + use<'h, T, P>, Error> {
    let cursor = Some(pattern.argument().job(text)?.cursor(offset(text, start)));
    Ok(Every { text, cursor, item: PhantomData })
}

/// Written out, because each adaptor would copy the captures once more.
struct Every<'h, T> {
    text: &'h [u8],
    /// `None` after the end or an error.
    cursor: Option<Cursor>,
    item: PhantomData<T>,
}

impl<'h, T: From<Captures<'h>>> Iterator for Every<'h, T> {
    type Item = Result<T, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let last = match self.cursor.as_mut()?.next_captures(self.text) {
            Ok(Some(captures)) => return Some(Ok(captures.into())),
            Ok(None) => None,
            Err(error) => Some(Err(error)),
        };
        self.cursor = None;
        last
    }
}

impl<'h, T: From<Captures<'h>>> FusedIterator for Every<'h, T> {}
