//! The instructions that choose between ways: forks, and the branches of a long `|`.

use super::Search;
use super::stack::Frame;
use crate::program::{Ahead, Branch, Fork, Frames, Pc, Side};
use crate::simd::Padded;

impl Search<'_> {
    /// Where the first way that can start here goes on, and at which position.
    #[inline(always)]
    pub(super) fn fork(
        &mut self,
        fork: &Fork,
        pc: Pc,
        at: usize,
        ahead: Ahead,
    ) -> Option<(Pc, usize)> {
        self.take_way(fork, pc, at, ahead, fork.allowed(ahead))
    }

    #[inline(always)]
    fn take_way(
        &mut self,
        fork: &Fork,
        pc: Pc,
        at: usize,
        ahead: Ahead,
        mut ways: u32,
    ) -> Option<(Pc, usize)> {
        let way = fork.take_first(&mut ways, ahead)?;
        if fork.take_first(&mut { ways }, ahead).is_some() {
            match fork.frames {
                Frames::Each => self.push(pc, at, ways as usize),
                frames => self.keep_exit(pc, at, frames),
            }
        }
        self.may_mark(fork.slots_end);
        Some((way.pc, at + way.takes))
    }

    /// Notes that a greedy loop could end at `at`. Its frames hold such ends as the bits of `extra`.
    #[inline(always)]
    fn keep_exit(&mut self, pc: Pc, at: usize, frames: Frames) {
        match self.frame(self.stack.len.wrapping_sub(1)).filter(|top| top.pc == pc) {
            Some(top) if frames == Frames::Last => top.at = at,
            Some(top) if at - top.at < usize::BITS as usize => top.extra |= 1 << (at - top.at),
            _ => self.push(pc, at, 1),
        }
    }

    #[inline(always)]
    pub(super) fn resume_fork(
        &mut self,
        text: Padded,
        fork: &Fork,
        frame: Frame,
    ) -> Option<(Pc, usize)> {
        let Frame { pc, at, extra } = frame;
        if fork.frames == Frames::Each {
            return self.take_way(fork, pc, at, Ahead::new(text, at), extra as u32);
        }
        let exit = fork.ways.last()?;
        Some((exit.pc, self.take_last_end(frame)? + exit.takes))
    }

    /// Where the first side from `from` on that may match goes on, and at which position.
    #[inline]
    pub(super) fn branch(
        &mut self,
        branch: &Branch,
        pc: Pc,
        at: usize,
        from: usize,
    ) -> Option<(Pc, usize)> {
        self.next_side(branch, at, from).map(|side| self.enter(branch, side, pc, at))
    }

    /// The same for a union. Where one pattern has matched nothing, only later ones are tried.
    #[inline(never)]
    pub(super) fn union(
        &mut self,
        branch: &Branch,
        pc: Pc,
        at: usize,
        from: Option<usize>,
    ) -> Option<(Pc, usize)> {
        let empty = self.scratch.empty_match.filter(|empty| empty.0 == at);
        let from = from.unwrap_or(empty.map_or(0, |(_, pattern)| pattern + 1));
        let side = self.next_side(branch, at, from)?;
        self.scratch.pattern = side.index;
        Some(self.enter(branch, side, pc, at))
    }

    #[inline(always)]
    fn enter(&mut self, branch: &Branch, side: Side, pc: Pc, at: usize) -> (Pc, usize) {
        if !side.is_last {
            self.push(pc, at, side.index + 1);
        }
        self.may_mark(branch.slots_end);
        (branch.sides[side.index], side.end.unwrap_or(at))
    }

    #[inline(always)]
    pub(super) fn next_side(&mut self, branch: &Branch, at: usize, from: usize) -> Option<Side> {
        let mut steps = 0;
        let side = branch.next(&self.matcher.analysis, (self.text, at), from, &mut steps);
        self.tally(steps);
        side
    }
}
