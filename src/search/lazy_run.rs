//! Lazy quantifiers on a class, scanned by vector. They remember as those of `repeat` do.

use super::Search;
use super::context::Context;
use super::machine::Machine;
use super::memo::Claim;
use super::scan::{Pauses, Places};
use super::stack::Frame;
use crate::program::{LazyRun, Pc};
use crate::simd::{CharClass, Simd, apart, with_simd};
use crate::text::ByteSet;

impl<S: Simd, C: Context> Machine<'_, S, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_lazy_run(&mut self, run: &LazyRun, pc: Pc, at: usize) -> Option<usize> {
        let text = self.text.bytes();
        (run.count.min == 0 || !run.stop.set.contains(*text.get(at)?)).then_some(())?;
        let limit = run.count.limit(text.len(), at);
        self.seek_exit(run, Frame { pc, at: at + run.count.min, extra: limit })
    }

    #[inline(always)]
    pub(super) fn lazy_run(&mut self, run: &LazyRun, pc: Pc, at: usize) -> Option<usize> {
        let (simd, text) = (self.simd, self.text.bytes());
        let limit = run.count.limit(text.len(), at);
        // The run is known to reach `checked`, and is to reach `shortest`.
        let (mut checked, mut shortest) = (at, at);
        if run.count.min == 1 && !run.stop.set.contains(*text.get(at)?) {
            (checked, shortest) = (at + 1, at + 1);
        } else if run.count.min > 0 {
            shortest = at.saturating_add(run.count.min);
            if let Some([class, _]) = run.chars.as_deref() {
                let (end, taken) = self.characters(class, at, limit, run.count.min);
                (taken == run.count.min).then_some(())?;
                (checked, shortest) = (end, end);
            }
            (shortest <= limit).then_some(())?;
        }
        if let Some(landmark) = run.landmark.as_deref().filter(|_| !self.context.has_memo()) {
            let place = match &landmark.place {
                Some((set, hint)) => {
                    let pauses = Pauses { exits: Places { set, hint }, stop: &run.stop };
                    self.first_place(pauses, shortest, limit).min(limit)
                }
                None => text.len(),
            };
            shortest = landmark.way_back.earliest(simd, text, shortest, place);
            self.context.tally_scan(place - shortest);
        }
        if shortest > checked && !run.stop.set.is_empty() {
            let mut end = self.first_place(&run.stop.set, checked, shortest).min(shortest);
            if let Some([class, _]) = run.chars.as_deref().filter(|_| end < shortest) {
                end = self.characters(class, end, shortest, usize::MAX).0;
            }
            shortest = (end >= shortest).then_some(end)?;
        }
        (shortest <= limit).then_some(())?;
        self.seek_exit(run, Frame { pc, at: shortest, extra: limit })
    }

    /// The first end at which what follows can start, or the run cannot go on. The frame holds the
    /// ends not yet tried: from `at` through `extra`.
    #[inline(always)]
    pub(super) fn seek_exit(&mut self, run: &LazyRun, frame: Frame) -> Option<usize> {
        let (Frame { pc, at: from, extra: limit }, text) = (frame, self.text.bytes());
        let mut end = match self.context.recall_pause(run, pc, from)? {
            Some(end) => end,
            None => {
                let exits = Places { set: &run.pause, hint: &run.hint };
                self.first_place(Pauses { exits, stop: &run.stop }, from, limit).min(limit)
            }
        };
        let mut next = (end < limit && !run.stop.set.contains(text[end])).then_some(end + 1);
        if let Some([_, pausing]) = run.chars.as_deref().filter(|_| next.is_none() && end < limit) {
            end = self.characters(pausing, end, limit, usize::MAX).0;
            next = pausing.set.step(text, end);
        }
        if let Some(next) = next {
            self.context.push(pc, next, limit);
        } else if let Some(offset) = run.leading.filter(|_| run.count.is_unbounded()) {
            self.context.rule_out_starts(end - offset + 1);
        }
        (run.count.is_unbounded() || self.context.first_visit(pc, end)).then_some(end)
    }

    #[inline(always)]
    fn characters(
        &mut self,
        class: &CharClass,
        at: usize,
        limit: usize,
        most: usize,
    ) -> (usize, usize) {
        let (simd, text) = (self.simd, self.text.bytes());
        let (end, taken) = apart!(simd, class.run(simd, text, at, limit, most));
        self.context.tally_scan(end - at);
        (end, taken)
    }
}

impl Search<'_> {
    #[cold]
    #[inline(never)]
    pub(super) fn claim_to_pause(&mut self, run: &LazyRun, pc: Pc, from: usize) -> Option<usize> {
        let (text, level) = (self.text, self.matcher.tuning.level);
        let is_inside = text.get(from).is_some_and(|&byte| ByteSet::CONTINUATION.contains(byte));
        let claim = match run.chars.as_deref() {
            None => {
                self.claim(pc, from, |search, at, limit| search.find(&run.pause.set, at, limit))
            }
            // The memo marks the bytes inside characters, which says nothing about starting there.
            Some(_) if is_inside => Claim::Whole(from),
            Some([_, pausing]) => self.claim(pc, from, |_, at, limit| {
                with_simd!(level, |simd| pausing.run(simd, text, at, limit, usize::MAX)).0
            }),
        };
        match claim {
            Claim::Whole(end) => Some(end),
            Claim::Before(_) => None,
        }
    }
}
