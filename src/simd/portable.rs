//! Vectors as arrays, for any CPU.

use std::array::from_fn;

use super::{LANES, Simd};
use crate::text::ByteSet;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

type Lanes = [u8; LANES];

impl Simd for Portable {
    type Vector = Lanes;

    const PREFERS_BYTES: bool = true;

    #[inline(never)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline]
    fn load(self, bytes: &Lanes) -> Lanes {
        *bytes
    }

    #[inline]
    fn splat(self, byte: u8) -> Lanes {
        [byte; LANES]
    }

    #[inline]
    fn and(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| a[i] & b[i])
    }

    #[inline]
    fn or(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| a[i] | b[i])
    }

    #[inline]
    fn eq(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| if a[i] == b[i] { 0xFF } else { 0 })
    }

    #[inline]
    fn greater(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| if a[i] as i8 > b[i] as i8 { 0xFF } else { 0 })
    }

    #[inline]
    fn add(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline]
    fn high_nibbles(self, bytes: Lanes) -> Lanes {
        bytes.map(|byte| byte >> 4)
    }

    #[inline]
    fn lookup(self, table: &[u8; 16], nibbles: Lanes) -> Lanes {
        nibbles.map(|nibble| table[usize::from(nibble & 15)])
    }

    #[inline]
    fn bits(self, lanes: Lanes) -> u32 {
        // The product gathers the top bits of eight bytes in its top byte.
        let gather = |word| {
            (u64::from_le_bytes(word) & 0x8080_8080_8080_8080).wrapping_mul(0x0002_0408_1020_4081)
        };
        (0..LANES / 8).rfold(0, |bits, word| {
            bits << 8 | (gather(from_fn(|i| lanes[8 * word + i])) >> 56) as u32
        })
    }

    #[inline]
    fn members(self, set: &ByteSet, bytes: Lanes) -> Lanes {
        bytes.map(|byte| if set.contains(byte) { 0xFF } else { 0 })
    }
}
