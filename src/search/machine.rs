//! The backtracking loop.

use std::slice;

use super::stack::Frame;
use super::{Search, Slots};
use crate::program::{Branch, Inst, Op, Pc, Side};
use crate::simd::{self, Simd, apart};
use crate::text::ByteSet;

pub(crate) enum Attempt {
    Match {
        end: usize,
    },
    /// No match starts before `next`.
    Fail {
        next: usize,
    },
    /// By the meter, or for an interruption.
    Halted,
}

/// Stands for `None` where a pair must come back in registers.
const NO_CHOICE: Pc = Pc::MAX;

impl<'a> Search<'a> {
    #[inline(always)]
    fn insts_from(&self, pc: Pc) -> slice::Iter<'a, Inst> {
        self.matcher.program.insts.get(pc..).unwrap_or_default().iter()
    }

    /// Tries the program at `start`. With `TRACE`, notes the furthest failure.
    #[inline(always)]
    pub fn attempt<S: Simd, const TRACE: bool>(&mut self, simd: S, start: usize) -> Attempt {
        let mut rest = self.insts_from(0);
        let (mut at, mut steps) = (start, 0);
        (self.start, self.hopeless_through) = (start, start);
        // Every program ends in `Match`.
        while let Some(inst) = rest.next() {
            let (text, search) = (self.text, &mut *self);
            steps += 1;
            if inst.mark != Inst::NO_MARK {
                search.marks.set(inst.mark as usize, at);
            }
            let next = match &inst.op {
                Op::Byte(byte) => (text.get(at) == Some(byte)).then_some(at + 1),
                Op::Set(set) => text.get(at).filter(|&&byte| set.contains(byte)).map(|_| at + 1),
                &Op::Word { value, mask, len } => word_end(text, at, value, mask, len),
                Op::Ranges(ranges) => ranges.end(simd, text, at),
                Op::Bytes { set, len } => {
                    let members = simd::mask(simd, set, text, at).trailing_ones();
                    (members >= u32::from(*len)).then_some(at + usize::from(*len))
                }
                Op::Edge { only_ascii: true, .. } if !is_amid_ascii(text, at) => {
                    search.atom(inst.node, at)
                }
                Op::Edge { set, .. } => is_edge(set, text, at).then_some(at),
                Op::Ahead { set, negated } => {
                    (text.get(at).is_some_and(|&byte| set.contains(byte)) != *negated).then_some(at)
                }
                Op::Balanced => search.balanced(inst.node, at),
                Op::Start => (at == search.scratch.origin).then_some(at),
                Op::End => (at == text.len()).then_some(at),
                Op::Anchor(anchor) => search.is_at(*anchor, at).then_some(at),
                Op::Chars(set) => set.step(text, at),
                Op::Backreference { group } => search.literal(search.captured(*group), false, at),
                Op::Atom => search.atom(inst.node, at),
                Op::Span(span) => search.span(simd, span, inst.pc, at),
                Op::Run(run) => search.run(simd, run, inst.pc, at),
                Op::LazyRun(run) => apart!(simd, search.lazy_run(simd, run, inst.pc, at)),
                Op::Repeat(repeat) => apart!(simd, search.repeat(simd, repeat, inst.pc, at)),
                Op::LazyRepeat(repeat) => search.lazy_repeat(repeat, inst.pc, at),
                Op::Branch(branch) => search.branch(branch, inst.pc, at, 0).map(|(side, at)| {
                    rest = search.insts_from(side);
                    at
                }),
                Op::Union(branch) => {
                    let empty = search.scratch.empty_match.filter(|empty| empty.0 == at);
                    let from = empty.map_or(0, |(_, pattern)| pattern + 1);
                    search.union(branch, inst.pc, at, from).map(|(side, at)| {
                        rest = search.insts_from(side);
                        at
                    })
                }
                Op::Join(last) => {
                    rest = search.insts_from(last + 1);
                    search.first_visit(*last, at).then_some(at)
                }
                Op::Pass => Some(at),
                Op::Match => return search.finish(steps, at),
                #[cfg(feature = "regex-syntaxes")]
                Op::Regex(op) => search.regex_step(op, inst.pc, at).map(|(next, at)| {
                    rest = search.insts_from(next);
                    at
                }),
            };
            if let Some(next) = next {
                at = next;
                continue;
            }
            if TRACE {
                self.furthest = self.furthest.max(Some((at, inst.pc)));
            }
            if !self.charge(std::mem::take(&mut steps), at) {
                break;
            }
            let search = &mut *self;
            match (search.stack.len > 0).then(|| apart!(simd, search.backtrack(simd))) {
                Some((pc, resumed_at)) if pc != NO_CHOICE => {
                    (rest, at) = (self.insts_from(pc), resumed_at)
                }
                Some(_) if self.is_stopped() => break,
                _ => return Attempt::Fail { next: self.hopeless_through + 1 },
            }
        }
        Attempt::Halted
    }

    #[inline(always)]
    fn finish(&mut self, mut steps: usize, end: usize) -> Attempt {
        self.stack.len = 0;
        if let Some(memo) = &mut self.scratch.memo {
            steps += memo.reopen(end);
        }
        if self.charge(steps, end) { Attempt::Match { end } } else { Attempt::Halted }
    }

    /// Takes the latest choice that is left: the instruction to go on with, and the position.
    #[inline(always)]
    fn backtrack<S: Simd>(&mut self, simd: S) -> (Pc, usize) {
        while self.stack.len > 0 {
            #[cfg(feature = "regex-syntaxes")]
            if let Some(look_end) = self.follow_proof() {
                return look_end;
            }
            let Some(frame) = self.pop() else { break };
            #[cfg(feature = "regex-syntaxes")]
            self.retrace();
            let resumed = self.resume(simd, frame);
            if !self.charge(1, self.start) {
                break;
            } else if let Some(resumed) = resumed {
                return resumed;
            }
        }
        (NO_CHOICE, 0)
    }

    /// Takes the frame's next choice, if it has one.
    #[inline(always)]
    fn resume<S: Simd>(&mut self, simd: S, frame: Frame) -> Option<(Pc, usize)> {
        let Frame { pc, at, extra } = frame;
        let at = match &self.matcher.program.insts[pc].op {
            Op::Run(run) => self.give_back(simd, run, frame),
            Op::LazyRun(run) => self.seek_exit(simd, run, frame),
            Op::Repeat(repeat) => self.give_back_repetition(repeat, frame),
            Op::LazyRepeat(repeat) => self.repeat_once_more(repeat, frame),
            Op::Branch(branch) => {
                self.clear_groups(branch, extra - 1);
                return self.branch(branch, pc, at, extra);
            }
            Op::Union(branch) => {
                self.clear_groups(branch, extra - 1);
                return self.union(branch, pc, at, extra);
            }
            #[cfg(feature = "regex-syntaxes")]
            Op::Regex(op) => return self.regex_resume(op, frame),
            _ => None,
        };
        Some((pc + 1, at?))
    }

    /// Where the first side from `from` on that may match goes on, and at which position.
    #[inline(always)]
    fn branch(&mut self, branch: &Branch, pc: Pc, at: usize, from: usize) -> Option<(Pc, usize)> {
        self.next_side(branch, at, from).map(|side| self.enter(branch, side, pc, at))
    }

    #[inline(never)]
    fn union(&mut self, branch: &Branch, pc: Pc, at: usize, from: usize) -> Option<(Pc, usize)> {
        let side = self.next_side(branch, at, from)?;
        self.scratch.pattern = side.index;
        Some(self.enter(branch, side, pc, at))
    }

    #[inline(always)]
    fn enter(&mut self, branch: &Branch, side: Side, pc: Pc, at: usize) -> (Pc, usize) {
        if !side.is_last || !branch.marked.is_empty() {
            self.push(pc, at, side.index + 1);
        }
        (branch.sides[side.index], side.end.unwrap_or(at))
    }

    #[inline(always)]
    fn clear_groups(&mut self, branch: &Branch, side: usize) {
        let marked = branch.marked.get(side).cloned().unwrap_or_default();
        self.tally(marked.len() / 4);
        marked.for_each(|slot| self.marks.set(slot, Slots::UNSET));
    }

    #[inline(always)]
    pub(super) fn next_side(&mut self, branch: &Branch, at: usize, from: usize) -> Option<Side> {
        let mut steps = 0;
        let side = branch.next(&self.matcher.analysis, (self.text, at), from, &mut steps);
        self.tally(steps);
        side
    }
}

