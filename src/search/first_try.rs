//! The machine at work before a [`Search`](super::Search) is set up.
//!
//! A line that matches mostly does so in a few dozen steps, and a meter, a memo and a stack that can
//! grow would cost as much again. So a first try has only a count of steps and its last few choices.
//! Where it needs more, it gives up, and a search does its work again.

use std::ops::Range;

use super::context::{Context, Next};
use super::machine::{Machine, RETURN};
use super::stack::Frame;
use super::{Matcher, Slots, Starts};
use crate::program::{Inst, Pc};
use crate::simd::{Padded, Simd};
use crate::text::ByteSet;

const FRAMES: usize = 8;

/// What it costs to go on to the next start.
const MISS: usize = 4;

/// How far it looks for a start.
pub(crate) const FIRST_TRY_REACH: usize = 256;

pub(crate) enum Outcome {
    Match(Range<usize>),
    /// No match starts before this.
    NoneBefore(usize),
    GaveUp,
}

pub(crate) struct FirstTry {
    /// The slots. The last takes the marks of instructions that have none.
    pub marks: [u32; Self::MARKS],
    marked_end: usize,
    /// A ring, in which a later frame takes the place of an early one.
    frames: Option<[Frame; FRAMES]>,
    depth: usize,
    /// The greatest depth that it has come back from.
    deepest: usize,
    /// The starts that are left. With the next three they stay out of the machine's registers.
    starts: Starts,
    next_start: usize,
    /// With no starts given, it looks for some before this place, until so many have failed.
    seeks_until: usize,
    misses: u32,
    /// The steps that are left. It has given up once they are negative.
    pub fuel: isize,
}

impl FirstTry {
    pub const MARKS: usize = 64;
    pub const MOST_SLOTS: usize = Self::MARKS - 2;
    pub const UNSET: u32 = u32::MAX;

    #[inline(always)]
    pub fn new() -> Self {
        let marks = [Self::UNSET; Self::MARKS];
        Self {
            marks,
            marked_end: 0,
            frames: None,
            depth: 0,
            deepest: 0,
            starts: Starts::default(),
            next_start: 0,
            seeks_until: 0,
            misses: 0,
            fuel: 0,
        }
    }

    /// Tries the starts, or if there are none the near places from their base that have a byte of
    /// `first`, of which at most `misses` may fail. It goes on after a match that `wants_more` takes.
    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        matcher: &Matcher,
        text: Padded,
        starts: Starts,
        (first, misses): (&ByteSet, u32),
        wants_more: &mut impl FnMut(Range<usize>) -> bool,
    ) -> Outcome {
        (self.starts, self.misses, self.seeks_until) = (starts, misses, 0);
        if starts.bits == 0 {
            self.seeks_until = (starts.base + FIRST_TRY_REACH).min(text.len() + 1);
        }
        let mut machine = Machine { simd, matcher, text, context: self };
        loop {
            let Self { starts, seeks_until, misses, .. } = *machine.context;
            let start = match (starts.first(), starts.base) {
                (Some(start), _) => start,
                (_, from) if from >= seeks_until || misses == 0 => {
                    return Outcome::NoneBefore(from);
                }
                (_, from) if first.contains(text.window(from)[0]) => from,
                (_, from) => {
                    let limit = text.len().min(from + FIRST_TRY_REACH);
                    machine.first_place(first, from, limit).min(limit)
                }
            };
            (machine.context.marks[0], machine.context.next_start) = (start as u32, start + 1);
            let end = machine.attempt(start);
            let context = &mut *machine.context;
            let start = context.marks[0] as usize;
            match end {
                Some(end) if context.fuel >= 0 && wants_more(start..end) => {
                    (context.depth, context.deepest) = (0, 0);
                    context.starts = context.starts.from(end);
                    continue;
                }
                Some(end) => {
                    context.marks[1] = end as u32;
                    return Outcome::Match(start..end);
                }
                None if !context.charge(MISS, start) => return Outcome::GaveUp,
                None => context.misses = context.misses.saturating_sub(1),
            }
            context.clear_marks_from(2);
            (context.marked_end, context.deepest) = (0, 0);
            context.starts = context.starts.from(context.next_start);
        }
    }

    /// Writes the slots of a [`Search`](super::Search).
    #[inline(always)]
    pub fn widen(&self, slots: &mut [usize]) {
        for (slot, &mark) in slots.iter_mut().zip(&self.marks[..Self::MOST_SLOTS]) {
            *slot = if mark == Self::UNSET { Slots::UNSET } else { mark as usize };
        }
    }

    #[inline(always)]
    fn give_up<T>(&mut self) -> Option<T> {
        self.fuel = -1;
        None
    }
}

impl Context for FirstTry {
    #[inline(always)]
    fn mark(&mut self, slot: u32, at: usize) {
        self.marks[slot as usize % Self::MARKS] = at as u32;
    }

    #[inline(always)]
    fn may_mark(&mut self, end: usize) {
        self.marked_end = self.marked_end.max(end);
    }

    #[inline(always)]
    fn clear_marks_from(&mut self, first: usize) {
        if let Some(marked @ [_, ..]) = self.marks.get_mut(first..self.marked_end) {
            self.fuel -= marked.len() as isize / 8;
            marked.fill(Self::UNSET);
        }
    }

    #[inline(always)]
    fn slot(&self, index: usize) -> usize {
        self.marks[index % Self::MARKS] as usize
    }

    #[cfg(feature = "regex-syntaxes")]
    #[inline(always)]
    fn write(&mut self, pc: Pc, slot: usize, value: usize) {
        let old = std::mem::replace(&mut self.marks[slot % Self::MARKS], value as u32);
        if old != value as u32 && self.depth > 0 {
            self.push(pc, old as usize, slot);
        }
    }

    #[inline(always)]
    fn push(&mut self, pc: Pc, at: usize, extra: usize) {
        self.frames.get_or_insert_default()[self.depth % FRAMES] = Frame { pc, at, extra };
        self.depth += 1;
    }

    #[inline(always)]
    fn has_choices(&self) -> bool {
        self.depth > 0
    }

    #[inline(always)]
    fn top(&mut self) -> Option<&mut Frame> {
        let top = self.depth.checked_sub(1).filter(|top| self.deepest <= top + FRAMES)?;
        Some(&mut self.frames.as_mut()?[top % FRAMES])
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Result<Frame, Next>> {
        (self.depth > 0 && self.charge(RETURN, 0)).then_some(())?;
        let Some(&mut frame) = self.top() else { return self.give_up() };
        (self.deepest, self.depth) = (self.deepest.max(self.depth), self.depth - 1);
        Some(Ok(frame))
    }

    #[inline(always)]
    fn rule_out_starts(&mut self, end: usize) {
        self.next_start = end;
    }

    #[inline(always)]
    fn charge(&mut self, steps: usize, _: usize) -> bool {
        self.tally(steps);
        self.fuel >= 0
    }

    /// A match is kept, whatever it took.
    #[inline(always)]
    fn accept(&mut self, steps: usize, _: usize) -> bool {
        self.tally(steps);
        true
    }

    #[inline(always)]
    fn tally(&mut self, steps: usize) {
        self.fuel -= steps as isize;
    }

    #[inline(always)]
    fn run_other(&mut self, _: &Inst, _: Pc, _: usize) -> Option<Next> {
        self.give_up()
    }

    #[inline(always)]
    fn resume_other(&mut self, _: &Inst, _: Frame) -> Option<Next> {
        self.give_up()
    }
}
