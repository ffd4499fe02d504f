//! Turns an analysed tree into instructions for the machine that can wait.

use super::program::{Inst, Loop, Op, Pc, Program, Side, Tail, Then};
use super::scan::Filter;
use crate::analysis::Analysis;
use crate::syntax::{Count, Greed, Kind, NodeId};
use crate::text::ByteSet;

/// Each costs a search for where it matches, in every chunk.
const MOST_TAILS: usize = 8;

pub(super) fn compile(analysis: &Analysis) -> Program {
    let program = Program {
        insts: Vec::new(),
        loops: Vec::new(),
        slots: 2 * (analysis.tree.groups + 1),
        starts: Filter::new(analysis, 0),
        tails: Vec::new(),
    };
    let mut compiler = Compiler { analysis, program, context: Context::default(), pure_from: 0 };
    compiler.node(analysis.tree.root());
    compiler.push(Op::Match);
    let Compiler { mut program, pure_from, .. } = compiler;
    program.insts[..pure_from].iter_mut().for_each(|inst| inst.remembers = false);
    program
}

struct Compiler<'a> {
    analysis: &'a Analysis,
    program: Program,
    context: Context,
    /// No backreference can be reached from here on.
    pure_from: Pc,
}

#[derive(Clone, Copy, Default)]
struct Context {
    backwards: bool,
    /// Choices made here may be dropped untried, so that to have been here is not to have failed.
    is_committed: bool,
    within: Option<usize>,
}

