//! Lazy quantifiers on a class, scanned by vector. They remember as those of `repeat` do.

use super::Search;
use super::memo::Claim;
use super::run::hinted;
use super::stack::Frame;
use crate::program::{Inst, LazyRun, Pc};
use crate::simd::{self, CharClass, Simd, with_simd};
use crate::text::ByteSet;

impl Search<'_> {
    #[inline(always)]
    pub(super) fn lazy_run<S: Simd>(
        &mut self,
        simd: S,
        run: &LazyRun,
        inst: &Inst,
        pc: Pc,
        at: usize,
    ) -> Option<usize> {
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
        (shortest <= limit).then_some(())?;
        self.seek_exit(simd, run, inst, Frame { pc, at: shortest, extra: limit })
    }

    /// The first end at which what follows can start, or the run cannot go on. The frame holds the
    /// ends not yet tried: from `at` through `extra`.
    #[inline(always)]
    pub(super) fn seek_exit<S: Simd>(
        &mut self,
        simd: S,
        run: &LazyRun,
        _inst: &Inst,
        frame: Frame,
    ) -> Option<usize> {
        let (Frame { pc, at: from, extra: limit }, text) = (frame, self.text);
        let mut end = match &run.hint {
            _ if run.count.is_unbounded() && self.remembers(pc) => {
                self.claim_to_pause(run, pc, from)?
            }
            Some(hint) if !S::PREFERS_BYTES => simd::find_by(
                from,
                limit,
                #[inline(always)]
                |at| {
                    let never_stops = simd::lacks_pair(simd, text, [(&run.stop, at); 2]);
                    hinted(simd, &run.pause, hint, text, at)
                        | if never_stops { 0 } else { simd::mask(simd, &run.stop, text, at) }
                },
            ),
            _ => simd::find(simd, &run.pause, text, from, limit),
        };
        let mut next = (end < limit && !run.stop.contains(text[end])).then_some(end + 1);
        if let Some([_, pausing]) = run.chars.as_deref().filter(|_| next.is_none()) {
            end = self.characters(pausing, end, limit, usize::MAX).0;
            next = pausing.set.step(text, end);
        }
        self.tally_scan(end - from);
        if let Some(next) = next {
            self.push(pc, next, limit);
        } else if let Some(offset) = run.leading.filter(|_| run.count.is_unbounded()) {
            self.next_start = end - offset + 1;
        }
        (run.count.is_unbounded() || self.first_visit(pc, end)).then_some(end)
    }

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

    #[inline(never)]
    fn characters(
        &self,
        class: &CharClass,
        at: usize,
        limit: usize,
        most: usize,
    ) -> (usize, usize) {
        with_simd!(self.matcher.tuning.level, |simd| class.run(simd, self.text, at, limit, most))
    }
}
