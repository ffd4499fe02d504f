//! Turns an analysed tree into a program.

use std::mem::{replace, take};

use super::{Branch, Inst, Op, Pc, Program, Span};
use crate::analysis::Analysis;
use crate::syntax::{Anchor, Count, Kind, NodeId};
use crate::tuning::{Shortcut, Taken, Tuning};

pub(crate) fn compile(analysis: &Analysis, tuning: &Tuning, taken: &mut Taken) -> Program {
    let reads_slots = analysis.whole().has_backreference;
    let mut program =
        Program { slots: 2 * (analysis.tree.groups + 1), reads_slots, ..Program::default() };
    program.insts.reserve(analysis.spine.len() + 2);
    let mut compiler = Compiler {
        analysis,
        tuning,
        taken,
        program,
        mark: Inst::NO_MARK,
        offset: (!reads_slots).then_some(0),
        remember_from: 0,
        #[cfg(feature = "regex-syntaxes")]
        context: Default::default(),
    };
    let root = analysis.tree.root();
    match &analysis.tree[root] {
        #[cfg(feature = "regex-syntaxes")]
        _ if analysis.tree.is_regex => compiler.regex(root),
        Kind::Sequence(items) => compiler.sequence(items),
        _ => compiler.node(root),
    }
    compiler.push(Op::Match, root);
    compiler.match_without_joining();
    compiler.dispatch_atomic_sides();
    let Compiler { mut program, remember_from, .. } = compiler;
    program.insts[..remember_from].iter_mut().for_each(|inst| inst.remembers = false);
    program
}

pub(super) struct Compiler<'a> {
    pub analysis: &'a Analysis,
    tuning: &'a Tuning,
    taken: &'a mut Taken,
    pub program: Program,
    /// The mark for the next instruction.
    mark: u32,
    /// What all that is emitted so far consumes, if that is fixed, none of it chooses, and nothing
    /// will look at where a group started.
    pub offset: Option<usize>,
    /// No backreference can be reached from here on.
    remember_from: Pc,
    #[cfg(feature = "regex-syntaxes")]
    pub context: super::regex::Context,
}

impl<'a> Compiler<'a> {
    pub fn take(&mut self, shortcut: Shortcut, applies: bool) -> bool {
        self.taken.take(self.tuning, shortcut, applies)
    }

    pub fn pc(&self) -> Pc {
        self.program.insts.len()
    }

    pub fn push(&mut self, op: Op, node: NodeId) -> Pc {
        let facts = &self.analysis.facts[node];
        let width = match op {
            Op::Edge { .. } | Op::Ahead { .. } | Op::Anchor(_) | Op::Pass => Some(0),
            Op::Byte(_) | Op::Set(_) => Some(1),
            Op::Word { len, .. } => Some(len),
            Op::Bytes { len, .. } => Some(len.into()),
            Op::Atom | Op::Chars(_) => (facts.min_len == facts.max_len).then_some(facts.min_len),
            _ => None,
        };
        self.offset = self.offset.zip(width).and_then(|(offset, width)| offset.checked_add(width));
        if self.mark == Inst::NO_MARK && self.tuning.allows(Shortcut::Fuse) && self.fuse(&op) {
            self.taken.note(Shortcut::Fuse);
            return self.pc() - 1;
        }
        let inst = Inst {
            op,
            pc: self.pc(),
            mark: replace(&mut self.mark, Inst::NO_MARK),
            node,
            remembers: true,
            #[cfg(feature = "regex-syntaxes")]
            in_lookaround: self.context.in_lookaround,
            #[cfg(feature = "regex-syntaxes")]
            within: self.context.within,
        };
        self.program.insts.push(inst);
        self.pc() - 1
    }

    // The functions that recurse keep few locals: they must fit a small stack at the deepest nesting.
    pub fn node(&mut self, id: NodeId) {
        let Analysis { tree, facts, .. } = self.analysis;
        match &tree[id] {
            _ if facts[id].is_byte => self.single(id),
            // A metasequence's repeats are possessive, so that in line it still leaves no choice behind.
            Kind::Sequence(items) if !facts[id].is_atomic || self.take(Shortcut::Flatten, true) => {
                self.sequence(items);
            }
            Kind::Group { number, body } => {
                self.set_mark(2 * number, id);
                self.node(*body);
                self.set_mark(2 * number + 1, id);
            }
            Kind::Or { sides, atomic: false } => self.branch(id, sides),
            &Kind::Repeat { body, count, .. } if self.unrolls(body, count) => {
                (0..count.min).for_each(|_| self.node(body))
            }
            _ => self.single(id),
        }
        self.passed(id);
    }

