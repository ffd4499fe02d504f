//! The matches of several patterns as one sequence: the leftmost, then the first given.

use aardio_pattern::{Budget, Captures, Cursor, Error, Pattern};

/// One of several patterns.
pub struct Alternative {
    pub pattern: Pattern,
    /// The same from the middle of a text, where `^` must not hold; `None` if it cannot match there.
    pub resumed: Option<Pattern>,
}

/// Each pattern has one iteration, whose next match waits until it is the leftmost. Only a match
/// that another overlaps makes its pattern start again.
pub struct Merge<'p, 'h> {
    text: &'h [u8],
    lanes: Vec<Lane<'p, 'h>>,
    /// The end of the last match, and whether that was empty.
    at: usize,
    was_empty: bool,
}

struct Lane<'p, 'h> {
    resumed: Option<&'p Pattern>,
    /// `None` once there are no more matches.
    cursor: Option<Cursor>,
    waiting: Option<Captures<'h>>,
    /// All of a lane's iterations share one budget, so that starting again cannot go quadratic.
    steps_left: u64,
}

impl<'p, 'h> Merge<'p, 'h> {
    pub fn new(alternatives: &'p [Alternative], text: &'h [u8]) -> Self {
        let lane = |alternative: &'p Alternative| Lane {
            resumed: alternative.resumed.as_ref(),
            cursor: Some(Cursor::new(&alternative.pattern)),
            waiting: None,
            // What `Budget::new` allows.
            steps_left: 10_000_000 + 1_000 * text.len() as u64,
        };
        Self { text, lanes: alternatives.iter().map(lane).collect(), at: 0, was_empty: false }
    }

    /// The next match, and the index of its pattern.
    pub fn next_match(&mut self) -> Result<Option<(usize, Captures<'h>)>, Error> {
        let mut leftmost: Option<(usize, usize)> = None;
        for (index, lane) in self.lanes.iter_mut().enumerate() {
            let Some(start) = lane.next_start(self.text, self.at, self.was_empty)? else {
                continue;
            };
            if leftmost.is_none_or(|(_, best)| start < best) {
                leftmost = Some((index, start));
            }
            if start == self.at {
                break;
            }
        }
        Ok(leftmost.and_then(|(index, _)| {
            let found = self.lanes[index].waiting.take()?;
            (self.at, self.was_empty) = (found.whole().end(), found.whole().range().is_empty());
            Some((index, found))
        }))
    }
}

impl<'h> Lane<'_, 'h> {
    /// Leaves its first match from `at` on waiting, and says where that starts.
    fn next_start(
        &mut self,
        text: &'h [u8],
        at: usize,
        was_empty: bool,
    ) -> Result<Option<usize>, Error> {
        while let Some(cursor) = &mut self.cursor {
            if self.waiting.is_none() {
                self.waiting = cursor.next_captures(text)?;
            }
            match self.waiting.as_ref().map(|found| found.whole().range()) {
                None => self.cursor = None,
                Some(span) if was_empty && span == (at..at) => self.waiting = None,
                Some(span) if span.start >= at => return Ok(Some(span.start)),
                // The iteration goes on from before `at`, and so misses nothing.
                Some(span) if span.end <= at => self.waiting = None,
                Some(_) => {
                    self.steps_left = self.steps_left.saturating_sub(cursor.steps());
                    let budget = Budget::new().steps(self.steps_left);
                    let resume =
                        |pattern| Cursor::new(pattern).with_budget(&budget).starting_at(at);
                    (self.cursor, self.waiting) = (self.resumed.map(resume), None);
                }
            }
        }
        Ok(None)
    }
}
