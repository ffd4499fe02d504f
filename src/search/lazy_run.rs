//! Lazy quantifiers on a class, scanned by vector. They remember as those of `repeat` do.

use super::Search;
use super::memo::Claim;
use super::scan::{Pauses, Places};
use super::stack::Frame;
use crate::program::{LazyRun, Pc};
use crate::simd::{self, CharClass, Padded, Simd, apart, with_simd};
use crate::text::ByteSet;

impl Search<'_> {
    #[inline(always)]
    pub(super) fn lazy_run<S: Simd>(
        &mut self,
        simd: S,
        text: Padded,
        run: &LazyRun,
        pc: Pc,
        at: usize,
    ) -> Option<usize> {
        let shortest = match (run.count.min, &run.tail) {
            (0, None) => at,
            (1, None) if !run.stop.contains(*text.bytes.get(at)?) => at + 1,
            _ => {
                let search = &mut *self;
                apart!(simd, search.first_end(simd, run, at))?
            }
        };
        self.seek_exit(
            simd,
            text,
            run,
            Frame { pc, at: shortest, extra: self.limit(at, run.count) },
        )
    }

    /// The end of the run's minimum, or where its tail can start if that is later.
    #[inline(always)]
    fn first_end<S: Simd>(&mut self, simd: S, run: &LazyRun, at: usize) -> Option<usize> {
        let (limit, mut checked) = (self.limit(at, run.count), at);
        let mut shortest = at.saturating_add(run.count.min);
        if let Some([class, _]) = run.chars.as_deref().filter(|_| run.count.min > 0) {
            let (end, taken) = self.characters(class, at, limit, run.count.min);
            (taken == run.count.min).then_some(())?;
            (checked, shortest) = (end, end);
        }
        (shortest <= limit).then_some(())?;
        if let Some(tail) = run.tail.as_ref().filter(|_| self.scratch.memo.is_none()) {
            shortest = tail.earliest(simd, self.text, shortest, self.text.len());
            self.tally_scan(self.text.len() - shortest);
        }
        if shortest > checked && !run.stop.is_empty() {
            let mut end = simd::find(simd, &run.stop, self.text, checked, shortest);
            if let Some([class, _]) = run.chars.as_deref().filter(|_| end < shortest) {
                end = self.characters(class, end, shortest, usize::MAX).0;
            }
            self.tally_scan(end - at);
            shortest = (end >= shortest).then_some(end)?;
        }
        (shortest <= limit).then_some(shortest)
    }

    /// The first end at which what follows can start, or the run cannot go on. The frame holds the
    /// ends not yet tried: from `at` through `extra`.
    #[inline(always)]
    pub(super) fn seek_exit<S: Simd>(
        &mut self,
        simd: S,
        text: Padded,
        run: &LazyRun,
        frame: Frame,
    ) -> Option<usize> {
        let Frame { pc, at: from, extra: limit } = frame;
        let mut end = if self.remembers(pc) && run.count.is_unbounded() {
            self.claim_to_pause(run, pc, from)?
        } else {
            let pauses =
                Pauses { exits: Places { set: &run.pause, hint: &run.hint }, stop: &run.stop };
            self.first_place(simd, text, pauses, from, limit).min(limit)
        };
        let mut next = (end < limit && !run.stop.contains(text.bytes[end])).then_some(end + 1);
        if let Some([_, pausing]) = run.chars.as_deref().filter(|_| next.is_none()) {
            (end, next) = self.pause_in_characters(pausing, end, limit);
        }
        if let Some(next) = next {
            self.push(pc, next, limit);
        } else if let Some(offset) = run.leading.filter(|_| run.count.is_unbounded()) {
            self.next_start = end - offset + 1;
        }
        (run.count.is_unbounded() || self.first_visit(pc, end)).then_some(end)
    }

    /// The next place to pause, and the end of one more character from there.
    #[cold]
    #[inline(never)]
    fn pause_in_characters(
        &mut self,
        class: &CharClass,
        at: usize,
        limit: usize,
    ) -> (usize, Option<usize>) {
        let end = self.characters(class, at, limit, usize::MAX).0;
        self.tally_scan(end - at);
        (end, class.set.step(self.text, end))
    }

    #[cold]
    #[inline(never)]
    fn claim_to_pause(&mut self, run: &LazyRun, pc: Pc, from: usize) -> Option<usize> {
        let claim = match run.chars.as_deref() {
            None => self.claim(pc, from, |search, at, limit| search.find(&run.pause, at, limit)),
            // The memo marks the bytes inside characters, which says nothing about starting there.
            Some(_)
                if self
                    .text
                    .get(from)
                    .is_some_and(|&byte| ByteSet::CONTINUATION.contains(byte)) =>
            {
                Claim::Whole(from)
            }
            Some([_, pausing]) => self.claim(pc, from, |search, at, limit| {
                search.characters(pausing, at, limit, usize::MAX).0
            }),
        };
        match claim {
            Claim::Whole(end) => Some(end),
            Claim::Before(_) => None,
        }
    }

    #[inline]
    pub(super) fn characters(
        &self,
        class: &CharClass,
        at: usize,
        limit: usize,
        most: usize,
    ) -> (usize, usize) {
        with_simd!(self.matcher.tuning.level, |simd| class.run(simd, self.text, at, limit, most))
    }
}
