//! One view of a match's groups, wherever they are kept: in [`Captures`](super::Captures), in a
//! stream, or in a host's own object.

use std::ops::Range;

/// The groups of a match. Group 0 is the whole match.
pub trait Groups {
    /// The bytes that the offsets are into.
    fn text(&self) -> &[u8];

    /// The start of a group that took part, and its end unless it is a position.
    fn bounds(&self, group: usize) -> Option<(usize, Option<usize>)>;

    /// The groups that have a name, with their numbers.
    fn names(&self) -> &[(String, usize)];

    /// That of a position is empty.
    #[inline]
    fn span_of(&self, group: usize) -> Option<Range<usize>> {
        self.bounds(group).map(|(start, end)| start..end.unwrap_or(start))
    }

    /// The text of [`Groups::span_of`].
    #[inline]
    fn bytes_of(&self, group: usize) -> Option<&[u8]> {
        self.text().get(self.span_of(group)?)
    }

    /// `None` for any group but a position.
    #[inline]
    fn position_of(&self, group: usize) -> Option<usize> {
        let (start, end) = self.bounds(group)?;
        end.is_none().then_some(start)
    }

    /// Of the groups with this name, the one that took part.
    #[cfg_attr(not(feature = "regex-syntaxes"), allow(dead_code))]
    fn named(&self, name: &str) -> Option<usize> {
        let groups = self.names().iter().filter(|(known, _)| known == name);
        groups.map(|&(_, group)| group).find(|&group| self.bounds(group).is_some())
    }
}
