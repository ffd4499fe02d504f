//! The instructions that choose between ways: forks, and the branches of a long `|`.

use super::Search;
use super::context::Context;
use super::machine::Machine;
use super::stack::Frame;
use crate::program::{Ahead, Branch, Fork, Frames, Pc, Side};
use crate::simd::Simd;

impl<S: Simd, C: Context> Machine<'_, S, C> {
    /// Where the first way that can start here goes on, and at which position.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fork(&mut self, fork: &Fork, pc: Pc, at: usize) -> Option<(Pc, usize)> {
        let ahead = Ahead::new(self.text, at);
        let ways = fork.allowed(ahead, at == self.text.len());
        // The CPU guesses a branch, and would have to wait for a way that the bits pick.
        let [first, second] = &fork.ways[..] else {
            return self.take_way(fork, pc, at, ahead, ways);
        };
        self.context.may_mark(fork.slots_end);
        if ways & 1 != 0 && first.head.starts(ahead) {
            if ways & 2 != 0 && second.head.starts(ahead) {
                self.keep_ways(fork, pc, at, 2);
            }
            return Some((first.pc, at + first.takes));
        }
        (ways & 2 != 0 && second.head.starts(ahead)).then_some((second.pc, at + second.takes))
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
        if ways != 0 && fork.take_first(&mut { ways }, ahead).is_some() {
            self.keep_ways(fork, pc, at, ways);
        }
        self.context.may_mark(fork.slots_end);
        Some((way.pc, at + way.takes))
    }

    /// Keeps the ways that are left for later.
    #[inline(always)]
    fn keep_ways(&mut self, fork: &Fork, pc: Pc, at: usize, ways: u32) {
        match fork.frames {
            Frames::Each => self.context.push(pc, at, ways as usize),
            frames => self.keep_exit(pc, at, frames),
        }
    }

    /// Notes that a greedy loop could end at `at`. Its frames hold such ends as the bits of `extra`.
    #[inline(always)]
    fn keep_exit(&mut self, pc: Pc, at: usize, frames: Frames) {
        match self.context.top().filter(|top| top.pc == pc) {
            Some(top) if frames == Frames::Last => top.at = at,
            Some(top) if at - top.at < usize::BITS as usize => top.extra |= 1 << (at - top.at),
            _ => self.context.push(pc, at, 1),
        }
    }

    #[inline(always)]
    pub(super) fn resume_fork(&mut self, fork: &Fork, frame: Frame) -> Option<(Pc, usize)> {
        let Frame { pc, at, extra } = frame;
        if fork.frames == Frames::Each {
            return self.take_way(fork, pc, at, Ahead::new(self.text, at), extra as u32);
        }
        let exit = fork.ways.last()?;
        Some((exit.pc, take_last_end(self.context, frame)? + exit.takes))
    }

    /// Where the first side from `from` on that may match goes on, and at which position.
    #[inline(always)]
    pub(super) fn branch(
        &mut self,
        branch: &Branch,
        pc: Pc,
        at: usize,
        from: usize,
    ) -> Option<(Pc, usize)> {
        let mut steps = 0;
        let side = branch.next(&self.matcher.analysis, (self.text.bytes(), at), from, &mut steps);
        self.context.tally(steps);
        Some(enter(self.context, branch, side?, pc, at))
    }
}

/// The last of the ends that a frame holds as bits. The others stay for later.
#[inline(always)]
pub(super) fn take_last_end(context: &mut impl Context, frame: Frame) -> Option<usize> {
    let last = frame.extra.checked_ilog2()?;
    if let others @ 1.. = frame.extra ^ 1 << last {
        context.push(frame.pc, frame.at, others);
    }
    Some(frame.at + last as usize)
}

#[inline(always)]
fn enter(
    context: &mut impl Context,
    branch: &Branch,
    side: Side,
    pc: Pc,
    at: usize,
) -> (Pc, usize) {
    if !side.is_last {
        context.push(pc, at, side.index + 1);
    }
    context.may_mark(branch.slots_end);
    (branch.sides[side.index], side.end.unwrap_or(at))
}

impl Search<'_> {
    /// A union's branch. Where one pattern has matched nothing, only later ones are tried.
    #[inline(always)]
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
        Some(enter(self, branch, side, pc, at))
    }

    #[inline(always)]
    pub(super) fn next_side(&mut self, branch: &Branch, at: usize, from: usize) -> Option<Side> {
        let mut steps = 0;
        let side = branch.next(&self.matcher.analysis, (self.text, at), from, &mut steps);
        self.tally(steps);
        side
    }
}
