//! A match as plain offsets, which need no GIL and borrow no text.

use std::ops::Range;

use aardio_pattern::hosting::{self, UNSET};
use aardio_pattern::{Captures, Match};
use pyo3::prelude::*;
use smallvec::SmallVec;

use crate::text::Text;

/// It is kept small, as moving it is much of what a short search costs.
pub struct Found {
    pub start: usize,
    pub end: usize,
    /// From group 1 on, as [`hosting::slots`] gives them.
    pub groups: SmallVec<[[usize; 2]; 2]>,
    /// Which pattern of a set matched.
    pub index: usize,
}

impl Found {
    #[inline(always)]
    pub fn of_match(found: Match) -> Self {
        Self { start: found.start(), end: found.end(), groups: SmallVec::new(), index: 0 }
    }

    #[inline(always)]
    pub fn of_captures(found: &Captures) -> Self {
        let slots = |group| hosting::slots(found, group);
        let groups = match found.len() - 1 {
            few @ ..=2 => SmallVec::from_buf_and_len([slots(1), slots(2)], few),
            many => SmallVec::from_vec((1..=many).map(slots).collect()),
        };
        Self { groups, ..Self::of_match(found.whole()) }
    }

    #[inline(always)]
    pub fn in_set((index, found): (usize, Captures)) -> Self {
        Self { index, ..Self::of_captures(&found) }
    }

    #[inline(always)]
    pub fn whole(&self) -> Range<usize> {
        self.start..self.end
    }

    /// `None` if the group took no part. A position is empty.
    #[inline(always)]
    pub fn span(&self, group: usize) -> Option<Range<usize>> {
        self.bounds(group).map(|(start, end)| start..end.unwrap_or(start))
    }

    /// As for [`hosting::Groups`].
    #[inline(always)]
    pub fn bounds(&self, group: usize) -> Option<(usize, Option<usize>)> {
        let [start, end] = group.checked_sub(1).map_or([self.start, self.end], |i| self.groups[i]);
        (start != UNSET).then_some((start, (end != UNSET).then_some(end)))
    }

    #[inline(always)]
    pub fn text<'py>(
        &self,
        text: &Text<'_, 'py>,
        group: usize,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        match self.span(group) {
            Some(span) => text.slice(span).map(Some),
            None => Ok(None),
        }
    }
}
