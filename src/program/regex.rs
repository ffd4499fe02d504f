//! What regular expressions add to a program: loops that count, lookaround and atomic groups over any
//! instructions, and groups whose marks must be undone.

use std::ops::Range;

use super::compile::{Compiler, Context, Task};
use super::emit::Hole;
use super::{Op, Pc};
use crate::analysis::Analysis;
use crate::syntax::{Count, Greed, Kind, NodeId};
use crate::text::ByteSet;
use crate::tuning::Shortcut;

#[derive(Debug)]
pub(crate) enum RegexOp {
    /// Writes the position to a slot; backtracking undoes it.
    Save(usize),
    /// `\K`: the same for the match's start. A failed attempt leaves it unset.
    Keep,
    /// Clears the slots of these groups, in the same way.
    Clear(Range<u32>),
    /// Starts this loop.
    Enter(usize),
    /// Chooses between another repetition of this loop and what follows it, which is its `next`.
    Fork(usize),
    /// Notes in this register where a repetition began.
    Begin(usize),
    /// Ends a repetition: counts it, and goes back to the fork, or after the only one to `next`.
    Again(usize),
    /// Starts a lookaround or an atomic group, whose `LookEnd` is at `end`.
    Look { negated: bool, end: u32 },
    /// The body of the `Look` at `start` matched. An atomic group goes on from here.
    LookEnd { start: u32, rewinds: bool },
    /// The instruction's node, matched backwards.
    Back,
}

/// A loop that must count its repetitions, or see whether one took nothing.
#[derive(Debug)]
pub(crate) struct Loop {
    pub count: Count,
    pub lazy: bool,
    pub fork: Pc,
    pub body: Pc,
    /// The bytes at which a repetition can start, and those at which what follows can.
    pub enters: ByteSet,
    pub exits: ByteSet,
    /// The slot that counts repetitions, unless the instructions' order tells enough.
    pub counter: Option<usize>,
    /// The slot for where a repetition began, if it matters that one can be empty.
    pub began: Option<usize>,
    /// PCRE's rule: an empty repetition is the last. Under ECMAScript's it fails.
    pub ends_when_empty: bool,
    /// The next loop out that has registers.
    pub within: Option<u32>,
}

impl Loop {
    /// Whether the rule for an empty repetition holds for the one after so many.
    pub fn heeds_empty_after(&self, done: usize) -> bool {
        done + usize::from(self.ends_when_empty) >= self.count.min
    }
}

/// What ends a construct.
pub(super) enum Closing {
    Loop(usize),
    Look(Pc),
    Save(usize),
}

