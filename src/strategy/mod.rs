//! Last stage: where in a text to try the matcher, if it is needed at all.
//!
//! Each strategy has a file, and [`Strategy::choose`] is the one place that picks.

mod anchored;
mod landmark;
mod literal;
mod probes;
mod runs;
mod scan;
pub(crate) mod trace;

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) use landmark::Landmark;

use crate::analysis::Analysis;
use crate::error::{Error, ErrorKind};
use crate::program;
use crate::search::{Allowance, Attempt, Matcher, Scratch, Search, Slots};
use crate::simd::{Simd, apart, with_simd};
use crate::syntax::Tree;
use crate::text::utf8;
use crate::tuning::{Shortcut, Taken, Tuning};
use anchored::Anchored;
use literal::Literal;
use runs::{Ready, Runs};
use scan::{Scan, Sifted};

#[derive(Debug)]
enum Strategy {
    Literal(Box<Literal>),
    Runs(Box<Runs>),
    Anchored(Anchored),
    Scan(Box<Scan>),
}

impl Strategy {
    fn choose(analysis: &Analysis, tuning: &Tuning, taken: &mut Taken) -> Self {
        let mut allowed = |shortcut| taken.take(tuning, shortcut, true);
        if analysis.tree.sticky {
            Self::Anchored(Anchored::AtEachSearch)
        } else if Anchored::applies(analysis) && allowed(Shortcut::Anchored) {
            Self::Anchored(Anchored::AtOrigin)
        } else if let Some(runs) = Runs::plan(analysis)
            && allowed(Shortcut::Runs)
        {
            Self::Runs(Box::new(runs))
        } else if let Some(literal) = Literal::plan(analysis)
            && allowed(Shortcut::Literal)
        {
            Self::Literal(Box::new(literal))
        } else {
            Self::Scan(Box::new(Scan::plan(analysis, tuning, taken)))
        }
    }
}

/// A compiled pattern.
#[derive(Debug)]
pub(crate) struct Engine {
    pub matcher: Matcher,
    strategy: Strategy,
    #[cfg_attr(not(feature = "internals"), allow(dead_code))]
    pub taken: Taken,
}

/// How far a search or an iteration has come. It borrows nothing.
#[derive(Debug)]
pub(crate) struct Progress {
    /// The next start to try; past the text's end when there is none.
    at: usize,
    ready: Ready,
    sifted: Sifted,
    pub scratch: Scratch,
}

impl Progress {
    const DONE: usize = usize::MAX;

    #[inline]
    pub fn new(engine: &Engine, origin: usize, allowance: Allowance) -> Self {
        let scratch = Scratch::new(&engine.matcher, origin, allowance);
        Self { at: origin, ready: Ready::default(), sifted: Sifted::default(), scratch }
    }

    /// Ends the iteration with an error.
    #[cold]
    pub fn halt(&mut self, cause: ErrorKind) {
        (self.at, self.ready) = (Self::DONE, Ready::default());
        self.scratch.meter.halt(cause);
    }

    #[inline(always)]
    pub fn verdict(&self) -> Result<(), Error> {
        self.scratch.meter.halted().map_or(Ok(()), |cause| Err(Error::new(cause)))
    }

    #[inline(always)]
    fn heed(&mut self, cancel: Option<&AtomicBool>) {
        if cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            self.halt(ErrorKind::Cancelled);
        }
    }

    /// Goes on from `at`, wherever that is.
    pub fn move_to(&mut self, at: usize) {
        if at < self.at {
            self.scratch.forget();
            self.sifted = Sifted::default();
        }
        (self.at, self.ready) = (at, Ready::default());
    }
}

impl Engine {
    pub fn new(tree: Tree, tuning: Tuning) -> Self {
        let mut taken = Taken::default();
        let analysis = Analysis::new(tree, &tuning);
        let program = program::compile(&analysis, &tuning, &mut taken);
        let strategy = Strategy::choose(&analysis, &tuning, &mut taken);
        Self { matcher: Matcher { analysis, program, tuning }, strategy, taken }
    }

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
        // Where the matcher does not run, every group is the whole match.
        let whole = if matches!(self.strategy, Strategy::Literal(_) | Strategy::Runs(_)) {
            self.matcher.analysis.tree.groups + 1
        } else {
            1
        };
        slots.as_chunks_mut().0[..whole].fill([span.start, span.end]);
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
        (start != Progress::DONE).then_some(start..end)
    }

    /// The match as two numbers, which come back in registers; the first is `DONE` if there is none.
    #[inline(never)]
    fn search_once(
        &self,
        text: &[u8],
        progress: &mut Progress,
        slots: &mut [usize],
        cancel: Option<&AtomicBool>,
    ) -> (usize, usize) {
        let Progress { at, ready, sifted, scratch } = progress;
        let from = std::mem::replace(at, Progress::DONE);
        let search = &mut Search::new(&self.matcher, text, scratch, slots, cancel, from);
        if from > text.len() {
            return (Progress::DONE, 0);
        }
        let found = match &self.strategy {
            Strategy::Literal(literal) => literal.find(search, from),
            Strategy::Runs(runs) => runs.find(search, from, &mut sifted.starts, ready),
            Strategy::Anchored(_) | Strategy::Scan(_) => {
                let (start, end) = with_simd!(self.matcher.tuning.level, |simd| self
                    .try_starts(simd, search, from, sifted));
                (start != Progress::DONE).then_some(start..end)
            }
        };
        let Some(Range { start, end }) = found else { return (Progress::DONE, 0) };
        *at = if start < end {
            end.max(ready.end())
        } else if self.matcher.analysis.tree.by_code_point {
            end + utf8::width_at(text, end)
        } else {
            end + 1
        };
        (start, end)
    }

    /// Runs the matcher at each start that the strategy offers.
    #[inline(always)]
    fn try_starts<S: Simd>(
        &self,
        simd: S,
        search: &mut Search,
        mut at: usize,
        sifted: &mut Sifted,
    ) -> (usize, usize) {
        let from = at;
        loop {
            let start = match &self.strategy {
                Strategy::Scan(_) if let Some(start) = sifted.next_start(at) => Some(start),
                Strategy::Scan(scan) => {
                    let (search, sifted) = (&mut *search, &mut *sifted);
                    apart!(simd, scan.next_start(simd, search, at, sifted))
                }
                Strategy::Anchored(anchored) => anchored.allows(search, from, at).then_some(at),
                Strategy::Literal(_) | Strategy::Runs(_) => None,
            };
            let Some(start) = start else { return (Progress::DONE, 0) };
            match search.attempt::<S, false>(simd, start) {
                Attempt::Match { end } => return (start, end),
                Attempt::Fail { next } => at = next,
                Attempt::Halted => return (Progress::DONE, 0),
            }
        }
    }

    /// How a text is searched, in words: a sentence for each measure taken.
    pub fn describe(&self) -> Vec<String> {
        match &self.strategy {
            Strategy::Literal(literal) => vec![literal.describe()],
            Strategy::Runs(runs) => vec![runs.describe()],
            Strategy::Anchored(anchored) => vec![anchored.describe()],
            Strategy::Scan(scan) => scan.describe(),
        }
    }
}
