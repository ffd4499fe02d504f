//! Which rules match anywhere in a text: any, the first, or all.

use std::cell::Cell;
use std::ops::ControlFlow::{self, Break, Continue};

use super::Compiled;
use super::account::Account;
use super::by_rule::ByRule;
use crate::api::{Captures, Single};
use crate::set::{List, Sweep, Window};

impl Compiled {
    #[inline(always)]
    pub fn is_match<const L: bool>(&self, text: &[u8], account: &mut Account<L>) -> bool {
        let search = |single: &mut Single, _| single.is_match(text).then_some(());
        if self.fits_automaton && self.index.pays(text.len()) {
            return account.search(self.union(), 0, |single| search(single, 0)).is_some();
        }
        self.earliest(text, account, true, search).is_some()
    }

    #[inline(always)]
    pub fn first<'h, const L: bool>(
        &self,
        text: &'h [u8],
        account: &mut Account<L>,
    ) -> Option<(usize, Captures<'h>)> {
        self.earliest(text, account, false, |single, rule| Some((rule, single.captures(text)?)))
    }

    pub fn matches<const L: bool>(&self, text: &[u8], account: &mut Account<L>) -> Vec<usize> {
        let (count, mut all) = (self.patterns.len(), Vec::new());
        let matches = |rule: usize, account: &mut Account<L>| {
            account.search(&self.patterns[rule], 0, |single| single.is_match(text).then_some(rule))
        };
        if !self.index.pays(text.len()) {
            all.extend((0..count).filter_map(|rule| matches(rule, account)));
        } else if self.index.is_short(text.len()) {
            let mut woken = List::default();
            account.charge(self.index.wake(text, 0, &mut woken));
            all.extend(woken.drain().filter_map(|woken| matches(woken.number(), account)));
        } else {
            let has_rest = self.sweep(text, account, |rule| {
                all.push(rule);
                if self.index.pays_for(count - all.len(), text.len()) {
                    Continue(count)
                } else {
                    Break(())
                }
            });
            all.sort_unstable();
            if has_rest {
                let rest = (0..count).filter(|rule| all.binary_search(rule).is_err());
                all.extend(Vec::from_iter(rest.filter_map(|rule| matches(rule, account))));
                all.sort_unstable();
            }
        }
        all
    }

    /// What `search` finds for the earliest rule that matches, or with `any_will_do` for some rule.
    #[inline(always)]
    fn earliest<T, const L: bool>(
        &self,
        text: &[u8],
        account: &mut Account<L>,
        any_will_do: bool,
        search: impl Fn(&mut Single, usize) -> Option<T>,
    ) -> Option<T> {
        if self.index.pays(text.len()) {
            return self.earliest_of_many(text, account, any_will_do, search);
        }
        let mut rules = self.patterns.iter().enumerate();
        rules.find_map(|(rule, pattern)| account.search(pattern, 0, |single| search(single, rule)))
    }

    #[inline(never)]
    fn earliest_of_many<T, const L: bool>(
        &self,
        text: &[u8],
        account: &mut Account<L>,
        any_will_do: bool,
        search: impl Fn(&mut Single, usize) -> Option<T>,
    ) -> Option<T> {
        let (count, habit) = (self.patterns.len(), Habit::of(self));
        let price = self.index.price(text.len(), habit.usual(Habit::STEPS));
        // Where the first rules tend to win, they are tried before the text is scanned.
        let head =
            if habit.usual(Habit::TRIES) < price { count.min((4.0 * price) as usize) } else { 0 };
        let attempt = |rule: usize, account: &mut Account<L>| {
            let found = account.search(&self.patterns[rule], 0, |single| search(single, rule));
            found.inspect(|_| habit.note(Habit::TRIES, rule + 1))
        };
        if let found @ Some(_) = (0..head).find_map(|rule| attempt(rule, account)) {
            return found;
        }
        if head < count && self.index.is_short(text.len()) {
            let mut woken = List::default();
            let steps = self.index.wake(text, 0, &mut woken);
            account.charge(steps);
            habit.note(Habit::STEPS, steps - self.index.least_steps(text.len()));
            for rule in woken.drain().map(|woken| woken.number()).filter(|&rule| rule >= head) {
                if let found @ Some(_) = attempt(rule, account) {
                    return found;
                }
            }
        } else if head < count {
            let mut best = count;
            let has_rest = self.sweep(text, account, |rule| {
                best = rule;
                if any_will_do || !self.index.pays_for(rule, text.len()) {
                    Break(())
                } else {
                    Continue(rule)
                }
            });
            let first = if has_rest && !any_will_do { head } else { best };
            if let found @ Some(_) =
                (first..count.min(best + 1)).find_map(|rule| attempt(rule, account))
            {
                return found;
            }
        }
        habit.note(Habit::TRIES, count);
        None
    }

    /// Searches a long text near the places that wake a rule. `found` gets each rule that matches,
    /// once, and says below which index rules are still wanted. True if it broke the sweep off.
    fn sweep<const L: bool>(
        &self,
        text: &[u8],
        account: &mut Account<L>,
        mut found: impl FnMut(usize) -> ControlFlow<(), usize>,
    ) -> bool {
        let (mut sweep, mut wanted) = (Sweep::new(&self.index, text, 0), self.patterns.len());
        // For each rule, the first start that has not been judged.
        let mut unjudged = ByRule::<usize>::default();
        while let Some((block, steps)) = sweep.advance(&self.index, text) {
            account.hold(sweep.heap_bytes() + unjudged.heap_bytes());
            if !account.charge(steps) {
                break;
            }
            for woken in sweep.woken.drain() {
                let rule = woken.number();
                if rule >= wanted {
                    break;
                }
                let (reach, floor) = (&self.index.reaches[rule], unjudged.entry(rule));
                if *floor > reach.latest_start(text, block.end) {
                    continue;
                }
                let (start, window) = match reach.needs_origin {
                    true => (0, Window::whole(text)),
                    false => (
                        reach.earliest_start(text, *floor, block.start + woken.place()),
                        reach.window(text, block.end),
                    ),
                };
                *floor = window.last + 1;
                let search = |single: &mut Single| single.find(&text[..window.cut]);
                let first = account.search(&self.patterns[rule], start, search);
                if first.is_some_and(|first| first.start() <= window.last) {
                    *floor = usize::MAX;
                    let Continue(below) = found(rule) else { return true };
                    wanted = below;
                }
            }
        }
        false
    }
}

