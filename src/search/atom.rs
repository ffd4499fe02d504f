//! Subpatterns: each is a function from a position to at most one end.
//!
//! These functions recurse as deep as the pattern nests, never with the text, and keep their
//! frames small. Once the meter halts they give up quickly, with results that no one uses.

use super::{Scratch, Search, anchor};
use crate::simd::LANES;
use crate::syntax::{Anchor, Count, Kind, NodeId};
use crate::text::utf8;
use crate::tuning::Shortcut;

impl Search<'_> {
    /// Where the node ends when tried at `at`.
    #[inline(never)]
    pub fn atom(&mut self, id: NodeId, at: usize) -> Option<usize> {
        let id = self.facts(id).core;
        match self.matcher.analysis.tree[id] {
            _ if !self.step(at) => None,
            _ if self.facts(id).is_byte => self.byte_in(id, at),
            Kind::Sequence(ref items) => self.sequence(items, at),
            Kind::Except(body) => self.except(id, body, at),
            Kind::Repeat { .. } | Kind::Balanced { .. } if self.uncut.is_some() => {
                self.loop_in_cut_text(id, at)
            }
            Kind::Repeat { body, ref count, .. } => self.possessive(id, body, count, at),
            ref kind @ Kind::Or { ref sides, .. } => match kind.many_atomic_sides() {
                Some(many) => self.first_of_many(id, many, at),
                None => self.first_side(sides, at),
            },
            Kind::And(ref sides) => self.longest_side(sides, at),
            Kind::Look { body, negated, behind } => self.look(body, negated, behind, at),
            Kind::Boundary(body) => self.boundary(body, at),
            Kind::Balanced { .. } => self.balanced(id, at),
            ref other => self.leaf(other, at),
        }
    }

    #[inline]
    fn step(&mut self, at: usize) -> bool {
        self.charge(1, at)
    }

    #[inline]
    fn leaf(&mut self, kind: &Kind, at: usize) -> Option<usize> {
        match *kind {
            Kind::Literal { ref bytes, fold } => self.literal(bytes, fold, at),
            Kind::Chars(ref set) => set.step(self.text, at),
            Kind::Backreference { group, fold } => self.backreference(group, fold, at),
            Kind::Anchor(anchor) => self.is_at(anchor, at).then_some(at),
            // Groups are not atomic, and never come here.
            _ => None,
        }
    }

    #[inline]
    fn byte_in(&self, id: NodeId, at: usize) -> Option<usize> {
        self.facts(id).first.contains(*self.text.get(at)?).then_some(at + 1)
    }

    #[inline(always)]
    pub(super) fn literal(&mut self, bytes: &[u8], fold: bool, at: usize) -> Option<usize> {
        let here = self.text.get(at..)?.get(..bytes.len())?;
        let is_same = if fold || bytes.len() > 8 && here[0] == bytes[0] {
            self.same(here, bytes, fold)
        } else {
            here.iter().eq(bytes)
        };
        is_same.then_some(at + bytes.len())
    }

    /// Compares by vectors, so that a long literal is charged only for what was compared.
    #[inline(never)]
    fn same(&mut self, a: &[u8], b: &[u8], fold: bool) -> bool {
        a.chunks(LANES).zip(b.chunks(LANES)).all(|(a, b)| {
            self.tally_scan(a.len());
            if fold { a.eq_ignore_ascii_case(b) } else { a == b }
        })
    }

    fn sequence(&mut self, items: &[NodeId], mut at: usize) -> Option<usize> {
        for &item in items {
            at = self.atom(item, at)?;
        }
        Some(at)
    }

    fn except(&mut self, id: NodeId, body: NodeId, at: usize) -> Option<usize> {
        let width = self.facts(id).min_len;
        (width <= self.text.len() - at && self.atom(body, at).is_none()).then(|| at + width)
    }

    fn first_side(&mut self, sides: &[NodeId], at: usize) -> Option<usize> {
        for &side in sides {
            if let Some(end) = self.atom(side, at) {
                return Some(end);
            }
        }
        None
    }

    /// [`Self::first_side`], of those that the next bytes allow.
    #[inline(never)]
    fn first_of_many(&mut self, id: NodeId, sides: &[NodeId], at: usize) -> Option<usize> {
        let mut from = 0;
        loop {
            let side = match self.next_of_many(id, at, from)? {
                Ok(end) => return Some(end),
                Err(side) => side,
            };
            if let Some(end) = self.atom(sides[side], at) {
                return Some(end);
            }
            from = side + 1;
        }
    }

    /// The end of the next side, if it is known to match, or else the side to try.
    #[inline(never)]
    fn next_of_many(&mut self, id: NodeId, at: usize, from: usize) -> Option<Result<usize, usize>> {
        let dispatches = &self.matcher.program.dispatches;
        let index = dispatches.binary_search_by_key(&id, |dispatch| dispatch.0).ok()?;
        self.next_side(&dispatches[index].1, at, from).map(|side| side.end.ok_or(side.index))
    }

    fn longest_side(&mut self, sides: &[NodeId], at: usize) -> Option<usize> {
        let mut end = at;
        for &side in sides {
            end = end.max(self.atom(side, at)?);
        }
        Some(end)
    }

    /// Only a single byte is looked for behind.
    fn look(&mut self, body: NodeId, negated: bool, behind: bool, at: usize) -> Option<usize> {
        let matches =
            at >= usize::from(behind) && self.atom(body, at - usize::from(behind)).is_some();
        (matches != negated).then_some(at)
    }

    pub(super) fn possessive(
        &mut self,
        id: NodeId,
        body: NodeId,
        &count: &Count,
        at: usize,
    ) -> Option<usize> {
        if self.facts(body).is_byte && self.matcher.tuning.allows(Shortcut::VectorRuns) {
            return self.possessive_run(id, body, count, at);
        }
        let (mut at, mut left) =
            self.least_repetitions(|search, at| search.atom(body, at), count, at)?;
        while left > 0 {
            if count.is_unbounded() && self.memo_for(id).is_some() {
                return Some(
                    self.chase(id, 0, at, |search, at| search.atom(body, at).unwrap_or(at)),
                );
            }
            let Some(end) = self.another(body, at) else { break };
            (at, left) = (end, left - 1);
        }
        Some(at)
    }

    #[inline(never)]
    fn possessive_run(
        &mut self,
        id: NodeId,
        body: NodeId,
        count: Count,
        at: usize,
    ) -> Option<usize> {
        /// A remembered run is scanned in blocks of `1 << BLOCK` bytes.
        const BLOCK: u8 = 6;

        if self.byte_in(body, at).is_none() {
            return (count.min == 0).then_some(at);
        }
        let (stop, limit) = (!self.facts(body).first, count.limit(self.text.len(), at));
        let last_run = self
            .memo_for(id)
            .filter(|_| count.is_unbounded())
            .map(|(memo, _)| memo.ends_of(id, BLOCK).last_run.clone());
        let end = if let Some(run) = last_run.as_ref().filter(|run| run.contains(&at)) {
            run.end
        } else if last_run.is_some() {
            let to_block_end = |search: &mut Self, at: usize| {
                search.find(&stop, at, limit.min(((at >> BLOCK) + 1) << BLOCK))
            };
            let aligned = to_block_end(self, at);
            let end = self.chase(id, BLOCK, aligned, to_block_end);
            self.memo_for(id)?.0.ends_of(id, BLOCK).last_run = at..end;
            end
        } else {
            let end = self.find(&stop, at, limit);
            self.tally_scan(end - at);
            end
        };
        (end - at >= count.min).then_some(end)
    }

    #[inline(never)]
    fn backreference(&mut self, group: usize, fold: bool, at: usize) -> Option<usize> {
        let captured = self.captured(group)?;
        if !(fold && self.matcher.analysis.tree.folds_characters()) {
            return self.literal(captured, fold, at);
        }
        let tree = &self.matcher.analysis.tree;
        let letter = |unit: &[u8]| bstr::decode_utf8(unit).0.map(|c| tree.folding().canonical(c));
        let (mut rest, mut end) = (utf8::units(&self.text[at..]), at);
        for wanted in utf8::units(captured) {
            self.tally(1);
            let found = rest.next()?;
            let same = found == wanted || letter(found).is_some_and(|c| letter(wanted) == Some(c));
            end += same.then_some(found.len())?;
        }
        Some(end)
    }

    fn is_at(&self, anchor: Anchor, at: usize) -> bool {
        let Scratch { origin, last_match, .. } = *self.scratch;
        match anchor {
            Anchor::SearchStart => at == origin,
            Anchor::Resumed => {
                last_match.is_resumed_at(self.text, at, self.matcher.analysis.tree.by_code_point)
            }
            Anchor::PastEmptyMatch => !last_match.was_empty || last_match.end != at,
            _ => anchor::holds(anchor, self.text, at),
        }
    }
}

impl<'a> Search<'a> {
    /// The group's text. If it has not matched, that is empty, or in PCRE none.
    #[inline(always)]
    pub(super) fn captured(&self, group: usize) -> Option<&'a [u8]> {
        // A group that is not closed has an end past any text.
        let span = self.slots[2 * group]..self.slots[2 * group + 1];
        let text = self.uncut.unwrap_or(self.text).get(span);
        text.or_else(|| (!self.matcher.analysis.tree.is_pcre).then_some(&[]))
    }
}