// The functions that recurse keep few locals: they must fit a small stack at the deepest nesting.
impl Compiler<'_> {
    fn node(&mut self, id: NodeId) {
        let Analysis { tree, facts, .. } = self.analysis;
        let outer = self.context;
        match tree[id] {
            _ if facts[id].is_byte => self.leaf(id),
            Kind::Sequence(ref items) => self.sequence(items),
            Kind::Group { body, .. }
            | Kind::Repeat { body, .. }
            | Kind::Look { body, .. }
            | Kind::Atomic(body) => {
                let opened = self.open(id);
                self.node(body);
                self.context = outer;
                self.close(id, opened);
            }
            Kind::Position { number } => self.save(2 * number),
            Kind::Or { ref sides, atomic } => {
                self.any_of(sides, atomic || facts[id].is_atomic && !outer.backwards);
            }
            Kind::And(ref sides) => self.all_of(sides),
            Kind::Except(body) => self.except(id, body),
            Kind::Boundary(body) => self.boundary(id, body),
            Kind::Balanced { open, close, innermost } => self.pair(id, [open, close], innermost),
            _ => self.leaf(id),
        }
        self.context = outer;
        if facts[id].has_backreference {
            self.pure_from = self.pc();
        }
    }

    /// Emits what comes before the node's body, and gives its loop or its choice.
    #[inline(never)]
    fn open(&mut self, id: NodeId) -> usize {
        match self.analysis.tree[id] {
            Kind::Group { number, .. } => {
                self.push(Op::Save(2 * number + usize::from(self.context.backwards)))
            }
            Kind::Repeat { .. } => self.open_loop(id),
            ref kind => self.open_attempt(matches!(kind, Kind::Look { behind: true, .. })),
        }
    }

    #[inline(never)]
    fn close(&mut self, id: NodeId, opened: usize) {
        match self.analysis.tree[id] {
            Kind::Group { number, .. } => {
                self.save(2 * number + usize::from(!self.context.backwards))
            }
            Kind::Repeat { .. } => self.close_loop(id, opened),
            Kind::Look { negated, .. } => self.close_test(opened, Then::Rewind, negated),
            _ => self.close_test(opened, Then::Stay, false),
        }
    }

    #[inline(never)]
    fn sequence(&mut self, mut items: &[NodeId]) {
        while let Some((&item, rest)) =
            if self.context.backwards { items.split_last() } else { items.split_first() }
        {
            self.node(item);
            items = rest;
        }
    }

    #[inline(never)]
    fn leaf(&mut self, id: NodeId) {
        let Analysis { tree, facts, .. } = self.analysis;
        self.push(match tree[id] {
            Kind::Anchor(_) => Op::Leaf(id),
            _ if self.context.backwards => Op::LeafBehind(id),
            _ if facts[id].is_byte => Op::Byte(facts[id].first),
            _ => Op::Leaf(id),
        });
    }

    #[inline(never)]
    fn any_of(&mut self, sides: &[NodeId], is_atomic: bool) {
        let choice = self.placeholder();
        let mut ends = Vec::with_capacity(sides.len());
        self.context.is_committed |= is_atomic;
        for &side in sides {
            self.node(side);
            ends.push(self.placeholder());
        }
        self.link_sides(choice, sides, &ends, is_atomic);
    }

    #[inline(never)]
    fn link_sides(&mut self, choice: Pc, sides: &[NodeId], ends: &[Pc], is_atomic: bool) {
        let join =
            self.push(if is_atomic { Op::Commit { choice, then: Then::Stay } } else { Op::Join });
        ends.iter().for_each(|&end| self.patch(end, Op::Jump(join)));
        let side = |(&id, before): (&NodeId, &Pc)| match self.context.backwards {
            true => Side { pc: before + 1, admits: ByteSet::ALL, literal: None },
            false => Side {
                pc: before + 1,
                admits: self.analysis.facts[id].admits(),
                literal: self.leading_literal(id),
            },
        };
        let sides = sides.iter().zip([choice].iter().chain(ends)).map(side).collect();
        self.patch(choice, Op::Branch(sides));
    }

    fn leading_literal(&self, mut id: NodeId) -> Option<NodeId> {
        loop {
            id = match self.analysis.tree[id] {
                Kind::Literal { .. } => return Some(id),
                Kind::Sequence(ref items) => *items.first()?,
                _ => return None,
            };
        }
    }

    #[inline(never)]
    fn all_of(&mut self, sides: &[NodeId]) {
        let registers = self.two_registers();
        for (index, &side) in sides.iter().enumerate() {
            self.push(if index == 0 { Op::FirstSide(registers) } else { Op::NextSide(registers) });
            self.node(side);
        }
        self.push(Op::LastSide(registers));
    }

    /// The body, and a commit to its first match. Gives the `Try`, for the caller to fill in.
    fn attempt(&mut self, body: NodeId, then: Then) -> Pc {
        let (outer, choice) = (self.context, self.open_attempt(false));
        self.node(body);
        self.context = outer;
        self.push(Op::Commit { choice, then });
        choice
    }

    fn open_attempt(&mut self, backwards: bool) -> Pc {
        let choice = self.placeholder();
        (self.context.backwards, self.context.is_committed) = (backwards, true);
        choice
    }

    /// Ends an attempt whose body must match, or must not.
    #[inline(never)]
    fn close_test(&mut self, choice: Pc, then: Then, negated: bool) {
        self.push(Op::Commit { choice, then });
        if !negated {
            self.push(Op::Jump(self.pc() + 2));
        }
        let fail = self.push(Op::Fail);
        self.patch(choice, Op::Try(fail + usize::from(negated)));
    }

    #[inline(never)]
    fn except(&mut self, id: NodeId, body: NodeId) {
        let (outer, choice) = (self.context, self.open_attempt(false));
        self.node(body);
        self.context = outer;
        self.close_test(choice, Then::Rewind, true);
        self.push(Op::Skip(self.analysis.facts[id].min_len));
    }

    /// The body runs only so that all that it reads has arrived.
    #[inline(never)]
    fn boundary(&mut self, id: NodeId, body: NodeId) {
        let choice = self.attempt(body, Then::Rewind);
        self.patch(choice, Op::Try(self.pc()));
        self.push(Op::Leaf(id));
    }

    /// It is entered at the test for an opener, so that each token is emitted once.
    #[inline(never)]
    fn pair(&mut self, id: NodeId, [open, close]: [NodeId; 2], innermost: bool) {
        let facts = &self.analysis.facts;
        let entry = self.placeholder();
        let pair = self.push(Op::Seek(facts[open].first | facts[close].first));
        let try_close = self.attempt(close, Then::InsistOnProgress);
        let closed = self.placeholder();
        let try_open = self.attempt(open, Then::InsistOnProgress);
        let exit = self.pc() + 2;
        self.push(Op::Opened { pair, exit, innermost, is_pure: !facts[id].has_backreference });
        let no_token = self.push(Op::NoToken(pair));
        self.patch(entry, Op::Jump(try_open));
        self.patch(try_close, Op::Try(try_open));
        self.patch(closed, Op::Closed { pair, exit });
        self.patch(try_open, Op::Try(no_token));
    }

    #[inline(never)]
    fn open_loop(&mut self, id: NodeId) -> usize {
        let Analysis { tree, facts, .. } = self.analysis;
        let Kind::Repeat { body, count, greed } = tree[id] else { unreachable!("it is a loop") };
        let (index, registers) = (self.program.loops.len(), self.two_registers());
        let forwards = !self.context.backwards;
        let is_plain = forwards && facts[body].is_atomic;
        let takes_all = is_plain && self.gains_nothing_by_giving_back(id, body, count, greed);
        let guard = |set| if forwards { set } else { ByteSet::ALL };
        let exits = if takes_all { ByteSet::EMPTY } else { guard(facts[id].follow) };
        let sure = if is_plain { self.analysis.sure_bytes(body) } else { ByteSet::EMPTY };
        let head =
            self.push(if takes_all { Op::EnterPossessive(index) } else { Op::Enter(index) }) + 1;
        self.program.loops.push(Loop {
            count,
            is_lazy: greed == Greed::Lazy,
            head,
            exit: 0,
            enters: guard(facts[body].admits()),
            exits,
            pause: exits | !sure,
            consumes: forwards && facts[body].min_len > 0,
            is_pure: !facts[body].has_backreference,
            is_pcre: tree.is_pcre,
            groups: if tree.is_pcre {
                0..0
            } else {
                2 * facts[body].groups.start..2 * facts[body].groups.end
            },
            counter: registers,
            place: registers + 1,
            within: self.context.within,
        });
        if takes_all {
            self.context.is_committed = true;
            self.push(Op::TryRepetition(index));
        } else {
            self.context.within = Some(index);
            let fork = self.push(Op::Fork(index));
            // Such repetitions form one chain, of which only the ends need remembering.
            self.program.insts[fork].remembers &= count.is_unbounded() || !is_plain;
            self.push(Op::Begin(index));
        }
        index
    }

    fn gains_nothing_by_giving_back(
        &self,
        id: NodeId,
        body: NodeId,
        count: Count,
        greed: Greed,
    ) -> bool {
        let facts = &self.analysis.facts;
        let is_settled = facts[id].is_last || !facts[id].follow.overlaps(facts[body].first);
        count.min == count.max || greed == Greed::Possessive || greed == Greed::Greedy && is_settled
    }

    #[inline(never)]
    fn close_loop(&mut self, id: NodeId, index: usize) {
        let Loop { head, is_lazy, .. } = self.program.loops[index];
        let takes_all = matches!(self.program.insts[head].op, Op::TryRepetition(_));
        self.push(if takes_all { Op::EndRepetition(index) } else { Op::Again(index) });
        self.program.loops[index].exit =
            self.push(if takes_all { Op::LeavePossessive(index) } else { Op::Join });
        // Whether a tail matches must not depend on the match before.
        let has_room =
            is_lazy && !self.analysis.tree.retries_empty && self.program.tails.len() < MOST_TAILS;
        if let Some(item) = self.analysis.spine.binary_search(&id).ok().filter(|_| has_room) {
            let starts = Filter::new(self.analysis, item + 1);
            self.program.tails.push(Tail { quantifier: id, pc: self.pc(), starts });
        }
    }

    fn two_registers(&mut self) -> usize {
        self.program.slots += 2;
        self.program.slots - 2
    }

    fn pc(&self) -> Pc {
        self.program.insts.len()
    }

    #[inline(never)]
    fn push(&mut self, op: Op) -> Pc {
        let Context { is_committed, within, .. } = self.context;
        self.program.insts.push(Inst { op, remembers: !is_committed, within });
        self.pc() - 1
    }

    #[inline(never)]
    fn save(&mut self, slot: usize) {
        self.push(Op::Save(slot));
    }

    /// An instruction to fill in once its targets are known.
    #[inline(never)]
    fn placeholder(&mut self) -> Pc {
        self.push(Op::Fail)
    }

    #[inline(never)]
    fn patch(&mut self, pc: Pc, op: Op) {
        self.program.insts[pc].op = op;
    }
}
