//! Runs the chosen strategy for one match after another.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use super::ready::Listed;
use super::scan::Sifted;
use super::{Engine, Progress, Strategy};
use crate::search::{Attempt, Search, Slots};
use crate::simd::{Simd, apart, with_simd};
use crate::text::utf8;

/// A match as its start and end, which come back in registers as an `Option` would not.
type Found = (usize, usize);

const NOTHING: Found = (usize::MAX, 0);

impl Engine {
    /// The next match. `None` also when the meter halts, which the caller must check for.
    #[inline(always)]
    pub fn next_match(
        &self,
        text: &[u8],
        progress: &mut Progress,
        cancel: Option<&AtomicBool>,
    ) -> Option<Range<usize>> {
        progress.heed(cancel);
        match progress.ready.pop() {
            Some(span) => Some(span),
            None if self.matcher.program.reads_slots => {
                self.next_with_own_slots(text, progress, cancel)
            }
            None => self.search(text, progress, &mut [], cancel),
        }
    }

    #[inline(never)]
    fn next_with_own_slots(
        &self,
        text: &[u8],
        progress: &mut Progress,
        cancel: Option<&AtomicBool>,
    ) -> Option<Range<usize>> {
        self.search(text, progress, &mut Slots::new(self.matcher.program.slots), cancel)
    }

    /// [`Self::next_match`], written to fresh slots with its groups.
    #[inline(always)]
    pub fn next_captures(
        &self,
        text: &[u8],
        progress: &mut Progress,
        slots: &mut [usize],
        cancel: Option<&AtomicBool>,
    ) -> Option<()> {
        progress.heed(cancel);
        let span = progress.ready.pop().or_else(|| self.search(text, progress, slots, cancel))?;
        (slots[0], slots[1]) = (span.start, span.end);
        for group in 1..=self.whole_groups {
            (slots[2 * group], slots[2 * group + 1]) = (span.start, span.end);
        }
        Some(())
    }

    #[inline(always)]
    fn search(
        &self,
        text: &[u8],
        progress: &mut Progress,
        slots: &mut [usize],
        cancel: Option<&AtomicBool>,
    ) -> Option<Range<usize>> {
        let (start, end) = self.search_once(text, progress, slots, cancel);
        (start != NOTHING.0).then_some(start..end)
    }

    #[inline(never)]
    fn search_once(
        &self,
        text: &[u8],
        progress: &mut Progress,
        slots: &mut [usize],
        cancel: Option<&AtomicBool>,
    ) -> Found {
        let Progress { at, ready, sifted, scratch } = progress;
        let from = std::mem::replace(at, Progress::DONE);
        if from > text.len() {
            return NOTHING;
        }
        let search = &mut Search::new(&self.matcher, text, scratch, slots, cancel, from);
        let found =
            |span: Option<Range<usize>>| span.map_or(NOTHING, |span| (span.start, span.end));
        let (start, end) = match &self.strategy {
            Strategy::Literal(literal) => found(literal.find(search, from)),
            Strategy::Runs(runs) => {
                found(runs.find(search, from, &mut sifted.starts, &mut ready.masked))
            }
            Strategy::Anchored(_) | Strategy::Scan(_) => {
                let listed = &mut ready.listed;
                with_simd!(self.matcher.tuning.level, |simd| self
                    .try_starts(simd, search, from, sifted, listed))
            }
        };
        if start != NOTHING.0 {
            *at = match (start == end, self.matcher.analysis.tree.by_code_point) {
                (false, _) => ready.end().unwrap_or(end),
                (true, false) => end + 1,
                (true, true) => end + utf8::width_at(text, end),
            };
        }
        (start, end)
    }

    /// Runs the matcher at each start that the strategy offers. It may go on after a match, for as
    /// long as starts are at hand, and list what it finds.
    #[inline(always)]
    fn try_starts<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        from: usize,
        sifted: &mut Sifted,
        listed: &mut Listed,
    ) -> Found {
        let mut at = from;
        listed.begin();
        loop {
            let start = match &self.strategy {
                Strategy::Scan(_) if let Some(start) = sifted.next_start(at) => Some(start),
                Strategy::Scan(scan) if listed.is_empty() => {
                    let (search, sifted) = (&mut *search, &mut *sifted);
                    apart!(simd, scan.next_start(simd, search, at, sifted))
                }
                Strategy::Anchored(anchored) => anchored.allows(search, from, at).then_some(at),
                _ => None,
            };
            let Some(start) = start else { break };
            at = match search.attempt::<S, false>(simd, start) {
                Attempt::Match { end } if !self.lists => return (start, end),
                Attempt::Match { end } if listed.push(start..end) => end,
                Attempt::Fail { next } => {
                    sifted.misses += 1;
                    next
                }
                Attempt::Match { .. } | Attempt::Halted => break,
            };
        }
        listed.pop().map_or(NOTHING, |first| (first.start, first.end))
    }
}
