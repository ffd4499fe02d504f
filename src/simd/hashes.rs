//! A sieve's test for more literals than eight buckets can tell apart: a bit for each hash of the
//! first few bytes. It takes no vectors, and its cost does not grow with their number.

use super::Block;
use super::block::WORD;

#[derive(Clone, Debug)]
pub(crate) struct Hashes {
    bits: Box<[u64; Self::WORDS]>,
    /// Keeps the bytes that are hashed, but for the bit that tells a letter's case.
    mask: u64,
}

impl Hashes {
    const WORDS: usize = 2048;

    /// For the first `length` bytes, at most eight.
    pub fn new(length: usize) -> Self {
        let mask =
            u64::from_le_bytes(std::array::from_fn(|index| if index < length { !0x20 } else { 0 }));
        Self { bits: Box::new([0; _]), mask }
    }

    pub fn allow(&mut self, bytes: [u8; 8]) {
        let (word, bit) = self.locate(bytes);
        self.bits[word] |= 1 << bit;
    }

    #[inline(always)]
    fn locate(&self, bytes: [u8; 8]) -> (usize, usize) {
        let hash = ((u64::from_le_bytes(bytes) & self.mask).wrapping_mul(0x9E37_79B9_7F4A_7C15)
            >> 47) as usize;
        (hash / WORD % Self::WORDS, hash % WORD)
    }

    /// The first place from `start` whose bytes at `offset` pass, or else the place from which too
    /// few are left to tell.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        text: &[u8],
        mut start: usize,
        offset: usize,
        block: &mut Block,
    ) -> Result<usize, usize> {
        while let Some(window) =
            text.get(start + offset..).and_then(<[u8]>::first_chunk::<{ WORD + 7 }>)
        {
            let passed = window.array_windows().rfold(0, |passed, &bytes| {
                let (word, bit) = self.locate(bytes);
                passed << 1 | self.bits[word] >> bit & 1
            });
            if passed != 0 {
                return Ok(block.hold(start, WORD, passed));
            }
            start += WORD;
        }
        Err(start)
    }
}
