//! An iteration over a set's matches that borrows nothing between its steps.

use super::PatternSet;
use super::leftmost::Leftmost;
use crate::api::{Budget, Captures};
use crate::error::{Error, ErrorKind};

/// What a [`Cursor`](crate::Cursor) is to a pattern.
pub struct SetCursor {
    set: PatternSet,
    budget: Budget,
    start: usize,
    /// With the length of the text.
    begun: Option<(usize, Leftmost)>,
}

impl SetCursor {
    /// One budget serves the whole iteration.
    pub fn new(set: &PatternSet, budget: &Budget, start: usize) -> Self {
        Self { set: set.clone(), budget: budget.clone(), start, begun: None }
    }

    /// The next match, with the index of its pattern. Each call must be given the same text.
    pub fn next_captures<'h>(
        &mut self,
        text: &'h [u8],
    ) -> Result<Option<(usize, Captures<'h>)>, Error> {
        let Self { set: PatternSet(set), budget, start, begun } = self;
        let (len, leftmost) = begun.get_or_insert_with(|| {
            let allowance = budget.allowance(text.len());
            (text.len(), Leftmost::new(set, text, *start, allowance, budget.flag()))
        });
        if *len != text.len() {
            leftmost.halt(ErrorKind::TextChanged);
        }
        let found = leftmost.next_captures(set, text, budget.flag());
        leftmost.verdict(found)
    }
}
