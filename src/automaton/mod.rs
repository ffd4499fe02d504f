//! A lazy DFA, for the patterns and texts on which the backtracking matcher does badly.
//!
//! `nfa` turns the pattern into its regular twin, `states` works out the DFA's states as a text
//! first needs them, `dfa` keeps them for all threads, and `scan` runs over a text. This file
//! decides when all that is worth it.

mod dfa;
mod nfa;
mod scan;
mod states;

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64};

pub(crate) use dfa::Dfa;
pub(crate) use scan::{Halt, Scan};

use crate::analysis::Analysis;
use crate::search::Matcher;
use crate::tuning::{Shortcut, Tuning};
use nfa::Nfa;

/// A pattern's DFAs, and the account that switches them on.
///
/// Searches report their *waste*: the steps that the matcher took, less those that a DFA would have.
#[derive(Debug)]
pub(crate) struct Automaton {
    pub is_regular: bool,
    is_on: AtomicBool,
    dfas: OnceLock<Option<Box<Dfas>>>,
    balance: AtomicI64,
    /// Less waste is not noted, so that threads that share an easy pattern write nothing.
    grace: AtomicI64,
    /// The balance at which it goes on.
    patience: AtomicI64,
}

#[derive(Debug)]
pub(crate) struct Dfas {
    /// Finds where the leftmost match ends.
    pub forward: Dfa,
    /// Finds where a match starts, from its end.
    pub backward: Dfa,
    /// They find the pattern's own matches, and not only where those could be.
    pub is_exact: bool,
}

impl Dfas {
    /// The most that both can come to hold.
    pub const MOST_BYTES: usize = 2 * Dfa::MOST_BYTES;

    pub fn bytes(&self) -> usize {
        self.forward.bytes() + self.backward.bytes()
    }
}

impl Automaton {
    pub fn new(analysis: &Analysis, tuning: &Tuning) -> Self {
        let is_allowed = tuning.allows(Shortcut::Automaton);
        Self {
            is_regular: analysis.is_regular(),
            is_on: (is_allowed && tuning.forces_automaton).into(),
            dfas: OnceLock::new(),
            balance: 0.into(),
            grace: (if is_allowed { 0 } else { i64::MAX }).into(),
            // Half a millisecond for a small pattern: ordinary work should not allocate a cache.
            patience: (200_000 + 256 * analysis.facts.len() as i64).into(),
        }
    }

    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.is_on.load(Relaxed)
    }

    /// Whether a search has used it.
    #[cfg(feature = "internals")]
    pub fn is_built(&self) -> bool {
        self.dfas.get().is_some_and(Option::is_some)
    }

    #[inline(always)]
    pub fn report(&self, waste: i64) {
        if waste > self.grace.load(Relaxed) || self.balance.load(Relaxed) > 0 {
            self.book(waste);
        }
    }

    /// Threads may overwrite each other's entries, which only moves the moment of switching.
    #[inline(never)]
    fn book(&self, waste: i64) {
        let balance = self.balance.load(Relaxed).saturating_add(waste).max(0);
        if balance > self.patience.load(Relaxed) {
            return self.set(true, i64::MAX);
        }
        self.balance.store(balance, Relaxed);
        if balance == 0 {
            self.grace.store(self.grace.load(Relaxed).saturating_add(1), Relaxed);
        }
    }

    fn set(&self, is_on: bool, grace: i64) {
        self.is_on.store(is_on, Relaxed);
        self.grace.store(grace, Relaxed);
        self.balance.store(0, Relaxed);
    }

    /// Builds them at the first call. `None` if the pattern is too large to have any.
    #[inline]
    pub fn dfas(&self, matcher: &Matcher) -> Option<&Dfas> {
        let dfas = self.dfas.get_or_init(|| build(matcher, self.is_regular)).as_deref();
        if dfas.is_none() {
            self.set(false, i64::MAX);
        }
        dfas
    }

    /// Switches off after a cache overflowed, until the matcher has wasted several times the steps
    /// that filling it took.
    #[cold]
    pub fn back_off(&self, filling: u64, tuning: &Tuning) {
        self.patience.fetch_max(4 * filling as i64, Relaxed);
        self.set(tuning.forces_automaton, 0);
    }

    pub fn heap_bytes(&self) -> usize {
        self.dfas.get().and_then(Option::as_deref).map_or(0, Dfas::bytes)
    }
}

#[cold]
fn build(Matcher { analysis, tuning, .. }: &Matcher, is_regular: bool) -> Option<Box<Dfas>> {
    let (forward, backward) = (Nfa::new(analysis, false)?, Nfa::new(analysis, true)?);
    Some(Box::new(Dfas {
        is_exact: is_regular && !forward.is_loosened,
        forward: Dfa::new(forward, tuning.most_states),
        backward: Dfa::new(backward, tuning.most_states),
    }))
}
