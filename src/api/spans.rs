//! Where [`Captures`](super::Captures) keeps its groups.

use crate::search::{FirstTry, Slots};

/// The number of groups, and the slots. One that is not set lies past the text's end.
#[derive(Clone)]
pub(super) enum Spans {
    /// With 32 bits each, a `Captures` is 128 bytes, and is moved by a few vector copies.
    Few(u32, [u32; Slots::FEW]),
    Many(u32, Box<[u32; FirstTry::MARKS]>),
    Wide(u32, Box<[usize]>),
}

impl Spans {
    #[inline(always)]
    pub fn groups(&self) -> usize {
        let (Self::Few(groups, _) | Self::Many(groups, _) | Self::Wide(groups, _)) = self;
        *groups as usize
    }

    /// Drops all groups but so many.
    #[inline(always)]
    pub fn keep(&mut self, count: usize) {
        let (Self::Few(groups, _) | Self::Many(groups, _) | Self::Wide(groups, _)) = self;
        *groups = count as u32;
    }

    #[inline(always)]
    pub fn get(&self, group: usize) -> Option<[usize; 2]> {
        (group <= self.groups()).then_some(())?;
        let narrow = match self {
            Self::Few(_, slots) => pair(slots, group),
            Self::Many(_, slots) => pair(&slots[..], group),
            Self::Wide(_, slots) => return pair(slots, group),
        };
        narrow.map(|[start, end]| [start as usize, end as usize])
    }
}

#[inline(always)]
fn pair<T: Copy>(slots: &[T], group: usize) -> Option<[T; 2]> {
    slots.get(2 * group..)?.first_chunk().copied()
}
