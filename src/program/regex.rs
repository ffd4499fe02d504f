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
    /// In a loop or a lookaround, where a group's marks must be undone on backtracking.
    undoes: bool,
    in_emptiable_loop: bool,
}

/// What is still to emit. One level of parentheses can be four of the tree, which is too deep to
/// recurse on with a small stack.
enum Task<'a> {
    Node(NodeId),
    /// Ends a side of this `|`.
    Join(NodeId),
    /// Ends the node, and goes back to the context around it.
    Close(NodeId, Closing<'a>, Context),
}

enum Closing<'a> {
    Loop(usize),
    Branch { start: Pc, sides: &'a [NodeId] },
    Look { start: Pc, negated: bool },
    Save(usize),
    Mark(usize),
}

impl<'a> Compiler<'a> {
    /// Emits a whole regular expression.
    pub(super) fn regex(&mut self, root: NodeId) {
        let (mut tasks, mut joins) = (vec![Task::Node(root)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Node(id) => self.open(id, &mut tasks),
                Task::Join(id) => joins.push(self.push_placeholder(id)),
                Task::Close(id, closing, outer) => {
                    self.close(id, closing, &mut joins);
                    self.context = outer;
                    self.passed(id);
                }
            }
        }
    }

    /// Emits what comes before the node's children, and leaves the rest as tasks.
    fn open(&mut self, id: NodeId, tasks: &mut Vec<Task<'a>>) {
        let Analysis { tree, facts, .. } = self.analysis;
        let outer = self.context;
        let (body, closing) = match tree[id] {
            _ if facts[id].is_atomic && !outer.backwards => return self.node(id),
            Kind::Sequence(ref items) if outer.backwards => {
                return tasks.extend(items.iter().map(|&item| Task::Node(item)));
            }
            Kind::Sequence(ref items) => {
                return tasks.extend(items.iter().rev().map(|&item| Task::Node(item)));
            }
            Kind::Or { ref sides, .. } if !facts[id].is_byte => {
                let start = self.push_placeholder(id);
                tasks.push(Task::Close(id, Closing::Branch { start, sides }, outer));
                for side in self.sides_to_emit(id, sides, !outer.backwards).into_iter().rev() {
                    tasks.extend([Task::Join(id)].into_iter().chain(side.map(Task::Node)));
                }
                return;
            }
            Kind::Repeat { body, count, greed } if outer.backwards || !facts[body].is_atomic => {
                (body, Closing::Loop(self.open_loop(id, body, count, greed)))
            }
            Kind::Look { body, negated, behind } if !facts[id].is_atomic => {
                let start = self.push_placeholder(id);
                self.program.looks_behind |= behind;
                // No loop around a lookaround matters to whether its body matches.
                self.context = Context {
                    in_lookaround: true,
                    backwards: behind,
                    undoes: true,
                    ..Context::default()
                };
                (body, Closing::Look { start, negated })
            }
            Kind::Group { number, body } if self.saves_groups() => {
                self.push_regex(RegexOp::Save(2 * number + usize::from(outer.backwards)), id);
                (body, Closing::Save(2 * number + usize::from(!outer.backwards)))
            }
            Kind::Group { number, body } => {
                self.set_mark(2 * number, id);
                (body, Closing::Mark(2 * number + 1))
            }
            Kind::Repeat { .. } | Kind::Anchor(_) | Kind::Look { .. } => return self.node(id),
            _ => {
                self.push_regex(RegexOp::Back, id);
                return;
            }
        };
        tasks.extend([Task::Close(id, closing, outer), Task::Node(body)]);
    }

    fn close(&mut self, id: NodeId, closing: Closing, joins: &mut Vec<Pc>) {
        match closing {
            Closing::Loop(index) => self.close_loop(id, index),
            Closing::Branch { start, sides } => {
                let ends = joins.split_off(joins.partition_point(|&join| join < start));
                self.link_branch(id, start, sides, &ends, !self.context.backwards);
            }
            Closing::Look { start, negated } => self.close_look(id, start, negated),
            Closing::Save(slot) => _ = self.push_regex(RegexOp::Save(slot), id),
            Closing::Mark(slot) => self.set_mark(slot, id),
        }
    }

    /// Whether a loop around this point must learn that the repetition took nothing. A run is
    /// remembered as a whole, and could not tell its empty end from the others.
    pub(super) fn empty_repetition_matters(&self, count: Count) -> bool {
        self.context.in_emptiable_loop && count.min == 0
    }

    /// Whether a group here needs [`RegexOp::Save`]. Elsewhere a mark will do: a side of `|` that
    /// fails clears its own.
    pub(super) fn saves_groups(&self) -> bool {
        self.context.undoes
            || self.analysis.tree.is_regex && self.analysis.whole().has_backreference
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
        self.context.undoes = true;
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