    /// Notes that all of the node has been emitted.
    pub fn passed(&mut self, id: NodeId) {
        if self.analysis.facts[id].has_backreference {
            self.remember_from = self.pc();
        }
    }

    fn sequence(&mut self, items: &[NodeId]) {
        for &item in items {
            self.node(item);
        }
    }

    /// Whether the node is a few items, each a leaf or an operator on one. Copying those cannot
    /// make the program grow faster than the pattern.
    fn is_small(&self, id: NodeId) -> bool {
        let Analysis { tree, facts, .. } = self.analysis;
        let is_plain =
            |item| tree[item].children().all(|child| tree[child].children().next().is_none());
        !facts[id].is_byte && tree.span(id).len() <= 32 && tree[id].children().all(is_plain)
    }

    /// A few repetitions of a small body run faster in line.
    fn unrolls(&mut self, body: NodeId, count: Count) -> bool {
        self.take(
            Shortcut::Flatten,
            count.min == count.max && count.min <= 4 && self.is_small(body),
        )
    }

    /// The instructions for a small metasequence, apart from the program.
    pub fn straight(&mut self, body: NodeId) -> Option<Vec<Inst>> {
        let applies = matches!(self.analysis.tree[body], Kind::Sequence(_)) && self.is_small(body);
        self.take(Shortcut::Flatten, applies).then_some(())?;
        let (outer, mark) = (take(&mut self.program.insts), replace(&mut self.mark, Inst::NO_MARK));
        let (offset, remember_from) = (take(&mut self.offset), self.remember_from);
        self.node(body);
        (self.mark, self.offset, self.remember_from) = (mark, offset, remember_from);
        let insts = replace(&mut self.program.insts, outer);
        insts.iter().all(|inst| !matches!(inst.op, Op::Branch(_))).then_some(insts)
    }

    pub fn set_mark(&mut self, slot: usize, id: NodeId) {
        if self.mark != Inst::NO_MARK {
            self.push(Op::Pass, id);
        }
        self.mark = slot as u32;
    }

    fn branch(&mut self, id: NodeId, sides: &[NodeId]) {
        let start = self.push_placeholder(id);
        let mut ends = Vec::with_capacity(sides.len());
        for side in self.sides_to_emit(id, sides, true) {
            side.inspect(|&side| self.node(side));
            ends.push(self.push_placeholder(id));
        }
        self.link_branch(id, start, sides, &ends, true);
    }

    /// The sides that need instructions. Those that a trie matches by itself share one empty side.
    pub fn sides_to_emit(
        &self,
        id: NodeId,
        sides: &[NodeId],
        forwards: bool,
    ) -> Vec<Option<NodeId>> {
        let is_whole = self.whole_sides(id, forwards);
        let others = (0..sides.len()).filter(|&index| is_whole.get(index) != Some(&true));
        others
            .map(|index| Some(sides[index]))
            .chain(is_whole.contains(&true).then_some(None))
            .collect()
    }

