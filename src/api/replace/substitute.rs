//! Replacing all that a searcher finds.

use super::splice::{Sink, Splice};
use crate::api::{Captures, Searcher};

/// A replacer that is ready for one pattern.
pub trait Substitute {
    type Error;

    /// What replaces every match, if it does not depend on the match.
    fn constant(&self) -> Option<&[u8]> {
        None
    }

    /// Calls `cut`, and writes what replaces the match to the sink that it gives; or leaves the match.
    fn substitute<'s, S: Sink + 's>(
        &mut self,
        found: &Captures,
        cut: impl FnOnce() -> &'s mut S,
    ) -> Result<(), Self::Error>;
}

impl<S: Sink> Splice<S> {
    /// [`Self::run`] over a searcher's matches. What it searches is the text from `offset` on.
    #[inline]
    pub(crate) fn replace<W: Substitute>(
        &mut self,
        (text, offset): (&[u8], usize),
        searcher: &mut Searcher,
        limit: usize,
        with: &mut W,
    ) -> Result<usize, W::Error> {
        self.run(
            limit,
            #[inline(always)]
            |splice| {
                if let Some(constant) = with.constant() {
                    let Some(found) = searcher.next_match() else { return Ok(false) };
                    splice.cut(text, offset + found.start()..offset + found.end()).write(constant);
                } else {
                    let Some(found) = searcher.next_captures() else { return Ok(false) };
                    with.substitute(&found, || splice.cut(text, found.range_from(offset)))?;
                }
                Ok(true)
            },
        )
    }
}
