//! Sets of units, and their arithmetic.

use crate::text::ByteSet;

pub(super) type Ranges = [(u32, u32)];

/// Inclusive ranges of units, which may overlap and come in any order.
#[derive(Clone, Default)]
pub(super) struct Class(pub Vec<(u32, u32)>);

impl Class {
    pub fn of(ranges: &Ranges) -> Self {
        Self(ranges.into())
    }

    /// The units up to `last_unit` that it lacks, in order.
    pub fn complement(mut self, last_unit: u32) -> Self {
        // This sort is quick on a few sorted stretches, which is what properties give.
        self.0.sort();
        let (mut gaps, mut next) = (Vec::new(), 0);
        for (first, last) in self.0.into_iter().chain([(last_unit + 1, last_unit)]) {
            if next < first {
                gaps.push((next, first - 1));
            }
            next = next.max(last + 1);
        }
        Self(gaps)
    }

    /// The same units, in ranges that are sorted and do not touch.
    pub fn merged(self) -> Self {
        self.complement(char::MAX.into()).complement(char::MAX.into())
    }

    /// Its members up to `last_byte`.
    pub fn bytes(&self, last_byte: u8) -> ByteSet {
        let last_byte = u32::from(last_byte);
        let low = self.0.iter().filter(|&&(first, _)| first <= last_byte);
        low.fold(ByteSet::EMPTY, |set, &(first, last)| {
            set.with(first as u8, last.min(last_byte) as u8)
        })
    }

    pub fn beyond_ascii(&self) -> Vec<(u32, u32)> {
        let wide = self.0.iter().filter(|&&(_, last)| last >= 0x80);
        wide.map(|&(first, last)| (first.max(0x80), last)).collect()
    }
}
