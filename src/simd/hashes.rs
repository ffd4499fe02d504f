//! A scanner's test for more literals than eight buckets can tell apart: a bit for each hash of the
//! first few bytes. It takes no vectors, and its cost does not grow with their number.

use super::Block;
use super::block::WORD;

/// The first bytes of a literal, and how many of them there are.
pub(crate) type Prefix = ([u8; 8], usize);

#[derive(Clone, Debug)]
pub(crate) struct Hashes {
    bits: Box<[u8]>,
    /// Each keeps the bytes that are hashed, but for the bit that tells a letter's case. The second
    /// is for a few short literals, which would make the test of all the others weak.
    masks: (u64, Option<u64>),
}

impl Hashes {
    /// From here on a longer hash turns little more away.
    const LONG_ENOUGH: usize = 5;

    pub fn new(prefixes: &[Prefix]) -> Self {
        let mut lengths: Vec<usize> = prefixes.iter().map(|prefix| prefix.1).collect();
        lengths.sort_unstable();
        let (short, usual) = (lengths[0], lengths[lengths.len() / 8]);
        let long =
            if short >= Self::LONG_ENOUGH { short } else { usual.min(Self::LONG_ENOUGH + 1) };
        let mask = |length: usize| 0xDFDF_DFDF_DFDF_DFDF_u64 >> (64 - 8 * length);
        let bytes = (8 * prefixes.len()).next_power_of_two().clamp(1 << 12, 1 << 18);
        let masks = (mask(long), (short < long).then(|| mask(short)));
        let mut hashes = Self { bits: vec![0; bytes].into(), masks };
        for &(bytes, length) in prefixes {
            let kept = mask(if length < long { short } else { long });
            let (byte, bit) = hashes.locate(u64::from_le_bytes(bytes) & kept);
            hashes.bits[byte] |= 1 << bit;
        }
        hashes
    }

    #[inline(always)]
    fn locate(&self, key: u64) -> (usize, u64) {
        let hash = key.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        ((hash >> 43) as usize & (self.bits.len() - 1), hash >> 61)
    }

    /// The first place from `start` whose bytes at `offset` pass. It may be past the text's end.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        text: &[u8],
        mut start: usize,
        offset: usize,
        block: &mut Block,
    ) -> usize {
        loop {
            let rest = text.get(start + offset..).unwrap_or_default();
            let passed = match rest.first_chunk::<{ WORD + 7 }>() {
                Some(window) => self.word(window),
                None => {
                    let (mut padded, places) = ([0; WORD + 7], rest.len().min(WORD));
                    padded[..rest.len()].copy_from_slice(rest);
                    self.word(&padded[..places + 7])
                        | u64::MAX.checked_shl(places as u32).unwrap_or(0)
                }
            };
            if passed != 0 {
                return block.hold(start, WORD, passed);
            }
            start += WORD;
        }
    }

    #[inline(always)]
    fn word(&self, window: &[u8]) -> u64 {
        let under = |mask: u64| {
            let keys = window.windows(8).filter_map(<[u8]>::first_chunk);
            keys.rfold(0, |passed, &bytes| {
                let (byte, bit) = self.locate(u64::from_le_bytes(bytes) & mask);
                passed << 1 | u64::from(self.bits[byte]) >> bit & 1
            })
        };
        under(self.masks.0) | self.masks.1.map_or(0, under)
    }

    pub fn heap_bytes(&self) -> usize {
        self.bits.len()
    }
}
