//! A look at a text before any state is set up. Scripts mostly try a small pattern on a line that
//! lacks it, and that should cost a few vector loads.

use super::general::Anchor;
use super::{Engine, Found, Strategy};
use crate::search::{Allowance, Starts};
use crate::simd::{Level, ShortTest};
use crate::tuning::Shortcut;

/// The test of a short text for a place that every match has.
#[derive(Debug)]
pub(super) struct Glance {
    test: ShortTest,
    /// The least that a match consumes before the test's first column.
    before: usize,
    /// It consumes exactly that.
    is_fixed: bool,
    /// The test is nearly as good as its scanner's, so that all the places that pass are worth a try.
    is_sharp: bool,
    /// For the main prefilter: how far the test's first column is from its place.
    offset: Option<isize>,
}

/// A longer text is scanned in ways that cost more to set up.
const LONGEST: usize = 256;

/// A glance is not charged, so a smaller budget does not get one.
const LEAST_STEPS: u64 = 64;

impl Glance {
    pub fn new(strategy: &Strategy, min_len: usize, level: Level) -> Option<Self> {
        let (scanner, before, after, is_fixed) = match strategy {
            Strategy::Literal(literal) => (&literal.scanner, 0, min_len, true),
            Strategy::Runs(runs) => (&runs.scanner, 0, min_len, true),
            Strategy::General(general) => {
                let place = general.rarest_place()?;
                (&place.scanner, place.before, place.after, place.reverse.is_none())
            }
        };
        let consumed = -(before.min(LONGEST) as isize)..after.min(LONGEST) as isize;
        let columns = scanner.columns().filter(|column| consumed.contains(&column.offset));
        let (test, earliest) = ShortTest::new(columns, level)?;
        let is_main =
            matches!(strategy, Strategy::General(general) if general.plan.required.is_none());
        let offset = is_main.then_some(earliest);
        Some(Self {
            test,
            before: before.checked_add_signed(earliest)?,
            is_fixed,
            is_sharp: !scanner.tells_alternatives_apart(),
            offset,
        })
    }
}

impl Engine {
    /// `None` if the text has no match from `from` on. Otherwise none starts before the base of
    /// these starts, which are the first that are worth trying, if it could tell.
    #[inline(always)]
    pub fn glance(&self, text: &[u8], from: usize, allowance: Allowance) -> Option<Starts> {
        let rest = text.get(from..).filter(|rest| self.bounds.admit(rest))?;
        let is_short = rest.len() <= LONGEST && allowance.steps >= LEAST_STEPS;
        let mut place = None;
        if let Some(glance) = self.glance.as_ref().filter(|_| is_short) {
            let (distance, bits) = glance.test.first(rest.get(glance.before..)?);
            let passed = Starts { base: from + distance, bits };
            let first = passed.first()?;
            if glance.is_fixed {
                self.bounds.fit(text, first).then_some(())?;
                let starts = passed.from(first).before(self.bounds.starts_end(text));
                return Some(if glance.is_sharp {
                    starts
                } else {
                    Starts { base: first, bits: 0 }
                });
            }
            let column = first + glance.before;
            place = glance.offset.map(|offset| text.len().min(column.wrapping_add_signed(-offset)));
        }
        if self.anchor.is_some() {
            return Anchor::allows(self.anchor, from, from).then_some(Starts::one(from));
        }
        match &self.strategy {
            Strategy::General(general)
                if is_short && self.matcher.tuning.allows(Shortcut::Glance) =>
            {
                let base =
                    general.plan.earliest_start(self.matcher.tuning.level, text, from, place);
                Some(Starts { base, bits: 0 })
            }
            _ => Some(Starts { base: from, bits: 0 }),
        }
    }

    /// Whether [`Self::glance_on`] tells which starts of this text are worth a try.
    #[inline(always)]
    pub(super) fn can_glance_on(&self, text: &[u8]) -> bool {
        let is_exact = |glance: &Glance| glance.is_sharp && glance.is_fixed;
        text.len() <= LONGEST && self.anchor.is_none() && self.glance.as_ref().is_some_and(is_exact)
    }

    /// Another glance, at what is left of a short text.
    #[inline(never)]
    pub(super) fn glance_on(&self, text: &[u8], from: usize) -> Option<Starts> {
        self.glance(text, from, Allowance::UNLIMITED)
    }

    /// The match at the first of these starts, if it has one and the pattern needs no matcher.
    #[inline(always)]
    pub fn confirm(&self, text: &[u8], starts: Starts) -> Option<Found> {
        let end = match &self.strategy {
            Strategy::Literal(literal) => literal.end_at(text, starts.first()?),
            Strategy::Runs(runs) => runs.end_at(self.matcher.tuning.level, text, starts.first()?),
            Strategy::General(_) => None,
        }?;
        Some(Found::new(starts.first()?..end))
    }
}
