//! How far a rule's match can lie from the place that woke the rule.

use crate::analysis::Analysis;
use crate::syntax::{Anchor, Kind};
use crate::text::ByteSet;

#[derive(Clone, Debug)]
pub(crate) struct Reach {
    /// The bytes that the rule can neither consume nor look across.
    stop: ByteSet,
    /// The most bytes from a match's start to the place that wakes the rule.
    pub(super) before: usize,
    /// The most bytes that it reads from a match's start on.
    ahead: usize,
    /// The most by which a key in a lookbehind ends before the match's start.
    pub(super) behind: usize,
    /// It matches only where the search starts.
    pub is_anchored: bool,
    /// It is anchored, or may be, or has `\K`: a search for it cannot be taken up at a later place.
    pub needs_origin: bool,
}

/// The starts up to `last` have the same matches in the text's first `cut` bytes as in all of it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Window {
    pub last: usize,
    pub cut: usize,
}

impl Window {
    pub fn whole(text: &[u8]) -> Self {
        Self { last: text.len(), cut: text.len() }
    }
}

impl Reach {
    pub(super) fn new(rule: &Analysis) -> Self {
        let (mut alphabet, mut ahead) = (ByteSet::EMPTY, rule.whole().max_len);
        let is_anchored = rule.tree.sticky || rule.is_anchored_at_start();
        let mut needs_origin = is_anchored || rule.tree.moves_start;
        for (node, facts) in rule.tree.nodes.iter().zip(&rule.facts) {
            alphabet |= facts.alphabet;
            match node.kind {
                Kind::Look { body, .. } | Kind::Boundary(body) | Kind::Except(body) => {
                    ahead = ahead.saturating_add(rule.facts[body].max_len);
                }
                Kind::Anchor(Anchor::SearchStart | Anchor::Resumed) => needs_origin = true,
                _ => {}
            }
        }
        let behind = Self::behind(rule).unwrap_or(0);
        Self { stop: !alphabet, before: ahead, ahead, behind, is_anchored, needs_origin }
    }

    /// How far the rule's lookbehinds read, unless that is too far for their literals to be used.
    pub(super) fn behind(rule: &Analysis) -> Option<usize> {
        const FURTHEST: usize = 64;

        let lengths = rule.tree.nodes.iter().map(|node| match node.kind {
            Kind::Look { body, behind: true, .. } => rule.facts[body].max_len,
            _ => 0,
        });
        Some(lengths.fold(0, usize::saturating_add)).filter(|&sum| sum <= FURTHEST)
    }

    /// A reach whose [`Self::earliest_start`] is no later than that of any of these.
    pub(super) fn widest<'a>(all: impl Iterator<Item = &'a Self>) -> Self {
        let none = Self {
            stop: ByteSet::ALL,
            before: 0,
            ahead: 0,
            behind: 0,
            is_anchored: false,
            needs_origin: false,
        };
        all.fold(none, |wide, one| Self {
            stop: wide.stop & one.stop,
            before: wide.before.max(one.before),
            behind: wide.behind.max(one.behind),
            ..wide
        })
    }

    /// Where a match can start at the earliest, from `floor` on, if it woke the rule at `place`.
    #[inline]
    pub fn earliest_start(&self, text: &[u8], floor: usize, place: usize) -> usize {
        let floor = floor.max(place.saturating_sub(self.before));
        let between = text.get(floor..place).filter(|_| !self.stop.is_empty()).unwrap_or_default();
        between
            .iter()
            .rposition(|&byte| self.stop.contains(byte))
            .map_or(floor, |at| floor + at + 1)
    }

    /// And where at the latest.
    #[inline]
    pub fn latest_start(&self, text: &[u8], place: usize) -> usize {
        text.len().min(place + self.behind)
    }

    /// Enough of the text to judge all the matches that woke the rule up to `place`.
    #[inline]
    pub fn window(&self, text: &[u8], place: usize) -> Window {
        /// An assertion may look at the character after the last one.
        const SLACK: usize = 8;

        let last = self.latest_start(text, place);
        let end = text.len().min(last.saturating_add(self.ahead));
        let between = if self.stop.is_empty() { &[] } else { &text[last..end] };
        let (last, end) = match between.iter().position(|&byte| self.stop.contains(byte)) {
            Some(distance) => (last + distance, last + distance),
            None => (last, end),
        };
        if end + SLACK < text.len() {
            Window { last, cut: end + SLACK }
        } else {
            Window::whole(text)
        }
    }
}
