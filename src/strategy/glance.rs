//! A look at a text before any state is set up. Scripts mostly try a small pattern on a line that
//! lacks it, and that should cost a few vector loads.

use super::{Engine, Found, Strategy};
use crate::search::Allowance;
use crate::simd::{Level, ShortTest};

/// What a glance leaves open: no match starts before `from`.
#[derive(Clone, Copy)]
pub(crate) struct Opening {
    pub from: usize,
    /// That start passed the test, and is worth trying at once.
    pub is_candidate: bool,
}

/// The test of a short text for a place that every match has.
#[derive(Debug)]
pub(super) struct Glance {
    test: ShortTest,
    /// The least that a match consumes before the test's first column.
    before: usize,
    /// It consumes exactly that.
    is_fixed: bool,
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
        Some(Self { test, before: before.checked_add_signed(earliest)?, is_fixed })
    }
}

impl Engine {
    /// `None` if the text has no match from `from` on.
    #[inline(always)]
    pub fn glance(&self, text: &[u8], from: usize, allowance: Allowance) -> Option<Opening> {
        let rest = text.get(from..).filter(|rest| self.bounds.admit(rest))?;
        if let Some(glance) =
            self.glance.as_ref().filter(|_| rest.len() <= LONGEST && allowance.steps >= LEAST_STEPS)
        {
            let distance = glance.test.first(rest.get(glance.before..)?)?;
            if glance.is_fixed {
                return self
                    .bounds
                    .fit(text, from + distance)
                    .then_some(Opening { from: from + distance, is_candidate: true });
            }
        }
        Some(Opening { from, is_candidate: false })
    }

    /// The match at the opening, if it has one and the pattern needs no matcher.
    #[inline(always)]
    pub fn confirm(&self, text: &[u8], Opening { from, is_candidate }: Opening) -> Option<Found> {
        let level = self.matcher.tuning.level;
        let end = match &self.strategy {
            Strategy::Literal(literal) if is_candidate => literal.end_at(text, from),
            Strategy::Runs(runs) if is_candidate => runs.end_at(level, text, from),
            _ => None,
        };
        Some(Found::new(from..end?))
    }
}
