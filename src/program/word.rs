//! A short literal, compared as one number.

use crate::simd::Padded;
use crate::text::ByteSet;

/// Up to eight bytes, each in one case or both. None is 0, so a [`Padded`] text's end matches none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    value: u64,
    mask: u64,
    pub len: usize,
}

impl Word {
    pub const EMPTY: Self = Self { value: 0, mask: 0, len: 0 };

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The same with one more byte, if there is room and it is not 0.
    pub fn then(mut self, byte: u8, fold: bool) -> Option<Self> {
        (self.len < size_of::<u64>() && byte != 0).then_some(())?;
        let mask = if fold && byte.is_ascii_alphabetic() { !0x20 } else { 0xFF };
        self.value |= u64::from(byte & mask) << (8 * self.len);
        self.mask |= u64::from(mask) << (8 * self.len);
        self.len += 1;
        Some(self)
    }

    /// What each of its bytes may be.
    pub fn sets(&self) -> impl Iterator<Item = ByteSet> + use<> {
        let bytes = self.value.to_le_bytes().into_iter().zip(self.mask.to_le_bytes());
        bytes.take(self.len).map(|(byte, mask)| ByteSet::cased(byte, mask != 0xFF))
    }

    /// Where it ends when tried at `at`.
    #[inline(always)]
    pub fn end(&self, text: &[u8], at: usize) -> Option<usize> {
        let rest = text.get(at..)?;
        let bytes = match rest.first_chunk() {
            Some(&bytes) => u64::from_le_bytes(bytes),
            None => rest.iter().take(self.len).rfold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        self.starts(Ahead(bytes)).then_some(at + self.len)
    }

    #[inline(always)]
    pub fn starts(&self, ahead: Ahead) -> bool {
        ahead.0 & self.mask == self.value
    }
}

/// The next eight bytes of a text, and zeros past its end.
#[derive(Clone, Copy)]
pub(crate) struct Ahead(u64);

impl Ahead {
    #[inline(always)]
    pub fn new(text: Padded, at: usize) -> Self {
        Self(text.window(at).first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes)))
    }

    #[inline(always)]
    pub fn byte(self) -> u8 {
        self.0 as u8
    }
}
