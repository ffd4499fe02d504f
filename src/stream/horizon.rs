//! How far from a place in the text the pattern can read, ahead and behind.

use std::ops::Range;

use super::account::Account;
use super::machine::{Machine, Outcome, Run};
use super::program::Program;
use super::scan;
use crate::analysis::Analysis;
use crate::search::Matcher;
use crate::simd::LANES;
use crate::syntax::{Count, Kind, NodeId};
use crate::text::ByteSet;

/// An anchor or a set looks at no more than one character beside its place.
const CHARACTER: usize = 4;

/// A walk back over the pattern and the text together. Any doubt moves its result earlier.
pub(super) struct Horizon<'a, 'b> {
    pub matcher: &'a Matcher,
    pub program: &'a Program,
    pub text: &'a [u8],
    /// The first start that matters.
    pub floor: usize,
    pub account: &'a mut Account<'b>,
}

impl Horizon<'_, '_> {
    /// Keeps the recursion within a small stack.
    const DEEPEST: usize = 40;

    /// A place such that every attempt before it is decided.
    pub fn find(&mut self) -> usize {
        self.earliest(self.matcher.analysis.tree.root(), self.edge(), 0)
    }

    /// To come this far is to need bytes that have not arrived.
    fn edge(&self) -> usize {
        self.text.len().saturating_sub(CHARACTER)
    }

    /// A place such that the node, tried before it, is decided and ends before `target`.
    fn earliest(&mut self, id: NodeId, target: usize, depth: usize) -> usize {
        let Analysis { tree, facts, .. } = &self.matcher.analysis;
        if target <= self.floor || depth > Self::DEEPEST {
            return self.floor;
        }
        self.account.charge(1);
        let depth = depth + 1;
        let start = match tree[id] {
            _ if facts[id].is_byte => target - 1,
            Kind::Sequence(ref items) => {
                items.iter().rev().fold(target, |target, &item| self.earliest(item, target, depth))
            }
            Kind::Group { body, .. }
            | Kind::Atomic(body)
            | Kind::Repeat { body, count: Count { max: 1, .. }, .. } => {
                self.earliest(body, target, depth)
            }
            Kind::Or { ref sides, .. } | Kind::And(ref sides) => {
                sides.iter().fold(target, |all, &side| all.min(self.earliest(side, target, depth)))
            }
            Kind::Repeat { body, count, .. } => {
                let target = target.min(self.earliest_lookahead(body, depth));
                let start = self.run_back(id, body, target);
                self.after_last_tail(id, body, count, start..target).unwrap_or(start)
            }
            Kind::Balanced { open, close, .. } if facts[open].is_byte && facts[close].is_byte => {
                self.account.charge((target - self.floor) / LANES);
                let tokens = [&facts[open].first, &facts[close].first];
                let level = self.matcher.tuning.level;
                scan::first_unclosed(level, tokens, &self.text[..target - 1], self.floor)
            }
            Kind::Backreference { .. } => self.run_back(id, id, target),
            _ => target.saturating_sub(facts[id].max_len).min(self.earliest_lookahead(id, depth)),
        };
        start.max(self.floor)
    }

    /// A place before which every lookahead in the node is decided.
    fn earliest_lookahead(&mut self, id: NodeId, depth: usize) -> usize {
        match self.matcher.analysis.tree[id] {
            _ if depth > Self::DEEPEST => self.floor,
            Kind::Look { body, behind: false, .. } | Kind::Boundary(body) | Kind::Except(body) => {
                self.earliest(body, self.edge(), depth + 1)
            }
            ref other => other
                .children()
                .fold(self.edge(), |all, child| all.min(self.earliest_lookahead(child, depth + 1))),
        }
    }

    /// The earliest place from which repetitions of the body can reach `target`. They cannot pass a
    /// byte that starts none, unless it can be the rest of one, as after a backslash.
    #[inline(never)]
    fn run_back(&mut self, id: NodeId, body: NodeId, target: usize) -> usize {
        let analysis = &self.matcher.analysis;
        let (facts, text) = (&analysis.facts[body], self.text);
        let floor = self.floor.max(target.saturating_sub(analysis.facts[id].max_len));
        let suspects = !(facts.first | facts.alphabet & ByteSet::CONTINUATION);
        let continued = all_but_last_bytes(analysis, body, 4);
        let mut end = target;
        let start = loop {
            self.account.charge(1);
            match scan::rfind(self.matcher.tuning.level, &suspects, text, floor..end) {
                Some(at @ 1..)
                    if facts.alphabet.contains(text[at]) && continued.contains(text[at - 1]) =>
                {
                    end = at;
                }
                stop => break stop.map_or(floor, |at| at + 1),
            }
        };
        self.account.charge(target.saturating_sub(start) / LANES);
        start
    }

