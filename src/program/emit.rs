//! Packs marks, operations and literals into instructions, and links those.

use std::iter::repeat_n;
use std::mem::{replace, take};

use super::compile::Compiler;
use super::{Inst, Op, Pc, Run, Word};
use crate::simd::Ranges;
use crate::syntax::NodeId;
use crate::text::ByteSet;
use crate::tuning::Shortcut;

/// A jump whose target is not emitted yet.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hole {
    Entry,
    Next(Pc),
    /// One of the ways of a fork, or of the sides of a branch.
    Way(Pc, usize),
    /// The way into a repetition of this loop.
    #[cfg(feature = "regex-syntaxes")]
    Body(usize),
}

impl Compiler<'_> {
    pub fn pc(&self) -> Pc {
        self.program.insts.len()
    }

    /// Adds an instruction, to which all open holes lead.
    pub fn push(&mut self, op: Op, node: NodeId) -> Pc {
        let facts = &self.analysis.facts[node];
        let width = match &op {
            Op::Pass | Op::Edge { .. } | Op::Peek { .. } | Op::Anchor(_) => Some(0),
            Op::Byte(_) => Some(1),
            Op::Ranges(ranges) => Some(ranges.len()),
            Op::Atom | Op::Chars(_) => (facts.min_len == facts.max_len).then_some(facts.min_len),
            other => (other.run())
                .filter(|run| run.count.min == run.count.max && run.chars.is_none())
                .map(|run| run.count.min),
        };
        self.advance(width);
        let pc = self.pc();
        self.program.insts.push(Inst {
            settled_from: op.run().map_or(0, Run::settled_from),
            open: replace(&mut self.mark, Inst::NO_MARK),
            op,
            close: Inst::NO_MARK,
            then: Word::EMPTY,
            pc,
            next: Pc::MAX,
            falls_through: false,
            later_slots: self.later_slots,
            node,
            is_join: self.holes.len() > 1,
            remembers: true,
            #[cfg(feature = "regex-syntaxes")]
            in_lookaround: self.context.in_lookaround,
            #[cfg(feature = "regex-syntaxes")]
            within: self.context.within,
        });
        self.link(pc);
        self.holes.push(Hole::Next(pc));
        pc
    }

    /// Makes all open holes lead to `target`.
    pub fn link(&mut self, target: Pc) {
        for hole in self.holes.drain(..) {
            match hole {
                Hole::Entry => self.program.entry = target,
                Hole::Next(pc) => self.program.insts[pc].next = target,
                Hole::Way(pc, way) => match &mut self.program.insts[pc].op {
                    Op::Fork(fork) => fork.ways[way].pc = target,
                    Op::Branch(branch) | Op::Union(branch) => branch.sides[way] = target,
                    _ => unreachable!("only forks and branches have ways"),
                },
                #[cfg(feature = "regex-syntaxes")]
                Hole::Body(index) => self.program.loops[index].body = target,
            }
        }
    }

    /// Ends the way that is being emitted, and gives its holes.
    pub fn take_holes(&mut self, node: NodeId) -> Vec<Hole> {
        self.flush_mark(node);
        take(&mut self.holes)
    }

    pub fn mark(&mut self, slot: usize, node: NodeId) {
        self.flush_mark(node);
        match self.last().filter(|last| last.close == Inst::NO_MARK && last.then.is_empty()) {
            Some(last) => {
                last.close = slot as u32;
                self.taken.note(Shortcut::Fields);
            }
            None => self.mark = slot as u32,
        }
    }

    /// Gives a mark that waits for the next instruction one of its own.
    pub fn flush_mark(&mut self, node: NodeId) {
        if self.mark != Inst::NO_MARK {
            self.push(Op::Pass, node);
        }
    }

    pub fn literal(&mut self, bytes: &[u8], fold: bool, node: NodeId) {
        for (index, &byte) in bytes.iter().enumerate() {
            let last = if index > 0 { self.program.insts.last_mut() } else { self.last() };
            if let Some((then, last)) =
                last.and_then(|last| Some((last.then.then(byte, fold)?, last)))
            {
                last.then = then;
            } else if !self.extend_ranges(ByteSet::cased(byte, fold), 1) {
                let Some(then) = Word::EMPTY.then(byte, fold) else {
                    self.push(Op::Byte(Box::new(ByteSet::of(byte))), node);
                    continue;
                };
                let pc = self.push(Op::Pass, node);
                self.program.insts[pc].then = then;
            }
            self.advance(Some(1));
        }
    }

    /// Emits so many bytes of a set, if they can be compared as ranges.
    pub fn ranges(&mut self, set: ByteSet, count: usize, node: NodeId) -> bool {
        if self.extend_ranges(set, count) {
            self.advance(Some(count));
            return true;
        }
        let applies = count > 1 && self.tuning.allows(Shortcut::Fields);
        let ranges = applies.then(|| Ranges::EMPTY.then(repeat_n(set, count))).flatten();
        ranges.map(|ranges| self.push(Op::Ranges(Box::new(ranges)), node)).is_some()
    }

    /// Adds them to the last instruction, if all that it takes are ranges too.
    fn extend_ranges(&mut self, set: ByteSet, count: usize) -> bool {
        let mut extend = || {
            let last = self.last()?;
            (last.close == Inst::NO_MARK).then_some(())?;
            let earlier = match &last.op {
                Op::Pass => Ranges::EMPTY,
                Op::Byte(set) => Ranges::EMPTY.then([**set])?,
                Op::Ranges(ranges) => Ranges::clone(ranges),
                _ => return None,
            };
            let ranges = earlier.then(last.then.sets().chain(repeat_n(set, count)))?;
            (last.op, last.then) = (Op::Ranges(Box::new(ranges)), Word::EMPTY);
            Some(())
        };
        extend().inspect(|()| self.taken.note(Shortcut::Fields)).is_some()
    }

    /// The last instruction, if more can be added to it: it leads here, and nothing else does.
    fn last(&mut self) -> Option<&mut Inst> {
        let leads_here = self.holes == [Hole::Next(self.pc().checked_sub(1)?)];
        (leads_here && self.mark == Inst::NO_MARK && self.tuning.allows(Shortcut::Fields))
            .then_some(())?;
        self.program.insts.last_mut().filter(|last| !last.op.jumps())
    }

    fn advance(&mut self, width: Option<usize>) {
        self.offset = self.offset.zip(width).and_then(|(offset, width)| offset.checked_add(width));
    }

    /// Where ways meet at a mark or a literal, has each of them do that itself. In `(\d+|-) `, the run
    /// of digits then closes the group and compares the space.
    pub fn copy_joins(&mut self) {
        let insts = &mut self.program.insts;
        for pc in (0..insts.len()).rev() {
            let Some(join) = insts.get(insts[pc].next).filter(|join| matches!(join.op, Op::Pass))
            else {
                continue;
            };
            let (own, &Inst { open, close, then, next, .. }) = (&insts[pc], join);
            let marks = [own.close, open, close].into_iter().filter(|&mark| mark != Inst::NO_MARK);
            // What follows becomes a join, which the end of a lookaround must not.
            let may_join = insts.get(next).is_none_or(|next| !next.op.needs_search());
            if !own.op.jumps() && own.then.is_empty() && marks.count() <= 1 && may_join {
                let own = &mut insts[pc];
                (own.close, own.then, own.next) = (own.close & open & close, then, next);
                if let Some(next) = insts.get_mut(next) {
                    next.is_join = true;
                }
            }
        }
    }

    /// Gives each way of a fork the literal that it leads to.
    pub fn find_heads(&mut self) {
        for pc in 0..self.pc() {
            let Op::Fork(fork) = &mut self.program.insts[pc].op else { continue };
            let mut ways = take(&mut fork.ways);
            for way in &mut ways {
                let first = self.program.insts.get(way.pc);
                let Some(first) = first.filter(|first| matches!(first.op, Op::Pass)) else {
                    continue;
                };
                way.head = first.then;
                if first.open & first.close == Inst::NO_MARK && !first.is_join {
                    (way.takes, way.pc) = (first.then.len, first.next);
                }
            }
            if let Op::Fork(fork) = &mut self.program.insts[pc].op {
                fork.ways = ways;
            }
        }
    }
}
