//! Tests places near a text's ends, where whole vectors cannot be loaded.

use super::block::WORD;
use super::column::Lane;
use super::{Simd, members};
use crate::text::ByteSet;

/// Up to three columns, tested on one padded load.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    sets: [ByteSet; Self::MOST],
    /// Counted from `behind` bytes before the place.
    offsets: [u8; Self::MOST],
    count: u8,
    behind: u8,
    /// The places whose columns all lie in one load.
    places: u8,
}

impl Edge {
    const MOST: usize = 3;

    pub fn new(lanes: &[Lane], behind: usize) -> Self {
        let lanes = &lanes[..lanes.len().min(Self::MOST)];
        let lane = |index| lanes.get(index).unwrap_or(&Lane::ANY);
        let furthest = lanes.iter().map(|lane| lane.offset).max().unwrap_or(0);
        Self {
            sets: std::array::from_fn(|index| lane(index).set),
            offsets: std::array::from_fn(|index| lane(index).offset),
            count: lanes.len() as u8,
            behind: behind as u8,
            places: WORD as u8 - furthest,
        }
    }

    /// A bit for each place from `start` that passes, and how many of the bits to rely on. What
    /// lies outside the text passes.
    #[inline(always)]
    pub fn word<S: Simd>(&self, simd: S, text: &[u8], start: usize) -> (u64, usize) {
        let base = start.saturating_sub(self.behind.into());
        let rest = text.get(base..).unwrap_or_default();
        let vectors: [_; 2] = simd.load_padded(rest);
        let in_text = if rest.len() < WORD { (1 << rest.len()) - 1 } else { u64::MAX };
        let missing = usize::from(self.behind) - (start - base);
        let mut failed = 0;
        for (set, offset) in self.sets.iter().zip(self.offsets).take(self.count.into()) {
            failed |= (in_text & !members(simd, set, &vectors)) << missing >> offset;
        }
        (!failed, if rest.len() + missing <= WORD { WORD } else { self.places.into() })
    }
}