    fn whole_sides(&self, id: NodeId, forwards: bool) -> &'a [bool] {
        let trie = self.analysis.trie_of(id).filter(|_| forwards);
        trie.map_or(&[], |trie| &self.analysis.tries[trie].1.is_whole)
    }

    /// An instruction to fill in once its targets are known.
    pub fn push_placeholder(&mut self, id: NodeId) -> Pc {
        self.push(Op::Match, id)
    }

    /// With `forwards`, the sides are matched against the bytes ahead.
    pub fn link_branch(
        &mut self,
        id: NodeId,
        start: Pc,
        sides: &[NodeId],
        ends: &[Pc],
        forwards: bool,
    ) {
        let (mut branch, last) = (self.dispatch(id, sides, forwards), self.pc() - 1);
        let is_whole = self.whole_sides(id, forwards);
        let mut starts = [start].into_iter().chain(ends.iter().copied()).map(|before| before + 1);
        let mut start_of =
            |index| if is_whole.get(index) == Some(&true) { None } else { starts.next() };
        branch.sides = (0..sides.len()).map(|index| start_of(index).unwrap_or(last)).collect();
        #[cfg(feature = "regex-syntaxes")]
        if self.saves_groups() {
            branch.marked.clear();
        }
        ends.iter().for_each(|&end| self.program.insts[end].op = Op::Join(last));
        let is_union = self.analysis.tree.is_union && id == self.analysis.tree.root();
        self.program.insts[start].op =
            if is_union { Op::Union } else { Op::Branch }(Box::new(branch));
    }

    fn dispatch(&mut self, id: NodeId, sides: &[NodeId], forwards: bool) -> Branch {
        let trie = self.analysis.trie_of(id).filter(|_| self.take(Shortcut::Trie, forwards));
        Branch::new(self.analysis, sides, trie, self.take(Shortcut::Dispatch, forwards))
    }

    fn dispatch_atomic_sides(&mut self) {
        let Analysis { tree, facts, .. } = self.analysis;
        for (id, node) in tree.nodes.iter().enumerate() {
            if let Some(sides) = node.kind.many_atomic_sides().filter(|_| !facts[id].is_byte) {
                let branch = self.dispatch(id, sides, true);
                self.program.dispatches.push((id, branch));
            }
        }
    }

    /// Emits a node without recursing.
    fn single(&mut self, id: NodeId) {
        /// Longer literals are compared as slices.
        const LONGEST_IN_WORDS: usize = 32;

        let Analysis { tree, facts, .. } = self.analysis;
        let op = match tree[id] {
            _ if facts[id].is_byte => match facts[id].first.only() {
                Some(byte) => return self.byte(byte, id),
                None => Op::Set(facts[id].first),
            },
            Kind::Literal { ref bytes, fold } if bytes.len() <= LONGEST_IN_WORDS => {
                return bytes.chunks(8).for_each(|chunk| _ = self.push(word(chunk, fold), id));
            }
            Kind::Position { number } => return self.set_mark(2 * number, id),
            Kind::Repeat { body, count, greed } => self.repetition(id, body, count, greed),
            Kind::Boundary(body) if self.take(Shortcut::Flatten, facts[body].is_byte) => {
                Op::Edge { set: facts[body].first, only_ascii: false }
            }
            Kind::Boundary(body)
                if self.take(Shortcut::Flatten, matches!(tree[body], Kind::Chars(_))) =>
            {
                Op::Edge { set: self.analysis.sure_bytes(body), only_ascii: true }
            }
            Kind::Look { body, negated, behind: false }
                if self.take(Shortcut::Flatten, facts[body].is_byte) =>
            {
                Op::Ahead { set: facts[body].first, negated }
            }
            Kind::Balanced { .. } => Op::Balanced,
            Kind::Chars(ref set) => Op::Chars(set.clone()),
            Kind::Backreference { group, fold: false } => Op::Backreference { group },
            Kind::Anchor(Anchor::SearchStart) => Op::Start,
            Kind::Anchor(Anchor::TextEnd) => Op::End,
            Kind::Anchor(anchor) => Op::Anchor(anchor),
            _ => Op::Atom,
        };
        self.push(op, id);
    }

    /// A byte after a span joins it; no jump can lead between the two.
    fn byte(&mut self, byte: u8, id: NodeId) {
        match self.program.insts.last_mut().map(|inst| &mut inst.op) {
            Some(Op::Span(Span { then: then @ None, .. }))
                if self.taken.take(self.tuning, Shortcut::Fuse, true) =>
            {
                *then = Some((byte, replace(&mut self.mark, Inst::NO_MARK)));
            }
            _ => _ = self.push(Op::Byte(byte), id),
        }
    }

    /// A side that would only go on to the end of the program ends there itself.
    fn match_without_joining(&mut self) {
        let end = self.pc() - 1;
        let is_bare = self.program.insts[end].mark == Inst::NO_MARK;
        for inst in &mut self.program.insts {
            let applies = is_bare && matches!(inst.op, Op::Join(last) if last + 1 == end);
            if self.taken.take(self.tuning, Shortcut::Fuse, applies) {
                inst.op = Op::Match;
            }
        }
    }

    /// Whether a loop around this point must learn that the repetition took nothing.
    #[cfg(not(feature = "regex-syntaxes"))]
    pub fn empty_repetition_matters(&self, _: Count) -> bool {
        false
    }
}

fn word(bytes: &[u8], fold: bool) -> Op {
    let (mut value, mut mask) = ([0; 8], [0; 8]);
    for (i, &byte) in bytes.iter().enumerate() {
        mask[i] = if fold && byte.is_ascii_alphabetic() { !0x20 } else { 0xFF };
        value[i] = byte & mask[i];
    }
    Op::Word { value: u64::from_le_bytes(value), mask: u64::from_le_bytes(mask), len: bytes.len() }
}
