//! A pattern's regular twin (see [`Analysis::is_regular`]), as a nondeterministic automaton.

use std::collections::HashMap;

use crate::analysis::Analysis;
use crate::syntax::{Anchor, Count, Greed, Kind, NodeId};
use crate::text::utf8_ranges;
use crate::text::{ByteSet, CharSet};

/// An index into [`Nfa::states`].
pub(super) type Id = u32;

/// Sets are indices into [`Nfa::sets`].
#[derive(Clone, Copy, Debug)]
pub(super) enum State {
    Byte {
        set: u32,
        next: Id,
    },
    /// Both ways, the first with priority.
    Fork(Id, Id),
    /// Tests the byte just read, or the one to read next. Where the text has none, it holds if
    /// `at_edge`.
    Look {
        set: u32,
        is_behind: bool,
        at_edge: bool,
        next: Id,
    },
    Match,
}

#[derive(Debug, Default)]
pub(super) struct Nfa {
    pub states: Vec<State>,
    pub sets: Vec<ByteSet>,
    pub start: Id,
    /// It reads from a match's end to its start. No way has priority, so that every start is found.
    pub is_backward: bool,
    /// Its start state lets any bytes come before the pattern.
    pub is_unanchored: bool,
    /// A part that was too large or too deep was replaced by one that matches more.
    pub is_loosened: bool,
}

/// The most states for a count that is spelled out, and for any other node.
const MOST_COUNTED: usize = 1 << 11;
const MOST_STATES: usize = 1 << 13;

/// A set with more ranges is known by its first bytes alone.
const MOST_RANGES: usize = 100;

/// Keeps the recursion within a small stack.
const DEEPEST: usize = 40;

struct Builder<'a> {
    analysis: &'a Analysis,
    nfa: Nfa,
    set_ids: HashMap<ByteSet, u32>,
    /// A bound on each node's states, before it is loosened.
    sizes: Vec<usize>,
    depth: usize,
}

impl Nfa {
    /// `None` if it would be too large.
    pub fn new(analysis: &Analysis, is_backward: bool) -> Option<Self> {
        let (root, sizes) = (analysis.tree.root(), sizes(analysis));
        (sizes[root] <= MOST_STATES).then_some(())?;
        let is_anchored = is_backward || analysis.tree.sticky || analysis.is_anchored_at_start();
        let nfa = Self { is_backward, is_unanchored: !is_anchored, ..Self::default() };
        let mut builder = Builder { analysis, nfa, set_ids: HashMap::new(), sizes, depth: 0 };
        let end = builder.add(State::Match);
        let pattern = builder.node(root, end);
        let start = if is_anchored { pattern } else { builder.run(ByteSet::ALL, true, pattern) };
        Some(Self { start, ..builder.nfa })
    }
}

fn sizes(analysis: &Analysis) -> Vec<usize> {
    let mut sizes: Vec<usize> = Vec::with_capacity(analysis.facts.len());
    for node in &analysis.tree.nodes {
        let loosened = |child: NodeId| match analysis.tree[child] {
            Kind::Repeat { body, .. }
                if sizes[child] > MOST_COUNTED && sizes[body] < MOST_STATES =>
            {
                sizes[body] + 3
            }
            _ if sizes[child] > MOST_STATES => 4,
            _ => sizes[child],
        };
        let children: usize = node.kind.children().map(|child| loosened(child) + 1).sum();
        sizes.push(match &node.kind {
            Kind::Literal { bytes, .. } => bytes.len(),
            Kind::Chars(set) if set.ranges.len() > MOST_RANGES => 12,
            Kind::Chars(set) => 20 + 8 * set.ranges.len(),
            Kind::Repeat { count, greed, .. } => {
                let copies =
                    if *greed == Greed::Possessive && !count.is_unbounded() { 2 } else { 1 };
                children
                    .saturating_mul(count.largest().max(1))
                    .saturating_mul(copies)
                    .saturating_add(3)
            }
            Kind::Sequence(_) | Kind::Group { .. } | Kind::Or { .. } => children,
            _ => children + 6,
        });
    }
    sizes
}

