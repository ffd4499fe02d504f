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

    /// The match and eleven groups need no allocation.
    pub const FEW: usize = 24;

    /// At least `count` slots.
    #[inline(always)]
    pub fn new(count: usize) -> Self {
        let many = (count > Self::FEW).then(|| Self::many(count));
        Self { few: [Self::UNSET; Self::FEW], many }
    }

    #[cold]
    pub fn many(count: usize) -> Box<[usize]> {
        vec![Self::UNSET; count].into()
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
