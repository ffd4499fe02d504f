//! Turns an analysed tree into a program.

use super::emit::Hole;
use super::fork::Guard;
use super::{Branch, Fork, Frames, Inst, Op, Pc, Program};
use crate::analysis::Analysis;
use crate::syntax::{Anchor, Kind, NodeId};
use crate::text::ByteSet;
use crate::tuning::{Shortcut, Taken, Tuning};

pub(crate) fn compile(analysis: &Analysis, tuning: &Tuning, taken: &mut Taken) -> Program {
    let reads_slots = analysis.whole().has_backreference || analysis.tree.moves_start;
    let mut program =
        Program { slots: 2 * (analysis.tree.groups + 1), reads_slots, ..Program::default() };
    program.insts.reserve(analysis.spine.len() / 2 + 2);
    let root = analysis.tree.root();
    let mut compiler = Compiler {
        analysis,
        tuning,
        taken,
        program,
        tasks: vec![Task::Node(root)],
        holes: vec![Hole::Entry],
        waiting: Vec::new(),
        mark: Inst::NO_MARK,
        later_slots: 2,
        offset: (!reads_slots).then_some(0),
        remember_from: 0,
        context: Context::default(),
    };
    while let Some(task) = compiler.tasks.pop() {
        compiler.carry_out(task);
    }
    compiler.flush_mark(root);
    compiler.link(Pc::MAX);
    if tuning.allows(Shortcut::Fields) {
        compiler.copy_joins();
    }
    if tuning.allows(Shortcut::Dispatch) {
        compiler.find_heads();
    }
    compiler.dispatch_atomic_sides();
    let Compiler { mut program, remember_from, .. } = compiler;
    program.insts[..remember_from].iter_mut().for_each(|inst| inst.remembers = false);
    let end = program.insts.len();
    for inst in &mut program.insts {
        inst.falls_through = inst.next.min(end) == inst.pc + 1;
    }
    program
}

pub(super) struct Compiler<'a> {
    pub analysis: &'a Analysis,
    pub tuning: &'a Tuning,
    pub taken: &'a mut Taken,
    pub program: Program,
    pub tasks: Vec<Task>,
    /// The jumps to the next instruction.
    pub holes: Vec<Hole>,
    /// The jumps to what follows the constructs that are open, the innermost last.
    pub waiting: Vec<Hole>,
    /// The mark for the next instruction.
    pub mark: u32,
    /// The first slot of the groups that have not started.
    pub later_slots: usize,
    /// What all that is emitted so far consumes, if that is fixed, none of it chooses, and nothing
    /// will look at where a group started.
    pub offset: Option<usize>,
    /// No backreference can be reached from here on.
    remember_from: Pc,
    pub context: Context,
}

/// Where in a regular expression the compiler is.
#[derive(Clone, Copy, Default)]
#[cfg_attr(not(feature = "regex-syntaxes"), allow(dead_code))]
pub(super) struct Context {
    pub in_lookaround: bool,
    pub within: Option<u32>,
    pub backwards: bool,
    /// In a loop or a lookaround, where a group's marks must be undone on backtracking.
    pub undoes: bool,
    pub in_emptiable_loop: bool,
}

/// What is still to emit. One level of parentheses can be four of the tree, which is too deep to
/// recurse on with a small stack.
pub(super) enum Task {
    Node(NodeId),
    Mark(usize, NodeId),
    /// Sets the way so far aside, and starts this side of the `|` at this place.
    Side(Pc, usize, NodeId),
    /// One more repetition of this quantifier, which may be left out with all after it.
    Optional(NodeId),
    /// The loop of this quantifier.
    Loop(NodeId),
    /// Goes back to the loop that starts at this place.
    Again(Pc, NodeId),
    /// The ways that wait above this height meet, after the node and in the context around it.
    Join(usize, NodeId, Context),
    #[cfg(feature = "regex-syntaxes")]
    Regex(super::regex::Closing, NodeId),
}

