//! Last stage: what a search does, from the first glance at a text to its match.
//!
//! `choose` decides all that when compiling. In a search, `glance` turns most short texts away, and
//! a `first_try` takes most others apart, before any state is set up. Every other search goes
//! through `next` to one of three strategies: `literal`, `runs` or `general`.

mod after_match;
mod bounds;
mod choose;
mod first_try;
mod general;
mod glance;
mod handover;
mod literal;
mod next;
mod pending;
mod progress;
mod runs;
pub(crate) mod trace;
mod waste;

use std::num::NonZeroUsize;
use std::ops::Range;

pub(crate) use progress::Progress;

use crate::search::Matcher;
use crate::tuning::Taken;
use bounds::Bounds;
use first_try::Terms;
use general::General;
use glance::Glance;
use literal::Literal;
use progress::State;
use runs::Runs;

/// A match. Its end is stored plus one, so that an `Option` of it comes back in two registers.
#[derive(Clone, Copy)]
pub(crate) struct Found(usize, NonZeroUsize);

impl Found {
    #[inline(always)]
    fn new(span: Range<usize>) -> Self {
        Self(span.start, NonZeroUsize::MIN.saturating_add(span.end))
    }

    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        self.0..self.1.get() - 1
    }
}

/// How much the caller wants to know of a match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    /// That there is one; the span that comes back means nothing.
    Existence,
    Span,
    Groups,
}

#[derive(Debug)]
enum Strategy {
    Literal(Box<Literal>),
    Runs(Box<Runs>),
    General(Box<General>),
}

/// A compiled pattern.
#[derive(Debug)]
pub(crate) struct Engine {
    pub matcher: Matcher,
    bounds: Bounds,
    glance: Option<Glance>,
    anchor: Option<general::Anchor>,
    terms: Terms,
    strategy: Strategy,
    /// The groups that no matcher records, as none runs: each is the whole match.
    whole_groups: usize,
    /// The pattern has PCRE's `\K` or `\G`, or may follow an empty match with a longer one.
    notes_matches: bool,
    /// What it takes to give a span, and to give groups.
    goals: [Goal; 2],
    #[cfg_attr(not(feature = "internals"), allow(dead_code))]
    taken: Taken,
}

impl Engine {
    pub fn heap_bytes(&self) -> usize {
        let strategy = match &self.strategy {
            Strategy::Literal(literal) => size_of::<Literal>() + literal.heap_bytes(),
            Strategy::Runs(runs) => size_of::<Runs>() + runs.heap_bytes(),
            Strategy::General(general) => {
                size_of::<General>() + general.plan.heap_bytes() + general.automaton.heap_bytes()
            }
        };
        let Matcher { analysis, program, .. } = &self.matcher;
        strategy + self.bounds.heap_bytes() + analysis.heap_bytes() + program.heap_bytes()
    }
}
