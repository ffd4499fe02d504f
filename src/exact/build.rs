//! The states of a pattern. A state is promised first and defined later, so nothing recurses.

use std::collections::HashMap;

use bstr::ByteSlice;

use super::{Exact, Id, MAYBE, NO, State, TooLarge, Units, YES};
use crate::analysis::Analysis;
use crate::syntax::{Anchor, Count, Greed, Kind, NodeId};
use crate::text::utf8_ranges;
use crate::text::{ByteSet, CharSet};

const MOST_STATES: usize = 1 << 20;

/// What must hold after a part. A loop does not go round after a repetition that took nothing, and
/// that keeps a state from depending on itself at one place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Next {
    /// If the part consumed nothing.
    pub still: Id,
    pub moved: Id,
}

impl Next {
    /// The part only has to match.
    pub const ANYTHING: Self = Self::always(YES);

    pub const fn always(id: Id) -> Self {
        Self { still: id, moved: id }
    }
}

/// A node, the items or repetitions of it that are done, and what follows it.
pub(crate) type Task = (NodeId, usize, Next);

pub(crate) struct Builder<'a> {
    pub exact: &'a mut Exact,
    analysis: &'a Analysis,
    pub known: HashMap<Task, Id>,
    pending: Vec<(Task, Id)>,
    /// The leftmost node that could only be guessed at.
    pub guessed: Option<NodeId>,
}

impl<'a> Builder<'a> {
    pub fn new(exact: &'a mut Exact, analysis: &'a Analysis) -> Self {
        Self { exact, analysis, known: HashMap::new(), pending: Vec::new(), guessed: None }
    }

    /// The state for a node and what follows it. It is defined by [`Self::finish`].
    pub fn node(&mut self, id: NodeId, next: Next) -> Id {
        let consumes = self.analysis.facts[id].min_len > 0;
        self.rest(id, 0, if consumes { Next::always(next.moved) } else { next })
    }

    /// The same, with some of its items or repetitions done.
    pub fn rest(&mut self, id: NodeId, done: usize, next: Next) -> Id {
        *self.known.entry((id, done, next)).or_insert_with(|| {
            let promised = self.exact.add(State::Constant);
            self.pending.push(((id, done, next), promised));
            promised
        })
    }

    /// A repetition beyond the minimum that consumes something, and all after it.
    pub fn another(&mut self, (id, done, next): Task, body: NodeId, count: Count) -> Id {
        let done = if count.is_unbounded() { done } else { done + 1 };
        let moved = self.rest(id, done, Next::always(next.moved));
        self.node(body, Next { still: NO, moved })
    }

    pub fn finish(&mut self) -> Result<(), TooLarge> {
        while let Some((task, promised)) = self.pending.pop() {
            let defined = self.define(task)?;
            self.exact.states[promised as usize] = State::Either(defined, NO);
            self.spend()?;
        }
        Ok(())
    }

    fn spend(&mut self) -> Result<(), TooLarge> {
        if self.exact.states.len() > MOST_STATES {
            Err(TooLarge)
        } else {
            self.exact.work.spend(100)
        }
    }

    fn define(&mut self, (id, done, next): Task) -> Result<Id, TooLarge> {
        let Analysis { tree, facts, .. } = self.analysis;
        Ok(match tree[id] {
            Kind::Literal { ref bytes, .. } if bytes.is_empty() => next.still,
            Kind::Literal { ref bytes, fold } => self.literal(bytes, fold, next.moved)?,
            Kind::Byte(set) => self.exact.unit(of_bytes(set), next.moved),
            Kind::Chars(ref set) => self.chars(set, next.moved),
            Kind::Sequence(ref items) if done < items.len() => {
                let after = self.after(id, done + 1, next);
                self.node(items[done], after)
            }
            Kind::Sequence(_) | Kind::Position { .. } => next.still,
            Kind::Group { body, .. } => self.node(body, next),
            Kind::Or { ref sides, atomic } => sides.iter().rfold(NO, |later, &side| {
                let taken = self.node(side, next);
                let later = if atomic { self.without(later, side) } else { later };
                self.exact.either(taken, later)
            }),
            Kind::Repeat { count, .. } if done == count.max => next.still,
            Kind::Repeat { body, count, .. } if done < count.min => {
                let after = self.after(id, done + 1, next);
                self.node(body, after)
            }
            Kind::Repeat { body, count, greed } => {
                let (another, mut leave) =
                    (self.another((id, done, next), body, count), next.still);
                if greed == Greed::Possessive {
                    let could_take = self.node(body, Next { still: NO, moved: YES });
                    leave = self.exact.unless(leave, could_take);
                }
                self.exact.either(another, leave)
            }
            Kind::Except(body) => {
                let mut rest = next.moved;
                for _ in 0..facts[id].min_len {
                    rest = self.exact.unit(self.exact.any(), rest);
                    self.spend()?;
                }
                self.without(rest, body)
            }
            Kind::And(ref sides) => self.all_of(id, sides, next),
            Kind::Look { .. } | Kind::Boundary(_) | Kind::Anchor(_) => {
                let holds = self.assertion(id).unwrap_or_else(|| self.guess(id));
                self.exact.both(holds, next.still)
            }
            Kind::Atomic(_) | Kind::Backreference { .. } | Kind::Balanced { .. } => {
                self.outline(id, next)
            }
        })
    }

