//! What a text's length and its two ends must be, for a match to be possible.

use crate::analysis::Analysis;
use crate::syntax::Kind;
use crate::text::{ByteSet, ByteTable};

#[derive(Debug)]
pub(super) struct Bounds {
    min_len: usize,
    /// How much longer a text may be, for a `^...$` pattern.
    slack: usize,
    /// What the byte at the start must be for a `^` pattern, and the last byte for a `$` pattern.
    ends: Option<Box<ByteTable>>,
    /// A `^` pattern matches only where the iteration began.
    matches_once: bool,
}

impl Bounds {
    pub const OPEN: Self = Self { min_len: 0, slack: usize::MAX, ends: None, matches_once: false };

    pub fn new(analysis: &Analysis) -> Self {
        let (at_start, margin) = (analysis.is_anchored_at_start(), analysis.end_margin());
        let whole = analysis.whole();
        let first = if at_start { whole.ahead() } else { ByteSet::ALL };
        let last = match margin.filter(|_| whole.min_len > 0) {
            Some(0) => last_bytes(analysis),
            Some(_) => last_bytes(analysis) | ByteSet::of(b'\n'),
            None => ByteSet::ALL,
        };
        let longest =
            margin.filter(|_| at_start).map(|margin| whole.max_len.saturating_add(margin));
        Self {
            min_len: whole.min_len,
            slack: longest.unwrap_or(usize::MAX) - whole.min_len,
            ends: (first & last != ByteSet::ALL).then(|| Box::new(ByteTable::new([first, last]))),
            matches_once: at_start,
        }
    }

    /// Whether a search of this rest of a text can succeed.
    #[inline(always)]
    pub fn admit(&self, rest: &[u8]) -> bool {
        rest.len().wrapping_sub(self.min_len) <= self.slack
            && self.ends.as_ref().is_none_or(|ends| {
                rest.is_empty()
                    || ends.sets_with(rest[0]) & ends.sets_with(rest[rest.len() - 1]) >> 1 != 0
            })
    }

    /// Whether an iteration can find another match from `at`.
    #[inline(always)]
    pub fn leave_room(&self, text: &[u8], at: usize) -> bool {
        !self.matches_once && self.fit(text, at)
    }

    /// No match can start here or later, in a text that [`Self::admit`] has passed.
    #[inline(always)]
    pub fn starts_end(&self, text: &[u8]) -> usize {
        text.len() - self.min_len + 1
    }

    /// Whether the shortest match fits between `at` and the text's end.
    #[inline(always)]
    pub fn fit(&self, text: &[u8], at: usize) -> bool {
        at.saturating_add(self.min_len) <= text.len()
    }

    pub fn heap_bytes(&self) -> usize {
        self.ends.as_deref().map_or(0, size_of_val)
    }
}

/// The bytes that a match which is not empty can end with.
fn last_bytes(Analysis { tree, facts, spine, .. }: &Analysis) -> ByteSet {
    let mut bytes = ByteSet::EMPTY;
    for &item in spine.iter().rev() {
        bytes |= match &tree[item] {
            Kind::Literal { bytes, fold } => {
                bytes.last().map_or(ByteSet::EMPTY, |&last| ByteSet::cased(last, *fold))
            }
            _ => facts[item].alphabet,
        };
        if facts[item].min_len > 0 {
            break;
        }
    }
    bytes
}
