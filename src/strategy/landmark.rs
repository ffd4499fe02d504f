//! A place inside every match that is easier to find than its start.

use super::probes::{ATTEMPT, Choice};
use crate::analysis::{Analysis, Columns, Retreat};
use crate::simd::{Block, Sieve, with_simd};
use crate::tuning::{Shortcut, Tuning};

/// The start of one item of the spine.
#[derive(Clone, Debug)]
pub(crate) struct Landmark {
    pub(super) sieve: Sieve,
    /// The kind of sieve.
    pub(super) shortcut: Shortcut,
    /// The least that a match consumes before it, and after.
    pub(super) before: usize,
    pub(super) after: usize,
    /// The way back from it to the earliest start.
    pub(super) retreat: Option<Retreat>,
}

impl Landmark {
    /// Looking at more would make compiling slow, and rarely pays.
    const MOST_CONSIDERED: usize = 6;

    /// The best landmark after the start, if it beats `rival` cycles for each byte of text.
    pub(super) fn inside(analysis: &Analysis, tuning: &Tuning, rival: f32) -> Option<Self> {
        Self::best(analysis, tuning, rival, false)
    }

    /// The best landmark, the start included, whose sieve reads only bytes of the match. It holds
    /// for a match in any slice of a text, such as a line.
    pub fn within_match(analysis: &Analysis, tuning: &Tuning) -> Option<Self> {
        Self::best(analysis, tuning, f32::INFINITY, true)
    }

    fn best(
        analysis: &Analysis,
        tuning: &Tuning,
        mut least_cost: f32,
        within_match: bool,
    ) -> Option<Self> {
        let Analysis { spine, facts, .. } = analysis;
        // After an item of fixed width, the columns are those of the place before it.
        let is_new = |&index: &usize| match index.checked_sub(1) {
            Some(before) => facts[spine[before]].min_len != facts[spine[before]].max_len,
            None => within_match,
        };
        let least = |items: &[usize]| {
            items.iter().fold(0, |sum: usize, &item| sum.saturating_add(facts[item].min_len))
        };
        let mut best = None;
        for index in (0..spine.len()).filter(is_new).take(Self::MOST_CONSIDERED) {
            let (before, after) = (least(&spine[..index]), least(&spine[index..]));
            let offsets = if within_match {
                -(before.min(64) as isize)..after.min(64) as isize
            } else {
                -64..64
            };
            let choice =
                Choice::best(analysis, &Columns::before_item(analysis, index), offsets, tuning);
            // Each find also costs the walk back.
            if let Some(choice) = choice.filter(|choice| choice.cost(3.0 * ATTEMPT) < least_cost) {
                least_cost = choice.cost(3.0 * ATTEMPT);
                best = Some((choice, index, before, after));
            }
        }
        best.map(|(Choice { sieve, shortcut, .. }, index, before, after)| Self {
            sieve,
            shortcut,
            before,
            after,
            retreat: Retreat::over(analysis, &spine[..index]),
        })
    }

    /// The first place where a match that starts at `from` or later can have the landmark.
    pub fn find(&self, tuning: &Tuning, text: &[u8], from: usize) -> Option<usize> {
        let from = from.checked_add(self.before).filter(|&from| from <= text.len())?;
        let found = with_simd!(tuning.level, |simd| self.sieve.next_strictly(
            simd,
            text,
            from,
            &mut Block::default()
        ));
        (found <= text.len().checked_sub(self.after)?).then_some(found)
    }
}
