//! The leftmost matches of a set, merged from those of the rules that wake.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::Compiled;
use super::account::Account;
use super::by_rule::ByRule;
use crate::api::Single;
use crate::set::{List, Sweep, Window};

/// It borrows nothing.
pub(super) struct Merge {
    origin: usize,
    /// Where the last match ended, and whether it was empty.
    pub at: usize,
    pub was_empty: bool,
    /// At most one entry for each rule.
    queue: BinaryHeap<Reverse<Entry>>,
    long: Option<Box<Long>>,
    /// The steps that searches may still spend on reading a part of the text again.
    patience: u64,
}

/// A rule's next match, or if it has no `end` the place from which that has yet to be sought.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    start: usize,
    rule: usize,
    end: Option<usize>,
}

/// In a long text a rule is sought only near the places that woke it.
struct Long {
    sweep: Sweep,
    rules: ByRule<Awake>,
}

#[derive(Default)]
struct Awake {
    window: Window,
    /// The first start that has not been judged, while the rule is not in the queue.
    unjudged: usize,
    is_queued: bool,
}

pub(super) enum Next {
    Match(usize, Range<usize>),
    /// Also when the account has halted.
    End,
    /// Long matches keep being overlapped by others. To go on could take quadratic time.
    TooSlow,
}

impl Merge {
    pub fn new(set: &Compiled, text: &[u8], origin: usize, account: &mut Account<true>) -> Self {
        let (index, count, bytes) = (&set.index, set.patterns.len(), text.len() - origin);
        let mut merge = Self {
            origin,
            at: origin,
            was_empty: false,
            queue: BinaryHeap::new(),
            long: None,
            patience: 32 * (bytes as u64 + count as u64 + 128),
        };
        if !index.is_short(bytes) {
            let sweep = Sweep::new(index, text, origin);
            merge.long = Some(Box::new(Long { sweep, rules: ByRule::default() }));
        } else if index.pays(bytes) {
            let mut woken = List::default();
            account.charge(index.wake(text, origin, &mut woken));
            woken.drain().for_each(|rule| merge.seek(set, text, rule.number(), origin, account));
        } else {
            (0..count).for_each(|rule| merge.seek(set, text, rule, origin, account));
        }
        merge
    }

    pub fn next(&mut self, set: &Compiled, text: &[u8], account: &mut Account<true>) -> Next {
        /// For taking an entry from the queue, and putting it back.
        const STEPS: u64 = 4;

        while account.charge(1) {
            let horizon = self.long.as_ref().map_or(usize::MAX, |long| long.sweep.horizon());
            if self.queue.peek().is_none_or(|first| first.0.start >= horizon) {
                if self.wake_more(set, text, account).is_none() {
                    break;
                }
                continue;
            } else if self.patience == 0 {
                return Next::TooSlow;
            }
            let Some(Reverse(Entry { start, rule, end })) = self.queue.pop() else { break };
            let from = match end {
                _ if start < self.at => {
                    self.patience = self.patience.saturating_sub(STEPS);
                    self.at
                }
                None => start,
                Some(end) if self.was_empty && end == self.at => start + 1,
                Some(end) => {
                    (self.at, self.was_empty) = (end, start == end);
                    self.queue.push(Reverse(Entry { start: end.max(start + 1), rule, end: None }));
                    return Next::Match(rule, start..end);
                }
            };
            self.seek(set, text, rule, from, account);
        }
        Next::End
    }

    /// Queues the rule's first match from a place on, if its window has one.
    fn seek(
        &mut self,
        set: &Compiled,
        text: &[u8],
        rule: usize,
        from: usize,
        account: &mut Account<true>,
    ) {
        /// What a search may take for each byte that it leaves behind for good.
        const FAIR_STEPS: u64 = 8;

        let awake = self.long.as_mut().map(|long| long.rules.entry(rule));
        let window = awake.as_ref().map_or(Window::whole(text), |awake| awake.window);
        let is_possible =
            from <= window.last && (from == self.origin || !set.index.reaches[rule].is_anchored);
        let (steps, find) =
            (account.left.steps, |single: &mut Single| single.find(&text[..window.cut]));
        let found = is_possible.then(|| account.search(&set.patterns[rule], from, find)).flatten();
        if let Some(found) = found.filter(|found| found.start() <= window.last) {
            let fair = FAIR_STEPS * (found.start() - from) as u64;
            let excess = (steps - account.left.steps).saturating_sub(fair);
            self.patience = self.patience.saturating_sub(excess);
            self.queue.push(Reverse(Entry { start: found.start(), rule, end: Some(found.end()) }));
        } else if let Some(awake) = awake {
            (awake.is_queued, awake.unjudged) = (false, from.max(window.last + 1));
        }
    }

    /// Scans another block. `None` if there is none.
    fn wake_more(
        &mut self,
        set: &Compiled,
        text: &[u8],
        account: &mut Account<true>,
    ) -> Option<()> {
        let Long { sweep, rules } = &mut **self.long.as_mut()?;
        let (block, steps) = sweep.advance(&set.index, text)?;
        account.charge(steps);
        account.hold(
            sweep.heap_bytes() + rules.heap_bytes() + self.queue.capacity() * size_of::<Entry>(),
        );
        for woken in sweep.woken.drain() {
            let (rule, place) = (woken.number(), block.start + woken.place());
            let (reach, awake) = (&set.index.reaches[rule], rules.entry(rule));
            if reach.latest_start(text, block.end) > awake.window.last {
                awake.window = if reach.is_anchored {
                    Window::whole(text)
                } else {
                    reach.window(text, block.end)
                };
            }
            if !awake.is_queued && awake.unjudged <= awake.window.last {
                let start = reach.earliest_start(text, awake.unjudged.max(self.at), place);
                self.queue.push(Reverse(Entry { start, rule, end: None }));
                awake.is_queued = true;
            }
        }
        Some(())
    }
}
