//! `%pq` and `%pq?`.

use super::Search;
use super::paged::Distance;
use crate::simd::LANES;
use crate::syntax::{Kind, NodeId};
use crate::tuning::Shortcut;

/// Scans of so few steps add up to linear time, and are no reason for a table.
const SHORT_SCAN: u64 = 16;

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub id: NodeId,
    pub open: NodeId,
    pub close: NodeId,
    pub innermost: bool,
}

enum Token {
    Close(usize),
    Open(usize),
    Other,
}

impl Search<'_> {
    #[inline(never)]
    pub(super) fn balanced(&mut self, id: NodeId, at: usize) -> Option<usize> {
        let Kind::Balanced { open, close, innermost } = self.matcher.analysis.tree[id] else {
            return None;
        };
        let pair = Pair { id, open, close, innermost };
        let inside = self.another(open, at)?;
        let of_bytes = self.is_of_bytes(pair);
        if of_bytes && self.is_known_unclosed(pair, inside) {
            return None;
        }
        if self.deserves_table(id, inside) {
            return self.close_by_table(pair, inside);
        }
        let before = self.scratch.meter.steps();
        let end = if of_bytes { self.close_bytes(pair, inside) } else { self.close(pair, inside) };
        if let Some((memo, meter)) = self.memo_for(id) {
            memo.ends_of(id, 0).spent += (meter.steps() - before).saturating_sub(SHORT_SCAN);
        }
        end
    }

    fn is_of_bytes(&self, pair: Pair) -> bool {
        let facts = &self.matcher.analysis.facts;
        facts[pair.open].is_byte
            && facts[pair.close].is_byte
            && self.matcher.tuning.allows(Shortcut::VectorRuns)
    }

    /// The table covers all the rest of the text, so it waits until scanning has cost about as much.
    fn deserves_table(&mut self, id: NodeId, at: usize) -> bool {
        let forced = self.matcher.tuning.remember_after.is_some();
        let rest = (self.text.len() - at) as u64;
        self.memo_for(id).is_some_and(|(memo, _)| forced || memo.ends_of(id, 0).spent > rest / 4)
    }

    fn token(&mut self, pair: Pair, at: usize) -> Token {
        if let Some(end) = self.another(pair.close, at) {
            Token::Close(end)
        } else if let Some(end) = self.another(pair.open, at) {
            Token::Open(end)
        } else {
            Token::Other
        }
    }

    /// The end of the `q` that closes a pair whose inside starts at `at`.
    fn close(&mut self, pair: Pair, mut at: usize) -> Option<usize> {
        let mut depth = 1_usize;
        while depth > 0 {
            at = self.next_token_start(pair, at)?;
            (at, depth) = match self.token(pair, at) {
                Token::Close(end) => (end, depth - 1),
                Token::Open(_) if pair.innermost => return None,
                Token::Open(end) => (end, depth + 1),
                Token::Other => (at + 1, depth),
            };
        }
        Some(at)
    }

    #[inline(never)]
    fn next_token_start(&mut self, pair: Pair, from: usize) -> Option<usize> {
        let facts = &self.matcher.analysis.facts;
        let (mut at, starts) = (from, facts[pair.open].first | facts[pair.close].first);
        if self.matcher.tuning.allows(Shortcut::VectorRuns) && !starts.contains(*self.text.get(at)?)
        {
            at = self.find(&starts, from, self.text.len());
        }
        (self.charge(1 + (at - from) / LANES, at) && at < self.text.len()).then_some(at)
    }

    /// Where a pair closes from a position follows from where it closes from later ones, so one
    /// pass back from the text's end answers for all of them.
    fn close_by_table(&mut self, pair: Pair, inside: usize) -> Option<usize> {
        let mut at = self.memo_for(pair.id)?.0.ends_of(pair.id, 0).complete_from;
        let mut end = self.known_close(pair, at);
        while at > inside && self.charge(1, at) {
            at -= 1;
            end = match self.token(pair, at) {
                Token::Close(after) => Some(after),
                Token::Open(_) if pair.innermost => None,
                Token::Open(after) => {
                    self.known_close(pair, after).and_then(|at| self.known_close(pair, at))
                }
                Token::Other => end,
            };
            self.learn_close(pair, at, end)?;
        }
        self.known_close(pair, inside)
    }

    fn known_close(&mut self, pair: Pair, at: usize) -> Option<usize> {
        Some(at + self.memo_for(pair.id)?.0.ends_of(pair.id, 0).table.get(at).get()?)
    }

    fn learn_close(&mut self, pair: Pair, at: usize, end: Option<usize>) -> Option<()> {
        let (memo, meter) = self.memo_for(pair.id)?;
        let ends = memo.ends_of(pair.id, 0);
        ends.complete_from = at;
        // Unwritten means unclosed, so a text with no close needs no memory.
        if let Some(end) = end {
            *ends.table.entry(at, meter)? = Distance::new(Some(end - at));
        }
        Some(())
    }
}