// Each function gets the state to go on with, and gives the one that leads there.
impl Builder<'_> {
    fn node(&mut self, id: NodeId, next: Id) -> Id {
        let Analysis { tree, facts, .. } = self.analysis;
        let is_too_large = match tree[id] {
            Kind::Repeat { body, .. } => {
                self.sizes[id] > MOST_COUNTED && self.sizes[body] >= MOST_STATES
            }
            _ => self.sizes[id] > MOST_STATES,
        };
        if facts[id].is_byte {
            return self.byte(facts[id].first, next);
        } else if is_too_large || self.depth == DEEPEST {
            self.nfa.is_loosened = true;
            return self.outline(id, next);
        }
        self.depth += 1;
        let start = match tree[id] {
            Kind::Sequence(ref items) => {
                self.chain(items.len(), next, |this, index, next| this.node(items[index], next))
            }
            Kind::Group { body, .. } | Kind::Atomic(body) => self.node(body, next),
            Kind::Or { ref sides, .. } => {
                let starts: Vec<Id> = sides.iter().map(|&side| self.node(side, next)).collect();
                self.any_of(&starts)
            }
            Kind::Repeat { body, count, greed } => self.repeat(id, body, count, greed, next),
            Kind::Balanced { open, close, .. } => {
                self.chain(3, next, |this, part, next| match part {
                    0 => this.node(open, next),
                    1 => this.run(ByteSet::ALL, true, next),
                    _ => this.node(close, next),
                })
            }
            _ => self.leaf(id, next),
        };
        self.depth -= 1;
        start
    }

    #[inline(never)]
    fn leaf(&mut self, id: NodeId, next: Id) -> Id {
        let Analysis { tree, facts, .. } = self.analysis;
        match tree[id] {
            Kind::Literal { ref bytes, fold } => {
                self.chain(bytes.len(), next, |this, index, next| {
                    this.byte(ByteSet::cased(bytes[index], fold), next)
                })
            }
            Kind::Chars(ref set) if !set.negated => self.chars(set, next),
            Kind::Look { body, negated, behind } if facts[body].is_byte => {
                let set = if negated { !facts[body].first } else { facts[body].first };
                self.look(behind, (set, negated), next)
            }
            Kind::Boundary(body) if facts[body].is_byte => {
                let (inside, outside) = (facts[body].first, !facts[body].first);
                // It never holds in an empty text.
                let ways =
                    [((outside, false), (inside, true)), ((ByteSet::EMPTY, true), (inside, false))];
                self.between_any_of(&ways, next)
            }
            Kind::Anchor(anchor) => self.anchor(anchor, next),
            Kind::Backreference { .. } => self.run(ByteSet::ALL, true, next),
            _ => self.outline(id, next),
        }
    }

    /// Matches whatever the node can, judged by its first byte and its alphabet alone.
    #[inline(never)]
    fn outline(&mut self, id: NodeId, next: Id) -> Id {
        let facts = &self.analysis.facts[id];
        let mut ways = Vec::new();
        if facts.min_len == 0 {
            ways.push(self.look(false, (facts.passes, true), next));
        }
        if facts.max_len > 0 {
            ways.push(self.chain(facts.max_len.min(2), next, |this, part, next| match part {
                0 => this.byte(facts.first, next),
                _ => this.run(facts.alphabet, true, next),
            }));
        }
        self.any_of(&ways)
    }

    fn repeat(&mut self, id: NodeId, body: NodeId, mut count: Count, greed: Greed, next: Id) -> Id {
        if self.sizes[id] > MOST_COUNTED && count.largest() > 1 {
            self.nfa.is_loosened = true;
            count = Count { min: count.min.min(1), max: Count::UNBOUNDED };
        } else if greed == Greed::Possessive
            && count.min < count.max
            && self.analysis.facts[body].is_byte
        {
            return self.possessive_run(body, count, next);
        }
        self.copies(body, count, greed == Greed::Lazy, next)
    }

    /// It ends before a byte that it cannot take, or at its maximum.
    fn possessive_run(&mut self, body: NodeId, Count { min, max }: Count, next: Id) -> Id {
        let stop = !self.analysis.facts[body].first;
        let fewer = Count { min, max: if max == Count::UNBOUNDED { max } else { max - 1 } };
        let stopped = self.chain(2, next, |this, part, next| match part {
            0 => this.copies(body, fewer, false, next),
            _ => this.look(false, (stop, true), next),
        });
        if max == Count::UNBOUNDED {
            return stopped;
        }
        let full = self.copies(body, Count { min: max, max }, false, next);
        self.add(State::Fork(full, stopped))
    }

    fn copies(&mut self, body: NodeId, count: Count, is_lazy: bool, next: Id) -> Id {
        let (mut start, mut missing) = (next, count.min);
        if count.is_unbounded() {
            let fork = self.add(State::Match);
            let again = self.node(body, fork);
            self.nfa.states[fork as usize] = choice(again, next, is_lazy);
            (start, missing) = missing.checked_sub(1).map_or((fork, 0), |missing| (again, missing));
        } else {
            for _ in count.min..count.max {
                let another = self.node(body, start);
                start = self.add(choice(another, next, is_lazy));
            }
        }
        (0..missing).fold(start, |next, _| self.node(body, next))
    }

    /// Any number of bytes of the set.
    fn run(&mut self, set: ByteSet, is_lazy: bool, next: Id) -> Id {
        let fork = self.add(State::Match);
        let again = self.byte(set, fork);
        self.nfa.states[fork as usize] = choice(again, next, is_lazy);
        fork
    }

    fn chars(&mut self, set: &CharSet, next: Id) -> Id {
        let mut starts = vec![self.byte(set.bytes, next)];
        // Characters that end alike share states, and so do the DFA's.
        let mut known = HashMap::new();
        let is_coarse = set.ranges.len() > MOST_RANGES;
        self.nfa.is_loosened |= is_coarse;
        for sets in if is_coarse {
            utf8_ranges::led_by(set.leads)
        } else {
            utf8_ranges::sequences(&set.ranges)
        } {
            starts.push(self.chain(sets.len(), next, |this, index, next| {
                *known.entry((sets[index], next)).or_insert_with(|| this.byte(sets[index], next))
            }));
        }
        self.any_of(&starts)
    }

    fn anchor(&mut self, anchor: Anchor, next: Id) -> Id {
        const ANYWHERE: Side = (ByteSet::ALL, true);
        const EDGE: Side = (ByteSet::EMPTY, true);
        const WORD: Side = (ByteSet::WORD, false);

        let other = (!ByteSet::WORD, true);
        // U+2028 and U+2029 are known here by one byte only.
        let line_break = |any_break, others: ByteSet| {
            (
                ByteSet::of(b'\n')
                    | if any_break { others | ByteSet::of(b'\r') } else { ByteSet::EMPTY },
                true,
            )
        };
        let ways: &[_] = match anchor {
            Anchor::SearchStart | Anchor::CharEdge => return next,
            Anchor::TextStart => &[(EDGE, ANYWHERE)],
            Anchor::TextEnd => &[(ANYWHERE, EDGE)],
            Anchor::NonEmptyEnd => &[((ByteSet::ALL, false), EDGE)],
            Anchor::LineStart { any_break } => {
                &[(line_break(any_break, ByteSet::range(0xA8, 0xA9)), ANYWHERE)]
            }
            Anchor::LineEnd { any_break } => {
                &[(ANYWHERE, line_break(any_break, ByteSet::of(0xE2)))]
            }
            Anchor::NoWordBehind => &[(other, ANYWHERE)],
            Anchor::NoWordAhead => &[(ANYWHERE, other)],
            Anchor::WordEdge { negated: false } => &[(WORD, other), (other, WORD)],
            Anchor::WordEdge { negated: true } => &[(WORD, WORD), (other, other)],
            // A byte beyond ASCII may be part of a word, or not.
            Anchor::UnicodeWordEdge { negated } => {
                let word = (ByteSet::WORD | !ByteSet::ASCII, false);
                &if negated {
                    [(word, word), (other, other)]
                } else {
                    [(word, other), (other, word)]
                }
            }
            Anchor::InnerLineStart => {
                &[(EDGE, ANYWHERE), ((ByteSet::of(b'\n'), false), (ByteSet::ALL, false))]
            }
            Anchor::LastLineEnd => &[(ANYWHERE, line_break(false, ByteSet::EMPTY))],
            Anchor::Resumed | Anchor::PastEmptyMatch => return next,
        };
        self.between_any_of(ways, next)
    }

    /// Holds where the bytes before and after are as in one of the pairs.
    fn between_any_of(&mut self, ways: &[(Side, Side)], next: Id) -> Id {
        let mut starts = Vec::new();
        for &(before, after) in ways {
            let rest = self.look(false, after, next);
            starts.push(self.look(true, before, rest));
        }
        self.any_of(&starts)
    }

    /// Tests the byte before a place in the text, or the one after it.
    fn look(&mut self, is_before: bool, (set, at_edge): Side, next: Id) -> Id {
        if (set, at_edge) == (ByteSet::ALL, true) {
            return next;
        }
        let (set, is_behind) = (self.set_id(set), is_before != self.nfa.is_backward);
        self.add(State::Look { set, is_behind, at_edge, next })
    }

    /// Parts that stand one after the other in the text.
    fn chain(
        &mut self,
        parts: usize,
        next: Id,
        mut part: impl FnMut(&mut Self, usize, Id) -> Id,
    ) -> Id {
        (0..parts).fold(next, |next, done| {
            let index = if self.nfa.is_backward { done } else { parts - 1 - done };
            part(self, index, next)
        })
    }

    fn any_of(&mut self, starts: &[Id]) -> Id {
        let all =
            starts.iter().copied().rev().reduce(|later, first| self.add(State::Fork(first, later)));
        all.unwrap_or_else(|| self.byte(ByteSet::EMPTY, 0))
    }

    fn byte(&mut self, set: ByteSet, next: Id) -> Id {
        let set = self.set_id(set);
        self.add(State::Byte { set, next })
    }

    fn set_id(&mut self, set: ByteSet) -> u32 {
        *self.set_ids.entry(set).or_insert_with(|| {
            self.nfa.sets.push(set);
            self.nfa.sets.len() as u32 - 1
        })
    }

    fn add(&mut self, state: State) -> Id {
        self.nfa.states.push(state);
        self.nfa.states.len() as Id - 1
    }
}

/// What may stand on one side of a place: these bytes, and maybe the text's edge.
type Side = (ByteSet, bool);

fn choice(repeat: Id, leave: Id, is_lazy: bool) -> State {
    if is_lazy { State::Fork(leave, repeat) } else { State::Fork(repeat, leave) }
}