/// Where an [`Op::Word`] ends when tried at `at`.
#[inline(always)]
pub(super) fn word_end(text: &[u8], at: usize, value: u64, mask: u64, len: usize) -> Option<usize> {
    (word(text, at, len)? & mask == value).then_some(at + len)
}

/// The next eight bytes, with zeros past the text's end, if at least `len` are there.
#[inline(always)]
fn word(text: &[u8], at: usize, len: usize) -> Option<u64> {
    #[inline(never)]
    fn near_the_end(rest: &[u8], len: usize) -> Option<u64> {
        Some(rest.get(..len)?.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)))
    }
    let rest = text.get(at..)?;
    match rest.first_chunk() {
        Some(&bytes) => Some(u64::from_le_bytes(bytes)),
        None => near_the_end(rest, len),
    }
}

#[inline(always)]
fn is_edge(set: &ByteSet, text: &[u8], at: usize) -> bool {
    match (text.get(at.wrapping_sub(1)), text.get(at)) {
        (None, None) => false,
        (before, here) => {
            here.is_none_or(|&byte| set.contains(byte))
                && before.is_none_or(|&byte| !set.contains(byte))
        }
    }
}

#[inline(always)]
fn is_amid_ascii(text: &[u8], at: usize) -> bool {
    [at.wrapping_sub(1), at].iter().all(|&at| text.get(at).is_none_or(u8::is_ascii))
}
