//! A short literal, compared as one number.

use crate::simd::Padded;
use crate::text::ByteSet;

/// Up to eight bytes, each in one case or both, and maybe the text's end after them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    value: u64,
    mask: u64,
    pub len: usize,
    /// The most bytes that may follow: 0 before `$`, and else more than any text has.
    slack: usize,
}

impl Word {
    pub const EMPTY: Self = Self { value: 0, mask: 0, len: 0, slack: isize::MAX as usize };

    /// Whether it holds everywhere.
    pub fn is_empty(&self) -> bool {
        self.len == 0 && !self.ends_text()
    }

    pub fn ends_text(&self) -> bool {
        self.slack == 0
    }

    /// The same with one more byte, if there is room.
    pub fn then(mut self, byte: u8, fold: bool) -> Option<Self> {
        (self.len < size_of::<u64>() && !self.ends_text()).then_some(())?;
        let mask = if fold && byte.is_ascii_alphabetic() { !0x20 } else { 0xFF };
        self.value |= u64::from(byte & mask) << (8 * self.len);
        self.mask |= u64::from(mask) << (8 * self.len);
        self.len += 1;
        Some(self)
    }

    /// The same, before `$`.
    pub fn at_text_end(self) -> Self {
        Self { slack: 0, ..self }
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
        self.starts(Ahead { bytes, len: rest.len() }).then_some(at + self.len)
    }

    #[inline(always)]
    pub fn starts(&self, ahead: Ahead) -> bool {
        ahead.bytes & self.mask == self.value && ahead.len.wrapping_sub(self.len) <= self.slack
    }
}

/// The rest of a text, as far as a [`Word`] can tell.
#[derive(Clone, Copy)]
pub(crate) struct Ahead {
    /// The next eight bytes. Those past the text's end mean nothing.
    bytes: u64,
    len: usize,
}

impl Ahead {
    #[inline(always)]
    pub fn new(text: Padded, at: usize) -> Self {
        let bytes = text.window(at).first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes));
        Self { bytes, len: text.len().wrapping_sub(at) }
    }

    #[inline(always)]
    pub fn byte(self) -> Option<u8> {
        (self.len > 0).then_some(self.bytes as u8)
    }
}