    fn after(&mut self, id: NodeId, done: usize, next: Next) -> Next {
        Next {
            still: self.rest(id, done, next),
            moved: self.rest(id, done, Next::always(next.moved)),
        }
    }

    /// The state, where the node does not match.
    fn without(&mut self, state: Id, id: NodeId) -> Id {
        let matches = self.node(id, Next::ANYTHING);
        self.exact.unless(state, matches)
    }

    fn literal(&mut self, bytes: &[u8], fold: bool, next: Id) -> Result<Id, TooLarge> {
        let units: Vec<u32> = match self.exact.by_character {
            true => bytes.chars().map(u32::from).collect(),
            false => bytes.iter().map(|&byte| byte.into()).collect(),
        };
        units.into_iter().try_rfold(next, |next, unit| {
            self.spend()?;
            let cases = u8::try_from(unit).ok().filter(|byte| fold && byte.is_ascii_alphabetic());
            let set = cases.map_or(vec![(unit, unit)], |byte| of_bytes(ByteSet::cased(byte, true)));
            Ok(self.exact.unit(set, next))
        })
    }

    fn chars(&mut self, set: &CharSet, next: Id) -> Id {
        if self.exact.by_character {
            return self.exact.unit(set.units(), next);
        }
        let (sequences, exact) = (utf8_ranges::sequences(&set.ranges), &mut *self.exact);
        let [taken, is_member] = [next, YES].map(|next| {
            sequences.iter().fold(NO, |others, sets| {
                let one = sets.iter().rfold(next, |next, &set| exact.unit(of_bytes(set), next));
                exact.either(one, others)
            })
        });
        let byte = exact.unit(of_bytes(if set.negated { !set.bytes } else { set.bytes }), next);
        let alone = exact.unless(byte, is_member);
        if set.negated { alone } else { exact.either(taken, alone) }
    }

    /// `&` is exact where one side is always the longest.
    fn all_of(&mut self, id: NodeId, sides: &[NodeId], next: Next) -> Id {
        let facts = &self.analysis.facts;
        let length = |&side: &NodeId| (facts[side].min_len, facts[side].max_len);
        let longest = sides.iter().copied().max_by_key(length).unwrap_or(id);
        // Sides that agree on the next character agree on its length.
        let are_units = sides.iter().all(|&side| self.one_unit(side).is_some());
        let is_shorter =
            |&side: &NodeId| side == longest || facts[side].max_len <= facts[longest].min_len;
        if !are_units && !sides.iter().all(is_shorter) {
            return self.outline(id, next);
        }
        sides.iter().fold(YES, |others, &side| {
            let one = self.node(side, if side == longest { next } else { Next::ANYTHING });
            self.exact.both(one, others)
        })
    }

