//! The iterators of [`Pattern`](crate::Pattern).

use std::fmt;
use std::iter::FusedIterator;

use super::{Captures, Match, Searcher};

/// The iterator of [`Pattern::find_iter`](crate::Pattern::find_iter).
///
/// ```
/// # use aardio_pattern::Pattern;
/// assert_eq!(Pattern::new(r"\d")?.find_iter("1a2").count(), 2);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub struct Matches<'p, 'h>(pub(super) Searcher<'p, 'h>);

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[inline(always)]
    fn next(&mut self) -> Option<Match<'h>> {
        self.0.next_match()
    }
}

/// The iterator of [`Pattern::captures_iter`](crate::Pattern::captures_iter).
///
/// ```
/// # use aardio_pattern::Pattern;
/// assert_eq!(&Pattern::new(r"(\d)")?.captures_iter("1a2").last().unwrap()[1], b"2");
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub struct CaptureMatches<'p, 'h>(pub(super) Searcher<'p, 'h>);

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline(always)]
    fn next(&mut self) -> Option<Captures<'h>> {
        self.0.next_captures()
    }
}

/// The iterator of [`Pattern::split`](crate::Pattern::split) and
/// [`Pattern::splitn`](crate::Pattern::splitn).
///
/// ```
/// # use aardio_pattern::Pattern;
/// assert_eq!(Pattern::new(",")?.split("a,,b").count(), 3);
/// # Ok::<(), aardio_pattern::Error>(())
/// ```
pub struct Split<'p, 'h> {
    pub(super) searcher: Searcher<'p, 'h>,
    piece_start: usize,
    pieces_left: usize,
}

impl<'p, 'h> Split<'p, 'h> {
    pub(super) fn new(searcher: Searcher<'p, 'h>, pieces: usize) -> Self {
        Self { searcher, piece_start: 0, pieces_left: pieces }
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h [u8];

    #[inline]
    fn next(&mut self) -> Option<&'h [u8]> {
        self.pieces_left = self.pieces_left.checked_sub(1)?;
        let (text, start) = (self.searcher.text, self.piece_start);
        let separator = if self.pieces_left > 0 { self.searcher.next_match() } else { None };
        if let Some(separator) = separator {
            self.piece_start = separator.end();
            return Some(&text[start..separator.start()]);
        }
        self.pieces_left = 0;
        Some(&text[start..])
    }
}

macro_rules! fused_and_debug {
    ($($name:ident),*) => {$(
        impl FusedIterator for $name<'_, '_> {}

        impl fmt::Debug for $name<'_, '_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )*};
}

fused_and_debug!(Matches, CaptureMatches, Split);

/// Yields what `step` gives, and ends after the first error or `None`.
#[inline(always)]
pub(crate) fn until_error<T, E>(
    step: impl FnMut() -> Result<Option<T>, E>,
) -> impl FusedIterator<Item = Result<T, E>> {
    UntilError { step, has_ended: false }
}

/// Adaptors could say this too, but would move the search's large state once each.
struct UntilError<F> {
    step: F,
    has_ended: bool,
}

impl<T, E, F: FnMut() -> Result<Option<T>, E>> Iterator for UntilError<F> {
    type Item = Result<T, E>;

    #[inline(always)]
    fn next(&mut self) -> Option<Result<T, E>> {
        let item = if self.has_ended { None } else { (self.step)().transpose() };
        self.has_ended = !matches!(item, Some(Ok(_)));
        item
    }
}

impl<T, E, F: FnMut() -> Result<Option<T>, E>> FusedIterator for UntilError<F> {}
