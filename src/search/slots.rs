//! The positions that a match records.

use std::ops::{Deref, DerefMut};

/// Group n starts at slot 2n and ends at the next. A group that took no part has neither set; a
/// position capture has only its start.
#[derive(Clone, Debug)]
pub(crate) struct Slots {
    few: [usize; Self::FEW],
    /// Used instead, if there are more.
    many: Option<Box<[usize]>>,
}

impl Slots {
    pub const UNSET: usize = usize::MAX;

    /// The match and ten groups need no allocation.
    pub const FEW: usize = 24;

    /// At least `count` slots.
    #[inline(always)]
    pub fn new(count: usize) -> Self {
        let many = (count > Self::FEW).then(|| Self::many(count));
        Self { few: [Self::UNSET; Self::FEW], many }
    }

    #[cold]
    fn many(count: usize) -> Box<[usize]> {
        vec![Self::UNSET; count].into()
    }
}

/// Where a search writes positions: to one of the two, or to neither if no one wants the groups.
#[derive(Default)]
pub(crate) struct Marks<'a> {
    /// For a text under 4 GiB and a program that only marks: what the caller keeps, as it is.
    pub narrow: &'a mut [u32],
    pub slots: &'a mut [usize],
}

impl<'a> Marks<'a> {
    #[inline(always)]
    pub fn wide(slots: &'a mut [usize]) -> Self {
        Self { narrow: &mut [], slots }
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, at: usize) {
        if let Some(narrow) = self.narrow.get_mut(slot) {
            *narrow = at as u32;
        } else if let Some(wide) = self.slots.get_mut(slot) {
            *wide = at;
        }
    }

    #[inline(always)]
    pub fn reborrow(&mut self) -> Marks<'_> {
        Marks { narrow: self.narrow, slots: self.slots }
    }
}

impl Deref for Slots {
    type Target = [usize];

    #[inline(always)]
    fn deref(&self) -> &[usize] {
        self.many.as_deref().unwrap_or(&self.few)
    }
}

impl DerefMut for Slots {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [usize] {
        self.many.as_deref_mut().unwrap_or(&mut self.few)
    }
}