impl Compiler<'_> {
    /// Emits the node, if it is one that only a regular expression has.
    pub(super) fn open_regex(&mut self, id: NodeId) -> bool {
        let Analysis { tree, facts, .. } = self.analysis;
        let backwards = self.context.backwards;
        match tree[id] {
            Kind::Look { body, negated, behind } if !facts[id].is_atomic => {
                self.open_look(id, body, negated, behind)
            }
            Kind::Atomic(body) => self.open_look(id, body, false, false),
            Kind::Position { .. } => _ = self.push_regex(RegexOp::Keep, id),
            Kind::Group { number, body } if self.saves_groups() => {
                self.push_regex(RegexOp::Save(2 * number + usize::from(backwards)), id);
                let closing = Closing::Save(2 * number + usize::from(!backwards));
                self.later_slots = self.later_slots.max(2 * number + 2);
                self.tasks.extend([Task::Regex(closing, id), Task::Node(body)]);
            }
            _ if !backwards => return false,
            Kind::Anchor(_) | Kind::Look { .. } => return false,
            Kind::Sequence(ref items) => self.tasks.extend(items.iter().copied().map(Task::Node)),
            Kind::Or { ref sides, .. } if !facts[id].is_byte => self.either(id, sides),
            Kind::Repeat { body, count, greed } => self.open_counted_loop(id, body, count, greed),
            _ => {
                self.push_regex(RegexOp::Back, id);
                self.passed(id);
            }
        }
        true
    }

    pub(super) fn close_regex(&mut self, closing: Closing, id: NodeId) {
        match closing {
            Closing::Loop(index) => {
                self.push_regex(RegexOp::Again(index), id);
                self.holes[0] = Hole::Next(self.program.loops[index].fork);
                self.waiting.push(Hole::Next(self.pc() - 1));
            }
            Closing::Look(start) => {
                let rewinds = !matches!(self.analysis.tree[id], Kind::Atomic(_));
                let look_end =
                    self.push_regex(RegexOp::LookEnd { start: start as u32, rewinds }, id);
                // A proof leads here, so coming here must not look for one again.
                self.program.insts[look_end].is_join = false;
                if let Op::Regex(RegexOp::Look { end, .. }) = &mut self.program.insts[start].op {
                    *end = look_end as u32;
                }
            }
            Closing::Save(slot) => _ = self.push_regex(RegexOp::Save(slot), id),
        }
    }

    /// Whether a group here needs [`RegexOp::Save`], and not just a mark.
    fn saves_groups(&self) -> bool {
        self.context.undoes || self.analysis.whole().has_backreference
    }

    /// Each repetition starts without the groups of the last. Those on its spine get written anyway.
    /// PCRE keeps them.
    pub(super) fn clear_groups(&mut self, body: NodeId) {
        let Analysis { facts, .. } = self.analysis;
        let groups = &facts[body].groups;
        let may_stay =
            || self.analysis.spine_of(body).iter().any(|&item| !facts[item].groups.is_empty());
        if !groups.is_empty()
            && !self.analysis.tree.is_pcre
            && (self.analysis.whole().has_backreference || may_stay())
        {
            self.push_regex(RegexOp::Clear(groups.start as u32..groups.end as u32), body);
        }
    }

    fn push_regex(&mut self, op: RegexOp, id: NodeId) -> Pc {
        self.push(Op::Regex(op), id)
    }

    fn register(&mut self) -> usize {
        self.program.reads_slots = true;
        self.program.slots += 1;
        self.program.slots - 1
    }

    fn open_look(&mut self, id: NodeId, body: NodeId, negated: bool, behind: bool) {
        self.later_slots = self.later_slots.max(2 * self.analysis.facts[id].groups.end);
        let start = self.push_regex(RegexOp::Look { negated, end: 0 }, id);
        self.join_later(id);
        self.program.looks_behind |= behind;
        // No loop around a lookaround matters to whether its body matches.
        self.context =
            Context { in_lookaround: true, backwards: behind, undoes: true, ..Context::default() };
        self.tasks.extend([Task::Regex(Closing::Look(start), id), Task::Node(body)]);
    }

    pub(super) fn open_counted_loop(
        &mut self,
        id: NodeId,
        body: NodeId,
        count: Count,
        greed: Greed,
    ) {
        let facts = &self.analysis.facts;
        let index = self.program.loops.len();
        let is_pcre = self.analysis.tree.is_pcre;
        // Under a maximum, PCRE takes an empty repetition like any other.
        let emptiable = facts[body].min_len == 0 && (!is_pcre || count.is_unbounded());
        // `*`, `?` and, unless a first empty repetition must be let through, `+` need no counting.
        let uncounted = count.min <= usize::from(!emptiable || is_pcre)
            && (count.is_unbounded() || count.max == 1);
        let guarded = self.take(Shortcut::Follow, !self.context.backwards);
        let guard = |set| if guarded { set } else { ByteSet::ALL };
        self.later_slots = self.later_slots.max(2 * facts[id].groups.end);
        self.join_later(id);
        let the_loop = Loop {
            count,
            lazy: greed == Greed::Lazy,
            fork: self.push_regex(RegexOp::Enter(index), id) + 1,
            body: Pc::MAX,
            enters: guard(facts[body].ahead()),
            exits: guard(facts[id].follow),
            counter: (!uncounted).then(|| self.register()),
            began: emptiable.then(|| self.register()),
            ends_when_empty: is_pcre,
            within: self.context.within,
        };
        if the_loop.counter.or(the_loop.began).is_some() {
            self.context.within = Some(index as u32);
        }
        self.context.undoes = true;
        self.context.in_emptiable_loop |= emptiable;
        let began = the_loop.began;
        self.program.loops.push(the_loop);
        self.push_regex(RegexOp::Fork(index), id);
        self.holes[0] = Hole::Body(index);
        if let Some(began) = began {
            self.push_regex(RegexOp::Begin(began), id);
        }
        self.clear_groups(body);
        self.tasks.extend([Task::Regex(Closing::Loop(index), id), Task::Node(body)]);
    }
}
