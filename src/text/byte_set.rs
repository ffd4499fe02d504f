//! A set of bytes.

use std::fmt;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not};

/// 256 bits, laid out as the two shuffle tables that the vector code reads, so that no set is
/// ever converted: a byte's top bit picks the table, its low nibble the row, the rest the bit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ByteSet([u8; 32]);

/// Each byte's row and bit: a look-up is quicker than the shifts.
const PLACES: &[(u8, u8); 256] = &{
    let mut places = [(0, 0); 256];
    let mut byte = 0;
    while byte < 256 {
        places[byte] = (ByteSet::row(byte as u8) as u8, ByteSet::bit(byte as u8));
        byte += 1;
    }
    places
};

#[inline(always)]
pub(crate) fn halves(bytes: &[u8; 32]) -> [&[u8; 16]; 2] {
    const FITS: &str = "16 bytes are within 32";
    [bytes.first_chunk().expect(FITS), bytes.last_chunk().expect(FITS)]
}

impl ByteSet {
    pub const EMPTY: Self = Self([0; 32]);
    pub const ALL: Self = Self([0xFF; 32]);
    pub const ASCII: Self = Self::range(0, 0x7F);
    pub const CONTINUATION: Self = Self::range(0x80, 0xBF);
    pub const DIGIT: Self = Self::range(b'0', b'9');
    pub const LOWER: Self = Self::range(b'a', b'z');
    pub const UPPER: Self = Self::range(b'A', b'Z');
    pub const ALPHA: Self = Self::LOWER.with(b'A', b'Z');
    pub const WORD: Self = Self::ALPHA.with(b'0', b'9').with(b'_', b'_');
    pub const SPACE: Self = Self::range(b'\t', b'\r').with(b' ', b' ');

    #[inline]
    pub const fn of(byte: u8) -> Self {
        let mut rows = [0; 32];
        rows[Self::row(byte)] = Self::bit(byte);
        Self(rows)
    }

    pub const fn range(first: u8, last: u8) -> Self {
        Self::EMPTY.with(first, last)
    }

    /// This set and the bytes from `first` to `last`.
    pub const fn with(mut self, first: u8, last: u8) -> Self {
        let mut byte = first as usize;
        while byte <= last as usize {
            self.0[Self::row(byte as u8)] |= Self::bit(byte as u8);
            byte += 1;
        }
        self
    }

    /// The byte, in both ASCII cases if `fold`.
    #[inline]
    pub fn cased(byte: u8, fold: bool) -> Self {
        let set = Self::of(byte);
        if fold && byte.is_ascii_alphabetic() { set.with(byte ^ 0x20, byte ^ 0x20) } else { set }
    }

    /// This set with the other case of each ASCII letter in it.
    pub fn folded(self) -> Self {
        (self & Self::ALPHA).iter().fold(self, |set, letter| set | Self::of(letter ^ 0x20))
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        let (row, bit) = PLACES[usize::from(byte)];
        self.0[usize::from(row) % 32] & bit != 0
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    pub fn overlaps(&self, other: Self) -> bool {
        !(*self & other).is_empty()
    }

    pub fn len(&self) -> u32 {
        self.words().iter().map(|word| word.count_ones()).sum()
    }

    /// The member, if there is exactly one.
    pub fn only(&self) -> Option<u8> {
        let mut members = self.iter();
        members.next().filter(|_| members.next().is_none())
    }

    /// A member, if any other is the same letter in the other case.
    pub fn only_ignoring_case(&self) -> Option<u8> {
        self.iter()
            .next()
            .filter(|&byte| [false, true].map(|fold| Self::cased(byte, fold)).contains(self))
    }

    /// The members, in no useful order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = u8> + use<> {
        let (words, mut index) = (self.words(), 0);
        let mut word = words[0];
        std::iter::from_fn(move || {
            while word == 0 {
                index += 1;
                word = *words.get(index)?;
            }
            let place = index as u32 * 64 + word.trailing_zeros();
            word &= word - 1;
            Some((place & 0x80 | (place & 7) << 4 | (place >> 3) & 15) as u8)
        })
    }

