//! What a walk over a text tells a replacement.

use std::ops::Range;

use crate::Captures;

pub(super) enum Step<'t> {
    /// A match in the part of the text from this offset, and whether it counts.
    Match { found: Captures<'t>, offset: usize, counts: bool },
    /// Bytes that the result loses, and whether they start a match that counts.
    Drop { span: Range<usize>, counts: bool },
}
