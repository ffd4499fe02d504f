//! The backtracking loop.

use super::Search;
use super::stack::Frame;
use crate::program::{Branch, Op, Pc};
use crate::simd::Simd;
use crate::text::ByteSet;

pub(crate) enum Attempt {
    Match {
        end: usize,
    },
    /// No match starts before `next`.
    Fail {
        next: usize,
    },
    /// The meter says why.
    Halted,
}

impl Search<'_> {
    /// Tries the program at `start`. With `TRACE`, notes the furthest failure.
    #[inline(always)]
    pub fn attempt<S: Simd, const TRACE: bool>(&mut self, simd: S, start: usize) -> Attempt {
        let (insts, text) = (&self.matcher.program.insts[..], self.text);
        let (mut pc, mut at, mut steps) = (0, start, 0);
        // Where a leading run ended.
        let mut hopeless_through = start;
        self.start = start;
        loop {
            let inst = &insts[pc];
            steps += 1;
            if let Some(slot) = self.slots.get_mut(inst.mark as usize) {
                *slot = at;
            }
            let next = match &inst.op {
                Op::Byte(byte) => (text.get(at) == Some(byte)).then_some(at + 1),
                Op::Set(set) => text.get(at).filter(|&&byte| set.contains(byte)).map(|_| at + 1),
                &Op::Word { value, mask, len } => (word_at(text, at) & mask == value
                    && at + len <= text.len())
                .then_some(at + len),
                Op::Edge(set) => is_edge(set, text, at).then_some(at),
                Op::Start => (at == self.scratch.origin).then_some(at),
                Op::End => (at == text.len()).then_some(at),
                Op::Atom => self.atom(inst.node, at),
                Op::Span(run) => self.span(simd, run, pc, at, &mut hopeless_through),
                Op::Run(run) => self.run(simd, run, pc, at, &mut hopeless_through),
                Op::LazyRun(run) => self.lazy_run(simd, run, pc, at, &mut hopeless_through),
                Op::Repeat(repeat) => self.repeat(repeat, pc, at),
                Op::LazyRepeat(repeat) => self.lazy_repeat(repeat, pc, at),
                Op::Branch(branch) => self.branch(branch, pc, at, 0).map(|side| {
                    pc = side - 1;
                    at
                }),
                &Op::Join(last) => self.first_visit(last, at).then(|| {
                    pc = last;
                    at
                }),
                Op::Pass => Some(at),
                Op::Match => return self.finish(steps, at),
                #[cfg(feature = "regex-syntaxes")]
                Op::Regex(op) => self.regex_step(op, pc, at).map(|(next, to)| {
                    pc = next - 1;
                    to
                }),
            };
            if let Some(next) = next {
                (pc, at) = (pc + 1, next);
                continue;
            }
            if TRACE {
                self.furthest = self.furthest.max(Some((at, pc)));
            }
            (pc, at) = loop {
                if !self.charge(std::mem::replace(&mut steps, 1), at) {
                    return Attempt::Halted;
                }
                let Some(frame) = self.scratch.stack.pop() else {
                    return Attempt::Fail { next: hopeless_through + 1 };
                };
                if let Some(resumed) = self.resume(simd, frame, &mut hopeless_through) {
                    break resumed;
                }
            };
        }
    }

    #[inline(always)]
    fn finish(&mut self, steps: usize, end: usize) -> Attempt {
        self.scratch.stack.truncate(0);
        if let Some(memo) = &mut self.scratch.memo {
            memo.reopen(end);
        }
        if self.charge(steps, end) { Attempt::Match { end } } else { Attempt::Halted }
    }

    /// Takes the frame's next choice, if it has one.
    #[inline(always)]
    fn resume<S: Simd>(
        &mut self,
        simd: S,
        frame: Frame,
        hopeless_through: &mut usize,
    ) -> Option<(Pc, usize)> {
        let Frame { pc, at, extra } = frame;
        let at = match &self.matcher.program.insts[pc].op {
            Op::Run(run) => self.give_back(simd, run, frame),
            Op::LazyRun(run) => self.seek_exit(simd, run, pc, at..extra, hopeless_through),
            Op::Repeat(repeat) => self.give_back_repetition(repeat, frame),
            Op::LazyRepeat(repeat) => self.repeat_once_more(repeat, frame),
            Op::Branch(branch) => return Some((self.branch(branch, pc, at, extra)?, at)),
            #[cfg(feature = "regex-syntaxes")]
            Op::Regex(op) => return self.regex_resume(op, frame),
            _ => None,
        };
        Some((pc + 1, at?))
    }

    /// Where the first side from `from` on that may match starts.
    #[inline(always)]
    fn branch(&mut self, branch: &Branch, pc: Pc, at: usize, from: usize) -> Option<Pc> {
        let (side, more) = branch.next(self.text, at, from)?;
        if more {
            self.push(pc, at, side + 1);
        }
        Some(branch.sides[side])
    }

    #[inline(always)]
    pub(super) fn push(&mut self, pc: Pc, at: usize, extra: usize) {
        self.scratch.stack.push(Frame { pc, at, extra }, &mut self.scratch.meter);
    }
}

/// The next eight bytes, with zeros past the text's end.
#[inline(always)]
fn word_at(text: &[u8], at: usize) -> u64 {
    let rest = text.get(at..).unwrap_or_default();
    match rest.first_chunk() {
        Some(&bytes) => u64::from_le_bytes(bytes),
        None => rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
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
