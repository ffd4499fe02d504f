//! The matches of a chain of patterns, each inside a match of the one before.

use std::ops::Range;

use super::argument::Job;
use super::step::Step;
use crate::{Captures, Cursor, Error};

/// The part of a match that the next pattern searches. A regular expression's group can lie outside
/// the match, in a lookaround; only what is inside counts.
pub(super) fn narrowed(found: &Captures) -> Range<usize> {
    let whole = found.whole();
    let inside = |at: usize| at.clamp(whole.start(), whole.end());
    let value = found.get(found.first_value()).map_or(0..0, |value| value.range());
    inside(value.start)..inside(value.end)
}

/// Walks the matches of a chain depth first, without recursing. It gives the last pattern's
/// matches, and drops the bytes of the others' that are before or after their first values.
pub(super) struct Chain {
    jobs: Vec<Job>,
    /// One for each pattern that is at work.
    levels: Vec<Level>,
}

struct Level {
    cursor: Cursor,
    /// What it searches: the first value of a match one level out.
    part: Range<usize>,
    /// Where that match ends.
    outer_end: usize,
}

impl Chain {
    pub fn new(jobs: Vec<Job>, text_len: usize) -> Self {
        let level =
            |job: &Job| Level { cursor: job.cursor(0), part: 0..text_len, outer_end: text_len };
        Self { levels: jobs.first().map(level).into_iter().collect(), jobs }
    }

    /// It must have one.
    pub fn last_job(&self) -> &Job {
        &self.jobs[self.jobs.len() - 1]
    }

    #[inline]
    pub fn step<'t>(&mut self, text: &'t [u8]) -> Result<Option<Step<'t>>, Error> {
        let depth = self.levels.len();
        let Some(level) = self.levels.last_mut() else { return Ok(None) };
        let (offset, counts) = (level.part.start, depth == 1);
        let Some(found) = level.cursor.next_captures(&text[level.part.clone()])? else {
            self.jobs[depth - 1].retire(&level.cursor);
            let after = level.part.end..level.outer_end;
            self.levels.pop();
            return Ok((depth > 1).then_some(Step::Drop { span: after, counts: false }));
        };
        let Some(next) = self.jobs.get(depth) else {
            return Ok(Some(Step::Match { found, offset, counts }));
        };
        let (whole, value) = (found.whole(), narrowed(&found));
        let part = offset + value.start..offset + value.end;
        let before = offset + whole.start()..part.start;
        self.levels.push(Level { cursor: next.cursor(0), part, outer_end: offset + whole.end() });
        Ok(Some(Step::Drop { span: before, counts }))
    }
}
