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

    /// No earlier place has all the columns. It may lie past the text's end, as zeros follow that.
    #[inline(always)]
    pub fn first(&self, text: &[u8]) -> Option<usize> {
        let passed = self.word(text);
        if passed != 0 {
            return Some(passed.trailing_zeros() as usize);
        }
        (text.len() > WORD).then(|| self.first_later(text))?
    }

    #[inline(never)]
    fn first_later(&self, text: &[u8]) -> Option<usize> {
        let mut at = 0;
        while at + WORD < text.len() {
            at = (at + usize::from(self.places)).min(text.len() - WORD);
            if let passed @ 1.. = self.word(&text[at..]) {
                return Some(at + passed.trailing_zeros() as usize);
            }
        }
        None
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
