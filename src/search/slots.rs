//! The positions that a match records.

use std::ops::{Deref, DerefMut};

/// Group n starts at slot 2n and ends at the next. A group that took no part has neither set; a
/// position capture has only its start.
#[derive(Clone, Debug)]
pub(crate) enum Slots {
    Few([usize; Self::FEW]),
    Many(Box<[usize]>),
}

impl Slots {
    pub const UNSET: usize = usize::MAX;

    /// The match and eleven groups need no allocation.
    const FEW: usize = 24;

    /// At least `count` slots.
    #[inline(always)]
    pub fn new(count: usize) -> Self {
        if count <= Self::FEW {
            Self::Few([Self::UNSET; Self::FEW])
        } else {
            Self::Many(vec![Self::UNSET; count].into())
        }
    }
}

impl Deref for Slots {
    type Target = [usize];

    #[inline(always)]
    fn deref(&self) -> &[usize] {
        match self {
            Self::Few(slots) => slots,
            Self::Many(slots) => slots,
        }
    }
}

impl DerefMut for Slots {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [usize] {
        match self {
            Self::Few(slots) => slots,
            Self::Many(slots) => slots,
        }
    }
}