    /// A lazy quantifier goes no further than a place where the rest of the pattern matches. Gives
    /// the earliest start that can pass the last such place in the range.
    #[inline(never)]
    fn after_last_tail(
        &mut self,
        id: NodeId,
        body: NodeId,
        count: Count,
        mut range: Range<usize>,
    ) -> Option<usize> {
        let Self { matcher, program, text, .. } = *self;
        let analysis = &matcher.analysis;
        let tail = program.tails.iter().find(|tail| tail.quantifier == id)?;
        let is_byte = analysis.facts[body].is_byte;
        let visits_every_character =
            is_byte || analysis.as_char_set(body).is_some_and(|set| set.takes_only_characters());
        (visits_every_character && !analysis.whole().has_backreference).then_some(())?;

        // It is only a shortcut, so it gets no more steps than a plain search would take.
        let mut steps = 0;
        let mut allowance = self.account.rest();
        allowance.steps = allowance.steps.min(range.len() as u64);
        let account = &mut Account { steps: &mut steps, allowance, cancel: None };
        let machine = &mut Machine::new(program);
        let found = loop {
            let place = tail.starts.last(matcher.tuning.level, text, range.clone());
            account.charge((range.end - place.unwrap_or(range.start)) / LANES);
            let Some(at) = place else { break None };
            machine.begin(tail.pc, at);
            match (Run { machine, matcher, program, text, account }).resume() {
                Ok(Outcome::Match { .. })
                    if is_byte || !ByteSet::CONTINUATION.contains(text[at]) =>
                {
                    break Some(at);
                }
                Ok(Outcome::Fail) => range.end = at,
                _ => break None,
            }
        };
        *self.account.steps += steps;
        let least = count.min.saturating_mul(analysis.facts[body].max_len);
        Some(range.start.max((found? + 1).saturating_sub(least)))
    }
}

/// The bytes that a match of the node can have anywhere but in its last place.
fn all_but_last_bytes(analysis: &Analysis, id: NodeId, depth: usize) -> ByteSet {
    let facts = &analysis.facts;
    let of = |child| all_but_last_bytes(analysis, child, depth - 1);
    match analysis.tree[id] {
        _ if facts[id].max_len <= 1 => ByteSet::EMPTY,
        _ if depth == 0 => facts[id].alphabet,
        Kind::Chars(ref set) => set.leads | ByteSet::CONTINUATION,
        Kind::Literal { ref bytes, fold } => (bytes[..bytes.len() - 1].iter())
            .fold(ByteSet::EMPTY, |set, &byte| set | ByteSet::cased(byte, fold)),
        Kind::Or { ref sides, .. } => {
            sides.iter().fold(ByteSet::EMPTY, |set, &side| set | of(side))
        }
        Kind::Sequence(ref items) => items.split_last().map_or(ByteSet::EMPTY, |(&last, rest)| {
            rest.iter().fold(of(last), |set, &item| set | facts[item].alphabet)
        }),
        _ => facts[id].alphabet,
    }
}

/// The first byte that an attempt from `start` on can look back to. Unless it is the text's first,
/// nothing is ever tried at it, so that a window may begin there without seeming to be the text.
pub(super) fn first_needed(matcher: &Matcher, text: &[u8], start: usize) -> usize {
    let Analysis { tree, facts, .. } = &matcher.analysis;
    let mut needed = start;
    // Parents come last, and one look back may start where another ends.
    for node in tree.nodes.iter().rev() {
        let (Kind::Boundary(body) | Kind::Look { body, behind: true, .. }) = node.kind else {
            continue;
        };
        if !facts[body].is_byte {
            let floor = needed.saturating_sub(facts[body].max_len);
            let stop =
                scan::rfind(matcher.tuning.level, &!facts[body].alphabet, text, floor..needed);
            needed = stop.unwrap_or(floor);
        }
    }
    needed.saturating_sub(2 * CHARACTER)
}
