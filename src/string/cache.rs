//! The patterns that this thread used last, compiled.

use std::cell::RefCell;

use crate::api::Options;
use crate::tuning::Tuning;
use crate::{Error, Pattern};

const SETS: usize = 32;
const WAYS: usize = 4;

/// Longer patterns are compiled each time, which bounds the cache's memory.
const LONGEST_KEPT: usize = 1024;

/// The patterns whose sources hash alike, the one used last first.
type Set = [Option<Pattern>; WAYS];

thread_local! {
    static CACHE: RefCell<[Set; SETS]> = const { RefCell::new([const { [const { None }; WAYS] }; SETS]) };
}

#[inline]
pub(super) fn compile(source: &[u8], options: &Options) -> Result<Pattern, Error> {
    let compile = || options.compile(source, Tuning::default());
    if source.len() > LONGEST_KEPT {
        return compile();
    }
    let cached = CACHE.try_with(|cache| {
        let set = &mut cache.borrow_mut()[hash(source) % SETS];
        let is_wanted =
            |pattern: &Pattern| pattern.source() == source && pattern.options() == options;
        let (way, pattern) = match (0..WAYS)
            .find_map(|way| Some((way, set[way].as_ref().filter(|p| is_wanted(p))?)))
        {
            Some((way, pattern)) => (way, pattern.clone()),
            None => (WAYS - 1, set[WAYS - 1].insert(compile()?).clone()),
        };
        if way > 0 {
            set[..=way].rotate_right(1);
        }
        Ok(pattern)
    });
    // The cache is gone while the thread ends.
    cached.unwrap_or_else(|_| compile())
}

#[inline]
fn hash(source: &[u8]) -> usize {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let words = source.chunks_exact(8);
    let last = words.remainder().iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    (words.flat_map(<[u8; 8]>::try_from).map(u64::from_le_bytes).fold(mix(0, last), mix) >> 48)
        as usize
}
