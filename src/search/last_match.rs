//! What PCRE's `\G` and its retry after an empty match need to know of an iteration.

use crate::text::utf8;

/// It is kept up only for a pattern that asks. Before the first match, it ends where the search starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LastMatch {
    /// Where its attempt started, which is before any `\K`.
    pub attempt: usize,
    pub end: usize,
    pub was_empty: bool,
}

impl LastMatch {
    #[inline]
    pub fn none_before(start: usize) -> Self {
        Self { attempt: start, end: start, was_empty: false }
    }

    /// `\G`. Where no longer match follows an empty one, the search starts anew one unit on.
    pub(super) fn is_resumed_at(self, text: &[u8], at: usize, by_code_point: bool) -> bool {
        let width = || if by_code_point { utf8::width_at(text, self.end) } else { 1 };
        at == self.end || self.was_empty && at > self.end && at - self.end == width()
    }

    /// The same, once the text has lost its first bytes.
    pub fn shifted_back(self, lost: usize) -> Self {
        match self.end.checked_sub(lost) {
            Some(end) => Self { attempt: self.attempt.saturating_sub(lost), end, ..self },
            None => Self::none_before(usize::MAX),
        }
    }
}
