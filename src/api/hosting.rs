//! What this project's own bindings need. Not part of the API: it may change in any release.

use std::ops::Range;

pub use super::cache::Cache;
pub use super::groups::Groups;
pub use super::last_group::ClosingOrder;
pub use super::replace::{Sink, Splice};
pub use super::set::SetCursor;
use super::{
    Budget, Budgeted, Captures, Pattern, Replacer, Stream, StreamMatch, Substitute, Template,
};
use crate::advice;
use crate::error::Error;
use crate::search::Slots;

/// In place of a slot that is not set: both of a group that took no part, the end of a position.
pub const UNSET: usize = Slots::UNSET;

/// The same budget, whose searches call `hook` every few thousand steps. True cancels the search.
pub fn with_hook(budget: Budget, hook: fn() -> bool) -> Budget {
    budget.with_hook(hook)
}

/// [`Pattern::explain_match`] under a budget.
pub fn explain_match(pattern: &Pattern, text: &[u8], budget: &Budget) -> Result<String, Error> {
    pattern.explain_match_within(text, budget)
}

/// Promises that every text is UTF-8, and that no search starts inside a character. Then `.*` and
/// its like need not read the characters. On other texts the matches may be wrong, but no worse.
pub fn trust_utf8(builder: &mut crate::PatternBuilder, yes: bool) {
    builder.tuning.trusts_utf8 = yes;
}

/// The pattern, bound to where the search starts and maybe to the text's end.
pub fn anchored(pattern: &Pattern, at_end: bool) -> Pattern {
    pattern.anchored(at_end)
}

/// For [`Groups::names`].
pub fn names(pattern: &Pattern) -> &[(String, usize)] {
    pattern.engine().matcher.analysis.tree.names.as_deref().map_or(&[], |names| names)
}

/// Sets a regular expression's flags by their letters, as after `/source/`.
#[cfg(feature = "regex-syntaxes")]
pub fn add_flags(builder: &mut super::PatternBuilder, letters: &str) -> Result<(), Error> {
    let super::Options { regex, mode, .. } = &mut builder.options;
    regex.read_literal(format!("/source/{letters}").as_bytes(), mode).map(drop)
}

/// The start and the end of a group.
#[inline]
pub fn slots(found: &Captures, group: usize) -> [usize; 2] {
    found.bounds(group).map_or([UNSET; 2], |(start, end)| [start, end.unwrap_or(UNSET)])
}

/// [`Template::expand`] for a host whose unit is not the byte. `units` counts those before an offset.
pub fn expand(
    template: &Template,
    found: &impl Groups,
    units: impl FnMut(usize) -> u64,
    write: impl FnMut(&[u8]),
) {
    template.write_in_units(found, units, write);
}

/// A template as a replacer for such a host: see [`expand`].
pub struct InUnits<'t, F>(pub &'t Template, pub F);

impl<F: FnMut(usize) -> u64> Replacer for InUnits<'_, F> {
    type Error = Error;
    type Prepared = Self;

    fn prepare(self, _: &Pattern) -> Result<Self, Error> {
        Ok(self)
    }
}

impl<F: FnMut(usize) -> u64> Substitute for InUnits<'_, F> {
    type Error = Error;

    #[inline]
    fn constant(&self) -> Option<&[u8]> {
        self.0.as_constant()
    }

    #[inline]
    fn substitute<'s, S: Sink + 's>(
        &mut self,
        found: &Captures,
        cut: impl FnOnce() -> &'s mut S,
    ) -> Result<(), Error> {
        let sink = cut();
        self.0.write_in_units(found, &mut self.1, |bytes| sink.write(bytes));
        Ok(())
    }
}

/// [`Budgeted::replacen`] into the host's own sink. It gives the number of matches.
pub fn replace_into(
    sink: impl Sink,
    pattern: Budgeted,
    text: &[u8],
    limit: usize,
    mut with: InUnits<impl FnMut(usize) -> u64>,
) -> Result<usize, Error> {
    let (mut splice, mut searcher) = (Splice::new(sink, 0), pattern.searcher(text));
    let count = splice.replace((text, 0), &mut searcher, limit, &mut with)?;
    splice.copy_up_to(text, text.len());
    searcher.verdict(count)
}

/// Refuses a template that needs the whole text.
pub fn check_for_stream(template: &Template) -> Result<(), Error> {
    template.check_for_stream()
}

/// The offset of one of aardio's positions, which count from 1, or from the end if negative.
pub fn offset(text: &[u8], position: isize) -> usize {
    crate::string::offset(text, position)
}

/// The bytes that a stream holds, up to the last that it was fed, and the offset of the first.
pub fn held<'a>(found: &'a StreamMatch) -> (&'a [u8], u64) {
    (&found.text, found.offset)
}

/// The same between two matches. They start no later than [`Stream::settled`] was when it was last fed.
pub fn window(stream: &Stream) -> (&[u8], u64) {
    stream.search.window()
}

/// The tree of [`Pattern::explain`]: each part's span, depth and meaning.
pub fn outline(pattern: &Pattern) -> Result<Vec<(Range<usize>, usize, String)>, Error> {
    Ok(advice::outline(&pattern.options().parse_as_written(pattern.source())?))
}

/// The facts of [`Pattern::explain_match`], for a text with no match.
pub struct Miss {
    /// What the best attempt got through, in the text.
    pub attempt: Range<usize>,
    /// The item that failed, in the pattern.
    pub item: Range<usize>,
    /// What that item needs, in words.
    pub needs: String,
    /// The budget ran out before every start was tried.
    pub is_partial: bool,
}

/// Why a text has no match.
pub fn miss(pattern: &Pattern, text: &[u8], budget: &Budget) -> Result<Miss, Error> {
    let (written, miss) = pattern.best_attempt(text, budget)?;
    let reached = miss.at + miss.agreed;
    Ok(Miss {
        attempt: miss.start.min(reached)..reached,
        item: written.span(miss.item),
        needs: advice::needs(pattern.source(), &written, miss.item),
        is_partial: miss.is_partial,
    })
}
