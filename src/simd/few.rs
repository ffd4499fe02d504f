//! A quicker test for most small sets, such as `\s` or `[,;"]`.

use super::Simd;
use crate::text::ByteSet;

/// ASCII bytes that differ in their low nibbles, each at the place of its nibble. So a byte is a
/// member if its nibble leads to itself: one look-up, where any set takes three.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Few([u8; 16]);

impl Few {
    pub fn new(set: &ByteSet) -> Option<Self> {
        let [rows, others] = set.tables();
        (others == &[0; 16] && rows.iter().all(|row| row & row.wrapping_sub(1) == 0)).then(|| {
            Self(std::array::from_fn(|nibble| match rows[nibble] {
                0 => nibble as u8 ^ 1,
                row => (row.trailing_zeros() << 4) as u8 | nibble as u8,
            }))
        })
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte & 15)] == byte
    }

    /// All ones in the lanes whose byte is a member.
    #[inline(always)]
    pub fn members<S: Simd>(&self, simd: S, bytes: S::Vector) -> S::Vector {
        simd.eq(simd.lookup_ascii(&self.0, bytes), bytes)
    }
}

/// A set, tested in the quicker way where it can be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct QuickSet {
    pub set: ByteSet,
    few: Option<Few>,
}

impl QuickSet {
    pub fn new(set: ByteSet) -> Self {
        Self { set, few: Few::new(&set) }
    }

    #[inline(always)]
    pub fn members<S: Simd>(&self, simd: S, bytes: S::Vector) -> S::Vector {
        match &self.few {
            Some(few) => few.members(simd, bytes),
            None => simd.members(&self.set, bytes),
        }
    }
}
