//! Quantifiers on any subpattern, one repetition at a time.
//!
//! An unbounded one remembers every position that it passes, and so never passes one twice. A
//! bounded one remembers only where it let the search go on.

use super::Search;
use super::choice::take_last_end;
use super::stack::Frame;
use crate::program::{Pc, Repeat};
use crate::syntax::{Count, NodeId};

impl Search<'_> {
    /// Takes the repetitions that `count` demands; gives their end, and how many more it allows.
    #[inline(always)]
    pub(super) fn least_repetitions(
        &mut self,
        mut body: impl FnMut(&mut Self, usize) -> Option<usize>,
        count: Count,
        mut at: usize,
    ) -> Option<(usize, usize)> {
        for _ in 0..count.min {
            let end = body(self, at)?;
            if end == at {
                return Some((at, 0));
            }
            at = end;
        }
        Some((at, count.max - count.min))
    }

    /// One more repetition, if it consumes something.
    #[inline]
    pub(super) fn another(&mut self, body: NodeId, at: usize) -> Option<usize> {
        self.facts(body).first.contains(*self.text.get(at)?).then_some(())?;
        self.atom(body, at).filter(|&end| end > at)
    }

    /// Each frame holds the ends in a stretch from `at`, as the bits of `extra`.
    #[inline(never)]
    pub(super) fn repeat(&mut self, repeat: &Repeat, pc: Pc, at: usize) -> Option<usize> {
        let (mut at, mut left) =
            self.least_repetitions(|search, at| search.atom(repeat.body, at), repeat.count, at)?;
        let unbounded = repeat.count.is_unbounded();
        let (mut stretch, mut ends) = (at, 0);
        let fresh = loop {
            at = self.skip_to_pause(repeat, pc, at);
            if unbounded && !self.first_visit(pc, at) {
                break false;
            }
            let next = if left > 0 { self.another(repeat.body, at) } else { None };
            let Some(next) = next else {
                break unbounded || self.first_visit(pc, at);
            };
            if repeat.exits.contains(self.text[at]) {
                if at - stretch >= usize::BITS as usize {
                    self.push_ends(pc, stretch, ends);
                    (stretch, ends) = (at, 0);
                }
                ends |= 1 << (at - stretch);
            }
            (at, left) = (next, left - 1);
        };
        self.push_ends(pc, stretch, ends);
        fresh.then_some(at)
    }

    /// Passes by vector over the bytes that are each a repetition, and no place to stop.
    #[inline(always)]
    fn skip_to_pause(&mut self, repeat: &Repeat, pc: Pc, at: usize) -> usize {
        if self.text.get(at).is_none_or(|&byte| repeat.pause.contains(byte)) || self.remembers(pc) {
            return at;
        }
        let pause = self.find(&repeat.pause, at, self.text.len());
        self.tally_scan(pause - at);
        pause
    }

    fn push_ends(&mut self, pc: Pc, stretch: usize, ends: usize) {
        if ends != 0 {
            self.push(pc, stretch, ends);
        }
    }

    #[inline(never)]
    pub(super) fn give_back_repetition(&mut self, repeat: &Repeat, frame: Frame) -> Option<usize> {
        #[cfg(feature = "regex-syntaxes")]
        self.retrace_to(frame.at + frame.extra.checked_ilog2()? as usize);
        let end = take_last_end(self, frame)?;
        (repeat.count.is_unbounded() || self.first_visit(frame.pc, end)).then_some(end)
    }

    #[inline(never)]
    pub(super) fn lazy_repeat(&mut self, repeat: &Repeat, pc: Pc, at: usize) -> Option<usize> {
        let (at, left) =
            self.least_repetitions(|search, at| search.atom(repeat.body, at), repeat.count, at)?;
        self.repeat_to_exit(repeat, pc, at, left)
    }

    /// The frame holds the last end tried, and in `extra` the repetitions still allowed.
    #[inline(never)]
    pub(super) fn repeat_once_more(&mut self, repeat: &Repeat, frame: Frame) -> Option<usize> {
        let at = self.another(repeat.body, frame.at)?;
        self.repeat_to_exit(repeat, frame.pc, at, frame.extra - 1)
    }

    fn repeat_to_exit(
        &mut self,
        repeat: &Repeat,
        pc: Pc,
        mut at: usize,
        mut left: usize,
    ) -> Option<usize> {
        let unbounded = repeat.count.is_unbounded();
        loop {
            at = self.skip_to_pause(repeat, pc, at);
            if unbounded && !self.first_visit(pc, at) {
                return None;
            }
            if left == 0 || self.text.get(at).is_none_or(|&byte| repeat.exits.contains(byte)) {
                break;
            }
            (at, left) = (self.another(repeat.body, at)?, left - 1);
        }
        if left > 0 {
            self.push(pc, at, left);
        }
        (unbounded || self.first_visit(pc, at)).then_some(at)
    }
}
