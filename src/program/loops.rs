//! Quantifiers whose body is compiled in line: as copies of it, or as a loop around it.

use super::compile::{Compiler, Task};
use super::emit::Hole;
use super::{Fork, Frames, Op};
use crate::analysis::Analysis;
use crate::syntax::{Count, Greed, Kind, NodeId};
use crate::tuning::Shortcut;

impl Compiler<'_> {
    /// Emits the quantifier in line, if forks can say it without counting.
    pub(super) fn in_line(&mut self, id: NodeId, body: NodeId, count: Count, greed: Greed) -> bool {
        const MOST_COPIES: usize = 8;

        let (whole, facts) = (&self.analysis.facts[id], &self.analysis.facts[body]);
        // A fork can always be gone back to, which a possessive quantifier allows if it is in vain.
        let may_fork = greed != Greed::Possessive
            || count.min == count.max
            || whole.is_last
            || !whole.follow.overlaps(facts.first);
        let copies = count.largest().max(1);
        let applies = may_fork
            // Under a maximum, PCRE takes an empty repetition like any other.
            && (facts.min_len > 0 || self.analysis.tree.is_pcre && !count.is_unbounded())
            && (copies == 1 || copies <= MOST_COPIES && self.is_small(body));
        if !self.take(Shortcut::Dispatch, applies) {
            return false;
        }
        self.join_later(id);
        if count.is_unbounded() {
            self.tasks.push(Task::Loop(id));
        } else {
            self.tasks.extend((count.min..count.max).map(|_| Task::Optional(id)));
        }
        let in_loop = usize::from(count.is_unbounded());
        self.tasks.extend((in_loop..count.min).map(|_| Task::Node(body)));
        true
    }

    /// Whether the node is a few items, each a leaf or an operator on one. Copying those cannot
    /// make the program grow faster than the pattern.
    fn is_small(&self, id: NodeId) -> bool {
        let Analysis { tree, facts, .. } = self.analysis;
        let is_plain =
            |item| tree[item].children().all(|child| tree[child].children().next().is_none());
        facts[id].groups.is_empty()
            && tree.span(id).len() <= 32
            && tree[facts[id].core].children().all(is_plain)
    }

    pub(super) fn optional(&mut self, id: NodeId) {
        let (body, _, greed) = self.quantifier(id);
        self.fork(id, body, greed, Frames::Each);
        self.tasks.push(Task::Node(body));
    }

    /// The loop of `*`, or with a minimum that of `+`, which is entered at its body.
    pub(super) fn open_loop(&mut self, id: NodeId) {
        let (body, count, greed) = self.quantifier(id);
        let (whole, facts) = (&self.analysis.facts[id], &self.analysis.facts[body]);
        let entries = self.take_holes(id);
        let (to_head, to_body) = if count.min == 0 { (entries, vec![]) } else { (vec![], entries) };
        (self.holes, self.offset, self.context.undoes) = (to_head, None, true);
        self.later_slots = self.later_slots.max(2 * facts.groups.end);
        let head = self.pc();
        // In `(?:[^"]|"")*"`, most bytes are a whole repetition, and no place to stop.
        let mut plain = self.analysis.sure_bytes(body);
        if greed != Greed::Possessive {
            plain &= !whole.follow;
        }
        let skips = facts.is_atomic && !plain.is_empty() && !self.context.in_emptiable_loop;
        if self.take(Shortcut::VectorRuns, skips) {
            self.push(Op::run_of_all(plain), id);
        }
        let frames = match greed {
            // A lookaround's proofs tell the ways apart by their frames.
            _ if greed == Greed::Lazy || self.context.in_lookaround => Frames::Each,
            _ if whole.is_last => Frames::Last,
            _ => Frames::Shared,
        };
        self.fork(id, body, greed, frames);
        self.program.insts[head].is_join = true;
        self.holes.extend(to_body);
        #[cfg(feature = "regex-syntaxes")]
        self.clear_groups(body);
        self.tasks.extend([Task::Again(head, id), Task::Node(body)]);
    }

    /// A fork that goes on into the body. Its way past the quantifier waits.
    fn fork(&mut self, id: NodeId, body: NodeId, greed: Greed, frames: Frames) {
        let facts = &self.analysis.facts[id];
        let mut guards = [self.guard_of(body), self.guard(facts.follow, true)];
        let enter = usize::from(greed == Greed::Lazy);
        guards.swap(0, enter);
        let pc =
            self.push(Op::Fork(Box::new(Fork::new(&guards, frames, 2 * facts.groups.end))), id);
        self.holes[0] = Hole::Way(pc, enter);
        self.waiting.push(Hole::Way(pc, 1 - enter));
    }

    fn quantifier(&self, id: NodeId) -> (NodeId, Count, Greed) {
        match self.analysis.tree[id] {
            Kind::Repeat { body, count, greed } => (body, count, greed),
            _ => unreachable!("only a quantifier leaves such a task"),
        }
    }
}