    /// A bit for each low nibble that a member has, and for each high one.
    pub fn nibbles(&self) -> [u16; 2] {
        let (ascii, others) = self.0.split_at(16);
        let low = ascii.iter().zip(others).rfold(0, |low, (a, b)| low << 1 | u16::from(a | b != 0));
        let high = |rows: &[u8]| rows.iter().fold(0, |all, row| all | row);
        [low, u16::from_le_bytes([high(ascii), high(others)])]
    }

    /// The least member and the greatest.
    pub fn extremes(&self) -> Option<(u8, u8)> {
        let [_, high] = self.nibbles();
        let sixteen = |nibble: u32| (0..16).map(move |low| (nibble as u8) << 4 | low);
        let greatest = sixteen(high.checked_ilog2()?).rfind(|&byte| self.contains(byte))?;
        Some((sixteen(high.trailing_zeros()).find(|&byte| self.contains(byte))?, greatest))
    }

    /// The shuffle tables for bytes below 0x80, and for the others.
    #[inline(always)]
    pub fn tables(&self) -> [&[u8; 16]; 2] {
        halves(&self.0)
    }

    /// For keeping it in a table of numbers.
    pub fn to_cells(self) -> [u32; 8] {
        std::array::from_fn(|cell| {
            u32::from_ne_bytes(std::array::from_fn(|i| self.0[4 * cell + i]))
        })
    }

    #[inline(always)]
    pub fn from_cells(cells: [u32; 8]) -> Self {
        Self(std::array::from_fn(|i| cells[i / 4].to_ne_bytes()[i % 4]))
    }

    fn words(&self) -> [u64; 4] {
        std::array::from_fn(|word| {
            u64::from_le_bytes(self.0[8 * word..][..8].try_into().expect("eight bytes"))
        })
    }

    #[inline(always)]
    const fn row(byte: u8) -> usize {
        (byte & 15 | (byte >> 3) & 16) as usize
    }

    #[inline(always)]
    const fn bit(byte: u8) -> u8 {
        1 << ((byte >> 4) & 7)
    }
}

impl BitOr for ByteSet {
    type Output = Self;
    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl BitAnd for ByteSet {
    type Output = Self;
    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl Not for ByteSet {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        let mut rows = self.0;
        rows.iter_mut().for_each(|row| *row = !*row);
        Self(rows)
    }
}

impl BitOrAssign for ByteSet {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAndAssign for ByteSet {
    #[inline]
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

/// For people: `[0-9A-F]`, `[^\n]`.
impl fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let negated = self.len() > 128;
        let members: Vec<u8> = (0..=255).filter(|&byte| self.contains(byte) != negated).collect();
        f.write_str(if negated { "[^" } else { "[" })?;
        for stretch in members.chunk_by(|a, b| a + 1 == *b) {
            match stretch {
                [first, _, .., last] => {
                    write!(f, "{}-{}", first.escape_ascii(), last.escape_ascii())?
                }
                _ => write!(f, "{}", stretch.escape_ascii())?,
            }
        }
        f.write_str("]")
    }
}

#[cfg(test)]
mod tests {
    use super::ByteSet;

    #[test]
    fn every_byte_has_its_own_bit() {
        for byte in 0..=255 {
            let set = ByteSet::of(byte);
            assert_eq!(set.iter().collect::<Vec<_>>(), [byte]);
            assert!(set.contains(byte) && !(!set).contains(byte));
        }
    }

    #[test]
    fn prints_as_ranges() {
        assert_eq!(format!("{:?}", ByteSet::WORD), "[0-9A-Z_a-z]");
        assert_eq!(format!("{:?}", !ByteSet::of(b'\n')), r"[^\n]");
    }
}
