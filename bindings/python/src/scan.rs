//! All the matches in one text. They are found in batches, so that the GIL is let go, and signals
//! are looked at, once for many.

use std::collections::VecDeque;

use aardio_pattern::hosting::SetCursor;
use aardio_pattern::{Cursor, Error};
use pyo3::prelude::*;

use crate::found::Found;
use crate::watch;

/// The groups in a batch, at most.
const LARGEST_BATCH: usize = 1 << 13;

#[expect(clippy::large_enum_variant, reason = "a pattern's scan should allocate nothing")]
pub enum Source {
    Pattern(Cursor),
    Set(Box<SetCursor>),
}

impl From<Cursor> for Source {
    #[inline]
    fn from(cursor: Cursor) -> Self {
        Self::Pattern(cursor)
    }
}

pub struct Scan {
    cursor: Source,
    /// The most groups of a match, with the whole.
    groups: usize,
    batch: VecDeque<Found>,
    batch_size: usize,
    /// The matches that are still wanted; 0 once there are no more.
    wanted: usize,
    at: usize,
    /// It comes after the matches that were found before it.
    failure: Option<PyErr>,
}

impl Scan {
    /// For a caller who will take `wanted` matches, if there are so many.
    #[inline]
    pub fn eager(cursor: impl Into<Source>, groups: usize, wanted: usize) -> Self {
        let (cursor, batch) = (cursor.into(), VecDeque::new());
        Self { cursor, groups, batch, batch_size: usize::MAX, wanted, at: 0, failure: None }
    }

    /// For one who may stop at any match.
    #[inline]
    pub fn lazy(cursor: impl Into<Source>, groups: usize) -> Self {
        Self { batch_size: 1, ..Self::eager(cursor, groups, usize::MAX) }
    }

    /// The text must be steady.
    #[inline]
    pub fn next(&mut self, py: Python, text: &[u8]) -> PyResult<Option<Found>> {
        if self.batch.is_empty() && self.wanted > 0 {
            self.refill(py, text);
        }
        match self.batch.pop_front() {
            None => self.failure.take().map_or(Ok(None), Err),
            found => Ok(found),
        }
    }

    fn refill(&mut self, py: Python, text: &[u8]) {
        let size = self.batch_size.min(self.wanted).min(LARGEST_BATCH.div_ceil(self.groups));
        self.batch_size = 4 * size;
        let Self { cursor, groups, batch, wanted, at, .. } = self;
        let outcome = watch::run(py, text.len().saturating_sub(*at), || {
            while batch.len() < size && *wanted > 0 {
                let found = step(cursor, *groups, text)?;
                *wanted = if found.is_some() { *wanted - 1 } else { 0 };
                batch.extend(found);
            }
            Ok(())
        });
        *at = batch.back().map_or(*at, |last| last.whole().end);
        let outcome = outcome.and_then(|()| if size > 64 { py.check_signals() } else { Ok(()) });
        if let Err(failure) = outcome {
            // What a signal raised must not wait, or a loop that ends early would lose it.
            if !failure.is_instance_of::<crate::errors::BudgetExceeded>(py) {
                self.batch.clear();
            }
            (self.failure, self.wanted) = (Some(failure), 0);
        }
    }
}

#[inline(always)]
fn step(cursor: &mut Source, groups: usize, text: &[u8]) -> Result<Option<Found>, Error> {
    Ok(match cursor {
        Source::Pattern(cursor) if groups == 1 => cursor.next_match(text)?.map(Found::of_match),
        Source::Pattern(cursor) => cursor.next_captures(text)?.as_ref().map(Found::of_captures),
        Source::Set(cursor) => cursor.next_captures(text)?.map(Found::in_set),
    })
}
