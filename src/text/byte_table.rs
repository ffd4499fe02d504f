//! A value for each byte, for loops that look at one byte at a time.

use super::ByteSet;

/// Up to sixteen sets, so that one load tells which of them have a byte.
#[derive(Clone, Debug)]
pub(crate) struct ByteTable([u16; 256]);

impl ByteTable {
    pub const MOST_SETS: usize = u16::BITS as usize;

    pub fn new(sets: impl IntoIterator<Item = ByteSet>) -> Self {
        let mut table = [0; 256];
        for (index, set) in sets.into_iter().enumerate() {
            for (high, entries) in table.chunks_exact_mut(16).enumerate() {
                for (entry, row) in entries.iter_mut().zip(set.tables()[high / 8]) {
                    *entry |= u16::from(row >> (high % 8) & 1) << index;
                }
            }
        }
        Self(table)
    }

    /// A bit for each set that has the byte.
    #[inline(always)]
    pub fn sets_with(&self, byte: u8) -> u32 {
        self.0[usize::from(byte)].into()
    }
}
