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

/// Where a search writes positions.
pub(crate) enum Marks<'a> {
    /// No one wants the groups.
    Nowhere,
    /// For a text under 4 GiB and a program that never reads them: what the caller keeps, as it is.
    Narrow(&'a mut [u32; Slots::FEW]),
    Wide(&'a mut Slots),
}

impl Marks<'_> {
    #[inline(always)]
    pub fn get(&self, slot: usize) -> usize {
        match self {
            Self::Wide(slots) => slots[slot],
            Self::Narrow(slots) if slots[slot] != u32::MAX => slots[slot] as usize,
            _ => Slots::UNSET,
        }
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, at: usize) {
        match self {
            Self::Narrow(slots) => slots[slot] = at as u32,
            Self::Wide(slots) => slots[slot] = at,
            Self::Nowhere => {}
        }
    }

    pub fn clear(&mut self) {
        match self {
            Self::Narrow(slots) => slots.fill(u32::MAX),
            Self::Wide(slots) => slots.fill(Slots::UNSET),
            Self::Nowhere => {}
        }
    }

    #[inline(always)]
    pub fn reborrow(&mut self) -> Marks<'_> {
        match self {
            Self::Nowhere => Marks::Nowhere,
            Self::Narrow(slots) => Marks::Narrow(slots),
            Self::Wide(slots) => Marks::Wide(slots),
        }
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