impl Compiler<'_> {
    pub fn take(&mut self, shortcut: Shortcut, applies: bool) -> bool {
        self.taken.take(self.tuning, shortcut, applies)
    }

    fn carry_out(&mut self, task: Task) {
        match task {
            Task::Node(id) => self.node(id),
            Task::Mark(slot, id) => self.mark(slot, id),
            Task::Side(pc, index, id) => self.side(pc, index, id),
            Task::Optional(id) => self.optional(id),
            Task::Loop(id) => self.open_loop(id),
            Task::Again(head, id) => {
                self.flush_mark(id);
                self.link(head);
            }
            Task::Join(height, id, outer) => {
                self.flush_mark(id);
                self.holes.extend(self.waiting.drain(height..));
                self.context = outer;
                self.passed(id);
            }
            #[cfg(feature = "regex-syntaxes")]
            Task::Regex(closing, id) => self.close_regex(closing, id),
        }
    }

    /// Has the ways that are set aside from now on meet after the node.
    pub fn join_later(&mut self, id: NodeId) {
        self.tasks.push(Task::Join(self.waiting.len(), id, self.context));
    }

    /// Notes that all of the node has been emitted.
    pub fn passed(&mut self, id: NodeId) {
        if self.analysis.facts[id].has_backreference {
            self.remember_from = self.pc();
        }
    }

    /// Emits what comes before the node's children, and leaves the rest as tasks.
    fn node(&mut self, id: NodeId) {
        let Analysis { tree, facts, .. } = self.analysis;
        #[cfg(feature = "regex-syntaxes")]
        if tree.is_regex && self.open_regex(id) {
            return;
        }
        // A metasequence's repeats are possessive, so that in line it still leaves no choice behind.
        let analysis = self.analysis;
        let mut is_in_line = || !facts[id].is_atomic || self.take(Shortcut::Flatten, true);
        match tree[id] {
            _ if facts[id].is_byte => self.single(id),
            Kind::Sequence(ref items) if id == tree.root() || is_in_line() => {
                self.tasks.extend(items.iter().rev().map(|&item| Task::Node(item)));
            }
            Kind::Group { number, body } => {
                self.mark(2 * number, id);
                self.later_slots = self.later_slots.max(2 * number + 2);
                self.tasks.extend([Task::Mark(2 * number + 1, id), Task::Node(body)]);
            }
            Kind::Or { ref sides, atomic }
                if !atomic || analysis.is_decided_by_first_byte(id) && is_in_line() =>
            {
                self.either(id, sides)
            }
            Kind::Repeat { body, count, greed } => self.repetition(id, body, count, greed),
            _ => self.single(id),
        }
    }

    pub fn either(&mut self, id: NodeId, sides: &[NodeId]) {
        let Analysis { tree, facts, tries, .. } = self.analysis;
        let trie = self.analysis.trie_of(id).filter(|_| !self.context.backwards);
        let op = if tree.is_union && id == tree.root() {
            Op::Union(Box::new(self.branch(id, sides)))
        } else if trie.is_some() || sides.len() > Fork::MOST_WAYS {
            Op::Branch(Box::new(self.branch(id, sides)))
        } else {
            let guards = Vec::from_iter(sides.iter().map(|&side| self.guard_of(side)));
            Op::Fork(Box::new(Fork::new(&guards, Frames::Each, 2 * facts[id].groups.end)))
        };
        let pc = self.push(op, id);
        self.holes.clear();
        self.join_later(id);
        // The sides that a trie matches by itself need no instructions.
        let is_whole = trie.map_or(&[][..], |trie| &tries[trie].1.is_whole);
        for (index, &side) in sides.iter().enumerate().rev() {
            match is_whole.get(index) {
                Some(true) => self.waiting.push(Hole::Way(pc, index)),
                _ => self.tasks.extend([Task::Node(side), Task::Side(pc, index, id)]),
            }
        }
    }

    fn side(&mut self, pc: Pc, index: usize, id: NodeId) {
        let ends = self.take_holes(id);
        self.waiting.extend(ends);
        self.holes.push(Hole::Way(pc, index));
        // The patterns of a union share their groups' numbers.
        if let Op::Union(_) = self.program.insts[pc].op {
            self.later_slots = 2;
        }
    }

    /// The guard of a way that starts with the node.
    pub fn guard_of(&mut self, id: NodeId) -> Guard {
        let facts = &self.analysis.facts[id];
        self.guard(facts.ahead(), facts.min_len == 0)
    }

    pub fn guard(&mut self, bytes: ByteSet, at_text_end: bool) -> Guard {
        let is_guarded = self.take(Shortcut::Dispatch, !self.context.backwards);
        if is_guarded { Guard { bytes, at_text_end } } else { Guard::OPEN }
    }

    fn branch(&mut self, id: NodeId, sides: &[NodeId]) -> Branch {
        let forwards = !self.context.backwards;
        let trie = self.analysis.trie_of(id).filter(|_| self.take(Shortcut::Trie, forwards));
        Branch::new(self.analysis, id, sides, trie, self.take(Shortcut::Dispatch, forwards))
    }

    fn dispatch_atomic_sides(&mut self) {
        let Analysis { tree, facts, .. } = self.analysis;
        for (id, node) in tree.nodes.iter().enumerate() {
            if let Some(sides) = node.kind.many_atomic_sides().filter(|_| !facts[id].is_byte) {
                let branch = self.branch(id, sides);
                self.program.dispatches.push((id, branch));
            }
        }
    }

    /// Emits a node that has no instructions inside it.
    fn single(&mut self, id: NodeId) {
        /// Longer literals are compared as slices.
        const LONGEST_IN_LINE: usize = 128;

        let Analysis { tree, facts, .. } = self.analysis;
        let op = match tree[id] {
            _ if facts[id].is_byte => match facts[id].first {
                set if set.only_ignoring_case().is_some() => {
                    return self.literal(set.only_ignoring_case().as_slice(), set.len() == 2, id);
                }
                set if self.ranges(set, 1, id) => return,
                set => Op::Byte(Box::new(set)),
            },
            Kind::Literal { ref bytes, fold } if bytes.len() <= LONGEST_IN_LINE => {
                return self.literal(bytes, fold, id);
            }
            Kind::Position { number } => {
                self.mark(2 * number, id);
                self.later_slots = self.later_slots.max(2 * number + 2);
                return;
            }
            Kind::Boundary(body) if self.take(Shortcut::Flatten, facts[body].is_byte) => {
                Op::Edge { set: Box::new(facts[body].first), only_ascii: false }
            }
            Kind::Boundary(body)
                if self.take(Shortcut::Flatten, matches!(tree[body], Kind::Chars(_))) =>
            {
                Op::Edge { set: Box::new(self.analysis.sure_bytes(body)), only_ascii: true }
            }
            Kind::Look { body, negated, behind }
                if self.take(Shortcut::Flatten, facts[body].is_byte) =>
            {
                Op::Peek { set: Box::new(facts[body].first), negated, behind }
            }
            Kind::Balanced { .. } => Op::Balanced,
            Kind::Chars(ref set) => Op::Chars(set.clone()),
            Kind::Backreference { group, fold: false } => Op::Backreference { group },
            Kind::Anchor(anchor @ (Anchor::TextEnd | Anchor::LastLineEnd))
                if self.take(Shortcut::Fields, self.analysis.spine.last() == Some(&id)) =>
            {
                return self.program.last_anchor = Some(anchor);
            }
            // The strategy tries such a pattern nowhere else.
            Kind::Anchor(_)
                if self.take(Shortcut::Fields, self.analysis.leading_anchor() == Some(id)) =>
            {
                return;
            }
            Kind::Anchor(anchor) if !anchor.asks_about_search() => Op::Anchor(anchor),
            _ => Op::Atom,
        };
        self.push(op, id);
        self.passed(id);
    }
}
