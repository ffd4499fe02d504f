//! What regular expressions add to a program: loops and lookaround over any instructions.
//!
//! Whatever in a regular expression is atomic or flat is compiled as aardio's patterns are.

use std::ops::Range;

use super::compile::Compiler;
use super::{Op, Pc};
use crate::analysis::Analysis;
use crate::syntax::{Count, Greed, Kind, NodeId};
use crate::text::ByteSet;
use crate::tuning::Shortcut;

#[derive(Debug)]
pub(crate) enum RegexOp {
    /// Writes the position to a slot; backtracking undoes it.
    Save(usize),
    /// Starts this loop.
    Enter(usize),
    /// Chooses between another repetition of this loop and what follows it.
    Fork(usize),
    /// Starts a repetition: clears its groups, and notes where it began.
    Begin(usize),
    /// Ends a repetition: counts it, and goes back to the fork.
    Again(usize),
    /// Starts a lookaround whose `LookEnd` is just before `exit`.
    Look { negated: bool, exit: Pc },
    /// The body of the `Look` at this place matched.
    LookEnd(Pc),
    /// The instruction's node, matched backwards.
    Back,
}

#[derive(Debug)]
pub(crate) struct Loop {
    pub count: Count,
    pub lazy: bool,
    pub fork: Pc,
    pub exit: Pc,
    /// The bytes at which a repetition can start, and those at which what follows can.
    pub enters: ByteSet,
    pub exits: ByteSet,
    /// The slots of the groups inside.
    pub groups: Range<usize>,
    /// The slot that counts repetitions, unless the instructions' order tells enough.
    pub counter: Option<usize>,
    /// The slot for where a repetition began, if one can be empty.
    pub began: Option<usize>,
    /// The next loop out that has registers.
    pub within: Option<u32>,
}

/// Where in the expression the compiler is.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    pub in_lookaround: bool,
    pub within: Option<u32>,
    backwards: bool,
    /// A match may come about without passing here, or pass here twice.
    optional: bool,
    in_emptiable_loop: bool,
}

impl Compiler<'_> {
    /// Emits the node if it needs more than aardio's instructions.
    pub(super) fn regex_node(&mut self, id: NodeId) -> bool {
        let Analysis { tree, facts, .. } = self.analysis;
        let outer = self.context;
        let is_flat = facts[id].is_atomic && !outer.backwards;
        match &tree[id] {
            _ if is_flat => return false,
            Kind::Repeat { body, count, greed } if outer.backwards || !facts[*body].is_atomic => {
                let index = self.open_loop(id, *body, *count, *greed);
                self.node(*body);
                self.close_loop(id, index);
            }
            Kind::Or { sides, .. } if !facts[id].is_byte => {
                self.context.optional = true;
                self.branch(id, sides, !outer.backwards);
            }
            Kind::Look { body, negated, behind } if !facts[id].is_atomic => {
                let start = self.push_placeholder(id);
                self.context =
                    Context { in_lookaround: true, backwards: *behind, optional: true, ..outer };
                self.node(*body);
                self.close_look(id, start, *negated);
            }
            Kind::Group { number, body }
                if outer.optional || self.analysis.whole().has_backreference =>
            {
                self.push_regex(RegexOp::Save(2 * number + usize::from(outer.backwards)), id);
                self.node(*body);
                self.push_regex(RegexOp::Save(2 * number + usize::from(!outer.backwards)), id);
            }
            _ if !outer.backwards => return false,
            Kind::Sequence(items) => items.iter().rev().for_each(|&item| self.node(item)),
            Kind::Anchor(_) | Kind::Look { .. } => return false,
            _ => _ = self.push_regex(RegexOp::Back, id),
        }
        self.context = outer;
        true
    }

    /// Whether a loop around this point must learn that the repetition took nothing. A run is
    /// remembered as a whole, and could not tell its empty end from the others.
    pub(super) fn empty_repetition_matters(&self, count: Count) -> bool {
        self.context.in_emptiable_loop && count.min == 0
    }

    fn push_regex(&mut self, op: RegexOp, id: NodeId) -> Pc {
        self.push(Op::Regex(op), id)
    }

    fn register(&mut self) -> usize {
        self.program.reads_slots = true;
        self.program.slots += 1;
        self.program.slots - 1
    }

    fn open_loop(&mut self, id: NodeId, body: NodeId, count: Count, greed: Greed) -> usize {
        let facts = &self.analysis.facts;
        let index = self.program.loops.len();
        let emptiable = facts[body].min_len == 0;
        // `*`, `?` and, unless a first empty repetition must be let through, `+` need no counting.
        let uncounted =
            count.min <= usize::from(!emptiable) && (count.is_unbounded() || count.max == 1);
        let guarded = self.take(Shortcut::Follow, !self.context.backwards);
        let guard = |set| if guarded { set } else { ByteSet::ALL };
        let the_loop = Loop {
            count,
            lazy: greed == Greed::Lazy,
            fork: self.push_regex(RegexOp::Enter(index), id) + 1,
            exit: 0,
            enters: guard(facts[body].ahead()),
            exits: guard(facts[id].follow),
            groups: 2 * facts[body].groups.start..2 * facts[body].groups.end,
            counter: (!uncounted).then(|| self.register()),
            began: emptiable.then(|| self.register()),
            within: self.context.within,
        };
        if the_loop.counter.or(the_loop.began).is_some() {
            self.context.within = Some(index as u32);
        }
        self.context.optional = true;
        self.context.in_emptiable_loop |= emptiable;
        self.program.loops.push(the_loop);
        self.push_regex(RegexOp::Fork(index), id);
        self.push_regex(RegexOp::Begin(index), id);
        index
    }

    fn close_loop(&mut self, id: NodeId, index: usize) {
        let again = self.push_regex(RegexOp::Again(index), id);
        // The ways out of the loop meet here, outside its registers' reach.
        self.context.within = self.program.loops[index].within;
        self.program.loops[index].exit = self.push(Op::Join(again + 1), id);
    }

    fn close_look(&mut self, id: NodeId, start: Pc, negated: bool) {
        let exit = self.push_regex(RegexOp::LookEnd(start), id) + 1;
        self.program.insts[start].op = Op::Regex(RegexOp::Look { negated, exit });
    }
}