/// What the searches of a set have lately been like. Each thread keeps its own figures, so that none
/// writes to what others read. Sets that come to share them lose only time.
#[derive(Clone, Copy)]
struct Habit(usize);

thread_local! {
    /// Each is a moving average, times [`Habit::MEMORY`].
    static AVERAGES: [[Cell<u32>; 2]; 32] = const { [const { [Cell::new(0), Cell::new(0)] }; 32] };
}

impl Habit {
    const MEMORY: u32 = 32;

    /// How many rules a loop would have tried.
    const TRIES: usize = 0;
    /// The steps that a scan took for what it found.
    const STEPS: usize = 1;

    #[inline(always)]
    fn of(set: &Compiled) -> Self {
        Self((std::ptr::from_ref(set).addr() as u32).wrapping_mul(0x9E37_79B1) as usize >> 27)
    }

    #[inline(always)]
    fn usual(self, figure: usize) -> f32 {
        AVERAGES.with(|all| all[self.0][figure].get()) as f32 / Self::MEMORY as f32
    }

    #[inline(always)]
    fn note(self, figure: usize, value: usize) {
        AVERAGES.with(|all| {
            let sum = &all[self.0][figure];
            sum.set(sum.get() - sum.get() / Self::MEMORY + value.min(1 << 12) as u32);
        });
    }
}
