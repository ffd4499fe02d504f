//! Where [`Captures`](super::Captures) keeps its groups.

use crate::search::Slots;

/// The number of groups, and the slots. One that is not set lies past the text's end.
#[derive(Clone)]
pub(super) enum Spans {
    /// With 32 bits each, a `Captures` is 128 bytes, and is moved by a few vector copies.
    Few(u32, [u32; Slots::FEW]),
    /// Twice as many fit where the text is short.
    Narrow(u32, [u16; Self::NARROW]),
    Wide(u32, Box<[usize]>),
}

impl Spans {
    pub const NARROW: usize = 2 * Slots::FEW;

    #[inline(always)]
    pub fn groups(&self) -> usize {
        let (Self::Few(groups, _) | Self::Narrow(groups, _) | Self::Wide(groups, _)) = self;
        *groups as usize
    }

    /// The slots, in the usual case.
    #[inline(always)]
    pub fn few(&self) -> &[u32] {
        if let Self::Few(_, slots) = self { slots } else { &[] }
    }

    /// Drops all groups but so many.
    #[inline(always)]
    pub fn keep(&mut self, count: usize) {
        let (Self::Few(groups, _) | Self::Narrow(groups, _) | Self::Wide(groups, _)) = self;
        *groups = count as u32;
    }

    #[inline(always)]
    pub fn get(&self, group: usize) -> Option<[usize; 2]> {
        (group <= self.groups()).then_some(())?;
        match self {
            Self::Few(_, slots) => Some(pair(slots, group)?.map(|slot| slot as usize)),
            Self::Narrow(_, slots) => Some(pair(slots, group)?.map(usize::from)),
            Self::Wide(_, slots) => pair(slots, group),
        }
    }
}

#[inline(always)]
fn pair<T: Copy>(slots: &[T], group: usize) -> Option<[T; 2]> {
    slots.get(2 * group..)?.first_chunk().copied()
}
