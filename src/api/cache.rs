//! Compiled patterns by their source, for callers who are handed a source at every call.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::mem::replace;

/// Keeps what it is given until it is full, and then starts afresh. A hit writes nothing, and a
/// program that uses no more patterns than fit compiles each once.
pub struct Cache<T> {
    /// Those with one hash mostly differ in their options.
    by_hash: HashMap<u64, Vec<T>, BuildHasherDefault<Unchanged>>,
    weight: usize,
    capacity: usize,
}

impl<T> Cache<T> {
    /// For entries whose weights add up to `capacity`.
    pub const fn new(capacity: usize) -> Self {
        Self { by_hash: HashMap::with_hasher(BuildHasherDefault::new()), weight: 0, capacity }
    }

    /// The entries that were filed under this source, and rarely others: the caller compares.
    #[inline]
    pub fn candidates(&self, source: &[u8]) -> &[T] {
        self.by_hash.get(&hash(source)).map_or(&[], Vec::as_slice)
    }

    /// Files an entry. It gives what had to go, for a caller who must drop that outside a lock.
    pub fn insert(&mut self, source: &[u8], entry: T, weight: usize) -> Option<Self> {
        let evicted = (self.weight + weight > self.capacity).then(|| self.take());
        self.by_hash.entry(hash(source)).or_default().push(entry);
        self.weight += weight;
        evicted
    }

    /// Empties it, and gives what it held.
    pub fn take(&mut self) -> Self {
        replace(self, Self::new(self.capacity))
    }
}

/// The capacity bounds what collisions can cost, so a quick hash will do.
#[inline]
fn hash(source: &[u8]) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let words = source.chunks_exact(8);
    let last = words.remainder().iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    let mixed = words.flat_map(<[u8; 8]>::try_from).map(u64::from_le_bytes).fold(mix(0, last), mix);
    mixed ^ mixed >> 32
}

/// The keys are hashes already.
#[derive(Default)]
struct Unchanged(u64);

impl Hasher for Unchanged {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.try_into().map_or_else(|_| hash(bytes), u64::from_ne_bytes);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
