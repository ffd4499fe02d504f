//! A scanner's test for a short text: one padded load, no loop and no state.

use super::block::WORD;
use super::{Column, Level, Simd, members, with_simd};
use crate::text::ByteSet;

/// One to three columns, all of which a match must have in the text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShortTest {
    sets: [ByteSet; 3],
    /// Counted from the earliest of them.
    offsets: [u8; 3],
    count: u8,
    /// The places whose columns all lie in one load.
    places: u8,
    level: Level,
}

impl ShortTest {
    /// The test, and the offset of its earliest column.
    pub fn new(
        columns: impl Iterator<Item = Column> + Clone,
        level: Level,
    ) -> Option<(Self, isize)> {
        let columns = columns.take(3);
        let earliest = columns.clone().map(|column| column.offset).min()?;
        let mut test =
            Self { sets: [ByteSet::ALL; 3], offsets: [0; 3], count: 0, places: WORD as u8, level };
        for (index, Column { offset, set }) in columns.enumerate() {
            (test.sets[index], test.offsets[index]) = (set, (offset - earliest) as u8);
            (test.count, test.places) =
                (test.count + 1, test.places.min(WORD as u8 - test.offsets[index]));
        }
        Some((test, earliest))
    }

    /// A place, and a bit for the first ones from there that have all the columns, if any has.
    /// They may lie past the text's end, as zeros follow that.
    #[inline(always)]
    pub fn first(&self, text: &[u8]) -> (usize, u64) {
        match self.word(text) {
            0 if text.len() > WORD => self.first_later(text),
            passed => (0, passed),
        }
    }

    #[inline(never)]
    fn first_later(&self, text: &[u8]) -> (usize, u64) {
        let (mut at, mut passed) = (0, 0);
        while at + WORD < text.len() && passed == 0 {
            at = (at + usize::from(self.places)).min(text.len() - WORD);
            passed = self.word(&text[at..]);
        }
        (at, passed)
    }

    #[inline(always)]
    fn word(&self, text: &[u8]) -> u64 {
        with_simd!(self.level, |simd| self.test(simd, text))
    }

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, text: &[u8]) -> u64 {
        let vectors: [_; 2] = simd.load_padded(text);
        let mut passed = members(simd, &self.sets[0], &vectors) >> self.offsets[0];
        if self.count > 1 {
            passed &= members(simd, &self.sets[1], &vectors) >> self.offsets[1];
            if self.count > 2 {
                passed &= members(simd, &self.sets[2], &vectors) >> self.offsets[2];
            }
        }
        passed
    }
}
