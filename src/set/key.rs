//! The short texts by which rules are filed.

/// Up to eight bytes, the last one lowest. Each has the bit set that makes an ASCII letter lower
/// case. So a key is blind to case, and none of its bytes is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(u64);

impl Key {
    pub const SHORTEST: usize = 3;
    pub const LONGEST: usize = 8;
    pub const EMPTY: Self = Self(0);

    #[inline(always)]
    pub fn fold(byte: u8) -> u8 {
        byte | 0x20
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        Self::LONGEST - self.0.leading_zeros() as usize / 8
    }

    /// With one more byte at its end.
    #[inline(always)]
    pub fn then(self, byte: u8) -> Self {
        Self(self.0 << 8 | u64::from(Self::fold(byte)))
    }

    /// Its last bytes, at least one.
    #[inline(always)]
    pub fn last(self, bytes: usize) -> Self {
        Self(self.0 & u64::MAX >> (64 - 8 * bytes))
    }

    /// With four more, the last one lowest.
    #[inline(always)]
    pub fn then_four(self, bytes: u32) -> Self {
        Self(self.0 << 32 | u64::from(bytes | 0x2020_2020))
    }

    /// The last bytes of a text.
    #[inline(always)]
    pub fn ending(text: &[u8]) -> Self {
        match text.last_chunk() {
            Some(&last) => Self(u64::from_be_bytes(last) | 0x2020_2020_2020_2020),
            None => text.iter().fold(Self::EMPTY, |key, &byte| key.then(byte)),
        }
    }

    #[inline(always)]
    pub fn last_four(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    pub fn without_last(self, bytes: usize) -> Self {
        Self(self.0 >> (8 * bytes))
    }

    pub fn bytes(self) -> impl Iterator<Item = u8> {
        self.0.to_le_bytes().into_iter().take(self.len())
    }

    #[inline(always)]
    pub fn hash(self) -> usize {
        let mixed = self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        ((mixed ^ mixed >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize
    }
}
