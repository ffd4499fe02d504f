//! What a search of a long text notes about the rules that woke. The others cost nothing.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

#[derive(Default)]
pub(super) struct ByRule<T>(HashMap<usize, T, BuildHasherDefault<Scatter>>);

impl<T: Default> ByRule<T> {
    #[inline]
    pub fn entry(&mut self, rule: usize) -> &mut T {
        self.0.entry(rule).or_default()
    }

    pub fn heap_bytes(&self) -> usize {
        self.0.capacity() * size_of::<(usize, T)>()
    }
}

/// Indices need no more than this.
#[derive(Default)]
struct Scatter(u64);

impl Hasher for Scatter {
    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    fn write_usize(&mut self, number: usize) {
        self.0 = (self.0 ^ number as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }
}
