//! A scanner's test for a short text: a few loads, and no state.

use super::block::WORD;
use super::{Column, LANES, Level, Simd, members, with_simd};
use crate::text::ByteSet;

/// One to three columns, all of which a match must have in the text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShortTest {
    sets: [ByteSet; 3],
    /// If each set is one byte, in one case or both: that byte, and the bit in which it may differ.
    bytes: Option<[(u8, u8); 3]>,
    /// Counted from the earliest of them.
    offsets: [u8; 3],
    count: u8,
    /// The last offset.
    width: u8,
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
        let (mut all, count) = ([columns.clone().next()?; 3], columns.clone().count() as u8);
        all.iter_mut().zip(columns).for_each(|(place, column)| *place = column);
        let offsets = all.map(|column| (column.offset - earliest) as u8);
        let byte = |Column { set, .. }: Column| {
            let ignored = if set.len() == 2 { 0x20 } else { 0 };
            Some((set.only_ignoring_case()? | ignored, ignored))
        };
        let bytes = (|| Some([byte(all[0])?, byte(all[1])?, byte(all[2])?]))();
        let (sets, width) = (all.map(|column| column.set), offsets.into_iter().max()?);
        Some((Self { sets, bytes, offsets, count, width, level }, earliest))
    }

    /// A place, and a bit for the first ones from there that have all the columns, if any has.
    /// They may lie past the text's end, as zeros follow that.
    #[inline(always)]
    pub fn first(&self, text: &[u8]) -> (usize, u64) {
        match text.len() <= WORD {
            true => (0, with_simd!(self.level, |simd| self.test_padded(simd, text))),
            false => self.first_in_longer(text),
        }
    }

    #[inline(never)]
    fn first_in_longer(&self, text: &[u8]) -> (usize, u64) {
        with_simd!(self.level, |simd| match self.bytes {
            Some(bytes) => self.scan(
                simd,
                text,
                3,
                #[inline(always)]
                |column, here| is_byte(simd, bytes[column], here)
            ),
            None => self.scan(
                simd,
                text,
                self.count.into(),
                #[inline(always)]
                |column, here| simd.members(&self.sets[column], here)
            ),
        })
    }

    #[inline(always)]
    fn scan<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        count: usize,
        test: impl Fn(usize, S::Vector) -> S::Vector,
    ) -> (usize, u64) {
        let last = text.len() - LANES - usize::from(self.width);
        let column = |index: usize| &text[usize::from(self.offsets[index])..][..last + LANES];
        let columns = [column(0), column(1), column(2)];
        let mut at = 0;
        loop {
            let mut passed = simd.splat(0xFF);
            for (index, column) in columns.iter().enumerate().take(count) {
                let Some(here) = column[at..].first_chunk() else { return (at, 0) };
                passed = simd.and(passed, test(index, simd.load(here)));
            }
            let bits = simd.bits(passed);
            if bits != 0 || at == last {
                return (at, bits.into());
            }
            at = last.min(at + LANES);
        }
    }

    #[inline(always)]
    fn test_padded<S: Simd>(&self, simd: S, text: &[u8]) -> u64 {
        let vectors @ [low, high]: [_; 2] = simd.load_padded(text);
        let mut passed = u64::MAX;
        for index in 0..3 {
            passed &= match self.bytes {
                Some(bytes) => simd
                    .wide_bits(is_byte(simd, bytes[index], low), is_byte(simd, bytes[index], high)),
                None => members(simd, &self.sets[index], &vectors),
            } >> self.offsets[index];
            if index + 1 == usize::from(self.count) {
                break;
            }
        }
        passed
    }
}

#[inline(always)]
fn is_byte<S: Simd>(simd: S, (byte, ignored): (u8, u8), here: S::Vector) -> S::Vector {
    simd.eq(simd.or(here, simd.splat(ignored)), simd.splat(byte))
}
