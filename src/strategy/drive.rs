//! Runs the chosen strategy for one match after another.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use super::{Engine, Found, NOTHING, Progress, Strategy};
use crate::search::{Marks, Search, Slots};
use crate::text::utf8;

#[inline(always)]
fn found(span: Option<Range<usize>>) -> Found {
    span.map_or(NOTHING, |span| (span.start, span.end))
}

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
            None => self.search(text, progress, Marks::default(), cancel),
        }
    }

    #[inline(never)]
    fn next_with_own_slots(
        &self,
        text: &[u8],
        progress: &mut Progress,
        cancel: Option<&AtomicBool>,
    ) -> Option<Range<usize>> {
        self.search(
            text,
            progress,
            Marks::wide(&mut Slots::new(self.matcher.program.slots)),
            cancel,
        )
    }

    /// [`Self::next_match`], with the groups that [`Self::record`] does not add.
    #[inline(always)]
    pub fn next_marked(
        &self,
        text: &[u8],
        progress: &mut Progress,
        marks: Marks,
        cancel: Option<&AtomicBool>,
    ) -> Option<Range<usize>> {
        progress.heed(cancel);
        progress.ready.pop().or_else(|| self.search(text, progress, marks, cancel))
    }

    /// Adds what the matcher does not mark itself.
    #[inline(always)]
    pub fn record(&self, span: Range<usize>, mut marks: Marks) {
        let mut set = |group: usize| {
            marks.set(2 * group, span.start);
            marks.set(2 * group + 1, span.end);
        };
        set(0);
        (1..self.whole_groups + 1).for_each(set);
    }

    /// Whether a search from `start` is worth setting up.
    #[inline(always)]
    pub fn admits(&self, text: &[u8], start: usize) -> bool {
        self.gate.admits(text, start)
    }

    /// The first match of a search that is admitted and will not go on, and so needs none of an
    /// iteration's state.
    #[inline(always)]
    pub fn first(&self, search: &mut Search) -> Option<Range<usize>> {
        let (start, end) = self.first_found(search);
        (start != NOTHING.0).then_some(start..end)
    }

    #[inline(never)]
    fn first_found(&self, search: &mut Search) -> Found {
        let from = search.scratch.origin;
        match &self.strategy {
            Strategy::Anchored(anchored) => anchored.find(search, from),
            Strategy::Literal(literal) => found(literal.find(search, from)),
            Strategy::Runs(runs) => {
                found(runs.find(search, from, &mut Default::default(), &mut Default::default()))
            }
            Strategy::Scan(scan) => scan.find(search, from, &mut Default::default(), None),
        }
    }

    #[inline(always)]
    fn search(
        &self,
        text: &[u8],
        progress: &mut Progress,
        marks: Marks,
        cancel: Option<&AtomicBool>,
    ) -> Option<Range<usize>> {
        let (start, end) = self.search_on(text, progress, marks, cancel);
        (start != NOTHING.0).then_some(start..end)
    }

    #[inline(never)]
    fn search_on(
        &self,
        text: &[u8],
        progress: &mut Progress,
        marks: Marks,
        cancel: Option<&AtomicBool>,
    ) -> Found {
        let Progress { at, ready, sifted, scratch } = progress;
        let from = std::mem::replace(at, Progress::DONE);
        if from > text.len() {
            return NOTHING;
        }
        let search = &mut Search::new(&self.matcher, text, scratch, marks, cancel, from);
        let (start, end) = match &self.strategy {
            Strategy::Literal(literal) => found(literal.find(search, from)),
            Strategy::Runs(runs) => {
                found(runs.find(search, from, &mut sifted.starts, &mut ready.masked))
            }
            Strategy::Anchored(anchored) => anchored.find(search, from),
            Strategy::Scan(scan) => {
                scan.find(search, from, sifted, self.lists.then_some(&mut ready.listed))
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
}
