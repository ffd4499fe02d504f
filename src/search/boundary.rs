//! `!p`, which looks back in a text that is cut off at its place.
//!
//! The memo's tables speak of the whole text, so what is learnt in a cut one is kept apart. Without
//! it, boundaries and loops there would take time exponential in their nesting.

use super::Search;
use crate::syntax::{Kind, NodeId};
use crate::text::utf8;

/// A boundary's body, its place and its reach; or a loop, its start and the cut.
pub(super) type CutKey = (NodeId, usize, usize);

const ENTRY_BYTES: usize = 96;

impl Search<'_> {
    pub(super) fn boundary(&mut self, body: NodeId, at: usize) -> Option<usize> {
        let consumed = match self.atom(body, at) {
            Some(end) => end - at,
            None if at == self.text.len() => 0,
            None => return None,
        };
        let reach = self.reach(body, consumed, at);
        (!self.text.is_empty() && !self.ends_here(body, at, reach)).then_some(at)
    }

    /// How many bytes back a boundary looks.
    #[inline(never)]
    fn reach(&mut self, body: NodeId, consumed: usize, at: usize) -> usize {
        let tree = &self.matcher.analysis.tree;
        let least = tree.source_len(body).max(4);
        // A start further back than the body can consume does not end here.
        let most = self.facts(body).max_len.min(at);
        if !tree.by_code_point || most <= least {
            return consumed.max(least).min(most);
        }
        let (mut from, mut left) =
            (at, utf8::units(&self.text[at..at + consumed]).count().max(least));
        while left > 0 && at - from < most {
            (from, left) = (utf8::floor(self.text, from - 1), left - 1);
        }
        self.tally((consumed + at - from) / 4);
        (at - from).min(most)
    }

    /// Whether the body, in the text cut off at `at`, ends there from a start within `reach`.
    fn ends_here(&mut self, body: NodeId, at: usize, reach: usize) -> bool {
        if let Some(known) = self.recall((body, at, reach)) {
            return known.is_some();
        }
        let (text, uncut) = (self.text, self.uncut);
        (self.text, self.uncut) = (&text[..at], uncut.or(Some(text)));
        let mut back = self.facts(body).min_len.max(1);
        while back <= reach && self.atom(body, at - back) != Some(at) && self.charge(0, at) {
            back += 1;
        }
        (self.text, self.uncut) = (text, uncut);
        self.record((body, at, reach), (back <= reach).then_some(at));
        back <= reach
    }

    /// Where a repeat or a pair ends while a boundary looks back.
    #[inline(never)]
    pub(super) fn loop_in_cut_text(&mut self, id: NodeId, at: usize) -> Option<usize> {
        /// Fewer steps are cheaper to take again than to record.
        const WORTH_RECORDING: u64 = 32;

        if let Some(known) = self.recall((id, at, self.text.len())) {
            return known;
        }
        let before = self.scratch.meter.steps();
        let end = match self.matcher.analysis.tree[id] {
            Kind::Repeat { body, ref count, .. } => self.possessive(id, body, count, at),
            _ => self.balanced(id, at),
        };
        if self.scratch.meter.steps() - before > WORTH_RECORDING {
            self.record((id, at, self.text.len()), end);
        }
        end
    }

    #[inline(never)]
    fn recall(&mut self, key: CutKey) -> Option<Option<usize>> {
        const MOST_KEPT: usize = 4096;

        let known = &mut self.scratch.memo.as_mut()?.in_cut_texts;
        if self.uncut.is_some() {
            return known.get(&key).copied();
        }
        // An outermost boundary is not recorded, and drops what earlier ones left.
        if known.len() > MOST_KEPT {
            self.scratch.meter.release(std::mem::take(known).len() * ENTRY_BYTES);
        }
        None
    }

    #[inline(never)]
    fn record(&mut self, key: CutKey, end: Option<usize>) {
        if self.uncut.is_none() || self.facts(key.0).has_backreference {
            return;
        }
        let Some(memo) = &mut self.scratch.memo else { return };
        if self.scratch.meter.reserve(ENTRY_BYTES)
            && self.scratch.meter.obtained(memo.in_cut_texts.try_reserve(1)).is_some()
        {
            memo.in_cut_texts.insert(key, end);
        }
    }
}