    /// `None` if it looks back further than one unit.
    fn assertion(&mut self, id: NodeId) -> Option<Id> {
        let (at_start, at_end) = (self.exact.at_start(), self.exact.at_end());
        let breaks = |any_break| match any_break {
            false => Some(vec![(0xA, 0xA)]),
            true if self.exact.by_character => Some(vec![(0xA, 0xA), (0xD, 0xD), (0x2028, 0x2029)]),
            true => None,
        };
        let (set, holds) = match self.analysis.tree[id] {
            Kind::Look { body, negated, behind } => {
                let matches = match behind {
                    true => self.exact.behind(self.one_unit(body)?),
                    false => self.node(body, Next::ANYTHING),
                };
                return Some(if negated { self.exact.not(matches) } else { matches });
            }
            Kind::Boundary(body) => (self.one_unit(body)?, Test::Entering),
            Kind::Anchor(Anchor::SearchStart | Anchor::TextStart | Anchor::Resumed) => {
                return Some(at_start);
            }
            Kind::Anchor(Anchor::TextEnd) => return Some(at_end),
            Kind::Anchor(Anchor::NonEmptyEnd) => return Some(self.exact.unless(at_end, at_start)),
            Kind::Anchor(Anchor::LineStart { any_break }) => (breaks(any_break)?, Test::After),
            Kind::Anchor(Anchor::LineEnd { any_break }) => (breaks(any_break)?, Test::Before),
            Kind::Anchor(Anchor::WordEdge { negated }) => {
                (of_bytes(ByteSet::WORD), Test::Edge { negated })
            }
            Kind::Anchor(Anchor::InnerLineStart) => (breaks(false)?, Test::AfterInner),
            Kind::Anchor(Anchor::LastLineEnd) => {
                let before_last = self.exact.unit(breaks(false)?, at_end);
                return Some(self.exact.either(at_end, before_last));
            }
            #[cfg(feature = "unicode-properties")]
            Kind::Anchor(Anchor::UnicodeWordEdge { negated }) => {
                self.exact.by_character.then_some(())?;
                (crate::syntax::regex::word_characters().units(), Test::Edge { negated })
            }
            // These stand only at a pattern's ends, and hold at those of a text.
            _ => return Some(YES),
        };
        let exact = &mut *self.exact;
        let (behind, ahead) = (exact.behind(set.clone()), exact.unit(set, YES));
        Some(match holds {
            Test::Entering => {
                let last = exact.unless(at_end, at_start);
                let here = exact.either(ahead, last);
                exact.unless(here, behind)
            }
            Test::After => exact.either(behind, at_start),
            Test::AfterInner => {
                let inner = exact.unless(behind, at_end);
                exact.either(inner, at_start)
            }
            Test::Before => exact.either(ahead, at_end),
            Test::Edge { negated } => {
                let is_edge = exact.differ(behind, ahead);
                if negated { exact.not(is_edge) } else { is_edge }
            }
        })
    }

    /// The units that the node matches, if it always takes one.
    fn one_unit(&self, id: NodeId) -> Option<Units> {
        let facts = &self.analysis.facts[id];
        match self.analysis.tree[facts.core] {
            _ if facts.is_byte => Some(of_bytes(facts.first)),
            _ if !self.exact.by_character => None,
            Kind::Literal { ref bytes, .. } if bytes.chars().count() == 1 => {
                Some(bytes.chars().map(|c| (c.into(), c.into())).collect())
            }
            _ => Some(self.analysis.as_char_set(id)?.units()),
        }
    }

    fn guess(&mut self, id: NodeId) -> Id {
        self.guessed = Some(self.guessed.map_or(id, |other| other.min(id)));
        MAYBE
    }

    /// Perhaps any text that starts as the node can.
    fn outline(&mut self, id: NodeId, next: Next) -> Id {
        let Analysis { tree, facts, .. } = self.analysis;
        let is_source = |node: &NodeId| match (&tree[id], &tree[*node]) {
            (Kind::Backreference { group, fold: false }, Kind::Group { number, .. }) => {
                group == number
            }
            _ => false,
        };
        // A group that may take no part is no translation's, and a comparison takes no guess.
        let like = &facts[(0..id).find(is_source).unwrap_or(id)];
        let (guess, exact) = (self.guess(id), &mut *self.exact);
        let mut first = of_bytes(like.first & ByteSet::ASCII);
        first.extend(like.first.overlaps(!ByteSet::ASCII).then(|| (0x80, exact.any()[0].1)));
        let rest = exact.add(State::Constant);
        let more = exact.unit(exact.any(), rest);
        exact.states[rest as usize] = State::Either(more, next.moved);
        let some = exact.unit(first, rest);
        let any = exact.either(some, if like.min_len == 0 { next.still } else { NO });
        exact.both(guess, any)
    }
}

/// What an assertion asks of a set.
enum Test {
    /// `!p`
    Entering,
    After,
    /// The same, but not at the text's end.
    AfterInner,
    Before,
    Edge {
        negated: bool,
    },
}

fn of_bytes(set: ByteSet) -> Units {
    CharSet::new(set, Vec::new(), false).units()
}
